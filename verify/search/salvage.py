"""The witnesses that a search has confirmed so far, so that they outlast it if it is cut short."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from verify.claim import Claim
from verify.judge.evidence import Evidence

_KEPT = ContextVar[list[Evidence]]("kept")


@contextmanager
def collected() -> Iterator[list[Evidence]]:
    kept: list[Evidence] = []
    token = _KEPT.set(kept)
    try:
        yield kept
    finally:
        _KEPT.reset(token)


def keep(claim: Claim, witness: dict[str, Any]) -> None:
    _KEPT.get([]).append(Evidence(claim=claim.id, engine="a search that was cut short", witness=witness))
