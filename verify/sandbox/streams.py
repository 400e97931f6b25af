"""Standard streams that outlive their reader, so that `| head` changes no verdict and ends no run."""

import errno
import io
import os
import sys
from typing import Any, TextIO


class _Forgiving(io.FileIO):
    def write(self, data: Any) -> int:
        try:
            return super().write(data)
        except OSError as error:
            if self.fileno() == 1 and error.errno not in (errno.EPIPE, errno.EINVAL):  # EINVAL on Windows
                os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or the flush at exit would fail again
                raise  # a result that a full disk cuts short must not pass for whole
            return len(data)


def forgiving(stream: TextIO | None) -> TextIO:
    """Characters that the stream lacks are replaced: not every terminal has ρ."""
    if stream is None:
        return open(os.devnull, "w", encoding="utf-8")
    is_standard = stream in (sys.__stdout__, sys.__stderr__)
    if not stream.isatty() and is_standard:
        raw = _Forgiving(stream.fileno(), "w", closefd=False)
        return io.TextIOWrapper(io.BufferedWriter(raw), stream.encoding, "replace", line_buffering=True)
    if isinstance(stream, io.TextIOWrapper):
        stream.reconfigure(errors="replace")
    return stream
