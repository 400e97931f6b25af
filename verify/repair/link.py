"""From APRSOM to the abstraction: the facts of `verify.repair.facts`, derived as far as a machine can.

`PEN_AND_PAPER` says what is left, by the part of the abstraction that needs it.
"""

import sympy
import z3

from model.errors import Undecided
from model.shape import Shape
from reports.document import Query
from verify.lemmas.any_model import OPTIONS, AnyModel
from verify.lemmas.scope import Scope
from verify.repair.facts import facts, solution_facts
from verify.repair.steps.step import Step
from verify.repair.vocabulary import each, extreme, total
from verify.smt.prover import Prover

Obligation = tuple[str, Step, tuple[str, ...]]
"""A name, a step, and what is given besides."""

PEN_AND_PAPER = {
    "conservation": "APRSOM conserves ρ and y (Def. 4.2) and keeps the w of each incoming road, before the "
    "wave as after it. Every w lies in [wL, wR].",
    "order": "The recursion of §4 is transcribed for z3, with a free number for the least supply limit of "
    "each step. An equilibrium is APRSOM's answer to its own states, so the same facts hold before the wave. "
    "A fan that reaches the junction starts in free flow on an incoming road, and ends in a queue on an "
    "outgoing one (reading 6).",
    "loads": "APRSOM stops at the smallest root, so by continuity no load ψ/s exceeds 1. The mean value "
    "theorem, on the segment between the two sets of streams, turns the slopes of a load into a bound on its "
    "change; sympy gives the slopes for a general s. A wave on an outgoing road counts as one more stream, "
    "of flux q̃ - q and that road's w, which puts the new load at 1 and covers a jam that clears. A road "
    "that stays jammed takes no flux, before or after.",
    "growth": "A bound μ on s_w/s bounds the change of a supply or a capacity by μ·q_top·dw, and the ratio "
    "of two supplies at one speed by exp(μ(wR - wL)): the mean value theorem again.",
    "likeness": "Integrating the two bounds on the rate of growth from w to w̃ compares the change of a "
    "supply or a capacity with that of the w-wave's own flux.",
    "front": "At one speed the flux does not fall as w grows (H6), and a lower bound on its rate of growth "
    "gives max(q, q̃)·dw ≤ M·dq. On the segment between the fluxes of ρ and y before and after, a change of "
    "w enters a load as (w̃ - w)·q·s_w/s, with the road's flux q before the wave. A w-wave that brings a "
    "queue to a road whose demand binds has a capacity between q and q̃.",
    "dagger": "A bound L on ∂(ρ†v)/∂w bounds the change in the flux of U†, by the mean value theorem.",
}

_STATES = "admissible(rho1, w1) and admissible(rho2, w2)"
_W_WAVE = f"{_STATES} and V(rho1, w1) == V(rho2, w2) > 0 and rho1 > sigma(w1)"
_SHOCK = f"{_STATES} and w1 == w2 and rho1 < rho2"
_ROADS: dict[str, tuple[str, ...]] = {
    "a shock that moves forward brings as much demand as flux": (
        f"{_SHOCK} and Q(rho1, w1) < Q(rho2, w2)",
        "demand(rho1, w1) == Q(rho1, w1)",
    ),
    "a shock that moves back brings a queue": (f"{_SHOCK} and Q(rho1, w1) > Q(rho2, w2)", "rho2 > sigma(w2)"),
    "a queue supplies its own flux to its own drivers": (
        "admissible(rho1, w1) and rho1 >= sigma(w1)",
        "supply(w1, V(rho1, w1)) == Q(rho1, w1)",
    ),
    "a queue with no more flux than another state is no faster": (
        f"{_STATES} and w1 == w2 and rho1 >= sigma(w1) and Q(rho1, w1) <= Q(rho2, w2)",
        "V(rho1, w1) <= V(rho2, w2)",
    ),
    "the supply does not fall as v grows": (
        "wL <= w1 <= wR and 0 <= v1 <= v2",
        "supply(w1, v1) <= supply(w1, v2)",
    ),
    "the supply does not fall as w grows": (
        "wL <= w1 <= w2 <= wR and v1 >= 0",
        "supply(w1, v1) <= supply(w2, v1)",
        "V(sigma(w1), w2)",
    ),
    "a w-wave through a queue that lowers the flux lowers w and raises no demand": (
        f"{_W_WAVE} and Q(rho1, w1) < Q(rho2, w2)",
        "w1 < w2 and demand(rho1, w1) <= demand(rho2, w2)",
        "V(sigma(w1), w2)",
    ),
    "a w-wave through a queue adds no more demand than flux and capacity": (
        _W_WAVE,
        "demand(rho1, w1) <= max(demand(rho2, w2), Q(rho1, w1)) + max(Q_max(w1) - Q_max(w2), 0)",
        "V(sigma(w1), w2) + V(sigma(w2), w1)",
    ),
}


def roads(prover: Prover) -> list[Query]:
    """What a wave that reaches the junction does to a demand or a supply, for a general V."""
    queries = []
    for name, formulas in _ROADS.items():
        diagram = AnyModel()
        # The diagram states its facts at each state that it has seen, so a third formula may name more.
        given, goal, *_ = map(Scope(diagram).term, formulas)
        queries.append(prover.impossible(name, [given, z3.Not(goal), *diagram.facts], **OPTIONS))
    return queries


