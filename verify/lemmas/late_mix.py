"""The one step of consistency that H1 to H6 do not give.

The answer Û on an outgoing road may be free for its mix ŵ, and yet congested for the lower w that enters
first, before a road of higher w has had its turn. Solving again may then stop early.
"""

from typing import Any

import sympy
import z3

from model.flux.symbolic import RHO, W, symbolic_model
from reports.document import Query
from verify.job import Job
from verify.lemmas.any_model import OPTIONS, AnyModel
from verify.smt.diagram import DiagramTerms, Term, Z3Diagram
from verify.smt.prover import Prover

_RHO_HAT, _W_HAT, _RHO_EARLY, _W_EARLY = z3.Reals("rho_hat w_hat rho_early w_early")


def _out_of_reach(model: DiagramTerms, rho: Term) -> tuple[list[Any], Any]:
    """Drivers of w ≤ wR cannot raise the mix from a congested (ρ, w_early) to Û within the flux of Û."""
    given = [model.admissible(_RHO_HAT, _W_HAT), model.admissible(rho, _W_EARLY), _RHO_HAT > 0, rho > 0]
    given += [_W_EARLY < _W_HAT, model.velocity(rho, _W_EARLY) == model.velocity(_RHO_HAT, _W_HAT)]
    given += [model.lambda1(_RHO_HAT, _W_HAT) >= 0]
    beyond = rho * (model.w_high - _W_EARLY) > _RHO_HAT * (model.w_high - _W_HAT)
    return given, z3.Or(model.lambda1(rho, _W_EARLY) >= 0, beyond)


def out_of_reach(prover: Prover) -> list[Query]:
    model = Z3Diagram(prover.job.model)
    given, goal = _out_of_reach(model, _RHO_EARLY)
    name = "a lower w for which a free Û is congested cannot precede ŵ with enough flux"
    return [prover.impossible(name, [*given, z3.Not(goal), *model.facts])]


def sigma_ignores_w(job: Job) -> bool:
    """V = f(ρ) g(w). Then, by H5 and H6, a state that is free for ŵ is free for each lower w."""
    first, *others = symbolic_model(job.model).pieces
    return not others and sympy.separatevars(first.velocity, [RHO, W], dict=True) is not None


def room_on_the_way(prover: Prover, mixing: bool) -> list[Query]:
    """(ψ, w_early) is the inflow at an earlier h. Without `mixing`, its w is ŵ from the start."""
    model, (psi, v) = AnyModel(), z3.Reals("psi v")
    q, v_hat = model.flux(_RHO_HAT, _W_HAT), model.velocity(_RHO_HAT, _W_HAT)
    given = [model.admissible(_RHO_HAT, _W_HAT), model.sigma(_W_HAT) >= _RHO_HAT, model.in_range(_W_EARLY)]
    given += [v > 0, psi >= 0, psi <= q, psi < model.supply(_W_EARLY, v)]
    given += [z3.Implies(psi == q if mixing else psi > 0, z3.Or(psi == 0, _W_EARLY == _W_HAT))]
    queries = []
    if mixing:
        rho, top = model.rho_dagger(_W_EARLY, v_hat), model.w_high
        premises, conclusion = _out_of_reach(model, rho)
        grown = psi * (top - _W_EARLY) <= q * (top - _W_HAT)
        # z3 is quick with the products apart from the unknown functions, and slow with the two together.
        beyond = conclusion.arg(1)
        step = z3.Implies(z3.And(beyond, v_hat > 0, top > _W_EARLY), psi < rho * v_hat)
        plain = [(v_hat, z3.Real("v_hat"))]
        queries = prover.prove(
            "the same in fluxes", [z3.substitute(grown, *plain)], z3.substitute(step, *plain)
        )
        given += [z3.Implies(z3.And(premises), conclusion), step]
    goal = psi < model.supply(_W_EARLY, v_hat)
    name = "outgoing road: an earlier inflow that had room under U has room under a free Û"
    return [*queries, *prover.prove(name, [*given, *model.facts], goal, **OPTIONS)]
