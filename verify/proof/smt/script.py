"""The text of a query, in strict SMT-LIB 2.6. It depends on nothing but the terms."""

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from typing import Any

from verify.proof.smt.term import Definition, Term, term

_SHORT = 36
"""A longer term that occurs twice is given a name."""

Declarations = dict[str, None]
"""In the order of first use."""


def script_of(formulas: Iterable[Any]) -> str:
    asserted, declared = list(dict.fromkeys(map(term, formulas))), Declarations()
    named, texts = _written(asserted, declared)
    logic = "QF_UFNRA" if any(x.startswith("(declare-fun") for x in declared) else "QF_NRA"
    lines = [f"(define-fun {name} () {sort} {text})" for name, sort, text in named]
    lines += [f"(assert {text})" for text in texts]
    return "\n".join([f"(set-logic {logic})", *declared, *lines, "(check-sat)\n"])


def _written(formulas: list[Term], declared: Declarations) -> tuple[list[tuple[str, str, str]], list[str]]:
    """The name, sort and text of each part that is repeated, and the texts. It adds to `declared`."""
    is_repeated, waiting = dict[Term, bool](), list(formulas)
    while waiting:
        if not _short(part := waiting.pop()):
            is_repeated[part] = part in is_repeated
            waiting += () if is_repeated[part] else part.args
    names, named = dict[Term, str](), list[tuple[str, str, str]]()

    def text(part: Term) -> str:
        if part.spelling:
            declared.update(part.spelling[1])
            return part.spelling[0]  # type: ignore[no-any-return]
        if part in names:
            return names[part]
        whole = _applied(_head(part, declared), map(text, part.args))
        if not is_repeated[part]:
            return whole
        names[part] = f"t!{len(named)}"
        named.append((names[part], _sort(part), whole))
        return names[part]

    return named, list(map(text, formulas))


def _short(part: Term) -> Any:
    """The text and the declarations of a short term, or False. Most recur in many queries, so it is kept."""
    if part.spelling is None:
        spelling: Any = False
        if all(inner := list(map(_short, part.args))):
            text = _head(part, declared := Declarations())
            for _, more in inner:
                declared.update(more)
            text = _applied(text, [own for own, _ in inner]) if inner else text
            spelling = (len(text) <= _SHORT or not inner) and (text, declared)
        part.spelling = spelling
    return part.spelling


def _applied(head: str, operands: Iterable[str]) -> str:
    opening = f"({head} "
    if head in ("+", "*", "and", "or"):  # these are associative, so inner brackets can go
        operands = [text[len(opening) : -1] if text.startswith(opening) else text for text in operands]
    return f"{opening}{' '.join(operands)})"


def _head(part: Term, declared: Declarations) -> str:
    if part.op == "unknown":
        name, domain = _symbol(part.value), " ".join(["Real"] * len(part.args))
        declared[f"(declare-fun {name} ({domain}) {_sort(part)})" if domain else _constant(part)] = None
        return name
    if part.op == "defined":
        declared.update(_definition(part.value))
        return _symbol(part.value.name)
    return _numeral(part.value) if part.op == "number" else part.op


@lru_cache(maxsize=256)
def _definition(meaning: Definition) -> Declarations:
    named, (body,) = _written([meaning.body], declared := Declarations())
    for parameter in meaning.parameters:
        declared.pop(_constant(parameter), None)
    parameters = " ".join(f"({_symbol(x.value)} {_sort(x)})" for x in meaning.parameters)
    lets = "".join(f"(let (({name} {text}))\n  " for name, _, text in named)
    head = f"{_symbol(meaning.name)} ({parameters}) Bool"
    return declared | {f"(define-fun {head}\n  {lets}{body}{')' * len(named)})": None}


def _constant(part: Term) -> str:
    return f"(declare-const {_symbol(part.value)} {_sort(part)})"


def _sort(part: Term) -> str:
    return "Bool" if part.is_bool else "Real"


def _symbol(name: str) -> str:
    return name if name.isascii() and name.isidentifier() else f"|{name}|"


def _numeral(value: Fraction) -> str:
    size = f"{abs(value.numerator)}.0"
    size = size if value.denominator == 1 else f"(/ {size} {value.denominator}.0)"
    return f"(- {size})" if value < 0 else size
