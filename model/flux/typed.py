"""A model's formula as it was typed: its syntax tree, which sympy has had no part in.

Whatever is derived from sympy's form of the model is held against this before a verdict rests on it.
"""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import product
from typing import Any

import flint
from flint import arb, fmpq

from model.errors import Undecided
from model.expression.enclosing import Enclosing
from model.expression.evaluate import Algebra, compile_formula
from model.expression.syntax import Node, parse
from model.flux.spec import ModelSpec
from model.numbers.algebraic import Algebraic
from model.numbers.backend import Real

BITS = 256
_LIMIT_BITS = 12_000
_NEAR, _NEARER = (arb(fmpq(1, 2**k)) for k in (1000, 3000))
"""So close that even ρ^(1/100) is small. `_LIMIT_BITS` leaves room for differences that cancel there."""
_CLOSE = fmpq(1, 2**100)
_SLIVER = fmpq(1, 2**40)
_MAX_BOXES = 4_000
_SAMPLES = 8
_SYNONYMS = {"ln": parse("log(x)"), "tanh": parse("1 - 2/(exp(2*x) + 1)")}


class Misread(Undecided):
    """A derived value or form is not borne out by the formula as typed."""


def ball(value: Real) -> Any:
    """A number of a rigorous back end, as one of FLINT's."""
    if isinstance(value, Fraction | int):
        return fmpq(value.numerator, value.denominator)
    return value.ball(BITS) if isinstance(value, Algebraic) else value.ball


def samples(low: Fraction, high: Fraction) -> list[Fraction]:
    return list(dict.fromkeys(low + (high - low) * k / _SAMPLES for k in range(_SAMPLES + 1)))


class Typed:
    """The methods take and give FLINT's numbers, and raise `Misread` where the formula has no value."""

    def __init__(self, spec: ModelSpec) -> None:
        self.is_flux = spec.flux is not None
        self.tree = _resolved(spec.velocity or spec.flux or "", spec, ("rho", "w"))
        self.stated_rho_max = None if spec.rho_max is None else _resolved(spec.rho_max, spec, ("w",))
        self._formula = compile_formula(self.tree, Enclosing())

    def value(self, rho: Any, w: Any) -> Any:
        """Of the formula itself, be it V or Q."""
        with suppress(ArithmeticError):
            if isinstance(found := self._formula({"rho": rho, "w": w}), fmpq) or found.is_finite():
                return found
        raise Misread(f"the formula as typed has no value at rho = {float(rho):.6g}, w = {float(w):.6g}")

    def velocity(self, rho: Any, w: Any) -> Any:
        return self.value(rho, w) / rho if self.is_flux else self.value(rho, w)

    def flux(self, rho: Any, w: Any) -> Any:
        return self.value(rho, w) if self.is_flux else rho * self.value(rho, w)

    def is_limit(self, function: Callable[[Any, Any], Any], w: Any, limit: Any) -> bool:
        """Whether function(ρ, w) is seen to tend to `limit` in the vacuum."""
        return tends_to(lambda gap: function(gap, _centre(w)), limit)

    def is_derivative(
        self, function: Callable[[Any, Any], Any], by: str, state: tuple[Any, Any], value: Any, side: int = 0
    ) -> bool:
        """Whether difference quotients tend to `value` from some direction; in ρ, from `side` if given."""
        return any(
            tends_to(lambda gap, way=way: quotient(function, by.split(), state, way, gap), value)  # type: ignore[misc]
            for way in product((side,) if side else (-1, 1), (0, -1, 1))
        )

    def moves_up_to(self, jam: Any, w: Any) -> bool:
        """Whether boxes show V > 0 from the vacuum to `jam`, but for a sliver at either end."""
        with flint.ctx.workprec(BITS):
            boxes = [(jam * _SLIVER, jam * (1 - _SLIVER))]
            for _ in range(_MAX_BOXES):
                low, high = boxes.pop()
                with suppress(Misread):
                    if self.velocity(arb(low).union(high), w) > 0:
                        if not boxes:
                            return True
                        continue
                boxes += [(low, middle := arb(low * high).sqrt().mid()), (middle, high)]
        return False


def quotient(
    function: Callable[[Any, Any], Any],
    by: Sequence[str],
    state: tuple[Any, Any],
    way: Sequence[int],
    gap: Any,
) -> Any:
    """A difference quotient close to the state, moved by `gap` in the direction `way` to be off any kink."""
    step = gap * _CLOSE

    def difference(by: Sequence[str], rho: Any, w: Any) -> Any:
        if not by:
            return function(rho, w)
        ahead = (rho + step, w) if by[0] == "rho" else (rho, w + step)
        return (difference(by[1:], *ahead) - difference(by[1:], rho, w)) / step

    # A ball's centre may lie on the wrong side of a kink, by as much as its radius.
    rho, w = (_centre(x) + sign * (gap + 2 * _radius(x)) for x, sign in zip(state, way, strict=True))
    return difference(by, rho, w)


def tends_to(function: Callable[[Any], Any], limit: Any) -> bool:
    """Whether function(gap) is at `limit` for a tiny gap, or is plainly closing in. A check, not a proof."""
    with flint.ctx.workprec(_LIMIT_BITS), suppress(Misread):
        miss = abs(function(_NEARER) - arb(limit))
        return bool(
            miss < _CLOSE * (1 + abs(limit)) + 4 * _radius(limit)
            or 2 * miss < abs(function(_NEAR) - arb(limit))
        )
    return False


def _centre(x: Any) -> Any:
    return x if isinstance(x, fmpq) else x.mid()


def _radius(x: Any) -> Any:
    return 0 if isinstance(x, fmpq) else x.rad()


def _resolved(text: str, spec: ModelSpec, variables: Sequence[str]) -> Node:
    """In `variables` alone, with each rational exponent worked out."""
    scope: Mapping[str, Node] = {name: Node("number", value=x) for name, x in spec.parameters} | {
        name: Node("name", name=name) for name in variables
    }

    def plain(node: Node) -> Node:
        if node.op == "name":
            return scope[node.name]
        args = tuple(map(plain, node.args))
        if node.name in _SYNONYMS:
            return _SYNONYMS[node.name].substitute({"x": args[0]})
        if node.op == "**":
            with suppress(KeyError, ArithmeticError, TypeError):  # it holds a variable or a function
                if isinstance(exponent := compile_formula(args[1], Algebra())({}), Fraction):
                    args = (args[0], Node("number", value=exponent))
        return node._replace(args=args)

    return plain(spec.tree(text))
