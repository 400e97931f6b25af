"""What `model.tilted` does, from its code run on symbols. `P#` are the weights, and `pt#` their shares."""

from collections.abc import Mapping
from itertools import permutations
from types import SimpleNamespace
from typing import Any

from model import tilted as code
from model.flux.rate_bound import RateBound
from model.shape import Shape
from verify.claims.notation import each, total
from verify.claims.tilted import MARGIN
from verify.judge.evidence import Known
from verify.proof.deduction import Deduction, Instance, Lemma, Step, Terms, granted, unknown_function
from verify.proof.smt import term as smt
from verify.proof.smt.prover import Prover
from verify.proof.smt.term import Term
from verify.proof.solver.merging import TIMES
from verify.proof.solver.symbols import RAISES, Number, Symbols, calling

_BOUND = ("mu_t", "nu_t", "wL")
BOUND = f"mu_t >= 0 and nu_t >= 0 and steep == mu_t/(1 - {MARGIN}) + nu_t"
EXCESS = "max(0, steep*(fast - slow)/(1 + nu_t*(fast - wL)) - 1)"
_CALL = "excess(fast, slow)"


def _relation(found: dict[str, Term], terms: Terms) -> Term:
    """Nothing follows from it if the code can raise."""
    return smt.Or(found.pop(RAISES), smt.And([terms[name] == x for name, x in found.items()]))


def _by_its_code(prover: Prover, lemma: Lemma) -> Known:
    proof, numbers = Deduction(prover), Symbols()
    *bound, fast, slow = (numbers.number(proof.terms[name]) for name in (*_BOUND, "fast", "slow"))
    run = numbers.merged(
        lambda: {"e": code.excess(RateBound(*bound), fast, slow, numbers.number, numbers.maximum)}
    )
    proof.terms["is_run"] = _relation(run, proof.terms)
    return proof.check(lemma.title, Step(lemma.statement.replace(_CALL, "e")), granted("is_run"))


EXCESS_IS = Lemma(
    "what `excess` computes", f"{BOUND} and wL <= fast", f"{_CALL} == {EXCESS}", proof=_by_its_code
)
_ALIKE = Lemma("no excess over faster drivers", f"{EXCESS_IS.given} and fast <= slow", f"{EXCESS} == 0")
_RATIO = Lemma(
    "comparing with a quotient",
    "a > 0",
    "(x >= y/a) == (a*x >= y) and (x == y/a) == (a*x == y) and (y != 0 or y/a == 0)",
)


def pull(j: int, k: int, shape: Shape, weight: str = "P") -> str:
    """What the other roads ask of road k, at exit j."""
    return total(f"a{j}#*{weight}#*excess(w{k}, w#)", (i for i in shape.incoming if i != k)) or "0"


def no_pull_from_faster(shape: Shape) -> list[Instance]:
    cites = []
    for k, i in permutations(shape.incoming, 2):
        cites += [lemma.at(fast=f"w{k}", slow=f"w{i}") for lemma in (EXCESS_IS, _ALIKE)]
        cites += [TIMES.at(a=f"excess(w{k}, w{i})", b="0", c=f"a{j}{i}*P{i}") for j in shape.outgoing]
    return cites


def given(shape: Shape) -> str:
    """Any junction, with zeros or not."""
    ins = shape.incoming
    signs = " and ".join(each(f"{name}# >= 0", ins) for name in ("p", *(f"a{j}" for j in shape.outgoing)))
    return f"{BOUND} and {signs} and {total('p#', ins)} == 1 and {each('wL <= w# <= wR', ins)}"


def promise(shape: Shape) -> str:
    """Each weight is the least that is above its priority and its pulls."""
    parts = [each(f"P# >= p# and pt# == P#/({total('P#', shape.incoming)})", shape.incoming)]
    for k in shape.incoming:
        sides = [(f"p{k} > 0 and a{j}{k} > 0", f"a{j}{k}*P{k}", pull(j, k, shape)) for j in shape.outgoing]
        parts += [f"(not ({counts}) or {own} >= {asked})" for counts, own, asked in sides]
        met = " or ".join(f"{counts} and {own} == {asked}" for counts, own, asked in sides)
        parts.append(f"(P{k} == p{k} or {met})")
    return " and ".join(parts)


