"""Which code a process runs."""

import hashlib
import platform
from contextlib import suppress
from importlib import metadata
from pathlib import Path

_RECORDED = ("aprsom-verify", "sympy", "mpmath", "python-flint", "z3-solver", "cvc5", "hypothesis", "numpy")


def digest_of(home: Path) -> str:
    """The same on every system, whatever its line ends and its order of paths."""
    digest = hashlib.sha256()
    for package in ("model", "cases", "reports", "verify"):
        for path in sorted((home / package).rglob("[!.]*.py"), key=Path.as_posix):
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


CODE = digest_of(Path(__file__).parents[2])
"""Taken on import: files that change later are not what this process has loaded."""


def versions() -> dict[str, str]:
    found = {"python": platform.python_version()}
    for name in _RECORDED:
        with suppress(metadata.PackageNotFoundError):
            found[name] = metadata.version(name)
    return found
