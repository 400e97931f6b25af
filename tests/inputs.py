"""Where the examples are, and the models that many tests use."""

from fractions import Fraction
from pathlib import Path

from cases.model_file import find_model
from model.flux.spec import BUILT_IN, ModelSpec

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "examples"
SCENARIOS = EXAMPLES / "scenarios"
GALLERY = sorted((EXAMPLES / "gallery").glob("*.model.toml"))


def model(name):
    return BUILT_IN.get(name) or find_model(f"{name}.model.toml", EXAMPLES)


def published(name):
    return find_model(f"{name}.model.toml", EXAMPLES / "gallery")


def arz(low, high):
    return ModelSpec("arz-range", (Fraction(low), Fraction(high)), velocity="w - rho")
