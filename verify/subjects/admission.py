"""Admit a user's claim, from a file or from Python, to the engines."""

import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from cases.files import read_data
from model.errors import InputError, located
from model.expression.definitions import meanings_of, written_out
from model.expression.syntax import COMPARISONS, parse
from model.shape import Shape
from verify.claim import INTERACTION_SEARCHES, VARIANTS, Claim
from verify.claims.catalogue import is_ours
from verify.claims.own.claim_file import read_claim
from verify.claims.own.well_formed import expect, kind_of, require_nonnegative
from verify.subjects import subject

ENGINES = {"interaction": (*INTERACTION_SEARCHES, "z3_search", "constructions"), "junction": ("junctions",)}
_YIELDING = re.compile(r"(f|lanes|qmaxh?|s_all|raise_change|swap_change)\d+|other_change|data_distance")
"""Claim files are older than these quantities, so a definition may take such a name."""


def load_claim(path: Path | str, shapes: Iterable[Shape] = (Shape(2, 2),)) -> Claim:
    """The claim in this file, which must make sense for each of the shapes."""
    path = Path(path)
    with located(file=str(path)):
        claim = read_claim(read_data(path), re.sub(r"\W+", "_", path.name.split(".")[0]))
        for shape in shapes:
            claim = admitted(claim, shape)
    return claim


def admitted(claim: Claim, shape: Shape) -> Claim:
    """The claim with its engines, or an `InputError` that names the field at fault."""
    _check_fields(claim)
    known = subject(claim.subject).recipes(shape)
    taken = [name for name in known if not _YIELDING.fullmatch(name)]
    meanings = meanings_of(claim.definitions, (*taken, "C"), lambda meaning: kind_of(meaning, known))
    for place, hypothesis in enumerate(claim.hypotheses, 1):
        with located(f"hypotheses[{place}]"):
            expect("condition", written_out(parse(hypothesis), meanings), known)
    with located("statement"):
        for side in (claim.lhs, claim.rhs):
            expect("number", written_out(parse(side), meanings), known)
        if claim.constant:
            if claim.relation != "<=" or claim.subject != "interaction":
                raise InputError("a constant C needs the relation <= and a claim about interactions")
            require_nonnegative(claim.expand(claim.rhs), "what C multiplies")
    return replace(
        claim,
        hypotheses=tuple(claim.hypotheses),
        definitions=tuple((name, formula) for name, formula in claim.definitions),
        engines=ENGINES[claim.subject],
        readings=claim.readings or (1, 2, 3, 4, *((5, 6, 7) if claim.subject == "interaction" else ())),
    )


def _check_fields(claim: Claim) -> None:
    if not re.fullmatch(r"\w[\w.-]{0,79}", claim.id):
        raise InputError("must be 1 to 80 letters, digits, dots, dashes and underscores", "id")
    if is_ours(claim.id):
        raise InputError(f"{claim.id!r} clashes with the ids of the built-in claims; choose another", "id")
    choices = (
        ("subject", claim.subject, tuple(ENGINES)),
        ("relation", claim.relation, COMPARISONS),
        ("variant", claim.variant or "main", ("main", *VARIANTS)),
    )
    for field, value, allowed in choices:
        if value not in allowed:
            raise InputError(f"expected one of {', '.join(allowed)}, found {value!r}", field)
    if claim.derive:
        raise InputError("is for built-in claims only; write the constants under `definitions`", "derive")
    if isinstance(claim.hypotheses, str):
        raise InputError("expected several formulas, as a tuple", "hypotheses")
