"""Each returning wave of a history (Def. 5.6). The case is a scenario or a network, with its `track` table.

| name | meaning |
|---|---|
| `incoming`, `n`, `m` | whether it is on an incoming road; the shape of its junction |
| `rho_minus`, `w_minus`, `q_minus`, and `_plus` | its left and its right state |
| `sigma`, `rho_tilde` | σ(w⁻), and the free density that carries the flux q⁻ |
| `delta_q` | δ₋Q on an incoming road, δ₊Q on an outgoing one |
| `w_origin` | w on the wave of its branch that left the junction at t_o |
| `tv_tree` | TV_tree, with each w-wave that crosses the branch counted once |
| `roots_plus`, `roots_minus` | Σ[δ₊Q]₊ and Σ[δ₋Q]₊ over the roots of the tree, of both families |
| `branch_plus`, `branch_minus` | the same over the ρ-waves of the branch alone |
| `w_waves` | how many fronts of its whole tree are w-waves |
| `one_crossing` | its mothers are a w-wave and the wave that left at t_o |
| `vacuum` | from t_o on, its tree holds both a w-wave and a vacuum state |
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from model.numbers.backend import Real
from model.tracking.history import Front, History
from model.tracking.returning import ReturningWave, backward_tree, returning_waves
from verify.subjects import Case, Quantities, Setting
from verify.subjects.history import history_of


class _Source(NamedTuple):
    history: History
    wave: ReturningWave


def _positive_parts(wave: ReturningWave, roots: Sequence[Front], sign: int) -> Real:
    numbers, zero = wave.numbers, wave.numbers.number(0)
    return sum((numbers.maximum(sign * (root.right.q - root.left.q), zero) for root in roots), zero)


def _in_branch(wave: ReturningWave) -> list[Front]:
    branch = set(wave.branch)
    return [root for root in wave.roots if root in branch]


def _has_vacuum(wave: ReturningWave) -> bool:
    states = (state for front in wave.levels for state in (front.left, front.right))
    return any(front.is_w_wave for front in wave.levels) and any(wave.numbers.is_zero(s.rho) for s in states)


def _one_crossing(wave: ReturningWave) -> bool:
    mothers = wave.front.mothers
    return len(mothers) == 2 and mothers[0].is_w_wave and mothers[1] is wave.departure


def _side(side: str, name: str, source: _Source) -> Real:
    return getattr(getattr(source.wave.front, side), name)


_RECIPES: dict[str, Any] = {
    "incoming": lambda s: s.wave.incoming,
    "n": lambda s: len(s.history.network.nodes[s.wave.node].incoming),
    "m": lambda s: len(s.history.network.nodes[s.wave.node].outgoing),
    **{f"{name}_minus": partial(_side, "left", name) for name in ("rho", "w", "q")},
    **{f"{name}_plus": partial(_side, "right", name) for name in ("rho", "w", "q")},
    "sigma": lambda s: s.history.diagram.sigma(s.wave.front.left.w),
    "rho_tilde": lambda s: s.history.diagram.free_density(s.wave.front.left.q, s.wave.front.left.w),
    "delta_q": lambda s: s.wave.delta_q,
    "w_origin": lambda s: s.wave.departure.left.w,
    "tv_tree": lambda s: s.wave.tv_tree,
    "roots_plus": lambda s: _positive_parts(s.wave, s.wave.roots, 1),
    "roots_minus": lambda s: _positive_parts(s.wave, s.wave.roots, -1),
    "branch_plus": lambda s: _positive_parts(s.wave, _in_branch(s.wave), 1),
    "branch_minus": lambda s: _positive_parts(s.wave, _in_branch(s.wave), -1),
    "w_waves": lambda s: sum(front.is_w_wave for front in backward_tree(s.wave.front)),
    "one_crossing": lambda s: _one_crossing(s.wave),
    "vacuum": lambda s: _has_vacuum(s.wave),
}


def sightings(history: History) -> Iterator[tuple[str, Real, Mapping[str, Any]]]:
    """(cell, time, quantities) for each thing that the history shows."""
    for wave in returning_waves(history):
        order = wave.order if wave.order < 5 else "5 or more"
        cell = f"{wave.side} {wave.front.kind}, order {order}"
        yield cell, wave.t_a, Quantities(_RECIPES, _Source(history, wave))


def observe(case: Case, setting: Setting) -> list[Mapping[str, Any]]:
    return [quantities for _, _, quantities in sightings(history_of(case, setting))]
