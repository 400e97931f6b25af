"""A polyline as the data of an SVG path, in few signs."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from reports.figures.scene import Point

_UNSEEN = 0.1
"""How far a path may stray on average from the points that it leaves out, in units of the drawing."""
_CURVED = 7
"""The fewest points that pass for a curve, if they all lie on one."""


def outline(points: Sequence[Point]) -> str:
    """Steps are shorter to write than places. They are taken between rounded places, so no error adds up."""
    x, y = round(10 * points[0][0]), round(10 * points[0][1])
    text, last = f"M{_tenths(x)} {_tenths(y)}", ""
    for segment in _segments(_corners(points)):
        steps = [step for a, b in segment for step in (round(10 * a) - x, round(10 * b) - y)]
        dx, dy = steps[-2:]
        x, y = x + dx, y + dy
        sign = "q" if len(steps) > 2 else "l" if dx and dy else "h" if dx else "v"
        text += (" " if sign == last else sign) + " ".join(map(_tenths, steps if sign in "ql" else [dx + dy]))
        last = sign
    return text.replace(" -", "-")


@lru_cache(maxsize=16384)
def _tenths(count: int) -> str:
    return f"{count / 10:g}"


def _corners(points: Sequence[Point]) -> Sequence[Point]:
    """Without the points at which the path goes straight on."""
    if len(points) < 3:
        return points
    kept, cut_off, (ax, ay) = [points[0]], 0.0, points[0]
    for (bx, by), (cx, cy) in pairwise(points[1:]):
        cut_off += abs((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)) / 2
        turns_back = (bx - ax) * (cx - bx) + (by - ay) * (cy - by) < 0
        if turns_back or cut_off > _UNSEEN * math.hypot(cx - ax, cy - ay):
            kept.append((bx, by))
            cut_off, ax, ay = 0.0, bx, by
    return [*kept, points[-1]]


def _segments(points: Sequence[Point]) -> list[tuple[Point, ...]]:
    """The end of each line, or the control point and the end of an arc of a parabola."""
    if len(points) < _CURVED or any(a[0] >= b[0] for a, b in pairwise(points)):
        return [(point,) for point in points[1:]]
    middle = len(points) // 2
    (ax, ay), (bx, by), (cx, cy) = points[0], points[middle], points[-1]
    slope = (cy - ay) / (cx - ax)
    bend = ((by - ay) / (bx - ax) - slope) / (bx - cx)
    if all(abs(ay + (x - ax) * (slope + bend * (x - cx)) - y) <= _UNSEEN for x, y in points):
        return [(((ax + cx) / 2, (ay + cy - bend * (cx - ax) ** 2) / 2), points[-1])]
    return _segments(points[: middle + 1]) + _segments(points[middle:])
