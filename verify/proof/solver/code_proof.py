"""Prove the contract from the runs of the code: a lemma for each function, and an invariant for the steps."""

from collections.abc import Iterable
from functools import partial

from model.shape import Shape
from verify.claims.notation import each, total
from verify.judge.evidence import Known
from verify.proof.deduction import (
    Deduction,
    Instance,
    Lemma,
    Step,
    granted,
    renamed,
    theorem,
    together,
)
from verify.proof.smt.prover import Prover
from verify.proof.solver import roads
from verify.proof.solver.contract import ACTIVE, Contract
from verify.proof.solver.merging import ALONG, ALONG_IS, PRODUCT, QUOTIENT, TIMES, merging
from verify.proof.solver.runs import Runs

INDUCTION = "Induction over APRSOM's steps. z3 checks the base and the step on the solver's code."
_DATA = "given, definitions, data"
_ROOT = "saturation(v, start, w, offset)"
FIRST_ROOT = theorem(
    "The intermediate value theorem: the supply is continuous and bounded, so a load that starts below it "
    "has a first root, and stays below until then.",
    "v >= 0 and start > 0 and wL <= w <= wR and wL <= w + offset/start <= wR"
    " and start < supply(w + offset/start, v)",
    f"{_ROOT} > start and {_ROOT} == supply(w + offset/{_ROOT}, v)"
    f" and (psi < start or psi >= {_ROOT} or psi < supply(w + offset/psi, v))",
    roads.STANDING,
)

# The inflow during one step is `base` + z·`slope`. It is psi0 with the mix m0 at z = h, and psi with m at z.
_LINE = "psi == base + slope*z and psi*m == base*w_fixed + slope*z*w_limit"
_START = {"psi": "psi0", "m": "m0", "z": "h"}
_SEGMENT = f"0 <= h <= z and base >= 0 and {_LINE} and {renamed(_LINE, _START)}"
_MIX = Lemma(
    "the mix of drivers during a step",
    f"{_LINE} and psi > 0 and (base == 0 or w_base == w_fixed)",
    "m == w_limit + base*(w_base - w_limit)/psi and (base != 0 and w_base != w_limit or m == w_limit)",
)
_LEVEL = Lemma(
    "a flux as a level",
    "slope > 0 and psi == base + slope*z",
    "(z < (root - base)/slope) == (psi < root) and (z == (root - base)/slope) == (psi == root)",
)
_UNFED = Lemma(
    "an inflow that does not grow", f"{_SEGMENT} and slope == 0", "psi == psi0 and (psi == 0 or m == m0)"
)
_SPLIT = Lemma("a flux during a step", "b == 0 and r == p and q == p*z or r == 0 and q == b", "q == b + r*z")


def _by_its_code(prover: Prover, lemma: Lemma) -> Known:
    proof = Deduction(prover)
    runs = Runs(Contract(Shape(1, 1)), proof.terms)
    proof.terms["is_run"] = runs.relation(runs.supply_limit)
    step = Step(lemma.statement.replace(_G, "g"), cites=lemma.cites, linear=True)
    return proof.check(lemma.title, step, granted("is_run"))


_G = "supply_limit(v, h, base, w_base, slope, w_limit)"
_AT_START = {"start": "base + slope*h", "w": "w_limit", "offset": "base*(w_base - w_limit)"}
_SUPPLY_LIMIT = Lemma(
    "`supply_limit` gives the first level at which the road is full",
    f"{_SEGMENT} and slope > 0 and v >= 0 and wL <= w_limit <= wR and (base == 0 or w_base == w_fixed)"
    " and (base == 0 if h == 0 else psi0 < supply(m0, v) and wL <= m0 <= wR)",
    f"{_G} >= h and (h > 0 or {_G} == supply(w_limit, v)/slope)"
    f" and (z >= {_G} or v > 0 and (psi == 0 or psi < supply(m, v)))"
    f" and (z != {_G} or (v == 0 if psi == 0 else psi == supply(m, v)))",
    (
        FIRST_ROOT.at(**_AT_START),
        *(roads.SUPPLY.at(w=w) for w in ("w_limit", "m0")),
        *(PRODUCT.at(x="slope", y=y) for y in ("h", "z - h")),
        *(_MIX.at(**at) for at in ({}, _START)),
        *(
            _LEVEL.at(root=root, **at)
            for at in ({}, _START)
            for root in ("supply(w_limit, v)", renamed(_ROOT, _AT_START))
        ),
    ),
    _by_its_code,
)


