"""A claim is data. The search, the provers, `replay` and the report all read this one definition."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from model.expression.syntax import Node, parse

VARIANTS = ("strict", "zeros", "lanes")

INTERACTION_SEARCHES = ("interactions", "batch")
"""The engines that can search any claim about interactions."""

Definitions = tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Claim:
    """Whenever the hypotheses hold, `lhs relation rhs`. The formulas speak of the subject's quantities."""

    id: str
    title: str
    source: str
    """Where the paper says it, such as "Thm. 5.3, (P2)"."""
    subject: str
    """The module of `verify.subjects` that turns a case into quantities."""
    lhs: str
    relation: str
    rhs: str
    hypotheses: tuple[str, ...] = ()
    constant: bool = False
    """The claim is that lhs ≤ C·rhs for some C, with rhs ≥ 0. Reading 7 says what refutes that."""
    definitions: Definitions = ()
    """Abbreviations (name, formula). Each may use the ones before it."""
    derive: str = ""
    """`module:function` of this package that maps a model to further definitions, which come first."""
    engines: tuple[str, ...] = ()
    """Names in the table of `verify.running.engines`."""
    readings: tuple[int, ...] = ()
    variant: str = ""
    """`strict` for strict mode, `zeros` for zeros in A, `lanes` for roads with any numbers of lanes."""
    rests_on: tuple[str, ...] = ()
    """Ids, or prefixes of ids, of the claims that the paper's argument for this one uses."""
    corrects: str = ""
    """The id of the printed line that this claim mends."""
    cause: str = ""
    """Should it be refuted: the reason to expect. `verify.judge.causes` holds it against the witness."""
    misprint: bool = False
    """Should it be refuted: the mend is local, and no conclusion changes."""
    note: str = ""
    omitted: bool = False
    """Should it be refuted: the paper leaves a case out, and that is not counted as a false line."""
    focus: tuple[str, ...] = ()
    """Hypotheses that a run adds, to keep its witness to the point. `replay` does not ask for them."""

    def __hash__(self) -> int:
        return hash((self.id, self.lhs, self.rhs))

    def expand(self, formula: str) -> Node:
        """The syntax tree of `formula`, with the definitions written out."""
        return expanded(formula, self.definitions)

    @property
    def text(self) -> str:
        return f"{self.lhs} {self.relation} " + (f"C * ({self.rhs})" if self.constant else self.rhs)


@lru_cache(maxsize=8192)
def expanded(formula: str, definitions: Definitions) -> Node:
    """Hundreds of the appendix's lines have the same definitions, and the same hypotheses."""
    return parse(formula).substitute(_meanings(definitions))


@lru_cache(maxsize=1024)
def _meanings(definitions: Definitions) -> dict[str, Node]:
    meanings: dict[str, Node] = {}
    for name, formula in definitions:
        meanings[name] = parse(formula).substitute(meanings)
    return meanings


def by_variant(claims: Sequence[Claim]) -> dict[str, tuple[Claim, ...]]:
    variants = dict.fromkeys(claim.variant for claim in claims)
    return {variant: tuple(claim for claim in claims if claim.variant == variant) for variant in variants}
