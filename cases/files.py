"""Read a TOML or JSON file into plain data. Every input file comes through here.

Decimals stay exact. Keys are trimmed and put in lower case, save those that are the user's own names.
"""

import json
import re
import tomllib
from collections.abc import Iterable
from decimal import Decimal
from pathlib import Path
from typing import Any

from cases.decoding import decoded
from model.errors import InputError, located
from model.expression.syntax import MAX_DIGITS, canonical_name
from model.spelling import found, visible

MAX_BYTES = 2_000_000
MAX_NESTING = 20

_OWN_NAMES = ("parameters", "definitions", "expected", "limit", "point")
"""Tables whose keys keep their case: a parameter Q is not the parameter q."""

_MENDS = (
    (r"^```", "remove the code fence"),
    (r"[=:\[,]\s*-?[\d.]+\s*/\s*\d", 'put a fraction in quotes, as in "1/3"'),
    (r"[=:]\s*-?\d+,\d", "write decimals with a point, as in 0.5"),
    (r"[=:\[,]\s*-?(\.\d|\d+\.(?!\d))", "a decimal point needs a digit on both sides, as in 0.5"),
    (r"=\s*(null|None|nil)\b", "TOML has no null; give a value, or leave the key out"),
    (r"(^|\s)(//|/\*|%)", "a comment begins with #"),
    (r"=\s*(?!true|false)[^\W\d]", "put names and formulas in quotes"),
    (r"\\", "write / in a path, and no backslash in a formula"),
    (r";", "separate entries by commas"),
    (r"^\s*\w+\s*:", "write key = value"),
)
_JSON_MENDS = (
    (r",[\]}]|.,\s*[\]}]", "remove the comma before the closing bracket"),
    (r".'", 'put text in double quotes, as in "rho"'),
    (r".(None|True|False)\b", "JSON writes null, true and false"),
    (r"[{,]\w", 'put keys in double quotes, as in "rho"'),
)
"""Each pattern begins with the last character that was read."""

_COMMENTS = r"(?:\s|(?:#|//)[^\n]*+|/\*(?s:.*?)\*/)*+"
_OPENS_AS_JSON = re.compile(_COMMENTS + r"\{")
_OPENS_AS_TOML = re.compile(_COMMENTS + r"[\w\"-]+\s*=")


def read_data(path: Path) -> dict[str, Any]:
    with located(file=str(path)):
        try:
            with path.open("rb") as file:
                content = file.read(MAX_BYTES + 1)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot be read: {getattr(error, 'strerror', None) or error}") from None
        if len(content) > MAX_BYTES:
            raise InputError(f"is larger than {MAX_BYTES // 10**6} MB")
        data = _parsed(decoded(content), path.suffix.lower() == ".json")
        if not data:
            raise InputError("is empty")
        return _table(data.items(), 0, fold=True)


def _parsed(text: str, named_json: bool) -> dict[str, Any]:
    try:
        if not _OPENS_AS_JSON.match(text):
            try:
                return _toml(text)
            except tomllib.TOMLDecodeError:
                if not named_json or _OPENS_AS_TOML.match(text):
                    raise
        return _json(text)
    except (json.JSONDecodeError, tomllib.TOMLDecodeError) as error:
        raise _syntax_error(error, text) from None
    except RecursionError:
        raise InputError(f"is nested more than {MAX_NESTING} deep") from None
    except InputError:
        raise
    except (ValueError, ArithmeticError):
        raise InputError(f"has a number with more than {MAX_DIGITS} digits, or a vast exponent") from None


def _toml(text: str) -> dict[str, Any]:
    if re.search(rf"(?:\.\s*[\w\"'-]+\s*){{{MAX_NESTING}}}", text):
        raise RecursionError  # tomllib takes quadratic time over a long dotted key
    return tomllib.loads(text, parse_float=Decimal)


def _json(text: str) -> dict[str, Any]:
    data = json.loads(text, parse_float=Decimal, object_pairs_hook=_unique)
    if not isinstance(data, dict):
        raise InputError(f"expected a table in curly brackets, found {found(data)}")
    return data


def _syntax_error(error: ValueError, text: str) -> InputError:
    lines = text.rstrip().split("\n")
    place = re.search(r"line (\d+),? column \d+", str(error))
    number = min(int(place[1]), len(lines)) if place else len(lines)
    line = lines[number - 1].strip()[:200]
    language, cause = ("JSON", error.msg) if isinstance(error, json.JSONDecodeError) else ("TOML", str(error))
    unquoted = re.sub(r'"[^"\\]*"', '""', line)
    mend = next((f"; {mend}" for pattern, mend in _MENDS if re.search(pattern, unquoted)), "")
    if isinstance(error, json.JSONDecodeError):
        if text.startswith(("#", "//", "/*"), error.pos):
            return InputError("JSON has no comments; remove this one", f"line {number}")
        before, rest = text[: error.pos].rstrip()[-1:], text[error.pos : error.pos + 9]
        mend = next(
            (f"; {own}" for pattern, own in _JSON_MENDS if re.match(pattern, f"{before:1}{rest}")), mend
        )
    cause = cause.partition(" (at ")[0][:100]
    return InputError(f"{line[:80]!r} is not {language} ({cause}){mend}", f"line {number}")


def _unique(pairs: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    table: dict[str, Any] = {}
    for key, value in pairs:
        if key in table:
            raise InputError("is given twice; keep one", key[:40])
        table[key] = value
    return table


def _table(pairs: Iterable[tuple[str, Any]], depth: int, fold: bool) -> dict[str, Any]:
    entries = []
    for written, value in pairs:
        key = re.sub(r"[\s-]+", "_", canonical_name(written.lower())) if fold else visible(written)
        with located(key[:40]):
            entries.append((key, _tidied(value, depth + 1, fold and key not in _OWN_NAMES)))
    return _unique(entries)


def _tidied(value: Any, depth: int, fold: bool) -> Any:
    if depth > MAX_NESTING:
        raise InputError(f"is nested more than {MAX_NESTING} deep")
    if isinstance(value, dict):
        return _table(value.items(), depth, fold)
    if isinstance(value, int) and value.bit_length() > 4 * MAX_DIGITS:
        raise InputError(f"a number has more than {MAX_DIGITS} digits")
    return [_tidied(entry, depth + 1, fold) for entry in value] if isinstance(value, list) else value
