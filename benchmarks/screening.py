"""Interactions a second in the batch engine against the Hypothesis engine, and the cost of ten times as many.

Both engines run their own tasks, from start to end, on one true claim. It has no hypotheses, so each
interaction counts, and it needs all the functionals.
"""

from functools import partial
from types import ModuleType

from benchmarks.harness import Row, cpu_seconds, peak_bytes
from cases.batch.space import Space
from model.batch.polynomial import array_diagram
from model.flux.spec import BUILT_IN
from model.shape import Shape
from verify.claim import Claim
from verify.engines import batch, interactions
from verify.job import Job
from verify.profiles import PROFILES
from verify.screening.screen import Screen

CLAIM = Claim(
    "detour", "The way through U† is no shorter", "", "interaction", "d_tv_q", "<=", "d_tv_q_profile"
)
JOB = Job(BUILT_IN["arz"], Shape(2, 2), PROFILES["default"])
SMALL = 400_000
"""A tenth of what one task of a default run screens."""


def speed() -> Row:
    counts: dict[ModuleType, int] = {}

    def run(engine: ModuleType) -> None:
        evidence = [piece for task in engine.plan(JOB, [CLAIM]) for piece in task.run().evidence]
        counts[engine] = sum(piece.search.cases for piece in evidence if piece.search)

    ours, theirs = cpu_seconds(partial(run, batch), partial(run, interactions), repeats=2)
    rate, their_rate = counts[batch] / ours, counts[interactions] / theirs
    figures = f"{rate:,.0f} against {their_rate:,.0f} a second"
    return Row("interactions screened", "our Hypothesis engine", rate / their_rate, 200, detail=figures)


def scaling() -> list[Row]:
    def screen(count: int) -> None:
        Screen(array_diagram(JOB.model), Space(JOB.shape), [CLAIM], seed=0).sample(count)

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
