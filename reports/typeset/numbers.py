"""Numbers for a reader with a pencil: exact where that is brief, and never rounded without saying so."""

import re
from decimal import Context, Decimal
from fractions import Fraction
from functools import cache

import flint

from model.numbers.algebraic import Algebraic
from model.numbers.backend import DIGITS, Backend, Real
from model.numbers.notation import decimal_text

Number = dict[str, str]
"""What `Backend.describe` gives. It is shown in its exact form where that is brief."""

_BRIEF = 11
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def sketch(value: Real, numbers: Backend) -> Number:
    """Like `numbers.describe`, but quick: an exact form that would be too long to read is not worked out."""
    if not isinstance(value, Algebraic):
        return numbers.describe(value)
    close = value.approximation(DIGITS + 5)
    guess = close.limit_denominator(10**8)
    if abs(guess - close) * 10**DIGITS <= abs(close) and value == guess:
        return numbers.describe(guess)
    return numbers.describe(value) if _looks_brief(close) else {"decimal": decimal_text(close)}


def _looks_brief(close: Fraction) -> bool:
    """Whether a quadratic with small integer coefficients all but vanishes there, by lattice reduction."""
    above, below = close.as_integer_ratio()
    powers = [above**k * 10**DIGITS // below**k for k in range(3)]
    rows = [[*(int(j == k) for j in range(3)), power] for k, power in enumerate(powers)]
    return all(abs(entry) < 10**7 for entry in flint.fmpz_mat(rows).lll().tolist()[0])


def lowered(index: int) -> str:
    return str(index).translate(_LOWERED)


@cache
def _context(digits: int) -> Context:
    return Context(prec=digits)


def decimal_form(value: Decimal | float, digits: int = 6) -> str:
    rounded = _context(digits).normalize(Decimal(value)) + 0
    if not rounded.is_finite():
        return "∞"
    if -5 < (exponent := rounded.adjusted()) < 7 or not rounded:
        return format(rounded, "f").replace("-", "−")
    leading = f"{decimal_form(rounded.scaleb(-exponent), digits)}·"
    return f"{leading * (leading != '1·')}10{str(exponent).translate(RAISED)}"


def number_forms(number: Number) -> tuple[str, str]:
    """The exact form, if it is brief, and a decimal to go with it, unless that would add nothing."""
    value, exact = Decimal(number["decimal"]), number.get("exact", "")
    if not exact:
        return "", f"≈\xa0{decimal_form(value)}"
    text = re.sub(r"\*?sqrt\((\d+)\)", r"√\1", exact).replace("-", "−").replace(" ", "")
    text = text if len(text) <= _BRIEF + 3 * ("√" in text) else ""
    if re.fullmatch(r"−?\d+", text):
        return text, ""
    terminates = _context(6).plus(value) == value and len(number["decimal"]) < DIGITS
    return text, f"{'=' if terminates else '≈'}\xa0{decimal_form(value)}"
