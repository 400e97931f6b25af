"""A search for claims of one subject: survey a source, climb, follow the leads, and share what is found."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import islice, product

from cases.fields import written
from cases.first_order import as_shown
from model.errors import InputError
from model.expression.syntax import Node
from model.numbers.rounded import FLOAT
from verify.claim import Claim
from verify.claims.catalogue import for_model
from verify.job import Job
from verify.judge.evidence import Evidence
from verify.judge.witness import Counterexample
from verify.search.climb import climb
from verify.search.pursuit import PRECISE, Pursuit, trials_of
from verify.search.shrink import roundings
from verify.search.sources import Source
from verify.search.sources.interactions import Cells
from verify.search.survey import Screen, Survey
from verify.search.tally import Lead, Tally
from verify.subjects import Case, Setting

_FAMILIES = 6
"""The leads of a claim with a constant that are followed at a time. Each is costly."""
_EXACT = _RUNAWAYS = 3
_STEEP = -0.9
"""The score of a ratio of about 50."""
_FAINT = 1e-6
"""A first look passes over lower scores. Should no proof come, the further search follows them too."""


class Hunt:
    """`engine` labels the evidence. Unless it is `thorough`, only the few best leads are followed.

    The `awaited` claims have proofs that wait for an exact case to meet their hypotheses.
    """

    def __init__(
        self,
        job: Job,
        claims: Sequence[Claim],
        engine: str,
        thorough: bool = True,
        awaited: Collection[str] = (),
    ) -> None:
        self.job, self.engine, self.thorough, self.awaited = job, engine, thorough, awaited
        self.setting = Setting(job.model, FLOAT, job.solver)
        self._trials = lru_cache(256)(trials_of)  # claims often share a lead
        self.pursuits = [Pursuit(for_model(claim, job.model), job, self._trials) for claim in claims]
        self.tallies = {pursuit: Tally(pursuit.claim) for pursuit in self.pursuits}
        self._surveyed, self._least = False, -1.0
        self._followed: set[tuple[Pursuit, Lead]] = set()
        self._watched: set[tuple[Pursuit, Lead]] = set()
        self._examples: dict[tuple[Node, ...], Case | None] = {}

    @property
    def standing(self) -> list[Pursuit]:
        return [pursuit for pursuit in self.pursuits if not pursuit.has_ended]

    def has_ended(self, claim: Claim) -> bool:
        return any(pursuit.has_ended for pursuit in self.pursuits if pursuit.claim.id == claim.id)

    def survey(self, source: Source, arrays: bool = False, purpose: object = "") -> Survey:
        self._surveyed = True
        self._least = _STEEP if arrays else -1  # arrays come close to a limit by themselves
        seed = self.job.seed_for(source, self.thorough, purpose)
        return (
            Screen(source, self.setting, seed)
            if arrays and isinstance(source, Cells)
            else Survey(source, self.setting, seed)
        )

    def sample(self, survey: Survey, count: int, only: Collection[Pursuit] | None = None) -> None:
        chosen = [pursuit for pursuit in self.standing if only is None or pursuit in only]
        for _ in (
            survey.sample(count, [self.tallies[pursuit] for pursuit in chosen]) if chosen and count else ()
        ):
            self.follow(chosen)
            if not set(chosen) & set(self.standing):
                return

    def climb(self, survey: Survey, count: int, ascents: int, only: Sequence[Pursuit] | None = None) -> None:
        """On each claim that stands, from a fresh sample. Each climb that fails halves the ascents."""
        if not (chosen := self.standing if only is None else only):
            return
        points = survey.random(count)
        for pursuit, scores in zip(
            chosen, survey.scores(points, [self.tallies[p] for p in chosen]), strict=True
        ):
            ascending = climb(survey, self.tallies[pursuit], points, scores, ascents)
            self.follow([pursuit])
            while pursuit in self.standing and next(ascending, False) is None:
                self.follow([pursuit])
            ascents = max(1, ascents // 2) if pursuit in self.standing else ascents

    def follow(self, pursuits: Sequence[Pursuit]) -> None:
        """A rare violation goes first, since a witness against it is likely to refute common ones too."""
        leads = {pursuit: self._new_leads(pursuit) for pursuit in pursuits}
        suspects = sorted(
            (p for p in pursuits if leads[p]), key=lambda p: len(leads[p]) * (not p.claim.constant)
        )
        for pursuit in suspects:
            for lead in leads[pursuit]:
                if pursuit not in self.standing:
                    break
                self._followed.add((pursuit, lead))
                others = [p for p in suspects if p is not pursuit and not (p.witness or p.claim.constant)]
                pursuit.follow(lead, others * (not pursuit.claim.constant))
                if pursuit.example:
                    self.offer([pursuit.example], like=pursuit.claim)
            if pursuit.catch_up() and pursuit.example:
                self.offer([pursuit.example], like=pursuit.claim)
        for pursuit in pursuits if self.thorough else ():
            pursuit.has_example = pursuit.claim.id in self.awaited and bool(self.example(pursuit))

    def _new_leads(self, pursuit: Pursuit) -> list[Lead]:
        leads = [lead for lead in self.tallies[pursuit].leads() if (pursuit, lead) not in self._followed]
        steep = (lead for lead in leads if not lead.violated and lead.score > self._least)
        violated = [lead for lead in leads if lead.violated and (self.thorough or lead.score > _FAINT)]
        families = min(_FAMILIES, self.job.profile.scaled(_FAMILIES) * (1 + self.thorough))
        return [*violated[: None if self.thorough else 3], *islice(steep, families * pursuit.claim.constant)]

    def offer(self, examples: Iterable[Counterexample], like: Claim | None = None) -> None:
        """Try each on every claim that stands. A family goes at first only to claims `like` its own."""
        for example in examples:
            for pursuit in self.standing:
                is_akin = like is None or example.limit is None or like.cause == pursuit.claim.cause
                if is_akin and pursuit.looks_false(example):
                    pursuit.confirm(example)

    def offer_cases(self, cases: Iterable[Case], only: str = "") -> None:
        """Cases that come from elsewhere, such as z3's counter-models."""
        for case in cases if self.standing else ():
            for pursuit in self.standing:
                if only in ("", pursuit.claim.id):
                    pursuit.refute([case], share=0.9 * (pursuit.claim.subject == "supply"))

    def look_closely(self) -> None:
        """Floats cannot see a small gap, so near misses are judged with 30 digits, and a few exactly."""
        self.offer([pursuit.example for pursuit in self.pursuits if pursuit.example])
        self.watch_runaways()
        for pursuit in (pursuit for pursuit in self.standing if not pursuit.claim.constant):
            leads = [lead for lead in self.tallies[pursuit].leads() if lead.source.rebuilds]
            for lead, numbers in (*product(leads, [PRECISE]), *product(leads[:_EXACT], [pursuit.rigorous])):
                with suppress(ArithmeticError, InputError):
                    if not pursuit.has_ended and any(x.violated for x in pursuit.audit(lead, numbers)):
                        pursuit.follow(lead, seen=True)

    def watch_runaways(self) -> None:
        for pursuit in (pursuit for pursuit in self.standing if pursuit.claim.constant):
            steep = (
                lead for lead in self.tallies[pursuit].leads() if lead.score > _STEEP and not lead.violated
            )
            for lead in sorted(steep, key=lambda lead: -lead.score)[:_RUNAWAYS]:
                if not pursuit.open_lead and (pursuit, lead) not in self._watched:
                    self._watched.add((pursuit, lead))
                    pursuit.runaway(lead)

    def _is_met(self, pursuit: Pursuit) -> bool:
        """Hypotheses that only a rounded tie meets are not met: such cases must not pass for a search."""
        for lead in self.tallies[pursuit].leads():
            with suppress(ArithmeticError, InputError):
                if not lead.source.rebuilds or pursuit.audit(lead):
                    return True
        return False

    def _simple_cases(self, pursuit: Pursuit) -> Iterator[Case]:
        yield from (
            other.example.case for other in self.pursuits if other.example and not other.example.limit
        )
        yield from filter(None, list(self._examples.values()))
        leads = self.tallies[pursuit].leads()
        plainer = [lead._replace(point=x) for lead in leads[:2] for x in lead.source.plainer(lead.point)]
        for lead in (*plainer, *leads):
            for case in pursuit.cases(lead, FLOAT):
                yield from roundings(case, self.job.model)
            yield from pursuit.cases(lead, pursuit.rigorous)

    def example(self, pursuit: Pursuit) -> Case | None:
        """A case that meets the claim's hypotheses in rigorous arithmetic."""
        key = tuple(map(pursuit.claim.expand, pursuit.claim.hypotheses))
        if not self._examples.get(key) and (key not in self._examples or self.thorough):
            cases = self._simple_cases(pursuit) if self.tallies[pursuit].leads() else ()
            meeting = (
                c for c in cases if pursuit.outcomes(c, FLOAT) and pursuit.outcomes(c, pursuit.rigorous)
            )
            self._examples[key] = next(meeting, None)
        return self._examples[key]

    def _worst(self, pursuit: Pursuit) -> Pursuit:
        """No case is worse than a family, and the worst history is one that no reader could check."""
        worst, leads = Pursuit(pursuit.claim, self.job, self._trials), self.tallies[pursuit].leads()
        if (
            pursuit.example
            and not pursuit.example.limit
            and leads
            and leads[0].violated
            and leads[0].source.rebuilds
        ):
            worst.refute(worst.cases(leads[0], FLOAT), share=0.9)
        return worst

    def evidence(self, worst: bool = False) -> list[Evidence]:
        found, met = [], dict[tuple[str, ...], bool]()
        awaiting = (p for p in self.pursuits if p.claim.id in self.awaited and not p.witness)
        for pursuit in sorted(awaiting, key=lambda p: self.tallies[p].cells.total()):
            self.example(pursuit)  # a case for rare hypotheses is likely to meet common ones too
        for pursuit, tally in self.tallies.items():
            claim = pursuit.claim
            found.append(piece := Evidence(claim=claim.id, engine=self.engine, witness=pursuit.witness))
            if pursuit.witness:
                piece.worst_witness = self._worst(pursuit).witness if worst else None
            else:
                example = written(self.example(pursuit)) if claim.id in self.awaited else None
                piece.example = as_shown(example, self.job.model)
                piece.open_lead = pursuit.open_lead or (tally.doubt if self.thorough else "")
                piece.note = "; ".join(filter(None, (pursuit.note, *tally.left_out))) * self.thorough
                met[claim.hypotheses] = (
                    met.get(claim.hypotheses) or bool(piece.example) or self._is_met(pursuit)
                )
            if self._surveyed:
                piece.search = (tally if pursuit.witness or met[claim.hypotheses] else Tally(claim)).search(
                    self.engine
                )
        return found
