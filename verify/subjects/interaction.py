"""An equilibrium, and a wave that reaches it. docs/extending.md lists the quantities.

As in the appendix, plain names are the equilibrium's, `h` stands for a hat (after the wave) and `t` for a
tilde (the wave's own state).
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache, partial, reduce
from typing import Any, NamedTuple

from cases.paths import Direction, changed, leaves
from cases.scenario import read_scenario
from model.flux.choice import is_quadratic
from model.flux.diagram import Diagram
from model.functionals import Variations
from model.interaction import Interaction
from model.junction import Junction
from model.numbers.simplest import as_exact, simplest_near
from model.shape import Shape
from verify.subjects import Case, Quantities, Setting
from verify.subjects.observation import observed, remembered
from verify.subjects.roads import Recipes, junction_recipes, per_road, state_recipes


class Source(NamedTuple):
    diagram: Diagram
    junction: Junction
    event: Interaction

    def road(self, k: int) -> Diagram:
        return self.diagram.with_lanes(self.event.data[k].lanes)


def _variation(name: str, source: Source) -> Any:
    return getattr(source.event.change, name)


def _least_outflow(source: Source) -> Any:
    sides = (source.event.before, source.event.after)
    return reduce(source.diagram.numbers.minimum, (s.q for side in sides for s in side.states[side.n :]))


@cache
def recipes(shape: Shape) -> Recipes:
    ins, outs = shape.incoming, shape.outgoing
    return {
        **junction_recipes(shape),
        **state_recipes(shape, "", lambda s: s.event.before.states),
        **state_recipes(shape, "h", lambda s: s.event.after.states),
        **per_road("d", ins, lambda i, s: s.diagram.demand(s.event.before.states[i])),
        **per_road("dh", ins, lambda i, s: s.diagram.demand(s.event.data[i])),
        **per_road(
            "s", outs, lambda j, s: s.road(j).supply(s.event.before.states[j].w, s.event.before.states[j].v)
        ),
        **per_road("sh", outs, lambda j, s: s.road(j).supply(s.event.after.states[j].w, s.event.data[j].v)),
        **per_road("qmax", [*ins, *outs], lambda r, s: s.road(r).q_max(s.event.before.states[r].w)),
        **per_road("qmaxh", [*ins, *outs], lambda r, s: s.road(r).q_max(s.event.after.states[r].w)),
        **{name: partial(_variation, name) for name in Variations._fields},
        "road": lambda s: s.diagram.numbers.number(s.event.road + 1),
        "incoming": lambda s: s.event.road < shape.n,
        "rhot": lambda s: s.event.wave.rho,
        "wt": lambda s: s.event.wave.w,
        "vt": lambda s: s.event.wave.v,
        "qt": lambda s: s.event.wave.q,
        "q_road": lambda s: s.event.before.states[s.event.road].q,
        "w_road": lambda s: s.event.before.states[s.event.road].w,
        "v_road": lambda s: s.event.before.states[s.event.road].v,
        "gamma": lambda s: s.event.before.gamma,
        "gammah": lambda s: s.event.after.gamma,
        "hbar": lambda s: s.event.before.hbar,
        "hbarh": lambda s: s.event.after.hbar,
        "q_least": _least_outflow,
    }


def quantities(diagram: Diagram, junction: Junction, event: Interaction) -> Quantities:
    return Quantities(recipes(junction.shape), Source(diagram, junction, event))


def observe(case: Case, setting: Setting) -> list[Quantities]:
    scenario = read_scenario(case | {"model": setting.model})
    diagram, roads = setting.diagram, {key: value for key, value in case.items() if key != "wave"}
    before = remembered("equilibrium", roads, setting, partial(scenario.equilibrium, diagram, setting.solve))
    return [quantities(diagram, scenario.junction, scenario.interact(diagram, setting.solve, before))]


def _is_w_wave(case: Case) -> bool:
    return set(case["wave"]) == {"road", "w"}


def spelled_out(case: Case, setting: Setting) -> Case:
    """The case with both numbers of a ρ-wave given, for readers that do not work them out."""
    if (
        _is_w_wave(case) or {"rho", "w"} <= case["wave"].keys()
    ):  # with ρ pinned, a family in w would be no w-wave alone
        return case
    wave = observed("interaction", case, setting)[0].source.event.wave
    return case | {"wave": {"rho": as_exact(wave.rho), "w": as_exact(wave.w)} | case["wave"]}


def directions(case: Case, setting: Setting, only: str | None = None) -> Iterator[Direction]:
    """The wave loses its jump in flux or in w; one incoming road or all empty; or an outgoing road jams."""
    diagram, _, event = source = observed("interaction", case, setting)[0].source
    state, incoming = event.before.states[event.road], event.road < event.before.n
    own = source.road(event.road)
    if not is_quadratic(setting.model):  # no file can hold the density at the limit, so the flux is moved
        wave = {key: value for key, value in case["wave"].items() if key not in ("rho", "v")}
        for side in (-1, 1):
            start = case | {"wave": wave | {"dq": side * simplest_near(state.q / 10, 0.3)}}
            yield Direction(f"weak wave {side:+}", start, {"wave.dq": Fraction(0)})
    elif diagram.numbers.compare(state.q, own.q_max(event.wave.w)) <= 0:
        level = (own.free_density if incoming else own.congested_density)(state.q, event.wave.w)
        limit = as_exact(level)
        for side in (-1, 1):
            start = changed(case, {"wave.rho": limit * (1 + Fraction(side, 10))})
            yield Direction(f"weak wave {side:+}", start, {"wave.rho": limit})
    densities = [path for path in leaves(case) if path.endswith(".rho")]
    feeding = [path for path in densities if path.startswith("incoming") or (incoming and path == "wave.rho")]
    yield Direction("empty roads", case, dict.fromkeys(feeding, Fraction(0)))
    if incoming and case["junction"].get("mode") == "strict":  # there one road's trickle holds up the rest
        own = [path for path in feeding if path in (f"incoming.{event.road + 1}.rho", "wave.rho")]
        yield Direction("empty road", case, dict.fromkeys(own, Fraction(0)))
    if diagram.numbers.compare(event.wave.w, state.w):
        fades = {"wave.w": as_exact(state.w)}
        yield Direction("empty roads, weak w-wave", case, dict.fromkeys(feeding, Fraction(0)) | fades)
        if _is_w_wave(case):
            for i, tied in _ties(case, source) if is_quadratic(setting.model) else ():
                yield Direction(f"weak w-wave, tie {i}", tied, fades)
            yield Direction("weak w-wave", case, fades)
    for j, road in enumerate(case["outgoing"], 1):
        w = diagram.numbers.number(road.get("w", diagram.model.w_low))
        jam = as_exact(source.road(event.before.n + j - 1).rho_max(w))
        yield Direction(f"jam {j}", case, {f"outgoing.{j}.rho": jam})


def _ties(case: Case, source: Source) -> Iterator[tuple[int, Case]]:
    """The case with one road's demand where the priority line meets a supply. That is where APRSOM jumps."""
    diagram, junction, event = source
    before, numbers = event.before, diagram.numbers
    limits = [h for step in before.steps[:1] for road, h in step.limits.items() if road >= before.n]
    for i, (p, state) in enumerate(zip(junction.priority, before.states, strict=False) if limits else (), 1):
        q = numbers.number(p) * reduce(numbers.minimum, limits)
        if numbers.compare(q, (own := source.road(i - 1)).q_max(state.w)) < 0:
            yield i, changed(case, {f"incoming.{i}.rho": as_exact(own.free_density(q, state.w))})
