"""Put a command's files into its `--out` directory: all or none, and never over a file that is not ours.

A file is ours while it has the digest that a list in the directory, or its own last line, records.
"""

import errno
import hashlib
import os
import shutil
import signal
import sys
import tempfile
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path, PurePosixPath

from model.errors import InputError

PAGE_MARK = b'<link rel="icon" href="data:,">\n<title>'
"""Tells our pages where no list gives their digests."""

_LOCK = ".aprsom-verify-lock"
_STAGE = ".aprsom-verify-stage"
_LIST = ".aprsom-verify-files"
_COMMENTS = {".html": "<!-- {} -->\n", ".tex": "% {}\n", ".py": "# {}\n"}

Digests = dict[str, str]
"""By path."""
Listing = set[tuple[str, str]]
"""Paths with their digests. An empty digest takes the file as it is."""


def write_files(out: Path, files: dict[str, str], sealed: bool = False) -> None:
    """`sealed` files are to be sent on, so each carries its digest, and the directory gets no list."""
    contents = {name: text.encode() for name, text in files.items()}
    if sealed:
        with writing_to(out):
            out.mkdir(parents=True, exist_ok=True)
            with scratch(out) as stage:
                fill(stage / "new", {name: text + _seal(name, text) for name, text in contents.items()})
                _refuse_others(out, stage / "new", files, _is_sealed)
                _move(out, stage, [], files)
        return
    with held(out) as folder, folder.staged() as stage:
        digests = fill(stage, contents)
        earlier = read_listing(out, _LIST)
        if not earlier and any(has_mark(out / name, PAGE_MARK) for name in files):
            earlier = {(name, "") for name in files}  # of a release that kept no list
        if files:
            folder.put(digests, _LIST, earlier, outdated=lambda name: False)


@contextmanager
def writing_to(path: Path, option: str = "--out") -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot be written to: {error.strerror or error}", option, str(path)) from None


@contextmanager
def scratch(parent: Path) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix=f"{_STAGE}-", dir=parent) as name:
        yield Path(name)


def fill(stage: Path, files: Mapping[str, bytes]) -> Digests:
    for parent in {os.path.dirname(name) for name in files}:
        (stage / parent).mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (stage / name).write_bytes(content)
    return {name: _digest(content) for name, content in files.items()}


def has_mark(path: Path, mark: bytes) -> bool:
    return path.is_file() and mark in path.read_bytes()[:400].replace(b"\r\n", b"\n")


def read_listing(out: Path, name: str) -> Listing:
    _refuse_obstacles(out, name)
    lines = (out / name).read_text("utf-8", "replace").splitlines() if (out / name).exists() else []
    return {(path, digest) for path, _, digest in (line.partition("\t") for line in lines)}


def is_inside(name: str) -> bool:
    return not Path(name).anchor and ".." not in Path(name).parts and "\0" not in name


class Folder:
    """A directory that this command holds."""

    def __init__(self, path: Path) -> None:
        self.path, self._stage = path, path / _STAGE

    @contextmanager
    def staged(self) -> Iterator[Path]:
        """Where to build the files for `put`."""
        with writing_to(self.path):
            shutil.rmtree(self._stage, ignore_errors=True)  # of a command that was killed
            self._stage.mkdir()
            try:
                (self._stage / "new").mkdir()
                yield self._stage / "new"
            finally:
                shutil.rmtree(self._stage, ignore_errors=True)

    def admit(self, names: Iterable[str], earlier: Listing) -> None:
        """Raise unless these files may be written. A name that ends in a slash is a directory."""
        _refuse_others(self.path, self._stage / "new", names, _listed_in(earlier))

    def put(
        self, digests: Digests, list_name: str, earlier: Listing, outdated: Callable[[str], bool]
    ) -> None:
        """Move in what `fill` has staged, and remove the `outdated` earlier files that nobody changed."""
        out, new, is_ours = self.path, self._stage / "new", _listed_in(earlier)
        arrivals = _arrivals(out, digests)
        self.admit(arrivals, earlier)
        others = {
            name: (out / name).read_bytes()
            for name, _ in earlier
            if name not in digests and is_inside(name) and not _obstacle(out, name) and (out / name).is_file()
        }
        ours = {name: _digest(content) for name, content in others.items() if is_ours(name, content)}
        gone = sorted(filter(outdated, ours))
        listing = {*digests.items(), *(entry for entry in ours.items() if not outdated(entry[0]))}
        # The list goes first and names both generations, so that a kill half-way leaves no file disowned.
        fill(new, {list_name: _text(listing | earlier)})
        fill(self._stage, {list_name: _text(listing)})
        _move(out, self._stage, gone, [list_name, *arrivals])
        with suppress(OSError):
            (self._stage / list_name).replace(out / list_name)


