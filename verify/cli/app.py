"""The command line. Each module of `verify.cli.commands` adds its commands in `register(app)`."""

import atexit
import gc
import importlib
import os
import pkgutil
import sys

import typer

import verify.cli.commands
from model.budget import OutOfTime
from model.errors import InputError, in_words
from verify.cli.commands.listing import list_claims
from verify.cli.pulse import PULSE
from verify.sandbox.starting import own_interpreter
from verify.sandbox.streams import forgiving

_TYPERS_CTRL_C = 130


def build_app() -> typer.Typer:
    app = typer.Typer(
        help="Find out which claims about a junction solver are proved, which are false, and on what input.",
        epilog="Exit status: 0 all as expected, 1 otherwise, 2 bad input or usage.",
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    for module in pkgutil.iter_modules(verify.cli.commands.__path__):
        importlib.import_module(f"verify.cli.commands.{module.name}").register(app)
    return app


def run() -> None:
    sys.stdout, sys.stderr = forgiving(sys.stdout), forgiving(sys.stderr)
    own_interpreter(PULSE.paused)
    atexit.register(gc.freeze)  # or Python would take all caches apart, object by object, before it ends
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our matrices are tiny, and each core has a worker
    try:
        if sys.argv[1:] == ["list"]:  # Typer loads pydantic to read arguments, which doubles the time
            list_claims()
        else:
            with PULSE.beating():
                build_app()()
    except SystemExit as ending:
        if ending.code == _TYPERS_CTRL_C:
            raise KeyboardInterrupt from None
        raise
    except (InputError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
    except ArithmeticError as error:
        print(f"undecided: {in_words(error)}{_next_step(error, sys.argv[1:])}", file=sys.stderr)
        sys.exit(1)


def _next_step(error: ArithmeticError, words: list[str]) -> str:
    if isinstance(error, OutOfTime) and words[0] in ("solve", "interact"):
        return ". Try a larger --budget, or --digits 30, which rounds and is quick"
    if words[0] not in ("solve", "interact", "track"):
        return ". Try the command `model` on the model, which shows where each hypothesis fails"
    if any(word.startswith(("--digits", "--float")) for word in words):
        return ". Try data that differ a little, or the command `model` to see whether a hypothesis fails"
    return ". Try --digits 50, which rounds and so settles every tie, or data that differ a little"
