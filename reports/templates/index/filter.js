// The verdict filter is pure CSS. This adds the search box, and opens the groups that match.
const box = document.getElementById("find");
const groups = [...document.querySelectorAll("details.group")].map((group) => [group, group.open]);
box.hidden = false;
document.querySelector("#claims fieldset").addEventListener("input", () => {
  const text = box.value.trim().toLowerCase();
  const verdict = document.querySelector("[name=verdict]:checked").id.replace("show-", "is-");
  for (const [group, open] of groups) {
    const rows = [...group.querySelectorAll(".row")];
    for (const row of rows) {
      const wanted = verdict === "is-all" || row.classList.contains(verdict);
      row.hidden = !wanted || !row.cells[0].textContent.toLowerCase().includes(text);
    }
    group.hidden = rows.every((row) => row.hidden);
    group.open = open || text !== "" || verdict !== "is-all";
  }
  document.getElementById("none").hidden = groups.some(([group]) => !group.hidden);
});
