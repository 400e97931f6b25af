"""A model over wide balls: enclosures of Q and its derivatives on a whole box of states."""

from collections.abc import Sequence
from functools import reduce
from itertools import product
from typing import Any

import flint

from model.flux.formulas import Formulas, Function
from model.flux.symbolic import Model
from model.flux.variables import W
from model.numbers.balls import BALLS
from model.numbers.identities import ball_sign


class BallFormulas(Formulas):
    """For ρ > 0."""

    def __init__(self, model: Model) -> None:
        super().__init__(model, BALLS)
        self.w_slopes = self.each(piece.flux.diff(W) for piece in model.pieces)

    def hull(self, functions: Sequence[Function], rho: Any, w: Any) -> Any:
        """An enclosure of whichever pieces may be in force on the box."""
        signs = [ball_sign(kink(rho, w)) for kink in self.kinks]
        choices = product(*((-1, 0, 1) if sign is None else (sign,) for sign in signs))
        pieces = sorted(set(map(self.model.piece_at, choices)))
        return reduce(flint.arb.union, (flint.arb(functions[k](rho, w)) for k in pieces))
