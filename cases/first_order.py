"""A first-order model runs with one w for all drivers. That w is ours, so no output shows it."""

from typing import Any, TypeVar

from model.flux.spec import ModelSpec

T = TypeVar("T")

_OF_W = ("w", "dw", "d_tv_w", "tv_w", "tv_tree")


def as_shown(data: T, model: ModelSpec) -> T:
    """A case or a result as plain data. For a first-order model, without the entries about w."""
    return _without_w(data) if model.first_order else data


def _without_w(data: Any) -> Any:
    """A key may be a path, such as `wave.w`. A `point` keeps its w, which its claim has as a variable."""
    if isinstance(data, dict):
        kept = {key: x for key, x in data.items() if key.rpartition(".")[2] not in _OF_W}
        return {key: x if key == "point" else _without_w(x) for key, x in kept.items()}
    return list(map(_without_w, data)) if isinstance(data, list) else data
