"""Which counterexamples an exported script can work out again."""

import re
from typing import Any

from reports.explain.statement import names_in, needed_definitions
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
"""By subject, the names that its template in templates/script works out."""


def obstacle(entry: Entry, witness: dict[str, Any]) -> str:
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
    return not obstacle(entry, witness)
