"""Each function under `model.aprsom.aprsom`, run on symbols: a formula from its arguments to its results.

A function that it calls is replaced by an unknown one, since that has a run of its own. So the paths of the
parts add up, and do not multiply.
"""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import takewhile
from types import MappingProxyType, SimpleNamespace
from typing import Any

from model import aprsom as code
from model.flux.diagram import State
from verify.proof.deduction import Terms, unknown_function
from verify.proof.smt import term as smt
from verify.proof.smt.term import Term
from verify.proof.solver.contract import Contract
from verify.proof.solver.roads import FIELDS
from verify.proof.solver.symbols import RAISES, FluxDiagram, Number, calling

Results = dict[str, Any]
"""The value of each name or formula: a number, or a truth value."""


def _require(condition: bool) -> None:
    if not condition:
        raise RuntimeError("the code does not keep to the frame in which its parts are run")


class _WriteOnly:
    def __init__(self) -> None:
        self.written: dict[int, Number] = {}

    def __setitem__(self, road: int, flux: Number) -> None:
        self.written[road] = flux


class Runs:
    """Roads count from 0 in the code, and from 1 in the names."""

    def __init__(self, contract: Contract, terms: Terms) -> None:
        self.contract, self.terms, self.diagram = contract, terms, FluxDiagram(unknown_function)
        self.numbers, (n, m) = self.diagram.numbers, contract.shape
        self.ins, self.outs = range(n), range(n, n + m)
        turns = tuple(tuple(self[f"a{j + 1}{i + 1}"] for j in self.outs) for i in self.ins)
        mode, p = "strict" if contract.strict else "adaptive", self._each("p", self.ins)
        junction = SimpleNamespace(priority=tuple(p.values()), distribution=turns, mode=mode)
        states = tuple(self.diagram.state(self[f"rho{r}"], self[f"w{r}"]) for r in range(1, n + m + 1))
        self.problem = {"diagram": self.diagram, "junction": junction, "states": states}
        demand = tuple(self._each("d", self.ins).values())
        self.constants = self.problem | {"n": n, "p": junction.priority, "demand": demand}

    def __getitem__(self, formula: str) -> Number:
        return self.numbers.number(self.terms[formula])

    def relation(self, run: Callable[..., Results], *arguments: Any) -> Term:
        """Nothing follows from it if the code can raise."""
        found = self.numbers.merged(partial(run, *arguments))
        return smt.Or(found.pop(RAISES), smt.And([self.terms[name] == x for name, x in found.items()]))

    def _each(self, name: str, roads: Sequence[int]) -> dict[int, Number]:
        return {road: self[f"{name}{road + 1}"] for road in roads}

    def _those(self, condition: str, roads: Sequence[int]) -> list[int]:
        return [road for road in roads if self.numbers.decide(self.terms[f"{condition}{road + 1}"])]

    def _call(
        self, method: Any, *arguments: Any, changes: Sequence[str] = (), **state: Any
    ) -> tuple[Any, Any]:
        """The method's result and its object. It may read only this state, and change only `changes`."""
        growth, fixed = SimpleNamespace(**self.constants, **state), self.constants | state
        self._growth = growth
        result = method(growth, *arguments)
        kept = {name: value for name, value in vars(growth).items() if name not in changes}
        _require(kept.keys() == fixed.keys() and all(kept[name] is fixed[name] for name in kept))
        return result, growth

    def _state(self, growth: Any, served: dict[int, Number], tag: str) -> Results:
        found = {f"h{tag}": growth.h, f"is_stopped{tag}": bool(growth.stopped)}
        found |= {f"is_full{tag}{j + 1}": j in growth.full for j in self.outs}
        for i in self.ins:
            found |= {f"is_growing{tag}{i + 1}": i in growth.growing, f"is_set{tag}{i + 1}": i in served}
            found[f"kept_l{i + 1}"] = growth.growing.get(i, self[f"l{i + 1}"])
            found[f"kept_d{i + 1}"] = served.get(i, self[f"d{i + 1}"])
        return found | {"is_tidy": {*growth.growing, *served} <= {*self.ins}}

    def _inflow(self, j: int, fluxes: Any) -> tuple[Number, Number]:
        shares, ws = self._each(f"a{j + 1}", self.ins).values(), self._each("w", self.ins).values()
        streams = (*shares, *(fluxes.get(i, 0) for i in self.ins))
        psi = self.numbers.apply(unknown_function("inflow"), *streams)
        mix = self.numbers.apply(unknown_function("mix"), *streams, *ws)
        return psi, self.numbers.apply(_if_positive, psi, mix, self[f"w{j + 1}"])

    def inflow(self, j: int) -> Results:
        fluxes = MappingProxyType(self._each("q", self._those("is_sent", self.ins)))
        (psi, mix), _ = self._call(code.Growth.inflow, j, fluxes)
        return {"psi": psi, "mean": mix}

    def supply_limit(self) -> Results:
        fixed, rate = (self["base"], self["w_base"]), (self["slope"], self["w_limit"])
        return {"g": code.supply_limit(self.diagram, self["v"], self["h"], fixed, rate)}

    def limit(self, j: int) -> Results:
        def supply_limit(diagram: Any, v: Number, h: Number, fixed: Any, rate: Any) -> Number:
            return self.numbers.apply(unknown_function("supply_limit"), v, h, *fixed, *rate)

        growing = self._those("is_growing", self.ins)
        served = self._those("is_served", [i for i in self.ins if i not in growing])
        found, _ = self._call(
            calling(code.Growth.limit, supply_limit=supply_limit),
            j,
            h=self["h"],
            growing=MappingProxyType(self._each("l", growing)),
            served=MappingProxyType(self._each("d", served)),
            inflow=self._inflow,
        )
        return {f"is_fed{j + 1}": found is not None} | ({} if found is None else {f"g{j + 1}": found})

    def start(self) -> Results:
        growth = code.Growth(**self.problem)  # type: ignore[arg-type]
        kept = growth.n == len(self.ins) and all(vars(growth)[k] is x for k, x in self.problem.items())
        found = {f"kept_p{i + 1}": growth.p[i] for i in self.ins}
        found |= {f"kept_demand{i + 1}": growth.demand[i] for i in self.ins}
        state = self._state(growth, growth.served, "")
        return found | state | {"is_tidy": state["is_tidy"] and kept, "is_starved": bool(growth.starved)}

    def step(self) -> Results:
        def limit(j: int) -> Number | None:
            _require(not served.written and growing == before and not vars(self._growth).keys() & changes)
            return self[f"g{j + 1}"] if self._those("is_fed", [j]) else None

        growing, served = self._each("l", self._those("is_growing", self.ins)), _WriteOnly()
        before, changes = dict(growing), ("h", "full", "stopped")
        step, growth = self._call(
            code.Growth.step, changes=changes, growing=growing, served=served, limit=limit
        )
        return self._state(growth, served.written, "_next") | {"h_step": step.h}

    def solution(self) -> Results:
        def answer(side: str, diagram: Any, state: State, *assigned: Any) -> State:
            arguments = (state.rho, state.w, *assigned[:-1], int(assigned[-1]))
            return State(*(self.numbers.apply(unknown_function(f"{x}_{side}"), *arguments) for x in FIELDS))

        taken = takewhile(lambda k: self._those("is_step", [k]), self.ins)
        steps = [SimpleNamespace(h=self[f"later{k}" if k else "first"]) for k in taken]
        starved = self.numbers.decide(self.terms["is_starved"])
        found, _ = self._call(
            calling(
                code.Growth.solution,
                incoming_state=partial(answer, "in"),
                outgoing_state=partial(answer, "out"),
            ),
            steps,
            h=self["top"],
            served=MappingProxyType(self._each("d", self._those("is_served", self.ins))),
            full=tuple(self._those("is_full", self.outs)),
            inflow=self._inflow,
            hbar=lambda steps: self._call(code.Growth.hbar, steps, starved=starved)[0],
        )
        roads = zip((*self.ins, *self.outs), found.states, strict=True)
        states = {f"{x}h{road + 1}": getattr(state, x) for road, state in roads for x in FIELDS}
        return states | {"hbar": found.hbar, "is_tidy": found.n == len(self.ins)}

    def driver(self) -> Results:
        """`aprsom` itself. Each step serves a road or stops, so there are at most n."""
        taken: list[object] = []

        class Growth:
            __slots__ = ()  # `aprsom` must not touch its state

            def __init__(*arguments: Any) -> None:
                _require(arguments[1:] == tuple(self.problem.values()))

            @property
            def stopped(_) -> bool:
                return len(taken) == len(self.ins) or bool(self._those("is_last", [len(taken)]))

            def step(growth) -> object:
                _require(not growth.stopped)
                taken.append(object())
                return taken[-1]

            def solution(growth, steps: Sequence[object]) -> Results:
                return {"is_tidy": growth.stopped and list(steps) == taken}

        return calling(code.aprsom, Growth=Growth)(*self.problem.values())  # type: ignore[no-any-return]


def _if_positive(psi: Any, mix: Any, own: Any) -> Any:
    return smt.If(psi > 0, mix, own)
