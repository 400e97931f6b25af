"""Hypothesis over whole wave histories, on junctions of several shapes."""

from collections.abc import Sequence

from cases.histories import PLOTS
from model.shape import Shape
from verify.claim import Claim
from verify.evidence import Evidence, Findings
from verify.histories.refuter import HistoryRefuter
from verify.histories.source import StorySource
from verify.job import Job, Task
from verify.search.hunt import Hunt

APRSOM_ONLY = False

_DRAWS = {Shape(1, 1): 24, Shape(2, 1): 8, Shape(2, 2): 10}
"""The histories drawn for each plot."""
_SHARES = {"returning": 1, "encounter": 0.25, "emission": 0.15}
"""A history holds many more meetings and emissions than returning waves."""
_FEWEST = 5


def plan(job: Job, claims: Sequence[Claim]) -> list[Task]:
    return [
        Task(f"histories: {name}", _search, job, chosen, (name,), 5 * share)
        for name, share in _SHARES.items()
        if (chosen := tuple(claim for claim in claims if claim.subject == name))
    ]


def _search(job: Job, claims: Sequence[Claim], name: str) -> Findings:
    hunt = Hunt(job, claims)
    for quarry in hunt.quarries:
        quarry.refuter = HistoryRefuter(quarry.claim, job)
    for shape, draws in (_DRAWS | {job.shape: _DRAWS.get(job.shape, 10)}).items():
        for plot in PLOTS:
            examples = max(round(_SHARES[name] * max(job.profile.scaled(draws), _FEWEST)), 2)
            hunt.search(StorySource(name, shape, plot), examples)
    evidence = hunt.evidence()
    return Findings(evidence=evidence + [_census(piece) for piece in evidence if name == "returning"])


def _census(piece: Evidence) -> Evidence:
    """The cells are named like `incoming shock, order 2`."""
    kinds: dict[str, list[str]] = {}
    for cell, count in sorted(piece.search.cells.items() if piece.search else ()):
        kind, order = cell.split(", ")
        kinds.setdefault(kind, []).append(f"{count} of {order}")
    seen = "; ".join(f"{kind}s, {', '.join(counts)}" for kind, counts in kinds.items())
    note = f"returning waves seen that meet the hypotheses: {seen or 'none'}"
    return Evidence(claim=piece.claim, engine=piece.engine, note=note)
