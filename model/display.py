"""How results show themselves: a short `repr`, a notebook's display, and the rows of a table.

`reports.notebook` says what each kind looks like. The API loads it.
"""

from collections.abc import Iterator, KeysView, Mapping
from fractions import Fraction
from functools import singledispatch
from typing import Any

from model.numbers.rounding import brief

_LISTED = 8


@singledispatch
def html_of(result: object) -> str | None:
    return None


@singledispatch
def rows_of(result: object) -> list[dict[str, Any]]:
    raise TypeError(f"a {type(result).__name__} has no rows")


class Shown:
    """For a dataclass with `repr=False`."""

    __slots__ = ()

    def _summary(self) -> dict[str, Any]:
        """The few values that say most."""
        raise NotImplementedError

    def _row(self) -> dict[str, Any]:
        """The summary in floats and text, with a column for each entry of a tuple."""
        row: dict[str, Any] = {}
        for name, value in self._summary().items():
            row |= (
                {f"{name}{k}": x for k, x in enumerate(value)} if isinstance(value, tuple) else {name: value}
            )
        return {name: x if isinstance(x, int | str | None) else float(x) for name, x in row.items()}

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={_text(value)}" for name, value in self._summary().items())
        return f"{type(self).__name__}({values})"

    def _repr_html_(self) -> str | None:
        return html_of(self)


@Mapping.register
class Tabular(Shown):
    """For `pandas.DataFrame`. Of one result it takes the rows that this yields.

    Of a list it takes one row a result, by `keys`, but only from what is registered as a mapping.
    """

    __slots__ = ()

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return iter(rows_of(self))

    def keys(self) -> KeysView[str]:
        return self._row().keys()

    def __getitem__(self, name: str) -> Any:
        return self._row()[name]


def _text(value: Any) -> str:
    if isinstance(value, tuple):
        return f"({', '.join([*map(_text, value[:_LISTED]), *['…'] * (len(value) > _LISTED)])})"
    return brief(value) if isinstance(value, Fraction) or hasattr(value, "approximation") else repr(value)
