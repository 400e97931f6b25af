"""What the field asks of any node model, of first or second order. docs/node-models.md has them in words.

Each left side is the largest of some fluxes that should not be positive. Where a requirement says "if this
then that", the flux is the lesser of the two, so that a road which is held only by rounding counts for as
little.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from itertools import combinations
from typing import Any

from model.shape import Shape
from verify.claim import Claim
from verify.claims.catalogue import with_variants
from verify.claims.notation import each, extreme, least_share, total

ENGINES = ("junctions", "requirements", "requirement_proofs")

_requirement = partial(
    Claim,
    source="a requirement of node models",
    subject="junction",
    relation="<=",
    rhs="0",
    engines=ENGINES,
    readings=(1,),
)


def _largest(terms: Iterable[str]) -> str:
    """A junction may have too few roads to break a requirement."""
    return extreme("max", *(list(terms) or ["0"]))


def _waits_needlessly(i: int, shape: Shape, zeros: bool) -> str:
    rooms = (f"room{j}" + f" if a{j}{i} > 0 else wait{i}" * zeros for j in shape.outgoing)
    return extreme("min", f"wait{i}", *rooms)


def _unfair(i: int, k: int, shape: Shape) -> str:
    """A full exit that only one of the two roads feeds excuses them."""
    rooms = (
        f"room{j} if min(a{j}{i}, a{j}{k}) == 0 and max(a{j}{i}, a{j}{k}) > 0 else wait{i}"
        for j in shape.outgoing
        if shape.m > 1
    )
    return extreme("min", f"abs(p{k}*f{i} - p{i}*f{k})", f"wait{i}", f"wait{k}", *rooms)


def _not_invariant(road: int, shape: Shape) -> str:
    if road in shape.incoming:
        return f"min(wait{road}, raise_change{road}) if f{road} < d{road} < qmax{road} else 0"
    return f"min(room{road}, raise_change{road}) if f{road} < sh{road} else 0"


def _by_errors(errors: Mapping[object, str], shape: Shape) -> dict[str, Any]:
    """A claim's left side and definitions. Each long term gets a name, so that a page can show it."""
    slack = [(f"wait{i}", f"d{i} - f{i}") for i in shape.incoming]
    slack += [(f"room{j}", f"sh{j} - f{j}") for j in shape.outgoing]
    named = {f"e{roads}": term for roads, term in errors.items()}
    return {"lhs": _largest(named), "definitions": (*slack, *named.items())}


def claims(shape: Shape) -> list[Claim]:
    ins, outs = shape.incoming, shape.outgoing
    priorities, shares = each("p# > 0", ins), f"{least_share(shape)} > 0"
    turning = [f"abs(f{j}{i} - a{j}{i}*f{i})" for i in ins for j in outs]
    merging = [f"abs(f{j} - ({total(f'f{j}#', ins)}))" for j in outs]
    no_holding = _requirement(
        "node.no_holding",
        "Where all turns are open, a road is held below its demand only if an exit is full",
        hypotheses=(priorities, shares),
        note="With zeros in A, the claim is node.no_holding.zeros.",
        **_by_errors({i: _waits_needlessly(i, shape, zeros=False) for i in ins}, shape),
    )
    found = [
        _requirement(
            "node.demand",
            "Each incoming flux lies between 0 and its demand",
            lhs=_largest(term for i in ins for term in (f"f{i} - d{i}", f"-f{i}")),
        ),
        _requirement(
            "node.supply",
            "Each outgoing flux is within the supply for the drivers who enter",
            lhs=_largest(f"f{j} - sh{j}" for j in outs),
        ),
        _requirement("node.fifo", "The turning shares are kept (FIFO)", lhs=_largest([*turning, *merging])),
        no_holding,
        _requirement(
            "node.priority",
            "Held roads that feed the same full exits share by priority",
            **_by_errors({f"{i}{k}": _unfair(i, k, shape) for i, k in combinations(ins, 2)}, shape),
        ),
        _requirement(
            "node.invariance",
            "Raising an unmet demand or supply to the capacity changes no flux",
            note="The change on raising a road is how far the fluxes move if its bound is raised so.",
            **_by_errors({road: _not_invariant(road, shape) for road in (*ins, *outs)}, shape),
        ),
        _requirement(
            "node.symmetry",
            "The fluxes do not depend on the order of the roads",
            lhs=_largest(f"swap_change{road}" for road in (*ins[:-1], *outs[:-1])),
            note="The change on swapping a road is how far the fluxes move if it follows the next one.",
        ),
        _requirement(
            "node.continuity",
            "The fluxes are Lipschitz continuous in ρ and w",
            lhs="other_change",
            rhs="data_distance",
            constant=True,
            hypotheses=(priorities, shares),
            engines=("jumps",),
            readings=(1, 7),
        ),
    ]
    with_zeros: dict[str, Any] = {
        "title": "A road is held below its demand only if an exit that it feeds is full (zeros in A)",
        "note": "",
        **_by_errors({i: _waits_needlessly(i, shape, zeros=True) for i in ins}, shape),
        "hypotheses": (priorities,),
    }
    return [
        replace(claim, **with_zeros) if claim.id == "node.no_holding.zeros" else claim
        for claim in with_variants(found, shape)
        if claim.id != "node.continuity.zeros"
    ]
