"""A sympy term as a formula of our language, so that it takes the same path as one from a file."""

from typing import Any

from sympy import Mul, count_ops
from sympy.printing.precedence import PRECEDENCE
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


class _Readable(_Printer):
    def _as_ordered_terms(self, term: Any, order: Any = None) -> list[Any]:
        """w - rho, and not -rho + w."""
        return sorted(super()._as_ordered_terms(term, order), key=lambda x: x.as_coeff_Mul()[0].is_negative)

    def _print_Mul(self, term: Any) -> str:
        """a*(w - v), and not -a*(v - w)."""
        coefficient, rest = term.as_coeff_Mul()
        factors = list(Mul.make_args(rest))
        for k, (base, exponent) in enumerate(factor.as_base_exp() for factor in factors):
            is_difference = base.is_Add and any(x.could_extract_minus_sign() for x in base.args)
            if coefficient.is_negative and is_difference and exponent in (1, -1):
                factors[k] = (-base) ** exponent
                factors += [-coefficient] * (coefficient != -1)
                return self._product(factors)
        return str(super()._print_Mul(term))

    def _product(self, factors: list[Any]) -> str:
        product = Mul(*factors)  # it multiplies a lone sum out
        return f"({self._print(product)})" if product.is_Add else str(self._print(product))

    def _print_Add(self, term: Any, order: Any = None) -> str:
        """Its terms keep their signs."""
        text = ""
        for part in self._as_ordered_terms(term, order):
            is_negative = part.as_coeff_Mul()[0].is_negative
            sign = (" - " if is_negative else " + ") if text else "-" * is_negative
            text += sign + self.parenthesize(-part if is_negative else part, PRECEDENCE["Add"])
        return text

    def _print_Piecewise(self, term: Any) -> str:
        *others, (last, _) = term.args
        text = "".join(f"{self._print(x)} if {self._print(condition)} else " for x, condition in others)
        return f"({text}{self._print(last)})" if self._print_level > 1 else text + str(self._print(last))

    def _print_Abs(self, term: Any) -> str:
        return f"abs({self._print(term.args[0])})"

    def _print_LatticeOp(self, term: Any) -> str:
        return f"{type(term).__name__.lower()}({self.stringify(sorted(term.args, key=count_ops), ', ')})"


def readable_text(term: Any) -> str:
    """The same formula as a person would order and spell it."""
    return str(_Readable().doprint(term))
