"""A model's formula with its names left standing, for people to read. No solver and no verdict uses it."""

import operator
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, reduce
from typing import Any, NamedTuple

import numpy as np
import sympy

from model.expression.fitted import exponent_term
from model.expression.names import parse_in
from model.expression.symbolic import to_sympy
from model.expression.syntax import Node, literal
from model.flux.spec import ModelSpec

_PLAIN_DENOMINATOR = 8
_ON_ARRAYS: dict[Any, Any] = {
    sympy.Add: np.add, sympy.Mul: np.multiply, sympy.Pow: np.power, sympy.Min: np.minimum,
    sympy.Max: np.maximum, sympy.And: np.logical_and, sympy.Or: np.logical_or,
    sympy.Lt: operator.lt, sympy.Le: operator.le, sympy.Gt: operator.gt, sympy.Ge: operator.ge,
}  # fmt: skip
_OF_ONE_ARRAY: dict[Any, Any] = {
    sympy.exp: np.exp,
    sympy.log: np.log,
    sympy.Abs: np.abs,
    sympy.Not: np.logical_not,
}


def decimal_or_fraction(value: Fraction) -> str:
    """133.33, and not 13333/100."""
    decimal = f"{Decimal(value.numerator) / value.denominator:.15g}"
    return decimal if value.denominator > 1 and Fraction(decimal) == value else str(value)


class Piece(NamedTuple):
    velocity: Any
    flux: Any
    condition: Any


class Named:
    """Each parameter is a symbol, and so is each definition that is free of ρ.

    So is a number such as 133.33, named by its digits, lest sympy take it apart.
    """

    def __init__(self, spec: ModelSpec) -> None:
        self.spec, self._names = spec, {**dict(spec.parameters), **dict(spec.definitions), "rho": 0, "w": 0}
        self.rho = sympy.Symbol("rho", positive=True)
        self.w = sympy.Dummy("w") if spec.first_order else _symbol("w", spec.w_range[0], spec.w_range[1])
        speed = next(name for name in ("v", "u", *(f"v{k}" for k in range(999))) if name not in self._names)
        self.v = sympy.Symbol(speed, positive=True)
        self.parameters = {_symbol(name, x, x): x for name, x in spec.parameters}
        self.numbers: dict[Any, Fraction] = {}
        self.definitions: dict[Any, Any] = {}
        """Those that stay symbols, each after those that it uses."""
        self._abbreviations: dict[Any, Any] = {}
        self._scope = {"rho": self.rho, "w": self.w}
        self._scope |= {symbol.name: symbol if x else sympy.S.Zero for symbol, x in self.parameters.items()}
        for name, text in spec.definitions:
            self._scope[name] = self._defined(name, self._term(text))
        self.formula = self._term(spec.velocity or spec.flux or "")
        self.stated_rho_max = None if spec.rho_max is None else self._term(spec.rho_max)

    def _term(self, text: str) -> Any:
        return to_sympy(self._with_named_numbers(parse_in(self._names, text), False), self._scope)

    def _with_named_numbers(self, node: Node, is_under_root: bool) -> Node:
        if node.op == "number":
            is_plain = node.value.denominator <= _PLAIN_DENOMINATOR and not (is_under_root and node.value > 2)
            return node if is_plain else self._named(node.value)
        if node.op == "**":
            base, exponent = node.args
            is_whole = (k := literal(exponent)) is not None and k.denominator == 1
            if exponent.op == "number" and not is_whole and k != Fraction(1, 2):
                exponent = self._named(exponent.value)
            parts = self._with_named_numbers(base, not is_whole), self._with_named_numbers(exponent, False)
            return node._replace(args=parts)
        return node._replace(args=tuple(self._with_named_numbers(arg, is_under_root) for arg in node.args))

    def _named(self, value: Fraction) -> Node:
        symbol = sympy.Symbol(
            f"({text})" if "/" in (text := decimal_or_fraction(value)) else text, positive=True
        )
        self.numbers[symbol], self._scope[symbol.name] = value, symbol
        return Node("name", name=symbol.name)

    def _defined(self, name: str, term: Any) -> Any:
        if not isinstance(term, sympy.Expr):  # a condition
            return term
        if term.has(self.rho):
            self._abbreviations[term] = sympy.Symbol(name)
            return term
        value = self.at(term, {self.w: np.nan})  # so one that moves with w gets no sign
        symbol = _symbol(name, value, value)
        self.definitions[symbol] = term
        return symbol

    @cached_property
    def pieces(self) -> list[Piece]:
        formula = self.formula.replace(sympy.Abs, lambda x: sympy.Max(x, -x))
        varying = formula.replace(
            lambda part: isinstance(part, sympy.Min | sympy.Max) and part.has(self.rho),
            lambda part: part.rewrite(sympy.Piecewise),
        )
        folded = sympy.piecewise_fold(varying)
        pairs = folded.args if isinstance(folded, sympy.Piecewise) else [(folded, sympy.true)]
        if self.spec.flux is None:
            return [Piece(speed, self.rho * speed, condition) for speed, condition in pairs]
        return [Piece(flux / self.rho, flux, condition) for flux, condition in pairs]

    def abbreviated(self, term: Any) -> Any:
        """With the names of the definitions that hold ρ put back, where they still stand whole."""
        for meaning, symbol in reversed(self._abbreviations.items()):
            term = min(term, term.subs(meaning, symbol), key=sympy.count_ops)
        return term

    def written_out(self, term: Any) -> Any:
        """Without definitions."""
        for symbol, meaning in reversed(self.definitions.items()):
            term = term.xreplace({symbol: meaning})
        return term

    def with_values(self, term: Any, values: dict[Any, Fraction]) -> Any:
        exponents = {x for power in term.atoms(sympy.Pow) for x in power.exp.free_symbols}
        return term.xreplace(
            {
                x: exponent_term(value) if x in exponents else sympy.Rational(value)
                for x, value in values.items()
            }
        )

    def at(self, term: Any, variables: dict[Any, Any]) -> Any:
        """Its value in floats, or on arrays of them. It is NaN where there is none."""
        known = {x: np.float64(value) for x, value in (self.parameters | self.numbers).items()} | variables
        with np.errstate(all="ignore"):
            for symbol, meaning in self.definitions.items():
                known[symbol] = _value(meaning, known)
            return _value(term, known)


def _symbol(name: str, low: Any, high: Any) -> Any:
    signs = {"positive": low > 0, "nonnegative": low >= 0, "negative": high < 0}
    return sympy.Symbol(name, real=True, **{sign: True for sign, holds in signs.items() if holds})


def _value(term: Any, known: dict[Any, Any]) -> Any:
    if term in known or term in (sympy.true, sympy.false):
        return known[term] if term in known else bool(term)
    if not term.args:
        return np.float64(term) if term.is_number and term.is_real else np.float64("nan")
    if isinstance(term, sympy.Piecewise):
        values, conditions = ([_value(pair[k], known) for pair in term.args] for k in (0, 1))
        return np.select(np.broadcast_arrays(*conditions), values, np.nan)
    if isinstance(term, sympy.ITE):
        return _value(term.to_nnf(), known)
    args = [_value(arg, known) for arg in term.args]
    if term.func in _OF_ONE_ARRAY:
        return _OF_ONE_ARRAY[term.func](*args)
    return reduce(_ON_ARRAYS[term.func], args) if term.func in _ON_ARRAYS else np.float64("nan")
