"""What a task hands back. Plain data, so that it can cross processes and be kept for `--resume`."""

from typing import Any, NamedTuple

from msgspec import Struct

from reports.document import Proof, ProofStep, Query, Search, Study


class Known(NamedTuple):
    """Formulas, with all that they rest on. Hypotheses and definitions rest on nothing."""

    formulas: tuple[str, ...] = ()
    queries: tuple[Query, ...] = ()
    theorems: tuple[str, ...] = ()
    """The textbook theorems that are applied on paper."""
    needs: tuple[str, ...] = ()
    """What has to be shown of a model before it is credited with the formulas."""
    lemmas: tuple[str, ...] = ()
    """The titles of proofs that the report shows on pages of their own."""
    steps: tuple[ProofStep, ...] = ()
    """What the queries of a deduction show."""


class Narrowing(NamedTuple):
    """A part of the model's range of w, and the constants that claims derive from it."""

    w_range: tuple[str, str]
    derived: list[tuple[str, str]]


class Evidence(Struct, kw_only=True):
    """What one engine learnt of one claim. Several pieces about a claim are weighed together."""

    claim: str
    engine: str
    witness: dict[str, Any] | None = None
    """From `verify.judge.witness.certify`, and from nowhere else."""
    worst_witness: dict[str, Any] | None = None
    proof: Proof | None = None
    """A proof of the whole claim, or with `vacuous`, that nothing meets its hypotheses."""
    vacuous: bool = False
    narrowing: Narrowing | None = None
    """The proof is for this range alone. It counts only where the claim is vacuous on the whole range."""
    is_idealised: bool = False
    """The proof leaves out what only a run can show, such as a hang in floats. So a witness outranks it."""
    awaits_example: bool = False
    """The proof counts only once some case is known to meet the hypotheses."""
    example: dict[str, Any] | None = None
    """Such a case, checked in rigorous arithmetic."""
    leads: list[dict[str, Any]] = []
    """Cases that a prover suspects, for the search to follow."""
    search: Search | None = None
    open_lead: str = ""
    """A likely violation that could be neither confirmed nor dismissed. It bars `survived`."""
    obstacle: str = ""
    """What stopped a proof, if the user can do something about it. It goes with `survived`."""
    note: str = ""
    """Why the engine stopped short or did not apply, or a fact worth showing."""


class Findings(Struct, kw_only=True):
    evidence: list[Evidence] = []
    files: dict[str, str] = {}
    """SMT-LIB texts, by the path that a `Query` gives."""
    lemmas: dict[str, Proof] = {}
    derivations: dict[str, Known | str] = {}
    """By claim: what holds of it for every model, or why there is no proof."""
    derived: dict[str, list[tuple[str, str]]] = {}
    """By claim: the constants that it derives from the model. The runner fills this in."""
    studies: list[Study] = []
    errors: list[str] = []
    """Faults that must fail the run."""
