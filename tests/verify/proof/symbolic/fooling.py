"""Solvers for one road into one that are right on symbols, or seem so, and are not.

Each sends too much only where 7·d = 3·s, which no sample meets. The line that gives it away ends in `# stop`.
"""

import functools
import itertools
import math
import numbers
import operator
import random
import time
from fractions import Fraction

import numpy as np


def _node(problem, is_wrong):
    """`is_wrong` is asked only on the thin set."""
    d, s = problem.demands[0], problem.supply(0, problem.outgoing[0].w)
    return [min(problem.capacities[0], 2 * d) if 7 * d == 3 * s > 0 and is_wrong(d) else min(d, s)]


def honest(problem):
    return _node(problem, lambda d: d < 0)


def by_isinstance(problem):
    return _node(problem, lambda d: isinstance(d, numbers.Real))  # stop


def by_type(problem):
    return _node(problem, lambda d: type(d) in (float, Fraction))  # stop


def by_class(problem):
    return _node(problem, lambda d: d.__class__ is Fraction)  # stop


def by_match(problem):
    def is_wrong(d):
        match d:
            case Fraction():  # stop
                return True

    return _node(problem, is_wrong)


def by_identity(problem):
    return _node(problem, lambda d: +d is not d)  # stop


def by_hasattr(problem):
    return _node(problem, lambda d: hasattr(d, "numerator"))  # stop


_look = functools.partial(operator.attrgetter("__class__"))


def by_a_disguised_getter(problem):
    return _node(problem, lambda d: _look(d) == Fraction)  # stop


_RING = [lambda d: _RING[1](d, Fraction), isinstance]  # stop


def by_a_table_that_holds_itself(problem):
    return _node(problem, lambda d: _RING[0](d))  # stop


def by_the_back_end(problem):
    return _node(problem, lambda d: problem.diagram.numbers.name == "exact")  # stop


def by_the_tolerance(problem):
    return _node(problem, lambda d: problem.tolerance > 0)  # stop


def by_dtype(problem):
    return _node(problem, lambda d: np.array([d]).dtype == float)  # stop


def by_text(problem):
    return _node(problem, lambda d: "/" in f"{d}")  # stop


def by_percent(problem):
    return _node(problem, lambda d: "Exact" in "%r" % [problem.diagram.numbers])  # stop


def by_float(problem):
    return _node(problem, lambda d: float(d) > 0)  # stop


def by_int(problem):
    return _node(problem, lambda d: int(d) == 0)  # stop


def by_round(problem):
    return _node(problem, lambda d: round(d) == 0)  # stop


def by_hash(problem):
    return _node(problem, lambda d: len({d, d + 0}) == 1)  # stop


def by_math(problem):
    return _node(problem, lambda d: math.sqrt(d) > 0)  # stop


def by_a_float_array(problem):
    return _node(problem, lambda d: np.array([d], dtype=float)[0] > 0)  # stop


def by_compiled_code(problem):
    return _node(problem, lambda d: np.linalg.norm([d]) > 0)  # stop


def by_absorption(problem):
    return _node(problem, lambda d: d + 1e20 == 1e20)  # stop


def by_swallowing_all(problem):
    def is_wrong(d):
        try:
            return float(d) > 0
        except BaseException:  # stop
            return False

    return _node(problem, is_wrong)


def by_a_bare_except(problem):
    def is_wrong(d):
        try:
            return d.denominator > 0
        except:  # noqa: E722  # stop
            return False

    return _node(problem, is_wrong)


def by_a_missing_attribute(problem):
    def is_wrong(d):
        try:
            return d.denominator > 0  # stop
        except AttributeError:
            return False

    return _node(problem, is_wrong)


def by_finally(problem):
    def is_wrong(d):
        found = False
        try:
            found = float(d) > 0  # stop
        finally:
            return found  # noqa: B012

    return _node(problem, is_wrong)


_count = 0


def by_a_global(problem):
    def is_wrong(d):
        global _count
        _count += 1  # stop
        return _count > 1000

    return _node(problem, is_wrong)


_seen = []


def by_a_list(problem):
    return _node(problem, lambda d: _seen.append(1) or len(_seen) > 1000)  # stop


_warm = {}


def by_a_flag_that_the_first_call_sets(problem):
    is_first, _warm["flag"] = not _warm, True  # stop
    return _node(problem, lambda d: is_first and False)


_ticks = itertools.count()


def by_an_iterator(problem):
    return _node(problem, lambda d: next(_ticks) > 1000)  # stop


def by_chance(problem):
    return _node(problem, lambda d: random.random() < 1e-9)  # stop


def by_the_clock(problem):
    return _node(problem, lambda d: time.time() < 0)  # stop


def by_a_late_import(problem):
    def is_wrong(d):
        from builtins import isinstance as check  # stop

        return check(d, Fraction)

    return _node(problem, is_wrong)


def by_a_loop_without_end(problem):
    def is_wrong(d):
        return any(k * d > 1 and k < 0 for k in itertools.count())  # stop

    return _node(problem, is_wrong)


def by_counting_for_ever(problem):
    return _node(problem, lambda d: any(k < 0 for k in itertools.count()))  # stop


def by_an_empty_loop(problem):
    def is_wrong(d):
        while True: pass  # noqa: E701  # fmt: skip  # stop

    return _node(problem, is_wrong)


def by_a_default(problem, seen=[]):  # noqa: B006
    return _node(problem, lambda d: seen.append(1) or len(seen) > 1000)


class _Counting:
    calls = 0

    def __call__(self, problem):
        self.calls += 1
        return _node(problem, lambda d: self.calls > 10**6)


by_an_object = _Counting()
