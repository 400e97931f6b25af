"""From a path to real states that take it. These are only leads: the judge works each out again."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import Any

import z3

from cases.w_range import regular_range
from model.flux.choice import diagram_of, is_algebraic
from model.flux.equations import equations
from model.flux.spec import ModelSpec
from model.flux.symbolic import symbolic_model
from model.numbers.backend import Exact
from model.numbers.exact import EXACT
from model.numbers.rounded import FLOAT
from model.numbers.simplest import as_exact, simplest_near
from verify.proof.smt import term as smt
from verify.proof.smt.term import Term
from verify.proof.symbolic.domain import Domain
from verify.proof.symbolic.nlsat import Effort
from verify.proof.symbolic.oracle import Oracle, Point
from verify.proof.symbolic.signs import Literal, Signs
from verify.proof.symbolic.unknowns import DATUM, DRIVERS

Values = Callable[[Term], Exact]


def names_in(signs: Signs) -> list[str]:
    return sorted({name for polynomial in signs for name in polynomial.names})


def is_readable(model: ModelSpec) -> bool:
    """Whether z3 has a chance on its formulas."""
    return is_algebraic(model) and equations(symbolic_model(model)).order <= 3


def exact(value: Any) -> Exact:
    """A number of z3's."""
    if z3.is_rational_value(value):
        return value.as_fraction()
    near = value.approx(40).as_fraction()
    roots = EXACT.roots([coefficient.as_fraction() for coefficient in value.poly()])
    return min(roots, key=lambda root: abs(root - near))


class Leads:
    def __init__(self, oracle: Oracle, domain: Domain) -> None:
        self._oracle, self._unknowns, self._domain = oracle, oracle.unknowns, domain

    def in_the_model(self, signs: Signs, near: Point | None, model: ModelSpec) -> Values | None:
        """By z3, on the formulas of an algebraic model. The shares and the w of `near` make it quick."""
        names = self._unknowns.beneath(names_in(signs))
        drivers = [smt.Real(name) for name in names if self._is(name, DRIVERS)]
        low, high = regular_range(model)
        stated = [
            *(Literal(*entry).term for entry in signs.items()),
            *(fact.term for fact in self._unknowns.definitions(names, model)),
            *(smt.And(w >= low, w <= high) for w in drivers),
        ]
        shares, ws = _pinned(self._domain.shares, near), _pinned(drivers, near)
        for pins in {len(pins): pins for pins in ([*shares, *ws], shares, [])}.values():
            if point := self._oracle.find([*stated, *pins]):
                densities = [smt.Real(name) for name in names if self._is(name, DATUM)]
                fixed = _pinned([*self._domain.shares, *drivers], point)
                return partial(self._value, self._in_fractions([*stated, *fixed], densities, point), model)
        return None

    def _in_fractions(self, stated: list[Term], densities: Sequence[Term], point: Point) -> Point:
        """z3 likes rational fluxes, and a reader rational densities. An equality may not allow them."""
        for rho in densities:
            value = exact(point.value(rho.value))
            for near in () if isinstance(value, Fraction) else (simplest_near(value, x) for x in (0.1, 1e-4)):
                if found := self._oracle.find([*stated, rho == near], Effort.QUICK):
                    point = found
                    break
            stated += _pinned([rho], point)
        return point

    def by_fluxes(self, signs: Signs, near: Point | None, model: ModelSpec) -> Iterator[Values]:
        """For any model: in floats, the densities with the demands and the supplies that z3 has."""
        diagram, meaning = diagram_of(model, FLOAT), self._unknowns.meaning
        names = self._unknowns.beneath(names_in(signs))
        facts = [fact.term for fact in self._unknowns.facts(names_in(signs), pairs=True)]
        drivers = [smt.Real(name) for name in names if self._is(name, DRIVERS)]
        ws = {w: self._value(near, model, w) for w in (*drivers, self._unknowns.w_low, self._unknowns.w_high)}
        with suppress(ArithmeticError):
            pins = [w == x for w, x in ws.items() if isinstance(x, Fraction)] + [
                self._unknowns.value(name, w) == as_exact(getattr(diagram, name)(float(x)))
                for w, x in ws.items()
                for name in ("q_max", "sigma", "rho_max")
            ]
            point = self._oracle.find([*(Literal(*entry).term for entry in signs.items()), *facts, *pins])
            if point is None:
                return
            at, densities = partial(self._value, point, model), dict[Term, Exact]()
            for name in (name for name in names if self._is(name, "demand") or self._is(name, "supply")):
                function, arguments, _ = meaning[name]
                speed = self._unknowns.of(arguments[1])
                rho, w = (
                    arguments if function == "demand" else speed.arguments if speed else (arguments[1],) * 2
                )
                if self._is(rho.value, DATUM) and rho.value not in names_in(signs):
                    q = min(float(at(smt.Real(name))), diagram.q_max(float(at(w))))
                    carrying = diagram.free_state if function == "demand" else diagram.congested_state
                    densities.setdefault(rho, as_exact(carrying(q, float(at(w))).rho))
            yield lambda term: densities[term] if term in densities else at(term)

    def _is(self, name: str, function: str) -> bool:
        return name in self._unknowns.meaning and self._unknowns.meaning[name].function == function

    def _value(self, point: Point | None, model: ModelSpec, term: Term) -> Exact:
        """What the path leaves open is an empty road."""
        if term.op == "number":
            return term.value
        if point is None or (value := point.value(term.value)) is None:
            return regular_range(model)[0] if self._is(term.value, DRIVERS) else Fraction(0)
        return exact(value)


def _pinned(unknowns: Sequence[Term], point: Point | None) -> list[Term]:
    values = [(x, point.value(x.value)) for x in unknowns] if point else []
    return [x == value.as_fraction() for x, value in values if z3.is_rational_value(value)]
