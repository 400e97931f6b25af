"""Results as the API hands them out: the same values, in types that suit a notebook."""

import dataclasses
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeVar

from model.flux.diagram import Diagram, State
from model.numbers.backend import Real
from model.numbers.rounding import Rational
from model.pickling import reduced
from model.tracking.history import Front
from model.tracking.returning import ReturningWave

T = TypeVar("T")


class Mothers(Sequence[Front]):
    """Like a tuple. pandas would write a tuple's fronts out, with their mothers, back to the first data."""

    def __init__(self, fronts: Sequence[Front]) -> None:
        self._fronts = tuple(fronts)

    def __getitem__(self, place: Any) -> Any:
        return self._fronts[place]

    def __len__(self) -> int:
        return len(self._fronts)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Mothers | tuple) and self._fronts == tuple(other)

    def __hash__(self) -> int:
        return hash(self._fronts)

    def __repr__(self) -> str:
        return repr(self._fronts)

    def __deepcopy__(self, memo: object) -> "Mothers":
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return reduced(self, _grandmothers, Mothers, self._fronts)


def _grandmothers(mothers: Mothers) -> Iterator[Any]:
    return (front.mothers for front in mothers)


class PublicReturningWave(ReturningWave):
    """Its sums are `Rational` even where they have no terms."""

    def __repr__(self) -> str:
        return super().__repr__().removeprefix("Public")

    @cached_property
    def tv_tree(self) -> Real:
        return presented(super().tv_tree)

    @property
    def delta_q(self) -> Real:
        return presented(super().delta_q)


class FirstOrderState(State):
    """Its w is ours, so nothing shows it."""

    __slots__ = ()

    def __repr__(self) -> str:
        return super().__repr__().removeprefix("FirstOrder")

    def _summary(self) -> dict[str, Any]:
        return {name: x for name, x in super()._summary().items() if name != "w"}


def presented(result: T, diagram: Diagram | None = None) -> T:
    """A copy in which each fraction is a `Rational`. What was one object stays one."""
    kinds: dict[type, type] = {State: FirstOrderState} if diagram and diagram.model.spec.first_order else {}
    copies: dict[int, Any] = {}

    def copy(value: Any) -> Any:
        if id(value) not in copies:
            copies[id(value)] = fresh(value)
        return copies[id(value)]

    def fresh(value: Any) -> Any:
        if isinstance(value, Fraction):
            return Rational(value)
        if isinstance(value, dict):
            return {key: copy(x) for key, x in value.items()}
        if isinstance(value, list | tuple):
            return getattr(value, "_make", type(value))(map(copy, value))
        if not dataclasses.is_dataclass(value) or isinstance(value, type):
            return value
        fields = {field.name: copy(getattr(value, field.name)) for field in dataclasses.fields(value)}
        if isinstance(value, Front):  # a history lists mothers first, so the recursion stays shallow
            fields["mothers"] = Mothers(fields["mothers"])
        return kinds.get(type(value), type(value))(**fields)

    return copy(result)  # type: ignore[no-any-return]
