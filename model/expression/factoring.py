"""Factor a sympy term by FLINT, in bounded time.

`sympy.factor` takes exp(3000/ρ) for a polynomial of degree 3000 in exp(1/ρ). Here each function value and
each root is one unknown.
"""

import math
from functools import lru_cache, reduce
from typing import Any

import flint
import sympy

from model.errors import Undecided
from model.expression.fitted import fraction_of
from model.numbers.identities import Quotient, combine

_MAX_UNKNOWNS = 16
_MAX_TERMS = 400
_MAX_POWER = 24
_MAX_MULTIPLE = 6


@lru_cache(maxsize=4096)
def factored(term: Any) -> Any:
    """An equal product, wherever the term has a value. One that is too large comes back as it is."""
    form = _Form(term)
    try:
        top, bottom = form.of(term)
    except (Undecided, ZeroDivisionError):
        return term
    return form.product(top) / form.product(bottom)


def compact(term: Any) -> Any:
    """The factored form where it is no longer: it rounds less, and shows more zeros plainly."""
    return min(factored(term), term, key=sympy.count_ops)


class _Form:
    """Terms as quotients of polynomials."""

    _ring = flint.fmpq_mpoly_ctx.get(("x", _MAX_UNKNOWNS), "lex")

    def __init__(self, whole: Any) -> None:
        self._unknowns: list[Any] = []
        self._exps = sorted(whole.atoms(sympy.exp), key=sympy.default_sort_key)

    def of(self, term: Any) -> Quotient:
        if (value := fraction_of(term)) is not None:
            return self._ring.constant(flint.fmpq(*value.as_integer_ratio())), self._ring.constant(1)
        if term.is_Add or term.is_Mul:
            op = "+" if term.is_Add else "*"
            return reduce(lambda a, b: _small(combine(op, a, b)), map(self.of, term.args))
        if term.is_Pow:
            return self._power(term.base, term.exp)
        return self._exp(term) if isinstance(term, sympy.exp) else self._unknown(term)

    def _exp(self, term: Any) -> Quotient:
        """exp(2x) is the square of exp(x), if the term has that too."""
        ratios = ((_ratio(term.args[0], other.args[0]), other) for other in self._exps)
        small = [(int(k), other) for k, other in ratios if k.is_Integer and 1 < k <= _MAX_MULTIPLE]
        k, root = max(small, key=lambda pair: pair[0], default=(1, term))
        top, bottom = self._unknown(root)
        return top**k, bottom

    def _power(self, base: Any, exponent: Any) -> Quotient:
        """x^(3/2) and x^(-1/2) share the unknown √x."""
        value = fraction_of(exponent)
        whole = math.floor(value if value is not None else exponent.as_coeff_Add(rational=True)[0])
        if abs(whole) > _MAX_POWER or (value != whole and not whole):
            return self._unknown(base**exponent)
        found = self.of(sympy.S.One) if value == whole else self._unknown(base ** (exponent - whole))
        factor = self.of(base)
        if whole < 0 and factor[0].is_zero():
            raise ZeroDivisionError
        for _ in range(abs(whole)):
            found = _small(combine("*" if whole > 0 else "/", found, factor))
        return found

    def _unknown(self, term: Any) -> Quotient:
        if term not in self._unknowns:
            if len(self._unknowns) == _MAX_UNKNOWNS:
                raise Undecided("too many unknowns")
            self._unknowns.append(term)
        return self._ring.gen(self._unknowns.index(term)), self._ring.constant(1)

    def product(self, polynomial: Any) -> Any:
        constant, factors = polynomial.factor()
        return sympy.Mul(_rational(constant), *(self._sum(factor) ** int(k) for factor, k in factors))

    def _sum(self, polynomial: Any) -> Any:
        return sympy.Add(
            *(
                sympy.Mul(_rational(c), *(x ** int(k) for x, k in zip(self._unknowns, powers, strict=False)))
                for powers, c in polynomial.terms()
            )
        )


def _ratio(a: Any, b: Any) -> Any:
    return sympy.factor_terms(a) / sympy.factor_terms(b)


def _rational(value: Any) -> Any:
    return sympy.Rational(int(value.p), int(value.q))


def _small(quotient: Quotient) -> Quotient:
    if max(map(len, quotient)) > _MAX_TERMS:
        raise Undecided("too many terms")
    return quotient