def column(lemma: Lemma, j: int, **names: str) -> Instance:
    """A lemma on merging streams, for the outgoing road j."""
    return lemma.at(a=f"a{j}#", low="wL", high="wR", **names)


def along(contract: Contract, x: str) -> list[Instance]:
    return [ALONG.at(p=f"p{i}", d=f"d{i}", l=f"l{i}", x=x) for i in contract.shape.incoming]


class _CodeProof(Deduction):
    def __init__(self, prover: Prover, contract: Contract) -> None:
        self.contract, self.ins, self.outs = contract, contract.shape.incoming, contract.shape.outgoing
        states = [roads.STATE.at(rho=f"rho{r}", w=f"w{r}") for r in (*self.ins, *self.outs)]
        signs = f"{each('d# >= 0', self.ins)} and {each('v# >= 0', self.outs)}"
        ranges = each("wL <= w# <= wR", [*self.ins, *self.outs])
        entries = {"given": contract.given, "definitions": contract.definitions}
        super().__init__(
            prover, entries | {"data": Step(f"{signs} and {ranges}", "given, definitions", states)}
        )
        self.runs, self.merging = Runs(contract, self.terms), merging(contract.shape.n)

    def ran(self, title: str, run: object, goal: str, *premises: Known, cites: list[Instance]) -> Known:
        self.terms["is_run"], self.share = run, 1 + self.runs.numbers.paths / 200
        step = Step(goal, _DATA, cites, linear=True)
        return self.check(title, step, granted("is_run"), *premises)

    def roads_at(self, h: str, tag: str = "") -> str:
        growing = f"is_growing{tag}# == ({ACTIVE} and l# > {h})"
        return each(f"{growing} and is_served{tag}# == (d# == 0 or p# > 0 and l# <= {h})", self.ins)

    def invariant(self, h: str, first: str, tag: str = "") -> str:
        """`is_step1` says that a step has been taken."""
        c = self.contract
        fits = " and ".join(c.fits(j, h) for j in self.outs)
        full = f"({' or '.join(c.full(j, h) for j in self.outs)})"
        met = each(f"{ACTIVE} and l# == {first}", self.ins, " or ")
        flags = " and ".join(f"is_full{tag}{j} == {c.full(j, h)}" for j in self.outs)
        return (
            f"{h} >= 0 and {self.roads_at(h, tag)} and ({c.room(h)})"
            f" and (({flags} and ({c.ends(h)} or {full})) if is_stopped{tag} else not {c.ends(h)})"
            f" and (({fits} and {c.first_step(first, h)} and (is_stopped{tag} or {h} > 0 and not {full}"
            f" and ({met})))"
            f" if is_step{tag}1 else {h} == 0 and is_stopped{tag} != {c.flowing})"
        )

    def inflow(self, j: int) -> Known:
        """That `Growth.inflow` is the function which the other runs put in its place."""
        flux, carried = total("x#", self.ins), total("x#*w#", self.ins)
        cites = [QUOTIENT.at(a=carried, b=flux), TIMES.at(a="mean", b=f"({carried})/({flux})", c=flux)]
        for i in self.ins:
            x, w, part = f"x{i}", f"w{i}", f"a{j}{i}*q{i}"
            cites += [PRODUCT.at(x=f"a{j}{i}", y=f"q{i}"), TIMES.at(a=w, b="mean", c=x)]
            cites += [TIMES.at(a=x, b=b, c=c) for b, c in ((part, w), ("0", w), ("0", "mean"))]
        goal = f"psi == {flux} and (mean == w{j} if psi == 0 else ({flux})*mean == {carried})"
        streams = granted(each(f"q# >= 0 and x# == (a{j}#*q# if is_sent# else 0)", self.ins))
        run = self.runs.relation(self.runs.inflow, j - 1)
        return self.ran(f"`inflow` conserves ρ and y on road {j}", run, goal, streams, cites=cites)

    def limit(self, j: int) -> Known:
        """At any z within the step."""
        c, lemmas = self.contract, self.merging
        parts = each("b# == (d# if is_served# else 0) and r# == (p# if is_growing# else 0)", self.ins)
        line = {"base": c.inflow(j, "b#"), "slope": c.inflow(j, "r#"), "v": f"v{j}"}
        line |= {"w_fixed": c.mix(j, "b#"), "w_limit": c.mix(j, "r#")}
        line["w_base"] = f"{line['w_fixed']} if {line['base']} > 0 else w{j}"
        cites = [column(lemmas.flows, j, q=q) for q in ("b#", "r#")] + [column(lemmas.between, j, q="r#")]
        for z, psi, m in (("z", "psi", "m"), ("h", "psi0", "m0")):
            q = f"along(p#, d#, {z})"
            line |= {psi: c.inflow(j, f"(b# + r#*{z})"), m: c.mix(j, f"(b# + r#*{z})")}
            cites += [*along(c, z), column(lemmas.linear, j, x=z)]
            cites += [column(lemma, j, q=q) for lemma in (lemmas.flows, lemmas.between)]
            cites += [_SPLIT.at(q=each(q, [i]), b=f"b{i}", r=f"r{i}", p=f"p{i}", z=z) for i in self.ins]
        cites += [_SUPPLY_LIMIT.at(**line), _UNFED.at(**line), roads.SUPPLY.at(w=line["m"], v=f"v{j}")]
        cites += [roads.SUPPLY.at(w=line["m0"], v=f"v{j}")]
        going = f"h >= 0 and {self.roads_at('h')} and (h == 0 or {c.fits(j, 'h')} and not {c.full(j, 'h')})"
        full, fits = c.full(j, "z"), c.fits(j, "z")
        goal = (
            f"z < h or {each('is_growing# and l# < z', self.ins, ' or ')} or (not is_fed{j} or g{j} >= h)"
            f" and (is_fed{j} and z > g{j} or {fits} and {full} == (is_fed{j} and z == g{j}))"
            f" and (h > 0 or is_fed{j} == {c.fed(j)} and (not is_fed{j} or g{j} == l{j}))"
        )
        run = self.runs.relation(self.runs.limit, j - 1)
        found = self.ran(f"`limit` on road {j}", run, goal, granted(going, parts), cites=cites)
        instances = (f"not ({going}) or {renamed(goal, {'z': z})}" for z in ("h", "h_next", "x"))
        return found._replace(formulas=tuple(instances))

    def start(self) -> Known:
        kept = each("kept_l# == l# and kept_d# == d# and kept_p# == p# and kept_demand# == d#", self.ins)
        goal = (
            f"{self.invariant('h', 'first')} and {kept} and is_tidy and is_starved == {self.contract.starved}"
        )
        names = granted(each("is_served# == is_set#", self.ins), "not is_step1")
        run = self.runs.relation(self.runs.start)
        return self.ran("the invariant holds at the start", run, goal, names, cites=along(self.contract, "0"))

    def step(self) -> Known:
        """First what the code does, in a few words, since it has many paths; then what that means."""
        roads = {i: (f"is_growing{i}", f"l{i}") for i in self.ins} | {
            j: (f"is_fed{j}", f"g{j}") for j in self.outs
        }
        binds = {r: f"({counts} and {limit} == h_next)" for r, (counts, limit) in roads.items()}
        stops = f"{each('is_full_next#', self.outs, ' or ')} or {each('not is_growing_next#', self.ins)}"
        does = [
            *(f"(not {counts} or h_next <= {limit})" for counts, limit in roads.values()),
            f"({' or '.join(binds.values())}) and h_step == h_next and is_tidy",
            *(f"is_set_next{i} == {binds[i]} and kept_l{i} == l{i} and kept_d{i} == d{i}" for i in self.ins),
            each("is_growing_next# == (is_growing# and not is_set_next#)", self.ins),
            *(f"is_full_next{j} == {binds[j]}" for j in self.outs),
            "is_stopped_next" if self.contract.strict else f"is_stopped_next == ({stops})",
        ]
        grows = each("is_growing#", self.ins, " or ")
        goal = f"not ({grows}) or {' and '.join(does)}"
        done = self.ran("`step` stops at the least limit", self.runs.relation(self.runs.step), goal, cites=[])
        after = self.invariant("h_next", "(first if is_step1 else h_step)", "_next")
        shrinks = f"is_stopped_next or {each('is_growing# and not is_growing_next#', self.ins, ' or ')}"
        names = each("is_served_next# == (is_served# or is_set_next#)", self.ins), "is_step_next1"
        step = Step(f"({grows}) and {after} and ({shrinks})", _DATA, along(self.contract, "0"))
        before = granted(self.invariant("h", "first"), "not is_stopped", *names)
        return self.check("each step keeps the invariant", step, before, done, *map(self.limit, self.outs))

    def solution(self) -> Known:
        c, q = self.contract, "along(p#, d#, top)"
        cites = along(c, "top")
        for i in self.ins:
            cites.append(roads.CARRIES_IN.at(rho=f"rho{i}", w=f"w{i}", q=each(q, [i]), rhoh=f"rhoh{i}"))
        for j in self.outs:
            psi = c.inflow(j, q)
            mix = f"{c.mix(j, q)} if {psi} > 0 else w{j}"
            cites += [column(lemma, j, q=q) for lemma in (self.merging.flows, self.merging.between)]
            cites.append(roads.SUPPLY.at(w=mix, v=f"v{j}"))
            at = {"rho": f"rho{j}", "w": f"w{j}", "rhoh": f"rhoh{j}"}
            cites.append(roads.CARRIES_OUT.at(q=psi, mix=mix, flag=c.flag(j), **at))
        speeds = each("vh# == V(rhoh#, wh#)", [*self.ins, *self.outs])
        goal = " and ".join(f"({part})" for part in (*c.promises.values(), speeds, "is_tidy"))
        end = granted(self.invariant("top", "first"), "is_stopped", f"is_starved == {c.starved}")
        return self.ran(
            "`solution` meets the contract", self.runs.relation(self.runs.solution), goal, end, cites=cites
        )


