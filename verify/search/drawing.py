"""Have Hypothesis draw points, with its eye for edges and repeats. The seed alone decides them."""

from contextlib import ExitStack, suppress
from unittest import mock

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity, strategies


def drawn(size: int, rungs: int, examples: int, seed: int) -> list[list[int]]:
    """Lists of `size` whole numbers below `rungs`. No default is used, since `CI` changes them."""
    settings = hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        max_examples=examples,
        database=None,
        deadline=None,
        derandomize=False,
        phases=(Phase.generate,),
        print_blob=False,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )

    found: list[list[int]] = []

    @hypothesis.seed(seed)
    @settings
    @hypothesis.given(
        strategies.lists(strategies.integers(-rungs // 2, rungs // 2 - 1), min_size=size, max_size=size)
    )
    def run(example: list[int]) -> None:
        found.append([rung + rungs // 2 for rung in example])

    with ExitStack() as stack:
        # Hypothesis would also draw from the constants of whatever modules are loaded, and cache them on
        # disk. The switch is private. Without it a search is as sound, though a seed may not repeat it.
        with suppress(ImportError, AttributeError, TypeError):
            from hypothesis.internal.conjecture import providers
            from hypothesis.internal.constants_ast import Constants

            none = Constants()
            stack.enter_context(mock.patch.object(providers, "_get_local_constants", lambda *_, **__: none))
        run()
    return found
