"""The tests, against those of the first release. It needs git and two idle cores."""

from benchmarks.harness import Row
from benchmarks.release import HOME, released, speed_up, timed

AS_MAKE_TEST = ("-n", "2", "--dist", "worksteal")


def measure() -> list[Row]:
    with released() as release:
        return [speed_up("the tests", timed(release, "pytest"), timed(HOME, "pytest", *AS_MAKE_TEST), 2)]
