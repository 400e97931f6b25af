"""Two answers of `tilted` at one junction, in the names of the junction lemma.

The first has `q#`, `d#`, `w#` and `top`; the second `qh#`, `dh#`, `wd#` and `toph`. Their priorities differ,
so a flux and its level q/p̃ move the same way only up to eta.
"""

from model.shape import Shape
from verify.claims.notation import each, total
from verify.proof.deduction import Entry, Instance, Lemma, Step, renamed
from verify.proof.junction import mean_values
from verify.proof.solver import roads
from verify.proof.solver.code_proof import Answer, column
from verify.proof.solver.merging import ALONG_IS, SHARE, merging

_SHIFTED = Lemma(
    "a level under another priority",
    "0 <= q <= q_top and p > 0 and r > 0 and Y*p >= 1 and Y*r >= 1 and abs(r - p) <= gap",
    "abs(q/p - q/r) <= q_top*Y**2*gap",
)
_FOLLOWS = Lemma(
    "a level follows its flux",
    "0 < p <= 1 and Y*p >= 1",
    "0 <= r - q <= r/p - q/p <= Y*(r - q) or r/p - q/p <= r - q <= 0",
)
LEVELS = "path, pathh, levels follow fluxes, up, down, U, D, shift"


def comparison(shape: Shape, answers: tuple[Answer, Answer], mix: str) -> dict[str, Entry]:
    """`mix` is the first answer's ŵ; the second's is `wh`."""
    ins, outs = shape.incoming, shape.outgoing
    least = " and ".join(each(f"a_min <= a{j}# <= 1", ins) for j in outs)
    found: dict[str, Entry] = {
        "range": Step("wL <= wR and dw >= 0", "close drivers"),
        "least entries": Step("0 < a_min <= 1 and p_min > 0", "junction, a_min, p_min"),
        "entries": Step(f"{least} and {each('p_min <= p#', ins)}", "junction, a_min, p_min"),
    }
    for h, answer, mark, w, z in zip(
        ("", "h"), answers, (" before", " after"), ("w", "wd"), (mix, "wh"), strict=True
    ):
        known = ", ".join(f"{name}{mark}" for name in ("given", "definitions", "data", "path", "bounds"))
        path = [SHARE.at(p="p1", d="d1", q="qh1", x="top"), ALONG_IS.at(p="p1", d="d1", x="top")]
        path = [Instance(lemma, _on_road(formula, i)) for i in ins for lemma, formula in path]
        cites = answer.cite(path) + answer.along(f"top{h}")
        on_path = f"0 <= q{h}# <= d{h}# and q{h}# <= pt{h}#*top{h} and level{h}# <= top{h}"
        on_path += f" and (q{h}# == d{h}# or q{h}# == pt{h}#*top{h} and level{h}# == top{h})"
        found[f"path{h}"] = Step(
            f"top{h} >= 0 and {each(on_path, ins)}", f"{known}, priorities{h} are positive, level{h}", cites
        )
        full = each(f"q{h}# == s{h}#", outs, " or ")
        found[f"end{h}"] = Step(
            f"{each(f'q{h}# == d{h}#', ins)} or {full}",
            f"{known}, stop{mark}, full{mark}, priorities{h} are positive, supplies are",
            cites,
        )
        tops = [roads.STATE.at(rho=f"rho{i}", w=f"w{i}") for i in ins]
        tops += [roads.SUPPLY.at(w=f"w{i}", v="0") for i in ins]
        tops += [roads.SUPPLY.at(w=f"wh{j}", v=f"v{j}") for j in outs]
        found[f"fluxes{h} are bounded"] = Step(
            each(f"0 <= q{h}# <= q_top", [*ins, *outs]),
            known,
            [*answer.cite(tops), mean_values.TOP_FLUX.at()],
        )
        for j in outs:
            found[f"balance{h} on road {j}"] = Step(
                f"q{h}{j} == {total(f'a{j}#*q{h}#', ins)}"
                f" and q{h}{j}*{z}{j} == {total(f'a{j}#*q{h}#*{w}#', ins)}",
                f"{known}, merging{mark}",
                [column(merging(shape.n).balance, j, q=f"q{h}#", w=f"{w}#", psi=f"q{h}{j}", m=f"{z}{j}")],
            )
    for i in ins:
        found[f"levelm{i}"] = f"levelm{i} == qh{i}/pt{i}"
    rises = "0 <= qh# - q# <= levelm# - level# <= Y*(qh# - q#) or levelm# - level# <= qh# - q# <= 0"
    found["levels follow fluxes"] = Step(
        each(f"({rises}) and abs(levelm# - levelh#) <= eta", ins),
        "level, levelh, levelm, eta, priorities are positive, prioritiesh are positive, fluxesh are bounded"
        ", the priorities move little",
        [
            *(_SHIFTED.at(q=f"qh{i}", p=f"pt{i}", r=f"pth{i}", gap="J*dw") for i in ins),
            *(_FOLLOWS.at(q=f"q{i}", r=f"qh{i}", p=f"pt{i}") for i in ins),
        ],
        linear=True,
    )
    return found


def _on_road(formula: str, i: int) -> str:
    return renamed(formula, {f"{name}1": f"{name}{i}" for name in ("p", "d", "qh")})


def exchange(lemma: Lemma, j: int, gains: bool, mix: str, uses: str, **slack: str) -> Step:
    """By a lemma of `full_exit`: if road j is full in the first answer, the gains are at most K·lack.

    Without `gains` it is the reverse, with lackh.
    """
    sides = [("", "w", mix), ("h", "wd", "wh")]
    (h, w, x), (other, y, z) = sides if gains else reversed(sides)
    names = {"q": f"q{h}#", "d": f"d{h}#", "p": f"pt{h}#", "w": f"{w}#", "r": f"q{other}#", "y": f"{y}#"}
    names |= {"psi": f"q{h}{j}", "x": f"{x}{j}", "phi": f"q{other}{j}", "z": f"{z}{j}", "a": f"a{j}#"}
    return Step(
        f"q{h}{j} != s{h}{j} or {'U' if gains else 'D'} <= K*lack{h}",
        f"{uses}, lack{h}, U, D, up, down, path, pathh, balance on road {j}, balanceh on road {j},"
        f" tilted{h} enough for road {j}, fluxes{other} are bounded, close drivers, entries, least entries,"
        " the rate, constants, K is large enough, shift, supplies are, data before, data after,"
        " bounds before, bounds after",
        [lemma.at(top=f"top{h}", lack=f"lack{h}", **names, **slack)],
    )


def lacks(shape: Shape, rise: str, fall: str) -> dict[str, Entry]:
    """What pays for the held roads' gains, and for their losses."""
    gained, lost = (
        total(x, shape.incoming) for x in ("up# if q# == d# else 0", "down# if qh# == dh# else 0")
    )
    return {"lack": f"lack == D + {gained} + {rise} + W", "lackh": f"lackh == U + {lost} + {fall} + W"}
