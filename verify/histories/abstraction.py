"""A meeting of two fronts, and a returning wave with what its history leaves true, as z3 formulas.

Every actual meeting or returning wave meets `given`, so whatever follows from it holds for all histories. The
steps that show this are in `steps`. No junction solver appears: the tracker halts if one sends a wave inward.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import z3

from verify.histories.curves import Point, either, variables
from verify.subjects import encounter


class Abstraction(NamedTuple):
    quantities: dict[str, Any]
    points: Sequence[Point]
    """All of its states."""
    visible: Sequence[Point]
    """Those that the quantities speak of."""
    given: list[Any]
    steps: list[str]


def meeting(linear: bool = False) -> Abstraction:
    """With `linear` it leaves out Q = ρV, which is quicker where that is not needed."""
    states = {name: variables(name) for name in ("left", "middle", "right", "new")}
    left, middle, right, new = points = list(states.values())
    crossing = z3.Bool("crossing")
    given = [
        z3.If(crossing, z3.And(left.w != middle.w, left.v == middle.v), left.w == middle.w),
        z3.And(middle.w == right.w, middle.rho != right.rho),
        z3.And(new.w == left.w, new.v == right.v),
        *(point.q == point.rho * point.v for point in points if not linear),
    ]
    return Abstraction(encounter.quantities(crossing, **states), points, points, given, [])


_PATH = (
    "No wave of the branch left the junction after t_o. So on its side toward the junction the branch meets "
    "w-waves alone, which keep V: the speed there is the same at t_a as at t_o. By Props. 3.3 and 3.7, the "
    "state on that side at t_o is congested on an incoming road and free on an outgoing one."
)
_INDUCTION = (
    "Induction over the meetings from t_o to t_a. The sum of δ₊Q over the branch begins as that over "
    "its roots, and stays when ρ-waves merge. "
    "When a w-wave crosses, it changes by the w-wave's jump in Q before less its jump after. For one w-wave "
    "these changes telescope to its first jump less its last, so to at most C*/2 times its jump in w."
)
_COMPARISON = (
    "By continuity, some state has the speed of the wave's far side and either the w of t_o, or zero density "
    "and a w between that and the wave's own."
)


def returning_wave(half: Any) -> Abstraction:
    """`half` is half of a lower bound on C*, or None if nothing is known of it."""
    left, right, start, beside, tilde = points = list(
        map(variables, ("minus", "plus", "o", "beside", "tilde"))
    )
    incoming, vacuum, one_crossing = z3.Bools("incoming vacuum one_crossing")
    free = ("n", "m", "w_waves", "tv_tree", "roots_plus", "roots_minus", "branch_plus", "branch_minus")
    known = {name: z3.Real(name) for name in free}
    near, far = either(incoming, right, left), either(incoming, left, right)
    kept_speed = z3.And(start.v == near.v, z3.Or(start.rho > 0, start.w == near.w))
    keeps_up = z3.Or(start.v == near.v, z3.And(near.rho == 0, near.v < start.v))
    in_a_gap = z3.And(beside.rho == 0, start.w < beside.w, beside.w <= far.w)
    given = [
        *_travel(left, right, incoming),
        z3.If(incoming, start.rho >= start.sigma, start.rho <= start.sigma),
        z3.Or(vacuum, z3.And(kept_speed, known["tv_tree"] >= z3.Abs(near.w - start.w))),
        z3.And(known["w_waves"] >= 0, known["tv_tree"] >= 0),
        z3.Implies(known["w_waves"] == 0, z3.And(known["tv_tree"] == 0, z3.Not(vacuum))),
        z3.Implies(one_crossing, z3.And(known["w_waves"] >= 1, near.w != start.w, keeps_up)),
        z3.And(beside.v == far.v, z3.Or(beside.w == start.w, in_a_gap)),
        z3.And(tilde.w == left.w, tilde.q == left.q, tilde.rho <= tilde.sigma),
        *_sums(known, right.q - left.q, vacuum, half),
    ]
    sides = {"minus": left, "plus": right}
    quantities = {f"{x}_{side}": getattr(sides[side], x) for side in sides for x in ("rho", "w", "q")}
    quantities |= {"incoming": incoming, "vacuum": vacuum, "one_crossing": one_crossing, "w_origin": start.w}
    quantities |= {"sigma": left.sigma, "rho_tilde": tilde.rho, "delta_q": far.q - near.q}
    steps = [_PATH] + ([] if half is None else [_INDUCTION, _COMPARISON])
    return Abstraction(quantities | known, points, (left, right, start, tilde), given, steps)


def _travel(left: Point, right: Point, incoming: Any) -> list[Any]:
    """It arrives moving toward the junction, and a wave of its family left moving away from it."""
    w_wave, (leaves, arrives) = z3.Bool("w_wave"), z3.Reals("speed_o speed_a")
    denser, more = right.rho > left.rho, right.q > left.q
    chord = z3.And(left.rho != right.rho, left.q != right.q, (arrives > 0) == (denser == more))
    return [
        z3.If(incoming, z3.And(leaves < 0, arrives > 0), z3.And(leaves > 0, arrives < 0)),
        z3.If(w_wave, z3.And(leaves >= 0, arrives == right.v), z3.And(left.w == right.w, chord)),
    ]


def _sums(known: dict[str, Any], delta: Any, vacuum: Any, half: Any) -> list[Any]:
    """The branch's roots are among the tree's, and their δ₊Q add up to that of the wave, within the bound."""
    plus, minus = known["branch_plus"], known["branch_minus"]
    parts = [plus >= 0, minus >= 0, known["roots_plus"] >= plus, known["roots_minus"] >= minus]
    if half is None:
        return parts
    return [*parts, z3.Or(vacuum, z3.Abs(delta - (plus - minus)) <= half * known["tv_tree"])]


def induction_step(half: Any) -> tuple[Abstraction, Any]:
    """A meeting, and what the induction asks of it. The w-wave that leaves parts `new` and `right`."""
    step = meeting(linear=True)
    left, middle, right, new = step.points
    change = (new.q - left.q) - (right.q - middle.q)
    crossed = z3.And(
        change == (middle.q - left.q) - (right.q - new.q), z3.Abs(change) <= half * z3.Abs(left.w - middle.w)
    )
    return step, z3.If(step.quantities["crossing"], crossed, change == middle.q - left.q)
