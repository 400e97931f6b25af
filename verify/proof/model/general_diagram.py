"""The diagram of a general V: unknown functions, with the `FACTS` at each state that a query mentions."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from itertools import permutations
from typing import Any

from reports.document import Query
from verify.proof.model.assumptions import FACTS, Fact, Reach
from verify.proof.model.point_terms import Scope
from verify.proof.smt import term as smt
from verify.proof.smt.by_signs import by_signs
from verify.proof.smt.diagram import DiagramTerms, Term, as_term
from verify.proof.smt.prover import Prover, Unproved
from verify.proof.smt.query import NLSAT

_Key = tuple[int, ...]
_PARAMETERS = {"curve": "w1", "curves": "w1 w2", "state": "rho1 w1", "slope": "rho1 w1"}
_PARAMETERS |= dict.fromkeys(("states", "tangent"), "rho1 w1 rho2 w2")
FACTORS = Fact(
    "a product grows with its factors: z3 knows this, unless it is asked `by_signs`",
    "states",
    "0 <= rho1 <= rho2 and 0 <= V(rho1, w1) <= V(rho2, w2)",
    "Q(rho1, w1) <= Q(rho2, w2) and (rho1 == rho2 or V(rho2, w2) == 0 or Q(rho1, w1) < Q(rho2, w2))",
)


class AnyModel(DiagramTerms):
    """If nothing is `assumed`, V is any function at all."""

    def __init__(self, assumed: tuple[Fact, ...] = FACTS) -> None:
        super().__init__(smt.Real("wL"), smt.Real("wR"))
        self.assumed = assumed
        self._curves: dict[_Key, tuple[Term, ...]] = {}
        self._states: dict[_Key, tuple[Term, ...]] = {}
        self._slopes: dict[_Key, tuple[Term, ...]] = {}

    def partial(self, of: str, by: str, rho: Term, w: Term, side: int = 0) -> Term:
        rho, w = _note(self._states, rho, w)
        _note(self._curves, w)
        if (of, by) == ("Q", ""):
            return rho * self.velocity(rho, w)
        if side:
            _note(self._slopes, rho, w)
        return _unknown("_".join([of, *by.split(), *{-1: ["below"], 0: [], 1: ["above"]}[side]]), rho, w)

    def rho_max(self, w: Term) -> Term:
        return _unknown("rho_max", *_note(self._curves, w))

    def sigma(self, w: Term) -> Term:
        return _unknown("sigma", *_note(self._curves, w))

    @property
    def facts(self) -> list[Any]:
        if not self.assumed:
            return self._definitions
        for (w,) in self._curves.values():
            for rho in (0, self.sigma(w), self.rho_max(w)):
                _note(self._states, rho, w)
        curves, states, slopes = (
            list(known.values()) for known in (self._curves, self._states, self._slopes)
        )
        places: dict[Reach, list[tuple[Term, ...]]] = {
            "curve": curves,
            "curves": [a + b for a, b in permutations(curves, 2)],
            "state": states,
            "states": [a + b for a, b in permutations(states, 2)],
            "slope": slopes,
            "tangent": [a + b for a in slopes for b in states],
        }
        instances = (_stated(self.assumed, reach)(*at) for reach in places for at in places[reach])
        return [*self._definitions, *instances]

    def rules_out(self, prover: Prover, name: str, formulas: list[Term], share: float = 1) -> Query:
        """With the facts, the signs of the products mostly do; without, it is algebra. Both are quick."""
        formulas = [*formulas, *self.facts]
        first, tactic = (by_signs(formulas), "smt") if self.assumed else (formulas, NLSAT)
        with suppress(Unproved):
            return prover.impossible(name, first, share=share, tactic=tactic)
        return prover.impossible(name, formulas, share=share, tactic="smt")


def _note(known: dict[_Key, tuple[Term, ...]], *values: Term) -> tuple[Term, ...]:
    terms = tuple(map(as_term, values))
    return known.setdefault(tuple(map(id, terms)), terms)


def _unknown(name: str, *arguments: Term) -> Term:
    return smt.Function(name)(*arguments)


@cache
def _stated(assumed: tuple[Fact, ...], reach: Reach) -> Callable[..., Term]:
    scope = Scope(AnyModel(()))
    facts = (fact for fact in (*assumed, FACTORS) if fact.reach == reach)
    body = smt.And([smt.Implies(scope.term(f.hypotheses), scope.term(f.conclusion)) for f in facts])
    return smt.Defined(f"facts_of_{reach}", smt.Reals(_PARAMETERS[reach]), body)
