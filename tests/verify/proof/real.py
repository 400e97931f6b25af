"""The names and the functions of the proofs, as numbers and functions of a real model."""

from collections import Counter
from contextlib import suppress
from fractions import Fraction
from functools import cache
from operator import mul
from random import Random

from cases.cells import regimes
from cases.constructions import restarts, trades
from cases.enumerator import interactions
from cases.equilibria import Draw
from cases.waves import reaching_wave
from model.errors import Undecided
from model.expression.evaluate import Arithmetic, compile_formula
from model.expression.syntax import parse
from model.flux.choice import diagram_of
from model.interaction import obstacle, relax, send_wave
from model.junction import Junction
from model.numbers.rounded import FLOAT
from tests.verify.proof.support import arz, new_prover
from verify.proof.constants.supply_slopes import constants, default_prover
from verify.proof.constants.w_wave_constants import number_n
from verify.proof.junction.interaction import Interaction, abbreviations
from verify.proof.junction.loads import loads
from verify.proof.junction.supply_facts import demand_facts, supply_facts
from verify.proof.solver import roads
from verify.subjects.interaction import quantities

WIDER = arz("7/5")
KINDS = ("rho-up", "rho-down", "w-up", "w-down", "both-up", "both-down")
_LOST_IN_FLOATS = ("weighted load", "states ", "definitions", "arrival", "carried")
"""They work out a flux near a jam, or a difference of supplies."""


class Total(Arithmetic):
    """A proof holds whatever x/0 is."""

    def divide(self, a, b):
        return b if self.numbers.is_zero(b) else a / b


@cache
def formula(text, numbers):
    return compile_formula(parse(text), Total(numbers))


@cache
def numbers_of(spec):
    """M is a model's longest queue and its range of w together; 9/5 is that of `WIDER`."""
    found = constants(spec) | {"N": "1e100", "M": "9/5"}
    with suppress(Undecided):
        found["N"] = str(number_n(default_prover(spec))[0])
    return found


def functions(diagram, known):
    """`known` has the model's numbers. Those that a theorem says to exist are worked out from it."""
    zero, compare = diagram.zero, diagram.numbers.compare

    def in_range(w):
        return compare(diagram.w_low, w) <= 0 <= compare(diagram.w_high, w)

    def inflow(*values):
        n = len(values) // 2
        return sum((a * q for a, q in zip(values[:n], values[n:], strict=True)), zero)

    def mix(*values):
        n = len(values) // 3
        shares, fluxes, ws = values[:n], values[n:-n], values[-n:]
        flux, carried = inflow(*shares, *fluxes), inflow(*shares, *map(mul, fluxes, ws))
        return diagram.w_low if compare(flux, 0) == 0 else carried / flux

    def rate(w, x, v, xi=None):
        old, new, xi = diagram.supply(w, v), diagram.supply(x, v), point(w, x, v) if xi is None else xi
        return zero if compare(old, new) == 0 else (new - old) / (new * (x - xi) - old * (w - xi))

    def point(w, x, v):
        """The rate grows with ξ, so if any ξ will do, so does the least, or the last that μ allows."""
        low, old, new = min(w, x), diagram.supply(w, v), diagram.supply(x, v)
        if compare((diagram.w_high - low) * rate(w, x, v, low), known["kappa"]) <= 0:
            return low
        return min(max(w, x), (new * x - old * w) / (new - old) - 1 / known["mu"])

    return roads.on_one_road(diagram) | {
        "v": diagram.velocity,
        "q": diagram.flux,
        "q_max": diagram.q_max,
        "admissible": lambda rho, w: in_range(w) and compare(0, rho) <= 0 <= compare(diagram.rho_max(w), rho),
        "along": lambda p, d, x: diagram.numbers.minimum(p * x, d),
        "inflow": inflow,
        "mix": mix,
        "rate": rate,
        "xi": point,
        "crossing": lambda w, x, v: min(max(2 * v, diagram.w_low), diagram.w_high),  # V = w - ρ, or w(1 - ρ)
        "saturation": diagram.saturation,
    }


