from itertools import count
from urllib.parse import unquote, urlparse
from urllib.request import url2pathname

import pytest

from reports.blocks import Beside, Formula, Table
from reports.html.environment import sheet
from verify.cli.commands.export import export

PHONE, DESK = {"width": 360, "height": 740}, {"width": 1000, "height": 600}


@pytest.fixture(scope="module")
def tabs(browser):
    """By whether scripts run. A new one takes longer than most tests."""
    return {
        True: browser.new_page(viewport=PHONE),
        False: browser.new_page(viewport=DESK, java_script_enabled=False),
    }


@pytest.fixture(scope="module")
def index(tabs, report):
    numbers = count()  # at the same address, the browser would restore the form

    def visit(scripts=True):
        tabs[scripts].goto(f"{(report / 'index.html').as_uri()}?{next(numbers)}")
        return tabs[scripts]

    return visit


@pytest.fixture(scope="module")
def visits(tabs, report, tmp_path_factory):
    """Every page of the report and the single-file export, on a phone."""
    mail = tmp_path_factory.mktemp("mail") / "mail.html"
    export(report, mail)
    page, troubles, requests, seen = tabs[True], [], [], {}
    page.on("console", lambda message: troubles.append(message.text))
    page.on("pageerror", lambda error: troubles.append(str(error)))
    page.on("dialog", lambda dialog: (troubles.append("a script ran"), dialog.dismiss()))
    page.on("request", lambda request: requests.append(request.url))
    for path in [*sorted(report.rglob("*.html")), mail]:
        page.goto(path.as_uri())
        seen[path] = page.evaluate(
            """() => {
                document.querySelectorAll("details").forEach((details) => (details.open = true));
                return {
                    links: [...document.links].map((link) => link.href),
                    ids: [...document.querySelectorAll("[id]")].map((element) => element.id),
                    text: document.body.innerText,
                    width: document.documentElement.scrollWidth,
                    styled: getComputedStyle(document.body).maxWidth != "none",
                    scripts: document.scripts.length,
                    badges: [...document.querySelectorAll(".v")].map(v => [v.classList[1], v.textContent[0]]),
                };
            }"""
        )
    return seen, troubles.copy(), requests.copy()


def test_no_page_logs_an_error_or_asks_for_more_than_the_style_sheet(visits, report):
    seen, troubles, requests = visits
    assert len(seen) == 16
    assert troubles == []
    assert all(page["styled"] for page in seen.values())
    alone, style = (report / "index.html", list(seen)[-1]), report / "shared" / "style.css"
    assert requests == [file.as_uri() for path in seen for file in [path, *[style] * (path not in alone)]]


def test_every_link_leads_somewhere_and_every_page_is_linked_from_the_index(visits, report):
    seen = visits[0]
    targets = {}
    for path, page in seen.items():
        for link in map(urlparse, page["links"]):
            target = type(path)(url2pathname(link.path))
            assert link.scheme == "file" and target.is_file()
            assert not link.fragment or unquote(link.fragment) in seen[target]["ids"]
            targets.setdefault(path, set()).add(target)
    assert targets[report / "index.html"] >= set(report.rglob("*.html"))
    assert targets[list(seen)[-1]] == {list(seen)[-1]}


def test_a_model_named_like_a_script_is_shown_as_text(visits, report, hostile):
    for path, page in visits[0].items():
        assert page["scripts"] == (path.name == "index.html")
    assert hostile in visits[0][report / "index.html"]["text"]
    assert sum(f"Refuted on {hostile}" in page["text"] for page in visits[0].values()) == 2


def test_no_page_is_wider_than_a_phone(visits):
    assert {path.name: page["width"] for path, page in visits[0].items() if page["width"] > 360} == {}


def test_each_verdict_has_a_sign_of_its_own(visits):
    badges = {tuple(badge) for page in visits[0].values() for badge in page["badges"]}
    assert len(badges) == len({verdict for verdict, _ in badges}) == len({sign for _, sign in badges}) == 5


def choose(page, verdict):
    """A real click, which must take effect. `force` spares the wait for animations, of which we have none."""
    page.check(f"#show-{verdict}", force=True)


def shown(page):
    return page.locator(".row code:visible").all_inner_texts()


@pytest.mark.parametrize("scripts", [True, False])
def test_the_verdict_filter_works_with_and_without_javascript(index, scripts):
    page = index(scripts)
    assert len(shown(page)) == 11
    assert page.is_visible("#find") == scripts
    choose(page, "survived")
    assert shown(page) == ["P3.hbar"]
    choose(page, "proved")
    assert shown(page) == ["P2.tv_q", "P2.hbar"]
    choose(page, "all")
    assert len(shown(page)) == 11


def test_the_search_box_narrows_the_matrix_and_says_when_nothing_is_left(index):
    page = index()
    page.fill("#find", "PROP. 5.13")
    assert shown(page) == ["returning.outgoing"]
    choose(page, "proved")
    assert shown(page) == []
    assert page.is_visible("#none")


def test_print_unfolds_the_readings(tabs, report):
    page = tabs[False]
    page.goto((report / "pages" / "arz" / "P4.flux.html").as_uri())
    folded = page.locator("details").first
    height = folded.bounding_box()["height"]
    page.emulate_media(media="print")
    assert folded.bounding_box()["height"] > 4 * height
    assert not page.is_visible("nav")
    page.emulate_media(media="screen")


def test_the_text_within_a_fraction_stays_on_one_line(tabs):
    page = tabs[False]
    page.set_content(sheet("", [Formula("(1 + mu*(wR - wL))/(a31*q3**2)")]))
    above, below = (part.bounding_box() for part in page.locator("mtext").all())
    assert above["width"] > 3 * above["height"] and above["y"] + above["height"] <= below["y"]


def test_a_table_too_wide_for_half_the_page_is_not_cut_off(tabs):
    wide, narrow = Table([], [["0.123456789"] * 7]), Table([], [["1"]])
    tabs[False].set_content(sheet("", [Beside([wide, narrow]), Beside([narrow, narrow])]))
    frames = [frame.bounding_box() for frame in tabs[False].locator(".scroll").all()]
    assert frames[0]["width"] >= tabs[False].locator("table").first.bounding_box()["width"] > 500
    assert frames[0]["y"] < frames[1]["y"] < frames[2]["y"] == frames[3]["y"]


def test_a_line_never_breaks_inside_a_short_formula(tabs):
    formulas = [(Formula(text),) for text in ("abs(x) + abs(y) == 0", "R == 267/100")]
    tabs[False].set_content(f"{sheet('', formulas)}<style>p {{ width: 2em; overflow-wrap: normal }}</style>")
    assert [line.bounding_box()["width"] > 50 for line in tabs[False].locator("var").all()] == [True, True]
