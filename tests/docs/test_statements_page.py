import re

from model.shape import Shape
from tests.inputs import ROOT
from verify.claims.catalogue import catalogue, matches

PAGE = (ROOT / "docs" / "statements.md").read_text(encoding="utf-8")
TABLE = PAGE.split("## Table")[1].split("\n## ")[0]
CITED = set(re.findall(r"`([^`]+)`", TABLE))
IDS = [claim.id for claim in catalogue(Shape(2, 2))]
LAST_NUMBER = {"2": 7, "3": 10, "4": 2, "5": 13, "6": 2, "A": 1}


def test_each_id_in_the_table_exists():
    assert sorted(cited for cited in CITED if not any(matches(name, cited) for name in IDS)) == []


def test_each_claim_is_in_the_table():
    assert [name for name in IDS if not any(matches(name, cited) for cited in CITED)] == []


def test_each_numbered_statement_has_one_row():
    first_column = " ".join(row.split("|")[1] for row in TABLE.strip().splitlines())
    listed = re.findall(r"(?:Def\.|Lemma|Prop\.|Remark|Thm\.|Cor\.) (\w\.\d+)", first_column)
    expected = [f"{section}.{k}" for section, last in LAST_NUMBER.items() for k in range(1, last + 1)]
    assert sorted(listed) == sorted(expected)
