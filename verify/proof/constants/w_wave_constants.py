"""The number N in (P4)'s printed bound on h̄, for a model on which w moves all fluxes about alike.

That bound has no term in dw, so a w-wave must not move a supply by much more than it moves its own flux. It
holds if, for k = 0 or 1, the rate of growth with w of a flux q at a fixed speed lies between two multiples of
q^k. N is R times their ratio. k is 0 for `arz` and 1 for `greenshields`.
"""

from contextlib import suppress
from fractions import Fraction

from model.errors import Undecided
from model.flux.choice import is_algebraic
from model.flux.guesses import largest_of_quotient, largest_of_rate, upper_bounds
from model.flux.supply_growth import Branch, supply_rate
from model.flux.symbolic import symbolic_model
from reports.document import Query
from verify.proof.constants.bounds import Bound, first_proved
from verify.proof.constants.supply_slopes import constant
from verify.proof.smt.prover import Prover


def number_n(prover: Prover) -> tuple[Fraction, list[Query]]:
    for k in (0, 1):
        with suppress(Undecided):
            (slow, below), (fast, above) = _slowest(prover, k), _fastest(prover, k)
            return constant(prover.job.model, "R") * max(fast * slow, Fraction(1)), [*below, *above]
    raise Undecided("w moves some fluxes of this model far less than others, so the junction lemma has no N")


def number_m(prover: Prover) -> tuple[Fraction, list[Query]]:
    """The number M in max(q, q̃)·dw ≤ M·dq, for a w-wave alone. It follows from 1 - exp(-x) ≥ x/(1 + x)."""
    (slow, queries), (low, high) = _slowest(prover, 0), prover.job.model.w_range
    return slow + high - low, queries


def _slowest(prover: Prover, k: int) -> tuple[Fraction, list[Query]]:
    spec = prover.job.model
    queue = supply_rate(spec)[0]
    inverse = Branch("all", queue.below * symbolic_model(spec).flux ** k, queue.above)
    bound = Bound(f"q^{k} over the rate of growth", [inverse], 1, spec.w_range[1])
    return first_proved(prover, bound, upper_bounds(largest_of_quotient(spec, inverse), is_algebraic(spec)))


def _fastest(prover: Prover, k: int) -> tuple[Fraction, list[Query]]:
    spec = prover.job.model
    branches = [b._replace(below=b.below * symbolic_model(spec).flux ** k) for b in supply_rate(spec)]
    guess = largest_of_rate(spec, lambda rate, w, q: rate / q**k, spec.w_range).value
    bound = Bound(f"the rate of growth over q^{k}", branches, 1, spec.w_range[1])
    return first_proved(prover, bound, upper_bounds(guess, is_algebraic(spec)))
