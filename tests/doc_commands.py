"""Follow a page of the docs as a reader would, in an empty directory that holds only `examples/`.

    from tests.doc_commands import follow
    follow("docs/solvers.md", tmp_path)

- A fenced block whose first line is a comment that names a file (`# my.model.toml`) is written to it.
- In a `console` block, each `$ ` line is run. It must exit with 0, or with N if it ends in `# exit status N`.
  The lines under it must appear in its output, in order; spacing is free, and `...` stands for any text.
- Any other `python` block is run as a script. All other blocks, such as `sh`, are only shown.
"""

import re
import shlex
import shutil
import sys

from tests.command_line import PROGRAM, ROOT, afresh, verify

_BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
_FILE_NAME = re.compile(r"# ([\w./-]+\.\w+)\n")
_STATUS = re.compile(r"# exit status (\d+)")
_PROGRAMS = {
    "python": [sys.executable],
    "pytest": [sys.executable, "-m", "pytest"],
    "aprsom-verify": PROGRAM,
}


def steps(page):
    """Each file, script and command, as its kind and its text."""
    found = []
    for language, body in _BLOCK.findall((ROOT / page).read_text(encoding="utf-8")):
        if _FILE_NAME.match(body):
            found.append(("file", body))
        elif language == "python":
            found.append(("script", body))
        elif language == "console":
            entries = re.split(r"^\$ ", body.replace("\\\n", " "), flags=re.MULTILINE)[1:]
            found += [("command", entry) for entry in entries]
    return found


def follow(page, folder, timeout=600, earlier_edition=None):
    """Returns the output of each command, by the command's text.

    The steps that only an earlier edition has are taken last. It must write no other files.
    """
    shutil.copytree(ROOT / "examples", folder / "examples", dirs_exist_ok=True)
    outputs, own = {}, steps(page)
    dropped = [step for step in steps(earlier_edition or page) if step not in own]
    assert "file" not in dict(dropped), f"{earlier_edition} has to be followed by itself"
    for kind, text in own + dropped:
        if kind == "file":
            (path := folder / _FILE_NAME.match(text)[1]).parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8")
        elif kind == "script":
            outputs[text] = run([sys.executable, "-c", text], folder, 0, timeout)
        else:
            command, *shown = text.splitlines()
            outputs[command] = _command(command, shown, folder, timeout)
    assert outputs, f"{page} has nothing to run"
    return outputs


def run(words, folder, status=0, timeout=600):
    """The output of a command that must end with this exit status."""
    command = [*_PROGRAMS.get(words[0], words[:1]), *words[1:]]
    if command[:3] == PROGRAM:
        done = verify(*command[3:], cwd=folder, timeout=timeout, merged=True)
    else:
        done = afresh(command, folder, timeout, merged=True)
    assert done.returncode == status, f"{words} exits with {done.returncode}, not {status}:\n{done.stdout}"
    return done.stdout


def _command(command, shown, folder, timeout):
    stated = _STATUS.search(command)
    output = run(shlex.split(command, comments=True), folder, int(stated[1]) if stated else 0, timeout)
    rest = " ".join(output.split())
    for piece in (" ".join(part.split()) for line in shown for part in line.split("...")):
        assert piece in rest, f"`{command}` does not print {piece!r} where the page says:\n{output}"
        rest = rest[rest.index(piece) + len(piece) :]
    return output
