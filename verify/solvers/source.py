"""Find a user's solver by `path.py[:name]` or `package.module[:name]`, and import it."""

import hashlib
import importlib
import importlib.util
import inspect
import sys
import traceback
from collections.abc import Callable
from contextlib import redirect_stdout
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from model.errors import InputError

BUILT_IN_NAMES = ("aprsom", "strict", "proportional")
DEFAULT_NAME = "solve"
MAX_TOLERANCE = 1e-4
MAX_SECONDS = 3600

importing = False
"""True while a user's module is being imported."""


class Source(NamedTuple):
    reference: str
    folder: Path
    """Where the reference was given."""

    def error(self, cause: str) -> InputError:
        return InputError(cause, f"--solver {self.reference}")


class Options(NamedTuple):
    """What the solver's module says of it, and a digest of its file."""

    tolerance: float | None
    seconds: float | None
    digest: str


def split(reference: str) -> tuple[str, str]:
    """The place and the name. The colon of a drive letter is part of the place."""
    place, colon, name = reference.rpartition(":")
    is_name = all(part.isidentifier() for part in name.split(".")) and not name.endswith(".py")
    return (place, name) if colon and is_name else (reference, DEFAULT_NAME)


@cache
def function_of(source: Source) -> Callable[[Any], Any]:
    found: Any = _module(source)
    name = split(source.reference)[1]
    for part in name.split("."):
        if not hasattr(found, part):
            raise source.error(f"there is no function `{name}`; to name another, add :NAME")
        found = getattr(found, part)
    try:
        inspect.signature(found).bind("problem")
    except TypeError:
        raise source.error(f"`{name}` must be a function of one argument, the problem") from None
    except ValueError:  # compiled functions may have no signature
        pass
    return found  # type: ignore[no-any-return]


def options_of(source: Source) -> Options:
    function_of(source)
    module = _module(source)

    def setting(name: str, most: float) -> float | None:
        value = getattr(module, name, None)
        if value is not None and not (isinstance(value, int | float) and 0 < value <= most):
            raise source.error(f"{name} must be a number above 0 and at most {most:g}, not {value!r}")
        return value

    path = Path(getattr(module, "__file__", None) or "")
    digest = hashlib.sha256(path.read_bytes() if path.is_file() else b"").hexdigest()
    return Options(setting("TOLERANCE", MAX_TOLERANCE), setting("SECONDS", MAX_SECONDS), digest)


def described(error: BaseException) -> str:
    """The error, and the last line outside this toolkit and Python's own machinery that it passed."""
    home = Path(__file__).parents[2]
    ours = ("<", *(str(home / package / "_")[:-1] for package in ("model", "cases", "verify")))
    frames = [f for f in traceback.extract_tb(error.__traceback__) if not f.filename.startswith(ours)]
    frames = [f for f in frames if Path(f.filename).parent.name != "importlib"]
    place = f" ({Path(frames[0].filename).name}, line {_last_line(frames)})" if frames else ""
    return f"{type(error).__name__}: {str(error)[:200]}".removesuffix(": ") + place


def _last_line(frames: list[traceback.FrameSummary]) -> int | None:
    return [frame for frame in frames if frame.filename == frames[0].filename][-1].lineno


@cache
def _module(source: Source) -> ModuleType:
    global importing
    place = split(source.reference)[0]
    path = source.folder / (place if place.endswith(".py") else f"{place}.py")
    if place.endswith(".py") and not path.is_file():
        raise source.error("there is no such file")
    # Last on the path, so that a user's own `model.py` or `reports/` does not hide ours.
    for folder in (source.folder, *([path.parent] if path.is_file() else [])):
        if str(folder) not in sys.path:
            sys.path.append(str(folder))
    importing, writes, sys.dont_write_bytecode = True, sys.dont_write_bytecode, True
    try:
        with redirect_stdout(sys.stderr):
            return _from_file(path) if path.is_file() else _by_name(place, source)
    except InputError as error:
        raise source.error(error.cause) from None
    except (Exception, SystemExit) as error:
        raise source.error(f"importing it raises {described(error)}") from None
    finally:
        importing, sys.dont_write_bytecode = False, writes


def _from_file(path: Path) -> ModuleType:
    name = f"_solver_{hashlib.sha256(bytes(path.resolve())).hexdigest()[:12]}"
    if name in sys.modules:
        return sys.modules[name]
    spec = importlib.util.spec_from_file_location(name, path)
    assert spec is not None and spec.loader is not None
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    try:
        spec.loader.exec_module(module)
    except BaseException:
        del sys.modules[name]
        raise
    return module


def _by_name(place: str, source: Source) -> ModuleType:
    importlib.invalidate_caches()
    parts = place.split(".")
    if not all(map(str.isidentifier, parts)) or importlib.util.find_spec(parts[0]) is None:
        raise source.error(f"is not a .py file, a module or a built-in solver ({', '.join(BUILT_IN_NAMES)})")
    return importlib.import_module(place)
