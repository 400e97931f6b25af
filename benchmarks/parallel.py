"""A thorough run on two workers against one, by the clock on the wall. It needs two idle cores."""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from benchmarks.harness import Row

RUN = ("check", "P2.hbar", "P3", "--model", "arz", "--model", "greenshields", "--profile", "thorough")


def timed(arguments: Sequence[str], jobs: int) -> tuple[float, Any]:
    """The seconds that the command takes, start-up and report included, and its results."""
    with tempfile.TemporaryDirectory() as out:
        command = [sys.executable, "-m", "verify", *arguments, "--jobs", str(jobs), "--out", out]
        start = time.perf_counter()
        done = subprocess.run(command, capture_output=True, text=True, cwd=Path(__file__).parents[1])
        seconds, path = time.perf_counter() - start, Path(out, "results.json")
        document = json.loads(path.read_bytes()) if path.exists() else None
    if document is None or document["run"]["errors"]:
        raise RuntimeError(f"the run failed:\n{done.stdout}{done.stderr}")
    return seconds, document["results"]


def measure(arguments: Sequence[str] = RUN) -> list[Row]:
    (one, results), (two, again) = timed(arguments, 1), timed(arguments, 2)
    if results != again:
        raise RuntimeError("the results depend on the number of workers")
    return [
        Row(
            "a thorough run on 2 workers",
            "1 worker",
            one / two,
            1.7,
            detail=f"{two:.0f} s against {one:.0f} s",
        )
    ]
