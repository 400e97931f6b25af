"""The bounds that the proof of Thm. 6.1 needs, measured on ever more ripples of one total variation.

These ripples lie on every road and change w too, so their waves may return. No induction covers them: growth
is an open lead, and never a witness.
"""

import hashlib
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from cases.batch.space import Space
from cases.fields import written
from cases.model_file import model_data
from cases.rippled_equilibria import SIZE, Ripples, ripple_data, ripples
from model.errors import InputError
from model.functionals import total_variation
from model.numbers.rounded import FLOAT
from model.tracking.series import samples
from reports.document import Study, encode
from verify.claim import Claim
from verify.claims.existence import FLOOR
from verify.job import Job
from verify.judge.evidence import Evidence, Findings
from verify.solvers.registry import APRSOM
from verify.subjects import Case, Setting
from verify.subjects.history import history_of

_NAMES = ("TV(Γ)", "sup TV_Q", "sup TV_w")
_DRAWS, _EVENTS = 8, 150
_COUNTS = (2, 4, 8, 16)
"""Of the ripples on a road. Every datum is run with the first two. The last is for a thorough run, or for a
value that still grows."""
_GROWS = 1.6
"""Linear growth doubles a value each time."""
_STEPS = (
    ("Waves that return on outgoing roads only lower h̄", "returning.outgoing", "(P3)"),
    ("The rise of h̄ by waves that return on incoming roads is bounded", "returning.incoming", "(P2)"),
    ("The rise of h̄ by the original waves is bounded", "", "(P2), (P4)"),
    ("TV_w stays within its value at t = 0, up to a constant", "", "(P2), (P4)"),
    ("Each rise of TV_Q is bounded by the variations of Γ and h̄", "", "(P2), (P4)"),
    ("TV(Γ) is bounded by TV(h̄)", "", "(P3)"),
)


class _Measure(NamedTuple):
    example: Ripples
    n: int
    case: Case
    events: int
    complete: bool
    initial: float
    values: tuple[float, ...]


def _measure(example: Ripples, count: int, setting: Setting) -> _Measure:
    case = ripple_data(setting.diagram, example, count)
    history = history_of(case | {"track": case["track"] | {"max_events": _EVENTS * count**2}}, setting)
    series, diagram = samples(history, float), setting.diagram
    if not series or min(sample.gamma[0] for sample in series) < FLOOR * diagram.q_max(diagram.w_high):
        raise ArithmeticError("the run stopped before its first event, or its flux fell below the floor")
    tv_gamma = total_variation([sample.gamma[0] for sample in series])
    values = (tv_gamma, max(sample.tv_q for sample in series), max(sample.tv_w for sample in series))
    return _Measure(example, count, case, history.events, not history.stopped, series[0].tv_q, values)


def _growth(few: _Measure, many: _Measure, k: int) -> float:
    """Against that of the data. A value far below theirs is not worth following, however fast it grows."""
    floor = max(few.initial / 100, 1e-12)
    return max(many.values[k], floor) / max(few.values[k], floor) * few.initial / max(many.initial, floor)


def _screen(job: Job, setting: Setting) -> list[list[_Measure]]:
    found, space, rng = [], Space(job.shape), np.random.default_rng(job.seed_for("variation"))
    for _ in range(job.profile.scaled(_DRAWS)):
        with suppress(ArithmeticError, InputError):
            example = ripples(space, rng)
            found.append([_measure(example, count, setting) for count in _COUNTS[:2]])
    return found


def study(job: Job, claims: Sequence[Claim], *_: object) -> Findings:
    """For the claim on returning waves, only which steps of the proof rest on it."""
    if claims[0].subject != "ripple":
        return Findings(studies=[_dependence(job.model.name)] if job.solver == APRSOM else [])
    setting, files, rows, trends, leads = Setting(job.model, FLOAT, job.solver), {}, [], [], []
    found, depth = _screen(job, setting), 4 if job.profile.effort > 1 else 3
    for k, name in enumerate(_NAMES[: 3 - job.model.first_order] if found else ()):
        runs = max(found, key=lambda runs: _growth(runs[0], runs[1], k))
        with suppress(ArithmeticError, InputError):
            for count in _COUNTS[len(runs) :]:
                if len(runs) < depth or _growth(runs[-2], runs[-1], k) > _GROWS:
                    runs.append(_measure(runs[0].example, count, setting))
        for run in runs:
            text = encode({"model": model_data(job.model)} | written(run.case)).decode()
            files[path := f"studies/{hashlib.sha256(text.encode()).hexdigest()[:16]}.json"] = text
            rows.append([name, path, *_row(run, k)])
        factors = [_growth(a, b, k) for a, b in pairwise(runs)]
        trends.append(f"{name} is multiplied by {', '.join(f'{factor:.3g}' for factor in factors)}")
        if len(factors) > 1 and min(factors[-2:]) > _GROWS:
            leads.append(f"each time that the ripples of {path} are doubled, {trends[-1]}")
    summary = (
        f"{len(found)} data were tracked in floats: {job.shape} equilibria with N ripples on each road, of "
        f"at most {SIZE} of the range of V and of w, divided by N. Γ stayed above {FLOOR} of the capacity. "
        "For each functional, the datum on which it grew most was followed further. Each time that N is "
        f"doubled, and against TV_Q at t = 0, {'; '.join(trends)}. Linear growth would make these factors 2. "
        "Random equilibria seldom lie at a jump of the solver, so this says little of those."
    )
    columns = ["Functional", "Data", "N", "Events", "TV_Q at t = 0", "Value"]
    title = "The bounds of Thm. 6.1 as the ripples multiply" + f", for {job.solver}" * (job.solver != APRSOM)
    growth = Study(title=title, model=job.model.name, text=summary, columns=columns, rows=rows)
    evidence = [
        Evidence(claim=c.id, engine="variation", open_lead=lead) for c in claims for lead in leads[:1]
    ]
    return Findings(evidence=evidence, studies=[growth] if found else [], files=files)


def _row(run: _Measure, k: int) -> list[str]:
    events = f"{run.events}{'' if run.complete else ' (stopped early)'}"
    return [str(run.n), events, f"{run.initial:.4g}", f"{run.values[k]:.4g}"]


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
