"""Put one question to z3. What it decides is the very script that is exported."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from typing import Any

import z3

from verify.profiles import Profile
from verify.sandbox import Sandbox, Stopped, TimedOut
from verify.smt.backends import run_cvc5, run_z3

NLSAT = "qfnra-nlsat"
CVC5_SECONDS = 5

_TOKEN = re.compile(r"(\s*)(\|[^|]*\||[()]|[^\s()]+)")
_UNITS = {"and": "true", "or": "false", "+": "0.0", "*": "1.0"}
_SANDBOX = Sandbox()


@dataclass(frozen=True)
class Answer:
    status: str
    """`sat`, `unsat`, or `unknown` for a query over its budget."""
    script: str
    values: dict[str, Fraction | bool] = field(default_factory=dict)


def script_of(formulas: Iterable[Any], logic: str = "QF_NRA") -> str:
    # z3 lays out the text by reference counts, so it is printed where nothing else holds the terms.
    # A `SimpleSolver` would rewrite the formulas, into a form on which nlsat stalls.
    fresh = z3.Context()
    solver, together = z3.Solver(ctx=fresh), z3.AstVector()
    for formula in formulas:
        together.push(z3.BoolVal(formula) if isinstance(formula, bool) else formula)
    solver.add(*together.translate(fresh))
    body = solver.to_smt2().split("(set-info :status unknown)\n")[1]
    # z3 names shared terms by their age in this process; rename them so that the text is repeatable.
    names: dict[str, str] = {}
    body = re.sub(r"[?$]x\d+", lambda found: names.setdefault(found[0], f"?t{len(names)}"), body)
    return f"(set-logic {logic})\n{_standard(body)}\n"


def _standard(text: str) -> str:
    """z3 writes `and`, `or`, `+` and `*` with one operand or none, where SMT-LIB 2.6 asks for two."""
    levels: list[list[str]] = [[]]
    for space, token in _TOKEN.findall(text):
        if token == "(":
            levels.append([space + token])
        elif token != ")":
            levels[-1].append(space + (token if levels[-1][-1].endswith("(") else _UNITS.get(token, token)))
        elif len(parts := levels.pop()) in (2, 3) and parts[1] in _UNITS:
            levels[-1].append(parts[0][:-1] + (parts[2].lstrip() if parts[2:] else _UNITS[parts[1]]))
        else:
            levels[-1].append("".join(parts) + space + token)
    return "".join(levels[0])


def decide(
    formulas: Iterable[Any], profile: Profile, share: float = 1, tactic: str = NLSAT, logic: str = "QF_NRA"
) -> Answer:
    """Can the formulas hold together? `share` scales the profile's budget; no `tactic` is z3's default."""
    script = script_of(formulas, logic)
    seconds = max(profile.seconds * share, 10)
    for _ in range(2):  # callers remember answers, so one killed process must not cost a proof for good
        try:
            status, values = _SANDBOX.call(seconds, run_z3, script, int(profile.rlimit * share), tactic)
        except TimedOut:
            break
        except Stopped:
            continue
        return Answer(status, script, values)
    return Answer("unknown", script)


@cache
def second_opinion(script: str) -> str:
    """cvc5's answer."""
    try:
        return _SANDBOX.call(CVC5_SECONDS + 5, run_cvc5, script, CVC5_SECONDS)
    except Stopped:
        return "unknown"
