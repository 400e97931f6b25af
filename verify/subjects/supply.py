"""The supply `s` of a road at speed `v` for drivers `w`, and its derivative `s_w`. The case is `point`.

The claim's page states what is left out, as `LEFT_OUT`.
"""

from fractions import Fraction
from typing import Any

from cases.fields import required, table
from model.errors import InputError
from model.flux.diagram import Diagram
from model.flux.supply_growth import function, rate
from model.flux.typed import Misread
from model.flux.variables import RHO
from model.numbers.backend import Real
from model.numbers.reading import read_number
from verify.subjects import Case, Setting

LEFT_OUT = (
    "v > 0, since a jammed road has no supply.",
    "The supply has a derivative in w at the point. It is continuous, and lacks one only on kinks.",
)
_STEP = Fraction(1, 10**15)
_TOLERANCE = Fraction(1, 10**6)


def observe(case: Case, setting: Setting) -> list[dict[str, Any]]:
    diagram, numbers = setting.diagram, setting.numbers
    point = required(table(case, ("point",)), "point", lambda data: table(data, ("w", "v")))
    w, v = (numbers.number(required(point, name, read_number)) for name in ("w", "v"))
    if numbers.compare(w, diagram.w_low) < 0 or numbers.compare(w, diagram.w_high) > 0:
        raise InputError("lies outside the model's w_range", "point.w")
    if numbers.compare(v, 0) <= 0:
        raise InputError("must be positive, since a jammed road has no supply", "point.v")
    rho, supply = diagram.rho_dagger(w, v), diagram.supply(w, v)
    for kink in diagram.model.kinks:
        if (rho > diagram.sigma(w) or not kink.has(RHO)) and numbers.is_zero(function(kink, numbers)(rho, w)):
            raise InputError("lies on a kink, where the supply may have no derivative", "point")
    found = {"w": w, "v": v, "s": supply, "s_w": supply * rate(diagram, rho, w)}
    if numbers.rigorous:
        _require_slope(diagram, w, v, supply, found["s_w"])
    return [found | {"wL": diagram.w_low, "wR": diagram.w_high}]


def _require_slope(diagram: Diagram, w: Real, v: Real, supply: Real, slope: Real) -> None:
    """Difference quotients of the supply, which a rigorous diagram holds against the formula as typed."""
    width = diagram.w_high - diagram.w_low
    steps = [h for h in (-_STEP * width, _STEP * width) if h and diagram.w_low <= w + h <= diagram.w_high]
    misses = (abs((diagram.supply(w + h, v) - supply) / h - slope) for h in steps)
    agree = [miss <= _TOLERANCE * (abs(slope) + _TOLERANCE * supply / width) for miss in misses]
    if not all(agree):
        if any(agree):
            raise InputError("lies on a kink, where the supply has no derivative", "point")
        raise Misread(f"difference quotients of the supply do not bear out s_w = {float(slope):.6g}")
