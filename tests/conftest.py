"""Each SMT-LIB script that any test has built, in this process, must be standard to the letter."""

import importlib.util

import pytest

from tests.running.smtlib import parse_strictly
from verify.smt import query


@pytest.fixture(scope="session", autouse=True)
def every_script_is_strict_smtlib():
    scripts, script_of = set(), query.script_of

    def recorded(*arguments):
        scripts.add(script := script_of(*arguments))
        return script

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(query, "script_of", recorded)
        yield
    for script in scripts if importlib.util.find_spec("cvc5") else ():
        parse_strictly(script)
