"""The five numbers that the repaired theorem takes from a model, each a proved rational upper bound.

kappa  sup (wR - w) s_w/s: the slope of a load is at least 1 - κ.
mu     sup s_w/s: it is at most 1 + μ(wR - wL). κ does not bound μ, since its weight vanishes at wR.
q_top  the largest capacity.
R      exp(μ(wR - wL)), which bounds the ratio of two supplies at one speed.
L      sup ∂(ρ†v)/∂w, for the profile through U†. It is infinite if V is flat enough at ρ = 0.
"""

import math
from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import pairwise

import flint
import sympy

from model.errors import Undecided, in_words
from model.flux.choice import diagram_of, is_algebraic, judging_numbers
from model.flux.guesses import largest_of_quotient, largest_of_rate, rounded, upper_bounds
from model.flux.spec import ModelSpec
from model.flux.supply_growth import dagger_slope, supply_rate
from model.flux.typed import Misread, samples
from model.flux.variables import W
from model.numbers.algebraic import rational_ball
from model.numbers.rounded import FLOAT
from model.shape import Shape
from reports.document import Query
from verify.job import PROFILES, Job
from verify.proof.constants.bounds import Bound, first_proved, rational_above
from verify.proof.smt.prover import Prover

NAMES = ("kappa", "mu", "q_top", "R", "L")
RATE = (
    "The implicit function theorem, where V_ρ is shown not to vanish: ∂ρ†/∂w = -V_w/V_ρ. In a queue s = ρ†v;"
    " at capacity s = Q(σ(w), w), and σ is a peak or follows a kink. The finitely many w at which σ crosses "
    "a kink are left out: they change no chord of s."
)

UNDEFINED = "1/0"
"""A formula that divides by zero has no value, so a claim with this constant says nothing."""
_MAX_EXPONENT = 200
_LOOSE = 1.1


def constants(spec: ModelSpec) -> dict[str, str]:
    """The definitions that claims derive."""
    found = dict.fromkeys(NAMES, UNDEFINED)
    for name in NAMES:
        with suppress(Undecided):
            found[name] = str(constant(spec, name))
    return found


def constant(spec: ModelSpec, name: str) -> Fraction:
    """One of `NAMES`, or `Undecided`."""
    if isinstance(found := proved_constant(spec, name), str):
        raise Undecided(found)
    return found


def certificate(prover: Prover, name: str) -> list[Query]:
    """The z3 queries behind `constant`, put again by a run's own prover."""
    spec = prover.job.model
    value = constant(spec, name)
    if name in ("q_top", "R") or not is_algebraic(spec):
        return []
    return first_proved(prover, _bound(spec, name), [value])[1]


def default_prover(spec: ModelSpec) -> Prover:
    """Claims are stated with the constants, so these must not depend on a run's profile."""
    return Prover(Job(spec, Shape(1, 1), PROFILES["default"]))


def kappa_bound(spec: ModelSpec, top: Fraction) -> Bound:
    return Bound(f"κ for w up to {top}", supply_rate(spec), sympy.Rational(top) - W, top)


def _bound(spec: ModelSpec, name: str) -> Bound:
    top = spec.w_range[1]
    if name == "L":
        return Bound("L = sup ∂(ρ†v)/∂w", [dagger_slope(spec)], 1, top)
    return kappa_bound(spec, top) if name == "kappa" else Bound("μ = sup s_w/s", supply_rate(spec), 1, top)


def _guess(spec: ModelSpec, name: str) -> float:
    if name == "L":
        return largest_of_quotient(spec, dagger_slope(spec))
    top = float(spec.w_range[1])
    return largest_of_rate(
        spec, lambda rate, w, q: rate * (top - w if name == "kappa" else 1), spec.w_range
    ).value


@cache
def proved_constant(spec: ModelSpec, name: str) -> Fraction | str:
    """The value, or why there is none."""
    try:
        if name in ("q_top", "R"):
            return _capacity(spec) if name == "q_top" else _ratio(spec)
        # Boxes need long for a close bound, and only κ's decides anything.
        slack = 1 if is_algebraic(spec) or name == "kappa" else _LOOSE
        values = upper_bounds(slack * _guess(spec, name), is_algebraic(spec))
        value = first_proved(default_prover(spec), _bound(spec, name), values)[0]
        if name != "L":
            _require_no_faster(spec, name, value)
        return value
    except ArithmeticError as error:
        return in_words(error)


def _require_no_faster(spec: ModelSpec, name: str, bound: Fraction) -> None:
    """The bound is proved of a formula for s_w/s. Chords of log s, which use none, must obey it."""
    diagram, top = diagram_of(spec, FLOAT), spec.w_range[1]
    for share in (0.01, 0.1, 0.3, 0.6, 1):
        v = share * diagram.v_max(float(top))
        for a, b in pairwise(map(float, samples(*spec.w_range))):
            growth = math.log(diagram.supply(b, v) / diagram.supply(a, v)) - 1e-7
            if growth * (top - b if name == "kappa" else 1) > bound * (b - a):
                raise Misread(f"the supply grows faster from w = {a:g} to {b:g} than its formula has it")


def _capacity(spec: ModelSpec) -> Fraction:
    """Qmax does not fall as w grows."""
    diagram = diagram_of(spec, judging_numbers(spec))
    return rational_above("the capacity", diagram.q_max(diagram.w_high), diagram.numbers, is_algebraic(spec))


def _ratio(spec: ModelSpec) -> Fraction:
    low, high = spec.w_range
    if (exponent := constant(spec, "mu") * (high - low)) > _MAX_EXPONENT:
        raise Undecided("the supply changes too fast with w for a useful bound")
    value = rounded(math.exp(exponent) * (1 + 1e-9), math.ceil)
    with flint.ctx.workprec(64):
        if not rational_ball(exponent).exp() <= rational_ball(value):
            raise Undecided("ball arithmetic does not confirm the bound on R")
    return value
