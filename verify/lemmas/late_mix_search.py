"""Where the proof of consistency breaks down, build data that follow its gap (see `late_mix`)."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import islice
from random import Random

from cases.scenario import scenario_data
from cases.w_range import regular_range
from model.flux.diagram import Diagram
from model.junction import Junction
from model.numbers.rounded import FLOAT
from model.numbers.simplest import simplest_near
from model.shape import Shape
from verify.claim import Claim
from verify.evidence import Evidence
from verify.job import Job
from verify.search.refuter import Refuter
from verify.search.tally import Tally
from verify.subjects import Case, Setting
from verify.subjects.junction import observe

ENGINE = "sampling"
_DRAWS = 10_000
_GAPS = 100

_Stream = tuple[float, float]
"""A flux and its w."""


def search(claim: Claim, job: Job, note: str) -> Evidence:
    setting, refuter = Setting(job.model, FLOAT), Refuter(claim, job)
    tally: Tally[Case] = Tally(claim)
    witness = None
    for streams in islice(_gaps(setting.diagram, job), _GAPS):
        for digits in (2, 4, 6):
            with suppress(ArithmeticError):
                case = _case(setting.diagram, job.shape, streams, digits)
                found = tally.add("a higher w comes late", observe(case, setting)[0], case)
                witness = witness or (refuter.refute([case]) if found and found[1] else None)
        if witness:
            break
    return Evidence(
        claim=claim.id,
        engine=ENGINE,
        witness=witness,
        search=tally.search(ENGINE),
        open_lead="" if witness else refuter.open_lead,
        note=note,
    )


def _gaps(diagram: Diagram, job: Job) -> Iterator[tuple[_Stream, _Stream]]:
    """Two streams whose sum is a free state, although the first alone exceeds that state's supply."""
    (low, high), random = map(float, regular_range(job.model)), Random(job.seed_for("late mix"))
    for _ in range(max(job.profile.scaled(_DRAWS), _DRAWS)):
        early = low + (high - low) * random.random() ** 2
        w = early + (high - early) * random.random() ** 2
        with suppress(ArithmeticError):
            answer = diagram.state(diagram.sigma(w) * (1 - random.random() ** 3), w)
            least = diagram.supply(early, answer.v)
            most = min(diagram.q_max(early), answer.q * (high - w) / (high - early))
            if least < most * (1 - 1e-7):
                psi = random.uniform(least, most)
                yield (psi, early), (answer.q - psi, (answer.q * w - psi * early) / (answer.q - psi))


def _case(diagram: Diagram, shape: Shape, streams: tuple[_Stream, _Stream], digits: int) -> Case:
    """The first stream has nearly all the priority, and nearly all traffic takes one empty outgoing road."""
    rest, (n, m) = Fraction(1, 10**digits), shape

    def lopsided(count: int) -> tuple[Fraction, ...]:
        return (1 - rest * (count - 1), *[rest] * (count - 1))

    high = regular_range(diagram.model.spec)[1]
    share = float(lopsided(m)[0])
    roads = [
        (
            simplest_near(diagram.free_density(min(q / share, diagram.q_max(w)), w), 1e-9),
            min(simplest_near(w, 1e-9), high),
        )
        for q, w in streams
    ]
    junction = Junction(lopsided(n), (lopsided(m),) * n)
    return scenario_data(junction, [*roads, *[(Fraction(0), high)] * (n + m - 2)])
