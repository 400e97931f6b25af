"""The bounds that the proof of Thm. 6.1 needs, measured as `step` shrinks. This gives no verdict."""

import hashlib
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from cases.batch.space import Space
from cases.fields import written
from cases.model_file import model_data
from cases.network_ripples import SIZE, ripple_data, ripples
from model.errors import InputError
from model.functionals import total_variation
from model.numbers.rounded import FLOAT
from model.tracking.series import samples
from reports.document import Study, encode
from verify.job import Job
from verify.judge.evidence import Findings
from verify.subjects import Case, Setting
from verify.subjects.history import history_of

_NAMES = ("TV(Γ)", "TV(h̄)", "sup TV_Q")
_DRAWS, _EVENTS = 16, 400
_DIVISORS = (1, 3, 9, 27)
"""Of the step. Every datum is run with the first two. The last is for a thorough run."""
_STEPS = (
    ("Waves that return on outgoing roads only lower h̄", "returning.outgoing", "(P3)"),
    ("The rise of h̄ by waves that return on incoming roads is bounded", "returning.incoming", "(P2)"),
    ("The rise of h̄ by the original waves is bounded", "", "(P2), (P4)"),
    ("TV_w stays within its value at t = 0, up to a constant", "", "(P2), (P4)"),
    ("Each rise of TV_Q is bounded by the variations of Γ and h̄", "", "(P2), (P4)"),
    ("TV(Γ) is bounded by TV(h̄)", "", "(P3)"),
)


class _Measure(NamedTuple):
    case: Case
    events: int
    complete: bool
    initial: float
    values: tuple[float, ...]


def _measure(case: Case, divisor: int, setting: Setting) -> _Measure:
    case = case | {"track": case["track"] | {"step": case["track"]["step"] / divisor}}
    history = history_of(case | {"track": case["track"] | {"max_events": _EVENTS * divisor}}, setting)
    series = samples(history, float)
    if not series:
        raise ArithmeticError("the run stopped before its first event")
    in_time = (total_variation([getattr(s, name)[0] for s in series]) for name in ("gamma", "hbar"))
    values = (*in_time, max(sample.tv_q for sample in series))
    return _Measure(case, history.events, not history.stopped, series[0].tv_q, values)


def _growth(coarse: _Measure, fine: _Measure, k: int) -> float:
    """A value far below the initial variation is not worth following, however fast it grows."""
    floor = max(coarse.initial / 100, 1e-12)
    return max(fine.values[k], floor) / max(coarse.values[k], floor)


def _screen(job: Job, setting: Setting) -> list[list[_Measure]]:
    found, space, rng = [], Space(job.shape), np.random.default_rng(job.seed_for("variation"))
    for _ in range(job.profile.scaled(_DRAWS)):
        with suppress(ArithmeticError, InputError):
            case = ripple_data(setting.diagram, ripples(space, rng))
            found.append([_measure(case, divisor, setting) for divisor in _DIVISORS[:2]])
    return found


def study(job: Job, *_: object) -> Findings:
    setting, files, rows, trends = Setting(job.model, FLOAT), {}, [], []
    found, depth = _screen(job, setting), 4 if job.profile.effort > 1 else 3
    for k, name in enumerate(_NAMES if found else ()):
        runs = max(found, key=lambda runs: _growth(runs[0], runs[1], k))
        runs += [_measure(runs[0].case, divisor, setting) for divisor in _DIVISORS[len(runs) : depth]]
        text = encode({"model": model_data(job.model)} | written(runs[0].case)).decode()
        path = f"studies/{hashlib.sha256(text.encode()).hexdigest()[:16]}.json"
        files[path] = text
        rows += [[name, path, *_row(run, k)] for run in runs]
        factors = ", ".join(f"{_growth(a, b, k):.3g}" for a, b in pairwise(runs) if b.complete)
        trends.append(f"{name} is multiplied by {factors}" if factors else f"{name} could not be followed")
    summary = (
        f"{len(found)} data were tracked in floats: {job.shape} equilibria with ripples of at most {SIZE} of "
        "the range of V and of w. For each functional, the datum on which it grew most was refined further. "
        f"Each time that the step is divided by 3, {'; '.join(trends)}. Growth without bound would keep "
        "these factors above 1. A measurement neither proves Thm. 6.1 nor refutes it."
    )
    columns = ["Functional", "Data", "Step", "Events", "TV_Q at t = 0", "Value"]
    title, model = "The bounds of Thm. 6.1 as the step shrinks", job.model.name
    growth = Study(title=title, model=model, text=summary, columns=columns, rows=rows)
    return Findings(studies=[growth, _dependence(model)] if found else [_dependence(model)], files=files)


def _row(run: _Measure, k: int) -> list[str]:
    events = f"{run.events}{'' if run.complete else ' (stopped early)'}"
    return [str(run.case["track"]["step"]), events, f"{run.initial:.4g}", f"{run.values[k]:.4g}"]


def _dependence(model: str) -> Study:
    return Study(
        title="Steps of the proof of Thm. 6.1",
        model=model,
        text="A step that rests on a refuted claim is a gap in the proof. It does not refute the theorem. "
        "(P2) to (P4) are the theorem's hypotheses: that a solver lacks them is no gap, and only means that "
        "the theorem does not apply to it.",
        columns=["Step", "Claims", "Hypotheses of the theorem"],
        rows=[list(step) for step in _STEPS],
    )
