"""The supply `s` of a road at speed `v` for drivers `w`, and its derivative `s_w`. The case is `point`."""

from typing import Any

from cases.fields import required, table
from model.errors import InputError
from model.flux.symbolic import RHO
from model.numbers.reading import read_number
from verify.repair.growth import function, rate
from verify.subjects import Case, Setting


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
    return [found | {"wL": diagram.w_low, "wR": diagram.w_high}]
