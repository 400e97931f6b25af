"""Brent's method and the secant method, over the floats of Python, mpmath or FLINT."""

from collections.abc import Callable

from model.errors import Undecided
from model.numbers.backend import Real

_MAX_STEPS = 200_000
_MAX_SECANTS = 20
_SAFETY = 10**12


def bracketed_root(f: Callable[[Real], Real], a: Real, b: Real, precision: Real) -> Real:
    """A zero between a and b, to the relative `precision`. With no change of sign, the end nearer to one."""
    fa, fb = f(a), f(b)
    if (fa > 0) == (fb > 0) or not fa:
        return a if abs(fa) <= abs(fb) else b
    c, fc = a, fa  # b is the best point, a the one before it, and c lies across the zero
    step = earlier = b - a
    floor = abs(step) * (precision * precision) * (precision * precision)
    for _ in range(_MAX_STEPS):
        if abs(fc) < abs(fb):
            a, b, c, fa, fb, fc = b, c, b, fb, fc, fb
        half, least = (c - b) / 2, precision * abs(b) + floor
        if not fb or abs(half) <= least:
            return b
        trial = half
        if abs(earlier) > least and abs(fb) < abs(fa):
            s, r, t = fb / fa, fb / fc, fa / fc
            if a == c or t == 1 or r == 1:
                trial = s * (b - a) / (1 - s)
            else:
                trial = s * ((b - a) * (r - 1) - 2 * half * t * (t - r)) / ((t - 1) * (r - 1) * (s - 1))
        if 0 <= trial / half < 1.5 and 2 * abs(trial) < abs(earlier) and trial is not half:
            earlier, step = step, trial
        else:
            earlier = step = half
        a, fa = b, fb
        b += step if abs(step) > least else least if half > 0 else -least
        fb = f(b)
        if (fb > 0) == (fc > 0):
            c, fc, step, earlier = a, fa, b - a, b - a
    raise Undecided("the search for a root does not converge")


def polished_root(f: Callable[[Real], Real], guess: Real, precision: Real) -> Real:
    """By the secant method, from a float's digits to many. `Undecided` unless a simple zero is close."""
    a, b = guess, guess + guess / 10**13
    fa = f(a)
    for _ in range(_MAX_SECANTS):
        if not (fb := f(b)):
            return b
        if fb == fa:
            break
        step = fb * (a - b) / (fb - fa)
        # The next step would be about the product of the last two.
        if abs(step * (b - a)) * _SAFETY <= precision * b * b:
            return b + step
        a, fa, b = b, fb, b + step
        if abs(b - guess) * 10**9 > abs(guess):
            break
    raise Undecided("the secant method does not close in on a root")
