"""From the roads to the junction, for any shape, with p and A symbolic and no model at all.

APRSOM follows the path q_i(h) = min(p_i h, d_i) to the first h at which an outgoing road is full, or the
demands end the run: all of them in adaptive mode, and any one in strict mode.
"""

from collections.abc import Sequence
from typing import Any

import z3

from model.shape import Shape
from reports.document import Query
from verify.claim import Claim
from verify.smt.diagram import Term
from verify.smt.prover import Prover
from verify.smt.terms import ClaimTerms, minimum

PATH = (
    "The steps of §4 follow the path q_i = min(p_i h, d_i), and stop at the first h at which an outgoing "
    "road is full or the demands end the run. The supply is continuous in ŵ, so at that h no flux exceeds it."
)
STREAMS = "Induction over the streams that merge into an outgoing road."

_SMT: dict[str, Any] = {"tactic": "smt"}


class _Run:
    """One run of the solver, which stops at `h`."""

    def __init__(self, name: str, shape: Shape, strict: bool, demands: Sequence[Term]) -> None:
        self.name, self.shape, self.strict, self.demands = name, shape, strict, demands
        self.p, self.h = _each("p", shape.incoming), z3.Real(f"h_{name}")

    def fluxes(self, h: Term) -> list[Term]:
        return [minimum(p * h, d) for p, d in zip(self.p, self.demands, strict=True)]

    def full(self, h: Term) -> list[Any]:
        return [z3.Bool(f"road{j}_full_in_{self.name}_at_{h}") for j in self.shape.outgoing]

    def _stops(self, h: Term) -> Any:
        roads = [(z3.And(p > 0, d > 0), p * h >= d) for p, d in zip(self.p, self.demands, strict=True)]
        ends = [z3.And([z3.Implies(active, spent) for active, spent in roads])]
        ends += [z3.And(active, spent) for active, spent in roads if self.strict]
        return z3.Or(*ends, *self.full(h))

    def stops_first(self, other: Term) -> list[Any]:
        signs = [x >= 0 for x in (*self.p, *self.demands, self.h)]
        return [*signs, self._stops(self.h), z3.Implies(other < self.h, z3.Not(self._stops(other)))]


def _each(name: str, roads: range) -> list[Term]:
    return [z3.Real(f"{name}{road}") for road in roads]


def _equal(a: Sequence[Term], b: Sequence[Term]) -> Any:
    return z3.And([x == y for x, y in zip(a, b, strict=True)])


def _carry_over(a: Sequence[Any], b: Sequence[Any]) -> Any:
    return z3.And(list(map(z3.Implies, a, b)))


def same_stop_again(prover: Prover, shape: Shape, strict: bool) -> list[Query]:
    first = _Run("first", shape, strict, _each("d", shape.incoming))
    again = _Run("again", shape, strict, _each("d_hat", shape.incoming))
    given = [*first.stops_first(again.h), *again.stops_first(first.h)]
    for q, d, d_hat in zip(first.fluxes(first.h), first.demands, again.demands, strict=True):
        given.append(z3.If(q == d, d_hat == d, d_hat >= d))
    for h, holds, lemma in (
        (first.h, True, _carry_over(first.full(first.h), again.full(first.h))),
        (again.h, again.h < first.h, _carry_over(again.full(again.h), first.full(again.h))),
    ):
        given.append(z3.Implies(z3.And(holds, _equal(first.fluxes(h), again.fluxes(h))), lemma))
    goal = _equal(first.fluxes(first.h), again.fluxes(again.h))
    return prover.prove(f"{shape}: solving again gives the same fluxes", given, goal, **_SMT)


def same_stop_on_good_data(prover: Prover, shape: Shape, strict: bool) -> list[Query]:
    one, other = (_Run(name, shape, strict, _each("d", shape.incoming)) for name in ("one", "other"))
    given = [*one.stops_first(other.h), *other.stops_first(one.h)]
    given += [_carry_over(a.full(a.h), b.full(a.h)) for a, b in ((one, other), (other, one))]
    goal = _equal(one.fluxes(one.h), other.fluxes(other.h))
    return prover.prove(f"{shape}: both sets of data give the same fluxes", given, goal, **_SMT)


def balance(prover: Prover, shape: Shape, claim: Claim) -> list[Query]:
    """The claim itself, once each road is known to carry what (4.2) and (4.4) assign to it."""
    names = {
        f"{x}{r}": z3.Real(f"{x}{r}") for x in ("qh", "w", "wh") for r in (*shape.incoming, *shape.outgoing)
    }
    given = []
    for i in shape.incoming:
        row = {f"a{j}{i}": z3.Real(f"a{j}{i}") for j in shape.outgoing[1:]}
        names |= row | {f"a{shape.outgoing[0]}{i}": z3.RealVal(1) - sum(row.values())}
    for j in shape.outgoing:
        streams = [(names[f"a{j}{i}"] * names[f"qh{i}"], names[f"w{i}"]) for i in shape.incoming]
        given.append(names[f"qh{j}"] == sum(q for q, _ in streams))
        given.append(names[f"qh{j}"] * names[f"wh{j}"] == sum(q * w for q, w in streams))
    terms = ClaimTerms(claim, names)
    return prover.prove(f"{shape}: {claim.title}", [*given, *terms.hypotheses], terms.goal(), **_SMT)
