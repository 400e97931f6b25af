"""The diagram of any model, by bracketing. H2 makes each root but that of the step equation the only one."""

import math
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from functools import partial

from model.errors import Undecided
from model.flux.diagram import Diagram, State
from model.flux.formulas import Formulas, Function
from model.flux.lambdify import lambdify
from model.flux.symbolic import Model
from model.flux.variables import W
from model.numbers.backend import Backend, Real
from model.numbers.bracketing import bracketed_root
from model.numbers.rounded import FLOAT, RoundedNumbers

_REMEMBERED = 256
_DOUBLINGS = 110
_MAX_MARCH = 5_000
_MARGIN = Fraction(1, 10**9)
"""The search for σ keeps this share of ρmax away from both ends, where slopes may be singular."""
MEND = (
    "the usual mend for a speed that never reaches 0 is to subtract its value at a chosen jam density, "
    "or to end the flux there with a straight congested branch, as in min(Q, c*(jam - rho))"
)
NO_JAM = f"the speed does not pass through 0 (H1); if it stops at 0, state `rho_max`; {MEND}"


class GeneralDiagram(Diagram):
    """As it stands it serves the back ends that round. `IntervalDiagram` certifies its roots."""

    def __init__(self, model: Model, numbers: Backend) -> None:
        super().__init__(model, numbers)
        self.formulas = Formulas(model, numbers)
        stated = model.stated_rho_max
        self._stated_rho_max = None if stated is None else lambdify((W,), stated, numbers)
        self._margin = numbers.number(_MARGIN)
        self._jams: dict[int, tuple[Real, Real]] = {}
        self._peaks: dict[int, tuple[Real, Real]] = {}
        self.rough: GeneralDiagram = self if numbers is FLOAT else GeneralDiagram(model, FLOAT)
        """The same diagram in floats, for first guesses."""
        self._one_jam = model.has_one_jam and stated is None
        self._one_peak = model.has_one_peak

    def solve(
        self, name: str, f: Callable[..., Real], given: tuple[Real, ...], low: Real, high: Real
    ) -> Real:
        """The one x in [low, high] with f(*given, x) = 0."""
        assert isinstance(self.numbers, RoundedNumbers)
        return bracketed_root(partial(f, *given), low, high, self.numbers.precision)

    def velocity(self, rho: Real, w: Real) -> Real:
        return self.formulas.velocity(rho, w)

    def lambda1(self, rho: Real, w: Real, side: int = -1) -> Real:
        return self.formulas.slope(rho, w, side)

    def rho_max(self, w: Real) -> Real:
        return _remembered(self._jams, self._jam_density, self.w_high if self._one_jam else w)

    def sigma(self, w: Real) -> Real:
        return _remembered(self._peaks, self._peak, self.w_high if self._one_peak else w)

    def _jam_density(self, w: Real) -> Real:
        if self._stated_rho_max is not None:
            return self._stated_rho_max(w)
        if self.rough is not self:
            low, high = self._around(self.rough.rho_max(float(w)))
            with suppress(ArithmeticError):
                if self.velocity(low, w) > 0 > self.velocity(high, w):
                    return self.solve("speed", self._speed_above, (w, self.zero), low, high)
        bracket = self.rough.around_the_jam(float(w))
        low, high = (self.numbers.number(Fraction(x)) for x in bracket)
        if self.rough is not self and self.velocity(high, w) > 0:
            raise Undecided(NO_JAM)
        return self.solve("speed", self._speed_above, (w, self.zero), low, high)

    def around_the_jam(self, w: float) -> tuple[float, float]:
        """In floats. Doubling may step over the jam and a pole, to where V has no value, or has risen."""
        low, high, fastest, too_far = 0.0, 2.0**-10, self.velocity(0.0, w) * (1 + 1e-9), math.inf
        for _ in range(_DOUBLINGS):
            try:
                speed = self.velocity(high, w)
                if speed < 0 or (speed == 0 and self.velocity(high * (1 - 1e-9), w) > 0):
                    return low, high
                moving = speed > 0 and not (self.model.has_poles and self._rises(high, w, speed, fastest))
            except ArithmeticError:
                moving = False
            low, too_far = (high, too_far) if moving else (low, high)
            high = min(2 * high, (low + too_far) / 2)
        raise Undecided(NO_JAM)

    def _rises(self, rho: float, w: float, speed: float, fastest: float) -> bool:
        return bool(speed > fastest or self.lambda1(rho, w) > speed * (1 + 1e-9))

    def _around(self, guess: float) -> tuple[Real, Real]:
        """A bracket for the root that floats have found."""
        return self.numbers.number(Fraction(guess * (1 - 1e-9))), self.numbers.number(
            Fraction(guess * (1 + 1e-9))
        )

    def _around_peak(self, w: Real) -> tuple[Real, Real]:
        if self.rough is not self:
            low, high = self._around(self.rough.sigma(float(w)))
            if self.lambda1(low, w) > 0 >= self.lambda1(high, w):
                return low, high
        return self.rho_max(w) * self._margin, self.rho_max(w) * (1 - self._margin)

    def _peak(self, w: Real) -> Real:
        formulas, compare = self.formulas, self.numbers.compare
        low, high = self._around_peak(w)
        for k, kink in enumerate(formulas.kinks):
            if compare(kink(low, w), 0) * compare(kink(high, w), 0) < 0:
                corner = self.corner(k, w, low, high)
                if (
                    self.lambda1(corner, w, -1) < 0
                    or formulas.piece(corner, w, -1) in self.model.level_pieces
                ):
                    high = corner
                elif self.lambda1(corner, w, 1) > 0:
                    low = corner
                else:
                    return corner
        piece = formulas.piece((low + high) / 2, w)
        peak = self.solve(f"slope {piece}", _swapped(formulas.slopes[piece]), (w,), low, high)
        if piece not in (formulas.piece(peak, w, -1), formulas.piece(peak, w, 1)):
            raise Undecided("cannot tell on which piece the flux peaks: write each condition as rho <= ...")
        return peak

    def corner(self, k: int, w: Real, low: Real, high: Real) -> Real:
        """Where kink number k lies."""
        return self.solve(f"kink {k}", _swapped(self.formulas.kinks[k]), (w,), low, high)

    def _speed_above(self, w: Real, v: Real, rho: Real) -> Real:
        return self.formulas.velocity(rho, w) - v

    def _flux_above(self, w: Real, q: Real, rho: Real) -> Real:
        return rho * self.formulas.velocity(rho, w) - q

    def rho_dagger(self, w: Real, v: Real) -> Real:
        if self.numbers.compare(v, self.v_max(w)) >= 0:
            return self.zero
        if self.numbers.is_zero(v):
            return self.rho_max(w)
        return self.solve("speed", self._speed_above, (w, v), self.zero, self.rho_max(w))

    def _density(self, q: Real, w: Real, low: Real, high: Real) -> Real:
        excess = self.numbers.compare(q, self.q_max(w))
        if excess > 0 and self.numbers.rigorous:
            raise Undecided("no density carries a flux above capacity")
        return self.sigma(w) if excess >= 0 else self.solve("flux", self._flux_above, (w, q), low, high)

    def free_density(self, q: Real, w: Real) -> Real:
        return self.zero if self.numbers.is_zero(q) else self._density(q, w, self.zero, self.sigma(w))

    def congested_density(self, q: Real, w: Real) -> Real:
        return self._density(q, w, self.sigma(w), self.rho_max(w))

    def supply(self, w: Real, v: Real) -> Real:
        return self.supply_state(w, v).q

    def supply_state(self, w: Real, v: Real) -> State:
        """Speeds are compared and not densities: ρ† is ill-conditioned where V is flat."""
        sigma = self.sigma(w)
        critical = self.velocity(sigma, w)
        if self.numbers.compare(v, critical) >= 0:
            return State(sigma, w, critical, sigma * critical)
        rho = self.rho_max(w)
        if not self.numbers.is_zero(v):
            rho = self.solve("speed", self._speed_above, (w, v), sigma, rho)
        return State(rho, w, v, rho * v)

    def saturation(self, v: Real, start: Real, w_limit: Real, offset: Real) -> Real:
        """March by ψ ← supply, which passes no root while the supply grows, until a root is close ahead."""

        def slack(psi: Real) -> Real:
            return self.supply(w_limit + offset / psi, v) - psi

        psi, room = start, slack(start)
        if self.rough is not self and room > 0:
            low, high = self._around(self.rough.saturation(*map(float, (v, start, w_limit, offset))))
            if low > start and slack(low) > 0 >= slack(high):
                return self.solve("step", slack, (), low, high)
        rising = False  # as it leaves a root that a wave has just removed, the march may lengthen its stride
        for _ in range(_MAX_MARCH):
            if self.numbers.compare(psi + room, psi) <= 0:
                return psi
            ahead = psi + (max(room, min(psi - start, psi / 200)) if rising else room)
            if (left := slack(ahead)) <= 0:
                return self.solve("step", slack, (), psi, ahead)
            reach = (
                2 * left * (ahead - psi) / (room - left) if left < room else psi
            )  # twice the secant's step
            if reach < psi / 50 and slack(ahead + reach) <= 0:
                return self.solve("step", slack, (), ahead, ahead + reach)
            psi, room, rising = ahead, left, left > room
        raise Undecided("the step equation is too close to a double root")


def _swapped(function: Function) -> Function:
    return lambda w, rho: function(rho, w)


def _remembered(memory: dict[int, tuple[Real, Real]], function: Callable[[Real], Real], w: Real) -> Real:
    """By identity, since intervals have no hash."""
    entry = memory.get(id(w))
    if entry is None:
        if len(memory) > _REMEMBERED:
            memory.clear()
        entry = memory[id(w)] = w, function(w)
    return entry[1]
