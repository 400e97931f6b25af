"""Proofs in steps. Each step is one z3 query, from the premises that it names and from no others.

Formulas are text, in the language of the claims. A name is a real variable, or a truth value if it begins
with `is_`. A function is unknown, apart from the lemmas that a step cites.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from typing import Any, NamedTuple

from msgspec.structs import replace

from model.expression.evaluate import compile_formula
from model.expression.syntax import parse
from reports.document import ProofStep
from verify.judge.evidence import Known
from verify.proof.smt import term as smt
from verify.proof.smt.claim_terms import Z3Algebra
from verify.proof.smt.linear import Linearised
from verify.proof.smt.prover import Prover
from verify.proof.smt.query import NLSAT
from verify.proof.smt.term import Term

VACUOUS = "0 == 1"
"""What is known of hypotheses that nothing meets."""
LINEAR = "smt"
_DEFINES = re.compile(r"\w+ == \(")
_NAME = re.compile(r"\b([A-Za-z_]+?)(\d*)\b(?!\()")


def granted(*formulas: str) -> Known:
    return Known(formulas)


def together(*parts: Known) -> Known:
    formulas, queries, *rest = zip(Known(), *parts, strict=True)
    by_file = {query.file: query for part in queries for query in part}
    distinct = (tuple(dict.fromkeys(x for part in field for x in part)) for field in (formulas, *rest))
    return Known(next(distinct), tuple(by_file.values()), *distinct)


def renamed(formula: str, names: Mapping[str, str]) -> str:
    """With `q1` given, that name is replaced. With `q` given as `qh#`, `q1` becomes `qh1`, and so on."""

    def new(found: re.Match[str]) -> str:
        text = names.get(found[0]) or ("#" in names.get(found[1], "") and names[found[1]])
        text = text.replace("#", found[2]) if text else found[0]
        return text if text.isidentifier() else f"({text})"

    return _NAME.sub(new, formula)


class Lemma(NamedTuple):
    """A statement that holds for all values of its names. `proof` gives what it rests on."""

    title: str
    given: str
    goal: str
    cites: tuple["Instance", ...] = ()
    proof: "Callable[[Prover, Lemma], Known] | None" = None
    """By default z3 has it from what it cites."""

    @property
    def statement(self) -> str:
        return f"not ({self.given}) or ({self.goal})" if self.given else self.goal

    def at(self, **names: str) -> "Instance":
        return Instance(self, renamed(self.statement, names))


class Instance(NamedTuple):
    lemma: Lemma
    formula: str


def definition(title: str, given: str, goal: str) -> Lemma:
    """It gives a meaning to a function that has no other."""
    return Lemma(title, given, goal, proof=lambda *_: Known())


def theorem(words: str, given: str, goal: str, *needs: str) -> Lemma:
    """A textbook theorem. z3 checks `given` wherever it is applied, and `needs` for each model."""
    return Lemma(words, given, goal, proof=lambda *_: Known(theorems=(words,), needs=needs))


def linearly(prover: Prover, lemma: Lemma) -> Known:
    """As a lemma's `proof`: from what it cites, with each product and quotient taken as one unknown."""
    return Deduction(prover).check(lemma.title, Step(lemma.statement, cites=lemma.cites, linear=True))


def of_the_model(need: str, given: str, goal: str) -> Lemma:
    """It is proved for each model, before that is credited with anything that cites it."""
    return Lemma(need, given, goal, proof=lambda *_: Known(needs=(need,)))


class Step(NamedTuple):
    statement: str
    uses: str = ""
    """Names of other entries, separated by commas. `up` stands for `up1`, `up2` and so on."""
    cites: Iterable[Instance] = ()
    linear: bool = False
    """It follows with each product and quotient taken as one unknown."""

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(filter(None, self.uses.split(", "))))


def named(name: str, roads: Iterable[int]) -> str:
    return ", ".join(name.replace("#", str(road)) for road in roads)


@cache
def unknown_function(name: str) -> Callable[..., Term]:
    return smt.Function(name.capitalize(), is_bool=name == "admissible")


Functions = Callable[[str], Callable[..., Any]]


class _Algebra(Z3Algebra):
    def __init__(self, functions: Functions) -> None:
        super().__init__()
        self._functions = functions

    def function(self, name: str) -> Callable[..., Any]:
        return super().function(name) or self._functions(name)

    def _in_turn(self, conditions: Iterable[Any], go_on: Callable[[Any], Any]) -> list[Any]:
        """A step holds whatever x/0 may be, so nobody asks where it is `defined`."""
        return list(conditions)


