"""A claim from the steps of the junction lemma. A, p and the model's numbers are symbols."""

from collections.abc import Collection, Sequence
from functools import partial

from model.errors import Undecided
from model.expression.syntax import parse
from model.shape import Shape
from reports.document import Query
from verify.claim import Claim
from verify.claims.notation import SHIFT
from verify.judge.evidence import Known
from verify.proof.deduction import Step, granted, together
from verify.proof.junction.flux_steps import fluxes
from verify.proof.junction.hbar_steps import hbar
from verify.proof.junction.interaction import Interaction, with_equal_shares
from verify.proof.junction.loads import loads
from verify.proof.junction.mix_steps import drivers
from verify.proof.junction.routes import explicit, route_of
from verify.proof.junction.sign_steps import assumptions, basics
from verify.proof.junction.supply_facts import demand_facts, supply_facts
from verify.proof.smt.prover import Prover

_REALISED = (
    "priorities, shares, order, stop, lowest level, turning, wave, demands, size of the wave, d_gamma, d_hbar"
)


def junction_lemma(prover: Prover, shape: Shape, variant: str) -> Interaction:
    """A step that needs a claim's own hypotheses is granted here, and listed among the needs."""
    proof = Interaction(prover, shape, variant)
    proof.entries |= supply_facts(proof) | demand_facts(proof) | loads(proof)
    proof.entries |= basics(shape) | fluxes(shape, variant) | hbar(shape) | drivers(shape)
    for name, step in assumptions(shape, variant).items():
        proof.entries[name] = partial(Known, (step.statement,), needs=(name,))
    return proof


def derive(prover: Prover, claim: Claim) -> Known:
    shape = prover.job.shape
    if (route := route_of(claim, shape)) is None:
        raise Undecided("the junction lemma has no constant for this case")
    proof, claim = prover.once(junction_lemma, shape, claim.variant), explicit(claim, route, shape)
    own = {name: text for name, text in claim.definitions if proof.entries.get(name) != f"{name} == ({text})"}
    if clash := own.keys() & proof.entries.keys():
        raise Undecided(f"the claim gives {min(clash)} another meaning")
    if route.shift != SHIFT and "W" in dict(claim.definitions):
        raise Undecided("the route gives W another meaning")
    own["W"] = route.shift

    def context(names: Collection[str]) -> Known:
        return granted(*claim.hypotheses, *(f"{name} == ({own[name]})" for name in own if name in names))

    opaque = ("K", "H", "W") if route.shift == SHIFT else ("K", "H")
    goal = Step(claim.text, route.uses)
    known = proof.check(
        f"the claim: {claim.text}", goal, context([name for name in own if name not in opaque])
    )
    assumed = {name: step for name, step in assumptions(shape, claim.variant).items() if name in known.needs}
    shown = [
        proof.check(name, step, context(parse(step.statement).names())) for name, step in assumed.items()
    ]
    # Only the claim's own needs are struck out, so no assumption can rest on another, or on itself.
    known = known._replace(needs=tuple(need for need in known.needs if need not in assumed))
    met = Known(queries=(_satisfiable(proof, context(list(own)).formulas),))
    return together(known, *shown, met)._replace(formulas=())


def _satisfiable(proof: Interaction, hypotheses: Sequence[str]) -> Query:
    ws = (f"w{h}{road}" for road in proof.roads for h in ("", "h"))
    ones = dict.fromkeys(("wL", "wR", "wt", "q_top", "R", "L", "N", "M", *ws), 1)
    facts = proof.all_of(f"{_REALISED}, level, levelh, spread")().formulas
    return with_equal_shares(proof, proof.shape, (*facts, *hypotheses, "dq > 0"), kappa=0, mu=0, **ones)
