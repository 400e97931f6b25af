"""What to try after an `undecided`, by the words of its reason."""

import re

from model.flux.choice import is_algebraic
from verify.job import Job
from verify.running.attempts import OUT_OF_TIME

_EXACT = "a nearby model that gets exact arithmetic: of low degree, and without exp, log or fitted exponents"
_MODEL = "the command `model`, which shows where a hypothesis fails"
_ADVICE = {
    "the run was interrupted": "the same command with --resume",
    OUT_OF_TIME: "a larger --budget",
    "its worker was lost": "fewer --jobs, in case the memory ran out",
    "the engines disagree|aprsom-verify itself|does not bear out|disagree:": (
        "--engine with one engine at a time, and report this as a fault of aprsom-verify"
    ),
    "set TOLERANCE": "that, or a solver that keeps to the numbers that it is given",
    "the solvers do not apply|H1 to H6, which": _MODEL,
    "a search was given up|gives no answer": "the witness of solver.answers on your solver first",
    "no engine applies": "again without --engine, or with another --shape",
    "no case was found": "weaker hypotheses, or --profile thorough if few cases meet them",
    "too large for floats|lost all precision|too large for interval": (
        "units in which densities and speeds are close to 1, or a narrower w_range"
    ),
    "divides by zero|has no (real )?value": (
        "a `rho_max` and a w_range within which the formula has a value at every state"
    ),
}


def advised(reason: str, job: Job) -> str:
    return f"{reason}. Try {_advice(reason) or _more_effort(job)}"


def advised_on_model(reason: str, job: Job) -> str:
    """For the command `model`, which has neither seeds nor profiles."""
    advice = _advice(reason)
    if advice in (None, _MODEL):
        advice = "a narrower w_range" + ("" if is_algebraic(job.model) else f", or {_EXACT}")
    return f"{reason}. Try {advice}"


def _advice(reason: str) -> str | None:
    return next((advice for words, advice in _ADVICE.items() if re.search(words, reason)), None)


def _more_effort(job: Job) -> str:
    """Another lead may be easier to confirm, and z3 may need a higher limit."""
    larger = {"quick": " or --profile default", "default": " or --profile thorough"}.get(job.profile.name, "")
    return f"another --seed{larger}" + ("" if is_algebraic(job.model) else f", or {_EXACT}")
