"""A model as its author states it, and the built-in models."""

from dataclasses import dataclass
from fractions import Fraction

from model.errors import InputError


@dataclass(frozen=True)
class ModelSpec:
    """One formula in `rho`, `w` and the parameters: the velocity V or the flux Q = ρV."""

    name: str
    w_range: tuple[Fraction, Fraction]
    velocity: str | None = None
    flux: str | None = None
    rho_max: str | None = None
    parameters: tuple[tuple[str, Fraction], ...] = ()

    def __post_init__(self) -> None:
        if (self.velocity is None) == (self.flux is None):
            raise InputError("give exactly one of `velocity` and `flux`", "velocity")
        if self.w_range[0] > self.w_range[1]:
            raise InputError("the lower end lies above the upper end", "w_range")


_CGARZ_RANGE = (Fraction(1140), Fraction(4655, 2))

BUILT_IN = {
    spec.name: spec
    for spec in (
        ModelSpec("arz", (Fraction(1), Fraction(4)), velocity="w - rho"),
        ModelSpec("greenshields", (Fraction(1), Fraction(4)), velocity="w*(1 - rho)"),
        # The collapsed family of Fan, Sun, Piccoli, Seibold and Work (2017), in veh/km and km/h.
        ModelSpec(
            "cgarz",
            _CGARZ_RANGE,
            flux="v_max/rho_jam*(rho_jam - rho)"
            "*(rho if rho <= rho_f else rho_f + (w - wL)/(wR - wL)*(rho - rho_f))",
            parameters=(
                ("rho_f", Fraction(19)),
                ("rho_jam", Fraction(133)),
                ("v_max", Fraction(70)),
                ("wL", _CGARZ_RANGE[0]),
                ("wR", _CGARZ_RANGE[1]),
            ),
        ),
    )
}
