"""`results.json`: all that a run found. Every rendering is made from this and the files it points to."""

from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, Literal

import msgspec
from msgspec import Struct

from model.display import Shown, Tabular
from model.errors import InputError

FORMAT = 1

Verdict = Literal["proved", "refuted", "survived", "vacuous", "undecided"]
VERDICTS: tuple[Verdict, ...] = ("proved", "refuted", "survived", "vacuous", "undecided")


class Search(Struct, kw_only=True):
    engine: str
    cases: int
    """How many cases met the claim's hypotheses."""
    cells: dict[str, int] = {}
    worst_ratio: float | None = None
    """The largest left side over right side. It is a float, so it informs and never decides."""


class Query(Struct, kw_only=True, frozen=True):
    """One question put to z3, and the SMT-LIB file that holds it."""

    name: str
    answer: Literal["sat", "unsat"]
    file: str
    cross_check: Literal["agrees", "disagrees", "timeout"] | None = None


CONCLUSION = "the claim: "
"""How the name of an estimate's last step begins. The formula follows."""


class ProofStep(Struct, kw_only=True, frozen=True, omit_defaults=True):
    """What one query shows, in the language of claims."""

    name: str
    file: str
    statement: str = ""
    """Empty if it is too long to read, or is not in that language."""
    uses: tuple[str, ...] = ()
    """The files of the steps among its premises."""
    where: tuple[str, ...] = ()
    """Equations that define its abbreviations."""


class Proof(Struct, kw_only=True):
    engine: str
    method: str
    hypotheses: list[str] = []
    """In words: what the proof assumes beyond the claim's own hypotheses."""
    constants: dict[str, str] = {}
    pen_and_paper: list[str] = []
    """Steps left to the reader. Where there are lemmas, z3 checks the hypotheses of each theorem named."""
    queries: list[Query] = []
    example: dict[str, Any] | None = None
    """A case that meets the hypotheses, where no query shows that one does."""
    lemmas: list[str] = []
    """The titles of the shared proofs that it rests on, in `Document.lemmas`."""
    steps: list[ProofStep] = []
    """The last steps, ending in the conclusion. They are for the reader; the queries are the proof."""


class Result(Shown, Struct, kw_only=True):
    """It also reads as a mapping of its fields, so that a list of results is a table to pandas."""

    claim: str
    model: str
    verdict: Verdict
    witness: str | None
    """The simplest witness, as a path relative to the report's directory."""
    worst_witness: str | None = None
    shape: str = "2x2"
    solver: str = "aprsom"
    tolerance: float | None = None
    """For a solver that works in floats: the relative error that is not held against it."""
    summary: str = ""
    cause: str | None = None
    """What the witness shows to be the reason, or empty if that is not known. None if not looked at."""
    refuted_by: list[str] = []
    proof: Proof | None = None
    searches: list[Search] = []
    notes: list[str] = []
    derived: list[tuple[str, str]] = []
    """The definitions that the claim takes from this model."""
    expected: Verdict | None = None
    """The baseline's entry, if it has one."""
    new: bool = False
    """The claim, or its verdict, is newer than the baseline, which so expects nothing of it."""
    w_range: tuple[str, str] | None = None
    """If given, the claim is proved for w in this range alone, and is vacuous on the model's whole range."""
    says_nothing: bool = False
    """A user's own claim is vacuous, which is more likely a slip in its hypotheses than a finding."""

    @property
    def scope(self) -> str:
        """What has to follow the verdict wherever that is shown."""
        return " for w in [{}, {}]".format(*self.w_range) if self.w_range else ""

    @property
    def as_expected(self) -> bool:
        is_fine = self.verdict not in ("refuted", "undecided") and not self.says_nothing
        return self.new or (self.verdict == self.expected if self.expected else is_fine)

    def _summary(self) -> dict[str, Any]:
        unusual = {name: x for name in ("shape", "solver") if (x := self[name]) not in ("2x2", "aprsom")}
        narrowed = {"w_range": self.w_range} if self.w_range else {}
        return {"claim": self.claim, "model": self.model, **unusual, "verdict": self.verdict, **narrowed}

    def __getitem__(self, name: str) -> Any:
        if name not in self.__struct_fields__:
            raise KeyError(name)
        return getattr(self, name)

    def __iter__(self) -> Iterator[str]:
        return iter(self.__struct_fields__)

    def __len__(self) -> int:
        return len(self.__struct_fields__)

    keys, items, values, get = Mapping.keys, Mapping.items, Mapping.values, Mapping.get


