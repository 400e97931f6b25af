"""Prove from its record that an `Interval` is zero.

The number is written as a quotient of polynomials in its atoms: ε, the values of functions, and the zeros of
equations. Two atoms are one if their arguments are proved equal, or if one solves the other's equation. Each
equation is a polynomial relation between atoms, and a numerator that they reduce to nothing is zero.
This is sound and not complete: it knows nothing of exp, for example, but that it is a function.
"""

import math
from fractions import Fraction
from typing import Any

import flint

from model.errors import Undecided
from model.numbers.backend import Real

MAX_ATOMS = 48
MAX_STEPS = 5_000
MAX_WORK = 100_000
"""Products of terms in one multiplication."""

_RING = flint.fmpq_mpoly_ctx.get(("x", MAX_ATOMS), "lex")
_VARIABLES = _RING.gens()
_ONE = _RING.constant(1)

Quotient = tuple[Any, Any]


def ball_sign(ball: Any) -> int | None:
    """None if the ball holds zero."""
    return 1 if ball > 0 else -1 if ball < 0 else None


def _fraction(value: Any) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def _times(a: Any, b: Any) -> Any:
    if len(a) * len(b) > MAX_WORK:
        raise Undecided("the polynomials grow too large")
    return a * b


def combine(op: str, left: Quotient, right: Quotient) -> Quotient:
    (a, b), (c, d) = left, right
    if op in "+-":
        c = c if op == "+" else -c
        top, bottom = (a + c, b) if b == d else (_times(a, d) + _times(c, b), _times(b, d))
    else:
        top, bottom = (_times(a, c), _times(b, d)) if op == "*" else (_times(a, d), _times(b, c))
    common = top.gcd(bottom) * bottom.leading_coefficient()
    return top / common, bottom / common


def _leading(polynomial: Any, k: int) -> Any:
    """The coefficient of the highest power of atom k."""
    return polynomial // _VARIABLES[k] ** polynomial.degrees()[k]


def _content(polynomial: Any, k: int) -> Any:
    """The greatest factor that is free of atom k."""
    content = _RING.constant(0)
    while not polynomial.is_zero() and not content.is_one():
        content = content.gcd(polynomial.subs({k: 0}))
        polynomial //= _VARIABLES[k]
    return content


class Identities:
    """One proof. It starts from nothing, so that its outcome never depends on what was computed earlier."""

    def __init__(self) -> None:
        self._forms: dict[int, tuple[Real, Quotient]] = {}
        self._atoms: list[Real] = []
        self._relations: dict[int, Any] = {}
        """By the latest atom in each."""

    def sign(self, number: Real) -> int | None:
        """0 if the number is proved zero. Cancelling its terms may also show a sign that its ball hid."""
        try:
            top, bottom = self._form(number)
            if self._reduced(top).is_zero():
                return 0
        except ArithmeticError:
            return None
        return ball_sign(self._enclose(top) / self._enclose(bottom))

    def _form(self, number: Real) -> Quotient:
        if isinstance(number, Fraction | int):
            return _RING.constant(flint.fmpq(*number.as_integer_ratio())), _ONE
        stack = [number]  # records are too deep for recursion
        while stack:
            step = stack[-1]
            if id(step) in self._forms:
                stack.pop()
            elif pending := [part for part in step.parts() if id(part) not in self._forms]:
                stack += reversed(pending)
            elif len(self._forms) > MAX_STEPS:
                raise Undecided("the record is too long")
            elif step.op in ("+", "-", "*", "/"):
                self._forms[id(step)] = step, combine(step.op, *map(self._form, step.args))
            else:
                self._add_atom(step)
        return self._forms[id(number)][1]

    def _add_atom(self, atom: Real) -> None:
        for other in tuple(self._atoms):
            if other.op == atom.op and other.ball.overlaps(atom.ball) and self._same(atom, other):
                self._forms[id(atom)] = atom, self._form(other)
                return
        if len(self._atoms) == MAX_ATOMS:
            raise Undecided("there are too many atoms")
        self._forms[id(atom)] = atom, (_VARIABLES[len(self._atoms)], _ONE)
        self._atoms.append(atom)
        if (residue := atom.residue(atom)) is not None:
            self._relate(self._form(residue)[0])

    def _same(self, atom: Real, other: Real) -> bool:
        if atom.op == "zero":
            residue = atom.residue(other) if atom.admits(other) else None
            return residue is not None and self._reduced(self._form(residue)[0]).is_zero()
        pairs = zip(map(self._form, atom.args), map(self._form, other.args), strict=True)
        return all(self._reduced(combine("-", a, b)[0]).is_zero() for a, b in pairs)

    def _relate(self, polynomial: Any) -> None:
        """Keep a polynomial that is known to vanish, if its leading coefficient is known not to."""
        polynomial = self._reduced(polynomial)
        if polynomial.is_constant():
            return
        k = max(k for k, degree in enumerate(polynomial.degrees()) if degree > 0)
        if self._has_sign(_leading(polynomial, k)):
            displaced, self._relations[k] = self._relations.get(k), polynomial / _content(polynomial, k)
            if displaced is not None:  # Euclid's algorithm, so that nothing known is lost
                self._relate(displaced)

    def _has_sign(self, polynomial: Any) -> bool:
        if ball_sign(self._enclose(polynomial)):
            return True
        if all(atom.germ is None for atom in self._atoms):
            return False
        terms = (
            math.prod((x ** int(k) for x, k in zip(self._atoms, powers, strict=False)), start=_fraction(c))
            for powers, c in polynomial.terms()
        )
        value: Real = sum(terms)  # it may vanish with ε, which only its germ can show
        return bool(value if isinstance(value, Fraction) else value.plain_sign)

    def _reduced(self, polynomial: Any) -> Any:
        """The pseudo-remainder by the relations, which vanishes exactly if the polynomial does."""
        for k, relation in sorted(self._relations.items(), reverse=True):
            degree = relation.degrees()[k]
            while (excess := polynomial.degrees()[k] - degree) >= 0:
                ours, theirs = _leading(polynomial, k), _leading(relation, k)
                common = ours.gcd(theirs)
                multiple = _times(ours / common * _VARIABLES[k] ** excess, relation)
                polynomial = _times(theirs / common, polynomial) - multiple
        return polynomial

    def _enclose(self, polynomial: Any) -> Any:
        total = flint.arb(0)
        for powers, c in polynomial.terms():
            balls = (atom.ball for atom, k in zip(self._atoms, powers, strict=False) for _ in range(k))
            total += math.prod(balls, start=flint.arb(c))
        return total
