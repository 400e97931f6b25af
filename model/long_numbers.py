"""Exact results can pass Python's limit of 4,300 digits. Input is limited as it is read."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def long_numbers() -> Iterator[None]:
    """The limit guards the rest of the caller's program, so it is put back."""
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        yield
    finally:
        sys.set_int_max_str_digits(limit)
