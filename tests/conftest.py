"""Checks that span all tests. Under xdist, each worker makes them on its own share."""

import gc
import importlib.util
from functools import cache

import pytest

from tests.smtlib import parse_strictly
from verify.proof.smt import prover, query
from verify.search import drawing


def pytest_configure():
    """Many tests ask z3 and Hypothesis the same. The arguments alone decide each answer, so it is kept."""
    prover.decide, drawing.drawn = cache(prover.decide), cache(drawing.drawn)


def pytest_collection_finish():
    """As in a worker of a run: most objects are in caches, which the collector would search in vain."""
    gc.freeze()
    gc.set_threshold(100_000)


@pytest.fixture(scope="session", autouse=True)
def smtlib_scripts():
    """Each SMT-LIB script that any test has built, in this process, must be standard to the letter."""
    scripts, script_of = set(), query.script_of

    def recorded(*arguments):
        scripts.add(script := script_of(*arguments))
        return script

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(query, "script_of", recorded)
        yield scripts
    for script in scripts if importlib.util.find_spec("cvc5") else ():
        parse_strictly(script)
