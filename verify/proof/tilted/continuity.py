"""The fluxes of `tilted` are Lipschitz in the data, and so are APRSOM's on a transversal model.

Take the answer that stops at the lower h. A road sends less in the other only by what its demand or its
priority is lower, and a full exit bounds what the rest gain. The second set of data is `rhod#` and `wd#`.
"""

from functools import partial

from model.shape import Shape
from verify.claims.notation import TRANSVERSAL, each, least_share, total
from verify.claims.tilted import constants
from verify.judge.evidence import Known
from verify.proof.deduction import Deduction, Entry, Lemma, Step, named, theorem
from verify.proof.junction.interaction import AFTER, abbreviations
from verify.proof.smt.prover import Prover
from verify.proof.solver import roads
from verify.proof.solver.code_proof import Answer
from verify.proof.solver.contract import Contract
from verify.proof.solver.merging import PRODUCT, TIMES
from verify.proof.tilted.full_exit import TRANSVERSAL_MARGIN, when_tilted, when_transversal
from verify.proof.tilted.priorities import priority_facts
from verify.proof.tilted.two_answers import LEVELS, comparison, exchange, lacks

CONSTANT = "(1 + K)*(Lip + 2*E)"
_APART = "(abs(rhod - rho) + abs(wd - w))"
SLOPES = theorem(
    "The mean value theorem for V, first in w and then in ρ. A demand is the largest r·V(r, w) for r ≤ ρ, "
    "and a supply the largest min(Q(r, x), r·v), so their slopes in ρ and w are at most Lip.",
    "admissible(rho, w) and admissible(rhod, wd) and wL <= x <= wR",
    f"Lip >= 0 and abs(demand(rhod, wd) - demand(rho, w)) <= Lip*{_APART}"
    f" and abs(supply(x, V(rhod, wd)) - supply(x, V(rho, w))) <= Lip*{_APART}",
    "Lip",
    roads.STANDING,
)


def junction(shape: Shape) -> str:
    ins, outs = shape.incoming, shape.outgoing
    rows = (f"{each(f'a#{i} > 0', outs)} and {total(f'a#{i}', outs)} == 1" for i in ins)
    return f"{each('p# > 0', ins)} and {total('p#', ins)} == 1 and {' and '.join(rows)}"


def continuity(prover: Prover, shape: Shape, is_tilted: bool = True) -> Deduction:
    """Its entry `continuity` is the claim. The whole distance stands in for dw."""
    ins, outs, every = shape.incoming, shape.outgoing, [*shape.incoming, *shape.outgoing]
    proof, contract = Deduction(prover), Contract(shape)
    sums = {name: text for name, text in abbreviations(shape).items() if name.startswith(("up", "down"))}
    sums |= {"U": total("up#", ins), "D": total("down#", ins), "other_change": "U + D"}
    sums |= {f"level{h}{i}": f"q{h}{i}/pt{h}{i}" for h in ("", "h") for i in ins}
    sums |= {f"apart{r}": f"abs(rhod{r} - rho{r}) + abs(wd{r} - w{r})" for r in every}
    sums |= {"dw": total("apart#", every), "data_distance": "dw", "exits": f"Lip*({total('apart#', outs)})"}
    proof.entries |= {name: f"{name} == ({text})" for name, text in sums.items()}
    given = "junction, states, priorities{} are positive"
    answers = (
        Answer(proof, contract, " before", given.format(""), p="pt#", rhoh="rhob#", wh="wb#", qh="q#"),
        Answer(proof, contract, " after", given.format("h"), p="pth#", **AFTER),
    )
    states = [roads.STATE.at(rho=f"rho{d}{i}", w=f"w{d}{i}") for i in ins for d in ("", "d")]
    proof.entries |= {
        "junction": junction(shape),
        "constants": partial(Known, ("mu >= 0 and q_top > 0 and R >= 1",), needs=("mu", "q_top", "R")),
        "states": each("admissible(rho#, w#) and admissible(rhod#, wd#)", every),
        "supplies are": each("s# == supply(wb#, v#) and sh# == supply(wh#, vd#)", outs),
        "close drivers": Step(
            each("wL <= w# <= wR and wL <= wd# <= wR and abs(wd# - w#) <= dw", ins),
            "states, dw, apart",
            states,
        ),
    }
    facts, lemma = (priority_facts, when_tilted) if is_tilted else (_untilted, when_transversal)
    proof.entries |= facts(proof, shape) | comparison(shape, answers, "wb")
    proof.entries |= lacks(shape, "exits", "exits") | _steps(shape, lemma(shape.n))
    return proof


