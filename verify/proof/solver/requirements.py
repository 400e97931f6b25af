"""The requirements of node models for APRSOM, from the contract: for a general V and any p and A."""

from collections.abc import Collection, Iterator

from verify.claim import Claim
from verify.claims.notation import each, total
from verify.judge.evidence import Known
from verify.proof.deduction import LINEAR, Instance, cited, granted, together
from verify.proof.smt.prover import Prover
from verify.proof.solver import roads
from verify.proof.solver.code_proof import Answer, column
from verify.proof.solver.definition_3_2 import SECOND, TwoAnswers
from verify.proof.solver.merging import CANCEL, TIMES, Streams

AT_CAPACITY = roads.road(
    "the critical density has the capacity as its demand, and an empty road is a state",
    "wL <= w <= wR",
    "admissible(sigma(w), w) and demand(sigma(w), w) == Q_max(w) and admissible(0, wR)",
)


class _Requirements(TwoAnswers):
    def fluxes(self) -> Known:
        """What the quantities of `verify.subjects.flows` are, and what the contract says of them."""
        ins, outs = self.ins, self.outs
        meanings = granted(
            each("f# == qh# and qmax# == Q_max(w#)", ins),
            *(each(f"f{j}# == a{j}#*qh#", ins) + f" and f{j} == {total(f'f{j}#', ins)}" for j in outs),
            each("sh# == supply(wh#, v#)", outs),
        )
        cites = self.first.along("top")
        for i in ins:
            factors = (*(f"p{k}" for k in ins if k != i), *(f"a{j}{i}" for j in outs))
            cites += [TIMES.at(a=f"f{i}", b=b, c=c) for b in (f"qh{i}", f"p{i}*top") for c in factors]
        promises = self.all_of("definitions, data, path, bounds, full, stop")()
        return together(meanings, self.balance(), promises, cited(self.prover, cites))

    def _unchanged(self, road: int, name: str, second: Answer, mark: str, *cites: Instance) -> Known:
        """`name` is 0: for a swap always, and else if the road's demand or supply is not met."""
        swaps = name.startswith("swap")
        places = {road: road + 1, road + 1: road} if swaps else {}
        change = " + ".join(f"abs(qh{i} - qh_2_{places.get(i, i)})" for i in self.ins)
        bound = f"d{road}" if road in self.ins else f"supply(wh{road}, v{road})"
        goal = f"{name} == 0" + f" or qh{road} >= {bound}" * (not swaps)
        title = f"{name} is 0"
        return self.agreement(title, goal, second, mark, list(cites), granted(f"{name} == {change}"))

    def raise_change(self, road: int) -> Known:
        mark, cites = f" with road {road} raised", [AT_CAPACITY.at(w=f"w{road}")]
        if road in self.ins:
            state = {f"rho{road}": f"sigma(w{road})"}
            cites.append(roads.STATE.at(rho=f"rho{road}", w=f"w{road}"))
        else:
            state = {f"rho{road}": "0", f"w{road}": "wR"}
            for w in (f"wh{road}", f"wh_2_{road}"):
                cites += [roads.CAPACITY.at(w=w), roads.SUPPLY.at(w=w, v=f"v{road}")]
        self.entries[f"state{mark}"] = lambda: cited(self.prover, cites)
        second = Answer(self, self.contract, mark, f"problem, data, state{mark}", **SECOND, **state)
        return self._unchanged(road, f"raise_change{road}", second, mark, *cites)

    def swap_change(self, road: int) -> Known:
        mark, names = f" with road {road} swapped", SECOND | {"d": "d#"}
        for old, new in ((road, road + 1), (road + 1, road)):
            names |= {f"{name}{old}": f"{name}{new}" for name in ("rho", "w", "p", "d")}
            if road in self.ins:
                names |= {f"a{j}{old}": f"a{j}{new}" for j in self.outs}
            else:
                names |= {f"a{old}{i}": f"a{new}{i}" for i in self.ins}
        second = Answer(self, self.contract, mark, "problem", **names)
        cites = self._merging_in_any_order(second) if road in self.ins else ()
        return self._unchanged(road, f"swap_change{road}", second, mark, *cites)

    def _merging_in_any_order(self, second: Answer) -> Iterator[Instance]:
        streams, q = Streams(len(self.ins)), "along(p#, d#, x)"
        for j in self.outs:
            psi, mix = streams.inflow(q, f"a{j}#"), streams.mix(q, f"a{j}#")
            for x in ("top", "top_2_"):
                sides = [(answer(psi, x=x), answer(mix, x=x)) for answer in (self.first, second)]
                yield CANCEL.at(a=sides[0][0], b=sides[1][0], x=sides[0][1], y=sides[1][1])
                for answer in (self.first, second):
                    yield from answer.cite([column(self.merging.conserves, j, q=q)], x=x)


def facts(prover: Prover, variant: str, names: Collection[str]) -> tuple[TwoAnswers, Known]:
    """What the contract says of the fluxes, and of those of these quantities that solve again."""
    proof = prover.once(_Requirements, prover.job.shape, variant == "strict")
    again = (name for name in sorted(names) if name.startswith(("raise_change", "swap_change")))
    return proof, together(
        prover.once(_fluxes, proof), *(prover.once(_change, proof, name) for name in again)
    )


def derive(prover: Prover, claim: Claim) -> Known:
    proof, known = facts(prover, claim.variant, claim.expand(claim.lhs).names())
    given = granted(*claim.hypotheses, *(f"{name} == ({formula})" for name, formula in claim.definitions))
    return proof.deduce(claim.title, claim.text, together(known, given), tactic=LINEAR)


def _fluxes(prover: Prover, proof: _Requirements) -> Known:
    return proof.fluxes()


def _change(prover: Prover, proof: _Requirements, name: str) -> Known:
    return (proof.raise_change if name.startswith("raise") else proof.swap_change)(int(name[-1]))
