"""Follow the ripples that are built for a model: to a witness, or else to an open lead if they still grow."""

from contextlib import suppress
from dataclasses import replace
from itertools import chain

from cases.jumps import jump_cases
from cases.network_ripples import at_a_jump, members, thin_platoons
from cases.paths import Direction
from cases.ripple_trains import growth, in_floats, train
from model.errors import InputError
from verify.judge.witness import MEMBER_RATIO, Counterexample, outcomes
from verify.search.pursuit import Pursuit

_FEW, _MANY = 4, 16


def follow_built_ripples(pursuit: Pursuit) -> None:
    model, shape, solve = pursuit.job.model, pursuit.job.shape, pursuit.setting.solve
    at_jumps = (family for case in jump_cases(model, shape) for family in at_a_jump(model, case, solve))
    unconfirmed = []
    for family in chain(thin_platoons(model, shape), at_jumps):
        if is_confirmed(pursuit, family):
            return
        unconfirmed.append(family)
    for family in unconfirmed:
        with suppress(ArithmeticError, InputError):
            pursuit.open_lead = pursuit.open_lead or _growth_in_floats(pursuit, family)


def is_confirmed(pursuit: Pursuit, family: Direction) -> bool:
    examples = (Counterexample(case, family.limit) for case in members(family))
    example = next(filter(pursuit.looks_false, examples), None)
    return example is not None and pursuit.confirm(example)


def _growth_in_floats(pursuit: Pursuit, family: Direction) -> str:
    """The induction is only one way to grow, so the ripple need not repeat."""
    claim, setting, cases = pursuit.claim, pursuit.setting, list(members(family))
    others = tuple(hypothesis for hypothesis in claim.hypotheses if hypothesis != "repeats")
    if not outcomes(replace(claim, hypotheses=others), cases[4], setting):
        return ""
    model, solve, family = setting.model, setting.solve, family._replace(start=cases[1])
    few, many = (growth(in_floats(model, train(model, family, n, solve), solve)) for n in (_FEW, _MANY))
    if many.tv_w < 2 * few.tv_w or many.tv_w < MEMBER_RATIO * many.tv_data:
        return ""
    return (
        f"with {family.name}, TV_w is {few.tv_w:.3g} after {_FEW} ripples and {many.tv_w:.3g} after {_MANY} "
        "of less variation; that it is unbounded could not be confirmed"
    )
