"""Model files, and the `model` key of a scenario."""

import difflib
import os
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any

from cases.fields import check_format, each, listed, optional, table, text, written
from cases.files import read_data
from cases.formulas import read_definitions, read_formula
from model.errors import InputError, located
from model.expression.syntax import canonical_name
from model.flux.spec import BUILT_IN, ModelSpec
from model.flux.symbolic import symbolic_model
from model.numbers.reading import read_rational
from model.spelling import visible

KEYS = ("format", "name", "velocity", "flux", "w_range", "rho_max", "parameters", "definitions")
_READERS: dict[str, Callable[[Any], Any]] = {
    "velocity": read_formula,
    "flux": read_formula,
    "rho_max": read_formula,
    "parameters": lambda entries: table(entries, entries),
    "definitions": read_definitions,
}


def find_model(reference: object, folder: Path = Path()) -> ModelSpec:
    """A built-in name, a path relative to `folder`, or a table with the keys of a model file."""
    if isinstance(reference, ModelSpec):
        return reference
    if isinstance(reference, dict):
        return read_model(reference, "model")
    name = str(reference) if isinstance(reference, Path) else text(reference)
    path = folder / name
    if name in BUILT_IN or not os.path.isfile(path):
        path = folder / name.replace("\\", "/")
        if (plain := canonical_name(visible(name)).lower()) in BUILT_IN:
            return BUILT_IN[plain]
    if not os.path.isfile(path):
        close = "".join(
            f"; did you mean {other}?" for other in difflib.get_close_matches(name[:40], BUILT_IN, 1)
        )
        built_in = ", ".join(BUILT_IN)
        raise InputError(f"{name[:200]!r} is neither a file nor one of the built-in models {built_in}{close}")
    with located(file=str(path)):
        return read_model(read_data(path), path.name.split(".")[0])


def read_model(data: object, default_name: str) -> ModelSpec:
    if isinstance(data, dict) and "junction" in data:
        raise InputError("is a scenario, and a model file is needed here")
    fields = table(data, KEYS)
    check_format(fields)
    given: dict[str, Any] = {
        key: optional(fields, key, read) for key, read in _READERS.items() if key in fields
    }
    if "w_range" in fields:
        given["w_range"] = _w_range(fields)
    spec = ModelSpec(optional(fields, "name", text) or default_name, **given)
    symbolic_model(spec)  # a bad formula is reported now, while the file is known
    return spec


def _w_range(fields: dict[str, Any]) -> tuple[Fraction, ...]:
    if len(optional(fields, "w_range", listed) or ()) != 2:
        raise InputError("expected [lowest w, highest w]; write decimals with a point, as in 1.5", "w_range")
    return each(fields, "w_range", read_rational)


def is_model_file(data: dict[str, Any]) -> bool:
    return not data.keys().isdisjoint(("velocity", "flux", "w_range"))


def model_data(spec: ModelSpec) -> str | dict[str, Any]:
    """What `find_model` reads back, with no need of any other file."""
    if BUILT_IN.get(spec.name) == spec:
        return spec.name
    formulas = {"velocity": spec.velocity, "flux": spec.flux, "rho_max": spec.rho_max}
    return {
        "name": spec.name,
        **{key: formula for key, formula in formulas.items() if formula is not None},
        **({} if spec.first_order else {"w_range": written(spec.w_range)}),
        "parameters": written(dict(spec.parameters)),
        **({"definitions": dict(spec.definitions)} if spec.definitions else {}),
    }
