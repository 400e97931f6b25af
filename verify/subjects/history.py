"""From a case to its history, and from a model to its C*."""

import math
from itertools import pairwise

from cases.network import read_problem
from model.errors import Undecided
from model.flux.spec import ModelSpec
from model.tracking.c_star import c_star
from model.tracking.history import History
from verify.subjects import Case, Setting
from verify.subjects.observation import remembered

_EVENTS = 100


def capped(case: Case) -> Case:
    """A search looks at the beginning of many histories, and not at the whole of a few."""
    return case | {"track": case["track"] | {"max_events": _EVENTS}} if "track" in case else case


def has_ties(case: Case, setting: Setting) -> bool:
    """Events at one time would ask exact arithmetic to prove them tied, which is often out of reach."""
    if "track" not in case:
        return False
    history = history_of(capped(case), setting)
    arrivals = [p.time for p in history.passages for fronts in p.absorbed for _ in fronts]
    meetings = {front.mothers: front.born for front in history.fronts if front.mothers}
    times = pairwise(sorted([*arrivals, *meetings.values()]))
    return any(len(mothers) > 2 for mothers in meetings) or any(
        setting.numbers.compare(*t) == 0 for t in times
    )


def history_of(case: Case, setting: Setting) -> History:
    """A search makes do with the part before a stop. A verdict needs the whole run."""

    def tracked() -> History:
        return read_problem(case | {"model": setting.model}).track(setting.diagram, setting.solve)

    history = remembered("history", case, setting, tracked)
    if history.stopped and setting.numbers.rigorous:
        raise Undecided(f"the tracker {history.stopped.message}")
    return history


def constants(model: ModelSpec) -> dict[str, str]:
    """For `Claim.derive`. A violation counts only against an upper bound on C*, and needs one to exist."""
    high = c_star(model).high
    if high == math.inf:
        return {"C_star": "0", "C_star_is_finite": "not True"}
    return {"C_star": str(high), "C_star_is_finite": "True"}
