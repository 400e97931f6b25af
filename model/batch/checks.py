"""Refuse bad arrays with a message that names the argument, the case and the cause."""

import math

import numpy as np
from numpy.typing import ArrayLike

from model.batch.arrays import Array
from model.errors import InputError
from model.flux.diagram import FEWEST_LANES, MOST_LANES
from model.junction import MAX_ROADS

_SUM_TOLERANCE = 1e-6
"""Loose enough for shares in single precision."""


def numbers(values: ArrayLike | None, field: str) -> Array:
    if values is None:
        raise InputError("is missing", field)
    try:
        array = np.asarray(values)
        if array.dtype.kind in "iufO":
            return array.astype(float, copy=False)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError("expected real numbers, in rows of equal length", field)


def cases_of(given: dict[str, Array]) -> tuple[tuple[int, ...], list[Array]]:
    """The shape of the cases, and each argument with one row a case."""
    roads = given["distribution"].shape[-2:]
    if len(roads) < 2 or not 1 <= min(roads) <= max(roads) <= MAX_ROADS:
        raise InputError(f"expected shape (..., n, m), with 1 to {MAX_ROADS} roads a side", "distribution")
    n, m = roads
    tails = {"priority": (n,), "distribution": (n, m), "rho": (n + m,), "w": (n + m,), "lanes": (n + m,)}
    shape: tuple[int, ...] = ()
    for field, array in given.items():
        tail = tails.setdefault(field, ())
        lead = array.shape[: max(array.ndim - len(tail), 0)]
        if lead + tail != array.shape and (field not in ("w", "lanes") or array.ndim):
            expected = f"{tail[0]} entries along the last axis for a {n} × {m} junction"
            raise InputError(f"expected {expected}, found shape {array.shape}", field)
        try:
            shape = np.broadcast_shapes(shape, lead)
        except ValueError:
            raise InputError(
                f"has cases of shape {lead}, but the arguments before it {shape}", field
            ) from None
    spread = ((np.broadcast_to(x, shape + tails[field]), tails[field]) for field, x in given.items())
    return shape, [x.reshape(math.prod(shape), *tail) for x, tail in spread]


def refuse(bad: Array, values: Array, first: int, field: str, cause: str) -> None:
    """The cases run along the last axis, from the number `first` on."""
    if bad.any():
        case, *within = np.argwhere(np.moveaxis(bad, -1, 0))[0]
        entry = f", entry {', '.join(map(str, within))}" if within else ""
        raise InputError(f"{values[(*within, case)]:.12g} {cause} (case {first + case}{entry})", field)


def shares(values: Array, first: int, field: str) -> Array:
    """Rows that sum to 1 up to rounding, scaled so that the solver conserves ρ to the last digits."""
    refuse(~(values >= 0), values, first, field, "is not a share: it is negative or no number")
    total: Array = values.sum(axis=-2)
    wrong = abs(total - 1) > _SUM_TOLERANCE
    if values.ndim == 3 and wrong.any() and np.allclose(values.sum(axis=0), 1):
        raise InputError("its columns sum to 1, but its rows must: transpose it", field)
    refuse(wrong, total, first, field, "is the sum of shares that must sum to 1")
    return values / total[..., None, :]


def checked_lanes(values: Array, first: int) -> Array:
    within = (values >= float(FEWEST_LANES)) & (values <= MOST_LANES)
    refuse(~within, values, first, "lanes", f"does not lie between {FEWEST_LANES} and {MOST_LANES}")
    return values
