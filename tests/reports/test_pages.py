import json
import math
import re
import shutil
from xml.etree import ElementTree

import mpmath
import pytest

from cases.files import read_data
from model.errors import InputError
from model.shape import Shape
from reports.blocks import Beside, Formula
from reports.document import load_document
from reports.explain.plane import supply_boundary
from reports.explain.stages import solve, value
from reports.export.python import python
from reports.figures.layout import WIDTH, Path, lay_out
from reports.figures.scene import Axis, Dots, Figure, Lines
from reports.figures.svg import svg
from reports.html.blocks import Html
from reports.render import render
from reports.tracks.pages import explain_history
from reports.typeset.formulas import typeset
from reports.typeset.numbers import number_forms
from verify.claims.catalogue import catalogue


def text_of(path):
    body = path.read_text(encoding="utf-8").partition("<body>")[2]
    return re.sub(r"\s+", " ", re.sub(r"<[^>]+>", " ", body).replace("&#39;", "'"))


def test_a_counterexample_page_has_all_that_a_check_by_hand_needs(report):
    text = text_of(report / "pages" / "arz" / "P4.flux.html")
    for part in (
        "Thm. 5.3, (P4)",
        "Reading 7",
        "7/71",
        "2519/20164",
        "3/80656",
        "supply binds",
        "After the wave",
    ):
        assert part in text
    for part in ("priority line", "fundamental diagrams", "The ratio against ε", "python -m verify replay"):
        assert part in text


def test_a_proof_page_has_its_constants_its_unchecked_steps_and_its_files(report):
    page = report / "pages" / "arz" / "P2.hbar.html"
    for part in ("1 pen-and-paper step", "mean value theorem", "a search reached is 2.5", "timed out"):
        assert part in text_of(page)
    assert "href=../../smt/a.smt2>" in page.read_text(encoding="utf-8")


def test_every_case_is_drawn_and_the_run_is_on_record(report):
    assert not any("could not be drawn" in text_of(page) for page in report.rglob("*.html"))
    for part in (
        "4711",
        "rlimit 12345",
        "sympy 1.14.0",
        "cvc5 agrees on 1, timed out on 1 of 3 files",
        "H1 (not in this run)",
    ):
        assert part in text_of(report / "index.html")


@pytest.fixture
def altered(report, tmp_path):
    """Render again after `change` has edited the first witness and the document."""

    def page(change):
        folder = shutil.copytree(report, tmp_path / "copy")
        document = load_document(folder)
        file = folder / document.results[0].witness
        witness = json.loads(file.read_text(encoding="utf-8"))
        change(witness, document)
        file.write_text(json.dumps(witness))
        render(document, folder)
        return text_of(max(folder.glob("pages/arz*/P4.flux.html"), key=lambda path: len(str(path))))

    return page


def test_a_users_solver_is_shown_from_its_record_and_never_run(altered, tmp_path):
    code = tmp_path / "mine.py"
    code.write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")

    def change(witness, document):
        before, after = solve(witness).stages
        after.solution["gamma"] = {"decimal": "0.987654"}
        witness["answer"] = {"before": before.solution, "after": after.solution, "wave": after.data[0]}
        witness["solver"] = document.results[0].solver = str(code)

    text = altered(change)
    assert "0.987654" in text and f"--solver {code}" in text
    assert "verify export" not in text and "Known cause" not in text
    assert not (tmp_path / "ran").exists()


def test_a_case_of_an_unknown_kind_still_shows_its_data_and_its_sides(altered):
    def change(witness, document):
        document.claims[0].subject = "new"
        for key in ("incoming", "outgoing", "junction", "wave", "family"):
            del witness[key]
        witness["something"] = "22/7"

    text = altered(change)
    assert "22/7" in text and "2519/20164" in text


def test_a_witness_outside_the_report_is_refused(altered):
    with pytest.raises(InputError, match="not in the report"):
        altered(lambda witness, document: setattr(document.results[0], "witness", "../x.json"))


def test_the_supply_boundary_is_curved_and_the_solution_lies_on_it(pytestconfig):
    solved = solve(read_data(pytestconfig.rootpath / "examples" / "scenarios" / "merge.toml"))
    (stage,) = solved.stages
    q1, q2 = (value(road["q"]) for road in stage.solution["roads"][:2])
    at_solution, first, middle, last = supply_boundary(
        solved, stage, 0, [(q1, q2), (1, 0), (0.5, 0.5), (0, 1)]
    )
    assert at_solution == pytest.approx(1)
    assert 2 / middle != pytest.approx(1 / first + 1 / last, rel=0.01)


