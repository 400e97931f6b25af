"""Ripples on an incoming road: one that leaves far more variation than it has, and a train of its copies."""

import math
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from typing import Any

from cases.paths import Direction, changed, value_at
from cases.scenario import case_of, read_scenario, scenario_data
from cases.w_range import regular_range
from model.aprsom import aprsom
from model.errors import InputError
from model.flux.choice import diagram_of, is_algebraic
from model.flux.diagram import Diagram
from model.flux.spec import ModelSpec
from model.junction import Junction, Solver
from model.numbers.backend import Exact
from model.numbers.exact import EXACT
from model.numbers.reading import read_number
from model.numbers.rounded import FLOAT
from model.numbers.simplest import as_exact, simplest_between, simplest_near
from model.shape import Shape

Case = dict[str, Any]
_SCENARIO = ("incoming", "outgoing", "junction")
_UNTIL = Fraction(4)
"""The ripple passes from about t = 1 to t = 2. The rest is for a queue behind it to clear."""
_HEIGHT = Fraction(1, 100)
_DECADES = 8


def rippled_road(case: Case) -> int:
    roads = [k for k, road in enumerate(case["incoming"] + case["outgoing"]) if road.get("further")]
    if len(roads) != 1 or roads[0] >= len(case["incoming"]):
        raise InputError("a ripple needs `further` on one incoming road, and on no other road")
    return roads[0]


def without_ripples(case: Case) -> Case:
    """The data next to the junction."""
    bare = {
        side: [{key: x for key, x in road.items() if key != "further"} for road in case[side]]
        for side in ("incoming", "outgoing")
    }
    return bare | {"junction": case["junction"]}


def with_ripple(model: ModelSpec, data: Case, road: int, base: Exact, crest: Exact) -> Case:
    """The incoming `road` has the density `base`, but for one piece of `crest`. Both are in free flow."""
    diagram, w = diagram_of(model, FLOAT), data["incoming"][road]["w"]
    speed = simplest_near(abs(diagram.lambda1(float(base + crest) / 2, float(w))), 0.1)
    further = [{"distance": speed, "rho": crest, "w": w}, {"distance": 2 * speed, "rho": base, "w": w}]
    track = {"until": _UNTIL, "step": simplest_near(diagram.v_max(float(w)) / 4, 0.2)}
    rippled = {"rho": base, "w": w, "further": further}
    return changed(without_ripples(data), {f"incoming.{road + 1}": rippled}) | {"track": track}  # type: ignore[no-any-return]


def _densities(road: int) -> list[str]:
    return [f"incoming.{road + 1}.{piece}rho" for piece in ("", "further.1.", "further.2.")]


def _queue(diagram: Diagram, w: Exact) -> Fraction:
    sigma, jam = diagram.sigma(float(w)), diagram.rho_max(float(w))
    return simplest_near((sigma + jam) / 2, (jam - sigma) / jam / 4)


def thin_platoons(model: ModelSpec, shape: Shape) -> Iterator[Direction]:
    """Road 1 is empty but for a thin platoon. Other drivers queue on the rest, and keep crawling exits full.

    The exits take so little that the platoon has to queue too. It changes the mix by a finite amount, and
    the exits pack that mix to near its jam density. The platoon and the crawl vanish together.
    """
    (n, m), diagram, (low, high) = shape, diagram_of(model, FLOAT), regular_range(model)
    if n == 1 or low == high:
        return
    junction = Junction((Fraction(1, n),) * n, ((Fraction(1, m),) * m,) * n)
    slow, fast = (
        simplest_between(*(low + (high - low) * Fraction(k, 8) for k in ks)) for ks in ((0, 1), (5, 8))
    )
    for own, other in ((fast, slow), (slow, fast)):
        with suppress(ArithmeticError):
            crawl = simplest_near(diagram.v_max(float(slow)) * _HEIGHT, 0.3)
            least, most = sorted(m * diagram.supply(float(w), float(crawl)) for w in (slow, fast))
            platoon = simplest_near(1.5 * most / diagram.v_max(float(own)), 0.2)
            states = [(Fraction(0), own), *[(_queue(diagram, other), other)] * (n - 1)]
            data = scenario_data(junction, states) | {"outgoing": [{"v": crawl, "w": other}] * m}
            case = with_ripple(model, data, 0, Fraction(0), platoon)
            case["track"]["until"] *= math.ceil(n * most / least)
            moving = ["incoming.1.further.1.rho", *(f"outgoing.{j + 1}.v" for j in range(m))]
            yield Direction("thin platoons", case, dict.fromkeys(moving, Fraction(0)))
    with suppress(ArithmeticError):
        yield _light_traffic(model, junction, slow, fast)


