"""Make formulas linear: multiply products out, and let an unknown function stand for those that are left.

Real multiplication is one such function, so if the result cannot be met, nor can the original. z3 decides the
result quickly and for certain, where its reasoning about products is erratic.
"""

from collections import defaultdict
from fractions import Fraction
from functools import reduce
from operator import add

from verify.proof.smt.term import Function, Term, make, term

Polynomial = dict[tuple[int, ...], Fraction]
"""The coefficient of each product of atoms, which are given by their numbers."""
_TIMES, _OVER = Function("Times"), Function("Over")


class Linearised:
    def __init__(self) -> None:
        self._done: dict[Term, Term] = {}
        self._numbers: dict[Term, int] = {}
        self._atoms: list[Term] = []

    def __call__(self, old: Term) -> Term:
        if old not in self._done:
            if old.op in ("*", "/"):
                self._done[old] = reduce(add, map(self._monomial, self._polynomial(old).items()))
            else:
                self._done[old] = make(old.op, tuple(map(self, old.args)), old.is_bool, old.value)
        return self._done[old]

    def factor(self, whole: Term, atom: Term) -> Fraction | None:
        """The number c with whole = c·atom, if there is one."""
        (key,), found = self._polynomial(atom), {k: c for k, c in self._polynomial(whole).items() if c}
        return found[key] if found.keys() == {key} else None

    def _monomial(self, entry: tuple[tuple[int, ...], Fraction]) -> Term:
        numbers, coefficient = entry
        product = reduce(_TIMES, [self._atoms[k] for k in numbers] or [term(1)])
        return product if coefficient == 1 else coefficient * product

    def _polynomial(self, old: Term) -> Polynomial:
        if old.op == "number":
            return {(): old.value}
        if old.op == "*":
            return reduce(_product, map(self._polynomial, old.args))
        if old.op == "/" and old.args[1].op == "number" and old.args[1].value:
            return _product(self._polynomial(old.args[0]), {(): 1 / old.args[1].value})
        if old.op in ("+", "-"):
            found: Polynomial = defaultdict(Fraction)
            for place, part in enumerate(old.args):
                sign = -1 if old.op == "-" and (place or len(old.args) == 1) else 1
                for numbers, coefficient in self._polynomial(part).items():
                    found[numbers] += sign * coefficient
            return found
        atom = _OVER(*map(self, old.args)) if old.op == "/" else self(old)
        if atom not in self._numbers:
            self._numbers[atom] = len(self._atoms)
            self._atoms.append(atom)
        return {(self._numbers[atom],): Fraction(1)}


def _product(a: Polynomial, b: Polynomial) -> Polynomial:
    found: Polynomial = defaultdict(Fraction)
    for first, x in a.items():
        for second, y in b.items():
            found[tuple(sorted(first + second))] += x * y
    return found
