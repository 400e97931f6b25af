"""Which statements rest on which."""

from reports.findings.groups import (
    HYPOTHESES,
    NEEDED,
    NODE,
    OWN,
    PROPERTIES,
    REPAIRED,
    SOLVER,
    TRANSVERSAL,
    VARIATION,
)
from reports.findings.standing import CITED_BY_EXISTENCE
from reports.findings.survey import Survey

THEOREMS = ("Thm. 5.3", "Thm. 6.1", "Cor. 6.2")

_CITED = {
    "Lemmas of §3": (HYPOTHESES, "Lemmas of §2"),
    "Lemmas of §4": ("Lemmas of §3",),
    SOLVER: ("Lemmas of §4",),
    "Prop. A.1": ("Lemmas of §3",),
    "P1": ("Prop. A.1",),
    "Appendix set-up": (SOLVER,),
    **{f"Case {case}": ("Appendix set-up",) for case in "ABC"},
    "Remark 3.9": ("Lemmas of §3",),
    "Remark 5.7": ("Lemmas of §3",),
    "Lemma 5.9": ("Lemmas of §2",),
    "Prop. 5.10": ("Remark 5.7",),
    "Thm. 5.3": PROPERTIES,
    "Thm. 6.1": CITED_BY_EXISTENCE,
    "Cor. 6.2": ("Thm. 5.3", "Thm. 6.1", VARIATION),
}
"""What the paper's own proofs use, beyond what the claims record."""


def dependencies(survey: Survey) -> dict[str, list[str]]:
    """For each group of claims in the run, and each theorem above them, the groups that it rests on."""
    nodes = [name for name in survey.groups if name not in (OWN, NEEDED, NODE)]
    if any(name in nodes for name in (*PROPERTIES, *CITED_BY_EXISTENCE)):
        nodes += THEOREMS
    needs = {}
    for name in nodes:
        prefixes = dict.fromkeys(p for e in survey.groups.get(name, ()) for p in e.statement.rests_on)
        used = [*_CITED.get(name, ()), *(entry.group for p in prefixes for entry in survey.under(p))]
        used += [TRANSVERSAL] * (name == REPAIRED)
        needs[name] = [other for other in dict.fromkeys(used) if other in nodes and other != name]
    return needs


def mended(survey: Survey, name: str) -> list[str]:
    """The other groups in which this one corrects a claim."""
    prefixes = dict.fromkeys(entry.statement.corrects for entry in survey.groups.get(name, ()))
    groups = (entry.group for prefix in prefixes if prefix for entry in survey.under(prefix))
    return [group for group in dict.fromkeys(groups) if group != name]