def test_the_pictures_of_a_history_end_soon_after_its_last_meeting(pytestconfig):
    case = read_data(pytestconfig.rootpath / "examples" / "scenarios" / "returning-outgoing.toml")
    case["track"]["until"] = 1000
    fronts, functionals = (block.parts for block in explain_history(case) if isinstance(block, Beside))
    (end,) = {figure.y.high for figure in fronts} | {figure.x.high for figure in functionals}
    times = {t for figure in fronts for mark in figure.marks[:2] for path in mark.paths for _, t in path}
    assert end == max(times) == pytest.approx(1.5 * max(times - {end}))


@pytest.mark.parametrize("name", ["merge.toml", "jump-arz.toml", "case-c2.toml"])
def test_a_boundary_that_is_partly_interpolated_is_off_by_less_than_a_pixel(pytestconfig, name):
    solved = solve(read_data(pytestconfig.rootpath / "examples" / "scenarios" / name))
    rays, stage = [(k, 60 - k) for k in range(61)], solved.stages[-1]
    each = [supply_boundary(solved, stage, 0, [ray])[0] for ray in rays]
    assert supply_boundary(solved, stage, 0, rays) == pytest.approx(each, rel=1 / WIDTH)


@pytest.mark.parametrize(
    ("formula", "latex"),
    [
        ("qh1 - (qt - a31)", r"{\hat{q}}_{1}-{(\tilde{q}-{\alpha}_{31})}"),
        ("(a + b)*c/2", r"\frac{{(a+b)}\,c}{2}"),
        ("(-x)**2 - -0.25", r"{{(-x)}}^{2}-{(-0.25)}"),
        ("2*3 <= abs(d_gamma) < x", r"2\cdot3\le{|\Delta\Gamma|}<x"),
        ("(1 if a < b else 0) == (1 if c < d else 0)", r"a<b\Leftrightarrowc<d"),
    ],
)
def test_formulas_keep_their_brackets_and_take_the_papers_symbols(formula, latex):
    assert "".join(piece.tex for piece in typeset(formula)).replace(" ", "") == latex


def test_every_claim_is_well_formed_and_each_stack_has_its_number_of_parts():
    parts = {"math": 1, "mfrac": 2, "msub": 2, "msup": 2, "msubsup": 3, "mover": 2, "mtr": 2}
    claimed = {f for claim in catalogue(Shape(2, 2)) for f in (claim.lhs, claim.rhs, *claim.hypotheses)}
    for formula in (*claimed, "x**(1/2)", "(a/b + 1)**2/sqrt(1 + 1/c)", "w_hat_bar", "rho_1_plus"):
        for element in ElementTree.fromstring(Html(None).line(Formula(formula))).iter():
            assert len(element) == parts.get(element.tag, len(element))
            assert element.tag != "math" or element.find(".//math") is None


def test_a_rounded_number_says_so():
    assert number_forms({"decimal": "0.25", "exact": "1/4"}) == ("1/4", "=\xa00.25")
    assert number_forms({"decimal": "0." + "3" * 35, "exact": "1/3"}) == ("1/3", "≈\xa00.333333")
    assert number_forms({"decimal": "0.25"}) == ("", "≈\xa00.25")


def test_a_formula_as_python_never_falls_back_on_floats():
    with mpmath.workdps(60):
        found = eval(python("(1 + 2)/7 + 3**-1 + 0.1"), {"mpf": mpmath.mpf})
        assert abs(found * 210 - 181) < 1e-55


def test_a_figure_clips_its_lines_breaks_them_at_nan_and_escapes_its_text(hostile):
    line = Lines([[(0, 0), (1e9, 1e9), (math.nan, 0), (0, 1), (1, 0)]], hostile)
    figure = Figure(hostile, Axis("x", 0, 1), Axis("y", 0, 1), [line, Dots([(0.5, 0.5)], names=["\x00"])])
    parts = [shape for shape in lay_out(figure).shapes if isinstance(shape, Path)][1].parts
    assert len(parts) == 2 and all(0 <= x <= WIDTH for part in parts for x, _ in part)
    assert hostile in [element.text for element in ElementTree.fromstring(svg(figure))]
