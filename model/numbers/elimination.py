"""The algebra behind exact numbers, for the signs that balls cannot settle.

A number is written as a quotient of polynomials in its roots, each root scaled so that its equation is
monic. FLINT's resultants then eliminate the roots, and leave a polynomial that the number satisfies.
The equations need not be irreducible: nothing here takes a non-zero polynomial for a non-zero number.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

import flint

from model.errors import Undecided
from model.numbers.backend import Exact

MAX_DEGREE = 600
MAX_FAMILY_BITS = 12_000_000
"""Bounds the work on a polynomial in ε, in a unit that is the same on every machine."""


class Form(NamedTuple):
    """number = numerator/denominator. For a root, the numerator is its scaled self, a zero of `equation`."""

    numerator: Any
    denominator: Any
    equation: Any = None


def _root_degree(root: Exact) -> int:
    return 2 if root.op == "sqrt" else len(root.args) - 1


def degree_bound(number: Exact) -> int:
    return math.prod(map(_root_degree, number.tower().values()))


class Tower:
    """Polynomials in y, the roots of one number (latest first) and ε."""

    def __init__(self, number: Exact) -> None:
        self.roots = [root for _, root in sorted(number.tower().items(), reverse=True)]
        self.ring = flint.fmpq_mpoly_ctx.get(("x", len(self.roots) + 2), "lex")
        self.y, *self.variables, self.epsilon = self.ring.gens()
        self._index = {root.serial: k for k, root in enumerate(self.roots, 1)}

    def lift(self, polynomial: Any, owner: Exact) -> Any:
        """A polynomial of `owner`'s tower, in this larger one."""
        places = [0, *(self._index[s] for s in sorted(owner.tower(), reverse=True)), len(self.roots) + 1]
        if len(places) == self.ring.nvars():
            return polynomial
        return polynomial.project_to_context(self.ring, dict(enumerate(places)))

    def quotient(self, value: Exact) -> tuple[Any, Any]:
        if isinstance(value, int | Fraction):
            return self.ring.constant(flint.fmpq(*value.as_integer_ratio())), self.ring.constant(1)
        return self.lift(value.form.numerator, value), self.lift(value.form.denominator, value)

    def equations(self) -> list[tuple[int, Any]]:
        return [(k, self.lift(root.form.equation, root)) for k, root in enumerate(self.roots, 1) if root.form]

    def reduce(self, polynomial: Any) -> Any:
        for _, equation in self.equations():
            polynomial %= equation
        _afford(polynomial)
        return polynomial

    def eliminate(self, polynomial: Any) -> Any:
        """A polynomial in y and ε alone that vanishes wherever the given one does."""
        for k, equation in self.equations():
            if polynomial.degrees()[k] > 0:
                polynomial = self.reduce(_resultant(polynomial, equation, k))
                if polynomial.degrees()[0] > MAX_DEGREE:
                    raise Undecided(f"an exact number has a degree above {MAX_DEGREE}")
        return polynomial

    def rationalise(self, numerator: Any, denominator: Any) -> tuple[Any, Any]:
        """Clear the roots from the denominator, unless one of its conjugates is zero."""
        top, bottom = numerator, denominator
        for k, equation in self.equations():
            if bottom.degrees()[k] > 0:
                # Cayley-Hamilton: bottom times the cofactor is the norm, which is free of this root.
                norm, *rest = by_powers(_resultant(self.y - bottom, equation, k))
                cofactor = self.ring.constant(0)
                for c in reversed(rest):
                    cofactor = self.reduce(cofactor * bottom - c)
                top, bottom = self.reduce(top * cofactor), self.reduce(norm)
        return (numerator, denominator) if bottom.is_zero() else (top, bottom)

    def evaluate(self, polynomial: Any, epsilon: Exact) -> Exact:
        values = [
            root * Tower(root).evaluate(form_of(root).denominator, epsilon) if degree > 0 else 1
            for root, degree in zip(self.roots, polynomial.degrees()[1:], strict=False)
        ]
        return sum(
            math.prod(
                (x ** int(e) for x, e in zip([*values, epsilon], powers[1:], strict=True)), start=_fraction(c)
            )
            for powers, c in polynomial.terms()
        )


def _afford(polynomial: Any, growth: int = 1) -> None:
    if (
        polynomial.degrees()[-1] > 0
        and growth * sum(c.height_bits() for c in polynomial.coeffs()) > MAX_FAMILY_BITS
    ):
        raise Undecided("the algebra along the family outgrows its budget")


def _resultant(polynomial: Any, equation: Any, k: int) -> Any:
    for factor in (polynomial, equation):
        _afford(factor, int(equation.degrees()[k]) ** 3)
    return polynomial.resultant(equation, k)


