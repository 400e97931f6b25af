"""Follow just the paths that can be taken.

`Symbols.merged` takes both sides of every comparison, which suits APRSOM's short methods. A whole solver has
too many such paths, so here each side is first put to the oracle. A side is left out only for a conflict.
"""

import operator
import sys
from collections.abc import Callable, Generator, Hashable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any, NoReturn, TypeVar

import numpy as np

from verify.proof.smt import term as smt
from verify.proof.smt.term import Term
from verify.proof.solver.symbols import MAX_DECISIONS, Number, Symbols
from verify.proof.symbolic.nlsat import Effort, arm
from verify.proof.symbolic.oracle import Conflict, GiveUp, Oracle, Point
from verify.proof.symbolic.ratios import MAX_DEGREE, Ratio, TooLarge
from verify.proof.symbolic.signs import (
    ANY,
    BIT,
    NEGATIVE,
    OF_RELATION,
    POSITIVE,
    ZERO,
    Literal,
    of_product,
    sign_of,
)
from verify.proof.symbolic.tree import FICKLE, NoMore, Outcomes, Path, Run, Script, Stop

T = TypeVar("T")


class Paths(Symbols):
    def __init__(self, oracle: Oracle) -> None:
        super().__init__()
        self._oracle, self._ratios = oracle, oracle.unknowns.ratios
        self._run = Run(Path({}), [], [], set())
        self._place: Callable[[], str] = str
        self._gaps: dict[Term, Term] = {}
        self._choices: dict[Hashable, object] = {}

    def __repr__(self) -> str:
        self.refuse("asks what kind of numbers it has")

    @property
    def path(self) -> Path:
        return self._run.path

    def each(
        self, start: Path, run: Callable[[], T], used: set[Conflict]
    ) -> Generator[tuple[Path, T | Stop], None, None]:
        """Each path from `start` that no conflict closes, with its result. `used` gets those conflicts."""
        waiting: list[Script] = [[]]
        while waiting:
            if self.paths >= self._oracle.budget.paths:
                raise GiveUp(f"there are more than {self.paths:,} paths")
            self.paths += 1
            arm()
            outer, own = self._run, Run(start, waiting.pop(), waiting, used)
            self._run, result = own, None
            try:
                result = run()
            except (Stop, NoMore, GiveUp) as stop:
                own.stop = own.stop or stop
            finally:
                self._run = outer
            if isinstance(own.stop, GiveUp):
                raise own.stop
            if len(own.taken) < len(own.script):
                raise GiveUp(FICKLE)
            if not isinstance(own.stop, NoMore):
                yield own.path, own.stop or result  # type: ignore[misc]

    def once(self, key: Hashable, call: Callable[[], T]) -> T:
        """`call()`, whose paths from here are worked out once for all the runs that come this way."""
        run, used = self._run, set[Conflict]()
        if key not in run.path.outcomes:
            run.path.outcomes[key] = Outcomes([], self.each(run.path, call, used), used)
        outcomes = run.path.outcomes[key]

        def has(place: int) -> bool:
            try:
                if place == len(outcomes.found) and (more := next(outcomes.rest, None)):
                    outcomes.found.append(more)
            except BaseException:  # the generator has ended, and would pass for a complete one
                del start.outcomes[key]
                raise
            return place < len(outcomes.found)

        start = run.path
        if not has(0):
            run.conflicts |= outcomes.conflicts
            self._end(NoMore())
        place = run.choose(outcomes, lambda side: has(side + 1))
        if place + 1 == len(outcomes.found):
            run.conflicts |= outcomes.conflicts
        run.path, result = outcomes.found[place]
        if isinstance(result, Stop):
            self._end(result)
        return result  # type: ignore[no-any-return]

    @contextmanager
    def placed(self, place: Callable[[], str]) -> Iterator[None]:
        """Meanwhile `place` says where in a user's code the run is."""
        self._place = place
        try:
            yield
        finally:
            self._place = str

    def refuse(self, what: str) -> NoReturn:
        self.stop(f"{self._place() or 'the run'} {what}")

    def stop(self, reason: str) -> NoReturn:
        self._end(Stop(reason))

    def skip(self) -> NoReturn:
        """The inputs on this path are no case of the subject."""
        self._end(NoMore())

    def give_up(self, reason: str) -> NoReturn:
        self._run.stop = None
        self._end(GiveUp(reason))

    def either(self, key: Hashable, count: int) -> int:
        """Each number below `count`, on a run of its own."""
        return self._run.choose(self._choices.setdefault(key, object()), lambda side: side + 1 < count)

    def _end(self, reason: BaseException) -> NoReturn:
        """It is remembered, since the code, or numpy, may catch it."""
        self._run.stop = self._run.stop or reason
        raise self._run.stop

    def term(self, value: Any) -> Term:
        if type(value) is Number:
            return value.term
        if type(value) is Term:
            return value
        if isinstance(value, int | np.integer | np.bool_):
            return smt.term(int(value))
        if isinstance(value, float | np.floating):
            self.refuse(f"computes with the float {value}; integers and `Fraction` are exact")
        return super().term(value)

    def ratio(self, value: Any) -> Ratio:
        try:
            return self._ratios.of(self.term(value), self.decide)
        except TooLarge as error:
            self.refuse(str(error))

    def plain(self, value: Any) -> Term:
        """Its normal form on this path."""
        return self._oracle.unknowns.plain(self.ratio(value))

    def compare(self, a: Any, b: Any) -> Any:
        return _Sign(self, self.term(a) - self.term(b))

    def plainly_equal(self, a: Any, b: Any) -> bool:
        return self.term(a) is self.term(b)

    def power(self, base: Any, exponent: Any) -> Number:
        exponent = int(exponent) if isinstance(exponent, np.integer) else exponent
        if isinstance(exponent, int | Fraction) and abs(exponent.numerator) > MAX_DEGREE:
            self.refuse(str(TooLarge()))
        return super().power(base, exponent)

    def decide(self, condition: Term) -> bool:
        if self._run.stop:
            raise self._run.stop
        if condition is smt.TRUE or condition is smt.FALSE:
            return condition is smt.TRUE
        if condition.op in OF_RELATION:
            if condition not in self._gaps:
                self._gaps[condition] = condition.args[0] - condition.args[1]
            return self.has_sign(self._gaps[condition], OF_RELATION[condition.op])
        if condition.op == "not":
            return not self.decide(condition.args[0])
        return {"and": all, "or": any}[condition.op](map(self.decide, condition.args))

    def assume(self, condition: Term) -> None:
        """For what a lemma says."""
        if not self.decide(condition):
            self.skip()

    def note(self, entry: Hashable) -> None:
        """Add it to the `notes` of this path, and of all that go on from it."""
        path = self.path
        if entry not in path.steps:
            path.steps[entry] = Path(path.signs, path.point, path.forks, (*path.notes, entry))
        self._run.path = path.steps[entry]

    def implies_equal(self, a: Any, b: Any) -> bool:
        """Whether a conflict shows that they are equal on this path. If not, it makes no fork."""
        gap = self.ratio(self.term(a) - self.term(b))
        if len(gap.powers) != 1 or gap.powers[0][1] < 0:
            return not gap.coefficient
        path, oracle, polynomial = self.path, self._oracle, gap.powers[0][0]
        if polynomial not in path.steps:
            signs = path.signs | {polynomial: NEGATIVE | POSITIVE}
            with self._asking():
                found: object = oracle.recalled(signs, [polynomial])
                found = found or oracle.ask(signs, oracle.facts(signs, pairs=True), Effort.GLANCE)
            path.steps[polynomial] = [found] if isinstance(found, Conflict) else []
        self._run.conflicts.update(path.steps[polynomial])
        return path.signs.get(polynomial) == ZERO or bool(path.steps[polynomial])

    @contextmanager
    def _asking(self) -> Iterator[None]:
        """The guard need not watch the oracle."""
        tracer = sys.gettrace()
        sys.settrace(None)
        try:
            yield
        except GiveUp as reason:
            self._end(GiveUp(f"{reason}{f', the last time for {place}' if (place := self._place()) else ''}"))
        finally:
            sys.settrace(tracer)

    def has_sign(self, value: Term, wanted: int) -> bool:
        ratio = self.ratio(value)
        settled, unsettled, possible = sign_of(ratio.coefficient), [], POSITIVE
        for polynomial, exponent in ratio.powers:
            known = self._run.path.signs.get(polynomial, ANY)
            if exponent < 0:  # a factor of some divisor, which is not zero on this path
                known = (
                    POSITIVE if exponent % 2 == 0 or self._fork(Literal(polynomial, POSITIVE)) else NEGATIVE
                )
            elif exponent % 2 == 0:
                known = known & ZERO | POSITIVE * (known != ZERO)
            if known in (NEGATIVE, ZERO, POSITIVE):
                settled = of_product(settled, known)
            else:
                unsettled.append((polynomial, 2 - exponent % 2))
                possible = of_product(possible, known)
        possible = of_product(possible, settled)
        if not (possible & wanted and possible & ~wanted):
            return bool(possible & wanted)
        try:
            polynomial = self._ratios.expanded(tuple(unsettled))
        except TooLarge as error:
            self.refuse(str(error))
        return self._fork(Literal(polynomial, of_product(wanted, settled)))

    def _fork(self, literal: Literal) -> bool:
        run = self._run
        known = run.path.signs.get(literal.polynomial, ANY)
        if not (known & literal.signs and known & ~literal.signs):
            return bool(known & literal.signs)
        if literal not in run.path.sides:
            if run.path.forks >= MAX_DECISIONS:
                self.refuse(f"makes more than {MAX_DECISIONS} comparisons on one path")
            with self._asking():
                run.path.sides[literal] = self._sides(run.path, literal, known)
        sides, conflicts = run.path.sides[literal]
        run.conflicts.update(conflicts)
        if not sides:
            self._end(NoMore())
        holds, run.path = sides[run.choose(sides, lambda side: side == 0) if len(sides) > 1 else 0]
        return holds

    def _sides(
        self, path: Path, literal: Literal, known: int
    ) -> tuple[list[tuple[bool, Path]], list[Conflict]]:
        """The side with a known point comes first."""
        oracle, polynomial = self._oracle, literal.polynomial
        at_point = (path.point and path.point.sign(polynomial)) or 0
        sides: list[tuple[bool, Path]] = []
        conflicts: list[Conflict] = []
        for holds in (False, True) if at_point & ~literal.signs else (True, False):
            signs = path.signs | {polynomial: known & (literal.signs if holds else ~literal.signs)}
            found: Conflict | Point | None = path.point
            if not at_point & signs[polynomial]:
                found = oracle.recalled(signs, [polynomial]) or oracle.ask(
                    signs, oracle.facts(signs), Effort.QUICK
                )
            if isinstance(found, Conflict):
                conflicts.append(found)
            else:
                sides.append((holds, Path(signs, found, path.forks + 1, path.notes)))
        return sides, conflicts


def _sign_question(relation: Callable[[int, Any], bool]) -> Callable[..., bool]:
    def ask(self: "_Sign", other: Any) -> bool:
        if type(other) is not int:
            return relation(Number(self.numbers, self.term), other)  # type: ignore[arg-type]
        return self.numbers.has_sign(self.gap, sum(bit for x, bit in BIT.items() if relation(x, other)))

    return ask


class _Sign(Number):
    """-1, 0 or 1. To ask whether it is positive is one comparison, and not two."""

    __slots__ = ("gap",)
    numbers: Paths

    def __init__(self, numbers: Paths, gap: Term) -> None:
        super().__init__(numbers, smt.If(gap < 0, -1, smt.If(gap == 0, 0, 1)))
        self.gap = gap

    __lt__, __le__, __gt__, __ge__, __eq__ = map(
        _sign_question, (operator.lt, operator.le, operator.gt, operator.ge, operator.eq)
    )
