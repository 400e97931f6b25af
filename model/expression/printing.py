"""A sympy term as a formula of our language, so that it takes the same path as one from a file."""

from typing import Any

from sympy.printing.str import StrPrinter


class _Printer(StrPrinter):  # type: ignore[misc]
    def _print_Float(self, number: Any) -> str:
        return repr(float(number))

    def _print_Exp1(self, _: Any) -> str:
        return "exp(1)"

    def _print_Dummy(self, symbol: Any) -> str:
        return str(symbol.name)

    def _print_And(self, term: Any) -> str:
        return " and ".join(f"({self._print(arg)})" for arg in term.args)

    def _print_Or(self, term: Any) -> str:
        return " or ".join(f"({self._print(arg)})" for arg in term.args)

    def _print_Not(self, term: Any) -> str:
        return f"not ({self._print(term.args[0])})"

    def _print_ITE(self, term: Any) -> str:
        return str(self._print(term.to_nnf()))

    def _print_Relational(self, term: Any) -> str:
        return f"{self._print(term.lhs)} {term.rel_op} {self._print(term.rhs)}"


def formula_text(term: Any) -> str:
    """Symbols go by their names, and a float stands for the decimal that Python prints for it."""
    return str(_Printer().doprint(term))
