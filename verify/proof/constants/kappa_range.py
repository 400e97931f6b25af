"""Whether κ = sup (wR - w) s_w/s is below 1, and if not, for which drivers it is."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from cases.w_range import regular_range
from model.errors import InputError, Undecided
from model.flux.choice import diagram_of, is_algebraic, judging_numbers
from model.flux.guesses import largest_of_rate, rounded
from model.flux.spec import ModelSpec
from model.flux.typed import Misread
from model.numbers.rounded import FLOAT
from model.numbers.simplest import simplest_near
from reports.document import Query
from verify.proof.constants.bounds import first_proved
from verify.proof.constants.supply_slopes import constant, default_prover, kappa_bound
from verify.proof.model.premises import premises
from verify.proof.smt.prover import Prover
from verify.subjects import Case, Setting
from verify.subjects.supply import observe

_BELOW_ONE = Fraction(999, 1000)


@dataclass(frozen=True)
class Transversality:
    kappa_low: Fraction
    kappa_high: Fraction
    w_range: tuple[Fraction, Fraction]
    """κ < 1 is proved for the model on this range, which is its own if it is transversal."""

    @property
    def bounds(self) -> str:
        low, high = self.kappa_low, self.kappa_high
        if low == high:
            return f"κ = {plain(high)}"
        return f"{_decimal(low, math.floor)} ≤ κ ≤ {_decimal(high, math.ceil)}"

    @property
    def summary(self) -> str:
        if self.kappa_high < 1:
            return f"{self.bounds}, so the model is transversal"
        verdict = "so the model is not transversal" if self.kappa_low >= 1 else "which leaves κ < 1 open"
        return f"{self.bounds}, {verdict}; κ < 1 holds for w in [{', '.join(map(plain, self.w_range))}]"


def transversality(spec: ModelSpec, prover: Prover | None = None) -> Transversality:
    """Rigorous bounds on κ. Raises `Undecided` if the model breaks the paper's assumptions, or has none."""
    (prover or default_prover(spec)).once(premises)
    return decided(spec)


def range_certificate(prover: Prover) -> list[Query]:
    """The z3 queries that show κ < 1 on the range that `transversality` names."""
    spec = prover.job.model
    bound = kappa_bound(spec, decided(spec).w_range[1])
    return first_proved(prover, bound, [_BELOW_ONE])[1] if is_algebraic(spec) else []


@cache
def decided(spec: ModelSpec) -> Transversality:
    high, low = constant(spec, "kappa"), lower_bound(spec)[0]
    if low > high:
        raise Misread(f"the bound {high} on κ is below its value {low} at a point")
    return Transversality(low, high, spec.w_range if high < 1 else _narrowed(spec))


@cache
def lower_bound(spec: ModelSpec) -> tuple[Fraction, Case]:
    """A bound on κ, and the point that shows it. That keeps off an end of the range where H2 fails."""
    diagram, top = diagram_of(spec, FLOAT), float(spec.w_range[1])
    guess, rho, w = largest_of_rate(spec, lambda rate, w, q: (top - w) * rate, regular_range(spec))
    if math.isnan(w):
        raise Undecided("s_w/s has no value at some state, so no point was found to bound κ from below")
    at_capacity = rho < diagram.sigma(w) * (1 + 1e-6)
    v = diagram.v_max(w) if at_capacity else max(diagram.velocity(rho, w), 1e-6 * diagram.v_max(w))
    found: list[tuple[Fraction, Case]] = []
    tries = ((1e-12, v), (1e-4, v), (1e-12, diagram.velocity(rho, w) * 0.999))
    for at in (w, w + (top - w) / 1000):  # the first may lie on a kink
        for tolerance, speed in () if found else tries:
            point = {"w": simplest_near(at, tolerance), "v": simplest_near(speed, max(tolerance, 1e-4))}
            with suppress(ArithmeticError, InputError):
                found.append((_value_at_least(spec, {"point": point}), {"point": point}))
    if not found:
        raise Undecided(f"κ seems to be {guess:.4g}, but no point could be evaluated rigorously")
    return max(found, key=lambda entry: entry[0])


def _value_at_least(spec: ModelSpec, case: Case) -> Fraction:
    """The value itself if it is a small fraction, else three digits of it."""
    numbers = judging_numbers(spec)
    (at,) = observe(case, Setting(spec, numbers))
    value = (at["wR"] - at["w"]) * at["s_w"] / at["s"]
    near = simplest_near(value, 1e-12)
    with suppress(Undecided):
        if near.denominator <= 1000 and numbers.compare(numbers.number(near), value) <= 0:
            return near
    floor = rounded(float(value) * (1 - 1e-9), math.floor) if near > 0 else Fraction(0)
    if numbers.compare(numbers.number(floor), value) > 0:
        raise Undecided("the supply falls as w grows")
    return floor


def _narrowed(spec: ModelSpec) -> tuple[Fraction, Fraction]:
    """κ < 1 on [wL, u] just if u < w + s/s_w throughout."""
    low, high = spec.w_range
    edge = -largest_of_rate(spec, lambda rate, w, q: -w - 1 / max(rate, 1e-300), spec.w_range).value
    width = min(edge, float(high)) - float(low)
    for share in (0.995, 0.9, 0.5, 0.1) if width > 0 else ():
        top = low + rounded(share * width, math.floor, 2)
        with suppress(Undecided):
            first_proved(default_prover(spec), kappa_bound(spec, top), [_BELOW_ONE])
            return low, top
    return low, low


def _decimal(bound: Fraction, outward: Callable[[Fraction], int]) -> str:
    return plain(rounded(bound, outward, 4) if "/" in plain(bound) else bound)


def plain(value: Fraction) -> str:
    """As a decimal, if that is exact."""
    return str(value) if Fraction(f"{float(value):.10g}") != value else f"{float(value):.10g}"
