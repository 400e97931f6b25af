"""Check a witness file from scratch. What it records of the two sides is not used."""

import re
import shlex
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from cases.fields import check_format, optional, required, table, text
from cases.files import read_data
from cases.model_file import find_model
from cases.paths import changed, value_at
from cases.scenario import read_junction
from model.errors import InputError, located
from model.flux.choice import judging_numbers, rigorously
from model.numbers.backend import Backend
from model.numbers.reading import read_number
from model.shape import Shape, read_shape
from verify.claim import Claim
from verify.claims.catalogue import catalogue, for_model
from verify.claims.own.claim_file import read_claim
from verify.judge.outcome import Outcome
from verify.judge.witness import FORMAT, Counterexample, confirm
from verify.solvers.registry import APRSOM, BUILT_IN
from verify.solvers.scope import speaks_of
from verify.subjects import Setting
from verify.subjects.admission import admitted

_HEADER = ("format", "claim", "shape", "solver", "model", "definition", "family", "sides", "floats", "answer")


@dataclass(frozen=True)
class Witness:
    claim: Claim
    example: Counterexample
    setting: Setting
    found_for: str = APRSOM
    """The solver that the file names."""

    def confirm(self) -> Outcome:
        return self.confirmed()[1]

    def confirmed(self) -> tuple["Witness", Outcome]:
        """The witness in the arithmetic that confirms it, and the two sides."""

        def attempt(numbers: Backend) -> tuple[Witness, Outcome]:
            setting = self.setting.using(numbers)
            return replace(self, setting=setting), confirm(self.claim, self.example, setting)

        return rigorously(self.setting.model, attempt)


def load_witness(path: Path, solver: str | None = None) -> Witness:
    with located(file=str(path)):
        return read_witness(read_data(path), path.parent, solver)


def read_witness(data: dict[str, Any], folder: Path = Path(), solver: str | None = None) -> Witness:
    """A file can name a built-in solver only. Any other is code, and the caller must name it in `solver`."""
    check_format(data, FORMAT, needed=True)
    model = required(data, "model", lambda reference: find_model(reference, folder))
    claim, example = _claim(data), read_example(data)
    named = optional(data, "solver", text) or APRSOM
    if solver is None and named not in BUILT_IN:
        mend = (
            f"if you trust that code, add --solver {shlex.quote(named)}"
            if named.isprintable()
            else "add --solver"
        )
        raise InputError(f"is about the solver {named!r}, and a witness never runs code by itself; {mend}")
    if not speaks_of(claim, solver or named):
        raise InputError(f"{claim.id} does not speak of the solver {solver or named!r}", "claim")
    setting = Setting(model, judging_numbers(model), solver or named)
    return Witness(for_model(claim, model), example, setting, named)


def read_example(data: dict[str, Any]) -> Counterexample:
    """The case and the family of a witness, or a case that has been written out."""
    case = {key: _read_back(value) for key, value in data.items() if key not in _HEADER}
    limit = optional(data, "family", lambda family: required(table(family, ("limit",)), "limit", _numbers))
    for path in limit or ():
        with located(path):
            try:
                case = changed(case, {path: read_number(value_at(case, path))})
            except (KeyError, IndexError, TypeError, ValueError):
                raise InputError("the family moves a number that the witness does not have") from None
    return Counterexample(case, limit)


def _read_back(data: Any) -> Any:
    """Fractions are read, for the search to make them simpler. All else is left to the subject."""
    if isinstance(data, dict):
        return {key: _read_back(value) for key, value in data.items()}
    if isinstance(data, list):
        return list(map(_read_back, data))
    return (
        Fraction(data) if isinstance(data, str) and re.fullmatch(r"\d{1,99}(/[1-9]\d{0,99})?", data) else data
    )


def _numbers(data: Any) -> dict[str, Any]:
    return {path: required(data, path, read_number) for path in table(data, data)}


def _claim(data: dict[str, Any]) -> Claim:
    shape = optional(data, "shape", read_shape) or Shape(2, 2)
    wanted = required(data, "claim", text)
    claim = next((claim for claim in catalogue(shape) if claim.id == wanted), None)
    if "definition" in data:
        claim = required(
            data, "definition", lambda own: admitted(replace(read_claim(own, wanted), id=wanted), shape)
        )
    if claim is None:
        raise InputError(f"there is no claim {wanted!r} about {shape} junctions", "claim")
    if (
        claim.subject in ("interaction", "junction", "answer", "ripple")
        and required(data, "junction", read_junction).shape != shape
    ):
        raise InputError(f"is not of the shape {shape} that the witness states", "junction")
    return claim
