"""Find out whether a solver can compute with exact numbers, by trying it on a few problems."""

import random
from collections.abc import Iterator
from fractions import Fraction

from model.flux.choice import diagram_of
from model.flux.diagram import State
from model.flux.spec import BUILT_IN
from model.junction import Junction
from model.numbers.algebraic import Algebraic
from model.numbers.exact import EXACT
from verify.solvers.answers import Reader
from verify.solvers.calling import Lost, Raised, call, call_in_floats, in_floats
from verify.solvers.problem import Problem
from verify.solvers.source import Source

MODEL = BUILT_IN["arz"]
PROBES = 18

_SHAPES = ((2, 2), (2, 1), (2, 2), (1, 2), (3, 1), (3, 2))
_ALMOST = 1e-5


def why_rounded(source: Source, probe: int, seconds: float) -> str:
    """How this probe shows that the solver rounds; empty if it does not. Runs inside the sandbox."""
    problem = _problem(probe)
    call_in_floats(source, MODEL, problem.junction, list(map(in_floats, problem.data)), seconds)
    try:
        answer = call(source, problem, 5 * seconds)
        if not all(isinstance(x, int | Fraction | Algebraic) for entry in answer for x in entry):
            return "it returns rounded numbers for exact data"
        states = Reader(problem).solution(answer).states
    except (Raised, Lost) as failure:
        return f"on exact numbers it {failure.args[0]}"
    if any(
        q != bound and abs(float(q - bound)) < _ALMOST * float(bound) for q, bound in _bounds(problem, states)
    ):
        return "it stops just short of a demand or a supply, as an iteration does"
    return ""


def _bounds(problem: Problem, states: tuple[State, ...]) -> Iterator[tuple[Fraction, Fraction]]:
    yield from zip((state.q for state in states), problem.demands, strict=False)
    for j, state in enumerate(states[len(problem.incoming) :]):
        yield state.q, problem.supply(j, state.w)


def _problem(probe: int) -> Problem:
    """Each is the same on every run. The data are irrational, as in an equilibrium."""
    rng, diagram = random.Random(probe), diagram_of(MODEL, EXACT)
    n, m = _SHAPES[probe % len(_SHAPES)]

    def shares(count: int) -> tuple[Fraction, ...]:
        weights = [rng.randint(1, 9) for _ in range(count)]
        return tuple(Fraction(weight, sum(weights)) for weight in weights)

    def state() -> State:
        w = Fraction(rng.randint(2, 8), 2)
        branch = rng.choice((diagram.free_state, diagram.congested_state))
        return branch(diagram.q_max(w) * Fraction(rng.randint(1, 10), 11), w)

    junction = Junction(shares(n), tuple(shares(m) for _ in range(n)))
    return Problem(diagram, junction, tuple(state() for _ in range(n + m)))