@contextmanager
def held(out: Path) -> Iterator[Folder]:
    """One command at a time. The system lifts the lock when its process ends, in whatever way."""
    with ExitStack() as stack:
        with writing_to(out):
            if out.exists() and not out.is_dir():
                raise InputError("is not a directory", "--out", str(out))
            out.mkdir(parents=True, exist_ok=True)
            _refuse_obstacles(out, _LOCK)
            lock = stack.enter_context((out / _LOCK).open("ab"))
            if not _take(lock.fileno(), out / _LOCK):
                cause = "is in use by another command; wait for it, or choose another directory"
                raise InputError(cause, "--out", str(out))
        try:
            yield Folder(out)
        finally:
            if sys.platform == "win32":  # it removes no open file
                lock.close()
            with suppress(OSError):
                (out / _LOCK).unlink()


def _take(descriptor: int, path: Path) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        return os.path.samestat(os.fstat(descriptor), path.stat())  # the last holder may have removed it
    except OSError as error:
        return error.errno in (errno.ENOLCK, errno.ENOSYS, errno.ENOTSUP)  # some network disks have no locks


def _digest(content: bytes) -> str:
    """Git may change the line ends of a stored report."""
    return hashlib.sha256(content.replace(b"\r\n", b"\n") if b"\r" in content else content).hexdigest()[:16]


def _arrivals(out: Path, names: Iterable[str]) -> list[str]:
    """What has to be moved in. A directory that `out` lacks comes whole, as a name that ends in a slash."""
    tops = {name: name[: name.find("/") + 1] for name in sorted(names)}
    lacking = {top for top in set(tops.values()) if top and not os.path.lexists(out / top)}
    return list(dict.fromkeys(top if top in lacking else name for name, top in tops.items()))


def _text(listing: Listing) -> bytes:
    return "".join(f"{name}\t{digest}\n" for name, digest in sorted(listing)).encode()


def _listed_in(listing: Listing) -> Callable[[str, bytes], bool]:
    known = {(name.lower(), digest) for name, digest in listing}  # macOS and Windows ignore case
    return lambda name, content: (name, "") in listing or (name.lower(), _digest(content)) in known


def _seal(name: str, content: bytes) -> bytes:
    line = _COMMENTS[Path(name).suffix.lower()].format(f"written by aprsom-verify, {_digest(content)}")
    return b"\n" + line.encode()


def _is_sealed(name: str, content: bytes) -> bool:
    content = content.replace(b"\r\n", b"\n")
    body = content[: -len(_seal(name, b""))]
    return content == body + _seal(name, body)


def _obstacle(out: Path, name: str) -> str:
    """We write no links, so one is the user's, and so is whatever it leads to."""
    parts = PurePosixPath(name).parts
    for depth in range(1, len(parts) + 1):
        path, folder = os.path.join(out, *parts[:depth]), depth < len(parts) or name.endswith("/")
        if os.path.islink(path):
            return f"{'/'.join(parts[:depth])} is a link"
        if not (os.path.isdir if folder else os.path.isfile)(path) and os.path.exists(path):
            return f"{'/'.join(parts[:depth])} is not a {'directory' if folder else 'file'}"
    return ""


def _refusal(out: Path, cause: str) -> InputError:
    return InputError(f"{cause}; move it away, or write elsewhere", "--out", str(out))


def _refuse_obstacles(out: Path, name: str) -> None:
    if cause := _obstacle(out, name):
        raise _refusal(out, cause)


def _refuse_others(out: Path, new: Path, names: Iterable[str], is_ours: Callable[[str, bytes], bool]) -> None:
    for name in names:
        _refuse_obstacles(out, name)
        if (out / name).is_file() and not is_ours(name, content := (out / name).read_bytes()):
            if (new / name).is_file() and (new / name).read_bytes() == content:
                continue
            raise _refusal(out, f"{name} is not from a report or command of ours, or has been edited since")


def _move(out: Path, stage: Path, gone: list[str], names: Iterable[str]) -> None:
    """Remove `gone` and move `names` in from stage/new. If a step fails, all are taken back."""
    with _uninterrupted(), ExitStack() as undo:

        def rename(source: Path, target: Path) -> None:
            for parent in reversed(target.parents) if not target.parent.is_dir() else ():
                if not parent.is_dir():
                    parent.mkdir()
                    undo.callback(parent.rmdir)
            source.replace(target)
            undo.callback(target.replace, source)

        for number, (name, comes) in enumerate([*((n, False) for n in gone), *((n, True) for n in names)]):
            if (out / name).exists():
                rename(out / name, stage / str(number))
            if comes:
                rename(stage / "new" / name, out / name)
        undo.pop_all()
    for parent in sorted({parent for name in gone for parent in Path(name).parents[:-1]}, reverse=True):
        with suppress(OSError):  # it is not empty
            (out / parent).rmdir()


@contextmanager
def _uninterrupted() -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
