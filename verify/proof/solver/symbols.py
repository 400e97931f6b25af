"""Run a function on z3 terms, along every path that its comparisons can take.

Any function of the solver protocol will do: it may use + - * /, whole powers, comparisons, min, max and abs.
A proof made this way is about the code, and not about a second description of it. The code must not ask for
the type or the identity of a number, which no symbol can intercept; `verify.proof.symbolic.guard` sees to
that in a user's code.
"""

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from types import FunctionType
from typing import Any, NoReturn

import numpy as np

from model.errors import Undecided
from model.flux.diagram import Diagram, State
from model.numbers.backend import Backend, Exact
from verify.proof.deduction import Functions
from verify.proof.smt import term as smt
from verify.proof.smt.claim_terms import minimum
from verify.proof.smt.term import Term

MAX_PATHS = 50_000
MAX_DECISIONS = 200
RAISES = "is_raised"


def _refused(what: str) -> Callable[..., NoReturn]:
    return lambda self, *_: self.numbers.refuse(what)


def _arithmetic(apply: Callable[[Any, Any], Any]) -> tuple[Callable[..., "Number"], Callable[..., "Number"]]:
    return (
        lambda self, other: NotImplemented if _is_array(other) else self.numbers.apply(apply, self, other),
        lambda self, other: self.numbers.apply(apply, other, self),
    )


def _question(relation: Callable[[Any, Any], Any]) -> Callable[..., bool]:
    def ask(self: "Number", other: Any) -> Any:
        if other is None or _is_array(other):
            return NotImplemented
        if isinstance(other, float) and math.isinf(other):
            return bool(relation(0, other))
        return bool(self.numbers.decide(relation(self.term, self.numbers.term(other))))

    return ask


def _is_array(value: Any) -> bool:
    """It then does the operation itself, entry by entry."""
    return isinstance(value, np.ndarray)


class Number:
    """A term whose comparisons fork the run."""

    __slots__ = ("numbers", "term")

    def __init__(self, numbers: "Symbols", value: Term) -> None:
        self.numbers, self.term = numbers, value

    __add__, __radd__ = _arithmetic(operator.add)
    __sub__, __rsub__ = _arithmetic(operator.sub)
    __mul__, __rmul__ = _arithmetic(operator.mul)
    __truediv__, __rtruediv__ = _arithmetic(operator.truediv)
    __lt__, __le__, __gt__, __ge__ = map(_question, (operator.lt, operator.le, operator.gt, operator.ge))
    __eq__ = _question(operator.eq)

    def __neg__(self) -> "Number":
        return self.numbers.apply(operator.neg, self)

    def __abs__(self) -> "Number":
        return self.numbers.apply(abs, self)

    def __pow__(self, exponent: Any) -> "Number":
        return self.numbers.power(self, exponent)

    def __pos__(self) -> "Number":
        return self

    def __bool__(self) -> bool:
        return self != 0

    def __deepcopy__(self, _: object) -> "Number":
        return self

    __repr__ = __format__ = _refused("turns a number into text")
    __float__, __hash__ = _refused("turns a number into a float"), _refused("hashes a number")
    __int__ = __round__ = __floor__ = __ceil__ = __trunc__ = _refused("rounds a number")
    __floordiv__ = __rfloordiv__ = __mod__ = __rmod__ = __divmod__ = __rdivmod__ = __int__
    __rpow__ = _refused("takes a power that is not whole")


