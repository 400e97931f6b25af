"""The junction lemma for n × m roads, cut into steps that z3 decides quickly. No step knows the model.

A step names all that it may use: facts, assumptions, earlier steps, and the abbreviations that it unfolds.
Every other name in it is a free variable. Past 2 × 2 some steps are false, and z3 then says so.
"""

from model.shape import Shape
from verify.repair.steps.basics import basics
from verify.repair.steps.drivers import drivers
from verify.repair.steps.fluxes import fluxes
from verify.repair.steps.hbar import hbar
from verify.repair.steps.step import Step


def steps(shape: Shape, variant: str = "") -> dict[str, Step]:
    return basics(shape) | fluxes(shape, variant) | hbar(shape) | drivers(shape)
