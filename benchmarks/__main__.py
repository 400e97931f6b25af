"""`python -m benchmarks [NAME...]` prints one table, and exits with 1 if a target is missed."""

import argparse
import importlib
import pkgutil
import sys
from pathlib import Path

from rich.console import Console
from rich.table import Table

from benchmarks.harness import Row


def names() -> list[str]:
    modules = pkgutil.iter_modules([str(Path(__file__).parent)])
    return [m.name for m in modules if not m.ispkg and m.name not in ("__main__", "harness")]


def table(rows: list[Row]) -> Table:
    shown = Table("what", "against", "ratio", "target", "holds", "figures")
    for row in rows:
        target = f"{'≤' if row.at_most else '≥'} {row.target:g}"
        shown.add_row(
            row.what, row.against, f"{row.ratio:.4g}", target, "yes" if row.holds else "NO", row.detail
        )
    return shown


def main() -> int:
    parser = argparse.ArgumentParser(
        "python -m benchmarks", description="Measure the speed and memory targets."
    )
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(names())}; default: all")
    chosen = parser.parse_args().names or names()
    if unknown := [name for name in chosen if name not in names()]:
        parser.error(f"no benchmark is named {unknown[0]!r}; choose from {', '.join(names())}")
    rows: list[Row] = []
    for name in chosen:
        print(f"measuring {name}", file=sys.stderr)
        rows += importlib.import_module(f"benchmarks.{name}").measure()
    Console(markup=False, width=None if sys.stdout.isatty() else 180).print(table(rows))
    return 0 if all(row.holds for row in rows) else 1


if __name__ == "__main__":
    sys.exit(main())
