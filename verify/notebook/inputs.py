"""Turn what Python has at hand into what a file could say: floats, numpy's types, and earlier results.

The readers of files see none of this, so files stay strict.
"""

from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any

import numpy as np

from cases.points import read_lanes
from model.display import Tabular
from model.errors import InputError
from model.flux.choice import diagram_of
from model.flux.diagram import Diagram, State
from model.flux.spec import ONLY_W
from model.junction import Junction
from model.numbers.backend import Exact
from model.numbers.inexact import Inexact, plain_number, shares
from model.numbers.interval import Interval
from model.numbers.reading import read_number
from model.numbers.rounded import FLOAT

_MAX_DEPTH = 20


def plain(value: Any, depth: int = 0) -> Any:
    """In dicts, lists and the numbers that `read_number` takes. What is unknown is left for it to refuse."""
    if depth > _MAX_DEPTH:
        raise InputError(f"is nested more than {_MAX_DEPTH} deep")
    if isinstance(value, State):
        value = {"rho": value.rho, "w": value.w} | ({} if value.lanes == 1 else {"lanes": value.lanes})
    if isinstance(value, Junction):
        value = {"priority": value.priority, "distribution": value.distribution, "mode": value.mode}
    if isinstance(value, Mapping) and not isinstance(value, Tabular):
        return {key: x if key == "model" else plain(x, depth + 1) for key, x in value.items()}
    if hasattr(value, "__array__") and not isinstance(value, np.generic):
        array = np.asarray(value)
        value = list(array) if array.ndim else array[()]
    if isinstance(value, list | tuple | range):
        return [plain(x, depth + 1) for x in value]
    return plain_number(value)


def settled(data: Any, diagram: Diagram | None, lanes: Any = 1) -> Any:
    """`plain` data with the rounding of floats undone where it would make them inadmissible."""
    if isinstance(data, list):
        return [settled(entry, diagram, lanes) for entry in data]
    if not isinstance(data, dict):
        return Fraction(data) if isinstance(data, Inexact) else data
    data, lanes = dict(data), data.get("lanes", lanes)
    if isinstance(data.get("priority"), list):
        data["priority"] = shares(data["priority"])
    if isinstance(data.get("distribution"), list):
        data["distribution"] = [shares(x) if isinstance(x, list) else x for x in data["distribution"]]
    if diagram and not diagram.defect:
        with suppress(InputError, ArithmeticError):  # the reader will say what is wrong
            data |= _admissible(data, diagram.with_lanes(read_lanes(lanes)))
    for key in ("road", "format", "events", "fronts"):  # 2.0 is a whole number
        if isinstance(number := data.get(key), Fraction) and number.denominator == 1:
            data[key] = int(number)
    return {key: x if key == "model" else settled(x, diagram, lanes) for key, x in data.items()}


def _admissible(road: dict[str, Any], diagram: Diagram) -> dict[str, Any]:
    found = {"w": w_within(road["w"], diagram)} if "w" in road else {}
    w = found.get("w", ONLY_W if diagram.model.spec.first_order else None)
    if w is not None and "rho" in road:
        found["rho"] = rho_within(road["rho"], read_number(w), diagram)
    return found


def w_within(w: Any, diagram: Diagram) -> Any:
    """An end of the range, for a float that only its rounding puts beyond."""
    if not isinstance(w, Inexact):
        return w
    inside = min(max(w, diagram.model.w_low), diagram.model.w_high)
    return Fraction(inside) if abs(w - inside) <= w.error * abs(inside) else w


def rho_within(rho: Any, w: Exact, diagram: Diagram) -> Any:
    """The jam density, for a float that only its rounding puts beyond."""
    if not isinstance(rho, Inexact):
        return rho
    rough = diagram_of(diagram.model.spec, FLOAT).with_lanes(diagram.lanes)
    if rho < 0.99 * rough.rho_max(float(w)):
        return rho
    number, compare = diagram.numbers.number, diagram.numbers.compare
    jam = diagram.rho_max(number(w))
    is_close = compare(number(rho * (1 - rho.error)), jam) <= 0 < compare(number(Fraction(rho)), jam)
    return plain(jam) if is_close else rho


def has_intervals(data: Any) -> bool:
    if isinstance(data, dict | list):
        return any(map(has_intervals, data.values() if isinstance(data, dict) else data))
    return isinstance(data, Interval)
