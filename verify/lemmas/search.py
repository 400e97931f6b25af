"""A seeded search over a few states, drawn to land on vacuum, jams, critical densities and one another."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from operator import itemgetter
from random import Random
from typing import Any

from cases.w_range import regular_range
from model.errors import InputError
from model.expression.evaluate import Arithmetic, compile_formula
from model.flux.choice import rigorous_numbers
from model.numbers.rounded import FLOAT
from model.numbers.simplest import as_exact, simplest_near
from verify.claim import Claim
from verify.evidence import Evidence
from verify.job import Job
from verify.judge import judge_of
from verify.search.refuter import Refuter
from verify.search.tally import Tally
from verify.subjects import Case, Setting
from verify.subjects.point import functions, quantities
from verify.witness import outcomes

ENGINE = "sampling"
_DRAWS = 600
_LEADS = 6
_CURVES, _DENSITIES = 8, 48

Point = dict[str, Any]


def variables(claim: Claim) -> list[str]:
    """By convention `rho…` is a density and `w…` an attribute of drivers."""
    formulas = (claim.lhs, claim.rhs, *claim.hypotheses)
    return sorted(frozenset[str]().union(*(claim.expand(f).names() for f in formulas)) - {"wL", "wR"})


class PointSearch:
    def __init__(self, claim: Claim, job: Job) -> None:
        self.claim, self.job = claim, job
        self.rough = Setting(job.model, FLOAT)
        self.rigorous = self.rough.using(rigorous_numbers(job.model))
        self.names = variables(claim)
        self.w_range = job.model.w_range if claim.id.startswith("H") else regular_range(job.model)

    def evidence(self, leads: list[Mapping[str, Any]], note: str) -> Evidence:
        """`leads` are z3's values, and come first."""
        refuter = Refuter(self.claim, self.job)
        cases = ({"point": {name: lead.get(name, Fraction(0)) for name in self.names}} for lead in leads)
        if witness := refuter.refute(cases):
            return Evidence(claim=self.claim.id, engine="z3", witness=witness, note=note)
        tally: Tally[int] = Tally(self.claim)
        suspects: list[tuple[int, int]] = []
        skipped: list[str] = []
        for k, point in self._points():
            ties = len(point) - len(set(point.values()))
            try:
                found = tally.add("with ties" if ties else "without ties", quantities(point, self.rough), k)
                suspects += [(ties, k)] if found and found[1] else []
            except ArithmeticError as error:
                skipped.append(str(error))
        suspects.sort(key=itemgetter(0))
        witness = refuter.refute(case for _, k in suspects[:_LEADS] for case in self._exactly(k))
        # Where no jam density or no limit is found, H1 is likely to be false.
        doubt = f"at some w, {skipped[0]}" if skipped and self.claim.id == "H1" else ""
        return Evidence(
            claim=self.claim.id,
            engine=ENGINE,
            witness=witness,
            search=tally.search(ENGINE),
            open_lead="" if witness else refuter.open_lead or doubt,
            note=note if witness else "; ".join(filter(None, [note, *self._left_out(skipped)])),
        )

    def _left_out(self, skipped: list[str]) -> Iterator[str]:
        if skipped:
            yield f"the search could not evaluate {len(skipped)} of its points ({skipped[0]})"
        if self.w_range != self.job.model.w_range:
            low, high = map(float, self.w_range)
            yield f"the search keeps to {low:g} ≤ w ≤ {high:g}, since H2 fails at an end of the range"

    def example(self) -> Point | None:
        """A point that is certain to meet the hypotheses."""
        judge = judge_of(self.claim, FLOAT)
        for k, point in self._points():
            with suppress(ArithmeticError, InputError):
                for case in self._exactly(k) if judge(quantities(point, self.rough)) else ():
                    if outcomes(self.claim, case, self.rigorous):
                        return dict(case["point"])
        return None

    def _points(self) -> Iterator[tuple[int, Point]]:
        grid = (_CURVES + 1) * _DENSITIES if self.claim.id.startswith("H") else 0
        for k in (*range(self.job.profile.scaled(_DRAWS)), *range(-grid, 0)):
            with suppress(ArithmeticError):
                yield k, self._draw(k, self.rough)

    def _exactly(self, k: int) -> Iterator[Case]:
        with suppress(ArithmeticError):
            yield {"point": {name: as_exact(x) for name, x in self._draw(k, self.rigorous).items()}}

    def _draw(self, k: int, setting: Setting) -> Point:
        """Draw number k is the same point in every back end. Negative numbers are those of a grid."""
        if k < 0:
            return {name: setting.numbers.number(x) for name, x in self._on_grid(-k - 1).items()}
        random, number = Random(self.job.seed_for(self.claim.id, k)), setting.numbers.number
        low, high = self.w_range
        ws: dict[str, Fraction] = {}
        for name in (name for name in self.names if name.startswith("w")):
            fresh = low + (high - low) * _share(random)
            ws[name] = random.choice([fresh, fresh, *ws.values()])
        point = {name: number(w) for name, w in ws.items()}
        for name in (name for name in self.names if name not in ws):
            w = random.choice([*ws.values()] or [low])
            point[name] = number(_share(random) * random.choice(self._scales(name, w)))
        densities = [name for name in self.names if name.startswith("rho")]
        if densities and random.random() < 0.5:
            point[random.choice(densities)] = self._landmark(random, point, setting)
        return point

    def _on_grid(self, k: int) -> Point:
        """Neighbouring states, for H1 to H6: random pairs are mostly far apart, and pass over a kink."""
        (curve, place), (low, high) = divmod(k, _DENSITIES), self.w_range
        w, next_w = (min(low + (high - low) * j / _CURVES, high) for j in (curve, curve + Fraction(1, 8)))
        step = min(self._scales("rho", x)[0] for x in (w, next_w)) / (_DENSITIES + Fraction(101, 100))
        point = {"w": w, "w1": w, "w2": next_w, "rho1": place * step, "rho2": (place + 2) * step}
        return {name: point.get(name, point["rho2"]) for name in self.names}

    def _scales(self, name: str, w: Fraction) -> list[Fraction]:
        diagram = self.rough.diagram
        try:
            if name.startswith("rho"):
                return [simplest_near(functions(self.rough)["rho_max"](float(w)), 1e-9)]
            return [Fraction(1), *(simplest_near(f(float(w)), 0.1) for f in (diagram.q_max, diagram.v_max))]
        except ArithmeticError:  # a model without a jam density or a peak
            return [Fraction(10) ** k for k in range(-1, 4)]

    def _landmark(self, random: Random, point: Point, setting: Setting) -> Any:
        names = [*self.names, *(name for name, _ in self.claim.definitions)]
        marks = [name for name in names if name.startswith("rho")]
        marks += [f"{f}({name})" for name in self.names if name.startswith("w") for f in ("sigma", "rho_max")]
        formula = compile_formula(self.claim.expand(random.choice(marks)), Arithmetic(setting.numbers))
        return formula(quantities(point, setting))


def _share(random: Random) -> Fraction:
    """Of [0, 1]: often an end, or close to one."""
    plain = Fraction(random.randint(1, 99), 100)
    return random.choice([*[plain] * 6, Fraction(0), Fraction(1), plain / 50, 1 - plain / 50])
