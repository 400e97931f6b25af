"""Find out whether a solver can compute with exact numbers, and if not how it rounds, by trying it."""

import math
import random
import struct
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import islice

from model.flux.choice import diagram_of
from model.flux.diagram import State
from model.flux.spec import BUILT_IN
from model.junction import Junction
from model.numbers.backend import Backend, Real
from model.numbers.exact import EXACT
from model.numbers.rounded import FLOAT
from verify.solvers.answers import form_of, is_exact
from verify.solvers.calling import Lost, Raised, call, call_in_floats, in_floats
from verify.solvers.problem import Problem, Reader
from verify.solvers.source import Source

MODEL = BUILT_IN["arz"]
COARSEST = 4e-3
"""The largest tolerance that rounding can earn. What is coarser still is a rule, and is judged as one."""

_SHAPES = (
    *((2, 2), (2, 1), (2, 2), (1, 2), (3, 1), (3, 2)) * 3,
    *((1, 1), (1, 3), (2, 3), (3, 3), (4, 1), (1, 4), (4, 4)) * 3,
)
PROBES = len(_SHAPES)
ANSWERED = 18
"""The later shapes are for a solver that fails at some of the earlier ones."""
FLOAT_PROBES = 5 * PROBES
"""Enough for a solver that answers at one shape alone."""
_ALMOST = 1e-5
_LOADS = (1, 1, 1e-8, 1, 1)
"""Light traffic tells significant digits from decimals."""
_ENOUGH, _TELLING = 60, 5


def _stored(code: str, x: float) -> float:
    return struct.unpack(code, struct.pack(code, min(x, 6e4)))[0]  # type: ignore[no-any-return]


def _significant(digits: int, x: float) -> float:
    return float(f"{x:.{digits}g}")


_ROUNDINGS: list[tuple[float, str, Callable[[float], float]]] = [
    (COARSEST, "half precision", partial(_stored, "e")),
    (5e-7, "single precision", partial(_stored, "f")),
    *((4 / 10**k, f"{k} decimals", partial(round, ndigits=k)) for k in range(13)),
    *((40 / 10**k, f"{k} digits", partial(_significant, k)) for k in range(1, 13)),
]
"""Each with a tolerance of about eight times its error."""


class _Probe(Problem):
    def states(self, fluxes: Sequence[Real]) -> list[State]:
        """These would be exact numbers, and hide the rounding."""
        if not is_exact([tuple(q for q in fluxes if q)]):
            raise TypeError("`states` is given rounded fluxes")
        return super().states(fluxes)


def why_rounded(source: Source, probe: int, seconds: float) -> str:
    """How this probe shows that the solver rounds; empty if it does not. Runs inside the sandbox."""
    problem = _problem(probe, EXACT, lambda rng: Fraction(rng.randint(1, 10), 11))
    call_in_floats(source, MODEL, problem.junction, list(map(in_floats, problem.data)), COARSEST, seconds)
    try:
        answer = call(source, problem, 5 * seconds)
        if not is_exact(answer):
            return "it returns rounded numbers for exact data"
        states = Reader(problem).solution(answer).states
    except (Raised, Lost) as failure:
        return f"on exact numbers it {failure.args[0]}"
    if any(
        q != bound and abs(float(q - bound)) < _ALMOST * float(bound) for q, bound in _bounds(problem, states)
    ):
        return "it stops just short of a demand or a supply, as an iteration does"
    return ""


def returned(source: Source, probe: int, seconds: float) -> list[tuple[float, float]]:
    """For generic data, each incoming flux, or each such density with its flux. Runs inside the sandbox."""
    problem = _problem(probe, FLOAT, lambda rng: _LOADS[probe % len(_LOADS)] * rng.random())
    answer = call_in_floats(source, MODEL, problem.junction, problem.data, 0.0, seconds)
    incoming = answer[: len(problem.incoming)]
    states = form_of(answer, len(incoming)) == "states"
    return [(entry[0], problem.diagram.flux(*entry) if states else 0) for entry in incoming if entry[0]]


def precision(found: Iterable[tuple[float, float]]) -> tuple[float, str] | None:
    """The tolerance and the name of the rounding that these numbers, or their fluxes, have been through.

    A number lies on a grid by chance about once in a hundred times at most, and a rule has few constants.
    """
    for column in zip(*islice(found, _ENOUGH), strict=True):
        numbers = {abs(x) for x in column if math.isfinite(x)}
        counts = [sum(math.isclose(put(x), x, rel_tol=4e-15) for x in numbers) for *_, put in _ROUNDINGS]
        tolerance, name, _ = _ROUNDINGS[counts.index(max(counts))]
        if max(counts) >= max(_TELLING, len(numbers) / 6) and tolerance <= COARSEST:
            return tolerance, f"its answers are rounded to {name}"
    return None


def _bounds(problem: Problem, states: tuple[State, ...]) -> Iterator[tuple[Fraction, Fraction]]:
    yield from zip((state.q for state in states), problem.demands, strict=False)
    for j, state in enumerate(states[len(problem.incoming) :]):
        yield state.q, problem.supply(j, state.w)


def _problem(probe: int, numbers: Backend, load: Callable[[random.Random], Real]) -> Problem:
    """Each is the same on every run. The data are irrational, as in an equilibrium."""
    rng, diagram = random.Random(probe), diagram_of(MODEL, numbers)
    n, m = _SHAPES[probe % len(_SHAPES)]

    def shares(count: int) -> tuple[Fraction, ...]:
        weights = [rng.randint(1, 9) for _ in range(count)]
        return tuple(Fraction(weight, sum(weights)) for weight in weights)

    def state() -> State:
        w = Fraction(rng.randint(2, 8), 2) if numbers is EXACT else rng.uniform(1, 4)
        branch = rng.choice((diagram.free_state, diagram.congested_state))
        return branch(diagram.q_max(w) * load(rng), w)

    junction = Junction(shares(n), tuple(shares(m) for _ in range(n)))
    return _Probe(diagram, junction, tuple(state() for _ in range(n + m)))
