"""Python's garbage collector searches in vain where most of what is made is kept."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def rare_collections(objects: int) -> Iterator[None]:
    """Inside, it waits for at least this many new objects. The caller's setting comes back afterwards."""
    first, *rest = gc.get_threshold()
    if not 0 < first < objects:  # 0 turns it off; and another thread may be inside already
        yield
        return
    gc.set_threshold(objects)
    try:
        yield
    finally:
        gc.set_threshold(first, *rest)
