from fractions import Fraction
from pathlib import Path

from cases.model_file import find_model
from model.flux.spec import BUILT_IN, ModelSpec

EXAMPLES = Path(__file__).parents[2] / "examples"


def model(name):
    return BUILT_IN.get(name) or find_model(f"{name}.model.toml", EXAMPLES)


def arz(low, high):
    return ModelSpec("arz-range", (Fraction(low), Fraction(high)), velocity="w - rho")
