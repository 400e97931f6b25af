"""The diagram of any model in interval arithmetic, with the smallest root of the step equation certified."""

from fractions import Fraction
from functools import partial
from typing import Any

import flint

from model.errors import Undecided
from model.flux.balls import BallFormulas
from model.flux.general import Equation, GeneralDiagram
from model.flux.symbolic import Model
from model.flux.vacuum_germs import VacuumGerms
from model.numbers.backend import Real
from model.numbers.germ import enclosure
from model.numbers.identities import ball_sign
from model.numbers.interval import BITS
from model.numbers.intervals import INTERVAL
from model.numbers.rounded import with_digits
from model.numbers.zeros import zero_of

Window = tuple[Fraction, Fraction]

_WINDOW = Fraction(1, 10**8)
"""A root is shown to be the only one within this share of its guess."""
_MAX_BOXES = 20_000
_PRECISE = with_digits(60)
"""It works with 160 digits, a few more than intervals have."""


class IntervalDiagram(GeneralDiagram):
    def __init__(self, model: Model) -> None:
        super().__init__(model, INTERVAL)
        self._balls, self._precise = BallFormulas(model), GeneralDiagram(model, _PRECISE)
        self.formulas = VacuumGerms(model, self._balls)

    def solve(self, f: Equation, given: tuple[Real, ...], low: Real, high: Real) -> Real:
        return zero_of((self, f), partial(f, self), given, low, high, partial(self._guess, f))

    def _guess(self, f: Equation, *balls: Any) -> Any:
        """In mpmath, which keeps no record and so is several times quicker."""
        *given, low, high = (_PRECISE.context.mpf(tuple(map(int, x.mid().man_exp()))) for x in balls)
        return enclosure(_PRECISE.rational(self._precise.solve(f, tuple(given), low, high))).mid()

    def corner(self, k: int, w: Real, low: Real, high: Real) -> Real:
        with flint.ctx.workprec(BITS):
            window = _window(self.rough.corner(k, *map(float, (w, low, high))))
            if not ball_sign(self._balls.kink_slopes[k](_hull(window), enclosure(w))):
                raise Undecided("two pieces of the model meet at a tangent")
        return super().corner(k, w, *window)

    def saturation(self, v: Real, start: Real, w_limit: Real, offset: Real) -> Real:
        """Floats guess the root. Intervals then show that it is one, and that none comes before.

        The unknown is ρ = ψ/v, which stays finite as the road jams, and then ŵ = w_limit + drift/ρ.
        """
        carrier = self.supply_state(w_limit + offset / start, v)
        if carrier.q <= start:
            return start
        with flint.ctx.workprec(BITS):
            drift = offset / v
            first = self._escape(v, w_limit, drift, start / v, carrier.rho)
            speed, w, pull = map(float, (v, w_limit, drift))
            guess = self.rough.saturation(speed, speed * float(first), w, speed * pull) / speed
            window = _window(guess)
            self._require_slack(v, w_limit, drift, first, window[0])
            psi = None
            if guess * (1 + 1e-9) > self.rough.sigma(w + pull / guess):
                psi = self._congested_root(v, w_limit, drift, window)
            if psi is None:
                psi = self._capacity_root(v, w_limit, offset, window)
        if psi < start:
            raise Undecided("interval arithmetic cannot isolate the root of the step equation")
        return psi

    def _escape(self, v: Real, w_limit: Real, drift: Real, first: Real, carrier: Real) -> Real:
        """A point up to which the slack at `first`, however small, only grows. This is where APRSOM jumps.

        `carrier` is the density that carries the supply there, so Q(max(ρ, carrier), ŵ) - ρv starts positive.
        """
        balls, beyond = self._balls, Fraction(float(first)) * (1 + 1000 * _WINDOW)
        box = enclosure(first).union(enclosure(beyond))
        w, r = enclosure(w_limit) + enclosure(drift) / box, box.union(enclosure(carrier))
        growth = balls.hull(balls.slopes, r, w).union(0) + self._pull(r, w, drift, box) - enclosure(v)
        return beyond if growth > 0 and enclosure(beyond) > enclosure(first) else first

    def _require_slack(self, v: Real, w_limit: Real, drift: Real, first: Real, last: Fraction) -> None:
        """Cover [first, last] by boxes on which ρv is below the supply."""
        speed, limit, pull = map(enclosure, (v, w_limit, drift))
        rho, end, w = enclosure(first).upper(), enclosure(last).upper(), enclosure(w_limit + drift / first)
        step = end - rho
        for _ in range(_MAX_BOXES):
            if enclosure(first) >= end:
                return
            ahead = max(rho, min((rho + step).mid(), end))
            w_ahead = limit + pull / ahead
            if not self._has_slack(ahead, w.union(w_ahead), speed):
                step /= 2
            elif ahead >= end:
                return
            else:
                rho, w, step = ahead, w_ahead, step * 1.25
        raise Undecided("interval arithmetic cannot rule out an earlier root of the step equation")

    def _has_slack(self, rho: Any, w: Any, speed: Any, splits: int = 4) -> bool:
        """The supply is the greatest min(rv, Q(r, w)), so one r ≥ ρ with Q(r, w) > ρv shows slack."""
        centre = float(w.mid())
        r = max(rho, flint.arb(self.rough.sigma(centre)))

        def passes(box: Any) -> bool:
            return bool(r * self._balls.hull(self._balls.velocities, r, box) > rho * speed)

        if float(r) > self.rough.rho_max(centre) or not (passes(w.lower()) and passes(w.upper())):
            return False
        halves = (w.mid().union(end) for end in (w.lower(), w.upper()))
        return passes(w) or (splits > 0 and all(self._has_slack(rho, h, speed, splits - 1) for h in halves))

    def _congested_root(self, v: Real, w_limit: Real, drift: Real, window: Window) -> Real | None:
        """Where the supply is ρ†v. Q(ρ, ŵ) - ρv falls across the window, so up to its zero there is slack."""
        balls, box = self._balls, _hull(window)
        w = enclosure(w_limit) + enclosure(drift) / box
        _require_falling(balls.hull(balls.slopes, box, w) + self._pull(box, w, drift, box) - enclosure(v))
        rho = self.solve(_step_speed, (v, w_limit, drift), *window)
        return rho * v if rho >= self.sigma(w_limit + drift / rho) else None

    def _capacity_root(self, v: Real, w_limit: Real, offset: Real, window: Window) -> Real:
        """Where the supply is Qmax, whose slope in w is bounded by that of Q around σ."""
        balls, box, drift = self._balls, _hull(window), offset / v
        w = enclosure(w_limit) + enclosure(drift) / box
        around = _window(self.rough.sigma(float(w.mid())), 1000 * _WINDOW)
        before, after = (balls.hull(balls.slopes, enclosure(rho), w) for rho in around)
        for slope in (-before, after, self._pull(_hull(around), w, drift, box) - enclosure(v)):
            _require_falling(slope)
        psi = self.solve(_step_capacity, (w_limit, offset), window[0] * v, window[1] * v)
        if psi > self.sigma(w_limit + offset / psi) * v:
            raise Undecided("interval arithmetic cannot tell whether the supply is the capacity")
        return psi

    def _pull(self, rho: Any, w: Any, drift: Real, box: Any) -> Any:
        """∂Q/∂w · dŵ/dρ."""
        return -self._balls.hull(self._balls.w_slopes, rho, w) * enclosure(drift) / (box * box)


def _step_speed(diagram: GeneralDiagram, v: Real, w_limit: Real, drift: Real, rho: Real) -> Real:
    return diagram.velocity(rho, w_limit + drift / rho) - v


def _step_capacity(diagram: GeneralDiagram, w_limit: Real, offset: Real, psi: Real) -> Real:
    return diagram.q_max(w_limit + offset / psi) - psi


def _window(guess: Real, share: Fraction = _WINDOW) -> Window:
    centre = Fraction(guess)
    return centre * (1 - share), centre * (1 + share)


def _hull(window: Window) -> Any:
    return enclosure(window[0]).union(enclosure(window[1]))


def _require_falling(slope: Any) -> None:
    if not slope < 0:
        raise Undecided("the step equation is too close to a double root for interval arithmetic")
