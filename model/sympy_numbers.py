"""Exact numbers and intervals as sympy's numbers, with nothing rounded."""

from fractions import Fraction
from typing import Any

import mpmath
import sympy

from model.errors import Undecided
from model.numbers.algebraic import Algebraic
from model.numbers.interval import varies
from model.numbers.notation import minimal_polynomial
from model.numbers.record import OPERATIONS, Recorded
from model.numbers.rounding import brief
from model.pickling import ancestry

_X = sympy.Symbol("x")
_MAX_DEGREE = 24
"""sympy isolates the roots of a polynomial slowly."""
_MAX_STEPS = 200
"""sympy writes a step out each time that it is used."""
_FUNCTIONS = {"exp": sympy.exp, "log": sympy.log, "sqrt": sympy.sqrt, "abs": sympy.Abs}


class Root(sympy.AtomicExpr):  # type: ignore[misc]
    """A number that has no short closed form, such as a root of a transcendental equation.

    It stands for that very number, as `pi` does, and `evalf` gives its digits.
    """

    __slots__ = ("number",)
    is_number = is_commutative = is_real = is_finite = True

    def __new__(cls, number: Recorded) -> "Root":
        atom: Root = super().__new__(cls)
        atom.number = number
        return atom

    def __getnewargs__(self) -> tuple[Recorded]:
        return (self.number,)

    def _hashable_content(self) -> tuple[int]:
        return (id(self.number),)  # the same steps on the same numbers give the same object

    def _eval_evalf(self, bits: int) -> Any:
        near = self.number.approximation(min(mpmath.libmp.prec_to_dps(bits) + 3, self.number.MOST_DIGITS))
        known = mpmath.libmp.dps_to_prec(self.number.MOST_DIGITS)
        return sympy.Float(sympy.Rational(near), precision=min(bits, known))

    def _sympystr(self, printer: Any) -> str:
        return f"Root({brief(self.number, 12)})"

    def _latex(self, printer: Any) -> str:
        return rf"\operatorname{{Root}}\left({brief(self.number, 12)}\right)".replace("…", r"\ldots ")

    def _pythoncode(self, printer: Any) -> str:
        return repr(float(self.number))

    _numpycode = _mpmathcode = _pythoncode


def as_sympy(number: Any) -> Any:
    if getattr(number, "varies", False) or varies(number):
        raise Undecided("sympy cannot take a number that moves along a family")
    if isinstance(number, Algebraic) and (found := minimal_polynomial(number)):
        coefficients, place = found
        are_square_roots = all(root.op == "sqrt" for root in number.tower().values())
        if len(coefficients) <= (3 if are_square_roots else _MAX_DEGREE + 1):
            return sympy.CRootOf(sympy.Poly(coefficients[::-1], _X), place, radicals=True)
    terms: dict[int, Any] = {}
    sizes: dict[int, int] = {}
    for step in ancestry(number, Recorded.parts):
        args = [terms[id(arg)] if isinstance(arg, Recorded) else sympy.Rational(arg) for arg in step.args]
        size = 1 + sum(sizes[id(part)] for part in step.parts())
        term = _applied(step, args) if size <= _MAX_STEPS else None
        terms[id(step)], sizes[id(step)] = (Root(step), 1) if term is None else (term, size)
    return terms[id(number)]


def _applied(step: Any, args: list[Any]) -> Any:
    op, _, detail = step.op.partition(" ")
    if op in OPERATIONS or op in _FUNCTIONS:
        return (OPERATIONS | _FUNCTIONS)[op](*args)
    if op == "radical":
        return sympy.root(args[0], int(detail))
    if op == "power":  # sympy would take the base apart into roots of numbers with hundreds of digits
        return sympy.exp(sympy.Rational(Fraction(detail)) * sympy.log(args[0]), evaluate=False)
    if op == "root" and len(args) <= _MAX_DEGREE + 1 and all(arg.is_Rational for arg in args):
        return sympy.CRootOf(sympy.Poly(args[::-1], _X).sqf_part(), step.place, radicals=True)
    return None
