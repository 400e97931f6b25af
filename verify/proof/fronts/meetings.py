"""A meeting of two fronts, and a returning wave with what its history leaves true, as z3 formulas.

Every actual meeting or returning wave meets `given`, so whatever follows from it holds for all histories. The
steps that show this are in `steps`. No junction solver appears: the tracker halts if one sends a wave inward.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from verify.proof.fronts.curve_facts import Point, either, variables
from verify.proof.smt import term as smt
from verify.proof.smt.claim_terms import maximum, minimum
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
    crossing, vacuum = smt.Bool("crossing"), smt.Bool("vacuum")
    given = [
        smt.If(crossing, smt.And(left.w != middle.w, left.v == middle.v), left.w == middle.w),
        smt.And(middle.w == right.w, middle.rho != right.rho),
        smt.And(new.w == left.w, smt.Or(smt.And(crossing, vacuum), new.v == right.v)),
        *(point.q == point.rho * point.v for point in points if not linear),
    ]
    return Abstraction(encounter.quantities(crossing, vacuum, **states), points, points, given, [])


_PATH = (
    "Induction over the meetings from t_o to t_a: the speed on the branch's side toward the junction stays, "
    "and w there moves by at most TV_tree. z3 checks the base and the step. Read off Defs. 5.4 to 5.6, and "
    "not checked: that this side meets w-waves alone, one at a time, since no wave of the branch left later."
)
_INDUCTION = (
    "Induction over the meetings from t_o to t_a: the sum of δ₊Q over the branch differs from that over its "
    "roots by each w-wave's first jump in Q less its present one. z3 checks the base, the step and the bound "
    "that follows. Read off Defs. 5.4 to 5.6, and not checked: that nothing else changes these sums."
)
_COMPARISON = (
    "The intermediate value theorem: some state has the speed of the wave's far side and either the w of "
    "t_o, or zero density and a w between that and the wave's own."
)


def returning_wave(half: Any) -> Abstraction:
    """`half` is half of a lower bound on C*, or None if nothing is known of it."""
    left, right, start, beside, tilde = points = list(
        map(variables, ("minus", "plus", "o", "beside", "tilde"))
    )
    incoming, vacuum, one_crossing = map(smt.Bool, ["incoming", "vacuum", "one_crossing"])
    free = ("n", "m", "w_waves", "tv_tree", "roots_plus", "roots_minus", "branch_plus", "branch_minus")
    known = {name: smt.Real(name) for name in free}
    near, far = either(incoming, right, left), either(incoming, left, right)
    keeps_up = smt.Or(start.v == near.v, smt.And(near.rho == 0, near.v < start.v))
    in_a_gap = smt.And(beside.rho == 0, start.w < beside.w, beside.w <= far.w)
    given = [
        *_travel(left, right, incoming),
        _left_behind(start, incoming),
        smt.Or(vacuum, _kept(start, near, known["tv_tree"])),
        smt.And(known["w_waves"] >= 0, known["tv_tree"] >= 0),
        smt.Implies(known["w_waves"] == 0, smt.And(known["tv_tree"] == 0, smt.Not(vacuum))),
        smt.Implies(one_crossing, smt.And(known["w_waves"] >= 1, near.w != start.w, keeps_up)),
        smt.Or(half is None, smt.And(beside.v == far.v, smt.Or(beside.w == start.w, in_a_gap))),
        smt.And(tilde.w == left.w, tilde.q == left.q, tilde.rho <= tilde.sigma),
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
    w_wave, (leaves, arrives) = smt.Bool("w_wave"), smt.Reals("speed_o speed_a")
    denser, more = right.rho > left.rho, right.q > left.q
    chord = smt.And(left.rho != right.rho, left.q != right.q, (arrives > 0) == (denser == more))
    return [
        smt.If(incoming, smt.And(leaves < 0, arrives > 0), smt.And(leaves > 0, arrives < 0)),
        smt.If(w_wave, smt.And(leaves >= 0, arrives == right.v), smt.And(left.w == right.w, chord)),
    ]


def _sums(known: dict[str, Any], delta: Any, vacuum: Any, half: Any) -> list[Any]:
    """The branch's roots are among the tree's, and their δ₊Q add up to that of the wave, within the bound."""
    plus, minus = known["branch_plus"], known["branch_minus"]
    parts = [plus >= 0, minus >= 0, known["roots_plus"] >= plus, known["roots_minus"] >= minus]
    if half is None:
        return parts
    return [*parts, smt.Or(vacuum, abs(delta - (plus - minus)) <= half * known["tv_tree"])]


def _left_behind(start: Point, incoming: Any) -> Any:
    return smt.If(incoming, start.rho >= start.sigma, start.rho <= start.sigma)


def _kept(start: Point, near: Point, variation: Any) -> Any:
    """The invariant of the state on the branch's side toward the junction."""
    kept_speed = smt.And(start.v == near.v, smt.Or(start.rho > 0, start.w == near.w))
    return smt.And(kept_speed, variation >= abs(near.w - start.w))


def induction(half: Any) -> tuple[Abstraction, Any]:
    """A meeting without vacuum, and the base and the step of `_PATH`, or with `half`, of `_INDUCTION`."""
    step, start = meeting(linear=True), variables("o")
    crossing, points = step.quantities["crossing"], step.points
    dense = smt.Implies(crossing, smt.And([point.rho > 0 for point in points]))
    given = [*step.given, smt.Not(step.quantities["vacuum"]), dense]
    if half is None:
        return step._replace(points=[*points, start], given=given), _path(start, crossing, *points)
    return step._replace(given=given), _telescoping(half, crossing, *points)


def _path(start: Point, crossing: Any, left: Point, middle: Point, right: Point, new: Point) -> Any:
    incoming, variation = smt.Bool("incoming"), smt.Real("tv")
    # The junction's fans are cut at σ. In the base, the front that leaves it parts `middle` and `right`.
    is_cut = smt.Or(middle.rho < right.rho, middle.rho <= middle.sigma, right.rho >= right.sigma)
    leaves = smt.And(middle.q != right.q, incoming != ((right.rho > middle.rho) == (right.q > middle.q)))
    first = either(incoming, right, middle)
    base = smt.Implies(
        smt.And(is_cut, leaves), smt.And(_left_behind(first, incoming), _kept(first, first, 0))
    )
    before, after = either(incoming, right, either(crossing, middle, left)), either(incoming, new, left)
    held = smt.And(_left_behind(start, incoming), _kept(start, before, variation))
    return smt.And(base, smt.Implies(held, _kept(start, after, variation + abs(left.w - middle.w))))


def _telescoping(half: Any, crossing: Any, left: Point, middle: Point, right: Point, new: Point) -> Any:
    """`drift` is the branch's sum less the roots'. The other w-waves account for `rest` of it."""
    drift, rest, first, variation = smt.Reals("drift rest first tv")
    dw, now, then = middle.w - left.w, middle.q - left.q, right.q - new.q

    def is_a_jump(jump: Any) -> Any:
        return smt.And(minimum(0, half * dw) <= jump, jump <= maximum(0, half * dw))

    change = (new.q - left.q) - (right.q - middle.q)
    held = smt.And(drift == rest + first - now, is_a_jump(first), abs(rest) <= half * variation)
    kept = smt.And(drift + change == rest + first - then, abs(drift + change) <= half * (variation + abs(dw)))
    return smt.If(crossing, smt.And(is_a_jump(now), smt.Implies(held, kept)), change == now)
