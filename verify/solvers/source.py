"""Find a user's solver by `path.py[:name]` or `package.module[:name]`, and import it."""

import importlib
import importlib.util
import inspect
import sys
import sysconfig
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from model.errors import InputError
from verify.sandbox.starting import forbid_copies
from verify.solvers.snapshot import MAIN, Snapshot

BUILT_IN_NAMES = ("aprsom", "strict", "proportional", "soft", "max-flux", "tilted")
DEFAULT_NAME = "solve"
MAX_TOLERANCE = 1e-4
MAX_SECONDS = 3600
_LIBRARIES = [sysconfig.get_path(name) for name in ("platlib", "purelib", "stdlib")]

importing = False
"""True while a user's module is being imported."""


class Source(NamedTuple):
    """One version of a solver."""

    reference: str
    version: str

    def error(self, cause: str) -> InputError:
        return InputError(cause, f"--solver {self.reference}")


class Options(NamedTuple):
    """What the solver's module says of it, and its code."""

    tolerance: float | None
    seconds: float | None
    code: Snapshot


class Cold(Exception):
    """This process is not ready for the call: it is new, or has run another version since."""


_installed: dict[Source, Snapshot] = {}


def split(reference: str) -> tuple[str, str]:
    """The place and the name. The colon of a drive letter is part of the place."""
    place, colon, name = reference.rpartition(":")
    is_name = all(part.isidentifier() for part in name.split(".")) and not name.endswith(".py")
    return (place, name) if colon and is_name else (reference, DEFAULT_NAME)


def snapshot_of(reference: str) -> Snapshot:
    """Still empty: `options_of` fills it."""
    place = split(reference)[0]
    path = Path.cwd() / (place if place.endswith(".py") else f"{place}.py")
    if place.endswith(".py") and not path.is_file():
        raise InputError("there is no such file", f"--solver {reference}")
    return Snapshot(path, "") if path.is_file() else Snapshot(None, place.partition(".")[0])


def install(source: Source, code: Snapshot) -> None:
    """Make `code` what this process runs for `source`, in place of any other version."""
    if source not in _installed:
        for older in [other for other in _installed if other.reference == source.reference]:
            del _installed[older]
        _installed[source] = code
        importlib.invalidate_caches()


def holds_compiled_code(but: Source) -> bool:
    """A process cannot load a compiled library anew."""
    return any(code.compiled for source, code in _installed.items() if source != but)


@contextmanager
def running(source: Source) -> Iterator[Callable[[Any], Any]]:
    """The function, to be called inside."""
    if source not in _installed:
        raise Cold
    with running_from(source, _installed[source]) as function:
        yield function


@contextmanager
def running_from(source: Source, code: Snapshot) -> Iterator[Callable[[Any], Any]]:
    """The same, from a snapshot that has modules of its own."""
    forbid_copies()
    with code.entered():
        found: Any = _module(source, code)
        name = split(source.reference)[1]
        for part in name.split("."):
            if not hasattr(found, part):
                raise source.error(f"there is no function `{name}`; to name another, add :NAME")
            found = getattr(found, part)
        yield found


def options_of(source: Source, code: Snapshot) -> Options:
    install(source, code)
    with running(source) as function:
        module = _module(source, code)
        code.seal(list(code.files))
    try:
        inspect.signature(function).bind("problem")
    except TypeError:
        name = split(source.reference)[1]
        raise source.error(f"`{name}` must be a function of one argument, the problem") from None
    except ValueError:  # compiled functions may have no signature
        pass

    def setting(name: str, most: float) -> float | None:
        value = getattr(module, name, None)
        if value is not None and not (isinstance(value, int | float) and 0 < value <= most):
            raise source.error(f"{name} must be a number above 0 and at most {most:g}, not {value!r}")
        return value

    return Options(setting("TOLERANCE", MAX_TOLERANCE), setting("SECONDS", MAX_SECONDS), code)


def described(error: BaseException) -> str:
    """The error, and the last line of the user's own that it passed; then the one in their first file."""
    home = Path(__file__).parents[2]
    ours = ("<", *(str(home / package / "_")[:-1] for package in ("model", "cases", "verify")))
    frames = [f for f in traceback.extract_tb(error.__traceback__) if not f.filename.startswith(ours)]
    frames = [f for f in frames if Path(f.filename).parent.name != "importlib"]
    text = f"{type(error).__name__}: {str(error)[:200]}".removesuffix(": ")
    if not frames:
        return text
    first = Path(frames[0].filename)
    own = [f for f in frames if not _is_library(Path(f.filename), first)]
    caller = [f for f in own if f.filename == frames[0].filename][-1]
    places = (f"{Path(f.filename).name}, line {f.lineno}" for f in (own[-1], caller))
    return f"{text} ({', called from '.join(dict.fromkeys(places))})"


def _is_library(file: Path, solver: Path) -> bool:
    """Whether it is installed, and not in the package of a solver that is installed too."""
    for folder in _LIBRARIES:
        if file.is_relative_to(folder):
            return not solver.is_relative_to(Path(folder, file.relative_to(folder).parts[0]))
    return False


def _module(source: Source, code: Snapshot) -> ModuleType:
    global importing
    name = MAIN if code.main else split(source.reference)[0]
    if name in sys.modules:
        return sys.modules[name]
    parts = name.split(".")
    if not all(map(str.isidentifier, parts)) or importlib.util.find_spec(parts[0]) is None:
        raise source.error(f"is not a .py file, a module or a built-in solver ({', '.join(BUILT_IN_NAMES)})")
    importing = True
    try:
        with redirect_stdout(sys.stderr):
            return importlib.import_module(name)
    except InputError as error:
        raise source.error(error.cause) from None
    except (Exception, SystemExit) as error:
        raise source.error(f"importing it raises {described(error)}") from None
    finally:
        importing = False
