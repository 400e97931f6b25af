"""Terms of real arithmetic, spelt as in z3's Python API.

Equal terms are one object. Building them here is some twenty times as quick as through z3, and their text
depends on nothing but the terms.
"""

import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NoReturn
from weakref import ref

_FOLDS: dict[str, Callable[..., Any]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv,
    "<": operator.lt, "<=": operator.le, "=": operator.eq, ">=": operator.ge, ">": operator.gt,
}  # fmt: skip
_made: dict[tuple[Any, ...], "ref[Term]"] = {}
"""A `WeakValueDictionary` would double the cost of a term. The dead are swept out when this has grown."""
_sweep_at = _FEWEST = 200_000


def _binary(op: str, swapped: bool = False) -> Callable[[Any, Any], "Term"]:
    def apply(a: Any, b: Any) -> "Term":
        a, b = (term(b), a) if swapped else (a, term(b))
        if a.op == b.op == "number" and (b.value or op != "/"):
            return term(_FOLDS[op](a.value, b.value))
        return make(op, (a, b), op not in "+-*/")

    return apply


class Term:
    """`op` is an SMT-LIB operator; or `number`, with a `value`; or `unknown`, with its name as the value; or
    `defined`, with a `Definition` as the value."""

    __slots__ = ("__weakref__", "args", "is_bool", "op", "spelling", "value")

    def __init__(self, op: str, args: tuple["Term", ...], is_bool: bool, value: Any) -> None:
        self.op, self.args, self.is_bool, self.value = op, args, is_bool, value
        self.spelling: Any = None
        """Kept here by `verify.proof.smt.script`."""

    __add__, __sub__, __mul__, __truediv__ = map(_binary, "+-*/")
    __radd__, __rsub__, __rmul__, __rtruediv__ = (_binary(op, swapped=True) for op in "+-*/")
    __lt__, __le__, __eq__, __ge__, __gt__ = map(_binary, ("<", "<=", "=", ">=", ">"))  # type: ignore[assignment]
    __hash__ = object.__hash__

    def __ne__(self, other: Any) -> "Term":  # type: ignore[override]
        return Not(self == other)

    def __neg__(self) -> "Term":
        return term(-self.value) if self.op == "number" else make("-", (self,), False)

    def __abs__(self) -> "Term":
        return If(self >= 0, self, -self)

    def __bool__(self) -> NoReturn:
        raise TypeError("a term has no truth value")

    def __reduce__(self) -> tuple[Any, ...]:
        return make, (self.op, self.args, self.is_bool, self.value)


@dataclass(frozen=True, eq=False)
class Definition:
    name: str
    parameters: tuple[Term, ...]
    body: Term


def make(op: str, args: tuple[Term, ...], is_bool: bool, value: Any = None) -> Term:
    key = (op, is_bool, value.as_integer_ratio() if op == "number" else value, *map(id, args))
    if (known := _made.get(key)) is None or (found := known()) is None:
        _made[key] = ref(found := Term(op, args, is_bool, value))
        if len(_made) > _sweep_at:
            _sweep()
    return found


def _sweep() -> None:
    global _made, _sweep_at
    _made = {key: known for key, known in _made.copy().items() if known() is not None}
    _sweep_at = max(2 * len(_made), _FEWEST)


TRUE, FALSE = (make(op, (), True) for op in ("true", "false"))
_SMALL = {k: make("number", (), False, Fraction(k)) for k in (-1, 0, 1)}


def term(value: Any) -> Term:
    """From a term, a truth value, an exact number, or a term of z3's own."""
    if isinstance(value, Term):
        return value
    if isinstance(value, bool):
        return TRUE if value else FALSE
    if type(value) is int and value in _SMALL:
        return _SMALL[value]
    if isinstance(value, int | Fraction):
        return make("number", (), False, Fraction(value) if isinstance(value, int) else value)
    return _from_z3(value)


def _from_z3(value: Any) -> Term:
    import z3

    if z3.is_rational_value(value):
        return term(value.as_fraction())
    if not (z3.is_real(value) or z3.is_bool(value)):
        raise TypeError(f"{value!r} is no term of real arithmetic")
    name, args = value.decl().name(), tuple(map(term, value.children()))
    if value.decl().kind() == z3.Z3_OP_UNINTERPRETED:
        return make("unknown", args, z3.is_bool(value), name)
    if len(args) == 1 and name in ("+", "*", "distinct"):  # SMT-LIB wants two operands
        return TRUE if name == "distinct" else args[0]
    built: dict[str, Callable[..., Term]] = {"and": And, "or": Or, "if": If}
    return built[name](*args) if name in built else make(name, args, bool(z3.is_bool(value)))


def Function(name: str, is_bool: bool = False) -> Callable[..., Term]:
    return lambda *arguments: make("unknown", tuple(map(term, arguments)), is_bool, name)


def Defined(name: str, parameters: Sequence[Term], body: Term) -> Callable[..., Term]:
    """A condition that a script spells out once. `substitute` and `unknowns_in` do not look at its body."""
    meaning = Definition(name, tuple(parameters), body)
    return lambda *arguments: make("defined", tuple(map(term, arguments)), True, meaning)


def Real(name: str) -> Term:
    return make("unknown", (), False, name)


def Bool(name: str) -> Term:
    return make("unknown", (), True, name)


def Reals(names: str) -> list[Term]:
    return list(map(Real, names.split()))


def _connective(op: str, unit: Term) -> Callable[..., Term]:
    def apply(*parts: Any) -> Term:
        listed = parts[0] if len(parts) == 1 and isinstance(parts[0], list) else parts
        args = tuple(part for part in map(term, listed) if part is not unit)
        return make(op, args, True) if len(args) > 1 else args[0] if args else unit

    return apply


And, Or = _connective("and", TRUE), _connective("or", FALSE)


def Not(condition: Any) -> Term:
    return make("not", (term(condition),), True)


def Implies(a: Any, b: Any) -> Term:
    return make("=>", (term(a), term(b)), True)


def If(condition: Any, then: Any, otherwise: Any) -> Term:
    condition, then, otherwise = term(condition), term(then), term(otherwise)
    if then is otherwise or condition is TRUE or condition is FALSE:
        return term(otherwise if condition is FALSE else then)
    return make("ite", (condition, then, otherwise), then.is_bool)


def substitute(formula: Term, values: Mapping[Term, Term]) -> Term:
    done = dict(values)

    def new(old: Term) -> Term:
        if old not in done:
            done[old] = make(old.op, tuple(map(new, old.args)), old.is_bool, old.value) if old.args else old
        return done[old]

    return new(formula)


def unknowns_in(formula: Term) -> list[str]:
    """The names of its variables, in the order of its text."""
    seen: dict[Term, None] = {}
    waiting = [formula]
    while waiting:
        if (part := waiting.pop()) not in seen:
            seen[part] = None
            waiting += reversed(part.args)
    return [part.value for part in seen if part.op == "unknown" and not part.args]
