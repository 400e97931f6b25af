"""The model-free layer: a claim from the facts, and the facts from APRSOM. A, p, κ and μ are symbols."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import z3

from model.errors import Undecided
from model.expression.syntax import parse
from model.shape import Shape
from reports.document import Query
from verify.claim import Claim
from verify.repair import link
from verify.repair.deduction import Deduction, equations
from verify.repair.routes import explicit, route_of
from verify.repair.slopes import NAMES
from verify.repair.steps.step import Step
from verify.repair.vocabulary import SHIFT
from verify.smt.prover import Prover, Unproved
from verify.smt.terms import real


class Derivation(NamedTuple):
    queries: list[Query]
    numbers: list[str]
    """Those of the model's numbers that must be finite."""
    pen_and_paper: list[str]


def derive_all(prover: Prover, shape: Shape, claims: Sequence[Claim]) -> list[Derivation | str]:
    """For each claim, all of one variant, its derivation or why there is none."""
    deduction, found = Deduction(prover, shape, claims[0].variant), list[Derivation | str]()
    for claim in claims:
        try:
            found.append(derive(deduction, shape, claim))
        except (Unproved, Undecided) as error:
            found.append(f"the junction lemma does not give this claim ({error})")
    return found


def derive(deduction: Deduction, shape: Shape, claim: Claim) -> Derivation:
    if (route := route_of(claim, shape)) is None:
        raise Undecided("it has no constant for this case")
    claim = explicit(claim, route, shape)
    goal, own = Step(claim.text, route.uses), _own_definitions(deduction, claim) | {"W": route.shift}
    names = deduction.closure(goal)
    queries = []
    for name in filter(deduction.steps.__contains__, names):
        step = deduction.steps[name]
        given = _context(claim, own, step) if name in deduction.assumptions else ()
        queries.append(deduction.check(f"{name}: {step.statement}", step, given))
    opaque = ("K", "H", "W") if route.shift == SHIFT else ("K", "H")
    hypotheses = [*claim.hypotheses, *equations({k: v for k, v in own.items() if k not in opaque})]
    queries.append(deduction.check(f"the claim: {claim.text}", goal, hypotheses))
    premises = [*deduction.formulas(name for name in names if name not in deduction.steps), *claim.hypotheses]
    queries.append(_satisfiable(deduction, shape, [*premises, *equations(own)]))
    mentioned = frozenset[str]().union(*(parse(formula).names() for formula in premises))
    linked, pen_and_paper = _links(deduction, shape, claim.variant, names)
    return Derivation(
        [*linked, *queries], [name for name in (*NAMES, "N", "M") if name in mentioned], pen_and_paper
    )


def _own_definitions(deduction: Deduction, claim: Claim) -> dict[str, str]:
    known = deduction.abbreviations
    if clash := [name for name, formula in claim.definitions if known.get(name, formula) != formula]:
        raise Undecided(f"the claim gives {clash[0]} another meaning")
    return {name: formula for name, formula in claim.definitions if name not in known}


def _context(claim: Claim, own: dict[str, str], step: Step) -> list[str]:
    needed = parse(step.statement).names()
    return [*claim.hypotheses, *equations({name: own[name] for name in own if name in needed})]


def _satisfiable(deduction: Deduction, shape: Shape, formulas: Sequence[str]) -> Query:
    """With equal shares and one kind of driver, what is left to choose is linear."""
    roads = [*shape.incoming, *shape.outgoing]
    ones = [
        "wL",
        "wR",
        "wt",
        "q_top",
        "R",
        "L",
        "N",
        "M",
        *(f"w{h}{road}" for road in roads for h in ("", "h")),
    ]
    values = dict.fromkeys(ones, Fraction(1)) | dict.fromkeys(("kappa", "mu"), Fraction(0))
    for i in shape.incoming:
        values |= {f"p{i}": Fraction(1, shape.n)} | {f"a{j}{i}": Fraction(1, shape.m) for j in shape.outgoing}
    pins = [(deduction.unknowns[name], real(value)) for name, value in values.items()]
    together = z3.substitute(z3.And([deduction.term(formula) for formula in [*formulas, "dq > 0"]]), *pins)
    name = "the facts and the hypotheses can be met together, with equal shares and equal w"
    return deduction.prover.possible(name, [together], tactic="smt")


def _links(
    deduction: Deduction, shape: Shape, variant: str, names: list[str]
) -> tuple[list[Query], list[str]]:
    """As much of the link as these facts need."""
    needs = {
        "conservation": True,
        "order": "order" in names,
        "loads": any(name.startswith("load ") for name in names),
        "growth": any(name.endswith("rise little") for name in names),
        "likeness": "supplies follow the flux" in names,
        "front": any(name.startswith("a w-wave") for name in names),
        "dagger": any(name.startswith("dagger") for name in names),
    }
    steps = [*link.regimes(shape, variant), *(link.loads(shape, variant) if needs["loads"] else ())]
    return [deduction.check(*step) for step in steps], [link.PEN_AND_PAPER[k] for k in needs if needs[k]]
