"""The ratios on every matroid are about the plans that users run, and their proofs are exact."""

from fractions import Fraction

import pytest
from support import instance_file

import smsp_ref
from verify.language.claim import Twin
from verify.paper.define import prove
from verify.paper.every_matroid.ratios import GENERAL, MONOTONE
from verify.paper.suite import paper
from verify.printing.verdicts import premises_in_words
from verify.trusted.door import Open

CLAIMS = paper().claims


@pytest.mark.parametrize(
    ("run", "flags", "stated"),
    [
        (GENERAL, [], ("singla-thinned", 1 / 6, 1 / 3, 132)),
        (MONOTONE, ["--monotone"], ("singla", 0.5**0.5, 0.5**0.5, 46.63)),
    ],
)
def test_the_sharp_plan_is_the_one_that_the_claim_speaks_of(smsp, run, flags, stated):
    # The bases of a four-cycle with a chord: a matroid that shows no class.
    edges = dict(enumerate(["ab", "bc", "ac", "bd", "cd"]))
    matroid = smsp_ref.GraphicMatroid(edges)
    triples = [(a, b, c) for c in edges for b in range(c) for a in range(b)]
    file = instance_file(
        elements=list(edges),
        matroid={"kind": "bases", "bases": [B for B in triples if matroid(frozenset(B))]},
        function={"kind": "coverage", "covers": {u: list(ends) for u, ends in edges.items()}},
    )
    found = smsp("run", file, "--sharp", *flags, "--trials", 2, "--json").json
    ratio = round(found["guarantee"]["ratio"], 2)
    assert (found["linear"], found["p"], found["sample_rate"], ratio) == stated
    assert (run.linear.name, float(run.p), float(run.sample_rate)) == stated[:3]


@pytest.mark.parametrize("id", ["every-matroid", "every-matroid/monotone"])
def test_the_premises_are_only_on_f_the_matroid_and_the_ties(id):
    assert set(premises_in_words(prove(CLAIMS[id]))) - {"f is monotone"} == {
        "f is non-negative",
        "f is submodular",
        "the independent sets are those of a matroid",
        "one strict order breaks all ties",
    }


@pytest.mark.parametrize(
    ("id", "options"),
    [
        ("every-matroid", {"ratio": Fraction("131.99")}),
        ("every-matroid/monotone", {"ratio": Fraction("46.62")}),
        ("singla", {"q": Fraction("0.499")}),
    ],
)
def test_the_argument_gives_no_better_constant(id, options):
    assert type(prove(CLAIMS[id], Twin("a little more", **options))) is Open
