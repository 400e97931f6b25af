"""Find claims by id."""

import difflib
import importlib
import pkgutil
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache

import verify.claims
from model.errors import InputError
from model.flux.spec import ModelSpec
from model.shape import Shape
from verify.claim import Claim

_ORDER = (
    *("H", "lemma", "solver", "P", "returning", "existence", "appendix"),
    *("transversal", "repaired", "needed", "tilted", "node", "abstract"),
)


@cache
def catalogue(shape: Shape) -> tuple[Claim, ...]:
    """Every claim that speaks of junctions of this shape, variants included, in the paper's order."""
    modules = (
        importlib.import_module(f"verify.claims.{module.name}")
        for module in pkgutil.iter_modules(verify.claims.__path__)
    )
    found = [claim for module in modules if hasattr(module, "claims") for claim in module.claims(shape)]
    return tuple(
        sorted(found, key=lambda claim: next(k for k, g in enumerate(_ORDER) if claim.id.startswith(g)))
    )


def matches(claim_id: str, prefix: str) -> bool:
    """`P2` selects `P2.tv_q`, and `H` selects `H1`; `P2.tv_q` does not select `P2.tv_q_profile`."""
    stem = prefix.rstrip(".*")
    rest = claim_id.removeprefix(stem)
    return claim_id.startswith(stem) and (
        not rest or rest[0] == "." or (stem.isalpha() and rest[0].isdigit())
    )


def select(claims: Sequence[Claim], ids: Iterable[str], variants: Sequence[str] = ("",)) -> list[Claim]:
    """The claims under these ids, or all for none. A variant comes only when asked for, or by its full id."""
    ids = list(ids)
    for wanted in ids:
        if not any(matches(claim.id, wanted) for claim in claims):
            close = difflib.get_close_matches(wanted, [claim.id for claim in claims], n=1)
            raise InputError(
                f"no such claim; {f'did you mean {close[0]}?' if close else '`list` shows them'}", wanted
            )
    return [
        replace(claim, hypotheses=(*claim.hypotheses, *claim.focus), focus=()) if claim.focus else claim
        for claim in claims
        if claim.id in ids
        or (claim.variant in variants and (not ids or any(matches(claim.id, i) for i in ids)))
    ]


def with_variants(claims: Iterable[Claim], shape: Shape) -> list[Claim]:
    """Each claim, then its variants: strict mode, zeros in A where A has room (reading 7), and lanes."""
    variants = {"strict": "strict mode"} | ({"zeros": "zeros in A"} if min(shape) > 1 else {})
    variants["lanes"] = "roads with any numbers of lanes"
    claims = list(claims)
    return claims + [
        replace(claim, id=f"{claim.id}.{variant}", title=f"{claim.title} ({words})", variant=variant)
        for variant, words in variants.items()
        for claim in claims
    ]


@cache
def for_model(claim: Claim, model: ModelSpec) -> Claim:
    """The claim with the constants that it derives from the model."""
    if not claim.derive:
        return claim
    module, _, function = claim.derive.partition(":")
    derived = getattr(importlib.import_module(module), function)(model)
    return replace(claim, definitions=(*derived.items(), *claim.definitions), derive="")


@cache
def _our_groups() -> frozenset[str]:
    return frozenset({"returning", *(claim.id.split(".")[0].lower() for claim in catalogue(Shape(2, 2)))})


def is_ours(claim_id: str) -> bool:
    """Whether the id lies in a group of the built-in claims, so that no user's claim may have it."""
    group = claim_id.split(".")[0].lower()
    if group in ("node", "existence", "tilted", "abstract"):  # users' claims had these words first
        return any(claim.id.lower() == claim_id.lower() for claim in catalogue(Shape(2, 2)))
    return group in _our_groups() or re.fullmatch(r"[hp]\d+(_\w+)?", group) is not None
