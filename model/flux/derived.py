"""A model's derived formulas, for people to read. No solver and no verdict uses them.

A closed form is sought only where sympy is sure to be quick, and kept only if it agrees with the diagram.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import combinations
from typing import Any, NamedTuple

import sympy

from model.expression.printing import formula_text
from model.flux.choice import diagram_of
from model.flux.diagram import Diagram
from model.flux.equations import SPEED, T, equations
from model.flux.lambdify import lambdify
from model.flux.spec import ModelSpec
from model.flux.symbolic import Model
from model.flux.variables import RHO, W
from model.numbers.rounded import FLOAT

_SAMPLES = 12
_MAX_OPERATIONS = 60
_BRIEF = 30
"""A longer formula goes by its name inside another."""


class Derived(NamedTuple):
    name: str
    formula: str
    closed: bool = True
    """If not, `formula` is the condition on rho that defines the quantity."""


def derived_formulas(spec: ModelSpec) -> list[Derived]:
    diagram = diagram_of(spec, FLOAT)
    model = diagram.model
    slope = _piecewise(model, lambda piece: piece.flux.diff(RHO))
    speed, flux = _piecewise(model, lambda p: p.velocity), _piecewise(model, lambda p: p.flux)
    plain = {"V(ρ, w) = λ₂": speed, "Q(ρ, w)": flux, "λ₁": slope, "V(0, w)": model.vacuum_speed}
    rows = [Derived(name, formula_text(term)) for name, term in plain.items() if term is not None]
    return rows if diagram.defect else rows + _solved(diagram, speed, slope)


def _solved(diagram: Diagram, speed: Any, slope: Any) -> list[Derived]:
    model = diagram.model
    speeds, fluxes = [piece.velocity for piece in model.pieces], [piece.flux for piece in model.pieces]

    def closed(candidates: list[Any], value: Callable[[float, float], float]) -> Any:
        return _matching(list(dict.fromkeys(candidates)), diagram, value)

    def roots(terms: list[Any]) -> list[Any]:
        return [root for term in terms for root in _roots(model, term)]

    jam = model.stated_rho_max or closed(roots(speeds), lambda w, v: diagram.rho_max(w))
    peaks = roots([*(flux.diff(RHO) for flux in fluxes), *model.kinks])
    sigma = closed(peaks, lambda w, v: diagram.sigma(w))
    tops = [sympy.factor(flux.xreplace({RHO: peak})) for flux in fluxes for peak in peaks]
    capacity = closed(tops, lambda w, v: diagram.q_max(w))
    dagger = closed(roots([term - SPEED for term in speeds]), diagram.rho_dagger)
    one = len(speeds) == 1
    moving = formula_text(speed) if one else "V(rho, w)"
    stationary = f"{formula_text(slope)} == 0" if one else "Q(rho, w) == q_max(w)"
    named = ((sigma, "sigma(w)"), (capacity, "q_max(w)"), (dagger, "rho_dagger(w, v)"))
    s, q, rho = (name if len(text := _text(term, name)) > _BRIEF else text for term, name in named)
    rho = f"({rho})" if dagger is not None and dagger.is_Add and "rho" not in rho else rho
    return [
        Derived("ρmax(w)", _text(jam, f"{moving} == 0"), jam is not None),
        Derived("σ(w)", _text(sigma, stationary), sigma is not None),
        Derived("Qmax(w)", _text(capacity, "Q(sigma(w), w)")),
        Derived("ρ†(w; v), for v < V(0, w)", _text(dagger, f"{moving} == v"), dagger is not None),
        Derived(
            "demand d(ρ, w)", f"{formula_text(fluxes[0]) if one else 'Q(rho, w)'} if rho <= {s} else {q}"
        ),
        Derived("supply s(w; v)", f"v*{rho} if v < V({s}, w) else {q}"),
    ]


def _text(term: Any, otherwise: str) -> str:
    return otherwise if term is None else formula_text(term)


def _piecewise(model: Model, part: Callable[[Any], Any]) -> Any:
    return sympy.Piecewise(*((_shortest(part(piece)), piece.condition) for piece in model.pieces))


def _shortest(term: Any) -> Any:
    forms = [term, sympy.factor_terms(term), sympy.factor_terms(sympy.expand_mul(term, deep=False))]
    return min(forms, key=sympy.count_ops)


def _roots(model: Model, term: Any) -> list[Any]:
    """Of linear and quadratic factors, and of terms in which ρ stands once."""
    derived = equations(model)
    if not derived.algebraic:
        once = term.count(RHO) == 1 and all(p.exp.is_Rational for p in term.atoms(sympy.Pow))
        return _inverted(term, sympy.S.Zero) if once else []
    factors = (
        f for f, _ in sympy.factor_list(sympy.numer(sympy.together(derived.in_t(term))))[1] if f.has(T)
    )
    simple = (p for p in (sympy.Poly(f, T) for f in factors) if p.degree() <= 2 or p.length() == 2)
    return [_shortest(root**derived.order) for p in simple for root in sympy.roots(p)]


def _inverted(term: Any, value: Any) -> list[Any]:
    """Undo the operations around ρ, outermost first."""
    while term != RHO:
        if term.is_Add or term.is_Mul:
            outer, term = (kind := term).as_independent(RHO, as_Add=term.is_Add)
            value = value - outer if kind.is_Add else value / outer
        elif term.is_Pow:
            term, value = term.base, value ** (1 / term.exp)
        else:
            term, value = term.args[0], (sympy.log if isinstance(term, sympy.exp) else sympy.exp)(value)
    return [_shortest(value)]


def _matching(candidates: list[Any], diagram: Diagram, value: Callable[[float, float], float]) -> Any:
    """The first candidate, or least or greatest of two, that has these values across the diagram."""
    width = diagram.w_high - diagram.w_low
    drivers = [diagram.w_low + width * (k + 0.01) / (_SAMPLES + 0.02) for k in range(_SAMPLES + 1)]
    points = [(w, diagram.v_max(w) * (k + 0.5) / _SAMPLES) for w in drivers for k in range(_SAMPLES)]
    wanted = [value(*point) for point in points]
    brief = (term for term in candidates if sympy.count_ops(term) <= _MAX_OPERATIONS)
    tables = {
        term: list(_values(term, points)) for term in brief if not term.has(sympy.I, sympy.zoo, sympy.nan)
    }

    def agrees(values: Any) -> bool:
        return all(abs(a - b) <= 1e-9 * abs(b) for a, b in zip(values, wanted, strict=True))

    for term, values in tables.items():
        if agrees(values):
            return term
    for a, b in combinations(tables, 2):
        for ours, theirs in ((min, sympy.Min), (max, sympy.Max)):
            if agrees(map(ours, tables[a], tables[b])):
                return theirs(a, b, evaluate=False)
    return None


def _values(term: Any, points: list[tuple[float, float]]) -> Iterator[float]:
    function = lambdify((W, SPEED), term, FLOAT)
    for point in points:
        found = math.inf
        with suppress(ArithmeticError):
            found = function(*point)
        yield found
