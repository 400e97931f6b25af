"""A variable for each value of the model's functions that a run asks for, and the facts about it.

A fact is true at every admissible input, whichever path that takes: it states the domain of its functions as
a hypothesis. So what z3 has once found impossible stays so on all paths.
"""

import re
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import partial
from itertools import combinations, permutations
from typing import NamedTuple

from model.flux.spec import ModelSpec
from verify.proof.deduction import Lemma, Terms
from verify.proof.smt import term as smt
from verify.proof.smt.diagram import Z3Diagram
from verify.proof.smt.term import Term
from verify.proof.solver.roads import meanings
from verify.proof.symbolic import facts
from verify.proof.symbolic.ratios import Ratio, Ratios

OF_THIS_MODEL = "the model's own formulas"
DATUM, DRIVERS, QUOTIENT = "datum", "drivers", "quotient"


class Fact(NamedTuple):
    term: Term
    ground: str = ""
    """The title of its lemma, or `OF_THIS_MODEL`. Nothing for the domain, and for plain logic."""


class Unknown(NamedTuple):
    function: str
    """`DATUM` for the density of a given state, whose argument is its w; `DRIVERS` for that w."""
    arguments: tuple[Term, ...]
    road: int | None


class Unknowns:
    def __init__(self, model: ModelSpec, ratios: Ratios) -> None:
        self.ratios = ratios
        self.w_low, self.w_high = map(smt.term, model.w_range)
        self.meaning: dict[str, Unknown] = {}
        self._variables: dict[tuple[str, tuple[Ratio, ...]], Term] = {}
        self._facts: dict[tuple[object, ...], list[Fact]] = {}
        self._names: dict[Term, list[str]] = {}

    def datum(self, name: str, w: Term, road: int) -> Term:
        self.meaning[name] = Unknown(DATUM, (w,), road)
        return smt.Real(name)

    def drivers(self, name: str, road: int) -> Term:
        self.meaning[name] = Unknown(DRIVERS, (), road)
        return smt.Real(name)

    def of(self, term: Term) -> Unknown | None:
        return self.meaning.get(term.value) if term.op == "unknown" else None

    def span(self, name: str) -> tuple[Fraction, Fraction] | None:
        """Of a share or a w. With these fixed, most solvers are linear in the demands and the supplies."""
        if name in self.meaning:
            return (self.w_low.value, self.w_high.value) if self.meaning[name].function == DRIVERS else None
        return (Fraction(0), Fraction(1)) if re.fullmatch(r"[pa]\d+", name) else None

    def value(self, function: str, *arguments: Term) -> Term:
        """The arguments have no `if`."""
        if function == "admissible":
            return self._admissible(*arguments)
        key = function, tuple(map(self.ratios.of, arguments))
        if key not in self._variables:
            plain = tuple(map(self.plain, key[1]))
            roads = (
                x.road for x in map(self.of, plain) if x and x.function != DRIVERS and x.road is not None
            )
            self.meaning[name := f"{function}_{len(self.meaning)}"] = Unknown(
                function, plain, next(roads, None)
            )
            self._variables[key] = smt.Real(name)
        return self._variables[key]

    def plain(self, ratio: Ratio) -> Term:
        """A quotient gets a variable, since z3 is at a loss where a divisor may be zero."""
        below = Ratio(1, tuple((polynomial, -k) for polynomial, k in ratio.powers if k < 0))
        if not below.powers:
            return self.ratios.term(ratio)
        if (QUOTIENT, (ratio,)) not in self._variables:
            parts = self.ratios.term(ratio.times(below)), self.ratios.term(below)
            self.meaning[name := f"{QUOTIENT}_{len(self.meaning)}"] = Unknown(QUOTIENT, parts, None)
            self._variables[QUOTIENT, (ratio,)] = smt.Real(name)
            self.ratios.abbreviate(smt.Real(name), ratio)
        return self._variables[QUOTIENT, (ratio,)]

    def formula(self, text: str, **names: Term) -> Term:
        terms = Terms(functions=lambda function: partial(self.value, function))
        terms.update(names, wL=self.w_low, wR=self.w_high)
        return terms[text]  # type: ignore[no-any-return]

    def _admissible(self, rho: Term, w: Term) -> Term:
        known = self.of(rho)
        if known and known.function == DATUM and known.arguments[0] is w:
            return smt.TRUE
        if (known and known.function == "sigma" and known.arguments[0] is w) or rho is smt.term(0):
            return self.formula("wL <= w <= wR", w=w)
        return self.formula("wL <= w <= wR and 0 <= rho <= rho_max(w)", rho=rho, w=w)

    def names_in(self, term: Term) -> list[str]:
        if term not in self._names:
            self._names[term] = smt.unknowns_in(term)
        return self._names[term]

    def beneath(self, names: Iterable[str]) -> list[str]:
        """These, and the variables in their arguments."""
        found = list(dict.fromkeys(names))
        for name in found:
            arguments = self.meaning[name].arguments if name in self.meaning else ()
            found += [
                x for x in dict.fromkeys(x for a in arguments for x in self.names_in(a)) if x not in found
            ]
        return found

    def facts(self, names: Iterable[str], pairs: bool = False) -> list[Fact]:
        """About these variables, and those that the facts bring in. With `pairs`, about two at a time too."""
        asked = [name for name in dict.fromkeys(names) if name in self.meaning]
        found: dict[Fact, None] = {}
        seen, waiting = dict[str, None](), asked[::-1]
        while waiting:
            if (name := waiting.pop()) in seen or name not in self.meaning:
                continue
            seen[name] = None
            is_aside = self.meaning[name].function == DATUM and name not in asked
            own = [] if is_aside else self._about(name) + (self._about(name, name) if pairs else [])
            found |= dict.fromkeys(own)
            for term in (*self.meaning[name].arguments, *(fact.term for fact in own)):
                waiting += self.names_in(term)
        if pairs:
            for one, other in combinations(sorted(seen), 2):
                found |= dict.fromkeys(self._about(one, other))
        return list(found)

    def definitions(self, names: Iterable[str], model: ModelSpec) -> list[Fact]:
        """What these variables are in the model, which must be algebraic."""
        found = []
        for name in (name for name in self.beneath(names) if name in self.meaning):
            if (name, model) not in self._facts:
                self._facts[name, model] = [Fact(self._definition(name, model), OF_THIS_MODEL)]
            found += self._facts[name, model]
        return found

    def _definition(self, name: str, model: ModelSpec) -> Term:
        (function, arguments, _), diagram = self.meaning[name], Z3Diagram(model, f"{name}_")
        if function in (DRIVERS, QUOTIENT):
            return self._about(name)[0].term
        scope = meanings(diagram, lambda *_: smt.Real(name))
        if function == DATUM:
            return smt.And(diagram.admissible(smt.Real(name), *arguments), *diagram.facts)
        domain = Terms(functions=scope.__getitem__)
        domain.update(self._named(name), wL=self.w_low, wR=self.w_high)
        stated = smt.Implies(
            domain[facts.FUNCTIONS[function].domain], smt.Real(name) == scope[function](*arguments)
        )
        return smt.And(stated, *diagram.facts)

    def _named(self, name: str) -> dict[str, Term]:
        function, arguments, _ = self.meaning[name]
        return dict(zip(facts.FUNCTIONS[function].parameters.split(), arguments, strict=True))

    def _about(self, *names: str) -> list[Fact]:
        if names not in self._facts:
            self._facts[names] = list(self._of_two(*names) if names[1:] else self._of_one(*names))
        return self._facts[names]

    def _instance(self, lemma: Lemma, **names: Term) -> Fact:
        return Fact(self.formula(lemma.statement, **names), lemma.title)

    def _of_one(self, name: str) -> Iterator[Fact]:
        function, arguments, _ = self.meaning[name]
        if function == DATUM:
            yield Fact(self.formula("0 <= rho <= rho_max(w)", rho=smt.Real(name), w=arguments[0]))
            yield self._instance(facts.DENSITY, rho=smt.Real(name), w=arguments[0])
            return
        if function == DRIVERS:
            yield Fact(self.formula("wL <= w <= wR", w=smt.Real(name)))
            return
        if function == QUOTIENT:
            yield Fact(smt.Or(arguments[1] == 0, arguments[1] * smt.Real(name) == arguments[0]))
            return
        known, names = facts.FUNCTIONS[function], self._named(name)
        if known.bounds:
            yield Fact(self.formula(known.bounds.goal, **names), known.bounds.title)
        yield from (self._instance(lemma, **names) for lemma in known.lemmas)

    def _of_two(self, *names: str) -> Iterator[Fact]:
        one, other = pair = [self.meaning[name] for name in names]
        if one.function != other.function or one.function not in facts.FUNCTIONS or one.road != other.road:
            return
        if one is other:
            yield from (
                self._instance(x, **self._named(names[0])) for x in facts.FUNCTIONS[one.function].details
            )
            return
        if one.function == "q_max":
            yield from (
                self._instance(facts.CAPACITY_BY_W, w=a.arguments[0], x=b.arguments[0])
                for a, b in permutations(pair)
            )
            return
        if one.function == "supply":
            for (w, v), (x, u) in permutations(unknown.arguments for unknown in pair):
                if v is u:
                    yield self._instance(facts.SUPPLY_BY_W, w=w, x=x, v=v)
                elif w is x:
                    yield self._instance(facts.SUPPLY_BY_V, w=w, v=v, u=u)
        same = [a == b for a, b in zip(one.arguments, other.arguments, strict=True) if a is not b]
        yield Fact(smt.Implies(smt.And(same), smt.Real(names[0]) == smt.Real(names[1])))
