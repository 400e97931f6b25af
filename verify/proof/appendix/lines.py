"""Prove a line from the facts.

z3 cannot take an estimate of w whole, so the proof is cut as the paper's is: first the orderings of the
cell, then the shift of w on one road, then the sum over both roads.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache, partial

from model.errors import Undecided
from model.shape import Shape
from verify.claim import Claim
from verify.claims.appendix import claims
from verify.claims.appendix.cells import FLOWING
from verify.judge.evidence import Known
from verify.proof.appendix import line_premises as facts
from verify.proof.appendix.spelling import cell_of, names, spelled, terms
from verify.proof.deduction import VACUOUS, Deduction, granted, together
from verify.proof.smt.prover import Prover, Unproved
from verify.proof.smt.query import NLSAT

_BUDGET = 500_000
"""For a step, in any profile. No model enters, so it is known to do; with more, z3 can stall for minutes."""
_TACTIC = "simplify propagate-values solve-eqs elim-uncnstr purify-quotients elim-term-ite tseitin-cnf nlsat"
"""Most steps are so small that z3's usual preparation costs more than their proofs."""
_MIXTURES = ("w3", "w4", "wh3", "wh4")
_SHIFTS = ("shift3", "shift4", "w12")
_SUMS = ("d_tv_w", "tv_w_after")
_SUPPLIES = ("s3", "s4", "sh3", "sh4")
_WITH_DQ = ("dq", "d_tv_q", "tv_q_after", *_SUMS)
_BESIDE_CROSS = ("road", "dw", "dq", "d1", "d2", "a31", "a32", "a41", "a42")
"""(A.13) needs none of these, and without them many cells ask the same."""
_SIGNS = granted(*facts.POSITIVE, *FLOWING.hypotheses)
_SHARES, _PRIORITIES = granted(*facts.SHARES), granted(facts.SHARES[0])
_ORDERINGS = (
    *(f"qh{i} {relation} {x}" for i in facts.INCOMING for x in (f"q{i}", "qt") for relation in ("<=", ">=")),
    *(f"p2*q{h}1 {relation} p1*q{h}2" for h in ("", "h") for relation in ("<=", ">=")),
    *(f"qh{i} <= d{i}" for i in facts.INCOMING),
)

Cell = tuple[str, ...]
"""A claim's hypotheses."""

Attempt = Callable[[], Known]


def _goal(claim: Claim) -> str:
    return spelled(claim, f"{claim.lhs} {claim.relation} {claim.rhs}")


def _without(known: Known, *unwanted: str) -> Known:
    return known._replace(formulas=tuple(f for f in known.formulas if names(f).isdisjoint(unwanted)))


@cache
def _road_lines() -> dict[Cell, dict[int, str]]:
    """The estimates for one road, which the paper sums to TV_w. A correction stands in for its original."""
    lines = claims(Shape(2, 2))
    found: dict[Cell, dict[int, str]] = defaultdict(dict)
    mended = {claim.corrects for claim in lines}
    for claim in lines:
        for j in facts.OUTGOING:
            if claim.id not in mended and claim.rests_on and f".w{j}" in claim.id:  # the last link counts
                found[cell_of(claim)][j] = f"shift{j} <= {spelled(claim, claim.rhs)}"
    return found