class Terms(dict[str, Any]):
    """The term of each formula, a name being the shortest kind. Names with `meanings` are written out."""

    def __init__(self, meanings: Mapping[str, str] = {}, functions: Functions = unknown_function) -> None:
        self._meanings, self._functions = meanings, functions

    def __missing__(self, formula: str) -> Any:
        node = parse(formula)
        if node.op != "name":
            term = compile_formula(node, _Algebra(self._functions))(self)
        elif node.name in self._meanings:
            term = self[self._meanings[node.name]]
        else:
            term = (smt.Bool if re.match("is_|incoming$", node.name) else smt.Real)(node.name)
        self[formula] = term
        return term


Entry = Step | str | Callable[[], Known]
"""A step to prove, a formula that is granted, or a way to something known."""


class Deduction:
    """Named entries. Each is worked out when it is first needed, and once."""

    def __init__(self, prover: Prover, entries: Mapping[str, Entry] = {}, share: float = 1) -> None:
        self.prover, self.entries, self.terms, self.share = prover, dict(entries), Terms(), share
        self._known: dict[str, Known] = {}

    def __getitem__(self, name: str) -> Known:
        if name not in self._known:
            entry = self.entries.get(name)
            if isinstance(entry, Step):
                self._known[name] = self.check(name, entry)
            elif entry is None:
                family = [other for other in self.entries if other.rstrip("0123456789") == name]
                if not family:
                    raise KeyError(name)
                self._known[name] = together(*map(self.__getitem__, family))
            else:
                self._known[name] = granted(entry) if isinstance(entry, str) else entry()
        return self._known[name]

    def all_of(self, names: str) -> Callable[[], Known]:
        return lambda: together(*map(self.__getitem__, names.split(", ")))

    def check(self, name: str, step: Step, *more: Known) -> Known:
        named_ones, cites = list(map(self.__getitem__, step.names)), list(step.cites)
        lemmas = cited(self.prover, cites)
        premises = together(*named_ones, lemmas, *more)
        known = self.deduce(name, step.statement, premises, tactic=LINEAR if step.linear else "")
        titles = {instance.lemma.title for instance in cites}
        *earlier, last = known.steps
        uses = (*last.uses, *(other.file for other in lemmas.steps if other.name in titles))
        return known._replace(steps=(*earlier, replace(last, uses=uses)))

    def deduce(
        self, name: str, goal: str, premises: Known, terms: Terms | None = None, tactic: str = ""
    ) -> Known:
        """The goal, once z3 has it from the premises; else `Unproved`."""
        formulas = [*premises.formulas, f"not ({goal})"]
        if not tactic:
            tactic = LINEAR if any(map(_calls, formulas)) or all(map(_is_linear, formulas)) else NLSAT
        stated = list(map((self.terms if terms is None else terms).__getitem__, formulas))
        if tactic == LINEAR:
            stated = list(map(Linearised(), stated))
        query = self.prover.impossible(name, stated, share=self.share, tactic=tactic)
        steps = (*premises.steps, _recorded(name, goal, query.file, premises))
        return premises._replace(formulas=(goal,), queries=(*premises.queries, query), steps=steps)


def _recorded(name: str, goal: str, file: str, premises: Known) -> ProofStep:
    derived = {step.statement: step.file for step in premises.steps if step.statement}
    uses = tuple(derived[formula] for formula in premises.formulas if formula in derived)
    where = tuple(f for f in premises.formulas if f not in derived and _is_definition(f))
    return ProofStep(name=name, file=file, statement=goal, uses=uses, where=where)


@cache
def _is_definition(formula: str) -> bool:
    return bool(_DEFINES.match(formula)) and parse(formula).op == "==" and not formula.startswith("is_")


def cited(prover: Prover, instances: Iterable[Instance]) -> Known:
    return together(*(prover.once(_proved, lemma)._replace(formulas=(text,)) for lemma, text in instances))


def _proved(prover: Prover, lemma: Lemma) -> Known:
    if lemma.proof:
        known = lemma.proof(prover, lemma)
    else:
        known = Deduction(prover).check(lemma.title, Step(lemma.statement, cites=lemma.cites))
    # A lemma's letters are its own, so a proof that cites it shows its title alone.
    own = [query for query in known.queries if query.name == lemma.title]
    return known._replace(steps=tuple(ProofStep(name=query.name, file=query.file) for query in own))


@cache
def _calls(formula: str) -> bool:
    return any(x.op == "call" and x.name not in ("min", "max", "abs") for x in parse(formula).parts())


@cache
def _is_linear(formula: str) -> bool:
    return not any(
        x.op == "**" or (x.op in ("*", "/") and x.args[1].names() and (x.op == "/" or x.args[0].names()))
        for x in parse(formula).parts()
    )
