"""Say in words how a witness breaks a requirement of node models. No verdict rests on this."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from model.expression.evaluate import Arithmetic, compile_formula
from model.numbers.backend import Backend
from reports.solutions import apart
from verify.claim import Claim
from verify.claims.catalogue import is_ours
from verify.solvers.flows import Flows
from verify.subjects import Quantities
from verify.subjects.flows import raised, swapped

Table = Mapping[str, Any]


def breach(claim: Claim, table: Quantities, numbers: Backend) -> str:
    """Of the largest term of the claim. Empty for any other claim, and for continuity."""
    group, _, rest = claim.id.partition(".")
    words = _WORDS.get(rest.partition(".")[0])
    if group != "node" or not is_ours(claim.id) or not words:
        return ""
    left = claim.expand(claim.lhs)
    terms = left.args if left.name == "max" else [left]
    try:
        worst = max(terms, key=lambda term: float(compile_formula(term, Arithmetic(numbers))(table)))
        return words(" ".join(sorted(worst.names())), table)
    except ArithmeticError:  # the witness stands without words
        return ""


def _roads(name: str, names: str) -> list[int]:
    return [int(road) for road in re.findall(rf"\b{name}(\d)\b", names)]


def _demand(names: str, x: Table) -> str:
    (i,) = _roads("f", names)
    return "road {} sends {}, and its demand is {}".format(i, *apart(x[f"f{i}"], x[f"d{i}"]))


def _supply(names: str, x: Table) -> str:
    (j,) = _roads("f", names)
    return "road {} receives {}, and its supply is {}".format(j, *apart(x[f"f{j}"], x[f"sh{j}"]))


def _fifo(names: str, x: Table) -> str:
    if turn := re.search(r"a(\d)(\d)", names):
        j, i = turn.groups()
        given, due = apart(x[f"f{j}{i}"], x[f"a{j}{i}"] * x[f"f{i}"])
        return f"road {i} sends {given} into road {j}, where its turning share makes {due}"
    (road,) = _roads("f", names)
    given, due = apart(x[f"f{road}"], sum(x[turn] for turn in re.findall(r"f\d\d", names)))
    return f"road {road} receives {given}, where the turning shares make {due}"


def _no_holding(names: str, x: Table) -> str:
    (i,) = _roads("d", names)
    flux, demand = apart(x[f"f{i}"], x[f"d{i}"])
    return f"road {i} is held at {flux}, below its demand of {demand}, and no exit that it feeds is full"


def _priority(names: str, x: Table) -> str:
    i, k = _roads("d", names)
    fluxes, priorities = (" : ".join(apart(x[f"{name}{i}"], x[f"{name}{k}"])) for name in "fp")
    return f"roads {i} and {k} are both held, and share as {fluxes} where their priorities are {priorities}"


def _invariance(names: str, x: Quantities) -> str:
    (road,) = _roads("raise_change", names)
    kind = "demand" if _roads("d", names) else "supply"
    change = _change(x.source.flows, raised(road - 1, x.source), range(len(x.source.data)))
    return f"the {kind} of road {road} is not met, yet raising it to the capacity {change}"


def _symmetry(names: str, x: Quantities) -> str:
    (road,) = _roads("swap_change", names)
    return (
        f"listing road {road + 1} before road {road} {_change(x.source.flows, *swapped(road - 1, x.source))}"
    )


def _change(old: Flows, new: Flows, order: Sequence[int]) -> str:
    """The flux that moves most: an incoming road's, if that shows the change."""
    before, after = ([*flows.incoming, *flows.outgoing] for flows in (old, new))
    n = len(old.incoming)
    pairs = {f"on road {road + 1}": (before[road], after[place]) for road, place in enumerate(order)}
    for i, j in ((i, j) for i in range(n) for j in range(n, len(order))):
        pairs[f"from road {i + 1} into road {j + 1}"] = old.turn(i, j - n), new.turn(order[i], order[j] - n)
    gaps = {where: abs(float(a - b)) for where, (a, b) in pairs.items()}
    where = next(where for where, gap in gaps.items() if 2 * gap >= max(gaps.values()))
    return "changes the flux {} from {} to {}".format(where, *apart(*pairs[where]))


_WORDS: dict[str, Callable[[str, Quantities], str]] = {
    "demand": _demand,
    "supply": _supply,
    "fifo": _fifo,
    "no_holding": _no_holding,
    "priority": _priority,
    "invariance": _invariance,
    "symmetry": _symmetry,
}
