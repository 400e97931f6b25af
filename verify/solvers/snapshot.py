"""A user's Python files as they were at one moment, and the modules made from them.

Python keeps one module under each name for good, and trusts a .pyc whose size and second match. So the text
is kept here and travels with the tasks, and its modules stand in `sys.modules` only while the solver runs.
"""

import ast
import hashlib
import importlib.util
import inspect
import os
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import chdir, contextmanager, suppress
from functools import lru_cache
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from itertools import islice
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any, NamedTuple

MAIN = "_solver"
"""The module name of a solver that is given as a file."""

_SPAWNED = str(Path(__file__).with_name("spawned"))
_SHARED = {
    "model",
    "cases",
    "reports",
    "verify",
    "numpy",
    "sympy",
    "mpmath",
    "flint",
    "__main__",
    "__mp_main__",
}
_RUNS_FILES = {"import_module", "__import__", "spec_from_file_location", "run_path", "run_module", "exec"}
_LOADS_LIBRARIES = {"CDLL", "LoadLibrary", "load_library", "dlopen"}


class Edited(Exception):
    """A file that the snapshot lacks was edited after it. No search may pass over this."""


class _File(NamedTuple):
    path: str | None
    """None for a folder that is imported without an `__init__.py`."""
    text: bytes
    folders: tuple[str, ...] | None


class _Loader(SourceFileLoader):
    def __init__(self, name: str, path: str, text: bytes) -> None:
        super().__init__(name, path)
        self.text = text

    def get_code(self, fullname: str) -> CodeType:
        return compile(self.text, self.path, "exec", dont_inherit=True)


