"""What a witness says of a solver other than APRSOM, so that a report can show it without running it."""

from contextlib import suppress
from typing import Any

from cases.scenario import read_scenario
from model.aprsom import aprsom
from model.numbers.rounded import FLOAT
from reports.solutions import interaction_json, solution_json
from verify.claim import Claim
from verify.claims.catalogue import matches
from verify.claims.protocol import is_agrees, is_answers
from verify.judge.breaches import breach
from verify.solvers.answers import NoAnswer
from verify.solvers.registry import APRSOM, foreign
from verify.subjects import Case, Setting
from verify.subjects.observation import observed


def solver_record(claim: Claim, case: Case, setting: Setting) -> dict[str, Any]:
    """For a case that has just been confirmed. `replay` reads none of it."""
    solver = foreign(setting.solver)
    floats = {"floats": solver.floats._asdict()} if solver and solver.floats else {}
    if solver and is_answers(claim):  # asking again could cost another hang
        return floats | {"answer": {"failure": solver.last_failure}}
    answers = _in_words(claim, case, setting)
    if setting.solver == APRSOM and answers:
        return {"answer": answers}
    if setting.solver == APRSOM or claim.subject not in ("interaction", "junction", "answer"):
        return floats
    diagram, numbers = setting.diagram, FLOAT if floats else setting.numbers
    fields = {key: value for key, value in case.items() if key != "other"} | {"model": setting.model}
    scenario = read_scenario(fields)
    if claim.subject == "interaction":
        return floats | {"answer": interaction_json(scenario.interact(diagram, setting.solve), numbers)}
    runs = {"after": (setting.solve, scenario)}
    if is_agrees(claim):
        runs["aprsom"] = (aprsom, scenario)
    elif claim.expand(claim.lhs).names() & {"other_distance", "other_change"} and "other" in case:
        runs["other"] = (setting.solve, read_scenario(fields | case["other"]))
    for key, (solve, data) in runs.items():
        with suppress(NoAnswer):  # no state carries a flux above the capacity
            answers[key] = solution_json(solve(diagram, data.junction, data.states(diagram)), numbers)
    return floats | {"answer": answers}


def _in_words(claim: Claim, case: Case, setting: Setting) -> dict[str, Any]:
    if not matches(claim.id, "node"):
        return {}
    words = breach(claim, observed(claim.subject, case, setting)[0], setting.numbers)
    return {"breach": words} if words else {}
