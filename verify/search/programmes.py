"""Which sources each search draws from, and how much. Counts are those of a default run."""

from collections.abc import Sequence
from itertools import islice

from cases.constructions import restarts, trades
from cases.corners import corner_families
from cases.jumps import jump_cases
from cases.overflows import overflow_cases
from cases.tangency import tangent_families
from cases.w_range import regular_range
from model.batch.polynomial import array_diagram
from model.shape import Shape
from reports.document import Study
from verify.claim import Claim
from verify.job import Job
from verify.judge.evidence import Evidence, Findings
from verify.judge.witness import Counterexample
from verify.search.hunt import Hunt
from verify.search.ripple_leads import follow_built_ripples
from verify.search.sources import Source
from verify.search.sources.data import (
    AfterAWave,
    Data,
    FastTrickle,
    Landmarks,
    LateMix,
    NearLandmarks,
    NearTies,
    SlowFirst,
)
from verify.search.sources.histories import Stories
from verify.search.sources.interactions import Cells, Constructions, NearLimits
from verify.search.sources.jumps import BuiltJumps, Lines
from verify.search.sources.points import Grid, Points
from verify.search.sources.ripples import SteepRipples
from verify.search.survey import Screen

_INTERACTIONS = 3_950_000
"""For a 2 × 2 junction and a model with closed forms."""
_FIRST = 250_000
"""Most false claims fall to this many, and need not be worked out on the rest."""
_FRESH_SAMPLES = 2
_IN_THE_PAPER = ("A:2<1", "B:1<3", "B:1<4", "C:3")
_MOST_KINDS = 3**7
_HISTORIES = {Shape(1, 1): 96, Shape(2, 1): 32, Shape(2, 2): 40}
_SHARES = {"returning": 1, "encounter": 0.25, "emission": 0.15}
"""A history holds many more meetings and emissions than returning waves."""


def _sample(hunt: Hunt, source: Source, count: int, least: int = 1) -> None:
    hunt.sample(hunt.survey(source), max(hunt.job.profile.scaled(count), least))


