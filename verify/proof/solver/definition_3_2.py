"""Def. 3.2 and (P1) from the contract, for a general V and any p and A."""

from collections.abc import Callable

from model.errors import Undecided
from model.shape import Shape
from verify.claim import Claim
from verify.claims.notation import each, total
from verify.judge.evidence import Known
from verify.proof.deduction import LINEAR, Deduction, Instance, Lemma, Step, cited, granted, together
from verify.proof.smt.prover import Prover
from verify.proof.solver import roads
from verify.proof.solver.code_proof import Answer, column
from verify.proof.solver.contract import RATE, Contract
from verify.proof.solver.merging import PRODUCT, TIMES, merging

_ALL = ("given", "definitions", "data", "path", "merging", "bounds", "full", "stop", "first", "states")
SECOND = {name: f"{name}_2_#" for name in ("d", "v", "l", "rhoh", "wh", "qh")}
SECOND |= {name: f"{name}_2_" for name in ("top", "first", "hbar")}


class TwoAnswers(Deduction):
    """A second answer has `_2_` in its names. Its data are the first answer, or the other data of (P1)."""

    def __init__(self, prover: Prover, shape: Shape, strict: bool) -> None:
        self.contract = contract = Contract(shape, strict)
        self.ins, self.outs, self.merging = shape.incoming, shape.outgoing, merging(shape.n)
        rows = " and ".join(f"{total(f'a#{i}', self.outs)} == 1" for i in self.ins)
        super().__init__(prover, {"problem": contract.given, "shares": rows})
        self.first = Answer(self, contract, "", "problem")

    def on_roads(self, incoming: Lemma, outgoing: Lemma, other: str = "") -> list[Instance]:
        def names(r: int) -> dict[str, str]:
            return {"rho": f"rho{r}", "w": f"w{r}", "q": f"qh{r}", "rhoh": f"rhoh{r}", "other": f"{other}{r}"}

        sent = (outgoing.at(**names(j), mix=f"wh{j}", flag=self.contract.flag(j)) for j in self.outs)
        return [*(incoming.at(**names(i)) for i in self.ins), *sent]

    def balance(self) -> Known:
        cites = [column(self.merging.balance, j, q="qh#", psi=f"qh{j}", m=f"wh{j}") for j in self.outs]
        cites += [TIMES.at(a=total(f"a#{i}", self.outs), b="1", c=f"qh{i}") for i in self.ins]
        uses = self.check("the fluxes are not negative", Step(each("qh# >= 0", self.ins), "bounds"))
        return together(uses, self.all_of("problem, shares, merging")(), cited(self.prover, cites))

    def waves(self) -> Known:
        counts = granted(
            f"wrong_waves_incoming == {total('wrong_in(rho#, w#, rhoh#, wh#)', self.ins)}",
            f"wrong_waves_outgoing == {total('wrong_out(rho#, w#, rhoh#, wh#)', self.outs)}",
        )
        cites = cited(self.prover, self.on_roads(roads.LEAVES_IN, roads.LEAVES_OUT))
        return together(counts, *map(self.__getitem__, _ALL), cites)

    def agreement(
        self, title: str, goal: str, second: Answer, mark: str, cites: list[Instance], *more: Known
    ) -> Known:
        """Neither run can stop before the other, since each has room until it stops."""
        for answer in (self.first, second):
            cites += [*answer.along("top"), *answer.along("top_2_")]
            cites += answer.cite(column(self.merging.flows, j, q="qh#") for j in self.outs)
        cites += [PRODUCT.at(x=f"p{i}", y=y) for i in self.ins for y in ("top - top_2_", "top_2_ - top")]
        rooms = self.first.promise("room", x="top_2_"), second.promise("room", x="top")
        step = Step(goal, ", ".join(f"{name}, {name}{mark}" for name in _ALL), cites)
        return self.check(title, step, *rooms, *more)

    def _same_answer(
        self, second: Answer, mark: str, distance: str, cites: list[Instance], *more: Known
    ) -> Known:
        same = each("rhoh_2_# == rhoh# and wh_2_# == wh#", [*self.ins, *self.outs])
        gaps = total("abs(rhoh_2_# - rhoh#) + abs(wh_2_# - wh#)", [*self.ins, *self.outs])
        agree = self.agreement("the two answers agree", same, second, mark, cites, *more)
        return together(agree, granted(f"{distance} == {gaps}"))

    def consistency(self) -> Known:
        again = Answer(self, self.contract, " again", "problem, states", rho="rhoh#", w="wh#", **SECOND)
        cites = self.on_roads(roads.AGAIN_IN, roads.AGAIN_OUT)
        for j in self.outs:
            early = {"psi": f"qh_2_{j}", "early": f"wh_2_{j}", "rhoh": f"rhoh{j}", "mix": f"wh{j}"}
            early |= {"q": f"qh{j}", "v": f"v{j}"}
            cites.append(roads.SUPPLY.at(w=f"wh_2_{j}", v=f"v_2_{j}"))
            if self.contract.strict or len(self.ins) == 1:
                cites.append(roads.ROOM.at(**early))
                for q, x in (("qh#", "top"), ("qh_2_#", "top_2_")):
                    cites.append(column(self.merging.scaled, j, q=q, r=RATE, x=x))
            else:
                cites += [
                    roads.ROOM_WHILE_MIXING.at(**early),
                    column(self.merging.grown, j, q="qh_2_#", r="qh#"),
                ]
                for psi, w, q in ((f"qh{j}", f"wh{j}", "qh#"), (f"qh_2_{j}", f"wh_2_{j}", "qh_2_#")):
                    inflow, mix = self.contract.inflow(j, q), self.contract.mix(j, q)
                    cites += [TIMES.at(a=psi, b=inflow, c=f"wR - {w}"), TIMES.at(a=w, b=mix, c=inflow)]
        return self._same_answer(again, " again", "repeat_distance", cites)

    def bad_data(self) -> Known:
        self.entries["other data"] = each("admissible(other#, w#)", [*self.ins, *self.outs])
        other = Answer(self, self.contract, " other", "problem, other data", rho="other#", **SECOND)
        good = (
            each("rho# == other# or congestion(rho#, w#) >= 0 and congestion(other#, w#) >= 0", self.ins),
            each(
                "rho# == other# or congestion_at(wh#, v#) <= 0 and congestion_at(wh_2_#, v_2_#) <= 0",
                self.outs,
            ),
        )
        cites = self.on_roads(roads.GOOD_IN, roads.GOOD_OUT, "other")
        for j in self.outs:
            cites += [roads.GOOD_SUPPLY.at(w=f"wh{mark}{j}", v=f"v{mark}{j}") for mark in ("", "_2_")]
            cites += [roads.SUPPLY.at(w=f"wh{a}{j}", v=f"v{b}{j}") for a, b in (("", "_2_"), ("_2_", ""))]
        return self._same_answer(other, " other", "other_distance", cites, granted(*good))


_ARGUMENTS: dict[str, Callable[[TwoAnswers], Known]] = {
    "wrong_waves_incoming": TwoAnswers.waves,
    "wrong_waves_outgoing": TwoAnswers.waves,
    "repeat_distance": TwoAnswers.consistency,
    "other_distance": TwoAnswers.bad_data,
}
"""By the quantity that a claim speaks of. All others are sums of fluxes."""


def derive(prover: Prover, claim: Claim) -> Known:
    proof = prover.once(TwoAnswers, prover.job.shape, claim.variant == "strict")
    argument = _ARGUMENTS.get(claim.lhs, TwoAnswers.balance)
    if argument is TwoAnswers.bad_data and "same_bad_data" not in claim.hypotheses:
        raise Undecided("the proof of (P1) needs data that differ only where they are good")
    return proof.deduce(claim.title, claim.text, prover.once(_argue, proof, argument), tactic=LINEAR)


def _argue(prover: Prover, proof: TwoAnswers, argument: Callable[[TwoAnswers], Known]) -> Known:
    return argument(proof)
