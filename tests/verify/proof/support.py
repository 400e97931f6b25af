from dataclasses import replace
from fractions import Fraction
from functools import cache

from model.errors import Undecided
from model.flux.spec import ModelSpec
from model.shape import Shape
from verify.claims.catalogue import catalogue
from verify.job import PROFILES, Job
from verify.judge.verdicts import weigh
from verify.proof.smt.prover import Prover, Unproved
from verify.running.engines import ENGINES, decide, go_further

SQUARE, QUICK = Shape(2, 2), PROFILES["quick"]
NEWELL = "w*(1 - exp((1 - 1/rho)/2))"


def arz(top, velocity="w - rho"):
    return ModelSpec("model", (Fraction(1), Fraction(top)), velocity=velocity)


NARROW = arz("5/4")


def claim_of(claim_id, shape=SQUARE):
    return next(claim for claim in catalogue(shape) if claim.id == claim_id)


def new_prover(model=NARROW, shape=SQUARE, profile=QUICK):
    return Prover(Job(model, shape, profile))


@cache
def shared_prover(shape=SQUARE):
    """For derivations, in which the model plays no part."""
    return new_prover(shape=shape)


def _derived(derive, prover, claim):
    try:
        return derive(prover, claim)
    except (Unproved, Undecided) as error:
        return str(error)


def evidence(engine, claims, model=NARROW, shape=SQUARE, profile=QUICK):
    """What a prover finds, by the two stages of a run."""
    prover = shared_prover(shape) if profile == QUICK else new_prover(model, shape, profile)
    derived = {c.id: [_derived(d, prover, c) for d in ENGINES[engine].derive.values()] for c in claims}
    return decide(Job(model, shape, profile), claims, engine, derived).evidence


def searched(engine, claims, model=NARROW, shape=SQUARE, earlier=()):
    """What a search finds. It follows the leads of the `earlier` evidence first."""
    chosen = [replace(claim, engines=(engine,)) for claim in claims]
    return go_further(Job(model, shape, QUICK), chosen, earlier, []).evidence


def weighed(pieces):
    return {p.claim: weigh([other for other in pieces if other.claim == p.claim]).verdict for p in pieces}


def verdicts(*arguments, **options):
    return weighed(evidence(*arguments, **options))
