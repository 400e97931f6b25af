"""A model as its author states it, and the built-in models."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from model.errors import InputError, located
from model.expression.syntax import canonical_name

MAX_NAME = 80


@dataclass(frozen=True)
class ModelSpec:
    """One formula in `rho`, `w` and the parameters: the velocity V or the flux Q = ρV.

    A formula may be a sympy expression, a number may be written as in a file, and the parameters may be a
    dict. They are stored as text and fractions.
    """

    name: str
    w_range: tuple[Fraction, Fraction]
    velocity: str | None = None
    flux: str | None = None
    rho_max: str | None = None
    parameters: tuple[tuple[str, Fraction], ...] = ()

    def __post_init__(self) -> None:
        self._store_plainly()
        if not (0 < len(self.name) <= MAX_NAME and self.name.isprintable()):
            raise InputError(f"must be one line of at most {MAX_NAME} characters", "name")
        names = [name for name, _ in self.parameters]
        for k, name in enumerate(names):
            if name in ("rho", "w", *names[:k]) or not name.isidentifier():
                raise InputError("needs a name of its own, other than rho and w", f"parameters.{name[:40]}")
        if (self.velocity is None) == (self.flux is None):
            raise InputError("give exactly one of `velocity` and `flux`", "velocity")
        if self.w_range[0] > self.w_range[1]:
            raise InputError("the lower end lies above the upper end", "w_range")

    def __hash__(self) -> int:
        """Fractions hash slowly, and a model is the key to many tables."""
        return hash((self.name, self.velocity, self.flux))

    def _store_plainly(self) -> None:
        for key in ("velocity", "flux", "rho_max"):
            if not isinstance(formula := getattr(self, key), str | None):
                from model.expression.printing import formula_text  # sympy is slow to load

                object.__setattr__(self, key, formula_text(formula))
        pairs = self.parameters.items() if isinstance(self.parameters, Mapping) else self.parameters
        with located("parameters"):
            object.__setattr__(
                self, "parameters", tuple((canonical_name(str(k)), _exact(x)) for k, x in pairs)
            )
        with located("w_range"):
            if len(self.w_range) != 2:
                raise InputError("expected (lowest w, highest w)")
            object.__setattr__(self, "w_range", tuple(map(_exact, self.w_range)))


def _exact(value: object) -> Fraction:
    if isinstance(value, Fraction):
        return value
    from model.numbers.reading import read_rational

    return read_rational(value)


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
