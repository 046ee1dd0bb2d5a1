"""A near miss is true on one element, so refuting it takes some reach."""

import pytest

from verify import check
from verify.evidence.concrete import failure_on
from verify.instances.families import integer_tables
from verify.instances.instance import Instance
from verify.instances.matroids import labelled_matroids
from verify.paper.suite import paper

TINY = [Instance(M, f) for n in (0, 1) for M in labelled_matroids(n) for f in integer_tables(n, 3)]
LEMMAS = [x for x in paper().claims.values() if x.parts and "/" not in x.id]


@pytest.mark.parametrize("claim", LEMMAS, ids=lambda claim: claim.id)
def test_the_first_twin_is_true_on_one_element(claim):
    part = claim.parts[0].twinned(claim.twins[0])
    assert [instance for instance in TINY if failure_on(part, instance)] == []


def test_a_verdict_gives_the_size_at_which_its_twin_fell():
    (verdict,) = check("B.5")
    assert (verdict.twin["status"], verdict.twin["n"]) == ("refuted", 2)
