"""Run Hypothesis so that the seed alone decides what it does."""

from collections.abc import Callable
from contextlib import ExitStack, suppress
from typing import Any
from unittest import mock

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity
from hypothesis.strategies import SearchStrategy


class Found(Exception):
    """Raised by a test to have Hypothesis shrink the example."""


class Enough(BaseException):
    """Raised by a test to end the run at once. Hypothesis lets it through."""


def explore(strategy: SearchStrategy[Any], test: Callable[[Any], None], examples: int, seed: int) -> None:
    """Every setting is spelled out, since Hypothesis changes its defaults when `CI` is set."""
    settings = hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        max_examples=examples,
        database=None,
        deadline=None,
        derandomize=False,
        phases=(Phase.generate, Phase.target, Phase.shrink),
        print_blob=False,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )

    @hypothesis.seed(seed)
    @settings
    @hypothesis.given(strategy)
    def run(example: Any) -> None:
        test(example)

    with ExitStack() as stack, suppress(Found, Enough):
        # Hypothesis would also draw from the constants of whatever modules are loaded, and cache them on
        # disk. The switch is private. Without it a search is as sound, though a seed may not repeat it.
        with suppress(ImportError, AttributeError, TypeError):
            from hypothesis.internal.conjecture import providers
            from hypothesis.internal.constants_ast import Constants

            none = Constants()
            stack.enter_context(mock.patch.object(providers, "_get_local_constants", lambda *_, **__: none))
        run()
