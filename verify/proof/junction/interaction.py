"""What the junction lemma knows of an interaction, each fact proved from the contract.

The names are the quantities of the subject. `rhod3`, `wd3` and `vd3` are the data as the wave arrives; `sp3`
and `sph3` are road 3's supply for the mix of drivers on the priority line, before and after; `q_dagger3` is
the flux of its state U†.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import partial

from model.functionals import Side, Variations, variations
from model.shape import Shape
from reports.document import Query
from verify.claims.notation import SHIFT, STRENGTH, each, extreme, feed, least_share, spread, total
from verify.judge.evidence import Known
from verify.proof.deduction import LINEAR, Deduction, Entry, Instance, Lemma, Step, Terms
from verify.proof.smt import term as smt
from verify.proof.smt.prover import Prover
from verify.proof.solver import roads
from verify.proof.solver.code_proof import Answer, column
from verify.proof.solver.contract import Contract
from verify.proof.solver.merging import SHARE, merging

AFTER = {"rho": "rhod#", "w": "wd#", "d": "dh#", "v": "vd#", "l": "lh#"}
AFTER |= {"top": "toph", "first": "firsth", "hbar": "hbarh"}
"""The contract's names in the second of two answers."""
_RATIO = Lemma("the sign of a quotient", "a >= 0 and b > 0", "a/b >= 0")


def abbreviations(shape: Shape, priorities: tuple[str, str] = ("p", "p")) -> dict[str, str]:
    """U sums the rises of the incoming fluxes and D the falls; `others` omits the wave's road."""
    ins, outs, (p, ph) = shape.incoming, shape.outgoing, priorities
    found = {
        "S": STRENGTH,
        "W": SHIFT,
        "reach": "(1 + N)*H**3*dq",
        "room": "H*(dq + W)",
        "G": "abs(d_gamma) + abs(d_hbar)",
        "spread": spread(shape),
        "a_min": least_share(shape),
        "slope_low": "max(1 - kappa, 1 - mu*spread)",
        "slope_high": "1 + mu*spread",
        "rise": "0 if incoming else max(qt - q_road, 0)",
        "fall": "0 if incoming else max(q_road - qt, 0)",
    }
    for i in ins:
        found |= {f"up{i}": f"max(qh{i} - q{i}, 0)", f"down{i}": f"max(q{i} - qh{i}, 0)"}
        found |= {f"level{i}": f"q{i}/{p}{i}", f"levelh{i}": f"qh{i}/{ph}{i}"}
        found |= {f"limit{i}": f"d{i}/{p}{i}", f"limith{i}": f"dh{i}/{ph}{i}"}
    for j in outs:
        found |= {f"gain{j}": total(f"a{j}#*up#", ins), f"loss{j}": total(f"a{j}#*down#", ins)}
        found |= {f"feed{j}": feed(j, shape), f"jump{j}": f"abs(wh{j} - w{j})"}
        found |= {f"arriving{j}": f"qt if road == {j} else q{j}"}
        found |= {f"limit{j}": f"sp{j}/feed{j}", f"limith{j}": f"sph{j}/feed{j}"}
        found |= {f"drift{j}{i}": f"a{j}{i}*(qh{i} - q{i})*(w{i} - w{j})" for i in ins}
        found |= {f"cap{j}{i}": f"(wR - wL)*a{j}{i}*(up{i} + down{i})" for i in ins}
        found |= {f"caps{j}": f"(wR - wL)*(gain{j} + loss{j})"}
        found |= {f"novelty{j}": total(f"a{j}#*qh#*(wh# - w#)", ins)}
    return found | {
        "U": total("up#", ins),
        "D": total("down#", ins),
        "others": total("0 if road == # else up# + down#", ins),
        "overshoot": total("max(qh# - max(q#, qt), min(q#, qt) - qh#, 0) if road == # else 0", ins),
    }


def with_equal_shares(
    proof: Deduction, shape: Shape, formulas: Iterable[str], **values: int | Fraction
) -> Query:
    """That the formulas can be met. With these `values` too, what is left to choose is linear."""
    values |= {f"{p}{i}": Fraction(1, shape.n) for p in ("p", "pt", "pth") for i in shape.incoming}
    values |= {f"a{j}{i}": Fraction(1, shape.m) for i in shape.incoming for j in shape.outgoing}
    stated = smt.And([proof.terms[formula] for formula in formulas])
    pinned = smt.substitute(stated, {proof.terms[name]: smt.term(x) for name, x in values.items()})
    name = "the facts and the hypotheses can be met together, with equal shares"
    return proof.prover.possible(name + " and equal w" * ("wL" in values), [pinned], tactic=LINEAR)