class _Run:
    """`tilted` with `aprsom` left out. Its states have no field but w, so it cannot read a density.

    `raised` has a run of its own each time, and hands on the name of its result.
    """

    def __init__(self, shape: Shape, terms: Terms) -> None:
        self.shape, self.terms, self.numbers = shape, terms, Symbols()
        self.found: dict[str, Any] = {}
        self.faults: list[Any] = []
        self.bound = RateBound(*(terms[name] for name in _BOUND))
        self.diagram = SimpleNamespace(numbers=self.numbers, model=SimpleNamespace(spec=object()))
        self.junction = self._junction(self.numbers)
        drivers = (SimpleNamespace(w=self.numbers.number(terms[f"w{i}"])) for i in shape.incoming)
        self.states = (*drivers, *(object() for _ in shape.outgoing))

    def _junction(self, numbers: Symbols) -> Any:
        def row(names: list[str]) -> tuple[Number, ...]:
            return tuple(numbers.number(self.terms[name]) for name in names)

        ins, outs = self.shape.incoming, self.shape.outgoing
        turns = tuple(row([f"a{j}{i}" for j in outs]) for i in ins)
        return SimpleNamespace(priority=row([f"p{i}" for i in ins]), distribution=turns, mode=object())

    def _excess(self, bound: RateBound, fast: Number, slow: Number, *operations: Any) -> Number:
        self.faults.append(any(x.term is not y for x, y in zip(bound, self.bound, strict=True)))
        self.faults.append(operations != (self.numbers.number, self.numbers.maximum))
        return self.numbers.apply(unknown_function("excess"), fast, slow)

    def _raised(self, numbers: Symbols, junction: Any, k: int, pulls: Mapping[int, Number]) -> Number:
        name, own = f"P{k + 1}", Symbols()
        arguments = self._junction(own), k, {i: own.number(x) for i, x in pulls.items()}
        run = own.merged(lambda: {name: code.raised(own, *arguments)})
        self.faults += [run[RAISES], name in self.found, junction is not self.junction]
        self.found[name] = run[name]
        return numbers.number(self.terms[name])

    def _aprsom(self, diagram: Any, rule: code.TiltedJunction, states: Any) -> "_Run":
        kept = zip(
            (diagram, rule.distribution, rule.mode, states),
            (self.diagram, self.junction.distribution, self.junction.mode, self.states),
            strict=True,
        )
        self.faults += [new is not old for new, old in kept]
        self.found |= {f"pt{i}": x for i, x in zip(self.shape.incoming, rule.priority, strict=True)}
        return self

    def __call__(self) -> dict[str, Any]:
        self.found, self.faults = {}, []
        bounds = {self.diagram.model.spec: self.bound}
        priority = calling(
            code.tilted_priority, rate_bound=bounds.__getitem__, excess=self._excess, raised=self._raised
        )
        solve = calling(code.tilted, tilted_priority=priority, aprsom=self._aprsom)
        try:
            self.faults.append(solve(self.diagram, self.junction, self.states) is not self)
        except ZeroDivisionError:  # it takes the weights to rule this path out, so they are kept
            self.faults.append(True)
        shares = {f"pt{i}": 0 for i in self.shape.incoming}
        return shares | self.found | {"is_tidy": smt.Not(smt.Or(list(map(smt.term, self.faults))))}


def prove_tilt(prover: Prover, shape: Shape) -> Known:
    """That `tilted` is `aprsom` with the priorities `pt#`, of which `promise` holds."""
    proof, ins, outs = Deduction(prover), shape.incoming, shape.outgoing
    run = _Run(shape, proof.terms)
    proof.terms["is_run"] = _relation(run.numbers.merged(run), proof.terms)
    cites = [_RATIO.at(a=f"a{j}{k}", x=f"P{k}", y=pull(j, k, shape)) for j in outs for k in ins]
    cites += no_pull_from_faster(shape)
    title = f"At {shape}, the tilted solver's code calls APRSOM's with the least priorities that will do"
    step = Step(f"is_tidy and {promise(shape)}", cites=cites, linear=True)
    return prover.shared(
        title, proof.check(title, step, granted("is_run", given(shape)))._replace(formulas=())
    )
