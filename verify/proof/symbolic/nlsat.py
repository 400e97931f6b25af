"""Decide many small conjunctions with z3, in this process and in one context."""

import random
import signal
from collections.abc import Callable, Sequence
from enum import IntEnum
from fractions import Fraction
from functools import cache, partial
from typing import Any

import z3

from verify.proof.deduction import LINEAR
from verify.proof.smt.backends import tactic_of
from verify.proof.smt.script import script_of
from verify.proof.smt.term import Term, unknowns_in

TACTIC = "simplify purify-arith elim-term-ite tseitin-cnf nlsat"
"""nlsat, with no more preparation than it needs."""
_ROUNDS = 4
_CASES = 4
_MILLISECONDS = 3_000
"""A backstop: nlsat does not count all its work."""
_STALLED = 8
"""In seconds. It may also ignore the backstop."""

Answer = Any
"""A model, or a set of the terms that cannot hold together, or None."""


class Effort(IntEnum):
    """Each with what it counts against the budget, should there be no answer."""

    GLANCE = 0
    QUICK = 1
    HARD = 25


def arm(seconds: float = _STALLED) -> None:
    """End this process unless this is called again within so much CPU time. 0 calls it off."""
    if hasattr(signal, "setitimer"):
        signal.setitimer(signal.ITIMER_VIRTUAL, seconds)


class Nlsat:
    """`rlimit` is for one try. `span` gives a range for each parameter, and None for any other variable."""

    def __init__(self, rlimit: int, span: Callable[[str], tuple[Fraction, Fraction] | None]) -> None:
        self._rlimit, self._span = rlimit, span
        self._context, self._chance = z3.Context(), random.Random(0)
        self._tactic, self._linear = tactic_of(TACTIC, self._context), tactic_of(LINEAR, self._context)
        self._parsed: dict[Term, Any] = {}
        self._names = cache(unknowns_in)

    def check(self, terms: Sequence[Term], effort: Effort) -> Answer:
        """Formulas with many cases, as the facts about densities are, suit the linear solver better."""
        is_hard = effort == Effort.HARD
        linear = partial(self._once, terms, (), 10, self._linear, **{"arith.nl": False})
        direct = partial(self._once, terms, reorder=False)
        tries = [linear, direct] if sum(term.op == "or" for term in terms) > _CASES else [direct, linear]
        tries += [
            partial(self._by_parameters, terms, is_hard),
            *[partial(self._in_any_order, terms)] * is_hard,
        ]
        answers = (attempt() for attempt in ([linear] if effort == Effort.GLANCE else tries))
        return next((answer for answer in answers if answer is not None), None)

    def _by_parameters(self, terms: Sequence[Term], hard: bool) -> Answer:
        """With the parameters fixed, the question is easy. If the answer is no, a few terms are to blame, and
        z3 can say whether they clash for all parameters."""
        plain = [term for term in terms if all(map(self._span, self._names(term)))]
        names = [x for x in dict.fromkeys(x for term in terms for x in self._names(term)) if self._span(x)]
        rest, model = [term for term in terms if term not in set(plain)], None
        for turn in range(_ROUNDS * (1 + 3 * hard) if names else 0):
            if model is None or turn % 2 == 0:
                model = self._at_random(plain, names)
            if not isinstance(model, z3.ModelRef):
                return model
            pins = [x == model.eval(x, True) for x in (z3.Real(name, self._context) for name in names)]
            found = self._once(terms, pins, 5, reorder=False)
            if not isinstance(found, set):
                return found
            blamed = [term for term in rest if term in found]
            for term in list(blamed):
                fewer = [other for other in blamed if other is not term]
                blamed = fewer if isinstance(self._once(fewer, pins, reorder=False), set) else blamed
            model = self._once([*plain, *blamed], (), 2, reorder=False)
            if model is None and hard:
                model = self._in_any_order([*plain, *blamed])
            if isinstance(model, set):
                return model
        return None

    def _at_random(self, terms: Sequence[Term], names: Sequence[str]) -> Answer:
        """z3's own choice lies at the edge, where terms clash that need not."""
        model, pins = self._once(terms), list[Any]()
        for name in self._chance.sample(names, len(names)) if isinstance(model, z3.ModelRef) else ():
            low, high = self._span(name) or (0, 0)
            value = low + (high - low) * Fraction(self._chance.randint(1, 46), 47)
            pin = z3.Real(name, self._context) == z3.RealVal(str(value), self._context)
            if isinstance(found := self._once(terms, [*pins, pin]), z3.ModelRef):
                model, pins = found, [*pins, pin]
        return model

    def _in_any_order(self, terms: Sequence[Term]) -> Answer:
        """Whether nlsat is quick depends much on the order of the variables."""
        orders: list[dict[str, Any]] = [{}, {"reorder": False}]
        orders += [{"shuffle_vars": True, "seed": seed} for seed in range(3)]
        answers = (self._once(terms, (), 2, **order) for order in orders)
        return next((answer for answer in answers if answer is not None), None)

    def _once(
        self,
        terms: Sequence[Term],
        pins: Sequence[Any] = (),
        share: int = 1,
        tactic: Any = None,
        **options: Any,
    ) -> Answer:
        arm()
        formulas, context = [*pins, *map(self._formula, terms)], self._context
        solver = (tactic or self._tactic).solver()
        solver.set(unsat_core=True, rlimit=share * self._rlimit, timeout=_MILLISECONDS, **options)
        array = (z3.Ast * len(formulas))(*(formula.ast for formula in formulas))
        answer = z3.Z3_solver_check_assumptions(context.ref(), solver.solver, len(formulas), array)
        if answer != z3.Z3_L_FALSE:
            return solver.model() if answer == z3.Z3_L_TRUE else None
        core = solver.unsat_core()
        places = {z3.Z3_ast_vector_get(context.ref(), core.vector, k).value for k in range(len(core))}
        return {term for term in terms if self._parsed[term].ast.value in places}

    def _formula(self, term: Term) -> Any:
        if term not in self._parsed:
            self._parsed[term] = z3.parse_smt2_string(script_of([term]), ctx=self._context)[0]
        return self._parsed[term]
