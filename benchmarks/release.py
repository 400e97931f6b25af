"""Whole runs and the report, against the first release. It needs git and two idle cores."""

import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from benchmarks.harness import Row

RELEASE = "3b1c721"
HOME = Path(__file__).parents[1]
SPEED_UPS = {"default": 2, "quick": 3}
ROUNDS = 2


class Run(NamedTuple):
    seconds: float
    claims: list[str]
    screened: int
    megabytes: float


def unpack(commit: str, folder: Path) -> Path:
    archive = subprocess.run(["git", "archive", commit], cwd=HOME, capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extractall(folder, filter="data")
    return folder


def timed(tree: Path, *arguments: str) -> float:
    """The seconds of `python -m ...` on this tree's code. A run that fails has no time."""
    command, environment = [sys.executable, "-m", *arguments], os.environ | {"PYTHONPATH": str(tree)}
    start = time.perf_counter()
    done = subprocess.run(command, cwd=tree, env=environment, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(f"{arguments[0]} failed in {tree}:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
    return time.perf_counter() - start


def check(tree: Path, profile: str, claims: list[str]) -> Run:
    """With no `claims`, all of them. The run must give the verdicts of its tree's baseline."""
    with tempfile.TemporaryDirectory() as out:
        chosen = ("check", *claims) if claims else ("all",)
        seconds = timed(tree, "verify", *chosen, "--profile", profile, "--jobs", "2", "--out", out)
        document = json.loads(Path(out, "results.json").read_bytes())
        size = sum(path.stat().st_size for path in Path(out).rglob("*") if path.is_file())
    rows = [
        row for study in document["studies"] if study["title"] == "Batch screening" for row in study["rows"]
    ]
    ids = list(dict.fromkeys(result["claim"] for result in document["results"]))
    return Run(seconds, ids, sum(int(row[-1]) for row in rows), size / 1e6)


def speed_up(what: str, old: float, new: float, target: float) -> Row:
    return Row(what, RELEASE, old / new, target, detail=f"{new:.0f} s against {old:.0f} s")


def runs(release: Path, profile: str) -> list[Row]:
    """The two take turns, so that a busy spell hits both alike, and the quickest run of each counts."""
    olds, news = [], []
    for _ in range(ROUNDS):
        olds.append(check(release, profile, []))
        news.append(check(HOME, profile, olds[0].claims))
    old, new = min(olds), min(news)
    rows = [speed_up(f"all, {profile} profile", old.seconds, new.seconds, SPEED_UPS[profile])]
    if profile == "default":
        sizes = f"{new.megabytes:.1f} MB against {old.megabytes:.1f} MB"
        every = check(HOME, profile, [])
        what = f"the same with all {len(every.claims)} claims of today"
        rows += [
            speed_up(what, old.seconds, every.seconds, 1),
            Row(
                "interactions that it screens",
                "ten million",
                new.screened / 1e7,
                1,
                detail=f"{new.screened:,}",
            ),
            Row("its report", "20 MB", new.megabytes / 20, 1, at_most=True, detail=sizes),
        ]
    return rows


@contextmanager
def released() -> Iterator[Path]:
    """The release's tree. Both it and today's are compiled, so that neither pays for that."""
    with tempfile.TemporaryDirectory() as folder:
        release = unpack(RELEASE, Path(folder))
        for tree in (release, HOME):
            timed(tree, "compileall", "-q", "model", "cases", "verify", "reports")
        yield release


def measure() -> list[Row]:
    with released() as release:
        return [row for profile in SPEED_UPS for row in runs(release, profile)]
