"""A model's diagram along a path: each function that is asked for gives one of the `Unknowns`."""

from functools import cache, partial
from typing import Any

from model.flux.diagram import Diagram, State
from verify.proof.smt import term as smt
from verify.proof.smt.term import Term
from verify.proof.solver.roads import TOP_SPEED
from verify.proof.solver.symbols import FluxDiagram, Number
from verify.proof.symbolic.facts import AT_LANDMARKS, FUNCTIONS, LEAVES, SPEED, SUPPLY_BY_W
from verify.proof.symbolic.paths import Paths
from verify.proof.symbolic.unknowns import Unknown, Unknowns

_CARRYING = {"free_density": (0, 1), "congested_density": (0, 1), "sent": (2, 1), "received": (2, 3)}
"""The densities that carry a given flux, and the places of that flux and of their w among the arguments."""


class PathDiagram(FluxDiagram):
    numbers: Paths

    def __init__(self, unknowns: Unknowns, numbers: Paths) -> None:
        super().__init__(lambda name: partial(self._value, name), numbers)
        self.drivers = cache(numbers.number)
        """One object for each w, since the subjects save work where all roads have the same."""
        self.w_low, self.w_high = self.drivers(unknowns.w_low), self.drivers(unknowns.w_high)
        self._unknowns, self._found = unknowns, dict[tuple[Any, ...], tuple[Term, Term]]()
        self._firsts: dict[tuple[Any, ...], Term] = {}
        self._top_speed = unknowns.formula(TOP_SPEED)
        self.shortcuts: set[str] = set()
        """The titles of the lemmas by which one term was put in place of another."""

    def __repr__(self) -> str:
        self.numbers.refuse("asks what kind of diagram it has")

    def ask(self, function: str, *arguments: Any) -> Number:
        return self.numbers.apply(self.functions(function), *arguments)

    def q_max(self, w: Any) -> Number:
        return self.ask("q_max", w)

    def demand(self, state: State) -> Number:
        """A state that a solver has put together need not have the flux of its density."""
        is_whole = self.numbers.term(state.q) is self.flux(state.rho, state.w).term and state.lanes == 1
        return super().demand(state) if is_whole else Diagram.demand(self, state)

    def is_answer(self, function: str, datum: State, state: State) -> bool:
        """Whether the state was `sent` or `received` from the datum, so that all its waves leave."""
        rho, w, rho_hat, w_hat = map(self.numbers.plain, (datum.rho, datum.w, state.rho, state.w))
        known = self._unknowns.of(rho_hat)
        if known is None or known.function != function or self._flux_of(rho_hat, w_hat) is None:
            return False
        self.shortcuts.add(LEAVES[function].title)
        return known.arguments[0] is rho and known.arguments[1] is w

    def _value(self, function: str, *given: Term) -> Term:
        if function not in FUNCTIONS:
            self.numbers.refuse(f"asks for `{function}`, of which too little is known")
        key = function, *given
        if (found := self._found.get(key)) is None:
            arguments = tuple(map(self.numbers.plain, given))
            shorter = self._shortcut(function, arguments)
            value = self._unknowns.value(function, *arguments) if shorter is None else shorter
            found = self._domain(function, arguments), value
            if all(map(self._unknowns.ratios.is_plain, given)):
                self._found[key] = found
        if not self.numbers.decide(found[0]):
            self.numbers.refuse(f"asks for `{function}` outside the model's range")
        unknown = self._unknowns.of(value := found[1])
        if function not in ("demand", "supply") or unknown is None or unknown.function != function:
            return value
        if (same := self._earlier(value, unknown)) is not None:
            return same
        return self._in_order(value, *unknown.arguments) if function == "supply" else value

    def _earlier(self, value: Term, unknown: Unknown) -> Term | None:
        """The road's first demand or supply, or the capacity, if the path implies that this is the same.

        A second solve then asks what has been asked before.
        """
        w = unknown.arguments[unknown.function == "demand"]
        first = self._firsts.setdefault((unknown.function, unknown.road, w), value)
        others = () if first is value else (first, self._unknowns.value("q_max", w))
        return next((other for other in others if self.numbers.implies_equal(value, other)), None)

    def _in_order(self, supply: Term, w: Term, v: Term) -> Term:
        """The supply follows w. It is set against the path's others here, to keep the queries easy."""
        numbers = self.numbers
        if self.w_low is self.w_high or any(supply is other for other, _, _ in numbers.path.notes):
            return supply
        for other, x, _ in [note for note in numbers.path.notes if note[2] is v]:
            if numbers.decide(w == x):
                return other  # type: ignore[no-any-return]
            self.shortcuts.add(SUPPLY_BY_W.title)
            numbers.assume(supply <= other if numbers.decide(w < x) else supply >= other)
        numbers.note((supply, w, v))
        return supply

    def _flux_of(self, rho: Term, w: Term) -> Term | None:
        """If this density was made to carry it. The run has then been through that function's domain."""
        known = self._unknowns.of(rho)
        if known is None or known.function not in _CARRYING:
            return None
        flux, drivers = (known.arguments[place] for place in _CARRYING[known.function])
        self.shortcuts.add(FUNCTIONS[known.function].lemmas[0].title)
        return flux if drivers is w else None

    def _domain(self, function: str, arguments: tuple[Term, ...]) -> Term:
        parameters, domain = FUNCTIONS[function][:2]
        if parameters == "w v" and (speed := self._unknowns.of(arguments[1])) and speed.function == "v":
            domain = domain.replace("v >= 0", "0 == 0")
            self.shortcuts.add(SPEED.title)
        if parameters.startswith("rho w") and self._flux_of(*arguments[:2]) is not None:
            domain = domain.replace("admissible(rho, w)", "0 == 0")
        return self._unknowns.formula(domain, **dict(zip(parameters.split(), arguments, strict=True)))

    def _shortcut(self, function: str, arguments: tuple[Term, ...]) -> Term | None:
        """It keeps the densities out of a proof that is about fluxes."""
        value = self._unknowns.value
        if function == "supply" and arguments[1] is self._top_speed:
            self.shortcuts.add(AT_LANDMARKS.title)
            return value("q_max", arguments[0])
        if function not in ("q", "demand"):
            return None
        rho, w = arguments
        if rho is value("sigma", w):
            self.shortcuts.add(AT_LANDMARKS.title)
            return value("q_max", w)
        if function == "q":
            return rho if rho is smt.term(0) else self._flux_of(rho, w)
        return None
