"""Plain text that every rendering can carry."""

import hashlib
import html
import re
from collections.abc import Iterable
from functools import lru_cache

SUBSCRIPTED = re.compile(r"TV_(Q|w|tree)\b")
_PAPERS_CAPITAL = re.compile(r"^[hp](?=\d)|(?<=\.)[abcp](?=\d+(\.|$))")
_DEVICE = re.compile(r"(aux|con|nul|prn|com\d|lpt\d)(\.|$)", re.IGNORECASE)
_OUR_ENDING = re.compile(r"-(worst|[0-9a-f]{8})$")
_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def printable(text: str) -> str:
    return text if text.isprintable() else _NOT_XML.sub("\ufffd", text)


@lru_cache(maxsize=8192)
def escaped(text: str) -> str:
    """For the text of an element in HTML or XML, and not for an attribute."""
    return html.escape(printable(text), quote=False)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(words: Iterable[str]) -> str:
    """`a, b and c`, each once."""
    distinct = list(dict.fromkeys(words))
    return " and ".join(filter(None, (", ".join(distinct[:-1]), *distinct[-1:])))


@lru_cache(maxsize=4096)
def sentence(clause: str) -> str:
    """A symbol such as w or ρ keeps its case."""
    start = clause.capitalize()[:1] if re.match(r"a |[a-z]{2,},? ", clause) else clause[:1]
    return start + clause[1:] + "." * (not clause.endswith("."))


@lru_cache(maxsize=4096)
def file_name(name: str) -> str:
    """Users' names must neither leave the directory, nor collide, nor name a device of Windows.

    macOS and Windows ignore case. So of all spellings of a name just one goes without a hash: that in small
    letters, but for the paper's labels, such as P2 and .A1.
    """
    plain = re.sub(r"[^A-Za-z0-9_.-]+", "_", name).strip(".")[:80]
    plain = "_" * bool(_DEVICE.match(plain)) + plain
    usual = _PAPERS_CAPITAL.sub(lambda letter: letter[0].upper(), plain.lower())
    if name == usual and not _OUR_ENDING.search(name):
        return name
    return f"{plain}-{hashlib.sha256(name.encode()).hexdigest()[:8]}"
