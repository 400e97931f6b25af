"""Γ, h̄, TV_Q and TV_w of §5, and how a wave at the junction changes them.

`variations` uses arithmetic and `abs` alone, so it serves numbers, arrays and z3 terms alike.
"""

import operator
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from model.flux.diagram import State
from model.numbers.backend import Real


class Side(NamedTuple):
    """The fluxes and the w next to the junction, incoming roads first, and h̄."""

    q: Sequence[Real]
    w: Sequence[Real]
    hbar: Real


class Variations(NamedTuple):
    dq: Real
    dw: Real
    d_gamma: Real
    d_hbar: Real
    d_tv_q: Real
    d_tv_q_profile: Real
    d_tv_w: Real


def total_variation(values: Sequence[Real]) -> Real:
    """TV_Q or TV_w of one road, from the values along its profile."""
    return sum(abs(b - a) for a, b in pairwise(values))


def conserved_variation(states: Sequence[State]) -> Real:
    """That of ρ and of y = ρw together, which Def. 3.1 asks to be finite."""
    return total_variation([s.rho for s in states]) + total_variation([s.rho * s.w for s in states])


def variations(
    before: Side,
    data: Side,
    after: Side,
    q_dagger: Sequence[Real],
    minus: Callable[[Real, Real], Real] = operator.sub,
) -> Variations:
    """`data` is `before` with the wave's state on its road, and `q_dagger` each U†'s flux (reading 8)."""
    n = len(before.q) - len(q_dagger)

    def distance(a: Sequence[Real], b: Sequence[Real]) -> Real:
        return sum(abs(minus(x, y)) for x, y in zip(a, b, strict=True))

    dq, dw = distance(data.q, before.q), distance(data.w, before.w)
    incoming = distance(after.q[:n], data.q[:n])
    through_dagger = distance(after.q[n:], q_dagger) + distance(q_dagger, data.q[n:])
    return Variations(
        dq=dq,
        dw=dw,
        d_gamma=minus(sum(after.q[:n]), sum(before.q[:n])),
        d_hbar=minus(after.hbar, before.hbar),
        d_tv_q=minus(incoming + distance(after.q[n:], data.q[n:]), dq),
        d_tv_q_profile=minus(incoming + through_dagger, dq),
        d_tv_w=minus(distance(after.w, data.w), dw),
    )
