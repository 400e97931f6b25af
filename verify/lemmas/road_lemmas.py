"""What APRSOM does on one road, given the flux that the junction assigns to it. For a general V."""

from collections.abc import Callable
from typing import Any

import z3

from model.aprsom import incoming_state, mixture, outgoing_state
from model.flux.diagram import State
from reports.document import Query
from verify.lemmas.any_model import OPTIONS, AnyModel
from verify.lemmas.execution import ForkingDiagram, term
from verify.smt.diagram import Term
from verify.smt.prover import Prover
from verify.subjects.junction import wrong_waves


class _Road:
    """The datum (ρ, w), the assigned flux q, and the state (ρ̂, ŵ) that the solver's code makes of them."""

    def __init__(self) -> None:
        self.model = AnyModel()
        self.diagram = ForkingDiagram(self.model)
        self.rho, self.w, self.q, self.rho_hat, self.w_hat = z3.Reals("rho w q rho_hat w_hat")
        self.given = [self.model.admissible(self.rho, self.w), self.q >= 0]

    def state(self, rho: Term, w: Term) -> State:
        return self.diagram.state(*map(self.diagram.numbers.number, (rho, w)))

    def is_answer(self, solve: Callable[[], State]) -> Any:
        def run() -> Any:
            found = solve()
            return z3.And(term(found.rho) == self.rho_hat, term(found.w) == self.w_hat)

        return self.diagram.numbers.always(run)

    def prove(self, prover: Prover, name: str, goal: Any, *given: Any) -> list[Query]:
        return prover.prove(name, [*self.given, *given, *self.model.facts], goal, **OPTIONS)


class Incoming(_Road):
    """0 ≤ q ≤ d, and the solver holds the road to be at its demand just when q = d."""

    def __init__(self) -> None:
        super().__init__()
        self.demand = self.model.demand(self.rho, self.w)
        self.given += [self.q <= self.demand, self.answers(self.rho)]

    def answers(self, rho: Term) -> Any:
        q, demand = self.diagram.numbers.number(self.q), self.model.demand(rho, self.w)
        return self.is_answer(lambda: incoming_state(self.diagram, self.state(rho, self.w), q, q == demand))


class Outgoing(_Road):
    """0 ≤ q ≤ s for the mix ŵ. Unless it is jammed, the solver holds the road to be full just when q = s."""

    def __init__(self) -> None:
        super().__init__()
        self.mix, self.v = z3.Real("w_mix"), self.model.velocity(self.rho, self.w)
        self.supply = self.model.supply(self.mix, self.v)
        self.given += [self.model.in_range(self.mix), z3.Implies(self.q == 0, self.mix == self.w)]
        self.given += [self.q <= self.supply, self.answers(self.rho, self.w)]

    def answers(self, rho: Term, w: Term) -> Any:
        numbers, v = self.diagram.numbers, self.model.velocity(rho, w)
        q, mix = numbers.number(self.q), numbers.number(self.mix)
        full = z3.If(v == 0, z3.Bool(f"binds_at_{rho}"), self.q == self.model.supply(self.mix, v))
        return self.is_answer(
            lambda: outgoing_state(self.diagram, self.state(rho, w), q, mix, numbers.decide(full))
        )


def carries(prover: Prover, incoming: bool) -> list[Query]:
    road = Incoming() if incoming else Outgoing()
    w = road.mix if isinstance(road, Outgoing) else road.w
    goal = z3.And(
        road.w_hat == w, road.model.admissible(road.rho_hat, w), road.model.flux(road.rho_hat, w) == road.q
    )
    return road.prove(prover, f"{_side(incoming)}: Û is a state, with the assigned flux and w", goal)


def _side(incoming: bool) -> str:
    return "incoming road" if incoming else "outgoing road"


def waves_leave(prover: Prover, incoming: bool) -> list[Query]:
    road = Incoming() if incoming else Outgoing()
    w = road.mix if isinstance(road, Outgoing) else road.w  # by `carries`
    datum, answer = road.state(road.rho, road.w), road.state(road.rho_hat, w)
    left, right = (datum, answer) if incoming else (answer, datum)
    goal = road.diagram.numbers.always(lambda: wrong_waves(road.diagram, left, right, incoming) == 0)
    return road.prove(prover, f"{_side(incoming)}: each wave leaves the junction", goal)


def incoming_again(prover: Prover) -> list[Query]:
    road = Incoming()
    after = road.model.demand(road.rho_hat, road.w)
    kept = z3.If(road.q == road.demand, after == road.demand, after >= road.demand)
    name = "incoming road: Û has no less demand, the same if it binds, and is its own answer"
    return road.prove(prover, name, z3.And(kept, road.answers(road.rho_hat)))


def outgoing_again(prover: Prover) -> list[Query]:
    road = Outgoing()
    v_hat = road.model.velocity(road.rho_hat, road.mix)
    after = road.model.supply(road.mix, v_hat)
    kept = z3.If(road.q == road.supply, road.q == after, road.q < after)
    free = z3.Or(v_hat == road.v, z3.And(road.v > 0, road.rho_hat <= road.model.sigma(road.mix)))
    name = "outgoing road: Û is free or has the speed of U, is full just when U was, and is its own answer"
    return road.prove(prover, name, z3.And(kept, free, road.answers(road.rho_hat, road.mix)))


def good_incoming(prover: Prover) -> list[Query]:
    road, other = Incoming(), z3.Real("rho_other")
    model, w = road.model, road.w
    good = [model.admissible(other, w), road.rho >= model.sigma(w), other >= model.sigma(w)]
    goal = z3.And(model.demand(other, w) == road.demand, road.answers(other))
    return road.prove(prover, "incoming road: two good data have one demand and one answer", goal, *good)


def good_outgoing(prover: Prover) -> list[Query]:
    road, other = Outgoing(), z3.Real("rho_other")
    model, mix = road.model, road.mix
    v_other = model.velocity(other, road.w)
    good, other_good = (model.rho_dagger(mix, v) <= model.sigma(mix) for v in (road.v, v_other))
    goal = z3.And(
        model.supply(mix, v_other) <= road.supply, z3.Implies(other_good, road.answers(other, road.w))
    )
    name = "outgoing road: no datum has more supply than a good one, and two good data have one answer"
    return road.prove(prover, name, goal, model.admissible(other, road.w), good)


def one_more_stream(prover: Prover) -> list[Query]:
    """The step of an induction over the streams that merge into an outgoing road."""
    model = AnyModel(standing=False)
    diagram, (psi, w, more, w_more, own) = ForkingDiagram(model), z3.Reals("psi w more w_more w_own")
    number, top = diagram.numbers.number, model.w_high

    def run() -> Any:
        parts = [(number(psi), number(w)), (number(more), number(w_more))]
        total, mix = map(term, mixture(diagram, parts, number(own)))
        conserved = z3.And(total == psi + more, total * mix == psi * w + more * w_more)
        grown = z3.And(
            psi * (top - w) <= total * (top - mix), z3.Implies(z3.And(more == 0, psi > 0), mix == w)
        )
        return z3.And(conserved, grown, model.in_range(mix), z3.Implies(total == 0, mix == own))

    given = [psi >= 0, more >= 0, *map(model.in_range, (w, w_more, own))]
    name = "one more stream: ρ and y are conserved, ŵ stays in range, and ψ(wR - ŵ) does not fall"
    return prover.prove(name, given, diagram.numbers.always(run))
