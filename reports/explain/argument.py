"""A proof as an argument: what is shown, and the named steps that lead to it."""

import re
from collections.abc import Iterator

from reports.blocks import Block, Formula, Heading, Items, Line, Link, Span, joined
from reports.document import CONCLUSION, Proof, ProofStep
from reports.explain.statement import names_in
from reports.text import listed, sentence

_EXPLICIT = "z3, for all A and p: "
_SPELLINGS = {"endh": "end after"}
_LETTERS = {
    r"dh?\d": "d is a demand",
    r"sh?\d": "s is a supply",
    r"sph?\d": "sᵖ is the supply for the mix of drivers on the priority line",
    r"\w+h_2_\d": "a first index 2 marks the second solution",
}


def method_blocks(proof: Proof) -> Iterator[Block]:
    if proof.method.startswith(_EXPLICIT):
        yield "For all A and p, z3 proves this bound:"
        yield Formula(proof.method.removeprefix(_EXPLICIT))
    else:
        yield f"{sentence(proof.method)} Engine: {proof.engine}."


def step_name(name: str) -> str:
    """The conclusion is named after its formula, which the page has typeset."""
    return "the claim" if name.startswith(CONCLUSION) else _SPELLINGS.get(name, name.removesuffix("!"))


def argument_blocks(proof: Proof) -> Iterator[Block]:
    if not proof.steps:
        return
    numbers = {step.file: k for k, step in enumerate(proof.steps, 1)}
    yield Heading("The argument")
    yield (
        "These are its last steps. z3 derives each from those cited, together with hypotheses, definitions "
        f"and earlier steps, as its file spells out.{_letters(proof.steps)}"
    )
    yield Items([_step(step, numbers, proof) for step in proof.steps], numbered=True)


def _letters(steps: list[ProofStep]) -> str:
    names = set().union(*(names_in(text) for step in steps for text in (step.statement, *step.where) if text))
    used = [words for pattern, words in _LETTERS.items() if any(map(re.compile(pattern).fullmatch, names))]
    return f" Here {listed(used)}." if used else ""


def _numbers(cited: list[int]) -> str:
    if len(cited) > 2 and cited[-1] - cited[0] == len(cited) - 1:
        return f"({cited[0]}) to ({cited[-1]})"
    return listed(f"({k})" for k in cited)


def _step(step: ProofStep, numbers: dict[str, int], proof: Proof) -> Line:
    cited = sorted({numbers[file] for file in step.uses if file in numbers})
    title = re.sub(r"^(a |[a-z]{2,}\b)", lambda word: word[0].capitalize(), step_name(step.name))
    spans: list[Span] = [Link(title, step.file)]
    if cited:
        spans.append(f", by {_numbers(cited)}")
    if step.statement:
        spans += [":\u2003", Formula(step.statement)]
    if where := [text for text in step.where if text.partition(" == ")[0] not in proof.constants]:
        spans += [",\u2003where ", *joined(map(Formula, where), ";\u2003")]
    return *spans, "."
