"""Put a command's files into its `--out` directory."""

import tempfile
from pathlib import Path

from model.errors import InputError


def write_files(out: Path, files: dict[str, str]) -> None:
    """All files are written aside first, so that earlier ones are never left half overwritten."""
    try:
        out.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".stage-", dir=out) as stage:
            for name, text in files.items():
                Path(stage, name).write_text(text, encoding="utf-8")
            for name in files:
                Path(stage, name).replace(out / name)
    except OSError as error:
        raise InputError(f"cannot be written to: {error.strerror}", "--out", str(out)) from None
