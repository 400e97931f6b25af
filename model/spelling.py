"""Users' names as they are meant, and users' values as a file would spell them."""

import re
import unicodedata
from collections.abc import Mapping

from model.errors import InputError

_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u2060\ufeff]")
"""What editors and PDFs leave behind: soft hyphens, spaces of no width, and marks of direction."""
_JOINERS = "\u200c\u200d"
"""These cannot be seen either, but some scripts spell words with them."""


def visible(text: str) -> str:
    """With each kind of space as a plain one, and nothing that cannot be seen."""
    if text.isascii():
        return text.replace("\t", " ").strip()
    spaced = (" " if c == "\t" or unicodedata.category(c) == "Zs" else c for c in _INVISIBLE.sub("", text))
    return "".join(spaced).strip()


def one_line(text: str, longest: int) -> str:
    """A name, fit for a table and a file name."""
    name = visible(text)
    if not name:
        raise InputError("is empty")
    if len(name.splitlines()) > 1:
        raise InputError("must be one line")
    if len(name) > longest:
        raise InputError(f"has {len(name)} characters, and may have at most {longest}")
    if odd := next((c for c in name if not (c.isprintable() or c in _JOINERS)), None):
        raise InputError(f"holds {character(odd)}, which cannot be printed; remove it")
    return name


def character(c: str) -> str:
    """One that cannot be seen goes by its number and its name."""
    return repr(c) if c.isprintable() else f"U+{ord(c):04X} {unicodedata.name(c, '').lower()}".strip()


def found(value: object) -> str:
    """For "expected ..., found ...", in the words of TOML and JSON and not of Python."""
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    if isinstance(value, Mapping | list | tuple):
        return "a table" if isinstance(value, Mapping) else "a list"
    return repr(value[:40]) if isinstance(value, str) else str(value)[:40]
