"""What entitles a model to the model-free proofs: it meets H1-H6, and its interactions bear out the facts."""

from fractions import Fraction
from typing import NamedTuple

from model.errors import Undecided
from model.expression.evaluate import Arithmetic, compile_formula
from model.expression.syntax import parse
from model.flux.choice import diagram_of, rigorous_numbers
from model.flux.spec import ModelSpec
from model.numbers.rounded import with_digits
from model.numbers.simplest import simplest_near
from reports.document import Query
from verify.appendix import facts
from verify.appendix.survey import Survey
from verify.claims.appendix.cells import FLOWING
from verify.lemmas.standing import standing
from verify.smt.prover import Prover, Unproved

_RECHECKED = 5


class Grounds(NamedTuple):
    queries: tuple[Query, ...] = ()
    capacity: str = ""
    """A fraction that is at least Qmax(wR)."""
    lacking: str = ""
    """Why the proofs do not count for this model, if they do not."""
    is_fault: bool = False
    """The model meets H1-H6 and yet breaks a fact, so the abstraction is unsound."""


def grounds(prover: Prover, survey: Survey) -> Grounds:
    try:
        queries, capacity = standing(prover), _capacity(prover.job.model)
    except (Unproved, Undecided) as error:
        return Grounds(lacking=f"the proofs need H1-H6, which are not shown for this model: {error}")
    for fact in (*facts.FACTS, *facts.capacity(capacity)):
        if cell := breach(fact, survey):
            return Grounds(
                lacking=f"the proofs assume that {fact}, which fails in cell {cell}", is_fault=True
            )
    return Grounds(tuple(queries), capacity)


def breach(fact: str, survey: Survey) -> str | None:
    """A cell in which the fact fails. What floats say is tried again with 30 sure digits."""
    suspects, numbers = survey.meeting((*FLOWING.hypotheses, f"not ({fact})")).cases, with_digits(30)
    holds = compile_formula(parse(fact), Arithmetic(numbers))
    return next(
        (t.cell for t in survey.trials(suspects[:_RECHECKED], numbers) if not holds(t.quantities)), None
    )


def _capacity(model: ModelSpec) -> str:
    diagram = diagram_of(model, rigorous_numbers(model))
    top = diagram.q_max(diagram.w_high)
    bound = top if isinstance(top, Fraction) else simplest_near(1.01 * float(top), 0.005)
    if diagram.numbers.compare(top, diagram.numbers.number(bound)) > 0:
        raise Undecided("no fraction was found above its capacity")
    return str(bound)
