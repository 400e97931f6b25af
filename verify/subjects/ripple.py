"""One ripple at a junction, and whether any number of copies of it would each do the same.

The case is a scenario with a `track` table. One incoming road holds the ripple: a few pieces of other
densities, with the road's own state before and after them. All other roads are constant.

| name | meaning |
|---|---|
| `repeats` | the conditions of the induction below are met |
| `tv_ripple` | the variation of ρ and of y = ρw in the data. That of w is 0 |
| `tv_left` | the variation of ρ and of y that it leaves for good on the outgoing roads |
| `tv_w_left`, `tv_gamma` | the same for w; and the variation in time that it gives Γ |
| `gamma_least`, `capacity` | the least Γ of the run; the capacity of the ripple's road |

The induction. Put N copies on the road, far enough apart. If the ripple is `_rigid`, each copy arrives as the
first did. If the junction is `_restored`, each finds it as the first did. The other roads keep the waves of
all earlier copies, but if they are `_queued`, `_in_convoy` or `_clear`, none of those ever comes back. So the
junction goes through the same states N times, and a road in convoy keeps all that it is sent. The data then
have the variation N·tv_ripple, and the solution at least N·tv_left, and N·tv_w_left in w.

The last three conditions use that V falls with ρ, and that Q rises up to σ and falls after it.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import reduce
from itertools import pairwise
from typing import Any

from cases.network_ripples import rippled_road, without_ripples
from cases.paths import Direction, changed, value_at
from model.errors import InputError
from model.flux.diagram import State
from model.functionals import conserved_variation, total_variation
from model.numbers.backend import Real
from model.tracking.history import History
from verify.subjects import Case, Quantities, Setting, jumps
from verify.subjects.history import history_of


class _Period:
    """The run of one ripple, which is on `road`."""

    def __init__(self, history: History, road: int) -> None:
        self.history, self.diagram, self.road = history, history.diagram, road
        self.n = len(history.network.nodes[0].incoming)
        self.data = [each.data.states for each in history.network.roads]
        self.traces = list(zip(*(passage.traces for passage in history.passages), strict=True))
        """For each road, its states next to the junction from t = 0 on."""

    def seen(self, road: int) -> list[State]:
        return [*self.data[road], *self.traces[road]]

    def repeats(self) -> bool:
        if self.history.stopped or not (self._rigid() and self._restored()):
            return False
        others = (road for road in range(len(self.data)) if road != self.road)
        return all(map(self._sends_nothing_back, others))

    def _rigid(self) -> bool:
        """Its fronts all move toward the junction at one speed, so it keeps its shape however far it goes."""
        compare, states = self.diagram.numbers.compare, self.data[self.road]
        speeds = [front.speed for front in self.history.fronts if front.origin == "data"]
        return (
            self.diagram.same(states[0], states[-1])
            and all(compare(state.w, states[0].w) == 0 for state in states)
            and all(compare(speed, 0) > 0 and compare(speed, speeds[0]) == 0 for speed in speeds)
        )

    def _restored(self) -> bool:
        """Its road is at rest before it and empty of fronts after it, and each trace ends as it began."""
        passages, compare = self.history.passages, self.diagram.numbers.compare
        return (
            not passages[0].emitted[self.road]
            and all(front.died is not None for front in self.history.fronts if front.road == self.road)
            and all(compare(a.time, b.time) < 0 for a, b in pairwise(passages))
            and all(self.diagram.same(traces[0], traces[-1]) for traces in self.traces)
        )

    def _sends_nothing_back(self, road: int) -> bool:
        if any(passage.absorbed[road] for passage in self.history.passages):
            return False
        if road >= self.n:
            return self._in_convoy(road) or self._clear(road)
        return self._queued(road) or not any(front.road == road for front in self.history.fronts)

    def _queued(self, road: int) -> bool:
        """Between congested states of one w, no front moves forward."""
        states, compare = self.seen(road), self.diagram.numbers.compare
        return all(compare(s.w, states[0].w) == 0 and self.diagram.congestion(s) >= 0 for s in states)

    def _in_convoy(self, road: int) -> bool:
        """All traffic has one positive speed. So have all fronts, and no two ever meet."""
        states, compare = self.seen(road), self.diagram.numbers.compare
        return compare(states[0].v, 0) > 0 and all(compare(s.v, states[0].v) == 0 for s in states)

    def _clear(self, road: int) -> bool:
        """No meeting makes a speed below the least so far. A front that came back to a free trace would have
        a congested state of less flux ahead of it, and at such speeds there is none.
        """
        diagram, compare = self.diagram, self.diagram.numbers.compare
        return all(
            diagram.congestion(trace) <= 0 and compare(trace.q, diagram.supply(trace.w, state.v)) < 0
            for trace in self.traces[road]
            for state in self.seen(road)
        )

    def kept(self) -> list[Sequence[State]]:
        """What each road in convoy is sent, in order."""
        return [self.traces[road] for road in range(self.n, len(self.data)) if self._in_convoy(road)]

    def gammas(self) -> list[Real]:
        return [sum(state.q for state in passage.traces[: self.n]) for passage in self.history.passages]


_RECIPES: dict[str, Any] = {
    "repeats": _Period.repeats,
    "tv_ripple": lambda p: conserved_variation(p.data[p.road]),
    "tv_left": lambda p: sum(map(conserved_variation, p.kept()), p.diagram.zero),
    "tv_w_left": lambda p: sum((total_variation([s.w for s in sent]) for sent in p.kept()), p.diagram.zero),
    "tv_gamma": lambda p: p.diagram.zero + total_variation(p.gammas()),
    "gamma_least": lambda p: reduce(p.diagram.numbers.minimum, p.gammas()),
    "capacity": lambda p: p.diagram.q_max(p.data[p.road][0].w),
}


def observe(case: Case, setting: Setting) -> list[Mapping[str, Any]]:
    if "junction" not in case:
        raise InputError("a ripple needs a scenario with one junction")
    history = history_of(case, setting)
    return [Quantities(_RECIPES, _Period(history, rippled_road(case)))] if history.passages else []


def directions(case: Case, setting: Setting, only: str | None = None) -> Iterator[Direction]:
    """A ripple of one piece shrinks to a jump of the solver that lies between its two densities."""
    road = f"incoming.{rippled_road(case) + 1}"
    base, crest, tail = f"{road}.rho", f"{road}.further.1.rho", f"{road}.further.2.rho"
    if len(value_at(case, f"{road}.further")) != 2:
        return
    data = without_ripples(case)
    other = changed({side: data[side] for side in jumps.SIDES}, {base: value_at(case, crest)})
    for way in jumps.directions(data | {"other": other}, setting, base):
        if way.name == base:
            low, high = value_at(way.start, base), value_at(way.start, f"other.{base}")
            start = changed(case, {base: low, crest: high, tail: low})
            yield Direction(base, start, dict.fromkeys((base, crest, tail), way.limit[base]))
