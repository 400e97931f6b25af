"""Watch a user's function for all that a symbol cannot see.

A symbol notices `float(x)`, but not `isinstance(x, float)`, `x is y`, a counter in the module or a random
number. So the bytecode of the function, and of all that it can reach, is read beforehand. A line that uses
anything but plain data, the user's own Python code and what is `trusted` stops each path that comes to it.
"""

import dis
import sys
from collections import OrderedDict, defaultdict, deque, namedtuple
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cached_property, partial
from operator import is_
from pathlib import Path
from types import CellType, CodeType, FrameType, FunctionType, MethodType, ModuleType, SimpleNamespace
from typing import Any

import numpy as np

from verify.proof.symbolic.diagram import PathDiagram
from verify.proof.symbolic.trusted import PLAIN, is_trusted

MAX_LINES = 100_000
"""For one call."""

_OBJECTIONS = {
    "STORE_GLOBAL": "sets a global variable, which outlives the call",
    "DELETE_GLOBAL": "deletes a global variable",
    "IMPORT_NAME": "imports inside a function; move that to the top of the file",
    "LOAD_BUILD_CLASS": "defines a class inside a function",
    "MATCH_CLASS": "asks for the type of a value",
}
_ATTRIBUTES = ("LOAD_ATTR", "LOAD_METHOD")
_SEQUENCES = (list, tuple, set, frozenset, deque)
_MAPPINGS = (dict, defaultdict, OrderedDict)
_FIELD = type(namedtuple("Pair", "first").first)  # type: ignore[attr-defined]
_WRAPPERS: dict[type, str] = {
    partial: "func args keywords __dict__",
    MethodType: "__func__ __self__",
    staticmethod: "__func__",
    classmethod: "__func__",
    property: "fget fset fdel",
    cached_property: "func",
}
_READY_MADE = ("namedtuple.", "_recursive_repr.", "recursive_repr.", "_replace")
_TAMPERS = "the solver changes the diagram, which outlives the call"
_HARMLESS = (ZeroDivisionError, StopIteration, GeneratorExit)
"""Symbols raise these just where numbers do."""


class Guard:
    """`files` are the user's own. Code may not ask for the `barred` attributes."""

    def __init__(
        self, function: Any, files: Collection[str], barred: Collection[str], diagram: PathDiagram
    ) -> None:
        self._files, self._barred, self._numbers = files, barred, diagram.numbers
        self._lines: dict[CodeType, dict[int | None, str]] = {}
        """The objection to each line that has one; under None, to the whole function."""
        self._kept: dict[int, tuple[Any, list[Any], str]] = {}
        """Each object that the code can reach, what it held at first, and what to say should that change."""
        self._kept[id(diagram)] = diagram, _contents(diagram), _TAMPERS
        self._attributes = len(vars(self._numbers))
        self._unread: list[FunctionType] = []
        self._code: CodeType | None = None
        self._line = self._count = 0
        self._caught = self._changed = ""
        self._is_followed = self._admits(function, "the solver keeps a value from call to call")
        while self._unread:
            unread: Any = self._unread.pop()
            self._read(unread.__code__, unread.__builtins__ | unread.__globals__)

    def place(self) -> str:
        """The last line of the user's that ran."""
        return _place(self._code, self._line) if self._code else "the solver"

    @contextmanager
    def watching(self) -> Iterator[None]:
        self._code, self._count, self._caught, earlier = None, 0, "", sys.gettrace()
        try:
            with self._numbers.placed(self.place):
                if not self._is_followed:
                    self._numbers.refuse("is not plain Python, or holds a value that is not")
                sys.settrace(self._entered)
                yield
        finally:
            sys.settrace(earlier)
            changes = (why for value, before, why in self._kept.values() if not _is_unchanged(value, before))
            self._changed = self._changed or next(
                changes, _TAMPERS * (len(vars(self._numbers)) != self._attributes)
            )
            if self._changed:  # no later call starts from the module as it was imported
                self._numbers.give_up(self._changed)
        if self._caught:
            self._numbers.stop(f"{self._caught} and goes on, where real numbers may not")

    def _entered(self, frame: FrameType, event: str, argument: Any) -> Callable[..., Any] | None:
        if (lines := self._lines.get(frame.f_code)) is None:
            if frame.f_code.co_filename in self._files:
                self._numbers.refuse(f"runs `{frame.f_code.co_name}` in a way that a proof cannot follow")
            return None
        if None in lines:
            self._numbers.stop(f"{lines[None]} catches every exception, and so could hide one from the proof")
        return self._traced

    def _traced(self, frame: FrameType, event: str, argument: Any) -> Callable[..., Any]:
        if event == "line":
            if frame.f_code.co_filename in self._files:
                self._code, self._line = frame.f_code, frame.f_lineno
            self._count += 1
            if objection := self._lines[frame.f_code].get(frame.f_lineno):
                self._numbers.refuse(objection)
            if self._count > MAX_LINES:
                self._numbers.refuse(f"is still running after {MAX_LINES:,} lines")
        elif event == "exception" and not (self._caught or issubclass(argument[0], _HARMLESS)):
            self._caught = f"{self.place()} raises {argument[0].__name__}"
        elif event == "return" and frame.f_back and frame.f_back.f_code.co_filename in self._files:
            self._code, self._line = frame.f_back.f_code, frame.f_back.f_lineno
        return self._traced

    def _admits(self, value: Any, if_changed: str) -> bool:
        """Whether all that it holds can be followed. A function's globals are left to `_read`."""
        reached, waiting = dict[int, Any](), [value]
        while waiting:
            part = waiting.pop()
            if type(part) in PLAIN or isinstance(part, np.number) or id(part) in reached:
                continue
            reached[id(part)] = part
            if (inner := [] if is_trusted(part) else self._parts(part)) is None:
                return False
            waiting += inner
        for part in (part for key, part in reached.items() if key not in self._kept):
            self._kept[id(part)] = part, _contents(part), if_changed
            if type(part) is FunctionType and not is_trusted(part):
                self._unread.append(part)
        return True

    def _parts(self, value: Any) -> list[Any] | None:
        """None if it is of a kind that may hide more."""
        kind = type(value)
        if kind is FunctionType:
            is_own = value.__code__.co_filename in (*self._files, "<string>")  # as a dataclass's methods are
            held = [value.__defaults__, value.__kwdefaults__, value.__closure__, vars(value)]
            return held if is_own else None
        if kind is type:
            members = (x for name, x in vars(value).items() if not _is_special(name) or _is_code(x))
            members = (x for x in members if not _is_ready_made(getattr(x, "__func__", x)))
            return [*value.__bases__, *members] if self._is_own(value) else None
        if kind is np.ndarray:
            return list(value.ravel().tolist())
        if kind in _WRAPPERS:
            return [getattr(value, name) for name in _WRAPPERS[kind].split()]
        if kind in (*_SEQUENCES, *_MAPPINGS, CellType, SimpleNamespace, _FIELD):
            return [*_contents(value), getattr(value, "default_factory", None)]
        return [kind, *_contents(value)] if type(kind) is type and self._is_own(kind) else None

    def _is_own(self, kind: type) -> bool:
        return getattr(sys.modules.get(kind.__module__), "__file__", None) in self._files

    def _read(self, code: CodeType, names: dict[str, Any]) -> None:
        lines = self._lines.setdefault(code, {})
        steps = [step for step in dis.get_instructions(code) if step.opname != "EXTENDED_ARG"]
        line, passed = code.co_firstlineno, 0
        for place, step in enumerate(steps):
            line = (step.positions and step.positions.lineno) or line
            if _catches_all(steps, place):
                lines[None] = _place(code, line)
            if step.opname in ("LOAD_GLOBAL", "LOAD_NAME"):
                words, value = _resolved(steps[place:], names)
                passed, uses = place + len(words), f"uses `{'.'.join(words)}`, which"
                if not self._admits(value, f"{_place(code, line)} {uses} changes from call to call"):
                    lines.setdefault(line, f"{uses} a proof cannot follow")
            elif place >= passed and (objection := self._objection(step, steps[place - 1])):
                lines.setdefault(line, objection)
        for inner in code.co_consts:
            if isinstance(inner, CodeType):
                self._read(inner, names)

    def _objection(self, step: dis.Instruction, before: dis.Instruction) -> str:
        if step.opname == "IS_OP" and (
            before.opname != "LOAD_CONST" or before.argval is not None or step.is_jump_target
        ):
            return "asks whether two values are one object, with `is`"
        if step.opname in _ATTRIBUTES and (step.argval in self._barred or _is_special(step.argval)):
            return f"reads the attribute `{step.argval}`, which symbols and numbers do not share"
        if (
            step.opname in ("STORE_ATTR", "DELETE_ATTR")
            and step.argval in self._barred
            and before.argval != "self"
        ):
            return f"sets the attribute `{step.argval}`, which may be one of the problem's"
        if step.opname == "JUMP_BACKWARD" and step.argval == step.offset:  # no line would be counted
            return "loops for ever"
        return _OBJECTIONS.get(step.opname, "")