def answer_names(diagram, junction, states, solution, names=("d", "v", "l", "top", "first")):
    """The contract's own names, for the data `states`."""
    (d, v, limit, top, first), n, steps = names, solution.n, solution.steps
    number = diagram.numbers.number
    found = {top: steps[-1].h if steps else diagram.zero, first: steps[0].h if steps else diagram.zero}
    for i, (state, p) in enumerate(zip(states, junction.priority, strict=False), 1):
        demand = found[f"{d}{i}"] = diagram.demand(state)
        found[f"{limit}{i}"] = demand / number(p) if p else diagram.zero
    for j, state in enumerate(states[n:], n + 1):
        found[f"{v}{j}"] = state.v
        found[f"{limit}{j}"] = steps[0].limits.get(j - 1, diagram.zero) if steps else diagram.zero
    return found


def table(diagram, junction, event, defined):
    """An interaction's quantities, with those that only the proofs name."""
    x, n = quantities(diagram, junction, event), junction.shape.n
    x.update(functions(diagram, x))
    x.update(answer_names(diagram, junction, event.before.states, event.before))
    x.update(answer_names(diagram, junction, event.data, event.after, ("dh", "vd", "lh", "toph", "firsth")))
    for r, state in enumerate(event.data, 1):
        x[f"rhod{r}"], x[f"wd{r}"] = state.rho, state.w
    for j in junction.shape.outgoing:
        streams = [x[name.format(i)] for name in (f"a{j}{{}}", "p{}") for i in range(1, n + 1)]
        for name, states in ((f"sp{j}", event.before.states), (f"sph{j}", event.data)):
            x[name] = diagram.supply(x["mix"](*streams, *(s.w for s in states[:n])), states[j - 1].v)
        x[f"q_dagger{j}"] = diagram.state_at_speed(x[f"wh{j}"], event.data[j - 1].v).q
    for name, text in defined.items():
        x[name] = formula(text, diagram.numbers)(x)
    return x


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


@cache
def facts(shape, variant):
    """What the junction lemma grants or derives about a wave, and the contract's promises, by name."""
    proof = Interaction(new_prover(shape=shape), shape, variant)
    entries = proof.entries | supply_facts(proof) | demand_facts(proof) | loads(proof)
    texts = {name: getattr(entry, "statement", entry) for name, entry in entries.items()}
    for name, promise in proof.contract.promises.items():
        texts |= {
            f"{name} before": proof.before(promise, x="top/2"),
            f"{name} after": proof.after(promise, x="toph/2"),
        }
    stated = {name: text for name, text in texts.items() if isinstance(text, str)}
    return {name: text for name, text in stated.items() if not text.startswith(("is_", f"{name} == ("))}


@cache
def some_events(spec, numbers, *choices):
    """Exact ones are dear, so of those it keeps one for each road."""
    found = list(events(diagram_of(spec, numbers), *choices))
    return list({pair[1].road: pair for pair in found}.values()) if numbers.rigorous else found


def broken_facts(spec, shape, variant, count, numbers=FLOAT, **others):
    """`others` stand in for the model's numbers, or for abbreviations."""
    left_out = () if numbers.rigorous else _LOST_IN_FLOATS
    left_out += () if spec == WIDER else ("a w-wave carries flux",)  # not every model has an M
    stated = {name: text for name, text in facts(shape, variant).items() if not name.startswith(left_out)}
    defined = numbers_of(spec) | {"H": "1"} | abbreviations(shape) | others
    diagram, broken, seen = diagram_of(spec, numbers), Counter(), set()
    for junction, event in some_events(spec, numbers, shape, variant, count):
        x = table(diagram, junction, event, defined)
        broken.update(name for name, text in stated.items() if not formula(text, numbers)(x))
        seen.add(event.road)
    assert len(seen) == sum(shape)
    return broken
