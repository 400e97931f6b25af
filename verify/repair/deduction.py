"""Have z3 check steps of the junction lemma, each from the statements that it names and from no others."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import z3

from model.expression.evaluate import compile_formula
from model.expression.syntax import Node, parse
from model.functionals import Side, Variations, variations
from model.shape import Shape
from reports.document import Query
from verify.repair.facts import abbreviations, facts
from verify.repair.steps import steps
from verify.repair.steps.basics import assumptions
from verify.repair.steps.step import Step
from verify.smt.prover import Prover, Unproved
from verify.smt.query import NLSAT
from verify.smt.terms import Z3Algebra


class Unknowns(dict[str, Any]):
    def __missing__(self, name: str) -> Any:
        value = self[name] = z3.Bool(name) if name == "incoming" else z3.Real(name)
        return value


class Deduction:
    """For one shape and variant. A step is decided once, however many claims use it."""

    def __init__(self, prover: Prover, shape: Shape, variant: str = "") -> None:
        self.prover, self.unknowns = prover, Unknowns()
        self.abbreviations, self.facts = abbreviations(shape), facts(shape, variant)
        self.assumptions = assumptions(shape, variant)
        self.steps = steps(shape, variant) | self.assumptions
        self._terms = _functionals(shape, self.unknowns)
        self._decided: dict[tuple[str, ...], Query | Unproved] = {}

    def term(self, formula: str) -> Any:
        if formula not in self._terms:
            self._terms[formula] = compile_formula(parse(formula), Z3Algebra())(self.unknowns)
        return self._terms[formula]

    def formulas(self, names: Iterable[str]) -> list[str]:
        return [formula for name in names for formula in self._formulas(name)]

    def _formulas(self, name: str) -> list[str]:
        if name in self.steps:
            return [self.steps[name].statement]
        if name in self.facts:
            return [self.facts[name]]
        if name in Variations._fields:
            return [f"functional_{name}"]
        meant = {k: v for k, v in self.abbreviations.items() if name in (k, k.rstrip("0123456789"))}
        if not meant:
            raise KeyError(name)
        return equations(meant)

    def closure(self, step: Step) -> list[str]:
        """Every name that the step rests on, each after those that it rests on itself."""
        found: dict[str, None] = {}

        def visit(name: str) -> None:
            if name not in found:
                for earlier in self.steps[name].names if name in self.steps else ():
                    visit(earlier)
                found[name] = None

        for name in step.names:
            visit(name)
        return list(found)

    def check(self, name: str, step: Step, given: Sequence[str] = ()) -> Query:
        """That the statement follows from what the step uses and what is `given`; else `Unproved`."""
        key = (step.statement, step.uses, *given)
        if key not in self._decided:
            formulas = [*self.formulas(step.names), *given, f"not ({step.statement})"]
            tactic = (
                "smt" if step.linear or all(_is_linear(parse(formula)) for formula in formulas) else NLSAT
            )
            terms = [self.term(formula) for formula in formulas]
            try:
                self._decided[key] = self.prover.impossible(name, terms, tactic=tactic)
            except Unproved as error:
                self._decided[key] = error
        if isinstance(found := self._decided[key], Unproved):
            raise found
        return found


def equations(definitions: Mapping[str, str]) -> list[str]:
    return [f"{name} == ({formula})" for name, formula in definitions.items()]


def _is_linear(node: Node) -> bool:
    varies = [bool(arg.names()) for arg in node.args] if node.op in ("*", "/") else [False]
    return not (all(varies) or (node.op == "/" and varies[1])) and all(map(_is_linear, node.args))


def _functionals(shape: Shape, x: Unknowns) -> dict[str, Any]:
    """dq, ΔΓ and the rest, from the very code that computes them for a real interaction."""
    roads = [*shape.incoming, *shape.outgoing]

    def with_wave(name: str) -> list[Any]:
        return [z3.If(x["road"] == r, x[f"{name}t"], x[f"{name}{r}"]) for r in roads]

    before = Side([x[f"q{r}"] for r in roads], [x[f"w{r}"] for r in roads], x["hbar"])
    data = Side(with_wave("q"), with_wave("w"), x["hbarh"])
    ws = [*data.w[: shape.n], *(x[f"wh{j}"] for j in shape.outgoing)]
    after = Side([x[f"qh{r}"] for r in roads], ws, x["hbarh"])
    change = variations(before, data, after, [x[f"q_dagger{j}"] for j in shape.outgoing])
    return {f"functional_{name}": x[name] == term for name, term in change._asdict().items()}