def _place(code: CodeType, line: int) -> str:
    return f"{Path(code.co_filename).name}, line {line},"


def _is_special(name: str) -> bool:
    return name.startswith("__")


def _is_code(member: Any) -> bool:
    return callable(member) or type(member) in _WRAPPERS


def _is_ready_made(method: Any) -> bool:
    """A method that `namedtuple` or `dataclass` gives each class, such as `_replace` or `__repr__`."""
    name = method.__code__.co_qualname if type(method) is FunctionType else ""
    return name.startswith(_READY_MADE) and method.__globals__["__name__"] in sys.stdlib_module_names


def _resolved(steps: list[dis.Instruction], names: dict[str, Any]) -> tuple[list[str], Any]:
    """A global, followed through modules as in `np.linalg.solve`. A module by itself is not admitted."""
    words, value = [steps[0].argval], names.get(steps[0].argval)
    for step in steps[1:]:
        if not isinstance(value, ModuleType) or step.opname not in _ATTRIBUTES or step.is_jump_target:
            break
        if step.argval not in vars(value):
            break
        words.append(step.argval)
        value = vars(value)[step.argval]
    return words, value


def _catches_all(steps: list[dis.Instruction], place: int) -> bool:
    step = steps[place]
    if step.opname == "POP_TOP":
        return steps[place - 1].opname == "PUSH_EXC_INFO"
    is_broad = step.opname == "LOAD_GLOBAL" and step.argval in ("Exception", "BaseException")
    return is_broad and steps[place + 1].opname in ("CHECK_EXC_MATCH", "BUILD_TUPLE")


def _contents(value: Any) -> list[Any]:
    """What it holds, one level deep."""
    found: list[Any] = []
    with suppress(TypeError):
        found += (x for entry in vars(value).items() for x in entry)
    if type(value) is CellType:
        with suppress(ValueError):  # it is empty
            found.append(value.cell_contents)
    elif type(value) is np.ndarray:
        found += value.ravel().tolist() if value.dtype == object else [sys.intern(value.tobytes().hex())]
    elif isinstance(value, _MAPPINGS):
        found += (x for entry in dict.items(value) for x in entry)
    elif isinstance(value, _SEQUENCES):
        found += value
    return found


def _is_unchanged(value: Any, before: Iterable[Any]) -> bool:
    now, before = _contents(value), list(before)
    return len(now) == len(before) and all(map(is_, now, before))
