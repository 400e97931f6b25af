"""Each meeting on a road, of two ρ-waves or of a w-wave and the ρ-wave ahead of it.

The mothers part the states `left`, `middle` and `right`, and the ρ-wave that they make parts `left` and
`new`. Each state has `rho_`, `w_`, `v_` and `q_`, as in `rho_left`. `crossing` says that the left mother is a
w-wave, and `vacuum` that besides, one of the four states is the vacuum.
"""

from collections.abc import Iterator, Mapping
from typing import Any

from model.numbers.backend import Real
from model.tracking.history import History
from verify.subjects import Case, Setting
from verify.subjects.history import history_of


def quantities(crossing: Any, vacuum: Any, **states: Any) -> dict[str, Any]:
    names = ("rho", "w", "v", "q")
    found = {f"{name}_{place}": getattr(state, name) for place, state in states.items() for name in names}
    return found | {"crossing": crossing, "vacuum": vacuum}


def sightings(history: History) -> Iterator[tuple[str, Real, Mapping[str, Any]]]:
    is_zero = history.diagram.numbers.is_zero
    for front in history.fronts:
        if front.is_w_wave or len(front.mothers) != 2 or front.mothers[1].is_w_wave:
            continue
        behind, ahead = front.mothers
        states = {"left": front.left, "middle": ahead.left, "right": ahead.right, "new": front.right}
        vacuum = behind.is_w_wave and any(is_zero(state.rho) for state in states.values())
        cell = f"{'w-wave' if behind.is_w_wave else behind.kind} meets {ahead.kind}"
        yield cell, front.born, quantities(behind.is_w_wave, vacuum, **states)


def observe(case: Case, setting: Setting) -> list[Mapping[str, Any]]:
    return [found for _, _, found in sightings(history_of(case, setting))]
