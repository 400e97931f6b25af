"""The picture of APRSOM's jump, from a witness of this run."""

from dataclasses import replace
from pathlib import Path

from reports.explain.counterexample import case_key, figures_of, read_witness
from reports.figures.scene import Figure
from reports.findings.brief import jumps
from reports.findings.survey import Entry, Survey

_CANDIDATES = 6


def jump_picture(survey: Survey, folder: Path) -> tuple[Entry, Figure] | None:
    """The plane after the wave, for the simplest witness. A run that found no jump has no picture."""
    found = [e for e in jumps(survey) if e.statement.subject == "interaction" and e.column.shape[:2] == "2x"]
    found.sort(key=lambda entry: _remoteness(survey, entry))
    witnesses = {e: read_witness(folder, e.result.witness) for e in found[:_CANDIDATES] if e.result.witness}
    for entry in sorted(witnesses, key=lambda e: (_remoteness(survey, e), len(case_key(witnesses[e])))):
        for figure in figures_of(entry, witnesses[entry])[1:2]:
            caption = (
                f"The jump, on {entry.column}. A wave on road {witnesses[entry]['wave']['road']} moves the "
                "fluxes from the ring to the dot. They still jump as the wave's strength tends to 0."
            )
            return entry, replace(figure, caption=caption)
    return None


def _remoteness(survey: Survey, entry: Entry) -> tuple[bool, ...]:
    """A ρ-wave against Thm. 5.3 itself is the plainest case."""
    return entry.column.model in survey.outside, not entry.about_paper, entry.group not in ("P2", "P3")
