"""Tests put many of the same questions to z3, and each is answered once."""

from functools import cache

import pytest

from verify.proof.smt import prover

_decide = cache(prover.decide)


@pytest.fixture(autouse=True)
def each_query_once(monkeypatch):
    monkeypatch.setattr(prover, "decide", _decide)
