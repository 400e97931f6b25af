"""The two ways a computation is refused."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Bad input. Names the file, the field and the cause, as far as they are known."""

    def __init__(self, cause: str, field: str = "", file: str = "") -> None:
        super().__init__(cause, field, file)
        self.cause, self.field, self.file = cause, field, file

    def __str__(self) -> str:
        return ": ".join(part for part in (self.file, self.field, self.cause) if part)


class Undecided(ArithmeticError):
    """The arithmetic at hand cannot settle a question. Never to be read as yes or no."""


@contextmanager
def located(field: str = "", file: str = "") -> Iterator[None]:
    """Add the place to any `InputError` raised inside. An inner file keeps its own fields."""
    try:
        yield
    except InputError as error:
        if error.file:
            raise
        path = ".".join(part for part in (field, error.field) if part)
        raise InputError(error.cause, path, file) from None
