"""Closed forms for the zeros of a sympy term, by the few moves that are made by hand.

They are candidates: some may be complex, or no zeros at all, so the caller has to try them.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import sympy

from model.expression.factoring import factored

_MAX_DEPTH = 4
_MAX_DEGREE = 12


def shortest(term: Any) -> Any:
    """The briefest of a few equal forms."""
    common, product = sympy.factor_terms(term), factored(term)
    powers = [power for power in sympy.ordered(term.atoms(sympy.Pow)) if not power.exp.is_Integer]
    forms = [
        term,
        common,
        product,
        sympy.powsimp(common),
        sympy.powsimp(product),
        sympy.factor_terms(sympy.expand_mul(term, deep=False)),
        sympy.collect(term, powers[:1], sympy.factor_terms, exact=True),
    ]
    return min(forms, key=lambda form: (sympy.count_ops(form), form.count(sympy.Add)))


def zeros(term: Any, x: Any, depth: int = 0) -> list[Any]:
    if not term.has(x) or depth > _MAX_DEPTH:
        return []
    if term.count(x) == 1:
        return [value for value in _inverted(term, x, sympy.S.Zero) if not value.has(sympy.zoo, sympy.nan)]
    for form in (sympy.factor_terms(term), factored(term)):
        if len(factors := [f for f in sympy.Mul.make_args(form) if f.has(x)]) > 1:
            bases = (f.as_base_exp() for f in factors if not isinstance(f, sympy.exp))
            found = [z for base, k in bases if not k.is_negative for z in zeros(base, x, depth + 1)]
            if found:
                return found
    for kernel, roots in _as_polynomials(term, x):
        if found := [zero for root in roots for zero in zeros(kernel - root, x, depth + 1)]:
            return found
    return zeros(_squared(term, x), x, depth + 1)


def _inverted(term: Any, x: Any, value: Any) -> list[Any]:
    """Undo the operations around x, which stands once, outermost first."""
    if term == x:
        return [value]
    if term.is_Add or term.is_Mul:
        outer, inner = term.as_independent(x, as_Add=term.is_Add)
        return _inverted(inner, x, sympy.factor_terms(value - outer if term.is_Add else value / outer))
    if term.is_Pow and term.exp.has(x):
        return _inverted(term.exp, x, sympy.log(value) / sympy.log(term.base))
    if term.is_Pow:
        root = value ** (1 / term.exp) if value != 0 or not term.exp.is_positive else value
        return [
            z for sign in (1, -1)[: 1 + bool(term.exp.is_even)] for z in _inverted(term.base, x, sign * root)
        ]
    if isinstance(term, sympy.exp | sympy.log):
        return _inverted(term.args[0], x, (sympy.log if isinstance(term, sympy.exp) else sympy.exp)(value))
    return []


def _as_polynomials(term: Any, x: Any) -> Iterator[tuple[Any, list[Any]]]:
    """Each part u of which the term is a rational function, and the u at which that plainly vanishes."""
    u = sympy.Dummy(real=True)
    parts = {part for part in sympy.preorder_traversal(term) if part.has(x) and part != term}
    for kernel in sorted(parts, key=lambda part: (-sympy.count_ops(part), sympy.default_sort_key(part))):
        if not (reduced := term.xreplace({kernel: u})).has(x):
            yield kernel, _simple_roots(reduced, u)
    order = sympy.ilcm(1, 1, *(p.exp.q for p in term.atoms(sympy.Pow) if p.base == x and p.exp.is_Rational))
    if 1 < order <= _MAX_DEGREE:
        t = sympy.Dummy(positive=True)
        yield sympy.root(x, order), _simple_roots(term.xreplace({x: t**order}), t)


def _simple_roots(term: Any, u: Any) -> list[Any]:
    """Of the factors of the numerator that are linear or quadratic, or have two terms."""
    powers = [p.exp for p in term.atoms(sympy.Pow) if p.has(u)]
    if not term.is_rational_function(u) or any(abs(k) > _MAX_DEGREE for k in powers):
        return []
    found = []
    for factor in sympy.Mul.make_args(sympy.numer(factored(sympy.together(term)))):
        with suppress(sympy.PolynomialError):
            found += _roots(sympy.Poly(factor.as_base_exp()[0], u).all_coeffs())
    return found


def _roots(coefficients: list[Any]) -> list[Any]:
    (a, *middle), c = coefficients[:-1] or [None], coefficients[-1]
    if a is None or (len(middle) > 1 and any(middle)):
        return []
    if any(middle):
        spread = sympy.sqrt(shortest(middle[0] ** 2 - 4 * a * c))
        return [(sign * spread - middle[0]) / (2 * a) for sign in (1, -1)]
    root = sympy.root(shortest(-c / a), len(middle) + 1)
    return [root, -root] if len(middle) % 2 else [root]


def _squared(term: Any, x: Any) -> Any:
    """a² - b²c for a + b√c, which has the zeros of that and others. 0 for a term of another form."""
    bases = {p.base for p in term.atoms(sympy.Pow) if p.has(x) and p.exp.is_Rational and p.exp.q == 2}
    if len(bases) != 1:
        return sympy.S.Zero
    (base,), s = bases, sympy.Dummy(positive=True)
    halves = {p: s ** (2 * p.exp) for p in term.atoms(sympy.Pow) if p.base == base and p.exp.is_Rational}
    top = sympy.numer(sympy.together(term.xreplace(halves)))
    b = top.diff(s)
    return sympy.S.Zero if b.has(s) else top.xreplace({s: 0}) ** 2 - b**2 * base