def _fraction(value: Any) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def by_powers(polynomial: Any) -> list[Any]:
    """The coefficients of 1, y, y², and so on."""
    rows: list[dict[tuple[int, ...], Any]] = [{} for _ in range(polynomial.degrees()[0] + 1)]
    for (power, *others), c in polynomial.terms():
        rows[power][(0, *others)] = c
    return [polynomial.context().from_dict(row) for row in rows]


def form_of(number: Exact) -> Form:
    for step in number.pending(lambda step: step.form is not None):
        step.form = _derive(step)
    assert isinstance(number.form, Form)
    return number.form


def _derive(number: Exact) -> Form:
    tower = Tower(number)
    parts = [tower.quotient(arg) for arg in number.args]
    if number.op == "epsilon":
        return Form(tower.epsilon, tower.ring.constant(1))
    if number.op == "abs":
        return Form(parts[0][0] * number.args[0].sign(), parts[0][1])
    if number.op == "sqrt":
        (a, b), x = parts[0], tower.variables[0]
        return Form(x, b, x * x - tower.reduce(a * b))
    if number.op == "root":
        return _scaled_root(tower, parts)
    (a, b), (c, d) = parts
    if number.op in "+-":
        c = c if number.op == "+" else -c
        top, bottom = (a + c, b) if b == d else (a * d + c * b, b * d)
    else:
        top, bottom = (a * c, b * d) if number.op == "*" else (a * d, b * c)
    top, bottom = tower.reduce(top), tower.reduce(bottom)
    if number.op == "/":
        top, bottom = tower.rationalise(top, bottom)
    common = top.gcd(bottom)
    bottom /= common
    return Form(top / common / bottom.leading_coefficient(), bottom / bottom.leading_coefficient())


def _scaled_root(tower: Tower, parts: list[tuple[Any, Any]]) -> Form:
    """If Σ c_k r^k = 0, then c_n r satisfies a monic equation."""
    common = tower.ring.constant(1)
    for _, denominator in parts:
        common *= denominator / common.gcd(denominator)
    *rest, top = (tower.reduce(numerator * (common / denominator)) for numerator, denominator in parts)
    x, n = tower.variables[0], len(rest)
    return Form(x, top, x**n + tower.reduce(sum(c * top ** (n - 1 - k) * x**k for k, c in enumerate(rest))))


def in_powers_of_epsilon(number: Exact) -> Iterator[list[tuple[int, Exact]]]:
    """The non-zero terms (power, coefficient) of the numerator, then of the denominator."""
    tower = Tower(number)
    for polynomial in form_of(number)[:2]:
        rows: dict[int, dict[tuple[int, ...], Any]] = {}
        for (*others, power), c in polynomial.terms():
            rows.setdefault(int(power), {})[(*others, 0)] = c
        terms = [(power, tower.evaluate(tower.ring.from_dict(row), 0)) for power, row in rows.items()]
        yield [(power, c) for power, c in terms if c != 0] or [(0, Fraction(0))]


def _nonzero_conjugates(number: Exact) -> list[Any]:
    """Coefficients, polynomials in ε, of a monic equation that the numerator satisfies unless it is zero."""
    numerator, tower = form_of(number).numerator, Tower(number)
    rows = by_powers(tower.eliminate(tower.y - numerator))
    return rows[next(k for k, row in enumerate(rows) if not row.is_zero()) :]


def zero_test(number: Exact, epsilon: Exact, at: Fraction) -> tuple[Exact, Fraction]:
    """(x, gap): at ε = `at`, the number is zero exactly if |x| < gap."""
    form, tower = form_of(number), Tower(number)
    if (
        number.varies
        and not any(form.denominator.degrees()[:-1])
        and tower.evaluate(form.denominator, at) == 0
    ):
        raise Undecided("the family has a singular point at the end of its range")
    if form.numerator.is_zero():
        return Fraction(0), Fraction(1)
    sizes = [abs(tower.evaluate(row, at)) for row in _nonzero_conjugates(number)]
    lowest = next(size for size in sizes if size)
    return tower.evaluate(form.numerator, epsilon), Fraction(lowest) / (2 * sum(sizes))  # Cauchy's bound


def require_constant_sign(number: Exact, limit: Fraction) -> None:
    """Show that the number has one sign for all ε in (0, limit], or raise `Undecided`.

    It is continuous there, since each division and each root was certified as it was made. So it can
    reach zero, or leave it, only where the product of its non-zero conjugates vanishes.
    """
    if (numerator := form_of(number).numerator).is_zero():
        return
    product = Tower(number).eliminate(numerator)  # of all conjugates, which is cheaper
    if product.is_zero():
        product = _nonzero_conjugates(number)[0]
    end = flint.arb(flint.fmpq(*limit.as_integer_ratio()))
    *higher, lowest = (abs(flint.arb(c)) * end ** int(powers[-1]) for powers, c in product.terms())
    if not lowest > sum(higher):
        raise Undecided("a sign may change within the range of the family")
