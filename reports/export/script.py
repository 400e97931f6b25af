"""A script that recomputes a violation from the model's formula and the data, with mpmath alone."""

import re
from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from model.errors import InputError
from reports.explain.statement import inequality, model_spec, names_in, needed_definitions
from reports.export.python import ELEMENTARY, python
from reports.findings.survey import Entry

_ROADS = r"w[LR]|p\d|a\d\d|(rho|w|v|q)h?\d|d\d|sh\d|lanes\d|qmaxh?\d"
_QUANTITIES = {
    "interaction": _ROADS + r"|dh\d|s\d|d[qw]|d_(gamma|hbar|tv_q|tv_q_profile|tv_w)|road|incoming"
    r"|(rho|w|v|q)t|[qwv]_road|(gamma|hbar)h?|q_least",
    "junction": _ROADS + r"|wrong_waves_(incoming|outgoing)|(repeat|other)_distance|same_bad_data(_own_w)?"
    r"|f\d\d?|other_change|data_distance",
    "point": r".*",
    "supply": r"w|v|w[LR]|s|s_w",
    "returning": r"incoming|n|m|(rho|w|q)_(minus|plus)|sigma|rho_tilde|delta_q|w_origin|w_waves|vacuum",
    "emission": r"rho_waves|rho_dagger|sigma",
}
"""By subject, the names that its template works out."""

_PARTS = {
    "interaction": ("aprsom", "interaction"),
    "junction": ("aprsom", "junction"),
    "point": ("point",),
    "supply": ("supply",),
    "returning": ("aprsom", "tracker", "returning"),
    "emission": ("aprsom", "tracker", "emission"),
}
_CASE = ("incoming", "outgoing", "junction", "wave", "other", "track", "point")


def _obstacle(entry: Entry, witness: dict[str, Any]) -> str:
    statement = entry.statement
    if entry.result.solver != "aprsom":
        return f"the script would need the solver {entry.result.solver}"
    if statement.subject not in _QUANTITIES or "roads" in witness:
        return f"there is no script for this kind of case ({statement.subject})"
    definitions = dict(needed_definitions(entry))
    formulas = (statement.lhs, statement.rhs, *statement.hypotheses, *definitions.values())
    names = set().union(*map(names_in, formulas)) - set(definitions)
    unknown = sorted(name for name in names if not re.fullmatch(_QUANTITIES[statement.subject], name))
    return f"no script works out {', '.join(unknown)}" if unknown else ""


def has_script(entry: Entry, witness: dict[str, Any]) -> bool:
    return not _obstacle(entry, witness)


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
    if obstacle := _obstacle(entry, witness):
        raise InputError(f"{obstacle}; `replay` confirms this witness", entry.result.claim)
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