class Symbols(Backend):
    """It takes both sides of every comparison, whether or not any numbers would."""

    name = "symbolic"
    rigorous = True

    def __init__(self) -> None:
        self.paths = 0
        self._script: list[bool] = []
        self._taken: dict[Term, bool] = {}
        self._refusal = ""

    def refuse(self, what: str) -> NoReturn:
        """It is remembered: code that catches it goes on along a path that real numbers would not take."""
        self._refusal = f"the code {what}"
        raise Undecided(self._refusal)

    def term(self, value: Any) -> Term:
        if not isinstance(value, Number | Term | int | Fraction):
            self.refuse(f"computes with a {type(value).__name__}")
        return value.term if isinstance(value, Number) else smt.term(value)

    def merged(self, run: Callable[[], Mapping[str, Any]]) -> dict[str, Term]:
        """One term for each result that `run` names, whichever path it takes.

        They mean nothing where `RAISES` holds: a proof has to show that no path that raises is taken.
        """
        self._script, self._refusal = [], ""
        first_branches: list[dict[str, Term]] = []
        for self.paths in range(1, MAX_PATHS):
            self._taken = {}
            try:
                found = {RAISES: smt.FALSE} | {name: self.term(value) for name, value in run().items()}
            except Exception:
                found = {RAISES: smt.TRUE}
            if self._refusal:
                raise Undecided(self._refusal)
            if len(conditions := list(self._taken)) != len(self._script):
                raise Undecided("the code does not take the same path twice")
            while self._script and not self._script[-1]:
                self._script.pop()
                condition, first = conditions[len(self._script)], first_branches.pop()
                found = first | {name: smt.If(condition, first.get(name, x), x) for name, x in found.items()}
            if not self._script:
                return found
            self._script[-1] = False
            first_branches.append(found)
        raise Undecided(f"the code has more than {MAX_PATHS:,} paths")

    def decide(self, condition: Term) -> bool:
        if not condition.args and condition.op != "unknown":
            return condition is smt.TRUE
        if condition not in self._taken:
            if (depth := len(self._taken)) == MAX_DECISIONS:
                self.refuse(f"makes more than {MAX_DECISIONS} comparisons on one path")
            if depth == len(self._script):
                self._script.append(True)
            self._taken[condition] = self._script[depth]
        return self._taken[condition]

    def number(self, value: Exact) -> Number:
        return Number(self, self.term(value))

    def apply(self, function: Callable[..., Term], *arguments: Any) -> Number:
        if function is operator.truediv and self.is_zero(arguments[1]):
            raise ZeroDivisionError
        return Number(self, function(*map(self.term, arguments)))

    def compare(self, a: Any, b: Any) -> Any:
        """The sign is a term too, so the run forks only on what the code asks of it."""
        a, b = self.term(a), self.term(b)
        return 0 if a is b else self.number(smt.If(a < b, -1, smt.If(a == b, 0, 1)))

    def is_zero(self, value: Any) -> bool:
        return self.decide(self.term(value) == 0)

    def plainly_equal(self, a: Any, b: Any) -> bool:
        """It may miss an equality, and may do so in one call and not in the next."""
        sees = smt.Function("Plain", True)(len(self._taken), self.term(a), self.term(b))
        return a is b or self.decide(smt.And(sees, self.term(a) == self.term(b)))

    def minimum(self, a: Any, b: Any) -> Number:
        return self.apply(minimum, a, b)

    def power(self, base: Any, exponent: Any) -> Number:
        if not isinstance(exponent, int | Fraction) or exponent.denominator > 1:
            self.refuse("takes a power that is not whole")
        product = self.number(1)
        for _ in range(abs(exponent.numerator)):
            product = product * base if exponent > 0 else product / base
        return product

    def roots(self, coefficients: Sequence[Any]) -> NoReturn:
        self.refuse("solves a polynomial")

    def describe(self, value: Any) -> NoReturn:
        self.refuse("prints a number")

    def exp(self, value: Any) -> NoReturn:
        self.refuse("takes exp or log")

    log = exp


def _asked(name: str) -> Callable[..., Number]:
    return lambda self, *arguments: self.numbers.apply(self.functions(name), *arguments)


class SymbolicDiagram(Diagram):
    """It takes the solutions of the model's equations from `functions`, and inherits all else."""

    numbers: Symbols

    def __init__(self, functions: Functions, numbers: Symbols | None = None) -> None:
        self.functions, self.numbers = functions, numbers or Symbols()
        self.zero, self.w_low, self.w_high = map(self.numbers.number, (0, *smt.Reals("wL wR")))

    velocity, rho_max, sigma, rho_dagger = map(_asked, ("v", "rho_max", "sigma", "rho_dagger"))
    free_density, congested_density = map(_asked, ("free_density", "congested_density"))
    saturation = _asked("saturation")

    def lambda1(self, rho: Any, w: Any, side: int = -1) -> Number:
        return self.numbers.apply(self.functions("slope_below" if side < 0 else "slope_above"), rho, w)


class FluxDiagram(SymbolicDiagram):
    """All that a junction sees of its roads: the flux, the demand and the supply are unknown functions."""

    flux, supply = map(_asked, ("q", "supply"))

    def state(self, rho: Any, w: Any) -> State:
        return State(rho, w, self.velocity(rho, w), self.flux(rho, w))

    def demand(self, state: State) -> Number:
        return self.numbers.apply(self.functions("demand"), state.rho, state.w)


def calling(function: Any, **callees: Any) -> Callable[..., Any]:
    """A copy of the function that calls these in place of the globals with their names."""
    return FunctionType(function.__code__, function.__globals__ | callees, argdefs=function.__defaults__)
