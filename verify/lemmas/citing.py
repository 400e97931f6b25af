"""A prover that works each shared lemma out once in a process. The outcome is the same without the memory."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import lru_cache
from typing import Any, TypeVar

from model.errors import Undecided
from model.flux.spec import BUILT_IN
from model.shape import Shape
from verify.job import Job
from verify.smt.prover import Prover, Unproved

T = TypeVar("T")


class CitingProver(Prover):
    def about_model(self, lemma: Callable[..., T], *arguments: Hashable) -> T:
        """`lemma(prover, *arguments)`, which looks at nothing in the job but the model and the budgets."""
        return self._cite(self.job, lemma, arguments)

    def in_general(self, lemma: Callable[..., T], *arguments: Hashable) -> T:
        """The same for a lemma that does not look at the model either."""
        return self._cite(replace(self.job, model=BUILT_IN["arz"]), lemma, arguments)

    def _cite(self, job: Job, lemma: Callable[..., T], arguments: tuple[Hashable, ...]) -> T:
        outcome, other = _worked_out(replace(job, shape=Shape(1, 1), seed=0), lemma, arguments)
        self._files |= other._files
        self._errors += [error for error in other._errors if error not in self._errors]
        if isinstance(outcome, Exception):
            raise outcome.with_traceback(None)
        return outcome  # type: ignore[no-any-return]


@lru_cache(maxsize=256)
def _worked_out(job: Job, lemma: Callable[..., Any], arguments: tuple[Hashable, ...]) -> tuple[Any, Prover]:
    prover = CitingProver(job)
    try:
        return lemma(prover, *arguments), prover
    except (Unproved, Undecided) as error:
        return error, prover
