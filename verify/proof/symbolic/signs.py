"""What a path knows is the signs of some polynomials. A set of signs is a sum of these bits."""

from functools import cache
from itertools import product
from typing import NamedTuple

from verify.proof.smt import term as smt
from verify.proof.smt.term import Term
from verify.proof.symbolic.ratios import Polynomial

NEGATIVE, ZERO, POSITIVE = 1, 2, 4
ANY = NEGATIVE | ZERO | POSITIVE
BIT = {-1: NEGATIVE, 0: ZERO, 1: POSITIVE}
OF_RELATION = {"<": NEGATIVE, "<=": NEGATIVE | ZERO, "=": ZERO, ">=": ZERO | POSITIVE, ">": POSITIVE}
_RELATION = {signs: relation for relation, signs in OF_RELATION.items()}

Signs = dict[Polynomial, int]


class Literal(NamedTuple):
    """The polynomial has one of these signs."""

    polynomial: Polynomial
    signs: int

    @property
    def term(self) -> Term:
        made = self.polynomial.comparisons
        if self.signs not in made:
            comparison = smt.make(_RELATION.get(self.signs, "="), (self.polynomial.term, smt.term(0)), True)
            made[self.signs] = comparison if self.signs in _RELATION else smt.Not(comparison)
        return made[self.signs]


def sign_of(value: object) -> int:
    return POSITIVE if value > 0 else NEGATIVE if value < 0 else ZERO  # type: ignore[operator]


@cache
def of_product(a: int, b: int) -> int:
    return sum({BIT[x * y] for x, y in product(BIT, BIT) if BIT[x] & a and BIT[y] & b})
