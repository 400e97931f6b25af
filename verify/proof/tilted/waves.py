"""How far one wave moves the answer of `tilted`. It keeps the junction lemma's steps that need no p."""

from model.shape import Shape
from verify.claims.notation import each
from verify.claims.tilted import moved
from verify.proof.deduction import Entry, Step, named
from verify.proof.junction import flux_steps, mix_steps, sign_steps
from verify.proof.junction.interaction import Interaction
from verify.proof.junction.sign_steps import PARTS
from verify.proof.junction.supply_facts import demand_facts, supply_facts
from verify.proof.smt.prover import Prover
from verify.proof.solver import roads
from verify.proof.solver.merging import PRODUCT
from verify.proof.tilted.continuity import junction
from verify.proof.tilted.full_exit import when_tilted
from verify.proof.tilted.priorities import priority_facts
from verify.proof.tilted.two_answers import LEVELS, comparison, exchange, lacks

_WAVE = f"{LEVELS}, end, endh, lack, lackh, wave, size of the wave, demands, demands rise little, rise, fall"
_HBAR = "lowest level, d_hbar"


def waves(prover: Prover, shape: Shape) -> Interaction:
    proof, ins = Interaction(prover, shape, priorities=("pt", "pth")), shape.incoming
    proof.entries |= supply_facts(proof) | demand_facts(proof) | sign_steps.basics(shape)
    proof.entries |= flux_steps.fluxes(shape, "") | mix_steps.drivers(shape)
    states = [roads.STATE.at(rho=f"rho{r}", w=f"w{r}") for r in ("t", *ins)]
    proof.entries |= {
        "junction": junction(shape),
        "priorities": proof.all_of("priorities are positive, prioritiesh are positive"),
        "close drivers": Step(
            each("wL <= w# <= wR and wL <= wd# <= wR and abs(wd# - w#) <= dw", ins),
            "states, arrival, dw",
            states,
        ),
        "no shift": Step("dw != 0 or W == 0", "shift"),
        "W covers any supply": proof.all_of("shift"),
    }
    proof.entries |= priority_facts(proof, shape) | comparison(shape, (proof.before, proof.after), "w")
    proof.entries |= lacks(shape, "R*rise", "fall") | _fluxes(shape) | _functionals(shape)
    return proof


def _fluxes(shape: Shape) -> dict[str, Entry]:
    outs, lemma, found = shape.outgoing, when_tilted(shape.n), dict[str, Entry]()
    for j in outs:
        known, v = "speeds, wave, rise, fall", f"vd{j}"
        found[f"road {j} limits gains"] = exchange(lemma, j, True, "w", known, v=v, over="0", under="rise")
        found[f"road {j} limits losses"] = exchange(lemma, j, False, "w", known, v=v, over="fall", under="0")
    before, after = (f"({each(f'q{h}# == s{h}#', outs, ' or ')})" for h in ("", "h"))
    gains = f"{named('road # limits gains', outs)}, K is large enough, U, D, up, down, shift"
    cap, fell = "(R*dq + 3*W)", "(abs(d_hbar) + 3*W)"
    sizes = [PRODUCT.at(x="R", y=y) for y in ("rise", "-rise", "dq - rise")] + [PRODUCT.at(x="R - 1", y="dq")]

    def why(statement: str) -> Step:
        return Step(statement, f"{_WAVE}, {_HBAR}, d_gamma, G, constants", sizes, linear=True)

    def hence(statement: str, uses: str, *factors: tuple[str, str]) -> Step:
        return Step(statement, uses, [PRODUCT.at(x=x, y=y) for x, y in factors], linear=True)

    return found | {
        "why the fluxes move": why(
            f"U + D <= {cap} or {before} and D <= lack <= {cap} or {after} and U <= lackh <= {cap}"
        ),
        "stability": hence(
            f"U + D <= {moved('dq')}",
            f"why the fluxes move, {gains}, {named('road # limits losses', outs)}",
            *(("K", y) for y in (cap, f"{cap} - lack", f"{cap} - lackh")),
        ),
        "fluxes by Γ and h̄": why("U + D <= 2*G + 6*W"),
        "fluxes by the strength": hence(
            f"U + D <= {moved('S')}",
            "stability, fluxes by Γ and h̄, S, G, K is large enough, constants, shift, size of the wave",
            *(("R", "S - dq"), ("K", "R*(S - dq)"), ("K - 1", "W"), ("R - 1", "S"), ("K - 1", "R*S")),
        ),
        "why Γ rises after a fall": why(f"qt >= q_road or d_gamma <= W or {before} and lack <= {fell}"),
        "Γ after a fall": hence(
            f"qt >= q_road or d_gamma <= K*{fell}",
            f"why Γ rises after a fall, {gains}, d_gamma",
            *(("K", f"{fell} - lack"), ("K - 1", fell)),
        ),
        "Y is not negative": hence("Y >= 0", "priorities are positive", ("-Y", "pt1")),
        "h̄ by the fluxes": hence(
            "d_hbar <= Y*U + W",
            f"{LEVELS}, {_HBAR}, Y is not negative",
            ("Y", "U"),
            *(("Y", f"U - qh{i} + q{i}") for i in shape.incoming),
        ),
        "h̄ rises little": hence(
            f"d_hbar <= Y*{moved('dq')} + W",
            "h̄ by the fluxes, stability, Y is not negative, D, down",
            ("Y", f"{moved('dq')} - U"),
        ),
        "why h̄ rises after a fall": why(f"qt >= q_road or d_hbar <= W or {before} and lack <= 3*W"),
        "h̄ after a fall": hence(
            "qt >= q_road or d_hbar <= (1 + 3*Y*K)*W",
            f"why h̄ rises after a fall, h̄ by the fluxes, Y is not negative, {gains}",
            *(("K", "3*W - lack"), ("K", "W"), ("Y", "K*W"), ("Y", "3*K*W - U")),
        ),
    }


def _functionals(shape: Shape) -> dict[str, Entry]:
    mixing = "(wR - wL)/q_least"
    return {
        "TV_Q by the fluxes": Step("d_tv_q <= 2*(U + D)", f"TV_Q by parts, outflow, {PARTS}"),
        "TV_w by the strength": Step(
            f"q_least <= 0 or d_tv_w <= {mixing}*{moved('S')} + {shape.m - 1}*dw",
            "TV_w by the fluxes, fluxes by the strength, range",
        ),
    }