def transversal_constants(shape: Shape) -> dict[str, str]:
    slopes = "(1 + mu*(wR - wL))**2/((1 - kappa)*a_min)"
    return {"a_min": least_share(shape), "K": slopes, "E": "mu*q_top"}


def _untilted(proof: Deduction, shape: Shape) -> dict[str, Entry]:
    """APRSOM on a transversal model, in the place of `priority_facts`: its priorities stay."""
    meanings = transversal_constants(shape) | {"p_min": constants(shape)["p_min"], "Y": "1/p_min"}
    meanings |= {"W": "E*dw", "J": "0", "eta": "q_top*Y**2*J*dw"}
    found: dict[str, Entry] = {name: f"{name} == ({text})" for name, text in meanings.items()}
    for h in ("", "h"):
        found[f"priorities{h} are positive"] = Step(
            each(f"0 < pt{h}# <= 1 and Y*pt{h}# >= 1", shape.incoming), "junction, no tilt, p_min, Y"
        )
        found |= {f"tilted{h} enough for road {j}": "True" for j in shape.outgoing}
    return found | {
        "no tilt": each("pt# == p# and pth# == p#", shape.incoming),
        "the priorities move little": Step(each("abs(pth# - pt#) <= J*dw", shape.incoming), "no tilt, J"),
        "the rate": partial(Known, (f"kappa >= 0 and {TRANSVERSAL}",), needs=("kappa", TRANSVERSAL)),
        "K is large enough": Step(
            f"K >= 1 and K*({TRANSVERSAL_MARGIN})*a_min == 1 + mu*(wR - wL)",
            "K, least entries, the rate, constants, range",
        ),
        "shift": Step("eta == 0 and W == mu*q_top*dw >= 0", "W, E, eta, J, constants, range"),
    }


def _steps(shape: Shape, lemma: Lemma) -> dict[str, Entry]:
    ins, outs, every = shape.incoming, shape.outgoing, [*shape.incoming, *shape.outgoing]
    slopes = [
        SLOPES.at(**{name: f"{name}{r}" for name in ("rho", "w", "rhod", "wd")}, x=f"{mix}{r}")
        for r in every
        for mix in ("wb", "wh")
    ]
    slopes += [
        TIMES.at(a=f"apart{r}", b=f"abs(rhod{r} - rho{r}) + abs(wd{r} - w{r})", c="Lip") for r in every
    ]
    slopes += [PRODUCT.at(x="Lip", y=f"apart{r}") for r in every]
    slopes += [TIMES.at(a="dw", b=total("apart#", every), c="Lip")]
    known = "states, apart, dw, exits, definitions before, definitions after, data before, data after"
    supplies = "supply(wh#, vd#) <= supply(wh#, v#) + exits and supply(wb#, v#) <= supply(wb#, vd#) + exits"
    found: dict[str, Entry] = {
        "the demands move little": Step(f"{total('abs(dh# - d#)', ins)} + exits <= Lip*dw", known, slopes),
        "the supplies move little": Step(f"exits >= 0 and {each(supplies, outs)}", known, slopes),
    }
    for j in outs:
        for name, gains, v in (("gains", True, "v"), ("losses", False, "vd")):
            slack = {"v": f"{v}{j}", "over": "exits", "under": "0"}
            found[f"road {j} limits {name}"] = exchange(
                lemma, j, gains, "wb", "the supplies move little", **slack
            )
    cap = "(Lip*dw + 2*W)"
    before, after = (each(f"q{h}# == s{h}#", outs, " or ") for h in ("", "h"))
    return found | {
        "why the fluxes move": Step(
            f"U + D <= {cap} or ({before}) and D <= lack <= {cap} or ({after}) and U <= lackh <= {cap}",
            f"{LEVELS}, end, endh, lack, lackh, the demands move little, the supplies move little",
            linear=True,
        ),
        "stability": Step(
            f"U + D <= (1 + K)*{cap}",
            f"why the fluxes move, {named('road # limits gains, road # limits losses', outs)}"
            ", K is large enough, U, D, up, down",
            [PRODUCT.at(x="K", y=y) for y in (cap, f"{cap} - lack", f"{cap} - lackh")],
            linear=True,
        ),
        "continuity": Step(
            f"other_change <= {CONSTANT}*data_distance",
            "stability, other_change, data_distance, W",
            [TIMES.at(a="W", b="E*dw", c="K"), TIMES.at(a="dw", b="data_distance", c=CONSTANT)],
            linear=True,
        ),
    }
