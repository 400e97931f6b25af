"""Put one question to z3. What it decides is the very script that is exported."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

from verify.job import Profile
from verify.proof.smt.backends import run_cvc5, run_z3
from verify.proof.smt.script import script_of
from verify.sandbox import Sandbox, Stopped, TimedOut

NLSAT = "qfnra-nlsat"
CVC5_SECONDS = 5

_SANDBOX = Sandbox()
time_outs: list[str] = []
"""The queries that the clock has ended. Unlike a spent budget, that may not happen again."""


@dataclass(frozen=True)
class Answer:
    status: str
    """`sat`, `unsat`, or `unknown` for a query over its budget."""
    script: str
    values: dict[str, Fraction | bool] = field(default_factory=dict)


def decide(formulas: Iterable[Any], profile: Profile, share: float = 1, tactic: str = NLSAT) -> Answer:
    """Can the formulas hold together? `share` scales the profile's budget; no `tactic` is z3's default."""
    script = script_of(formulas)
    for _ in range(2):  # callers remember answers, so one killed process must not cost a proof for good
        try:
            return answered(script, int(profile.rlimit * share), tactic, max(profile.seconds * share, 10))
        except TimedOut:
            time_outs.append(script)
            break
        except Stopped:
            continue
    return Answer("unknown", script)


@lru_cache(maxsize=4096)
def answered(script: str, rlimit: int, tactic: str, seconds: float) -> Answer:
    """Several tasks of a run ask the same, such as whether a model meets the standing assumptions."""
    status, values = _SANDBOX.call(seconds, run_z3, script, rlimit, tactic)
    return Answer(status, script, values)


@cache
def second_opinion(script: str) -> str:
    """cvc5's answer."""
    try:
        return _SANDBOX.call(CVC5_SECONDS + 5, run_cvc5, script, CVC5_SECONDS)
    except Stopped:
        return "unknown"
