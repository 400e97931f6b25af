"""A model's σ, demand, supply and the rest as sympy formulas."""

from dataclasses import dataclass, fields
from fractions import Fraction
from functools import cache
from typing import Any, ClassVar

import numpy as np
import sympy

from model.errors import InputError
from model.flux.choice import diagram_of, rigorous_numbers
from model.flux.closed_forms import closed_forms
from model.flux.diagram import Diagram, State
from model.flux.named import Named
from model.flux.spec import ModelSpec
from model.numbers.reading import read_number
from model.numbers.rounded import FLOAT
from model.sympy_numbers import Root

_ARGUMENTS = {
    **dict.fromkeys(("velocity", "flux", "lambda1"), ("rho", "w")),
    **dict.fromkeys(("v_max", "rho_max", "sigma", "q_max"), ("w",)),
    "rho_dagger": ("w", "v"),
}
_OF_ANY_MODEL = ("velocity", "flux", "lambda1", "v_max")
_OF_ALL_LANES = ("flux", "rho_max", "sigma", "q_max", "rho_dagger", "demand", "supply")


@dataclass(frozen=True)
class Formulas:
    """In the symbols `rho`, `w` and `v`, which have no assumptions, and so equal those of `sympy.symbols`.

    For a model that the solvers refuse, those from `rho_max` on are None.
    """

    rho: Any
    w: Any
    v: Any
    """The speed of the road whose supply is asked for."""
    parameters: dict[Any, Any]
    """The values of the other symbols."""
    velocity: Any
    flux: Any
    lambda1: Any
    v_max: Any
    rho_max: Any
    sigma: Any
    q_max: Any
    rho_dagger: Any
    demand: Any
    supply: Any

    def _repr_latex_(self) -> str:
        """A name in a model is a word of letters and digits, so it brings no markup."""
        names = (field.name for field in fields(self)[4:])
        lines = (rf"\text{{{n.replace('_', ' ')}}} &= {sympy.latex(getattr(self, n))}" for n in names)
        return r"$\begin{aligned}" + r"\\".join(lines) + r"\end{aligned}$"


class Implicit(sympy.Function):  # type: ignore[misc]
    """A function of the diagram that has no closed form. At numbers it takes the diagram's own value."""

    spec: ClassVar[ModelSpec]
    is_real = True

    @classmethod
    def eval(cls, *args: Any) -> Any:
        if not all(arg.is_number for arg in args):
            return None
        diagram = diagram_of(cls.spec, rigorous_numbers(cls.spec))
        value = sympy.sympify(
            getattr(diagram, cls.__name__)(*(diagram.numbers.number(_exact(x)) for x in args))
        )
        return value.evalf() if any(arg.has(sympy.Float) for arg in args) else value

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return _implicit_at, (self.spec, type(self).__name__, *self.args)


def _exact(number: Any) -> Any:
    return number.number if isinstance(number, Root) else read_number(number)


@cache
def _implicit(spec: ModelSpec, method: str) -> Any:
    in_floats = np.vectorize(getattr(diagram_of(spec, FLOAT), method), otypes=[float])
    return sympy.FunctionClass(method, (Implicit,), {"spec": spec, "_imp_": staticmethod(in_floats)})


def _implicit_at(spec: ModelSpec, method: str, *args: Any) -> Any:
    return _implicit(spec, method)(*args)


