"""Interactions a second over arrays against one at a time, and the cost of ten times as many.

Both searches run on one true claim. It has no hypotheses, so each interaction
counts, and it needs all the functionals.
"""

from functools import partial

from benchmarks.harness import Row, cpu_seconds, peak_bytes
from model.flux.spec import BUILT_IN
from model.shape import Shape
from verify.claim import Claim
from verify.job import PROFILES, Job
from verify.search import programmes
from verify.search.hunt import Hunt
from verify.search.sources.interactions import Cells

CLAIM = Claim(
    "detour", "The way through U† is no shorter", "", "interaction", "d_tv_q", "<=", "d_tv_q_profile"
)
JOB = Job(BUILT_IN["arz"], Shape(2, 2), PROFILES["default"])
SMALL = 400_000
"""A tenth of what one task of a default run screens."""


def speed() -> Row:
    counts: dict[str, int] = {}

    def batch() -> None:
        evidence = programmes.screening(JOB, [CLAIM], 1, 1).evidence
        counts["batch"] = sum(piece.search.cases for piece in evidence if piece.search)

    def singly() -> None:
        hunt = Hunt(JOB, [CLAIM], "hypothesis")
        hunt.sample(hunt.survey(Cells(JOB.shape)), 400)
        counts["singly"] = sum(piece.search.cases for piece in hunt.evidence() if piece.search)

    ours, theirs = cpu_seconds(batch, singly, repeats=2)
    rate, their_rate = counts["batch"] / ours, counts["singly"] / theirs
    figures = f"{rate:,.0f} against {their_rate:,.0f} a second"
    return Row("interactions screened", "one case at a time", rate / their_rate, 200, detail=figures)


def scaling() -> list[Row]:
    def screen(count: int) -> None:
        hunt = Hunt(JOB, [CLAIM], "batch", thorough=False)
        hunt.sample(hunt.survey(Cells(JOB.shape), arrays=True), count)

    small, tenfold = partial(screen, SMALL), partial(screen, 10 * SMALL)
    # Ten small runs in a row last as long as the large one, so a busy spell is as likely to hit either.
    ten_runs, large = cpu_seconds(lambda: [small() for _ in range(10)], tenfold, repeats=2)
    time, low, high = ten_runs / 10, peak_bytes(small), peak_bytes(tenfold)
    against = f"{SMALL:,} cases"
    return [
        Row(
            "time of ten times the cases",
            against,
            large / time,
            11,
            True,
            f"{large:.3g} s against {time:.3g} s",
        ),
        Row(
            "their peak memory",
            against,
            high / low,
            1.1,
            True,
            f"{high / 1e6:.3g} MB against {low / 1e6:.3g} MB",
        ),
    ]


def measure() -> list[Row]:
    return [speed(), *scaling()]
