import json
import re
import shutil
import subprocess
import sys

import pytest

from model.errors import InputError
from verify.cli.commands.export import export

ALONE = "import runpy, sys; sys.modules.update(dict.fromkeys(['model', 'cases', 'reports', 'verify']));"


def run(script):
    command = [sys.executable, "-c", f"{ALONE} runpy.run_path(sys.argv[1])", script]
    return subprocess.run(command, capture_output=True, text=True, cwd=script.parent, check=False)


@pytest.mark.parametrize(
    ("claim", "datum", "altered", "why"),
    [
        ("P4.flux", "'wave.rho': (4 - mp.sqrt(mpf(13))) / 4", "'wave.rho': mpf(1) / 11", "does not grow"),
        ("P4.flux", "'rho': mpf(7) / 71", "'rho': mpf(19) / 10", "does not reach"),
        ("P1_own_w", "'rho': mpf(1) / 2, 'w': mpf(1)", "'rho': mpf(1) / 4, 'w': mpf(1)", "holds here"),
        ("appendix.C2.ii.rho.q1", "'road': 2", "'road': 1", "hypotheses"),
        ("lemma.p1_supply", "'w_bar': mpf(2)", "'w_bar': mpf(1)", "holds here"),
        ("returning.outgoing", "'until': mpf(4)", "'until': mpf(14) / 5", "hypotheses"),
    ],
)
def test_a_script_recomputes_the_violation_alone_and_fails_on_altered_data(
    report, tmp_path, claim, datum, altered, why
):
    script = tmp_path / "check.py"
    export(report, script, [claim], ["arz"])
    assert "confirmed: the" in run(script).stdout
    text = script.read_text()
    assert datum in text
    script.write_text(text.replace(datum, altered))
    outcome = run(script)
    assert outcome.returncode == 1
    assert "not confirmed" in outcome.stderr and why in outcome.stderr


def test_the_script_finds_the_reference_value_of_a_returning_wave(report, tmp_path):
    export(report, tmp_path / "check.py", ["returning.outgoing"])
    assert "left side 0.07 " in run(tmp_path / "check.py").stdout


def test_a_directory_gets_one_script_each_and_a_name_stays_text(report, tmp_path, hostile):
    export(report, tmp_path, ["P4"])
    outputs = [run(script).stdout for script in tmp_path.rglob("*.py")]
    assert len(outputs) == 3 and all("confirmed" in output for output in outputs)
    assert any(hostile in output for output in outputs)


def test_the_latex_is_ascii_with_vector_figures_and_no_command_of_a_user(report, tmp_path):
    export(report, tmp_path / "all.tex")
    text = (tmp_path / "all.tex").read_text(encoding="ascii")
    assert text.count(r"\begin{tikzpicture}") > 15
    assert r"\input{x}" not in text and r"\textbackslash{}input\{x\}" in text
    assert "U+" not in text


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="there is no pdflatex on PATH")
def test_the_latex_compiles(report, tmp_path):
    export(report, tmp_path / "part.tex")
    preamble = r"\documentclass{article}\usepackage{amsmath,graphicx,tikz}"
    (tmp_path / "main.tex").write_text(preamble + r"\begin{document}\input{part}\end{document}")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "main.tex"]
    outcome = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert outcome.returncode == 0, outcome.stdout[-2000:]
    assert "Overfull \\hbox" not in outcome.stdout


def test_the_single_html_file_holds_a_witness_that_replays(report, tmp_path):
    import html

    from verify.judge.replay import read_witness

    export(report, tmp_path / "one.html", ["P4.flux"], ["arz"])
    (witness,) = re.findall(r"<code>(\{.*?\})</code>", (tmp_path / "one.html").read_text(encoding="utf-8"))
    assert read_witness(json.loads(html.unescape(witness))).confirm().ratio > 1000


@pytest.mark.parametrize(
    ("name", "claims", "columns", "message"),
    [
        ("a.pdf", [], [], "must end in"),
        ("a.py", [], [], "holds one counterexample, not 7"),
        ("a.html", ["P3.hbar"], [], "no counterexample to 'P3.hbar'"),
        ("a.html", [], ["arx"], "no column 'arx'"),
    ],
)
def test_a_bad_request_names_its_cause_and_writes_nothing(report, tmp_path, name, claims, columns, message):
    with pytest.raises(InputError, match=message):
        export(report, tmp_path / name, claims, columns)
    assert list(tmp_path.iterdir()) == []


def test_an_export_never_replaces_the_report(report):
    with pytest.raises(InputError, match="the report itself"):
        export(report, report / "index.html")
