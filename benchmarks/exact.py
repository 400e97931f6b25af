"""One exact `interact` on our numbers against the same code on sympy's, for each example with a wave.

Deriving the model is not timed. Both sides start each run with empty caches, and must give the same numbers.
"""

import math
import signal
import statistics
import time
from pathlib import Path
from unittest import mock

from sympy.core.cache import clear_cache
from sympy.polys.rootoftools import CRootOf

from benchmarks.harness import Row
from benchmarks.rivals.sympy_numbers import SympyNumbers
from cases.scenario import Scenario, load_scenario
from model.flux.algebraic import AlgebraicDiagram
from model.flux.symbolic import symbolic_model
from model.numbers.backend import Backend
from model.numbers.exact import EXACT
from model.numbers.isolation import _rational_roots

SCENARIOS = Path(__file__).parents[1] / "examples" / "scenarios"
NAMES = ("case-c2", "jump-arz", "jump-cgarz", "low-flux", "w-wave")
CAP = 10.0
"""CPU seconds. Where sympy needs more, it is charged this much, so the ratio is a lower bound."""


class OutOfTime(BaseException):
    """sympy catches any `Exception` in places."""


def interact(scenario: Scenario, numbers: Backend) -> tuple[float, list[float]]:
    """The CPU seconds, and the changes of the functionals."""
    diagram = AlgebraicDiagram(symbolic_model(scenario.model), numbers)
    for clear in (clear_cache, CRootOf.clear_cache, _rational_roots.cache_clear):
        clear()
    start = time.process_time()
    change = scenario.interact(diagram).change
    return time.process_time() - start, [float(value) for value in change]


def capped(scenario: Scenario) -> tuple[float, list[float]]:
    def stop(*_: object) -> None:
        raise OutOfTime

    signal.signal(signal.SIGPROF, stop)
    signal.setitimer(signal.ITIMER_PROF, CAP)
    try:
        return interact(scenario, SympyNumbers())
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def compare(name: str) -> tuple[float, float]:
    scenario = load_scenario(SCENARIOS / f"{name}.toml")
    ours, values = min(interact(scenario, EXACT) for _ in range(5))
    # The diagram spares our numbers some proofs that a value is zero, so it must spare sympy's too.
    with mock.patch("model.flux.algebraic.may_be_zero", lambda number: not number.plain_sign):
        try:
            theirs, their_values = min(capped(scenario) for _ in range(3))
        except OutOfTime:
            return ours, CAP
    if not all(map(math.isclose, values, their_values)):
        raise RuntimeError(f"the two back ends disagree on {name}: {values} and {their_values}")
    return ours, theirs


def measure() -> list[Row]:
    times = [compare(name) for name in NAMES]
    ours, theirs = (statistics.geometric_mean(side) for side in zip(*times, strict=True))
    each = ", ".join(
        f"{name} {'>' * (b == CAP)}{b / a:.0f}" for name, (a, b) in zip(NAMES, times, strict=True)
    )
    figures = f"{ours * 1e3:.3g} ms against {theirs * 1e3:.3g} ms; {each}"
    return [Row("one exact interact", "the same on sympy's numbers", theirs / ours, 20, detail=figures)]
