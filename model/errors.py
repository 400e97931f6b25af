"""The two ways a computation is refused."""


class InputError(ValueError):
    """Bad input. Names the file, the field and the cause, as far as they are known."""

    def __init__(self, cause: str, field: str = "", file: str = "") -> None:
        super().__init__(cause, field, file)
        self.cause, self.field, self.file = cause, field, file

    def __str__(self) -> str:
        return ": ".join(part for part in (self.file, self.field, self.cause) if part)


class Undecided(ArithmeticError):
    """The arithmetic at hand cannot settle a question. Never to be read as yes or no."""


_PYTHONS = {
    ZeroDivisionError: "a formula divides by zero",
    OverflowError: "a number is too large for floats",
    ArithmeticError: "a formula has no value",
    RecursionError: "a formula is nested too deeply to work on",
    MemoryError: "the memory ran out",
}


def in_words(error: BaseException) -> str:
    """Our own errors speak for themselves. Python's, such as `Fraction(1, 0)`, mean nothing to a user."""
    if isinstance(error, InputError | Undecided) or type(error) is ArithmeticError:
        return str(error)
    if isinstance(error, ValueError) and "domain" in str(error):
        return "a formula has no real value"
    known = (words for kind, words in _PYTHONS.items() if isinstance(error, kind))
    return next(known, "a step of aprsom-verify itself failed")


class located:
    """Add the place to any `InputError` raised inside. An inner file keeps its own fields.

    Each field of each case that a search tries passes through one, and a generator would be slow.
    """

    def __init__(self, field: str = "", file: str = "") -> None:
        self.field, self.file = field, file

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> None:
        if isinstance(error, InputError) and not error.file:
            path = ".".join(part for part in (self.field, error.field) if part)
            raise InputError(error.cause, path, self.file) from None
