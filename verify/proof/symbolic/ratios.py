"""Terms as ratios of polynomials, kept in factors.

Two ways to write one number get one form, and a comparison becomes the sign of a polynomial. So most of what
a solver asks twice, or asks of equal numbers, needs no z3.
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cached_property, reduce
from operator import add, mul
from typing import Any, NamedTuple

from flint import fmpq, fmpq_mpoly_ctx

from model.errors import Undecided
from verify.proof.smt import term as smt
from verify.proof.smt.term import Term

MAX_DEGREE = 24
MAX_MONOMIALS = 2_000


class TooLarge(Undecided):
    def __init__(self) -> None:
        super().__init__("builds a polynomial that is too large for z3")


class Polynomial:
    """Equal polynomials of one `Ratios` are one object."""

    def __init__(self, value: Any, serial: int) -> None:
        self.value, self.serial = value, serial
        self.names: tuple[str, ...] = value.context().names()
        self.comparisons: dict[int, Term] = {}

    @cached_property
    def term(self) -> Term:
        def monomial(exponents: tuple[int, ...], coefficient: Any) -> Term:
            factors = [smt.Real(x) for x, k in zip(self.names, exponents, strict=True) for _ in range(k)]
            return _product(_fraction(coefficient), factors)

        return reduce(add, (monomial(*entry) for entry in self.value.terms()))


Powers = tuple[tuple[Polynomial, int], ...]


class Ratio(NamedTuple):
    """The coefficient, times these powers of irreducible polynomials."""

    coefficient: Fraction | int
    """An int wherever it can be, since fractions hash slowly."""
    powers: Powers = ()

    def negated(self) -> "Ratio":
        return Ratio(-self.coefficient, self.powers)

    def inverted(self) -> "Ratio":
        return _ratio(Fraction(1, self.coefficient), ((p, -k) for p, k in self.powers))

    def times(self, other: "Ratio") -> "Ratio":
        exponents = dict(self.powers)
        for polynomial, k in other.powers:
            exponents[polynomial] = exponents.get(polynomial, 0) + k
        return _ratio(self.coefficient * other.coefficient, exponents.items())


class Ratios:
    """A factor cancels, which is right wherever the run has not divided by zero."""

    def __init__(self) -> None:
        self._polynomials: dict[str, Polynomial] = {}
        self._sums: dict[tuple[Ratio, Ratio], Ratio] = {}
        self._products: dict[Powers, Polynomial] = {}
        self._plain: dict[Term, Ratio] = {}
        self._terms: dict[Ratio, Term] = {}

    def of(self, term: Term, decide: Callable[[Term], bool] | None = None) -> Ratio:
        """`decide` chooses the branch of each `if`. Only what has none is remembered."""
        plain, chosen = self._plain, dict[Term, Ratio]()

        def ratio(part: Term) -> Ratio:
            if found := plain.get(part) or chosen.get(part):
                return found
            if part.op == "ite":
                assert decide is not None
                found = ratio(part.args[1 if decide(part.args[0]) else 2])
            elif part.op == "number":
                found = _ratio(part.value, ())
            elif part.op == "unknown":
                found = Ratio(1, ((self._interned(_context([part.value]).gen(0)), 1),))
            else:
                found = self.apply(part.op, *map(ratio, part.args))
            is_plain = part.op != "ite" and all(arg in plain for arg in part.args)
            (plain if is_plain else chosen)[part] = found
            return found

        return plain.get(term) or ratio(term)

    def is_plain(self, term: Term) -> bool:
        """Whether its form is known, and the same on every path."""
        return term in self._plain

    def abbreviate(self, variable: Term, ratio: Ratio) -> None:
        self._plain[variable] = ratio

    def term(self, ratio: Ratio) -> Term:
        if ratio not in self._terms:
            above = _product(ratio.coefficient, [p.term for p, k in ratio.powers for _ in range(k)])
            below = [p.term for p, k in ratio.powers for _ in range(-k)]
            self._terms[ratio] = above / _product(1, below) if below else above
        return self._terms[ratio]

    def apply(self, op: str, a: Ratio, b: Ratio | None = None) -> Ratio:
        if b is None:
            return a.negated()
        if op in "*/":
            return a.times(b if op == "*" else b.inverted())
        pair = a, b if op == "+" else b.negated()
        if pair not in self._sums:
            self._sums[pair] = self._sum(*pair)
        return self._sums[pair]

    def expanded(self, powers: Powers) -> Polynomial:
        """For positive exponents."""
        if powers not in self._products:
            self._products[powers] = self._interned(_multiplied(powers, _context_of(powers)))
        return self._products[powers]

    def _sum(self, a: Ratio, b: Ratio) -> Ratio:
        if not (a.coefficient and b.coefficient):
            return a if a.coefficient else b
        first, second = dict(a.powers), dict(b.powers)
        common = _ratio(1, ((p, min(first.get(p, 0), second.get(p, 0))) for p in first | second))
        parts = [x.times(common.inverted()) for x in (a, b)]
        context = _context_of((*parts[0].powers, *parts[1].powers))
        left, right = (
            fmpq(*x.coefficient.as_integer_ratio()) * _multiplied(x.powers, context) for x in parts
        )
        content, factors = (left + right).factor()
        return common.times(_ratio(_fraction(content), ((self._interned(p), int(k)) for p, k in factors)))

    def _interned(self, value: Any) -> Polynomial:
        if (text := str(value)) not in self._polynomials:
            used = (name for name, k in zip(value.context().names(), value.degrees(), strict=True) if k > 0)
            value = value.project_to_context(_context(used))
            self._polynomials[text] = Polynomial(value, len(self._polynomials))
        return self._polynomials[text]


def _ratio(coefficient: Fraction | int, powers: Iterable[tuple[Polynomial, int]]) -> Ratio:
    kept = sorted((entry for entry in powers if entry[1] and coefficient), key=lambda entry: entry[0].serial)
    if any(abs(k) > MAX_DEGREE for _, k in kept):
        raise TooLarge
    return Ratio(coefficient.numerator if coefficient.denominator == 1 else coefficient, tuple(kept))


def _context(names: Iterable[str]) -> Any:
    return fmpq_mpoly_ctx.get(tuple(sorted(set(names))), "lex")


def _context_of(powers: Powers) -> Any:
    return _context([name for p, _ in powers for name in p.names] or ["x"])


def _multiplied(powers: Powers, context: Any) -> Any:
    product = context.constant(1)
    for polynomial, k in powers:
        for _ in range(k):
            product = product * polynomial.value.project_to_context(context)
            if len(product) > MAX_MONOMIALS or product.total_degree() > MAX_DEGREE:
                raise TooLarge
    return product


def _fraction(value: Any) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def _product(coefficient: Fraction | int, factors: list[Term]) -> Term:
    return reduce(mul, factors if coefficient == 1 and factors else [smt.term(coefficient), *factors])