def _light_traffic(model: ModelSpec, junction: Junction, slow: Fraction, fast: Fraction) -> Direction:
    """Nobody queues, so the solver hardly matters. The exits keep no one speed, so it is only ever a lead."""
    (n, m), diagram = junction.shape, diagram_of(model, FLOAT)
    thin = simplest_near(min(diagram.sigma(float(w)) for w in (slow, fast)) * _HEIGHT / n, 0.3)
    data = scenario_data(junction, [(thin, fast), *[(thin, slow)] * (n - 1), *[(Fraction(0), slow)] * m])
    moving = [*_densities(0), *(f"incoming.{i + 1}.rho" for i in range(1, n))]
    case = with_ripple(model, data, 0, thin / 4, thin)
    return Direction("light traffic", case, dict.fromkeys(moving, Fraction(0)))


def at_a_jump(model: ModelSpec, witness: Case, solver: Solver = aprsom) -> Iterator[Direction]:
    """Ripples across a jump of the solver, from a witness of it or a scenario near it. They are only leads.

    The jump is taken where the witness's family ends, and where a road's demand is just what it gets when it
    queues. The other incoming roads are made to queue, so that their waves never return.
    """
    floats = diagram_of(model, FLOAT)
    diagram = diagram_of(model, EXACT) if is_algebraic(model) else floats
    scenario = read_scenario({key: witness.get(key) for key in _SCENARIO} | {"model": model})
    data, n = case_of(scenario.junction, scenario.states(diagram)), scenario.junction.shape.n
    queues = {f"incoming.{k}.rho": _queue(floats, road["w"]) for k, road in enumerate(data["incoming"], 1)}
    data, ends = changed(data, queues), witness.get("family", {}).get("limit", {})
    for road in range(n):
        if (end := ends.get(f"incoming.{road + 1}.rho")) is not None:
            yield _across(model, data, road, read_number(end))
    for variant in (data, *_funnelled(data)):
        with suppress(ArithmeticError):
            queued = read_scenario(variant | {"model": model})
            for road, state in enumerate(solver(diagram, queued.junction, queued.states(diagram)).states[:n]):
                if diagram.congestion(state) > 0:
                    yield _across(model, variant, road, as_exact(diagram.free_density(state.q, state.w)))


def _funnelled(data: Case) -> Iterator[Case]:
    """An exit that the jump leaves below its supply turns free, and never fills again. So for each exit in
    turn, all roads use it as much as the one that uses it most. The priorities keep its mix, and the other
    exits are emptied.
    """
    rule = data["junction"]
    for j in range(len(data["outgoing"])):
        row = max(rule["distribution"], key=lambda shares: shares[j])
        loads = [p * shares[j] for p, shares in zip(rule["priority"], rule["distribution"], strict=True)]
        if all(loads) and any(shares != row for shares in rule["distribution"]):
            funnel = {"priority": [load / sum(loads) for load in loads], "distribution": [row] * len(loads)}
            emptied = {f"outgoing.{k + 1}.rho": Fraction(0) for k in range(len(row)) if k != j}
            yield changed(data, emptied) | {"junction": rule | funnel}


def _across(model: ModelSpec, data: Case, road: int, jump: Exact) -> Direction:
    """The road's own density lies further from the jump than the crest, so a queue clears in good time."""
    place = float(jump)
    room = diagram_of(model, FLOAT).sigma(float(data["incoming"][road]["w"])) - place
    height = min(place * _HEIGHT, abs(room) / 4)
    base, crest = (simplest_near(place + k * height, height / (place or 1) / 8) for k in (-2, 1))
    case = with_ripple(model, data, road, base, crest)
    return Direction("ripples across a jump", case, dict.fromkeys(_densities(road), jump))


def members(family: Direction) -> Iterator[Case]:
    """Near ε = 1, 1/10 and so on, in small fractions."""
    for decade in range(_DECADES):
        case, rounded = family.at(Fraction(1, 10**decade)), {}
        for path, end in family.limit.items():
            value = float(value_at(case, path))
            rounded[path] = simplest_near(value, abs(value - float(end)) / (value or 1) / 16)
        yield changed(case, rounded)
