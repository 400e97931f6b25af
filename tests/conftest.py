"""What spans all tests. The toolkit is loaded late, so that the controller of xdist does without it."""

import gc
import importlib.util
import os
import tempfile
from functools import cache

import pytest

from tests import remembered, warm
from tests.smtlib import parse_strictly


def pytest_configure(config):
    gc.set_threshold(1_000_000)  # as in a run: most objects are in caches, and searched in vain
    if not hasattr(config, "workerinput"):
        folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        os.environ[remembered.FOLDER] = folder.name
        config.add_cleanup(folder.cleanup)


def pytest_collection_finish():
    from verify.proof.smt import prover

    prover.decide = cache(prover.decide)
    remembered.remember_answers()
    gc.freeze()


@pytest.fixture(autouse=True)
def warm_helpers(request):
    """A sandbox starts its helper as a warm fork, unless the test is marked `afresh`."""
    with pytest.MonkeyPatch.context() as patch:
        if warm.CAN_FORK and not request.node.get_closest_marker("afresh"):
            patch.setattr("verify.sandbox._afresh", warm.helper)
        yield


@pytest.fixture(scope="session", autouse=True)
def smtlib_scripts():
    """Each SMT-LIB script that any test has built, in this process, must be standard to the letter."""
    from verify.proof.smt import query

    scripts, script_of = set(), query.script_of

    def recorded(*arguments):
        scripts.add(script := script_of(*arguments))
        return script

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(query, "script_of", recorded)
        yield scripts
    for script in scripts if importlib.util.find_spec("cvc5") else ():
        parse_strictly(script)
