"""A small report with one page of each kind. Its witnesses are certified here, so no search is needed."""

import shutil
from dataclasses import asdict
from pathlib import Path

import msgspec
import pytest

from cases.files import read_data
from cases.model_file import model_data, read_model
from model.flux.choice import rigorous_numbers
from model.flux.spec import BUILT_IN
from model.numbers.reading import read_number
from model.shape import Shape
from reports.document import Document, Proof, Query, Result, Run, Search, Statement, Study, encode
from verify.claims.catalogue import catalogue
from verify.judge.witness import Counterexample, certify
from verify.running.output import publish
from verify.subjects import Setting

SCENARIOS = Path(__file__).parents[2] / "examples" / "scenarios"
SHAPE = Shape(2, 2)
CLAIMS = {claim.id: claim for claim in catalogue(SHAPE)}
HOSTILE = "<script>alert(1)</script> \\input{x} $|&"


def roads(*states):
    return [{"rho": read_number(rho), "w": read_number(w)} for rho, w in states]


def scenario(name):
    return {key: value for key, value in read_data(SCENARIOS / name).items() if key != "model"}


EVEN = {"priority": ["1/2", "1/2"], "distribution": [["1/2", "1/2"], ["1/2", "1/2"]]}
QUEUE = {
    "incoming": roads(("1/4", 1), (1, 1)),
    "outgoing": roads(("9/4", "5/2"), ("1/3", 1)),
    "junction": EVEN,
}
FAST = {"incoming": roads((2, 4), (2, 4)), "outgoing": roads(("1/4", 1), (0, 4)), "junction": EVEN}
MEETS = {
    "incoming": [{"rho": "1/4", "w": "1"}, {"rho": "1", "w": "2"}],
    "outgoing": [{"rho": "9/4", "w": "5/2"}, {"rho": "1/3", "w": "1"}],
    "junction": {"priority": ["1/3", "2/3"], "distribution": [["1/2", "1/2"], ["1/7", "6/7"]]},
    "wave": {"road": 2, "rho": "1/10"},
}
FAMILY = Counterexample(
    QUEUE | {"wave": roads(("7/71", 2))[0] | {"road": 1}}, {"wave.rho": read_number("(4 - sqrt(13))/4")}
)
EXAMPLES = {
    "P4.flux": FAMILY,
    "P4.gamma": Counterexample(
        QUEUE | {"wave": {"road": 1, "w": "2", "dq": read_number("-1/100000")}}, {"wave.dq": read_number(0)}
    ),
    "P1_own_w": Counterexample(
        FAST | {"other": {"incoming": FAST["incoming"], "outgoing": roads(("1/2", 1), (0, 4))}}
    ),
    "appendix.C2.ii.rho.q1": Counterexample(scenario("case-c2.toml")),
    "lemma.p1_supply": Counterexample({"point": {"rho_plus": "1/4", "w_plus": "1", "w_bar": "2"}}),
    "returning.outgoing": Counterexample(scenario("returning-outgoing.toml")),
}


def document_of(results, models=("arz",), **fields):
    claims = [
        msgspec.convert(asdict(CLAIMS[name]), Statement) for name in dict.fromkeys(r.claim for r in results)
    ]
    return Document(models={name: name for name in models}, claims=claims, results=results, **fields)


@pytest.fixture(scope="session")
def made_up():
    """A document from lines such as `P1 arz proved`, perhaps followed by a solver."""

    def make(*lines, **fields):
        results = [
            Result(
                claim=claim, model=model, verdict=verdict, witness=None, solver="".join(solver) or "aprsom"
            )
            for claim, model, verdict, *solver in map(str.split, lines)
        ]
        return document_of(results, [result.model for result in results], **fields)

    return make


@pytest.fixture(scope="session")
def hostile():
    return HOSTILE


@pytest.fixture(scope="session")
def report(tmp_path_factory):
    own = read_model({"name": HOSTILE, "velocity": "w - rho", "w_range": [1, 4]}, "")
    files, results = {f"smt/{name}.smt2": b"(check-sat)\n" for name in "abc"}, []
    for model, examples in ((BUILT_IN["arz"], EXAMPLES), (own, {"P4.flux": FAMILY})):
        for name, example in examples.items():
            path = f"witnesses/{len(files)}.json"
            files[path] = encode(
                certify(CLAIMS[name], example, Setting(model, rigorous_numbers(model)), SHAPE)
            )
            results.append(Result(claim=name, model=model.name, verdict="refuted", witness=path))
    proof = Proof(
        engine="z3",
        method="by regimes",
        constants={"C": "1/p1"},
        pen_and_paper=["the mean value theorem"],
        queries=[Query(name="the goal", answer="unsat", file="smt/a.smt2", cross_check="timeout")],
    )
    search = Search(
        engine="hypothesis", cases=7, cells={"B:1<3/1/rho-up": 4, "B:1<4/1/rho-up": 3}, worst_ratio=2.5
    )
    step = "induction over the steps"
    lemma = Proof(
        engine="z3",
        method=HOSTILE,
        pen_and_paper=[step],
        queries=[Query(name="the base", answer="unsat", file="smt/b.smt2", cross_check="agrees")],
    )
    resting = Proof(
        engine="z3",
        method="from the facts",
        pen_and_paper=[step, "Rolle's theorem"],
        queries=[Query(name="the line", answer="unsat", file="smt/c.smt2")],
        lemmas=[HOSTILE],
        example=MEETS,
    )
    for name in ("arz", HOSTILE):
        results.append(Result(claim="P2.tv_q", model=name, verdict="proved", witness=None, proof=resting))
    common = {"model": "arz", "witness": None}
    results += [
        Result(claim="P2.hbar", verdict="proved", proof=proof, searches=[search], **common),
        Result(claim="P3.hbar", verdict="survived", searches=[search], summary="not proved", **common),
        Result(claim="P3.gamma", verdict="undecided", summary=HOSTILE, notes=[HOSTILE], **common),
        Result(claim="P1", verdict="vacuous", proof=Proof(engine="z3", method="no case"), **common),
    ]
    study = Study(
        title=HOSTILE, model="arz", text=HOSTILE, columns=["Step", "Claims"], rows=[["1", "P4, H1"]]
    )
    run = Run(
        seed=4711, profile="quick", budgets={"rlimit": 12345}, versions={"sympy": "1.14.0"}, command=HOSTILE
    )
    document = document_of(results, run=run, studies=[study], lemmas={HOSTILE: lemma})
    document.models[HOSTILE] = model_data(own)
    folder = tmp_path_factory.mktemp("report")
    publish(document, files, folder)
    return folder


@pytest.fixture(scope="session")
def browser():
    api = pytest.importorskip("playwright.sync_api")
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if path is None:
        pytest.skip("there is no Chromium on PATH")
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)
