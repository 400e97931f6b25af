"""From a lead to a witness, or to an open lead."""

import json
from fractions import Fraction as F

import pytest

from model.errors import Undecided
from model.numbers.reading import read_number
from model.numbers.rounded import FLOAT
from tests.verify.runs import BRIEF, SQUARE, claim_of, job_on, replayed, verdicts, weighed
from verify.judge.evidence import Evidence, Findings
from verify.judge.replay import read_witness
from verify.judge.witness import Counterexample, NotConfirmed, certify
from verify.running.stages import stages
from verify.search import pursuit as pursuing
from verify.search.hunt import Hunt
from verify.search.programmes import batch, screening
from verify.search.pursuit import Pursuit
from verify.subjects import Setting
from verify.subjects.admission import admitted
from verify.testing import claim


def lead(w_of_road_1):
    half, share = F(1, 2), F(9, 10)
    return {
        "incoming": [
            {"rho": F(50001, 10007), "w": w_of_road_1},
            {"rho": F(800001, 10007), "w": F(15000001, 10007)},
        ],
        "outgoing": [{"rho": F(80), "w": F(1500)}, {"rho": F(5), "w": F(1500)}],
        "junction": {"priority": [half, half], "distribution": [[share, 1 - share]] * 2},
        "wave": {"road": 1, "w": F(20000001, 10007)},
    }


def witness_from(case):
    (pursuit := Pursuit(claim_of("P4.flux"), job_on("cgarz"))).refute([case])
    return pursuit.witness


def test_a_lead_is_shrunk_to_small_numbers_and_replays():
    witness = json.loads(json.dumps(witness_from(lead(F(1500)))))
    assert all(road[name].isdigit() for road in witness["incoming"] for name in ("rho", "w"))
    assert read_witness(witness).confirm().violated


def test_no_witness_is_made_where_cgarz_breaks_h2():
    assert witness_from(lead(F(1140))) is None


@pytest.mark.parametrize("error", [Undecided("no sign was found"), NotConfirmed("the claim holds here")])
@pytest.mark.parametrize(
    ("statement", "subject", "engine"),
    [
        ("qh1 == d1", "junction", "junctions"),
        ("d_gamma <= 0", "interaction", "interactions"),
        ("d_gamma <= 0", "interaction", "batch"),
    ],
)
def test_a_lead_that_cannot_be_confirmed_leaves_the_claim_undecided(
    monkeypatch, error, statement, subject, engine
):
    def fails(*_):
        raise error

    def decided():
        return verdicts([], own_claims=(claim(statement, subject=subject),), shape="1x1", engines=(engine,))[
            "claim"
        ]

    assert decided().verdict == "refuted"
    monkeypatch.setattr(pursuing, "certify", fails)
    monkeypatch.setattr(pursuing, "shrink", lambda case, *_, **__: case)
    weighing = decided()
    assert weighing.verdict == "undecided" and "could not be confirmed" in weighing.summary


def test_a_family_like_one_that_the_judge_gave_up_on_is_tried_last_and_not_dropped(monkeypatch):
    tried = []

    def gives_up_once(claim, family, *rest):
        tried.append(way := frozenset(family.limit))
        if tried.count(way) == 1:
            raise Undecided("no sign was found")
        return certify(claim, family, *rest)

    monkeypatch.setattr(pursuing, "certify", gives_up_once)
    (evidence,) = screening(job_on("arz"), [claim_of("P2.tv_w")], 1, 1).evidence
    assert evidence.witness
    assert len(ways := set(tried)) > 1 and set(tried[: len(ways)]) == ways


def test_an_open_lead_earns_a_fresh_sample(monkeypatch):
    hunt, samples = Hunt(job_on("arz"), [claim_of("P2.tv_w")], "batch"), []
    survey = hunt.survey
    monkeypatch.setattr(hunt, "survey", lambda *given: samples.append(given) or survey(*given))

    def gives_up_on_the_first_sample(*given):
        if len(samples) == 1:
            raise Undecided("no sign was found")
        return certify(*given)

    monkeypatch.setattr(pursuing, "certify", gives_up_on_the_first_sample)
    batch(hunt)
    (evidence,) = hunt.evidence()
    assert evidence.witness and not evidence.open_lead


def test_a_lead_is_not_lost_when_the_solver_fails_in_all_but_floats(tmp_path):
    (solver := tmp_path / "mine.py").write_text(
        "def solve(p):\n"
        "    q = min(p.demands[0], p.supply(0, p.incoming[0].w))\n"
        "    if 0 < 1000 * q < 1:\n"
        "        assert isinstance(q, float)\n"
        "        return [q / 2]\n"
        "    return [q]\n"
    )
    assert verdicts(["solver.agrees"], solver, shape="1x1")["solver.agrees"].verdict in (
        "undecided",
        "refuted",
    )


def own(name, statement):
    return admitted(claim(statement, id=name, subject="junction"), SQUARE)


def test_a_witness_of_one_claim_is_tried_on_the_others_of_its_subject():
    """No search draws this density."""
    rho, job = F(12345, 54321), job_on("arz", BRIEF)
    known, other = own("known", "qh1 < 0"), own("other", f"rho1 != {rho}")
    roads = [{"rho": rho, "w": F(2)}] * 2
    even = {"priority": [F(1, 2)] * 2, "distribution": [[F(1, 2)] * 2] * 2}
    witness = certify(
        known,
        Counterexample({"incoming": roads, "outgoing": roads, "junction": even}),
        Setting(job.model, FLOAT),
        SQUARE,
    )
    (stage,) = (stage for stage in stages({job: [known, other]}, ("junctions",)) if stage.needs)

    def after(*pieces):
        return weighed(stage.prepare(stage.task, [Findings(evidence=list(pieces))]).run().evidence)["other"]

    assert after().verdict == "survived"
    assert replayed(after(Evidence(claim="known", engine="", witness=witness)).witness).violated


def test_a_family_is_found_from_a_lead_that_is_nearly_at_its_limit():
    """A million times nearer, floats would take the wave for none."""
    tie, w = read_number("(53401885 - sqrt(92768739986185))/106803770"), F(41, 40)
    case = {
        "incoming": [{"rho": tie, "w": w}, {"rho": F(1), "w": F(4)}],
        "outgoing": [{"rho": F(1, 2), "w": F(1)}, {"rho": F(7, 10), "w": F(1)}],
        "junction": {
            "priority": [F(13, 14), F(1, 14)],
            "distribution": [[F(1, 7), F(6, 7)], [F(9, 10), F(1, 10)]],
        },
        "wave": {"road": 1, "w": w - F(1, 10**7)},
    }
    (pursuit := Pursuit(claim_of("P4.single.flux"), job_on("greenshields"))).refute([case])
    assert "wave.w" in pursuit.witness["family"]["limit"]
