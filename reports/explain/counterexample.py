"""A counterexample that can be checked by hand."""

import json
import os
import shlex
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from model.budget import within
from model.errors import InputError, Undecided, in_words
from model.expression.syntax import parse
from reports.blocks import Beside, Block, Code, Folded, Formula, Heading, Line, Link, Table, in_full
from reports.explain.family import family_blocks, ratio_figures
from reports.explain.junction import data_blocks, solution_blocks
from reports.explain.point import point_blocks
from reports.explain.ripples import ripple_blocks
from reports.explain.stages import solve
from reports.explain.statement import inequality, model_line, model_spec
from reports.figures.scene import Figure
from reports.findings.groups import under
from reports.findings.survey import Entry
from reports.solutions import apart, digits_apart, fault_in
from reports.tracks.pages import explain_history
from reports.typeset.formulas import is_equivalence
from reports.typeset.numbers import decimal_form

BUILT_IN_SOLVERS = ("aprsom", "strict", "proportional", "soft", "max-flux", "tilted")

_SECONDS = 20
"""To solve and draw one case."""
_NOT_THE_CASE = ("claim", "definition", "family", "sides")
_UNREADABLE = (InputError, Undecided, ArithmeticError, LookupError, TypeError, ValueError, AttributeError)


def read_witness(folder: Path, path: str) -> dict[str, Any]:
    file = folder / path
    if not os.path.realpath(file).startswith(os.path.join(os.path.realpath(folder), "")):
        raise InputError(f"points to {path!r}, which is not in the report", "results", "results.json")
    try:
        witness: dict[str, Any] = json.loads(file.read_bytes())
        model_spec(witness["model"])
        for side in ("lhs", "rhs"):
            Decimal(witness["sides"][side]["decimal"])
    except (OSError, *_UNREADABLE) as error:
        raise InputError(f"is no witness that can be shown: {error!r}", file=str(file)) from None
    return witness


class Case(NamedTuple):
    data: list[Block]
    workings: list[Block]


def case_key(witness: dict[str, Any]) -> str:
    """Many claims share one case, which is then solved and drawn once."""
    return json.dumps({key: x for key, x in witness.items() if key not in _NOT_THE_CASE})


@lru_cache(maxsize=512)
def _case(key: str, exact: bool) -> Case:
    case = json.loads(key)
    plain = Code(json.dumps({k: x for k, x in case.items() if k not in ("format", "model")}, indent=1))
    try:
        return within(_SECONDS, _drawn, case, exact) or Case([plain], [])
    except _UNREADABLE as error:  # a run's verdicts are worth more than one page's pictures
        return Case([f"This case could not be drawn: {in_words(error)}", plain], [])


def _drawn(case: dict[str, Any], exact: bool) -> Case | None:
    if "track" in case:
        blocks = explain_history(case | {"claim": ""})
        split = next((k for k, block in enumerate(blocks) if isinstance(block, Heading)), len(blocks))
        return Case(blocks[:split], blocks[split:])
    if "point" in case:
        return Case(list(point_blocks(case)), [])
    if "junction" in case:
        solved = solve(case, exact)
        return Case(list(data_blocks(solved)), list(solution_blocks(solved)))
    return None


def _case_of(entry: Entry, witness: dict[str, Any]) -> Case:
    """The appendix has hundreds of cases, and exact steps would take most of the time of a rendering."""
    return _case(case_key(witness), exact=not under(entry.result.claim, "appendix"))


