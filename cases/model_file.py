"""Model files, and the `model` key of a scenario."""

import difflib
import os
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

import sympy

from cases.fields import check_format, each, listed, optional, required, table, text, written
from cases.files import read_data
from model.errors import InputError, located
from model.expression.syntax import canonical_name
from model.flux.spec import BUILT_IN, ModelSpec
from model.flux.symbolic import symbolic_model
from model.numbers.reading import read_rational

KEYS = ("format", "name", "velocity", "flux", "w_range", "rho_max", "parameters")
MAX_PARAMETERS = 100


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
        if (plain := canonical_name(name).lower()) in BUILT_IN:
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
    if len(required(fields, "w_range", listed)) != 2:
        raise InputError("expected [lowest w, highest w]; write decimals with a point, as in 1.5", "w_range")
    w_range = each(fields, "w_range", read_rational)
    spec = ModelSpec(
        name=optional(fields, "name", text) or default_name,
        w_range=(w_range[0], w_range[1]),
        velocity=optional(fields, "velocity", _formula),
        flux=optional(fields, "flux", _formula),
        rho_max=optional(fields, "rho_max", _formula),
        parameters=optional(fields, "parameters", _parameters) or (),
    )
    symbolic_model(spec)  # a bad formula is reported now, while the file is known
    return spec


def _formula(value: Any) -> Any:
    """Text or a number; from Python, also a sympy expression."""
    if isinstance(value, int | float | Decimal | Fraction) and not isinstance(value, bool):
        return str(value)
    return value if isinstance(value, sympy.Expr) else text(value)


def _parameters(data: Any) -> tuple[tuple[str, Fraction], ...]:
    if len(table(data, data)) > MAX_PARAMETERS:
        raise InputError(f"there are more than {MAX_PARAMETERS}")
    return tuple((canonical_name(str(name)), required(data, name, read_rational)) for name in data)


def model_data(spec: ModelSpec) -> str | dict[str, Any]:
    """What `find_model` reads back, with no need of any other file."""
    if BUILT_IN.get(spec.name) == spec:
        return spec.name
    formulas = {"velocity": spec.velocity, "flux": spec.flux, "rho_max": spec.rho_max}
    return {
        "name": spec.name,
        **{key: formula for key, formula in formulas.items() if formula is not None},
        "w_range": written(spec.w_range),
        "parameters": written(dict(spec.parameters)),
    }
