"""`python -m verify`."""

import os
import sys


def _prefer_own_packages() -> None:
    """`python -m` searches the working directory first, where users keep their own `model.py`."""
    home = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    here = os.getcwd()
    if os.path.realpath(here) != os.path.realpath(home):
        sys.path[:] = [entry for entry in sys.path if entry not in ("", here)]


def main() -> None:
    try:
        _prefer_own_packages()
        from verify.cli.app import run

        run()
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        sys.exit(1)


if __name__ == "__main__":
    main()
