from fractions import Fraction

from model.flux.spec import ModelSpec
from model.shape import Shape
from verify.catalogue import catalogue
from verify.job import Job
from verify.profiles import PROFILES
from verify.running.verdicts import weigh

SQUARE = Shape(2, 2)


def arz(top, velocity="w - rho"):
    return ModelSpec("model", (Fraction(1), Fraction(top)), velocity=velocity)


NARROW = arz("5/4")


def claim_of(claim_id, shape=SQUARE):
    return next(claim for claim in catalogue(shape) if claim.id == claim_id)


def evidence(engine, claims, model=NARROW, shape=SQUARE, profile=PROFILES["quick"]):
    tasks = engine.plan(Job(model, shape, profile), claims)
    return [piece for task in tasks for piece in task.run().evidence]


def verdicts(*arguments, **options):
    return {piece.claim: weigh([piece]).verdict for piece in evidence(*arguments, **options)}
