"""Stands for the solver's file in a process that the solver spawns, which imports its functions by name."""

import os
from pathlib import Path

__file__ = os.environ["APRSOM_VERIFY_SOLVER"]
exec(compile(Path(__file__).read_bytes(), __file__, "exec"))