def _functionals(shape: Shape, x: Terms) -> Variations:
    """dq, ΔΓ and the rest, from the very code that computes them for a real interaction."""
    roads = [*shape.incoming, *shape.outgoing]

    def with_wave(name: str) -> list[smt.Term]:
        return [x[f"{name}t if road == {r} else {name}{r}"] for r in roads]

    before = Side([x[f"q{r}"] for r in roads], [x[f"w{r}"] for r in roads], x["hbar"])
    data = Side(with_wave("q"), with_wave("w"), x["hbarh"])
    ws = [*data.w[: shape.n], *(x[f"wh{j}"] for j in shape.outgoing)]
    after = Side([x[f"qh{r}"] for r in roads], ws, x["hbarh"])
    return variations(before, data, after, [x[f"q_dagger{j}"] for j in shape.outgoing])


def both(names: str) -> str:
    """These promises of the contract, before the wave and after it."""
    return ", ".join(f"{name} before, {name} after" for name in names.split(", "))


class Interaction(Deduction):
    """An equilibrium is APRSOM's answer to its own states. A wave meets no obstacle (reading 6)."""

    def __init__(
        self, prover: Prover, shape: Shape, variant: str = "", priorities: tuple[str, str] = ("p", "p")
    ) -> None:
        """`priorities` names those that APRSOM is given, before the wave and after it."""
        meanings, (p, ph) = abbreviations(shape, priorities), (f"{name}#" for name in priorities)
        super().__init__(prover, {name: f"{name} == ({text})" for name, text in meanings.items()})
        self.shape, self.ins, self.outs = shape, shape.incoming, shape.outgoing
        self.roads, self.merging = [*self.ins, *self.outs], merging(shape.n)
        self.contract, given = Contract(shape, variant == "strict"), "priorities, shares, states, arrival"
        self.before = Answer(self, self.contract, " before", given, p=p, rhoh="rho#", wh="w#", qh="q#")
        self.after = Answer(self, self.contract, " after", given, p=ph, **AFTER)
        for name, term in _functionals(shape, self.terms)._asdict().items():
            self.entries[name], self.terms[f"is_{name}"] = f"is_{name}", self.terms[name] == term
        self.entries |= self._setting(variant) | self._answers() | self._wave()

    def _setting(self, variant: str) -> dict[str, Entry]:
        ins, outs, c = self.ins, self.outs, self.contract
        sign = ">=" if variant == "zeros" else ">"
        numbers = ("kappa >= 0 and mu >= 0 and q_top > 0 and R >= 1",)
        arrives = (
            f"road == {r} and obstacles_{'in' if r in ins else 'out'}(rho{r}, w{r}, rhot, wt) == 0"
            f" and q_road == q{r} and w_road == w{r} and v_road == V(rho{r}, w{r})"
            for r in self.roads
        )
        data = each("rhod# == (rhot if road == # else rho#) and wd# == (wt if road == # else w#)", self.roads)
        supplies = (
            f"s{j} == supply(w{j}, v{j}) and sh{j} == supply(wh{j}, vd{j})"
            f" and q_dagger{j} == carried(wh{j}, vd{j})"
            f" and sp{j} == supply({c.mix(j, 'p#')}, v{j})"
            f" and sph{j} == supply({self.after(c.mix(j, 'p#'))}, vd{j})"
            for j in outs
        )
        return {
            "constants": partial(Known, numbers, needs=("kappa", "mu", "q_top", "R")),
            "priorities": f"{each('p# > 0', ins)} and {total('p#', ins)} == 1",
            "shares": " and ".join(
                f"{each(f'a#{i} {sign} 0', outs)} and {total(f'a#{i}', outs)} == 1" for i in ins
            ),
            "feeders": each("feed# > 0", outs),
            "floor": each("q_least <= qh#", outs),
            "states": each("admissible(rho#, w#)", self.roads),
            "arrival": f"({' or '.join(arrives)}) and incoming == (road <= {self.shape.n}) and {data}"
            " and admissible(rhot, wt) and qt == Q(rhot, wt) and vt == V(rhot, wt)",
            "supplies are": " and ".join(supplies),
        }

    def _answers(self) -> dict[str, Entry]:
        """What holds of each of the two answers, whichever roads bind."""
        ins, outs, found = self.ins, self.outs, dict[str, Entry]()
        for h, answer, mark in (("", self.before, " before"), ("h", self.after, " after")):
            promises = ", ".join(f"{name}{mark}" for name in ("definitions", "data", "path", "bounds"))
            base = f"{promises}, priorities, shares, level{h}, limit{h}"
            levels = [SHARE.at(p=answer(f"p{i}"), d=f"d{h}{i}", q=f"q{h}{i}", x=f"top{h}") for i in ins]
            levels += answer.along(f"top{h}")
            highest, lowest = (extreme(which, *(f"level{h}{i}" for i in ins)) for which in ("max", "min"))
            bound = each(f"q{h}# == s{h}#", outs, " or ")
            stop = f"{each(f'q{h}# == d{h}#', ins)} or {bound}"
            if self.contract.strict:
                on_line = f"{highest} == {lowest} and ({each(f'q{h}# == d{h}#', ins, ' or ')} or {bound})"
                stop = f"{each(f'd{h}# == 0', ins, ' or ')} or {on_line}"
            order = each(f"0 <= q{h}# <= d{h}# and (q{h}# == d{h}# or level{h}# == {highest})", ins)
            first = f"{base}, first{mark}, hbar{mark}"
            least = f"hbar{h} == {extreme('min', *(f'limit{h}{r}' for r in self.roads))}"
            line = answer.cite(self.priority_line())
            found |= {
                f"order{mark}": Step(order, base, levels),
                f"stop{mark}!": Step(stop, f"{first}, stop{mark}, full{mark}, supplies are", levels),
                f"lowest level{mark}": Step(f"hbar{h} == {lowest}", first, levels),
                f"first step{mark}": Step(least, f"{first}, supplies are, feeders, feed", [*levels, *line]),
            }
            for j in outs:
                turning = f"q{h}{j} == {total(f'a{j}#*q{h}#', ins)}"
                balance = column(
                    self.merging.balance, j, q=f"q{h}#", w=f"w{h}#", psi=f"q{h}{j}", m=f"w{h}{j}"
                )
                carried = f"q{h}{j}*w{h}{j} == ({total(f'a{j}#*q{h}#', ins)})*w{h}{j}"
                statement = f"{turning} and {carried} == {total(f'a{j}#*q{h}#*w{h}#', ins)}"
                found[f"{'new ' * bool(h)}mix {j}"] = Step(
                    statement, f"{promises}, merging{mark}, shares", [balance]
                )
        mixes = ", ".join(f"mix {j}, new mix {j}" for j in outs)
        turning = " and ".join(f"q{h}{j} == {total(f'a{j}#*q{h}#', ins)}" for h in ("", "h") for j in outs)
        found |= {name: self.all_of(both(name)) for name in ("order", "lowest level", "first step")}
        return found | {"stop": self.all_of("stop before!, stop after!"), "turning": Step(turning, mixes)}

    def priority_line(self) -> list[Instance]:
        c, cites = self.contract, []
        for j in self.outs:
            lemmas = self.merging.conserves, self.merging.flows, self.merging.between
            cites += [column(lemma, j, q="p#") for lemma in lemmas]
            supply = f"supply({c.mix(j, 'p#')}, v{j})"
            cites += [roads.SUPPLY.at(w=c.mix(j, "p#"), v=f"v{j}"), _RATIO.at(a=supply, b=f"feed{j}")]
        return cites

    def _wave(self) -> dict[str, Entry]:
        """Only a w-wave through a queue arrives with more demand than flux."""
        ins, outs, known = self.ins, self.outs, f"arrival, states, {both('definitions, data')}, states before"
        cites = [
            roads.STATE.at(rho="rhot", w="wt"),
            *(roads.STATE.at(rho=f"rho{r}", w=f"w{r}") for r in self.roads),
        ]
        for r in self.roads:
            lemma = roads.ARRIVES_IN if r in ins else roads.ARRIVES_OUT
            cites.append(
                lemma.at(rho=f"rho{r}", w=f"w{r}", q=f"q{r}", v=f"V(rho{r}, w{r})", d=f"d{r}", dt=f"dh{r}")
            )
        self.arrives, self.arrival = cites, known
        self.daggers = [roads.OWN_DAGGER.at(rho=f"rho{r}", w=f"w{r}") for r in ("t", *self.roads)]
        """For the steps that follow a wave in w. These ask more of the model."""
        on_road = each("road == # and q_road == q# and w_road == w#", self.roads, " or ")
        side = f"(road <= {self.shape.n} if incoming else road > {self.shape.n} and wt == w_road)"
        queue = "dw > 0 and qt < dh# and (qt >= q# or dh# <= d# and wt < w#)"
        carries = (
            "wL <= wt <= wR and v_road >= 0 and qt == carried(wt, vt) and q_road == carried(w_road, v_road)"
        )
        return {
            "drivers": Step(f"wL <= wt <= wR and {each('wL <= w# <= wR', self.roads)}", known, cites),
            "wave": Step(f"({on_road}) and {side} and qt >= 0", known, cites),
            "size of the wave": Step("dq == abs(qt - q_road) and dw == abs(wt - w_road)", "wave, dq, dw"),
            "flux": Step("q_road >= 0", known, cites),
            "carried": Step(f"{carries} and wL <= w_road <= wR", known, [*cites, *self.daggers]),
            "new drivers": Step(each("wh# == (wt if road == # else w#)", ins), "arrival, path after"),
            "demands": Step(
                each(f"(dh# == qt or {queue}) if road == # else dh# == d#", ins),
                f"{known}, size of the wave",
                cites,
            ),
            "speeds": Step(
                each(
                    "wd# == w# and vd# >= 0 and (supply(w#, vd#) == qt and (qt < q# and vd# < v#"
                    " or qt > q# and vd# > v# and q# == s#) if road == # else vd# == v#)",
                    outs,
                ),
                f"{known}, supplies are",
                cites,
            ),
        }
