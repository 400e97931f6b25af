"""A model's pieces and their derivatives, as functions over the numbers of a back end."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from model.errors import Undecided
from model.flux.lambdify import lambdify
from model.flux.near_vacuum import mean_slope, reach
from model.flux.symbolic import Model
from model.flux.variables import RHO, W
from model.numbers.backend import Backend, Real
from model.numbers.rounded import FLOAT

Function = Callable[[Real, Real], Real]


class Formulas:
    """Each list has one function of (ρ, w) for each piece, or for each kink."""

    def __init__(self, model: Model, numbers: Backend) -> None:
        self.model, self.numbers = model, numbers
        self.velocities = self.each([piece.velocity for piece in model.pieces])
        self.kinks = self.each(model.kinks)
        self._reach = reach(model) if numbers is FLOAT else 0

    def each(self, expressions: Any) -> list[Function]:
        return [lambdify((RHO, W), expression, self.numbers) for expression in expressions]

    @cached_property
    def slopes(self) -> list[Function]:
        return self.each(piece.flux.diff(RHO) for piece in self.model.pieces)

    @cached_property
    def kink_slopes(self) -> list[Function]:
        return self.each(kink.diff(RHO) for kink in self.model.kinks)

    @cached_property
    def _vacuum_speed(self) -> Callable[[Real], Real]:
        if self.model.vacuum_speed is None:
            raise Undecided("no finite limit of the speed at rho = 0 was found")
        return lambdify((W,), self.model.vacuum_speed, self.numbers)

    def piece(self, rho: Real, w: Real, side: int = 0) -> int:
        """The piece in force at ρ > 0; or just below it for `side` -1, or just above it for 1."""
        if not self.kinks:
            return 0
        compare = self.numbers.compare
        values = [kink(rho, w) for kink in self.kinks]
        signs = [compare(value, 0) for value in values]
        for k, value in enumerate(values if side else ()):
            scale = rho * self.kink_slopes[k](rho, w)  # lets rounded numbers see that they are on the kink
            if compare(scale + value, scale) == 0:
                signs[k] = side * compare(scale, 0)
        return self.model.piece_at(tuple(signs))

    def velocity(self, rho: Real, w: Real) -> Real:
        if not rho:
            return self._vacuum_speed(w)
        if self._reach and rho < self._reach:
            return mean_slope(self.slope, rho, w)
        return self.velocities[self.piece(rho, w)](rho, w)

    def slope(self, rho: Real, w: Real, side: int = 0) -> Real:
        """∂Q/∂ρ, which at ρ = 0 is V by the definition of a derivative."""
        return self.slopes[self.piece(rho, w, side)](rho, w) if rho else self._vacuum_speed(w)
