"""The first screen counts distinct statements, and holds against the paper only what it prints."""

import re

from model.shape import Shape
from reports.explain.statement import claim_blocks, verdict_text
from reports.findings.causes import findings
from reports.findings.survey import Survey
from reports.summary import summary
from verify.claims.catalogue import catalogue
from verify.claims.properties import JUMP, LOW_FLUX
from verify.running.assembly import _settle_causes
from verify.search.variation_study import _dependence

CLAIMS = {claim.id: claim for claim in catalogue(Shape(2, 2))}


def test_a_statement_counts_once_with_its_gravest_fault(made_up):
    ids = [
        *("P2.tv_q", "P2.tv_w", "returning.outgoing", "returning.outgoing.2x2"),
        *("appendix.C2.ii.rho.q1", "appendix.C2.i.both.nothing", "appendix.B2.i.both.nothing"),
        *("appendix.config1.rho.i1.A8.1", "appendix.config1.rho.i2.A8.1"),
    ]
    outside = ["H2 cgarz refuted", "P3.gamma cgarz refuted"]
    text = summary(Survey(made_up(*(f"{claim} arz refuted" for claim in ids), *outside)))
    assert "Of 7 statements checked: 2 false statements, 3 omitted cases, 1 misprint" in text
    assert "breaks a hypothesis: 1." in text
    assert "Omission in Case B2 i) and Case C2 i)" in text


def test_a_line_that_is_not_printed_says_so(made_up):
    for case in ("B2", "C1", "C2"):
        (entry,) = Survey(made_up(f"appendix.{case}.i.both.nothing arz refuted")).entries
        assert "not printed" in entry.statement.title and "omits" in verdict_text(entry)
        assert any("does not print this" in block for block in claim_blocks(entry) if isinstance(block, str))


def test_an_omitted_sub_case_is_not_expected_to_refute_a_later_line():
    for passage in ("appendix.C2.ii.", "appendix.B3.ii."):
        assert [c.omitted for c in CLAIMS.values() if c.id.startswith(passage) and c.cause] == [True]
    assert "qh3 == qt" in CLAIMS["appendix.C3.i.tv_q_after.any"].hypotheses


def test_no_note_speaks_of_a_figure():
    assert [claim.id for claim in CLAIMS.values() if re.search("figure|picture", claim.note)] == []


def test_p4_is_judged_first_on_single_fronts(made_up):
    joint = "P4.flux arz refuted"
    text = summary(Survey(made_up(joint, "P4.single.flux arz refuted")))
    assert "(P4) fails on arz, for single fronts." in text and "one jump," not in text
    text = summary(Survey(made_up(joint, "P4.single.flux arz proved")))
    assert "(P4) is proved on arz, for single fronts. If a ρ-wave and a w-wave may arrive as one" in text


def test_findings_go_by_the_cause_of_each_witness(made_up):
    document = made_up("P2.tv_w arz refuted", "P2.tv_w greenshields refuted")
    assert "not checked against this witness" in verdict_text(Survey(document).entries[0])
    document.results[0].cause, document.results[1].cause = JUMP, LOW_FLUX
    _settle_causes(document)
    assert document.claims[0].cause == ""
    assert [finding.cause for finding in findings(Survey(document))] == [JUMP, LOW_FLUX]
    assert "zero flux" not in verdict_text(Survey(document).entries[0])


def test_the_page_of_an_interaction_says_which_junctions_are_meant(made_up):
    for name, words in (("appendix.A1.i.rho.q2", "entries of A are positive"), ("P3.hbar.zeros", "zeros")):
        (entry,) = Survey(made_up(f"{name} arz proved")).entries
        assert any(words in block for block in claim_blocks(entry) if isinstance(block, str))


def test_the_properties_are_no_gaps_in_the_proof_of_thm_6_1():
    study = _dependence("arz")
    cited = {row[study.columns.index("Claims")] for row in study.rows}
    assert cited == {"", "returning.outgoing", "returning.incoming"}
