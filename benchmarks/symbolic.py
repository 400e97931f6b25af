"""Proving a user's solver, against only searching it."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

from benchmarks.harness import Row
from verify.proof.any_solver import ENGINE
from verify.running.engines import ENGINES

HOME = Path(__file__).parents[1]
CLAIMS = ("node.demand", "node.supply", "node.no_holding", "node.invariance")
SOLVERS = ("priority.py", "own_supply.py")
ROUNDS = 2


def cpu_of(command: list[str]) -> float:
    """With its helpers, which are killed at the end and so have to be watched."""
    environment, spent = os.environ | {"PYTHONPATH": str(HOME)}, dict[int, float]()
    with psutil.Popen(command, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as run:
        while run.poll() is None:
            try:
                spent |= {p.pid: sum(p.cpu_times()[:2]) for p in (run, *run.children(recursive=True))}
            except psutil.NoSuchProcess:
                continue
            time.sleep(0.05)
    return sum(spent.values())


def check(solver: str, verdict: str, *options: str) -> float:
    """CPU seconds for the whole command, which also decides `solver.answers` and writes the report."""
    with tempfile.TemporaryDirectory() as out:
        files = ("--solver", HOME / "examples/solvers" / solver, "--model", HOME / "examples/lwr.model.toml")
        words = ("check", *CLAIMS, *map(str, files), "--jobs", "1", "--out", out, *options)
        seconds = cpu_of([sys.executable, "-m", "verify", *words])
        found = {
            result["verdict"] for result in json.loads(Path(out, "results.json").read_bytes())["results"]
        }
    if found != {verdict}:
        raise RuntimeError(f"{solver}: expected {verdict}, found {', '.join(found)}")
    return seconds


def measure() -> list[Row]:
    searches = [word for name in ENGINES if name != ENGINE for word in ("--engine", name)]
    rows = []
    for solver in SOLVERS:
        times = [(check(solver, "proved"), check(solver, "survived", *searches)) for _ in range(ROUNDS)]
        proof, search = map(min, zip(*times, strict=True))
        what, detail = f"proving {solver} at 2 × 2", f"{proof:.1f} s against {search:.1f} s of CPU time"
        rows.append(Row(what, "searching it", proof / search, 2, at_most=True, detail=detail))
    return rows
