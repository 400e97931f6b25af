"""Refuse a model on which the solvers would give wrong numbers.

This looks at a grid in floats, so it proves nothing: H1 to H6 are claims for that. It lets pass what the
solvers can handle, such as a straight stretch of Q, or a flux that falls with w.
"""

import math
from fractions import Fraction
from functools import cache
from itertools import pairwise

import flint

from model.budget import OutOfTime, within
from model.errors import Undecided
from model.flux.general import GeneralDiagram
from model.flux.jam import MEND
from model.flux.symbolic import SECONDS, Model
from model.flux.typed import BITS, ball, samples
from model.numbers.bracketing import bracketed_root
from model.numbers.rounded import FLOAT

_DENSITIES = 256
_NOISE = 1e-9


@cache
def defect(model: Model) -> str | None:
    """What keeps the solvers from this model, or None."""
    try:
        return within(SECONDS, _defect, model)
    except OutOfTime:
        why = f"its screening needs more than {SECONDS:g} s; write the formula more simply"
        return f"the solvers do not apply to the model {model.spec.name}: {why}"


def _defect(model: Model) -> str | None:
    diagram = GeneralDiagram(model, FLOAT)
    for w in samples(model.w_low, model.w_high):
        try:
            found = _defect_at(diagram, float(w))
        except Undecided as error:
            found = str(error)
        except (ArithmeticError, ValueError):
            found = "the formula is not defined at every density from 0 to the jam"
        if found:
            return f"the solvers do not apply to the model {model.spec.name}: at w = {w}, {found}"
    return None


def _defect_at(diagram: GeneralDiagram, w: float) -> str | None:
    top = diagram.v_max(w)
    if not top > 0:
        return f"the speed on an empty road is {top:.6g}, and must be positive (H4, H5)"
    jam = diagram.rho_max(w)
    if not 0 < jam < math.inf:
        return f"the jam density is {jam:.6g}, and must be positive (H1)"
    grid = [jam * k / _DENSITIES for k in range(_DENSITIES + 1)]
    speeds = [diagram.velocity(rho, w) for rho in grid]
    if not all(map(math.isfinite, speeds)):
        raise ArithmeticError
    for rho, speed in zip(grid[1::16], speeds[1::16], strict=True):
        with flint.ctx.workprec(BITS):
            typed = float(diagram.model.typed.velocity(ball(Fraction(rho)), ball(Fraction(w))))
        if abs(typed - speed) > 1000 * _NOISE * max(top, abs(speed)):
            return f"the speed as typed is {typed:.9g} at rho = {rho:.6g}, and is worked out as {speed:.9g}"
    for rho, (before, speed) in zip(grid[1:], pairwise(speeds), strict=True):
        if speed < -_NOISE * top:
            return f"the speed is negative at rho = {rho:.6g} (H4)"
        if speed > before + _NOISE * top:
            return f"the speed rises with the density near rho = {rho:.6g} (H5)"
    if speeds[-1] > _NOISE * top:
        return f"the speed at the jam density {jam:.6g} is {speeds[-1]:.6g}, and must be 0 (H1); {MEND}"
    return _jump(diagram, w, grid, top) or _bend(diagram, w, grid, speeds)


def _jump(diagram: GeneralDiagram, w: float, grid: list[float], top: float) -> str | None:
    formulas = diagram.formulas
    for kink in formulas.kinks:
        for low, high in pairwise([grid[1] / 10**6, *grid[1:]]):
            if kink(low, w) * kink(high, w) <= 0:
                rho = bracketed_root(lambda x, kink=kink: kink(x, w), low, high, 1e-15)  # type: ignore[misc]
                below, above = (formulas.velocities[formulas.piece(rho, w, side)](rho, w) for side in (-1, 1))
                if rho < grid[-1] and abs(below - above) > 1e-12 * top:
                    return f"the speed jumps from {below:.9g} to {above:.9g} at rho = {rho:.6g} (H2)"
    return None


def _bend(diagram: GeneralDiagram, w: float, grid: list[float], speeds: list[float]) -> str | None:
    noise = _NOISE * speeds[0] * grid[1]
    rises = [b - a for a, b in pairwise(rho * v for rho, v in zip(grid, speeds, strict=True))]
    for rho, (before, after) in zip(grid[1:], pairwise(rises), strict=False):
        if after > before + noise:
            return f"the flux is not concave near rho = {rho:.6g} (H2)"
        is_level = abs(before) <= noise and abs(after) <= noise
        if is_level and diagram.formulas.piece(rho, w) not in diagram.model.level_pieces:
            return (
                f"the flux is all but level near rho = {rho:.6g}, so no critical density can be found (H2); "
                "write a flat top as a piece of its own, as in min(v*rho, capacity, c*(jam - rho))"
            )
    return None
