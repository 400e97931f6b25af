"""The verdicts of a run as they arrive. Only those in the report are final."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence

from reports.document import Result
from verify.job import Job
from verify.judge.evidence import Findings
from verify.judge.verdicts import weigh
from verify.running.task import Stage

Announce = Callable[[list[Result]], None]
Question = tuple[Job, str]


class News:
    """`proved` and `refuted` are news at once. Any other verdict waits for the last task on its claim."""

    def __init__(self, stages: Sequence[Stage]) -> None:
        self._places: dict[Question, list[int]] = defaultdict(list)
        for place, (task, *_) in enumerate(stages):
            for claim in () if task.role == "derive" else task.claims:
                self._places[task.job, claim.id].append(place)
        self._stages = stages
        self._seen: set[int] = set()
        self._told: dict[Question, str] = {}

    def since(self, finished: Mapping[int, Findings]) -> list[Result]:
        """What the tasks that have ended since the last call have changed."""
        fresh = [self._stages[place].task for place in finished if place not in self._seen]
        self._seen.update(finished)
        asked = dict.fromkeys((task.job, claim.id) for task in fresh for claim in task.claims)
        found = (self._result(*question, finished) for question in asked if question in self._places)
        return list(filter(None, found))

    def _result(self, job: Job, claim: str, finished: Mapping[int, Findings]) -> Result | None:
        places = self._places[job, claim]
        done = [finished[place] for place in places if place in finished]
        weighing = weigh([piece for findings in done for piece in findings.evidence if piece.claim == claim])
        may_change = weighing.is_open or weighing.verdict == "vacuous"  # a narrower range of w may still do
        if (may_change and len(done) < len(places)) or self._told.get((job, claim)) == weighing.verdict:
            return None
        self._told[job, claim] = weighing.verdict
        return Result(
            claim=claim,
            model=job.model.name,
            verdict=weighing.verdict,
            witness=None,
            shape=str(job.shape),
            solver=job.solver,
            w_range=weighing.narrowing.w_range if weighing.narrowing else None,
        )