@cache
def formulas_of(spec: ModelSpec, names: bool) -> Formulas:
    forms = closed_forms(spec)
    named = forms.named
    kept = named.parameters if names else {}
    values = named.numbers | ({} if names else named.parameters)
    rho, v = sympy.Symbol("rho"), sympy.Symbol(named.v.name)
    w = sympy.Rational(spec.w_range[0]) if spec.first_order else sympy.Symbol("w")
    plain = {named.rho: rho, named.w: w, named.v: v} | {x: sympy.Symbol(x.name) for x in kept}
    at = {"rho": rho, "w": w, "v": v}
    is_defective = forms.diagram.defect is not None
    wanted = [method for method in _ARGUMENTS if not is_defective or method in _OF_ANY_MODEL]
    terms = {m: named.written_out(term) for m in wanted if (term := getattr(forms, m)) is not None}

    def formulas_for(drivers: Any) -> dict[str, Any]:
        found = {}
        for method in wanted:
            if method in terms and (drivers is w or _has_a_value(named, terms[method], drivers)):
                found[method] = named.with_values(terms[method], values).xreplace(plain).subs(w, drivers)
            else:
                point = at | {"w": drivers}
                found[method] = _implicit_at(spec, method, *(point[name] for name in _ARGUMENTS[method]))
        return found if is_defective else found | _demand_and_supply(found, rho, v)

    general = formulas_for(w)
    for end in {sympy.Rational(x) for x in spec.w_range if not spec.first_order}:
        odd = {method for method, term in terms.items() if not _has_a_value(named, term, end)}
        there = formulas_for(end) if odd else {}
        for method in there.keys() & (odd | {"demand", "supply"}):
            general[method] = sympy.Piecewise((there[method], sympy.Eq(w, end)), (general[method], True))
    parameters = {plain[x]: sympy.Rational(value) for x, value in kept.items()}
    return Formulas(rho, w, v, parameters, **dict.fromkeys((*_ARGUMENTS, "demand", "supply")) | general)


def _demand_and_supply(found: dict[str, Any], rho: Any, v: Any) -> dict[str, Any]:
    """And ρ† for every v."""
    sigma, capacity, dagger = found["sigma"], found["q_max"], found["rho_dagger"]
    vacuum = [(0, sympy.Eq(rho, 0))] * _divides_by(found["flux"], rho)
    jam = [sympy.Eq(v, 0)] * _divides_by(dagger, v)
    return {
        "demand": sympy.Piecewise(*vacuum, (found["flux"], rho <= sigma), (capacity, True)),
        "supply": sympy.Piecewise(
            *((0, x) for x in jam), (v * dagger, v < capacity / sigma), (capacity, True)
        ),
        "rho_dagger": sympy.Piecewise(
            *((found["rho_max"], x) for x in jam), (dagger, v < found["v_max"]), (0, True)
        ),
    }


def _divides_by(term: Any, x: Any) -> bool:
    return any(power.base == x and power.exp.is_negative for power in term.atoms(sympy.Pow))


def _has_a_value(named: Named, term: Any, w: Any) -> bool:
    """A root's formula may divide by zero at an end of the range, where its equation degenerates."""
    divisors = (power.base for power in term.atoms(sympy.Pow) if power.exp.is_negative)
    of_w_alone = (x for x in divisors if not x.has(named.rho, named.v))
    return all(abs(named.at(x, {named.w: float(w)})) > 0 for x in of_w_alone)


def formula_at(diagram: Diagram, method: str, arguments: dict[str, Any]) -> Any:
    """What the diagram's method gives for arguments that hold symbols."""
    given = {name: _term(x) for name, x in arguments.items()}
    if method == "state":
        v = formula_at(diagram, "velocity", given)
        return State(given["rho"], given["w"], v, given["rho"] * v, diagram.lanes)
    if given.get("rho") == 0 and method in (
        "velocity",
        "lambda1",
        "flux",
    ):  # the formula may have only a limit
        return sympy.S.Zero if method == "flux" else formula_at(diagram, "v_max", {"w": given["w"]})
    formulas, lanes = formulas_of(diagram.model.spec, False), sympy.Rational(Fraction(diagram.lanes))
    if (formula := getattr(formulas, method, None)) is None:
        raise InputError(diagram.defect or f"{method} takes numbers, and no symbols")
    places = {getattr(formulas, name): x / lanes if name == "rho" else x for name, x in given.items()}
    places = {symbol: x for symbol, x in places.items() if symbol.is_Symbol}
    found = formula.subs({symbol: x for symbol, x in places.items() if x.is_number})  # it picks a piece first
    found = found.xreplace(places)
    return lanes * found if method in _OF_ALL_LANES else found


def _term(value: Any) -> Any:
    return value if isinstance(value, sympy.Basic) else sympy.sympify(read_number(value))
