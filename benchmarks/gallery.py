"""A check and `model` on each published model, against the same on `arz`. It needs two idle cores."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from benchmarks.harness import Row

ROOT = Path(__file__).parents[1]
GALLERY = sorted((ROOT / "examples" / "gallery").glob("*.model.toml"))
CHECK = ("check", "P2", "P3", "transversal", "--profile", "quick", "--model")
_NO_VERDICT = "metanet.model.toml"
"""It is outside (H1), so the solvers refuse it."""


def seconds(command: Sequence[str], model: Path | str) -> float:
    """By the clock on the wall, with start-up and the report."""
    with tempfile.TemporaryDirectory() as out:
        start = time.perf_counter()
        words = [sys.executable, "-m", "verify", *command, str(model), "--out", out]
        done = subprocess.run(words, capture_output=True, encoding="utf-8", cwd=ROOT)
        taken = time.perf_counter() - start
    is_open = "undecided" in done.stdout and Path(model).name != _NO_VERDICT
    if done.returncode not in (0, 1) or "Traceback" in done.stderr or is_open:
        raise RuntimeError(f"{model} was not decided:\n{done.stdout}{done.stderr}")
    return taken


def _slowest(what: str, command: Sequence[str], target: float, models: Sequence[Path]) -> Row:
    """`arz` runs before, amid and after the others, and its middle time counts."""
    halves, base, times = (models[::2], models[1::2]), [seconds(command, "arz")], dict[str, float]()
    for half in halves:
        times |= {model.name.split(".")[0]: seconds(command, model) for model in half}
        base.append(seconds(command, "arz"))
    usual, worst = sorted(base)[1], sorted(times, key=times.__getitem__, reverse=True)[:3]
    detail = ", ".join(f"{name} {times[name]:.1f} s" for name in worst) + f"; arz {usual:.1f} s"
    return Row(
        f"{what}, slowest of {len(models)} models", "arz", times[worst[0]] / usual, target, True, detail
    )


def measure(models: Sequence[Path] = GALLERY) -> list[Row]:
    return [_slowest("a quick check", CHECK, 3, models), _slowest("`model`", ("model",), 10, models)]
