"""A script that recomputes a violation from the model's formula and the data, with mpmath alone."""

from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from model.errors import InputError
from reports.explain.second_opinion import obstacle
from reports.explain.statement import inequality, model_spec, needed_definitions
from reports.export.python import ELEMENTARY, python
from reports.findings.survey import Entry

_PARTS = {
    "interaction": ("aprsom", "interaction"),
    "junction": ("aprsom", "junction"),
    "point": ("point",),
    "supply": ("supply",),
    "returning": ("aprsom", "tracker", "returning"),
    "emission": ("aprsom", "tracker", "emission"),
}
_CASE = ("incoming", "outgoing", "junction", "wave", "other", "track", "point")


def _literal(data: Any, key: str = "") -> str:
    """The numbers of a case stay exact fractions, for the reader to alter."""
    if isinstance(data, dict):
        return "{" + ", ".join(f"{name!a}: {_literal(x, name)}" for name, x in data.items()) + "}"
    if isinstance(data, list):
        return f"[{', '.join(map(_literal, data))}]"
    return ascii(data) if key in ("mode", "road") else python(str(data))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("reports", "templates/script"),
        undefined=StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"python": python, "quoted": ascii, "literal": _literal}
    return environment


def script(entry: Entry, witness: dict[str, Any]) -> str:
    if cause := obstacle(entry, witness):
        raise InputError(f"{cause}; `replay` confirms this witness", entry.result.claim)
    spec, statement = model_spec(witness["model"]), entry.statement
    plain = ELEMENTARY | {"rho": "rho", "w": "w"}
    case = {key: witness[key] for key in _CASE if key in witness}
    return (
        _environment()
        .get_template("main.py.jinja")
        .render(
            statement=statement,
            claim=f"{statement.id} ({statement.source}) on {spec.name}",
            inequality=inequality(statement).text,
            definitions=needed_definitions(entry),
            parameters={name: str(value) for name, value in spec.parameters},
            w_range=[str(w) for w in spec.w_range],
            velocity=python(spec.tree(spec.velocity or f"({spec.flux})/rho"), "P", plain),
            rho_max=spec.rho_max and python(spec.tree(spec.rho_max), "P", plain),
            case=case,
            limit=witness.get("family", {}).get("limit"),
            has_roots="crootof" in str([case, witness.get("family")]).lower(),
            parts=_PARTS[statement.subject],
        )
    )
