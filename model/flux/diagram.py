"""The fundamental diagram of a model, in the numbers of one back end."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any, Self

from model.display import Shown
from model.errors import Undecided
from model.flux.symbolic import Model
from model.numbers.backend import Backend, Real

Lanes = int | Fraction
FEWEST_LANES, MOST_LANES = Fraction(1, 1000), 1000


@dataclass(frozen=True, slots=True, repr=False)
class State(Shown):
    """U = (ρ, w), with its speed and flux. Make one with `Diagram.state`."""

    rho: Real
    w: Real
    v: Real
    q: Real
    lanes: Any = 1
    """Of its road, as `Lanes` or in the batch path as an array. ρ and q count them all."""

    def _summary(self) -> dict[str, Any]:
        is_wide = not isinstance(self.lanes, int) or self.lanes != 1
        return {name: getattr(self, name) for name in ("rho", "w", "v", "q", *["lanes"] * is_wide)}


class Diagram(Shown, ABC):
    """Everything that the solvers ask of a model. Subclasses differ in how they solve its equations."""

    defect: str | None = None
    """Why the solvers do not apply to the model. Its speed and flux can still be asked for."""
    lanes: Lanes = 1
    """Of the road whose densities and fluxes the methods take and give. A state brings its own."""
    recipe: tuple[Any, ...]
    """The call that made it, which is all that is pickled."""

    def __init__(self, model: Model, numbers: Backend) -> None:
        self.model, self.numbers = model, numbers
        self.zero = numbers.number(0)
        self.w_low, self.w_high = numbers.number(model.w_low), numbers.number(model.w_high)
        self.memory: dict[object, tuple[Any, object]] = {}

    def _summary(self) -> dict[str, Any]:
        wide = {} if self.lanes == 1 else {"lanes": self.lanes}
        return {"model": self.model.spec.name, "numbers": self.numbers.name, **wide}

    def __reduce__(self) -> tuple[Any, ...]:
        return self.recipe

    def __copy__(self) -> Self:
        """By the recipe, a copy would be the very same diagram."""
        twin = object.__new__(type(self))
        vars(twin).update(vars(self))
        return twin

    @abstractmethod
    def velocity(self, rho: Real, w: Real) -> Real: ...

    @abstractmethod
    def lambda1(self, rho: Real, w: Real, side: int = -1) -> Real:
        """∂Q/∂ρ. At a kink, the derivative from below for `side` -1 and from above for 1."""

    @abstractmethod
    def rho_max(self, w: Real) -> Real: ...

    @abstractmethod
    def sigma(self, w: Real) -> Real:
        """The critical density, at which the flux peaks. On a flat top, the lowest."""

    @abstractmethod
    def rho_dagger(self, w: Real, v: Real) -> Real:
        """ρ† of equation (3.7): the density at which drivers w go at speed v, or 0 if they never do."""

    @abstractmethod
    def free_density(self, q: Real, w: Real) -> Real:
        """The density in [0, σ] that carries the flux q."""

    @abstractmethod
    def congested_density(self, q: Real, w: Real) -> Real:
        """The density in [σ, ρmax] that carries the flux q."""

    @abstractmethod
    def saturation(self, v: Real, start: Real, w_limit: Real, offset: Real) -> Real:
        """The smallest ψ ≥ start with ψ = supply(w_limit + offset/ψ, v), given slack at start > 0."""

    def with_lanes(self, lanes: Lanes) -> "Diagram":
        """The diagram of a road with so many lanes."""
        return self if lanes == 1 else _widened(self, lanes)

    def flux(self, rho: Real, w: Real) -> Real:
        return rho * self.velocity(rho, w)

    def v_max(self, w: Real) -> Real:
        return self.velocity(self.zero, w)

    def q_max(self, w: Real) -> Real:
        return self.flux(self.sigma(w), w)

    def state(self, rho: Real, w: Real) -> State:
        rounds = not self.numbers.rigorous
        jammed = rounds and self.numbers.compare(rho, self.rho_max(w)) == 0  # lest noise pass for motion
        v = self.zero if jammed else self.velocity(rho, w)
        return State(rho, w, v, rho * v)

    def state_at_speed(self, w: Real, v: Real) -> State:
        """U† = (ρ†, w). It is the vacuum, and slower than v, if drivers w never reach that speed."""
        rho = self.rho_dagger(w, v)
        return State(rho, w, self.numbers.minimum(v, self.v_max(w)), rho * v)

    def free_state(self, q: Real, w: Real) -> State:
        if self.numbers.is_zero(q):
            return self.state(self.zero, w)
        rho = self.free_density(q, w)
        return State(rho, w, self.velocity(rho, w), q)

    def congested_state(self, q: Real, w: Real) -> State:
        if self.numbers.is_zero(q):
            return State(self.rho_max(w), w, self.zero, self.zero)
        rho = self.congested_density(q, w)
        return State(rho, w, q / rho, q)  # near the jam, V itself would cancel

    def supply_state(self, w: Real, v: Real) -> State:
        """The state of drivers w that carries the supply of a road at speed v: U†, or the critical one."""
        dagger = self.state_at_speed(w, v)
        return dagger if self.congestion(dagger) > 0 else self.state(self.sigma(w), w)

    def congestion(self, state: State) -> int:
        """-1 in free flow, 0 at the critical density, 1 in congestion."""
        if self.defect:
            raise Undecided(self.defect)
        if state.lanes != 1:
            return self.with_lanes(state.lanes).congestion(state)
        return self.numbers.compare(state.rho, self.sigma(state.w))

    def same(self, a: State, b: State) -> bool:
        return self.numbers.compare(a.w, b.w) == 0 and self.numbers.compare(a.rho, b.rho) == 0

    def demand(self, state: State) -> Real:
        """d(ρ, w) of equation (3.4)."""
        return state.q if self.congestion(state) <= 0 else self.with_lanes(state.lanes).q_max(state.w)

    def supply(self, w: Real, v: Real) -> Real:
        """s(ρ†(w; v), w): the most that a road moving at speed v takes in of drivers w."""
        rho, sigma = self.rho_dagger(w, v), self.sigma(w)
        return rho * v if rho > sigma else self.flux(sigma, w)


class WideDiagram(Diagram):
    """A road of k lanes, whose flux is k·Q(ρ/k, w). Get one from `Diagram.with_lanes`.

    It only scales what the diagram of one lane works out, so the checks on that hold for it too.
    """

    def __init__(self, lane: Diagram, lanes: Lanes) -> None:
        super().__init__(lane.model, lane.numbers)
        self.lane, self.lanes, self.defect = lane, lanes, lane.defect
        self._k = lane.numbers.number(Fraction(lanes))

    def __reduce__(self) -> tuple[Any, ...]:
        return _widened, (self.lane, self.lanes)

    def with_lanes(self, lanes: Lanes) -> Diagram:
        return self if lanes == self.lanes else self.lane.with_lanes(lanes)

    def _wide(self, state: State) -> State:
        return self._carrying(self._k * state.q, state)

    def _carrying(self, q: Real, state: State) -> State:
        return State(self._k * state.rho, state.w, state.v, q, self.lanes)

    def _on_one_lane(self, state: State) -> State:
        k = self.numbers.number(Fraction(state.lanes))
        return State(state.rho / k, state.w, state.v, state.q / k)

    def velocity(self, rho: Real, w: Real) -> Real:
        return self.lane.velocity(rho / self._k, w)

    def lambda1(self, rho: Real, w: Real, side: int = -1) -> Real:
        return self.lane.lambda1(rho / self._k, w, side)

    def v_max(self, w: Real) -> Real:
        return self.lane.v_max(w)

    def rho_max(self, w: Real) -> Real:
        return self._k * self.lane.rho_max(w)

    def sigma(self, w: Real) -> Real:
        return self._k * self.lane.sigma(w)

    def q_max(self, w: Real) -> Real:
        return self._k * self.lane.q_max(w)

    def rho_dagger(self, w: Real, v: Real) -> Real:
        return self._k * self.lane.rho_dagger(w, v)

    def free_density(self, q: Real, w: Real) -> Real:
        return self._k * self.lane.free_density(q / self._k, w)

    def congested_density(self, q: Real, w: Real) -> Real:
        return self._k * self.lane.congested_density(q / self._k, w)

    def saturation(self, v: Real, start: Real, w_limit: Real, offset: Real) -> Real:
        return self._k * self.lane.saturation(v, start / self._k, w_limit, offset / self._k)

    def state(self, rho: Real, w: Real) -> State:
        v = self.lane.state(rho / self._k, w).v
        return State(rho, w, v, rho * v, self.lanes)

    def state_at_speed(self, w: Real, v: Real) -> State:
        return self._wide(self.lane.state_at_speed(w, v))

    def free_state(self, q: Real, w: Real) -> State:
        return self._carrying(q, self.lane.free_state(q / self._k, w))

    def congested_state(self, q: Real, w: Real) -> State:
        return self._carrying(q, self.lane.congested_state(q / self._k, w))

    def supply_state(self, w: Real, v: Real) -> State:
        return self._wide(self.lane.supply_state(w, v))

    def congestion(self, state: State) -> int:
        return self.lane.congestion(self._on_one_lane(state))

    def demand(self, state: State) -> Real:
        return state.q if self.congestion(state) <= 0 else self.with_lanes(state.lanes).q_max(state.w)

    def supply(self, w: Real, v: Real) -> Real:
        return self._k * self.lane.supply(w, v)


@cache
def _widened(lane: Diagram, lanes: Lanes) -> Diagram:
    return WideDiagram(lane, lanes)
