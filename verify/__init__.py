"""Claims, the engines that decide them, the runner and the command line."""

import importlib
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType

_MOVED = {
    "verify.appendix": "verify.proof.appendix",
    "verify.catalogue": "verify.claims.catalogue",
    "verify.commands": "verify.cli.commands",
    "verify.engines": "verify.running.engines",
    "verify.proof.appendix.facts": "verify.proof.appendix.line_premises",
    "verify.proof.junction.facts": "verify.proof.junction.interaction",
    "verify.repair": "verify.proof.junction",
    "verify.smt": "verify.proof.smt",
    "verify.witness": "verify.judge.witness",
}
"""Import paths that a release's manual names, and the modules that they stand for."""


def _now(name: str) -> str:
    """What lies below a moved package moves with it; else it would be loaded twice."""
    parent, dot, last = name.rpartition(".")
    name = f"{_now(parent)}.{last}" if dot else name
    return _MOVED.get(name, name)


class _Released:
    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        return ModuleSpec(name, self) if _now(name) != name else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = importlib.import_module(_now(module.__name__))


sys.meta_path.insert(0, _Released())
