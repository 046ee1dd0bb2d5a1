"""A statement is where a reader looks for it, and its words say no more than its formula."""

import re
from fractions import Fraction

import pytest
from support import ROOT

from verify.paper.define import near_miss_of, proof_of, uniform
from verify.paper.suite import paper
from verify.printing.display import shown
from verify.trusted.meanings.statements import statement_of

CLAIMS = paper().claims
FILES = list(ROOT.glob("verify/paper/*.py"))
PROVED = [claim for claim in CLAIMS.values() if claim.argument]
NAMED = r"(Theorems?|Algorithms?|Lemma|of) (([1-4A-D]\.)?\d+(/[a-z]+)?(, | and )?)+(?![\d/(])"


def numbers_in_the_name(module):
    """`s4_03_04_and_A1_value_of_M` gives 4.3, 4.4 and A.1."""
    name = module.rpartition(".")[2]
    groups = re.findall(r"(?:^s|_and_)([1-4A-D])_?(\d+(?:_\d+)*)", name)
    return {f"{section}.{int(x)}" for section, numbers in groups for x in numbers.split("_")}


def test_a_numbered_statement_stands_in_the_file_that_has_its_number():
    for id, claim in CLAIMS.items():
        if id.endswith("bare"):
            (file,) = (x for x in FILES if f'"{id}"' in x.read_text(encoding="utf-8"))
            assert id.partition("/")[0] in numbers_in_the_name(file.stem)
        elif re.match(r"[1-4A-D]\.\d", id):
            check = [*claim.parts, *claim.stated_parts][0].check
            assert id.partition("/")[0] in numbers_in_the_name(check.__module__)


def numbers_beyond_the_formula(words, claim):
    formulas = " ".join(shown(statement_of(part).formula) for part in claim.stated_parts)
    known = {Fraction(x) for x in re.findall(r"\d+/\d+", formulas) + re.findall(r"\d+", formulas)}
    said = re.findall(r"√|(?<!_)\d+(?:\.\d+)?", re.sub(NAMED, "", words))
    return [x for x in said if x == "√" or Fraction(x) not in known | {0, 1}]


@pytest.mark.parametrize("claim", PROVED, ids=lambda claim: claim.id)
def test_each_number_in_a_proved_statement_is_in_its_formula(claim):
    assert numbers_beyond_the_formula(claim.statement, claim) == []


def test_a_figure_that_is_only_said_is_noticed():
    claim = CLAIMS["B.8/sharp"]
    words = f"{claim.statement} So first fit is 292.6-competitive."
    assert numbers_beyond_the_formula(words, claim) == ["292.6"]


@pytest.mark.parametrize("attach", [proof_of, near_miss_of])
def test_a_second_proof_or_near_miss_does_not_replace_the_first(attach):
    with pytest.raises(ValueError, match=r"4\.5 already has its"):
        attach(CLAIMS["4.5"])(lambda case: None)


@pytest.mark.parametrize("id", ["B.1", "B.2", "B.4", "1.4/partition"])
def test_the_claims_on_algorithm_5_speak_of_unitary_partition_matroids(id):
    assert [CLAIMS[id].premise(uniform(rank, *range(8))) for rank in (1, 2)] == [True, False]