def recursion(shape: Shape, variant: str) -> str:
    """§4: step k ends at h_k, and g_k is its least supply limit. A road grows while h is below its limit."""
    ins, outs = shape.incoming, shape.outgoing
    parts = ["h_0 == 0", each("d# >= 0 and q# == min(d#, p#*h_last)", ins), each("limit# >= 0", outs)]
    going, bound = "True", each("q# == s#", outs, " or ")
    last = 1 if variant == "strict" else shape.n
    for k in range(1, last + 1):
        going += f" and ({each(f'limit# > h_{k - 1}', ins, ' or ')})"
        limits = extreme("min", f"g_{k}", *(f"limit{i} if limit{i} > h_{k - 1} else g_{k}" for i in ins))
        step = f"g_{k} >= h_{k - 1} and h_{k} == {limits} and (h_{k} < g_{k} or {bound})"
        parts.append(f"({step}) if {going} else h_{k} == h_{k - 1}")
        going += f" and h_{k} < g_{k}"
    first = f"hbar == h_1 and g_1 == {extreme('min', *(f'limit{j}' for j in outs))}"
    parts += [f"h_last == h_{last}", f"hbar == 0 if {each('d# == 0', ins, ' or ')} else {first}"]
    return " and ".join(f"({part})" for part in parts)


def regimes(shape: Shape, variant: str) -> list[Obligation]:
    """Whichever roads bind, and in whatever order, the recursion ends as the facts say."""
    ins, wanted = shape.incoming, solution_facts(shape, variant, "")
    rule = each("d# >= 0 and q# == min(d#, p#*h_last)", ins)
    in_levels = each(
        "level# == min(limit#, h_last) and limit# >= 0 and (d# == 0 if limit# == 0 else d# > 0)"
        " and (q# == d# if level# == limit# else q# < d#) and (q# >= 0 or h_last < 0)",
        ins,
    )
    linear = recursion(shape, variant).replace(rule, in_levels)
    goal = " and ".join(f"({wanted[name]})" for name in ("order", "stop", "lowest level", "first step"))
    return [
        ("fluxes as levels", Step(in_levels, "priorities, level, limit"), (rule,)),
        ("the regimes are exhaustive", Step(goal, ""), (linear,)),
    ]


def loads(shape: Shape, variant: str) -> list[Obligation]:
    """From the mean of the slopes along the segment to the facts about loads."""
    _check_slopes()
    rates = "0 <= rate <= mu and (wR - w_mix)*rate <= kappa and w_in <= wR and abs(w_in - w_mix) <= spread"
    box = Step("slope_low <= 1 - (w_in - w_mix)*rate <= slope_high", "slope_low, slope_high")
    stream = Step(f"{_low('more', 'less')} <= slope*(more - less) <= {_high('more', 'less')}", "")
    return [
        ("the slopes of a load", box, (rates,)),
        ("one stream", stream, ("slope_low <= slope <= slope_high and more >= 0 and less >= 0",)),
        *(obligation for j in shape.outgoing for obligation in _load(j, shape, variant)),
    ]


def _low(more: str, less: str) -> str:
    return f"slope_low*{more} - slope_high*{less}"


def _high(more: str, less: str) -> str:
    return f"slope_high*{more} - slope_low*{less}"


def _load(j: int, shape: Shape, variant: str) -> list[Obligation]:
    """The change of the load has the sign of a sum of parts: one for each stream, and one for w."""
    ins, stated = shape.incoming, facts(shape, variant)
    stream, road = (f"a{j}#*up#", f"a{j}#*down#"), (f"gain{j}", f"loss{j}")
    ends = each(f"low# == {_low(*stream)} and high# == {_high(*stream)}", ins)
    sums = f"{total('low#', ins)} == {_low(*road)} and {total('high#', ins)} == {_high(*road)}"
    wave = (
        f"{_low('rise', 'fall')} <= part_wave <= {_high('rise', 'fall')} if road == {j} else part_wave == 0"
    )
    change = f"{total('part#', ins)} - part_wave - part_w"
    signs = f"(q{j} != s{j} or {change} <= 0) and (qh{j} != sh{j} or {change} >= 0)"
    small = "W >= 0 and slope_high > 0 and rise >= 0 and fall >= 0"
    summed = f"{_low(*road)} <= {total('part#', ins)} <= {_high(*road)}"
    rises, falls = (stated[f"load {j} cannot {move}"] for move in ("rise", "fall"))
    goal = f"(part_w > W or {rises}) and (part_w < -W or {falls})"
    second_root = f"gain{j} > 0 and loss{j} == rise == W == 0 and slope_low > 0 and q{j} == s{j}"
    return [
        (f"the bounds on the streams into road {j}", Step(sums, ", ".join(road)), (ends,)),
        (f"the streams into road {j}", Step(summed, ""), (sums, each("low# <= part# <= high#", ins))),
        (f"the load of road {j}", Step(goal, ""), (summed, wave, signs, small)),
        (f"road {j}'s step equation has one root", Step(f"not ({second_root})", f"load {j} cannot rise"), ()),
    ]


def _check_slopes() -> None:
    """For a stream of flux x and attribute w, ∂f/∂x = (1 - (w - ŵ)s'/s)/s and ∂f/∂w = -x(s'/s)/s."""
    x, w, rest, w_rest, at, s, slope = sympy.symbols("x w rest w_rest at s slope")
    mix = (x * w + rest * w_rest) / (x + rest)
    load = (x + rest) / (s + slope * (mix - at))  # first derivatives see no more of s than its tangent
    wanted = {x: (1 - (w - mix) * slope / s) / s, w: -x * slope / s**2}
    if any(sympy.cancel(load.diff(by).subs(at, mix) - value) != 0 for by, value in wanted.items()):
        raise Undecided("sympy does not confirm the slopes of a load")
