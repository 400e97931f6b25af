"""From the bytes of a file, however an editor saved them, to text that TOML or JSON accepts."""

import json
import re

from model.errors import InputError
from model.expression.syntax import canonical_name
from model.spelling import visible

_PART = re.compile(
    r"(?P<comment>#[^\n]*)"
    r'|(?P<string>"""(?:\\.|[^\\])*?(?:"{3,5}|\Z)|\'\'\'.*?(?:\'{3,5}|\Z)|"(?:\\.|[^"\\\n])*"?|\'[^\'\n]*\'?)'
    r"|[“„](?P<curly>[^“”„\"\n]*)[”“]"
    r"|(?P<word>\w+)|(?P<odd>[^\x00-\x7f]|\x1a)",
    re.DOTALL,
)
_UNDECODED = re.compile("[\udc80-\udcff]")
_PLAIN = {"−": "-", "–": "-", "\x1a": ""}


def decoded(content: bytes) -> str:
    """UTF-8, UTF-16 or UTF-32, with any line ends. Text in quotes is left as it is."""
    encoding = json.detect_encoding(content)
    try:
        text = content.decode(encoding, "surrogateescape" if encoding.startswith("utf-8") else "strict")
    except UnicodeError:
        raise InputError("is not a text file, or is cut short; save it as UTF-8") from None
    if "\0" in text:
        raise InputError("is not a text file; save it as plain text in UTF-8")
    return _PART.sub(_mended, text.replace("\r\n", "\n").replace("\r", "\n"))


def _mended(part: re.Match[str]) -> str:
    found = part.group()
    if part["comment"]:
        return "#"
    if _UNDECODED.search(found):  # which code page it is cannot be told, and outside a comment it matters
        line = part.string.count("\n", 0, part.start()) + 1
        raise InputError("has a character that is not UTF-8; save the file as UTF-8", f"line {line}")
    if part["curly"] is not None:
        return f'"{part["curly"]}"'
    if part["odd"]:
        return " " if found.isspace() else _PLAIN.get(found, visible(found))
    if part["word"] and not found.isascii() and found[0].isalpha():  # TOML allows a key like ρ only in quotes
        return f'"{canonical_name(found)}"'
    return found