class Snapshot:
    """Of the file `main`, or else of `package`, and of all that they import outside installed libraries."""

    def __init__(self, main: Path | None, package: str) -> None:
        self.main, self.package, self.taken = main, package, time.time()
        self.folder, self.path = os.getcwd(), list(map(os.path.abspath, sys.path))
        # Last on the path, so that a user's own `model.py` or `reports/` does not hide ours.
        self.path += [self.folder, *([str(main.parent), _SPAWNED] if main else [])]
        self.origin = (main, *self.path)
        self.files: dict[str, _File] = {}
        self.sealed, self.whole, self.compiled = False, True, False
        self._modules: dict[str, ModuleType] = {}
        self._libraries: set[str] = set()
        self._last: tuple[int, list[tuple[str, ModuleType]]] = (0, [])
        self._edited = ""

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_modules": {}, "_libraries": set(), "_last": (0, [])}

    @property
    def digest(self) -> str:
        """Where some code is out of sight, it equals no other snapshot's."""
        texts = sorted((name, file.text) for name, file in self.files.items())
        return hashlib.sha256(repr(texts if self.whole else self.taken).encode()).hexdigest()

    def is_current(self) -> bool:
        again = Snapshot(self.main, self.package)
        if not self.whole or again.origin != self.origin:
            return False
        again.path = self.path
        with again.entered():
            again.seal(self.files)
        return again.files == self.files

    def seal(self, names: Iterable[str]) -> None:
        """Add what these modules may import later, from inside a function."""
        importlib.invalidate_caches()
        waiting, seen, moves_path = set(names), set(), False
        while waiting:
            seen.add(name := waiting.pop())
            if file := self._file(name):
                imports, words = _mentions(file.text, name if file.folders else name.rpartition(".")[0])
                waiting |= imports - seen
                moves_path |= "sys.path" in words
        missing = (name for name in seen if "." not in name and name not in sys.modules)
        if moves_path and not all(name in self.files or self._spec(name) for name in missing):
            self.whole = False
        self.sealed = True

    @contextmanager
    def entered(self) -> Iterator[None]:
        """The caller's own modules, which may be stale or of the same name, are set aside meanwhile."""
        theirs, path = self._take_out(), sys.path
        sys.modules.update(self._modules)
        sys.path = list(
            dict.fromkeys([*self.path, *filter(os.path.isabs, path)] if self.sealed else self.path)
        )
        sys.meta_path.insert(0, self)
        os.environ["APRSOM_VERIFY_SOLVER"] = str(self.main)
        try:
            with chdir(self.folder if os.path.isdir(self.folder) else "."):
                yield
                self.folder = os.getcwd()
        finally:
            sys.meta_path.remove(self)
            self._modules, self.path, sys.path = self._take_out(), sys.path, path
            sys.modules.update(theirs)
            if self._edited:
                raise Edited(f"{self._edited} was edited during the run; start it again")

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        """The hook of `sys.meta_path`."""
        file = self._file(name, path)
        if file is None or not (file.path or ".py").endswith(".py"):
            return None
        spec = ModuleSpec(name, _Loader(name, file.path, file.text) if file.path else None, origin=file.path)
        spec.has_location = file.path is not None
        spec.submodule_search_locations = None if file.folders is None else list(file.folders)
        return spec

    def _file(self, name: str, folders: Sequence[str] | None = None) -> _File | None:
        if name in self.files:
            return self.files[name]
        parent, _, last = name.rpartition(".")
        if parent:
            package = self._file(parent)
            spec = package and PathFinder.find_spec(last, folders or package.folders or ())
        else:
            spec = None if name in sys.modules else self._spec(name)
        if not spec or not (parent or self._is_own(name, spec)):
            return None
        path, found = spec.origin if spec.has_location else None, spec.submodule_search_locations
        if path and not os.path.isfile(path):  # in an archive, or deleted
            self.whole = False
            return None
        file = _File(path, Path(path).read_bytes() if path else b"", None if found is None else tuple(found))
        if path and self.sealed and max(os.path.getmtime(path), os.path.getctime(path)) > self.taken:
            self._edited = path
        words = _mentions(file.text, name if file.folders else parent)[1]
        self.compiled |= not (path or ".py").endswith(".py") or bool(words & _LOADS_LIBRARIES)
        self.whole &= not self.compiled and not words & _RUNS_FILES
        return self.files.setdefault(name, file)

    def _spec(self, name: str) -> ModuleSpec | None:
        """Among the user's files, the solver's own neighbours come first."""
        if name == MAIN:
            return importlib.util.spec_from_file_location(name, self.main)
        specs = (finder.find_spec(name, None) for finder in sys.meta_path if not isinstance(finder, Snapshot))
        spec = next(filter(None, specs), None)
        if spec and self.main and self._is_own(name, spec):
            neighbour = PathFinder.find_spec(name, [str(self.main.parent)])
            return neighbour if neighbour and neighbour.has_location else spec
        return spec

    def _is_own(self, top: str, spec: ModuleSpec | None) -> bool:
        if top in _SHARED or not isinstance(spec, ModuleSpec):
            return False
        places = [str(spec.origin)] if spec.has_location else list(spec.submodule_search_locations or ())
        if top in sys.stdlib_module_names:
            places = [
                place for place in places if not place.startswith((sys.base_prefix, sys.base_exec_prefix))
            ]
        named = top in (MAIN, self.package)
        return any(named or not ("site-packages" in place or "dist-packages" in place) for place in places)

    def _take_out(self) -> dict[str, ModuleType]:
        count = len(sys.modules)  # taken first, so that what a thread imports meanwhile is not passed over
        tops = {name: name.partition(".")[0] for name in self._newer() if name not in self._libraries}
        own = {
            top
            for top in set(tops.values())
            if top in self.files
            or self._is_own(top, inspect.getattr_static(sys.modules.get(top), "__spec__", None))
        }
        self._libraries.update(name for name, top in tops.items() if top not in own)
        taken = {name: sys.modules.pop(name) for name, top in tops.items() if top in own}
        self._last = count - len(taken), _latest_modules(1)
        return taken

    def _newer(self) -> list[str]:
        """The modules since the last look, or in doubt all. Each call of the solver looks twice."""
        count, last = self._last
        latest = _latest_modules(max(len(sys.modules) - count, 0) + 1)
        return [name for name, _ in latest[:-1]] if latest[-1:] == last else list(sys.modules)


def _latest_modules(count: int) -> list[tuple[str, ModuleType]]:
    return list(islice(reversed(sys.modules.items()), count))


@lru_cache(maxsize=1024)
def _mentions(text: bytes, package: str) -> tuple[set[str], set[str]]:
    """The modules that its import statements may mean, and the names that it uses."""
    imports: set[str] = set()
    words: set[str] = set()
    with suppress(SyntaxError, ValueError):  # importing it will say so
        for node in ast.walk(ast.parse(text)):
            match node:
                case ast.Import(names):
                    imports.update(alias.name for alias in names)
                case ast.ImportFrom(module, names, level):
                    with suppress(ImportError):
                        base = importlib.util.resolve_name("." * level + (module or ""), package)
                        imports.update([base], (f"{base}.{alias.name}" for alias in names))
                case ast.Attribute(ast.Name("sys"), "path"):
                    words.add("sys.path")
                case ast.Name(word) | ast.Attribute(_, word) | ast.alias(word):
                    words.add(word)
    parents = {name.rsplit(".", depth)[0] for name in imports for depth in range(name.count(".") + 1)}
    return parents, words
