"""Screen millions of interactions over arrays, climb toward the worst, and have those confirmed exactly."""

from collections.abc import Sequence

from cases.batch.space import Space
from model.batch.arrays import CHUNK
from model.batch.polynomial import array_diagram
from reports.document import Study
from verify.catalogue import for_model
from verify.claim import Claim, by_variant
from verify.evidence import Evidence, Findings
from verify.job import Job, Task
from verify.screening.leads import ENGINE, pursue
from verify.screening.quantities import lacking
from verify.screening.screen import Screen

APRSOM_ONLY = True

_INTERACTIONS = 3_950_000
"""In one task of a default run, for a 2 × 2 junction and a model with closed forms."""
_GENERATIONS = 16


def plan(job: Job, claims: Sequence[Claim]) -> list[Task]:
    """More effort means more tasks, each with a seed of its own, and not longer ones."""
    parts = max(1, round(job.profile.effort))
    return [
        Task(
            " ".join(filter(None, ("batch", variant, f"{part}/{parts}" if parts > 1 else ""))),
            _search,
            job,
            group,
            (variant, part, job.profile.effort / parts),
            12,
        )
        for variant, group in by_variant(claims).items()
        for part in range(1, parts + 1)
    ]


def _search(job: Job, claims: Sequence[Claim], variant: str, part: int, effort: float) -> Findings:
    stated = [for_model(claim, job.model) for claim in claims]
    skipped = {claim.id: names for claim in stated if (names := lacking(claim, job.shape))}
    evidence = [
        Evidence(claim=claim, engine=ENGINE, note=f"the batch engine has no {', '.join(names)} over arrays")
        for claim, names in skipped.items()
    ]
    if len(skipped) == len(claims):
        return Findings(evidence=evidence)
    diagram, space = array_diagram(job.model), Space(job.shape, variant)
    screened = [claim for claim in stated if claim.id not in skipped]
    screen = Screen(diagram, space, screened, job.seed_for(ENGINE, variant, part))
    cost = diagram.cost * max(1, sum(job.shape) / 4) ** 2
    screen.sample(round(_INTERACTIONS * effort / cost))
    screen.climb(_GENERATIONS, max(CHUNK // 8, round(CHUNK * effort**0.5 / cost)))
    evidence += pursue(job, space, screen.watches)
    return Findings(evidence=evidence, studies=[_study(job, screen, part)])


def _study(job: Job, screen: Screen, part: int) -> Study:
    return Study(
        title="Batch screening",
        model=job.model.name,
        text="Random interactions that were checked to start from an equilibrium and to reach the junction.",
        columns=["shape", "variant", "task", "interactions"],
        rows=[[str(job.shape), screen.space.variant or "none", str(part), str(screen.screened)]],
    )
