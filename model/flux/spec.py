"""A model as its author states it, and the built-in models."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from typing import Any

from model.errors import InputError, located
from model.expression.definitions import Definitions, check_new_name, in_order, meanings_of, written_out
from model.expression.names import parse_in
from model.expression.syntax import Node, canonical_name, parse
from model.spelling import one_line

MAX_NAME = 80
MAX_PARAMETERS = 100
"""And as many definitions."""

ONLY_W = Fraction(1)
"""The w of all drivers in a first-order model, which so runs through the code of any other."""
_NO_RANGE = (ONLY_W, ONLY_W)
_FORMULAS = ("velocity", "flux", "rho_max")


@dataclass(frozen=True)
class ModelSpec:
    """One formula in `rho`, `w`, the parameters and the definitions: the velocity V or the flux Q = ρV.

    A formula may be a sympy expression, a number may be written as in a file, and the parameters and the
    definitions may be dicts. They are stored as text and fractions.
    """

    name: str
    w_range: tuple[Fraction, Fraction] = _NO_RANGE
    velocity: str | None = None
    flux: str | None = None
    rho_max: str | None = None
    parameters: tuple[tuple[str, Fraction], ...] = ()
    definitions: Definitions = ()
    """Stored with each after those that it uses. A parameter that is a formula becomes one."""
    first_order: bool = False
    """Set for a model that is given no `w_range`. Its w is `ONLY_W`, and is neither asked for nor shown."""

    def __post_init__(self) -> None:
        with located("name"):
            self._store("name", one_line(self.name, MAX_NAME))
        if (self.velocity is None) == (self.flux is None):
            raise InputError("give exactly one of `velocity` and `flux`", "velocity")
        for key in _FORMULAS:
            if (formula := getattr(self, key)) is not None:
                self._store(key, _text(formula))
        self._store_range()
        self._store_names()
        if self.first_order:
            self._refuse_w()

    def __hash__(self) -> int:
        """Fractions hash slowly, and a model is the key to many tables."""
        return hash((self.name, self.velocity, self.flux))

    def tree(self, formula: str) -> Node:
        """The syntax tree of one of the model's formulas, in `rho`, `w` and the parameters alone."""
        tree = written_out(parse_in(self._names, formula), self._meanings)
        self._check(tree, or_condition=False)
        constant_w = dict(self.parameters).get("w")  # as the wave speed of the cell transmission model is
        return tree if constant_w is None else tree.substitute({"w": Node("number", value=constant_w)})

    @cached_property
    def _names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys([*dict(self.parameters), *dict(self.definitions), "rho", "w"]))

    @cached_property
    def _meanings(self) -> dict[str, Node]:
        return meanings_of(self.definitions, (), self._check, partial(parse_in, self._names))

    def _check(self, tree: Node, or_condition: bool = True) -> None:
        from model.expression.symbolic import check_model_formula  # sympy is slow to load

        check_model_formula(tree, self._names, or_condition)

    def _store(self, key: str, value: object) -> None:
        object.__setattr__(self, key, value)

    def _store_range(self) -> None:
        if self.w_range is _NO_RANGE or self.w_range is None:
            self._store("first_order", True)
            self._store("w_range", _NO_RANGE)
        with located("w_range"):
            if len(self.w_range) != 2:
                raise InputError("expected (lowest w, highest w)")
            low, high = map(_exact, self.w_range)
            if low > high:
                raise InputError("the lower end lies above the upper end")
        self._store("w_range", (low, high))
        self._store("first_order", self.first_order and (low, high) == _NO_RANGE)

    def _store_names(self) -> None:
        taken = ["rho"] if self.first_order else ["rho", "w"]
        numbers, formulas, places = [], [], {}
        for key in ("parameters", "definitions"):
            for name, value in _pairs(getattr(self, key), key):
                with located(place := f"{key}.{name[:40]}"):
                    if key == "definitions":
                        check_new_name(name, taken)
                    elif name in taken or not name.isidentifier():
                        raise InputError("needs a name of its own, other than rho and w")
                    taken.append(name)
                    if key == "definitions" or _is_formula(value):
                        formulas.append((name, _text(value)))
                        places[f"definitions.{name[:40]}"] = place
                    else:
                        numbers.append((name, _exact(value)))
        self._store("parameters", tuple(numbers))
        self._store("definitions", tuple(formulas))
        try:
            self._store("definitions", in_order(self.definitions, partial(parse_in, self._names)))
            self._meanings  # noqa: B018 (a bad one is reported now, even if no formula uses it)
        except InputError as error:
            raise InputError(error.cause, places[error.field]) from None

    def _refuse_w(self) -> None:
        for key in _FORMULAS:
            with located(key):
                names = self.tree(formula).names() if (formula := getattr(self, key)) is not None else ()
            if "w" in names:
                cause = f"is missing, and `{key}` holds w; give [lowest w, highest w]"
                raise InputError(f"{cause}, or if w is a constant, put it under [parameters]", "w_range")


def _pairs(entries: Any, key: str) -> list[tuple[str, Any]]:
    pairs = list(entries.items() if isinstance(entries, Mapping) else entries)
    if len(pairs) > MAX_PARAMETERS:
        raise InputError(f"there are more than {MAX_PARAMETERS}", key)
    return [(canonical_name(str(name)), value) for name, value in pairs]


def _text(formula: object) -> str:
    if isinstance(formula, str):
        return formula
    from model.expression.printing import formula_text  # sympy is slow to load

    return formula_text(formula)


def _is_formula(value: object) -> bool:
    """Whether a parameter is no rational number, and yet may have a meaning."""
    if not (isinstance(value, str) or hasattr(value, "free_symbols")):
        return False
    with suppress(InputError):
        _exact(value)
        return False
    return any(node.op in ("name", "call", "**") for node in parse(_text(value)).parts())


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
