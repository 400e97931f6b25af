"""What a task hands back. Plain data, so that it can cross processes and be kept for `--resume`."""

from typing import Any

from msgspec import Struct

from reports.document import Proof, Search, Study


class Evidence(Struct, kw_only=True):
    """What one engine learnt of one claim. Several pieces about a claim are weighed together."""

    claim: str
    engine: str
    witness: dict[str, Any] | None = None
    """From `verify.witness.certify`, and from nowhere else."""
    worst_witness: dict[str, Any] | None = None
    proof: Proof | None = None
    """A proof of the whole claim, or with `vacuous`, that nothing meets its hypotheses."""
    vacuous: bool = False
    search: Search | None = None
    open_lead: str = ""
    """A likely violation that could be neither confirmed nor dismissed. It bars `survived`."""
    note: str = ""
    """Why the engine stopped short or did not apply, or a fact worth showing."""


class Findings(Struct, kw_only=True):
    evidence: list[Evidence] = []
    files: dict[str, str] = {}
    """SMT-LIB texts, by the path that a `Query` gives."""
    derived: dict[str, list[tuple[str, str]]] = {}
    """By claim: the constants that it derives from the model. The runner fills this in."""
    studies: list[Study] = []
    errors: list[str] = []
    """Faults that must fail the run."""