def prove_contract(prover: Prover, contract: Contract) -> Known:
    proof = _CodeProof(prover, contract)
    driver = partial(proof.ran, "`aprsom` takes steps until they stop", goal="is_tidy", cites=[])
    parts = [*map(proof.inflow, proof.outs), proof.start(), proof.step(), proof.solution()]
    known = together(*parts, driver(proof.runs.relation(proof.runs.driver)), Known(theorems=(INDUCTION,)))
    title = f"APRSOM's code meets its contract at {contract.shape}" + ", in strict mode" * contract.strict
    return prover.shared(title, known._replace(formulas=()))


class Answer:
    """One answer of APRSOM within a proof. Its promises become entries, each with `mark` after its name.

    `names` puts other names in place of the contract's. The entry `given` shows that the data are admissible.
    """

    def __init__(self, proof: Deduction, contract: Contract, mark: str, given: str, **names: str) -> None:
        self._proof, self._contract, self._mark, self._names = proof, contract, mark, names
        proof.entries[f"given{mark}"] = Step(self(contract.given), given)
        proof.entries[f"definitions{mark}"] = self(contract.definitions)
        proof.entries |= {f"{name}{mark}": partial(self.promise, name) for name in contract.promises}

    def __call__(self, formula: str, **more: str) -> str:
        return renamed(formula, self._names | more)

    def promise(self, name: str, **more: str) -> Known:
        proved = self._proof.prover.once(prove_contract, self._contract)
        formulas = (self(self._contract.promises[name], **more),)
        return together(proved, self._proof[f"given{self._mark}"])._replace(formulas=formulas)

    def cite(self, instances: Iterable[Instance], **more: str) -> list[Instance]:
        return [Instance(lemma, self(formula, **more)) for lemma, formula in instances]

    def along(self, x: str) -> list[Instance]:
        roads = self._contract.shape.incoming
        meant = (ALONG_IS.at(p=f"p{i}", d=f"d{i}") for i in roads)
        return self.cite([*along(self._contract, "x"), *meant], x=x)
