"""The constants of the repaired theorem, and sums over roads, as formulas."""

import re
from collections.abc import Iterable

from model.shape import Shape

DERIVE = "verify.proof.constants.supply_slopes:constants"
TRANSVERSAL = "kappa < 1"
STRENGTH = "min(dq, abs(d_gamma) + abs(d_hbar))"
SHIFT = "mu*q_top*dw"
OWN_SHIFT = "mu*R*max(q_road, qt)*dw"
"""May stand for `SHIFT` in the facts on loads and on binding demands."""
UPWARD_SHIFT = "mu*q_road*max(wt - w_road, 0)"
"""May stand for it in the fact that a load cannot rise."""


def each(term: str, roads: Iterable[int], between: str = " and ") -> str:
    """`term` once for each road, whose number stands in for `#`."""
    whole = f"({term})" if re.search(r" (if|or|and) ", term) else term
    return between.join(whole.replace("#", str(road)) for road in roads)


def total(term: str, roads: Iterable[int]) -> str:
    return each(term, roads, " + ")


def extreme(which: str, *terms: str) -> str:
    return terms[0] if len(terms) == 1 else f"{which}({', '.join(terms)})"


def feed(j: int, shape: Shape) -> str:
    """The flux into road j on the priority line, for h = 1."""
    return " + ".join(f"a{j}{i}*p{i}" for i in shape.incoming)


def least_share(shape: Shape) -> str:
    return extreme("min", *(f"a{j}{i}" for j in shape.outgoing for i in shape.incoming))


def spread(shape: Shape) -> str:
    """How far apart the drivers are who meet in one interaction."""
    drivers = ", ".join(["wt", *(f"w{i}" for i in shape.incoming)])
    return f"max({drivers}) - min({drivers})"


def no_empty_road(shape: Shape) -> str:
    return each("d# > 0 and dh# > 0", shape.incoming)


def definitions(shape: Shape, variant: str, formula: str, local: bool = False) -> tuple[tuple[str, str], ...]:
    """Those that `formula` uses.

    K bounds the flux that some roads gain for each unit that others lose, and H the slope of h̄.
    With `local`, the slopes of the loads are bounded from the drivers at hand and not from the whole range.
    """
    slopes = "(1 + mu*spread)/((1 - mu*spread)*a_min)" if local else "(1 + mu*(wR - wL))/((1 - kappa)*a_min)"
    by_priority = [f"1/p{i}" for i in shape.incoming]
    known = {
        "spread": spread(shape),
        "a_min": least_share(shape),
        **{f"feed{j}": feed(j, shape) for j in shape.outgoing},
        "K": extreme("max", slopes, *(by_priority if variant == "strict" else [])),
        "H": extreme("max", *by_priority, *(f"R/feed{j}" for j in shape.outgoing)),
        "S": STRENGTH,
        "widest": extreme("max", *(f"lanes{road}" for road in (*shape.incoming, *shape.outgoing))),
        "W": f"widest*{SHIFT}" if variant == "lanes" else SHIFT,
    }
    used = set(re.findall(r"\w+", formula))
    used.update(*(re.findall(r"\w+", known[name]) for name in used & {"K", "H", "W"}))
    return tuple((name, meaning) for name, meaning in known.items() if name in used)