Mapping.register(Result)


class Statement(Struct, kw_only=True):
    """A claim as the report shows it. The fields are those of `verify.claim.Claim`."""

    id: str
    shape: str = "2x2"
    title: str
    source: str
    subject: str
    lhs: str
    relation: str
    rhs: str
    hypotheses: list[str] = []
    constant: bool = False
    definitions: list[tuple[str, str]] = []
    readings: list[int] = []
    variant: str = ""
    rests_on: list[str] = []
    corrects: str = ""
    cause: str = ""
    misprint: bool = False
    note: str = ""
    omitted: bool = False


class Study(Struct, kw_only=True):
    """A table of measurements that gives no verdict."""

    title: str
    model: str
    text: str
    columns: list[str] = []
    rows: list[list[str]] = []


class Run(Struct, kw_only=True):
    command: str = ""
    profile: str = ""
    seed: int = 0
    budgets: dict[str, int | float] = {}
    versions: dict[str, str] = {}
    seconds: float = 0.0
    complete: bool = True
    """False if the run was interrupted."""
    errors: list[str] = []
    """Faults of the run itself: a crashed task, or two engines that disagree."""


class Document(Tabular, Struct, kw_only=True):
    format: int = FORMAT
    run: Run = msgspec.field(default_factory=Run)
    models: dict[str, Any] = {}
    """By name, each in the form that a scenario's `model` key takes."""
    claims: list[Statement] = []
    results: list[Result]
    studies: list[Study] = []
    lemmas: dict[str, Proof] = {}
    """Proofs that many others rest on, by title."""

    @property
    def queries(self) -> list[Query]:
        """Those of the results' proofs and of the lemmas."""
        proofs = [*(result.proof for result in self.results if result.proof), *self.lemmas.values()]
        return [query for proof in proofs for query in proof.queries]

    @property
    def passed(self) -> bool:
        return self.run.complete and not self.run.errors and all(r.as_expected for r in self.results)

    def _summary(self) -> dict[str, Any]:
        counts = Counter(result.verdict for result in self.results)
        return {
            **{name: counts[name] for name in VERDICTS if counts[name]},
            "passed": self.passed,
        }


def encode(data: object) -> bytes:
    return msgspec.json.format(msgspec.json.encode(data), indent=1) + b"\n"


def encode_in_lines(fields: Mapping[str, object]) -> bytes:
    """A line for each entry of each field: small, and still fit for `diff` and `grep`."""
    plain = msgspec.json.encode

    def lines(value: object) -> bytes:
        if value and isinstance(value, list):
            return b"[\n%s\n]" % b",\n".join(map(plain, value))
        if value and isinstance(value, dict):
            return b"{\n%s\n}" % b",\n".join(b"%s:%s" % (plain(key), plain(x)) for key, x in value.items())
        return plain(value)

    return b"{\n%s\n}\n" % b",\n".join(b"%s:%s" % (plain(key), lines(x)) for key, x in fields.items())


def encode_document(document: Document) -> bytes:
    return encode_in_lines(msgspec.structs.asdict(document))


def load_document(folder: Path) -> Document:
    path = folder / "results.json"
    try:
        document = msgspec.json.decode(path.read_bytes(), type=Document)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", file=str(path)) from None
    except msgspec.MsgspecError as error:
        raise InputError(str(error), file=str(path)) from None
    if document.format != FORMAT:
        raise InputError(f"this release reads format {FORMAT}, not {document.format}", "format", str(path))
    return document
