"""Search the cells of the appendix in floats: first all of them, then one claim's at a time."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from cases.cells import regimes
from model.flux.choice import diagram_of
from model.numbers.rounded import FLOAT
from reports.document import Search
from verify.appendix.samples import Sample, Sampler
from verify.appendix.terms import cell_of
from verify.claim import Claim
from verify.job import Job
from verify.search.tally import Tally

ENGINE = "appendix"

_IN_THE_PAPER = ("A:2<1", "B:1<3", "B:1<4", "C:3")
_EQUILIBRIA = 12
"""In a default run, for each regime that the paper writes out. Each meets every kind of wave."""
_OTHER_REGIMES = 8
_PER_CLAIM = 24
_ENOUGH = 6
_TRIES = 400
"""To reach a cell. Neither this nor a climb shrinks with the profile: both end at their first success."""
_CLIMBS, _STEPS = 24, 100
_NOISE = 1e-6
_STEEP = 300


class Survey:
    def __init__(self, job: Job) -> None:
        self.job = job
        self._sampler = sampler = Sampler(diagram_of(job.model, FLOAT), job.seed_for(ENGINE))
        kinds, scaled = regimes(job.shape), job.profile.scaled
        drawn = [r for r in kinds if r.name in _IN_THE_PAPER] * max(3, scaled(_EQUILIBRIA))
        others = [r for r in kinds if r.name not in _IN_THE_PAPER and not r.degenerate]
        drawn += sampler.random.choices(others, k=scaled(_OTHER_REGIMES))
        self.samples = [sample for regime in drawn for sample in sampler.samples(regime, sampler.point())]
        sampler.random.shuffle(self.samples)
        self._inside: dict[tuple[str, ...], list[Sample]] = defaultdict(list)
        self._tallies: dict[str, Tally[None]] = {}

    def inside(self, claim: Claim, seek: bool = True) -> list[Sample]:
        """Samples that meet the claim's hypotheses. With `seek`, a rare cell is looked for."""
        cell = cell_of(claim)
        if cell not in self._inside:
            found = self._inside[cell] = [s for s in self.samples if s.depth(cell) == len(cell)]
            if seek and len(found) < _ENOUGH:
                more = list(islice(self._approach(cell), _ENOUGH - len(found)))
                found += more
                self.samples += more
        return self._inside[cell]

    def _approach(self, cell: tuple[str, ...]) -> Iterator[Sample]:
        closest = sorted(self.samples, key=lambda sample: -sample.depth(cell))[:_ENOUGH]
        for attempt in range(_TRIES if closest else 0):
            k = attempt % len(closest)
            sample = self._sampler.near(closest[k])
            if sample and sample.depth(cell) >= closest[k].depth(cell):
                closest[k] = sample
                if sample.depth(cell) == len(cell):
                    yield sample

    def _excess(self, claim: Claim, sample: Sample) -> float:
        """Positive for a lead, and the nearer to 0 the nearer to one. The sample counts as searched."""
        if claim.id not in self._tallies:
            self._tallies[claim.id] = Tally(replace(claim, hypotheses=()))
        tally = self._tallies[claim.id]
        outcome = tally.judge(sample.quantities)
        if outcome is None:
            return -float("inf")
        tally.add(sample.cell.name, sample.quantities, None)
        if claim.constant:
            return outcome.ratio - _STEEP
        size = abs(outcome.lhs) + abs(outcome.rhs)
        if outcome.violated and claim.relation in ("<", ">"):
            return max(tally.judge.badness(outcome) / size if size else 0.0, _NOISE)
        return tally.judge.badness(outcome) / size - _NOISE if size else -_NOISE

    def leads(self, claim: Claim) -> list[Sample]:
        """The samples at hand that violate the claim, worst first."""
        samples: Sequence[Sample] = self.inside(claim)[: max(_ENOUGH, self.job.profile.scaled(_PER_CLAIM))]
        scored = sorted(((self._excess(claim, s), s) for s in samples), key=lambda pair: -pair[0])
        return [sample for excess, sample in scored if excess > 0]

    def climb(self, claim: Claim) -> Iterator[Sample]:
        """Short ascents of the excess, each from another sample, and the lead that each ends at."""
        cell = cell_of(claim)
        starts = sorted(self.inside(claim), key=lambda sample: -self._excess(claim, sample))
        for k in range(_CLIMBS if starts else 0):
            best = starts[k % len(starts)]
            height = self._excess(claim, best) if k < len(starts) else -float("inf")
            for _ in range(_STEPS):
                if height > 0:
                    yield best
                    break
                sample = self._sampler.near(best)
                if (
                    sample
                    and sample.depth(cell) == len(cell)
                    and (h := self._excess(claim, sample)) >= height
                ):
                    best, height = sample, h

    def search(self, claim: Claim) -> Search | None:
        return self._tallies[claim.id].search(ENGINE) if claim.id in self._tallies else None