def _each_kind(hunt: Hunt, source: Source) -> None:
    """In every profile, and several times over in a thorough run."""
    kinds = min(source.kinds, _MOST_KINDS)
    _sample(hunt, source, kinds // 2, kinds)


def _place(hunt: Hunt) -> tuple[Shape, str]:
    return hunt.job.shape, hunt.pursuits[0].claim.variant


def _dearness(job: Job) -> float:
    return float(array_diagram(job.model).cost * max(1, sum(job.shape) / 4) ** 2)


def screening(job: Job, claims: Sequence[Claim], part: int, parts: int) -> Findings:
    hunt = Hunt(job, claims, "batch", thorough=False)
    screen = hunt.survey(Cells(*_place(hunt)), True, part)
    count = round(_INTERACTIONS * job.profile.effort * job.profile.screening / parts / _dearness(job))
    hunt.sample(screen, first := min(count, round(_FIRST / _dearness(job))))
    hunt.sample(screen, count - first)
    hunt.watch_runaways()
    assert isinstance(screen, Screen)
    study = Study(
        title="Batch screening",
        model=job.model.name,
        text="Random interactions that were checked to start from an equilibrium and to reach the junction.",
        columns=["shape", "variant", "task", "interactions"],
        rows=[[str(job.shape), claims[0].variant or "none", str(part), str(screen.screened)]],
    )
    return Findings(evidence=hunt.evidence(worst=job.profile.effort >= 1), studies=[study])


def batch(hunt: Hunt) -> None:
    """A claim with an open lead is most likely false, so it gets fresh samples to find a tamer case in."""
    source, count = Cells(*_place(hunt)), round(40_000 / _dearness(hunt.job))
    hunt.climb(hunt.survey(source, True), count, max(2, hunt.job.profile.scaled(2)))
    for again in range(1, _FRESH_SAMPLES + 1):
        hunt.watch_runaways()
        hunt.climb(hunt.survey(source, True, again), count, 2, [p for p in hunt.standing if p.open_lead])


def first_lines(job: Job, claims: Sequence[Claim], part: int, parts: int) -> Findings:
    """No profile takes fewer than half: a prover may stall on each false line that is missed."""
    hunt = Hunt(job, claims, "appendix", thorough=False, awaited={claim.id for claim in claims})
    count = min(max(job.profile.scaled(120_000), 60_000), 600_000) / max(1, _dearness(job) / 4)
    hunt.sample(hunt.survey(Cells(job.shape, favoured=_IN_THE_PAPER), True), round(count))
    return Findings(evidence=hunt.evidence())


def lines(hunt: Hunt) -> None:
    if any(pursuit.claim.constant for pursuit in hunt.standing):
        hunt.offer(Counterexample(*family) for family in islice(tangent_families(hunt.job.model), 2))
    dearness = max(1, round(_dearness(hunt.job) / 4))
    hunt.climb(
        hunt.survey(Cells(hunt.job.shape, favoured=_IN_THE_PAPER), True),
        30_000 // dearness,
        16 // dearness or 1,
    )


def cells(hunt: Hunt) -> None:
    """Where the batch engine runs too, that brings the volume."""
    source, screened = Cells(*_place(hunt)), "batch" in hunt.pursuits[0].claim.engines
    _sample(hunt, source, 20 if screened else 400)
    if not screened:
        hunt.climb(hunt.survey(source, purpose="climb"), hunt.job.profile.scaled(40), 1)
    if any(not pursuit.claim.constant for pursuit in hunt.standing):  # a family goes to its limit by itself
        _each_kind(hunt, NearLimits(*_place(hunt)))


def constructions(hunt: Hunt) -> None:
    """With two incoming roads nothing can be traded unseen, and the cells change the mix at low flux."""
    shape, variant = _place(hunt)
    if not variant and any(pursuit.claim.constant for pursuit in hunt.standing):
        hunt.offer_cases(jump_cases(hunt.job.model, shape))
        hunt.offer(Counterexample(*family) for family in islice(corner_families(hunt.job.model, shape), 2))
    if shape.n == 1 or (shape.n > 2 and variant != "strict"):
        _sample(
            hunt,
            Constructions(shape, variant, restarts if shape.n == 1 else trades),
            60 if shape.n == 1 else 400,
        )


def overflows(hunt: Hunt) -> None:
    hunt.offer_cases(overflow_cases(hunt.job.model, hunt.job.shape))


def first_data(job: Job, claims: Sequence[Claim], part: int, parts: int) -> Findings:
    hunt = Hunt(job, claims, "hypothesis", thorough=False)
    _sample(hunt, Data(*_place(hunt)), 30)
    return Findings(evidence=hunt.evidence(worst=job.profile.effort >= 1))


def data(hunt: Hunt, variant: str | None = None) -> None:
    place = (hunt.job.shape, _place(hunt)[1] if variant is None else variant, hunt.pursuits[0].claim.subject)
    _sample(hunt, Data(*place), 250, 125)
    for source in (Landmarks, NearLandmarks, NearTies):
        _each_kind(hunt, source(*place))
    hunt.climb(hunt.survey(Data(*place), purpose="climb"), hunt.job.profile.scaled(40), 1)


def requirements(hunt: Hunt) -> None:
    """Beside `data`: closed turns, and the ties that an equilibrium and a wave leave."""
    shape, variant = _place(hunt)
    if min(shape) > 1 and not variant:
        _sample(hunt, Data(shape, "zeros"), 120, 60)
        _each_kind(hunt, Landmarks(shape, "zeros"))
    _sample(hunt, AfterAWave(shape, variant), 30, 15)
    if shape.n > 1:
        _sample(hunt, SlowFirst(shape, variant), 60, 30)


def jumps(hunt: Hunt) -> None:
    place = _place(hunt)
    if hunt.job.shape.n > 1 and not hunt.job.model.first_order:
        _sample(hunt, Lines(FastTrickle(*place), r"incoming.*rho"), 90, 60)
        if place[1] != "strict":
            _sample(hunt, Lines(BuiltJumps(*place), r"incoming\.1\.rho"), 1, BuiltJumps.kinds)
    moving = ".*rho" if hunt.job.model.first_order else ".*"
    _sample(hunt, Lines(Data(*place), moving), 96, 48)
    _sample(hunt, Lines(Landmarks(*place), moving), 32, 16)


def late_mix(hunt: Hunt) -> None:
    if hunt.job.shape.n > 1 and any(pursuit.claim.lhs == "repeat_distance" for pursuit in hunt.standing):
        _sample(hunt, LateMix(*_place(hunt)), 100, 100)
    _sample(hunt, Data(*_place(hunt)), 60, 40)


def answers(hunt: Hunt) -> None:
    shape, variant = _place(hunt)
    data(hunt)
    _sample(hunt, AfterAWave(shape, variant, "answer"), 120)
    if shape.n > 1:
        _sample(hunt, SlowFirst(shape, variant, "answer"), 240)
    if min(shape) > 1:
        _sample(hunt, Data(shape, "zeros", "answer"), 160)


def _histories(hunt: Hunt, share: float) -> None:
    subject = hunt.pursuits[0].claim.subject
    for shape, count in (_HISTORIES | {hunt.job.shape: _HISTORIES.get(hunt.job.shape, 40)}).items():
        least = 20 if share == 1 else Stories.kinds
        _sample(hunt, Stories(shape, "", subject), round(share * _SHARES[subject] * count), least)


def first_histories(job: Job, claims: Sequence[Claim], part: int, parts: int) -> Findings:
    hunt = Hunt(job, claims, "hypothesis", thorough=False)
    _histories(hunt, 0.5)
    evidence = hunt.evidence()
    return Findings(
        evidence=evidence + [_census(piece) for piece in evidence if claims[0].subject == "returning"]
    )


def histories(hunt: Hunt) -> None:
    _histories(hunt, 1)


def _census(piece: Evidence) -> Evidence:
    """The cells are named like `incoming shock, order 2`."""
    kinds: dict[str, list[str]] = {}
    for cell, count in sorted(piece.search.cells.items() if piece.search else ()):
        kind, order = cell.split(", ")
        kinds.setdefault(kind, []).append(f"{count} of {order}")
    seen = "; ".join(f"{kind}s, {', '.join(counts)}" for kind, counts in kinds.items())
    note = f"returning waves seen that meet the hypotheses: {seen or 'none'}"
    return Evidence(claim=piece.claim, engine=piece.engine, note=note)


def ripples(hunt: Hunt) -> None:
    """Built data first. A ripple across the steepest part of a line finds the jumps that they miss."""
    job = hunt.job
    if job.model.first_order:
        for pursuit in hunt.standing:
            pursuit.note = "the search follows the variation that w-waves keep, and this model has none"
        return
    for pursuit in hunt.standing:
        follow_built_ripples(pursuit)
    if not all(pursuit.open_lead for pursuit in hunt.standing):
        _sample(hunt, SteepRipples(FastTrickle(job.shape, ""), r"incoming.*rho"), 24, 12)


def points(hunt: Hunt) -> None:
    model = hunt.job.model
    for pursuit in hunt.standing:
        is_hypothesis = pursuit.claim.id.startswith("H")
        low, high = w_range = model.w_range if is_hypothesis else regular_range(model)
        if w_range != model.w_range:
            pursuit.note = (
                f"the search keeps to {float(low):g} ≤ w ≤ {float(high):g}, since H2 fails at an end"
            )
        hunt.sample(
            hunt.survey(Points(pursuit.claim, w_range)), max(hunt.job.profile.scaled(600), 400), [pursuit]
        )
        if is_hypothesis:
            hunt.sample(hunt.survey(Grid(pursuit.claim, w_range)), Grid.kinds, [pursuit])
