"""The diagram of any model, by bracketing. H2 makes each root but that of the step equation the only one."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

import sympy

from model.errors import Undecided
from model.flux.diagram import Diagram, State
from model.flux.formulas import Formulas
from model.flux.jam import NO_JAM, around_the_jam, common_jam
from model.flux.lambdify import lambdify
from model.flux.memory import remembered
from model.flux.symbolic import Model
from model.flux.variables import W
from model.numbers.backend import Backend, Real
from model.numbers.bracketing import bracketed_root, polished_root
from model.numbers.rounded import FLOAT, RoundedNumbers

_MAX_MARCH = 5_000
_MARGIN = Fraction(1, 10**9)
"""The search for σ keeps this share of ρmax away from both ends, where slopes may be singular."""
Equation = Callable[..., Real]
"""f(diagram, *given, x). It takes the diagram, so that one in other numbers can guess the root."""


class GeneralDiagram(Diagram):
    """As it stands it serves the back ends that round. `IntervalDiagram` certifies its roots."""

    def __init__(self, model: Model, numbers: Backend) -> None:
        super().__init__(model, numbers)
        self.formulas = Formulas(model, numbers)
        stated = model.stated_rho_max
        if stated is None and (jam := common_jam(model)) is not None:
            stated = sympy.Rational(jam)
        self._stated_rho_max = None if stated is None else lambdify((W,), stated, numbers)
        self._margin = numbers.number(_MARGIN)
        self.rough: GeneralDiagram = self if numbers is FLOAT else GeneralDiagram(model, FLOAT)
        """The same diagram in floats, for first guesses."""
        self._one_jam = model.has_one_jam and stated is None
        self._one_peak = model.has_one_peak

    def solve(self, f: Equation, given: tuple[Real, ...], low: Real, high: Real) -> Real:
        """The one x in [low, high] with f(self, *given, x) = 0."""
        equation = partial(f, self, *given)
        if self.rough is not self:
            with suppress(ArithmeticError):
                guess = self.rough.solve(f, tuple(map(float, given)), float(low), float(high))
                if low < (root := self._polished(equation, guess)) < high:
                    return root
        return self._refined(equation, low, high)

    def _polished(self, equation: Callable[[Real], Real], guess: float) -> Real:
        assert isinstance(self.numbers, RoundedNumbers)
        return polished_root(equation, self.numbers.number(Fraction(guess)), self.numbers.precision)

    def _refined(self, equation: Callable[[Real], Real], low: Real, high: Real) -> Real:
        assert isinstance(self.numbers, RoundedNumbers)
        return bracketed_root(equation, low, high, self.numbers.precision)

    def velocity(self, rho: Real, w: Real) -> Real:
        return self.formulas.velocity(rho, w)

    def lambda1(self, rho: Real, w: Real, side: int = -1) -> Real:
        return self.formulas.slope(rho, w, side)

    def rho_max(self, w: Real) -> Real:
        return self._jam_density(self.w_high if self._one_jam else w)

    def sigma(self, w: Real) -> Real:
        return self._peak(self.w_high if self._one_peak else w)

    @remembered
    def _jam_density(self, w: Real) -> Real:
        if self._stated_rho_max is not None:
            return self._stated_rho_max(w)
        if self.rough is not self:
            low, high = self._around(self.rough.rho_max(float(w)))
            with suppress(ArithmeticError):
                if self.velocity(low, w) > 0 > self.velocity(high, w):
                    return self.solve(_speed_above, (w, self.zero), low, high)
        bracket = around_the_jam(self.rough.formulas, float(w))
        low, high = (self.numbers.number(Fraction(x)) for x in bracket)
        if self.rough is not self and self.velocity(high, w) > 0:
            raise Undecided(NO_JAM)
        return self.solve(_speed_above, (w, self.zero), low, high)

    def _around(self, guess: float) -> tuple[Real, Real]:
        """A bracket for the root that floats have found."""
        return self.numbers.number(Fraction(guess * (1 - 1e-9))), self.numbers.number(
            Fraction(guess * (1 + 1e-9))
        )

    def _around_peak(self, w: Real) -> tuple[Real, Real]:
        if self.rough is not self and (self.model.kinks or self.numbers.rigorous):
            low, high = self._around(self.rough.sigma(float(w)))
            if self.formulas.slope(low, w, -1) > 0 >= self.formulas.slope(high, w, -1):
                return low, high
        return self.rho_max(w) * self._margin, self.rho_max(w) * (1 - self._margin)

    @remembered
    def _peak(self, w: Real) -> Real:
        formulas, compare = self.formulas, self.numbers.compare
        low, high = self._around_peak(w)
        for k, kink in enumerate(formulas.kinks):
            if compare(kink(low, w), 0) * compare(kink(high, w), 0) < 0:
                corner = self.corner(k, w, low, high)
                if (
                    formulas.slope(corner, w, -1) < 0
                    or formulas.piece(corner, w, -1) in self.model.level_pieces
                ):
                    high = corner
                elif formulas.slope(corner, w, 1) > 0:
                    low = corner
                else:
                    return corner
        piece = formulas.piece((low + high) / 2, w)
        peak = self.solve(_Zero("slopes", piece), (w,), low, high)
        if piece not in (formulas.piece(peak, w, -1), formulas.piece(peak, w, 1)):
            raise Undecided("cannot tell on which piece the flux peaks: write each condition as rho <= ...")
        return peak

    def corner(self, k: int, w: Real, low: Real, high: Real) -> Real:
        """Where kink number k lies."""
        return self.solve(_Zero("kinks", k), (w,), low, high)

    def rho_dagger(self, w: Real, v: Real) -> Real:
        if self.numbers.compare(v, self.v_max(w)) >= 0:
            return self.zero
        if self.numbers.is_zero(v):
            return self.rho_max(w)
        return self.solve(_speed_above, (w, v), self.zero, self.rho_max(w))

    def _density(self, q: Real, w: Real, low: Real, high: Real) -> Real:
        excess = self.numbers.compare(q, self.q_max(w))
        if excess > 0 and self.numbers.rigorous:
            raise Undecided("no density carries a flux above capacity")
        return self.sigma(w) if excess >= 0 else self.solve(_flux_above, (w, q), low, high)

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
            rho = self.solve(_speed_above, (w, v), sigma, rho)
        return State(rho, w, v, rho * v)

    def saturation(self, v: Real, start: Real, w_limit: Real, offset: Real) -> Real:
        """March by ψ ← supply, which passes no root while the supply grows, until a root is close ahead."""

        def slack(psi: Real) -> Real:
            return self.supply(w_limit + offset / psi, v) - psi

        psi, room = start, slack(start)
        if self.rough is not self and room > 0:
            with suppress(ArithmeticError):
                guess = self.rough.saturation(*map(float, (v, start, w_limit, offset)))
                if (root := self._polished(slack, guess)) > start * (1 + self._margin):
                    return root
        rising = False  # as it leaves a root that a wave has just removed, the march may lengthen its stride
        for _ in range(_MAX_MARCH):
            if self.numbers.compare(psi + room, psi) <= 0:
                return psi
            ahead = psi + (max(room, min(psi - start, psi / 200)) if rising else room)
            if (left := slack(ahead)) <= 0:
                return self._refined(slack, psi, ahead)
            reach = (
                2 * left * (ahead - psi) / (room - left) if left < room else psi
            )  # twice the secant's step
            if reach < psi / 50 and slack(ahead + reach) <= 0:
                return self._refined(slack, ahead, ahead + reach)
            psi, room, rising = ahead, left, left > room
        raise Undecided("the step equation is too close to a double root")


def _speed_above(diagram: GeneralDiagram, w: Real, v: Real, rho: Real) -> Real:
    return diagram.formulas.velocity(rho, w) - v


def _flux_above(diagram: GeneralDiagram, w: Real, q: Real, rho: Real) -> Real:
    return rho * diagram.formulas.velocity(rho, w) - q


@dataclass(frozen=True)
class _Zero:
    """Of one of the diagram's `slopes` or `kinks`. It is no closure, since intervals pickle it."""

    of: str
    place: int

    def __call__(self, diagram: GeneralDiagram, w: Real, rho: Real) -> Real:
        return getattr(diagram.formulas, self.of)[self.place](rho, w)
