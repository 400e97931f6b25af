"""The numbers that the proofs about `tilted` take from a model, beside those of `supply_slopes`.

mu_t, nu_t  the solver's own bound, s_w/s ≤ mu_t/(1 + nu_t·(w − wL)).
Lip         sup ρ · sup max(−V_ρ, V_w), which bounds the slopes of a demand and a supply in the data.
"""

from fractions import Fraction
from itertools import islice

import sympy

from model.errors import Undecided
from model.flux.choice import diagram_of, is_quadratic, judging_numbers
from model.flux.guesses import largest_of_quotient, upper_bounds
from model.flux.rate_bound import rate_bound
from model.flux.spec import ModelSpec
from model.flux.supply_growth import Branch
from model.flux.symbolic import symbolic_model
from model.flux.variables import RHO, W
from reports.document import Query
from verify.proof.constants import supply_slopes
from verify.proof.constants.bounds import Bound, first_proved, rational_above
from verify.proof.smt.prover import Prover

BOUND = ("mu_t", "nu_t")


def own_bound(spec: ModelSpec) -> dict[str, Fraction]:
    bound = rate_bound(spec)
    return dict(zip(BOUND, (bound.mu, bound.nu), strict=True))


def constants(spec: ModelSpec) -> dict[str, str]:
    """The definitions that claims derive."""
    try:
        own = {name: str(value) for name, value in own_bound(spec).items()}
    except Undecided:
        own = dict.fromkeys(BOUND, supply_slopes.UNDEFINED)
    return supply_slopes.constants(spec) | own


def number_lip(prover: Prover) -> tuple[Fraction, list[Query]]:
    spec = prover.job.model
    model, sharp = symbolic_model(spec), is_quadratic(spec)
    formulas = -model.velocity.diff(RHO), model.velocity.diff(W)
    if model.cancels_in_the_vacuum and not model.kinks:  # V is the mean of Q_ρ, whose slopes are not 0/0
        formulas = -model.flux.diff(RHO, 2) / 2, model.flux.diff(RHO, W)
    slopes = [Branch("all", slope, sympy.S.One) for slope in formulas]
    guess = max(largest_of_quotient(spec, slope) for slope in slopes)
    bound = Bound("the slope of V in ρ and in w", slopes, 1, spec.w_range[1])
    # Boxes need long to fail, as where V_ρ is unbounded, so they get one loose bound to try.
    values = upper_bounds(guess, True) if sharp else islice(upper_bounds(2 * guess, False), 1)
    steepest, queries = first_proved(prover, bound, values)
    diagram = diagram_of(spec, judging_numbers(spec))
    jam = rational_above("the jam density", diagram.rho_max(diagram.w_high), diagram.numbers, sharp)
    return jam * steepest, queries
