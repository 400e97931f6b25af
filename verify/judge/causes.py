"""Name the cause of a refutation only if the witness bears it out. No verdict rests on this."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from cases.paths import Direction
from model.errors import InputError
from model.expression.evaluate import Arithmetic, compile_formula
from model.expression.syntax import parse
from model.numbers.rounded import with_digits
from model.shape import Shape
from verify.claim import Claim
from verify.claims import properties
from verify.claims.appendix import vocabulary
from verify.claims.catalogue import catalogue
from verify.claims.notation import each, extreme, spread, total
from verify.judge.outcome import judge_of
from verify.solvers.registry import APRSOM
from verify.subjects import Case, Setting
from verify.subjects.observation import observed

_NEAR, _NEARER = Fraction(1, 10**10), Fraction(1, 10**20)
_FADES = 100
"""Between the two, a quantity that tends to 0 like ε^(1/4) or faster falls by more than this factor."""


class _Shown:
    """A witness. `table` holds its quantities in `setting`'s numbers, and `family` its way to a limit."""

    def __init__(self, claim: Claim, table: Any, setting: Setting, family: Direction | None) -> None:
        self.claim, self.table, self.setting, self.family = claim, table, setting, family
        self.numbers = with_digits(100) if family else setting.numbers

    @cached_property
    def _members(self) -> list[Any]:
        if self.family is None:
            return [self.table]
        subject, setting = self.claim.subject, self.setting.using(self.numbers)
        return [observed(subject, self.family.at(epsilon), setting)[0] for epsilon in (_NEAR, _NEARER)]

    @property
    def shape(self) -> Shape:
        return self.table.source.junction.shape  # type: ignore[no-any-return]

    def _values(self, formula: str) -> list[Any]:
        return list(map(compile_formula(parse(formula), Arithmetic(self.numbers)), self._members))

    def holds(self, condition: str) -> bool:
        return all(self._values(condition))

    def vanishes(self, size: str, against: str = "1") -> bool:
        """Whether the quotient is 0, or tends to 0 along the family."""
        if not self.holds(f"{against} > 0"):
            return False
        if self.family is None:
            return self.holds(f"{size} == 0")
        near, nearer = self._values(f"({size})/({against})")
        return bool(_FADES * nearer <= near)

    @property
    def moved(self) -> str:
        return total("abs(qh# - q#)", self.shape.incoming)


def _low_flux(x: _Shown) -> bool:
    mix = total("abs(wh# - w#)", x.shape.outgoing)
    sees_w = x.claim.lhs in ("d_tv_w", "d_tv_q_profile")
    return sees_w and x.vanishes(f"q_least + dq + dw + {x.moved}") and not x.vanishes(mix)


def _empty_road(x: _Shown) -> bool:
    least = extreme("min", *(f"d{h}{i}" for h in ("", "h") for i in x.shape.incoming))
    return x.claim.variant == "strict" and x.vanishes(least) and x.vanishes("dq + dw", x.moved)


def _closed_turn(x: _Shown) -> bool:
    return any(
        x.holds(f"a{j}{i} == 0 and q{h}{j} == s{h}{j} and q{h}{i} < d{h}{i}")
        for h in ("", "h")
        for j in x.shape.outgoing
        for i in x.shape.incoming
    )


def _outruns_the_wave(x: _Shown) -> bool:
    return x.vanishes("dq + dw", x.moved) and x.holds(f"{spread(x.shape)} > 0") and not x.vanishes("q_least")


def _by_w_alone(x: _Shown) -> bool:
    return x.vanishes("dq", "dw") and x.holds(each("sh# != s#", x.shape.outgoing, " or "))


def _three_roads(x: _Shown) -> bool:
    moving = total("1 if qh# != q# else 0", x.shape.incoming)
    return x.shape.n > 2 and x.vanishes("abs(d_hbar)", x.moved) and x.holds(f"{moving} >= 2")


_RIVALS: dict[str, Callable[[_Shown], bool]] = {
    properties.LOW_FLUX: _low_flux,
    properties.EMPTY_ROAD: _empty_road,
    properties.CLOSED_TURN: _closed_turn,
    properties.JUMP: lambda x: _outruns_the_wave(x) and not x.vanishes(x.moved),
    properties.DOUBLE_ROOT: lambda x: _outruns_the_wave(x) and x.vanishes(x.moved),
    properties.W_WAVE: lambda x: _by_w_alone(x) and x.holds(properties.SINGLE),
    properties.PAIR: lambda x: _by_w_alone(x) and x.holds("vt != v_road and rhot > 0"),
    properties.THREE_ROADS: _three_roads,
}
"""An estimate that expects one of these can fail for any of them. The first that is true is named."""


def _congested_for_some(x: _Shown) -> bool:
    diagram, n, answer = x.setting.diagram, x.shape.n, x.table.source.answer
    return any(
        diagram.congestion(diagram.state_at_speed(entering.w, road.v)) > 0 >= diagram.congestion(road)
        for entering in answer[:n]
        for road in answer[n:]
    )


def _is_borne_out(x: _Shown) -> bool:
    """For a claim with one cause. Where no test is needed, the cause only puts the violation into words."""
    claim = x.claim
    if claim.cause in (vocabulary.SUPPLY, vocabulary.SUPPLY_AND_FACTOR, vocabulary.OTHER_MIX):
        return x.holds("wh3 != w3 or wh4 != w4")
    if claim.cause == properties.FASTER and claim.subject == "interaction":
        return x.holds("w1 > w2 and qh1 >= q1")
    if claim.id.startswith("returning.outgoing"):
        return x.holds("w_waves > 0")
    if claim.id.startswith("P1_own_w"):
        return x.holds("not same_bad_data")
    if claim.id.startswith("solver.consistency"):
        return _congested_for_some(x)
    # A lemma's cause is what its correction mends, so it cannot explain a witness against both.
    mends = (c for c in catalogue(Shape(2, 2)) if c.corrects == claim.id and c.subject == "point")
    outcomes = (judge_of(replace(c, definitions=claim.definitions), x.numbers)(x.table) for c in mends)
    return not any(outcome and outcome.violated for outcome in outcomes)


def cause_of(claim: Claim, case: Case, limit: dict[str, Any] | None, table: Any, setting: Setting) -> str:
    """Empty if no known cause is true of the witness. The causes speak of APRSOM alone."""
    if not claim.cause or setting.solver != APRSOM:
        return ""
    shown = _Shown(claim, table, setting, Direction("", case, limit) if limit else None)
    try:
        if claim.cause in _RIVALS:
            return next((cause for cause, is_true in _RIVALS.items() if is_true(shown)), "")
        return claim.cause if _is_borne_out(shown) else ""
    except (ArithmeticError, InputError):
        return ""
