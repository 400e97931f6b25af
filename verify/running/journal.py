"""The findings of finished tasks, kept beside the report until the run is complete, for `--resume`."""

import hashlib
from contextlib import suppress
from pathlib import Path

import msgspec

from reports.writing import writing_to
from verify.judge.evidence import Findings
from verify.running.task import Task
from verify.running.versions import CODE, versions

FOLDER = ".journal"


class Journal:
    def __init__(self, out: Path) -> None:
        self._folder, self._used = out / FOLDER, list[Path]()
        self._code = repr((CODE, versions())).encode()  # findings of other code must not pass for ours

    def _path(self, task: Task) -> Path:
        """Named after all that the findings depend on, so that a changed request finds nothing stale."""
        identity = repr((task.name, task.function.__module__, task.job, task.claims, task.arguments)).encode()
        digest = hashlib.sha256(self._code + identity)
        self._used.append(self._folder / f"{digest.hexdigest()[:32]}.json")
        return self._used[-1]

    def keep(self, task: Task, findings: Findings) -> None:
        if not findings.errors:
            with writing_to(self._folder.parent):
                self._folder.mkdir(exist_ok=True)
                self._path(task).write_bytes(msgspec.json.encode(findings))

    def recall(self, task: Task) -> Findings | None:
        try:
            return msgspec.json.decode(self._path(task).read_bytes(), type=Findings)
        except (OSError, msgspec.MsgspecError):  # never written, or cut short
            return None

    def clear(self) -> None:
        """What another, interrupted run has left stays."""
        for path in self._used:
            path.unlink(missing_ok=True)
        with suppress(OSError):
            self._folder.rmdir()