class _Lines:
    def __init__(self, prover: Prover) -> None:
        self._deduction = Deduction(prover, share=_BUDGET / prover.job.profile.rlimit)
        self._deduce, self.proof = cache(self._step), cache(self._first_success)
        self._orderings, self.empty = cache(self._derive_orderings), cache(self._ask_if_empty)

    def _step(
        self, name: str, goal: str, premises: Known, opaque: tuple[str, ...] = (), tactic: str = _TACTIC
    ) -> Known:
        return self._deduction.deduce(name, goal, premises, terms(opaque), tactic)

    def _first_success(self, cell: Cell, goal: str, small: bool = False) -> Known | None:
        with suppress(Unproved):
            for attempt in self._attempts(cell, goal, small):
                with suppress(Unproved):
                    return attempt()
        return None

    def _attempts(self, cell: Cell, goal: str, small: bool) -> Iterator[Attempt]:
        step, used = partial(self._deduce, "the line", goal), names(goal)
        if small and used.isdisjoint(_SUMS):
            return
        if not used.isdisjoint(("w1", "w2", "wt", *_MIXTURES)):
            premises = together(self._summary(cell, goal), granted(*facts.WAVE_W))
            yield partial(step, premises)
        elif not used.isdisjoint(_SUMS):
            yield from self._sum(cell, goal, small)
        elif not used.isdisjoint(_SHIFTS):
            yield from self._one_road(cell, goal)
        else:
            yield partial(step, together(self._summary(cell, goal), _SHARES))
            yield partial(step, together(self._solver(cell), _SHARES), _MIXTURES)

    def _lemma(self, formula: str, hypothesis: str) -> Known:
        """It holds in each cell that has this hypothesis."""
        return self._deduce("a lemma on ŵ", formula, together(granted(hypothesis, *facts.WAVE_W), _SIGNS))

    def _solver(self, cell: Cell) -> Known:
        """The hypotheses, and the facts about fluxes. Of ŵ these need only which way it moves."""
        parts = [granted(*cell, *facts.POSITIVE, *facts.WAVE_FLUX, *facts.SOLVER_FACTS)]
        if "dw == 0" in cell:
            faster = "(w1 - w2)*(qh1*q2 - q1*qh2)"
            for j in facts.OUTGOING:
                formula = f"({faster} < 0 or wh{j} >= w{j}) and ({faster} > 0 or wh{j} <= w{j})"
                parts.append(self._lemma(formula, "dw == 0"))
        return together(*parts)

    def _ask_if_empty(self, cell: Cell) -> Known | None:
        with suppress(Unproved):
            if 0 < len(self._orderings(cell).formulas) < len(_ORDERINGS):
                return None  # the others had a counter-model
        premises = granted(*cell, *facts.POSITIVE, *facts.WAVE_FLUX, *facts.SOLVER_FACTS)
        with suppress(Unproved):
            return self._step("no wave that meets the hypotheses arrives", VACUOUS, premises, _MIXTURES)
        return None

    def _derive_orderings(self, cell: Cell) -> Known:
        """Those of the candidates that follow: each counter-model strikes out some, until none is left."""
        if not any("d1" in names(hypothesis) for hypothesis in cell):
            return granted()  # outside Cases A, B and C there are none
        left: Sequence[str] = _ORDERINGS
        while True:
            flags = {candidate: f"is_true{_ORDERINGS.index(candidate)}" for candidate in left}
            premises = together(self._solver(cell), granted(*(f"{flags[c]} == ({c})" for c in left)))
            try:
                found = self._step(
                    "the orderings of the cell", " and ".join(left) or "True", premises, _MIXTURES
                )
                return found._replace(formulas=tuple(left))
            except Unproved as failure:
                left = [c for c in left if failure.answer.values.get(flags[c])]
                if failure.answer.status != "sat" or len(left) == len(flags):
                    raise

    def _summary(self, cell: Cell, goal: str) -> Known:
        """What algebra needs to know of a cell, for this goal."""
        wave = [f for r in range(1, 5) if f"road == {r}" in cell for f in facts.WAVE_FLUX[r : r + 1]]
        unused = ("dq",) * names(goal).isdisjoint(_WITH_DQ)
        return together(_without(granted(*cell, *wave), *_SUPPLIES, *unused), _SIGNS, self._orderings(cell))

    def _shift(self, cell: Cell, j: int) -> Known:
        """(A.11) or (A.15), with the denominators cleared."""
        left, mixing = f"shift{j}*qh{j}*q{j}", f"a{j}1*a{j}2*w12*cross"
        forms = {"dw == 0": f"{left} == {mixing}"}
        forms |= {f"road == {i}": f"{left} <= a{j}{i}*qh{i}*q{j}*dw + {mixing}" for i in facts.INCOMING}
        when = next((hypothesis for hypothesis in forms if hypothesis in cell), None)
        return self._lemma(f"w12 >= 0 and dw >= 0 and {forms[when]}", when) if when else granted()

    def _one_road(self, cell: Cell, goal: str) -> Iterator[Attempt]:
        j = 3 if names(goal).isdisjoint(("shift4", "q4")) else 4
        summary, step = self._summary(cell, goal), partial(self._deduce, f"w on road {j}", goal)
        premises = together(summary, self._shift(cell, j))

        def by_gh() -> Known:
            known = _without(together(summary, _PRIORITIES), *_BESIDE_CROSS)
            bound = self._deduce("(A.13)", "0 <= cross <= (qh1 + qh2)*gh", known)
            return step(together(_without(premises, "d_hbar"), bound), (*_SHIFTS, "cross", "gh"))

        def with_gh_written_out() -> Known:
            """z3 can stall here on a false line, so it first gets the chance to fail on an easier one."""
            step(together(premises, _PRIORITIES, granted("p1 == 1/2")), _SHIFTS, NLSAT)
            return step(together(premises, _PRIORITIES), _SHIFTS, NLSAT)

        if "gh" in names(goal):
            yield from (by_gh, with_gh_written_out)
        else:
            yield partial(step, together(premises, _PRIORITIES), _SHIFTS)

    def _sum(self, cell: Cell, goal: str, small: bool) -> Iterator[Attempt]:
        lines = [*_road_lines().get(cell, {}).values()]
        premises = together(self._summary(cell, goal), self._deduce("outflows", "q3 > 0 and q4 > 0", _SIGNS))
        if small:  # so small a coefficient of dw is of use only beside the sharpest one, which is 1
            lines = [re.sub(r"\bdw\b", "0", line) + " + dw" for line in lines]
            premises = together(premises, _SHARES, facts.SMALL)
        roads = filter(None, (self.proof(cell, line) for line in lines))
        step = partial(self._deduce, "the sum over both roads", goal)
        if lines:
            yield partial(step, together(premises, *roads), (*_SHIFTS, "gh", "d_gamma", "q3", "q4"))
        else:
            yield partial(step, together(premises, self._shift(cell, 3), self._shift(cell, 4)), _SHIFTS)


def derive(prover: Prover, claim: Claim) -> Known:
    """With C = 1, if the line has a constant."""
    if claim.variant or not set(FLOWING.hypotheses) <= set(claim.hypotheses):
        raise Undecided("the facts about APRSOM speak of adaptive mode, with positive fluxes")
    lines, cell = prover.once(_Lines), cell_of(claim)
    if empty := lines.empty(cell):
        return empty
    if found := lines.proof(cell, _goal(claim)) or lines.proof(cell, _goal(claim), True):
        return found
    raise Undecided("z3 did not derive it from the facts about APRSOM")
