"""The lemmas, propositions and remarks of §2 to §4, each as printed and, where need be, corrected."""

from model.shape import Shape
from verify.claim import Claim
from verify.claims.lemmas import roads, step_equation, system, waves


def claims(shape: Shape) -> list[Claim]:
    return [claim for part in (system, waves, roads, step_equation) for claim in part.claims()]
