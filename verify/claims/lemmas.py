"""The lemmas, propositions and remarks of §2 to §4, each as printed and, where need be, corrected."""

from model.shape import Shape
from verify.claim import Claim
from verify.lemmas.statements import roads, steps, system, waves


def claims(shape: Shape) -> list[Claim]:
    return [claim for part in (system, waves, roads, steps) for claim in part.claims()]
