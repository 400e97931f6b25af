"""Plain text that every rendering can carry."""

import hashlib
import re
from collections.abc import Iterable

SUBSCRIPTED = re.compile(r"TV_(Q|w|tree)\b")
_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def printable(text: str) -> str:
    return _NOT_XML.sub("\ufffd", text)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(words: Iterable[str]) -> str:
    """`a, b and c`, each once."""
    distinct = list(dict.fromkeys(words))
    return " and ".join(filter(None, (", ".join(distinct[:-1]), *distinct[-1:])))


def sentence(clause: str) -> str:
    """A symbol such as w or ρ keeps its case."""
    start = clause.capitalize()[:1] if re.match(r"(a|[a-z]{2,}) ", clause) else clause[:1]
    return start + clause[1:] + "." * (not clause.endswith("."))


def file_name(name: str) -> str:
    """Users' names must neither leave the directory nor collide."""
    plain = re.sub(r"[^A-Za-z0-9_.-]+", "_", name).strip(".")[:80]
    return plain if plain == name else f"{plain}-{hashlib.sha256(name.encode()).hexdigest()[:8]}"