def counterexample_blocks(
    entry: Entry, witness: dict[str, Any], drawn: Link | None = None
) -> Iterator[Block]:
    """`drawn` leads to a page that has the pictures of the same case."""
    case = _case_of(entry, witness)
    yield from (Heading("The counterexample"), model_line(witness["model"]), *case.data)
    yield Heading("The two sides")
    yield from _sides(entry, witness)
    if quantities := witness["sides"].get("quantities"):
        rows = [
            [Formula(name), x if isinstance(x, dict) else str(x).lower()] for name, x in quantities.items()
        ]
        half = (len(rows) + 1) // 2 if len(rows) > 4 else len(rows)
        yield "The quantities in the claim have these values:"
        yield Beside([Table([], part) for part in (rows[:half], rows[half:]) if part])
    if "family" in witness:
        yield from family_blocks(witness)
    if entry.statement.subject == "ripple":
        yield from ripple_blocks(witness)
        return
    for block in case.workings:
        if drawn and isinstance(block, Beside) and any(isinstance(part, Figure) for part in block.parts):
            yield "The same case refutes ", drawn, ", and is drawn there."
        else:
            yield block


def figures_of(entry: Entry, witness: dict[str, Any]) -> list[Figure]:
    workings = _case_of(entry, witness).workings
    return [f for b in workings if isinstance(b, Beside) for f in b.parts if isinstance(f, Figure)]


def brief_blocks(entry: Entry, witness: dict[str, Any]) -> Iterator[Block]:
    """The claim, the data, the two sides and two pictures."""
    case = _case_of(entry, witness)
    yield from (inequality(entry.statement), *case.data, *_sides(entry, witness))
    figures = figures_of(entry, witness)
    if "track" in witness:
        functionals = 3 if model_spec(witness["model"]).first_order else 4
        figures = sorted(figures[:-functionals] or figures, key=lambda figure: -len(figure.marks))
    if shown := (figures[1:2] + ratio_figures(witness) if ratio_figures(witness) else figures[:2]):
        yield Beside(shown)


def _sides(entry: Entry, witness: dict[str, Any]) -> Iterator[Block]:
    statement, sides = entry.statement, witness["sides"]
    if failure := witness.get("answer", {}).get("failure"):
        yield from ("The solver gave no answer:", Code(failure))
        return
    if is_equivalence(parse(inequality(statement).text)):
        holds, fails = ("left", "right") if Decimal(sides["lhs"]["decimal"]) else ("right", "left")
        yield f"The condition on the {holds} holds here, and the one on the {fails} does not."
        return
    rows: list[list[Line]] = [
        ["left", Formula(statement.lhs), in_full(sides["lhs"])],
        ["right" + ", without C" * statement.constant, Formula(statement.rhs), in_full(sides["rhs"])],
    ]
    yield Table([], rows)
    lhs, rhs = (Decimal(sides[side]["decimal"]) for side in ("lhs", "rhs"))
    if "family" in witness:
        ratio = decimal_form(lhs / rhs, 4) if rhs else "∞"
        yield f"The ratio is {ratio} here, and it is unbounded along a family of such cases."
    elif statement.constant:
        yield "The left side is positive and the right side is zero, so the claim fails whatever C is."
    else:
        gap = f"the left side is {'larger' if lhs > rhs else 'smaller'} by {decimal_form(abs(lhs - rhs), 4)}"
        gap += " ({} against {})".format(*apart(lhs, rhs)) if digits_apart(lhs, rhs) > 6 else ""
        found = gap if lhs != rhs else "they are equal"
        yield (
            "The claim needs ",
            Formula(f"left {statement.relation} right"),
            f", but {found}{fault_in(witness)}.",
        )
    if floats := witness.get("floats"):
        yield f"The solver works in floats, so this finding holds to a tolerance of {floats['tolerance']}."


def replay_command(path: str, witness: dict[str, Any]) -> str:
    solver = witness.get("solver", "aprsom")
    return shlex.join(
        ["python", "-m", "verify", "replay", path, *["--solver", solver] * (solver not in BUILT_IN_SOLVERS)]
    )


def witness_blocks(witness: dict[str, Any]) -> Iterator[Block]:
    """For a page that travels without the report."""
    case = {key: x for key, x in witness.items() if key not in ("sides", "answer")}
    yield Heading("Check it yourself")
    yield Folded("The witness; save it as witness.json", [Code(json.dumps(case))])
    yield Code(replay_command("witness.json", witness))
