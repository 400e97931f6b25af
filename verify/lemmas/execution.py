"""Run the solver's own code on a general V, along every path that its comparisons can take.

A proof made this way is about the code, and not about a second description of it.
"""

import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, NoReturn

import z3

from model.errors import Undecided
from model.flux.diagram import Diagram
from model.numbers.backend import Backend, Exact
from verify.smt.diagram import DiagramTerms, Term, as_term

_MAX_PATHS = 2_000


def term(value: Any) -> Term:
    return value.term if isinstance(value, Number) else as_term(value)


def _arithmetic(
    apply: Callable[[Term, Term], Term],
) -> tuple[Callable[..., "Number"], Callable[..., "Number"]]:
    return (
        lambda self, other: self.numbers.number(apply(self.term, term(other))),
        lambda self, other: self.numbers.number(apply(term(other), self.term)),
    )


def _question(relation: Callable[[Term, Term], Any]) -> Callable[..., bool]:
    return lambda self, other: self.numbers.decide(relation(self.term, term(other)))


class Number:
    """A z3 term whose comparisons fork the run."""

    def __init__(self, numbers: "Forking", value: Term) -> None:
        self.numbers, self.term = numbers, value

    __add__, __radd__ = _arithmetic(operator.add)
    __sub__, __rsub__ = _arithmetic(operator.sub)
    __mul__, __rmul__ = _arithmetic(operator.mul)
    __truediv__, __rtruediv__ = _arithmetic(operator.truediv)
    __lt__, __le__, __gt__, __ge__ = map(_question, (operator.lt, operator.le, operator.gt, operator.ge))
    __eq__ = _question(operator.eq)

    def __bool__(self) -> bool:
        return self != 0


class Forking(Backend):
    name = "symbolic"
    rigorous = True

    def __init__(self) -> None:
        self._script: list[bool] = []
        self._taken: dict[int, tuple[Any, bool]] = {}

    def always(self, run: Callable[[], Any]) -> Any:
        """The formula that the condition which `run` returns holds, whichever path it takes."""
        paths: list[Any] = []
        self._script = []
        while len(paths) < _MAX_PATHS:
            self._taken = {}
            result = run()
            paths.append(z3.And(*(asked == answer for asked, answer in self._taken.values()), result))
            while self._script and not self._script[-1]:
                self._script.pop()
            if not self._script:
                return z3.Or(paths)
            self._script[-1] = False
        raise Undecided(f"the code has more than {_MAX_PATHS} paths")

    def decide(self, condition: Any) -> bool:
        if condition.get_id() not in self._taken:
            if len(self._taken) == len(self._script):
                self._script.append(True)
            self._taken[condition.get_id()] = condition, self._script[len(self._taken)]
        return self._taken[condition.get_id()][1]

    def number(self, value: Exact) -> Number:
        return Number(self, term(value))

    def compare(self, a: Any, b: Any) -> int:
        a, b = term(a), term(b)
        return 0 if a.eq(b) or self.decide(a == b) else -1 if self.decide(a < b) else 1

    def is_zero(self, value: Any) -> bool:
        return self.decide(term(value) == 0)

    def minimum(self, a: Any, b: Any) -> Number:
        return self.number(z3.If(term(a) <= term(b), term(a), term(b)))

    def roots(self, coefficients: Sequence[Any]) -> NoReturn:
        raise Undecided("a general V has no polynomials")

    def power(self, base: Any, exponent: Fraction) -> NoReturn:
        raise Undecided("the symbolic run takes no powers")

    def describe(self, value: Any) -> dict[str, str]:
        return {"exact": str(term(value))}


class ForkingDiagram(Diagram):
    """It takes the solutions of the model's equations from `terms`, and inherits all else."""

    numbers: Forking

    def __init__(self, terms: DiagramTerms) -> None:
        self.terms, self.numbers = terms, Forking()
        self.zero, self.w_low, self.w_high = map(self.numbers.number, (0, terms.w_low, terms.w_high))

    def _ask(self, function: Callable[..., Term], *arguments: Any) -> Number:
        return self.numbers.number(function(*map(term, arguments)))

    def velocity(self, rho: Any, w: Any) -> Number:
        return self._ask(self.terms.velocity, rho, w)

    def lambda1(self, rho: Any, w: Any, side: int = -1) -> Number:
        return self.numbers.number(self.terms.lambda1(term(rho), term(w), side))

    def rho_max(self, w: Any) -> Number:
        return self._ask(self.terms.rho_max, w)

    def sigma(self, w: Any) -> Number:
        return self._ask(self.terms.sigma, w)

    def rho_dagger(self, w: Any, v: Any) -> Number:
        return self._ask(self.terms.rho_dagger, w, v)

    def free_density(self, q: Any, w: Any) -> Number:
        return self._ask(self.terms.free_density, q, w)

    def congested_density(self, q: Any, w: Any) -> Number:
        return self._ask(self.terms.congested_density, q, w)

    def saturation(self, v: Any, start: Any, w_limit: Any, offset: Any) -> NoReturn:
        raise Undecided("the symbolic run is for one road at a time")
