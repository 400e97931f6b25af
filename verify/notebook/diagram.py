"""The diagram that the API hands out. It checks and converts its arguments, which the solvers' own do not."""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np
import sympy

from cases.points import Point, read_lanes
from model.errors import InputError, located
from model.flux.diagram import Diagram, State
from model.long_numbers import long_numbers
from model.numbers.backend import Real
from model.numbers.exact import EXACT
from model.numbers.inexact import Inexact
from model.numbers.interval import Interval
from model.numbers.reading import read_number
from verify.notebook.formulas import formula_at
from verify.notebook.inputs import plain, rho_within, settled, w_within
from verify.notebook.results import presented

_GIVE_STATES = ("state", "state_at_speed", "free_state", "congested_state", "supply_state")


class PublicDiagram(Diagram):
    """Each argument may be a number of any kind, an array, or a sympy expression that has symbols.

    A first-order model needs no w.
    """

    def __init__(self, bare: Diagram) -> None:
        super().__init__(bare.model, bare.numbers)
        self.bare, self.defect, self.lanes = bare, bare.defect, bare.lanes
        self.zero, self.w_low, self.w_high = presented((bare.zero, bare.w_low, bare.w_high))
        self.recipe = (public, (bare,))

    def __repr__(self) -> str:
        return super().__repr__().removeprefix("Public")

    def with_lanes(self, lanes: Any) -> Diagram:
        with located("lanes"):
            return public(self.bare.with_lanes(read_lanes(settled(plain(lanes), None))))

    def velocity(self, rho: Any, w: Any = None) -> Real:
        return self._ask("velocity", rho=rho, w=w)

    def flux(self, rho: Any, w: Any = None) -> Real:
        return self._ask("flux", rho=rho, w=w)

    def lambda1(self, rho: Any, w: Any = None, side: int = -1) -> Real:
        return self._ask("lambda1", side, rho=rho, w=w)

    def v_max(self, w: Any = None) -> Real:
        return self._ask("v_max", w=w)

    def rho_max(self, w: Any = None) -> Real:
        return self._ask("rho_max", w=w)

    def sigma(self, w: Any = None) -> Real:
        return self._ask("sigma", w=w)

    def q_max(self, w: Any = None) -> Real:
        return self._ask("q_max", w=w)

    def rho_dagger(self, w: Any = None, v: Any = None) -> Real:
        return self._ask("rho_dagger", w=w, v=v)

    def supply(self, w: Any = None, v: Any = None) -> Real:
        return self._ask("supply", w=w, v=v)

    def free_density(self, q: Any, w: Any = None) -> Real:
        return self._ask("free_density", q=q, w=w)

    def congested_density(self, q: Any, w: Any = None) -> Real:
        return self._ask("congested_density", q=q, w=w)

    def saturation(self, v: Any, start: Any, w_limit: Any, offset: Any) -> Real:
        return self._ask("saturation", v=v, start=start, w_limit=w_limit, offset=offset)

    def state(self, rho: Any, w: Any = None) -> State:
        return self._ask("state", rho=rho, w=w)  # type: ignore[no-any-return]

    def state_at_speed(self, w: Any = None, v: Any = None) -> State:
        return self._ask("state_at_speed", w=w, v=v)  # type: ignore[no-any-return]

    def supply_state(self, w: Any = None, v: Any = None) -> State:
        return self._ask("supply_state", w=w, v=v)  # type: ignore[no-any-return]

    def free_state(self, q: Any, w: Any = None) -> State:
        return self._ask("free_state", q=q, w=w)  # type: ignore[no-any-return]

    def congested_state(self, q: Any, w: Any = None) -> State:
        return self._ask("congested_state", q=q, w=w)  # type: ignore[no-any-return]

    def demand(self, state: Any, w: Any = None) -> Real:
        """Of a state, or of ρ and w."""
        if isinstance(state, State):
            return public(self.bare.with_lanes(state.lanes))._ask("demand", rho=state.rho, w=state.w)
        return self._ask("demand", rho=state, w=w)

    def congestion(self, state: State) -> int:
        return self.bare.congestion(self.own(state))

    def same(self, a: State, b: State) -> bool:
        return self.bare.same(self.own(a), self.own(b))

    def own(self, state: Any) -> State:
        """A state of the bare diagram, from one of any back end, a pair (ρ, w) or a road's table."""
        given = plain(state)
        if isinstance(given, list) and len(given) == 2:
            given = {"rho": given[0], "w": given[1]}
        if not (isinstance(given, dict) and "rho" in given and given.keys() <= {"rho", "w", "lanes"}):
            raise InputError("expected a State, a pair (rho, w), or a table with rho and w")
        lanes = state.lanes if isinstance(state, State) else given.get("lanes", self.lanes)
        road = public(self.bare.with_lanes(read_lanes(lanes)))
        rho, w = (state.rho, state.w) if isinstance(state, State) else (given["rho"], given.get("w"))
        return road._one("state", (), road._completed({"rho": rho, "w": w}))  # type: ignore[no-any-return]

    def _completed(self, arguments: dict[str, Any]) -> dict[str, Any]:
        if self.model.spec.first_order and arguments.get("v", 0) is None:  # as in supply(20)
            arguments["w"], arguments["v"] = None, arguments["w"]
        if self.model.spec.first_order and arguments.get("w", 0) is None:
            arguments["w"] = self.model.w_low
        for name, value in arguments.items():
            if value is None:
                raise InputError("is missing", name)
        return arguments

    @long_numbers()
    def _ask(self, method: str, *options: Any, **arguments: Any) -> Any:
        arguments = self._completed(arguments)
        if any(isinstance(x, sympy.Basic) and x.free_symbols for x in arguments.values()):
            return formula_at(self.bare, method, arguments)
        if any(isinstance(x, list | tuple | range) or getattr(x, "ndim", 0) for x in arguments.values()):
            return _for_each(lambda at: presented(self._one(method, options, at), self), arguments, method)
        return presented(self._one(method, options, arguments), self)

    def _one(self, method: str, options: tuple[Any, ...], arguments: dict[str, Any]) -> Any:
        given = {name: self._read(name, value) for name, value in arguments.items()}
        if method in (*_GIVE_STATES, "demand"):
            given["w"] = w_within(given["w"], self.bare)
        if method in ("state", "demand"):
            state = self._state(given["rho"], given["w"])
            return state if method == "state" else self.bare.demand(state)
        values = {name: self._number(value) for name, value in given.items()}
        if method in _GIVE_STATES:
            self._state(Fraction(0), given["w"])
        if "v" in values and self.numbers.compare(values["v"], 0) < 0:
            raise InputError(f"{float(values['v']):g} is negative", "v")
        if "q" in values:
            values["q"] = self._flux_within(given["q"], values["w"])
        try:
            return getattr(self.bare, method)(*values.values(), *options)
        except (ZeroDivisionError, OverflowError):
            place = ", ".join(f"{name} = {float(x):g}" for name, x in values.items())
            raise InputError(f"the model has no {method} at {place}") from None

    def _read(self, name: str, value: Any) -> Any:
        with located(name):
            number = read_number(value if isinstance(value, Inexact) else plain(value))
            if isinstance(number, Interval) and self.numbers is EXACT:
                raise InputError("is an interval, and this diagram is exact; give float() of it")
            return number

    def _number(self, value: Any) -> Real:
        return self.numbers.number(Fraction(value) if isinstance(value, Fraction) else value)

    def _state(self, rho: Any, w: Any) -> State:
        if self.defect:
            return self._state_without_jam(self._number(rho), self._number(w))
        with suppress(ArithmeticError):  # w may be far outside its range, which is refused below
            rho = rho_within(rho, w, self.bare)
        rho, w = (Fraction(x) if isinstance(x, Fraction) else x for x in (rho, w))
        return Point(rho, w, lanes=self.lanes).state(self.bare)

    def _state_without_jam(self, rho: Real, w: Real) -> State:
        compare = self.numbers.compare
        if compare(w, self.bare.w_low) < 0 or compare(w, self.bare.w_high) > 0:
            raise InputError(f"{float(w):g} lies outside the model's range", "w")
        if compare(rho, 0) < 0 or compare(v := self.bare.velocity(rho, w), 0) < 0:
            raise InputError(f"{float(rho):g} is negative, or has a negative speed", "rho")
        return State(rho, w, v, rho * v, self.lanes)

    def _flux_within(self, q: Any, w: Real) -> Real:
        """The capacity, for a float that only its rounding puts beyond."""
        capacity, compare = self.bare.q_max(w), self.numbers.compare
        least = self._number(q * (1 - q.error) if isinstance(q, Inexact) else q)
        if compare(least, 0) < 0 or compare(least, capacity) > 0:
            raise InputError(f"{float(q):g} lies outside [0, {float(capacity):g}], up to the capacity", "q")
        return capacity if compare(self._number(q), capacity) > 0 else self._number(q)


def _for_each(function: Callable[[dict[str, Any]], Any], arguments: dict[str, Any], method: str) -> Any:
    """An array of floats if an argument has floats, and else one of exact numbers, or of states."""
    try:
        arrays = np.broadcast_arrays(*(np.asarray(x) for x in arguments.values()))
    except ValueError:
        raise InputError(f"the shapes of {' and '.join(arguments)} do not fit together") from None
    results = np.empty(arrays[0].shape, object)
    for place in np.ndindex(results.shape):
        results[place] = function({name: x[place] for name, x in zip(arguments, arrays, strict=True)})
    has_floats = any(array.dtype.kind == "f" for array in arrays)
    return results.astype(float) if has_floats and method not in _GIVE_STATES else results


@cache
def public(bare: Diagram) -> PublicDiagram:
    return bare if isinstance(bare, PublicDiagram) else PublicDiagram(bare)
