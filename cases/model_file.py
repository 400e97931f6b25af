"""Model files, and the `model` key of a scenario."""

from pathlib import Path
from typing import Any

from cases.fields import each, optional, required, table, text, written
from cases.files import read_data
from model.errors import InputError, located
from model.expression.syntax import canonical_name
from model.flux.spec import BUILT_IN, ModelSpec
from model.flux.symbolic import symbolic_model
from model.numbers.reading import read_rational

KEYS = ("format", "name", "velocity", "flux", "w_range", "rho_max", "parameters")


def find_model(reference: object, folder: Path = Path()) -> ModelSpec:
    """A built-in name, a path relative to `folder`, or a table with the keys of a model file."""
    if isinstance(reference, ModelSpec):
        return reference
    if isinstance(reference, dict):
        return read_model(reference, "model")
    name = str(reference) if isinstance(reference, Path) else text(reference)
    if name in BUILT_IN:
        return BUILT_IN[name]
    path = folder / name
    if not path.is_file():
        raise InputError(f"{name!r} is neither a file nor one of the built-in models {', '.join(BUILT_IN)}")
    with located(file=str(path)):
        return read_model(read_data(path), path.name.split(".")[0])


def read_model(data: object, default_name: str) -> ModelSpec:
    fields = table(data, KEYS)
    w_range = each(fields, "w_range", read_rational)
    if len(w_range) != 2:
        raise InputError("expected [lowest w, highest w]", "w_range")
    spec = ModelSpec(
        name=optional(fields, "name", text) or default_name,
        w_range=(w_range[0], w_range[1]),
        velocity=optional(fields, "velocity", text),
        flux=optional(fields, "flux", text),
        rho_max=optional(fields, "rho_max", str),
        parameters=optional(fields, "parameters", _parameters) or (),
    )
    symbolic_model(spec)  # a bad formula is reported now, while the file is known
    return spec


def _parameters(data: Any) -> tuple[tuple[str, Any], ...]:
    fields = table(data, data)
    return tuple((canonical_name(name), required(fields, name, read_rational)) for name in fields)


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
