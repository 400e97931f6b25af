"""The abstraction against real interactions. A fact that APRSOM can break would void every proof."""

from collections import Counter
from contextlib import suppress
from fractions import Fraction
from random import Random

import pytest

from cases.cells import regimes
from cases.constructions import restarts, trades
from cases.enumerator import interactions
from cases.equilibria import Draw
from cases.waves import reaching_wave
from model.aprsom import mixture
from model.errors import Undecided
from model.expression.evaluate import Arithmetic, compile_formula
from model.expression.syntax import parse
from model.flux.choice import diagram_of
from model.flux.spec import BUILT_IN, ModelSpec
from model.interaction import obstacle, relax, send_wave
from model.junction import Junction
from model.numbers.rounded import FLOAT
from model.shape import Shape
from verify.repair.facts import abbreviations, facts
from verify.repair.likeness import likeness
from verify.repair.link import recursion
from verify.repair.slopes import constants, default_prover
from verify.subjects.interaction import quantities

NUMBERS = FLOAT
NARROW = ModelSpec("narrow", (Fraction(1), Fraction(7, 5)), velocity="w - rho")
TWO_PHASE = ModelSpec("two-phase", (Fraction(3, 2), Fraction(2)), velocity="min(1 - rho/4, w*(1 - rho))")
KINDS = ("rho-up", "rho-down", "w-up", "w-down", "both-up", "both-down")


def shares(random, count, zeros=()):
    weights = [0 if k in zeros else random.choice([1, 3, 10, 30]) for k in range(count)]
    return tuple(Fraction(weight, sum(weights)) for weight in weights)


def draw_of(random, shape, variant):
    def unit():
        return Fraction(random.choice([1, 20, 50, 80, 99]), 100)

    closed = [(i % shape.m,) if variant == "zeros" and i < 2 else () for i in range(shape.n)]
    rows = tuple(shares(random, shape.m, zeros) for zeros in closed)
    junction = Junction(shares(random, shape.n), rows, "strict" if variant == "strict" else "adaptive")
    w, lag = (tuple(unit() for _ in range(shape.n)) for _ in range(2))
    return Draw(junction, w, lag, unit(), random.choice([unit(), Fraction(1)]), unit(), random.random() < 0.5)


def from_any_data(diagram, draw, random):
    """Relaxing leaves other drivers on idle and jammed roads, which the cells do not."""
    n, states = draw.junction.shape.n, []
    for _ in range(sum(draw.junction.shape)):
        w = diagram.w_low + (diagram.w_high - diagram.w_low) * random.randint(1, 10) / 10
        states.append(diagram.state(diagram.rho_max(w) * random.choice([0, 1, 2, 5, 7, 9, 10]) / 10, w))
    before = relax(diagram, draw.junction, states)
    for road, state in enumerate(before.states):
        for kind in KINDS:
            wave = reaching_wave(diagram, state, road < n, kind, draw)
            if wave and not obstacle(diagram, state, wave, road < n):
                yield send_wave(diagram, draw.junction, before, road, wave)


def events(diagram, shape, variant, count):
    random = Random(0)
    for regime in random.sample(regimes(shape) * count, count):
        draw, found = draw_of(random, shape, variant), []
        with suppress(Undecided):  # closed turns rule some regimes out
            found += [event for _, event in interactions(diagram, regime, draw)]
        for plan in (*restarts(diagram, draw, draw.load), *trades(diagram, draw, draw.load)):
            before = relax(diagram, draw.junction, plan.states)
            if not obstacle(diagram, before.states[plan.road], plan.wave, plan.road < shape.n):
                found.append(send_wave(diagram, draw.junction, before, plan.road, plan.wave))
        found += from_any_data(diagram, draw, random)
        yield from ((draw.junction, event) for event in random.sample(found, min(len(found), 8)))


def table(diagram, junction, event):
    """The quantities, with those that only the facts and the recursion name."""
    x, n = quantities(diagram, junction, event), junction.shape.n
    for j in junction.shape.outgoing:
        for name, states in ((f"sp{j}", event.before.states), (f"sph{j}", event.data)):
            parts = [(x[f"a{j}{i + 1}"] * x[f"p{i + 1}"], states[i].w) for i in range(n)]
            x[name] = diagram.supply(mixture(diagram, parts, None)[1], states[j - 1].v)
        x[f"q_dagger{j}"] = diagram.state_at_speed(x[f"wh{j}"], event.data[j - 1].v).q
    x["h_0"] = x["h_last"] = diagram.zero
    for k, step in enumerate(event.before.steps, 1):
        x[f"g_{k}"] = min(limit for road, limit in step.limits.items() if road >= n)
        x[f"h_{k}"] = x["h_last"] = step.h
    x.update({f"h_{k}": x["h_last"] for k in range(len(event.before.steps) + 1, n + 1)})
    return x


def broken_facts(spec, shape, variant, count, **numbers):
    diagram, algebra = diagram_of(spec, NUMBERS), Arithmetic(NUMBERS)
    known = constants(spec) | {"H": "1", "N": "1e100", "M": "9/5"}
    with suppress(Undecided):
        known["N"] = str(likeness(default_prover(spec))[0])
    defined = known | abbreviations(shape) | numbers
    stated = facts(shape, variant) | {"recursion": recursion(shape, variant)}
    if spec != NARROW:  # M is its longest queue and its range of w together, and not every model has one
        del stated["a w-wave carries flux"]
    defined, stated = (
        {k: compile_formula(parse(v), algebra) for k, v in d.items()} for d in (defined, stated)
    )
    broken, roads = Counter(), set()
    for junction, event in events(diagram, shape, variant, count):
        x = table(diagram, junction, event)
        for name, formula in defined.items():
            x[name] = formula(x)
        broken.update(name for name, holds in stated.items() if not holds(x))
        roads.add(event.road)
    assert len(roads) == sum(shape)
    return broken


@pytest.mark.parametrize(
    ("spec", "shape", "variant", "count"),
    [
        (NARROW, Shape(2, 2), "", 40),
        (BUILT_IN["arz"], Shape(2, 2), "", 15),
        (BUILT_IN["greenshields"], Shape(2, 2), "", 15),
        (BUILT_IN["cgarz"], Shape(2, 2), "", 15),
        (TWO_PHASE, Shape(2, 1), "", 15),
        (NARROW, Shape(1, 2), "", 10),
        (NARROW, Shape(3, 2), "", 15),
        (NARROW, Shape(3, 2), "strict", 10),
        (NARROW, Shape(2, 2), "zeros", 15),
    ],
    ids=lambda value: getattr(value, "name", str(value)),
)
def test_every_fact_holds_on_real_interactions(spec, shape, variant, count):
    assert not broken_facts(spec, shape, variant, count)


def test_facts_with_numbers_that_are_too_small_are_caught():
    broken = broken_facts(NARROW, Shape(2, 2), "", 40, mu="1/10", R="1", L="1/4", N="1/100")
    assert {"demands rise little", "supplies rise little", "supplies follow the flux", "dagger 3"} <= set(
        broken
    )
    assert any(name.startswith("load") for name in broken)


def test_the_facts_of_adaptive_mode_are_not_those_of_strict_mode():
    diagram, shape = diagram_of(NARROW, NUMBERS), Shape(2, 2)
    stop = compile_formula(parse(facts(shape)["stop"]), Arithmetic(NUMBERS))
    assert not all(stop(quantities(diagram, *found)) for found in events(diagram, shape, "strict", 5))
