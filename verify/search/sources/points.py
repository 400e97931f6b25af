"""A few states of one model, drawn to land on vacuum, jams, critical densities and one another."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from random import Random
from typing import Any

from cases.limits import DECADES, near
from model.numbers.rounded import FLOAT
from model.numbers.simplest import as_exact, simplest_near
from verify.claim import Claim
from verify.judge.outcome import compiled
from verify.search.sources import Point, Source, Trial
from verify.subjects import Setting
from verify.subjects.point import functions, quantities, variables

_CURVES, _DENSITIES = 8, 48
Values = dict[str, Any]


@dataclass(frozen=True)
class Points(Source):
    claim: Claim
    w_range: tuple[Fraction, Fraction]
    only_seeds = True

    @cached_property
    def names(self) -> list[str]:
        return variables(self.claim)

    def trials(self, point: Point, setting: Setting, only: str | None = None) -> Iterator[Trial]:
        values = self.values(point, setting)
        cell = "with ties" if len({float(x) for x in values.values()}) < len(values) else "without ties"
        yield Trial(
            cell, quantities(values, setting), lambda: {"point": {k: as_exact(x) for k, x in values.items()}}
        )

    def values(self, point: Point, setting: Setting) -> Values:
        random, number, (low, high) = Random(repr(point)), setting.numbers.number, self.w_range
        ws: dict[str, Fraction] = {}
        for name in (name for name in self.names if name.startswith("w")):
            fresh = low + (high - low) * _share(random)
            ws[name] = random.choice([fresh, fresh, *ws.values()])
        values = {name: number(w) for name, w in ws.items()}
        for name in (name for name in self.names if name not in ws):
            w = random.choice([*ws.values()] or [low])
            values[name] = number(_share(random) * random.choice(_scales(name, w, setting)))
        densities = [name for name in self.names if name.startswith("rho")]
        if densities and random.random() < 0.5:
            marks = [*densities, *(name for name, _ in self.claim.definitions if name.startswith("rho"))]
            marks += [f"{f}({name})" for name in ws for f in ("sigma", "rho_max")]
            mark = compiled(random.choice(marks), self.claim.definitions, setting.numbers)
            values[random.choice(densities)] = mark(quantities(values, setting))
        return values


@dataclass(frozen=True)
class Grid(Points):
    """Neighbouring states, for H1 to H6: random pairs are mostly far apart, and pass over a kink."""

    kinds = (_CURVES + 1) * _DENSITIES

    def values(self, point: Point, setting: Setting) -> Values:
        (curve, place), (low, high) = divmod(point.kind, _DENSITIES), self.w_range
        w, next_w = (min(low + (high - low) * j / _CURVES, high) for j in (curve, curve + Fraction(1, 8)))
        step = min(_scales("rho", x, setting)[0] for x in (w, next_w)) / (_DENSITIES + Fraction(101, 100))
        known = {"w": w, "w1": w, "w2": next_w, "rho1": place * step, "rho2": (place + 2) * step}
        return {name: setting.numbers.number(known.get(name, known["rho2"])) for name in self.names}


def _scales(name: str, w: Fraction, setting: Setting) -> list[Fraction]:
    rough = setting.using(FLOAT)
    try:
        if name.startswith("rho"):
            return [simplest_near(functions(rough)["rho_max"](float(w)), 1e-9)]
        return [
            Fraction(1),
            *(simplest_near(f(float(w)), 0.1) for f in (rough.diagram.q_max, rough.diagram.v_max)),
        ]
    except ArithmeticError:  # a model without a jam density or a peak
        return [Fraction(10) ** k for k in range(-1, 4)]


def _share(random: Random) -> Fraction:
    """Of [0, 1]: often an end, or close to one."""
    plain, gap = Fraction(random.randint(1, 99), 100), near(random.choice(DECADES[1:6]), random.randrange(9))
    return random.choice([*[plain] * 6, Fraction(0), Fraction(1), gap, 1 - gap])
