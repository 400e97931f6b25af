"""Each w-wave that a junction sends along an outgoing road.

`rho_waves` counts the ρ-waves that leave behind it. `rho_dagger` is the density just behind it, and `sigma`
the critical density there. `vacuum` says that it has the vacuum on one side.
"""

from collections.abc import Iterator, Mapping
from typing import Any

from model.numbers.backend import Real
from model.tracking.history import History
from verify.subjects import Case, Setting
from verify.subjects.history import history_of


def sightings(history: History) -> Iterator[tuple[str, Real, Mapping[str, Any]]]:
    diagram = history.diagram
    for passage in history.passages:
        for *followers, first in filter(None, passage.emitted):
            behind = first.left
            if first.is_w_wave:
                count = diagram.numbers.number(len(followers))
                found = {"rho_waves": count, "rho_dagger": behind.rho, "sigma": diagram.sigma(behind.w)}
                found["vacuum"] = any(diagram.numbers.is_zero(s.rho) for s in (behind, first.right))
                yield f"{'congested' if diagram.congestion(behind) > 0 else 'free'} road", passage.time, found


def observe(case: Case, setting: Setting) -> list[Mapping[str, Any]]:
    return [found for _, _, found in sightings(history_of(case, setting))]
