"""Round the numbers of a case to small fractions, for as long as it keeps a property."""

import re
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any

from cases.paths import changed, leaves, value_at
from cases.w_range import regular_range
from model.flux.spec import ModelSpec
from model.numbers.simplest import simplest_between, simplest_near

Case = dict[str, Any]

_TOLERANCES = (0.9, 0.4, 0.15, 0.05, 1e-2, 1e-3, 1e-4, 1e-6, 1e-9, 1e-12)
_PLAIN = (Fraction(1, 2), Fraction(1, 10))
_TINY = Fraction(1, 20)
_SHARE = re.compile(r"(.*\.(?:priority|distribution\.\d+))\.(\d+)")


def size(value: object) -> int:
    return (
        value.numerator.bit_length() + value.denominator.bit_length() if isinstance(value, Fraction) else 1000
    )


def shrink(
    case: Case,
    keeps: Callable[[Case], bool],
    model: ModelSpec,
    only: Callable[[str], bool] | None = None,
    enough: int = 0,
) -> Case:
    """Drop pieces, round all numbers together, then each by itself; with `only`, just some of them.

    A number whose `size` is at most `enough` is not worked on by itself.
    """
    while smaller := not only and next(filter(keeps, _with_a_piece_less(case)), None):
        case = smaller
    while (denser := _denser(case, only or bool)) is not None and keeps(denser):
        case = denser
    case = case if only else next(filter(keeps, roundings(case, model)), case)
    for path in sorted(filter(only, leaves(case)), key=lambda path: not path.startswith("junction")):
        if size(value_at(case, path)) > enough:
            case = next(filter(keeps, _simpler(case, path)), case)
    return case


def roundings(case: Case, model: ModelSpec) -> Iterator[Case]:
    """The case in small fractions, the coarsest first. A w is as fine as the width of its range asks."""
    (low, high), numbers = regular_range(model), leaves(case)
    for tolerance in _TOLERANCES[2:]:
        values, reach = dict[str, Any](), Fraction(tolerance) * (high - low) / 2
        for path, x in numbers.items():
            if path.endswith(".w") and low <= (x := Fraction(float(x))) <= high:
                values[path] = simplest_between(max(x - reach, low), min(x + reach, high))
            elif not _SHARE.fullmatch(path):
                values[path] = simplest_near(x, tolerance)
        for path in {share[1] for share in map(_SHARE.fullmatch, numbers) if share}:
            shares = [simplest_near(x, tolerance) for x in value_at(case, path)]
            shares[shares.index(max(shares))] += 1 - sum(shares)
            values[path] = shares
        yield changed(case, values)


def _with_a_piece_less(case: Case) -> Iterator[Case]:
    if "other" in case:
        yield {key: value for key, value in case.items() if key != "other"}
    for side in ("incoming", "outgoing"):
        for place, road in enumerate(case.get(side, ()), 1):
            pieces, bare = road.get("further", []), {key: x for key, x in road.items() if key != "further"}
            for k in range(len(pieces)):
                rest = pieces[:k] + pieces[k + 1 :]
                yield changed(case, {f"{side}.{place}": bare | ({"further": rest} if rest else {})})


def _denser(case: Case, only: Callable[[str], bool]) -> Case | None:
    """Tiny densities can only become small fractions together, so raise them all tenfold."""
    tiny = {path: x for path, x in leaves(case).items() if path.endswith("rho") and 0 < x < _TINY}
    return (
        changed(case, {path: 10 * x for path, x in tiny.items()}) if tiny and all(map(only, tiny)) else None
    )


def _simpler(case: Case, path: str) -> Iterator[Case]:
    value = value_at(case, path)
    plain = _PLAIN if size(simplest_near(value, _TOLERANCES[0])) > size(_PLAIN[-1]) else ()
    for candidate in dict.fromkeys([*plain, *(simplest_near(value, tolerance) for tolerance in _TOLERANCES)]):
        if size(candidate) >= size(value):
            return
        if share := _SHARE.fullmatch(path):
            yield from _reshared(case, share[1], int(share[2]) - 1, candidate)
        else:
            yield changed(case, {path: candidate})


def _reshared(case: Case, path: str, place: int, share: Fraction) -> Iterator[Case]:
    """Shares sum to 1, so the most awkward of the others makes up the difference."""
    old = value_at(case, path)
    others = [k for k in range(len(old)) if k != place and old[k]]
    if others:
        new, partner = list(old), max(others, key=lambda k: size(old[k]))
        new[place], new[partner] = share, old[partner] + old[place] - share
        if new[partner] > 0 and sum(map(size, new)) < sum(map(size, old)):
            yield changed(case, {path: new})
