"""Guess an algebraic number from its digits. It is a guess: whoever uses it has to check what follows."""

from fractions import Fraction

import flint

from model.numbers.backend import Exact
from model.numbers.exact import EXACT

_DEGREES = range(1, 7)
_SURPRISE = 24
"""By how many bits a polynomial must be shorter than the digits that it explains."""


def recognised(low: Fraction, high: Fraction) -> Exact | None:
    """A number in [low, high] whose polynomial is far too simple for chance, found by lattice reduction."""
    middle, scale = (low + high) / 2, int(1 / (high - low))
    for degree in _DEGREES:
        powers = range(degree + 1)
        weight = scale / max(Fraction(1), abs(middle)) ** (degree - 1)
        lattice = [[*(int(k == power) for k in powers), round(weight * middle**power)] for power in powers]
        coefficients = [int(c) for c in flint.fmpz_mat(lattice).lll().tolist()[0][:-1]]
        size = max(map(abs, coefficients)).bit_length() * (degree + 1)
        if size + _SURPRISE < int(weight).bit_length():
            for root in EXACT.roots(list(map(Fraction, coefficients))):
                if low <= root <= high:
                    return root
    return None
