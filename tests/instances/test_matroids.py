from itertools import permutations

from smsp_ref import LinearMatroid
from verify import checker
from verify.instances.families import gallery, integer_tables
from verify.instances.instance import Instance
from verify.instances.matroids import labelled_matroids, ranks_of, unlabelled_matroids
from verify.instances.sets import pulled_back, subsets


def test_the_published_counts(is_quick):
    """OEIS A058673 and A055545."""
    labelled, classes = [1, 2, 5, 16, 68, 406, 3807, 75164], [1, 2, 4, 8, 17, 38, 98, 306, 1724]
    if is_quick:
        del labelled[-1], classes[-1]
    assert [len(set(labelled_matroids(n))) for n in range(len(labelled))] == labelled
    assert [len(unlabelled_matroids(n)) for n in range(len(classes))] == classes


def is_binary(ranks, n):
    """If any binary matrix represents it, that of the circuits of one basis does."""
    B = max((S for S, r in enumerate(ranks) if r == S.bit_count()), key=int.bit_count)
    rows = [1 << b for b in range(n) if B >> b & 1]
    columns = {u: [int(ranks[B & ~b | 1 << u] == len(rows)) for b in rows] for u in range(n)}
    return ranks_of(n, LinearMatroid(columns, 2)) == ranks


def test_the_published_counts_of_binary_matroids():
    """OEIS A076766."""
    counts = [sum(is_binary(ranks, n) for ranks in unlabelled_matroids(n)) for n in range(8)]
    assert counts == [1, 2, 4, 8, 16, 32, 68, 148]


def test_the_classes_relabelled_are_the_labelled_matroids():
    orders = list(permutations(range(5)))
    relabelled = {bytes(pulled_back(M, order)) for M in unlabelled_matroids(5) for order in orders}
    assert relabelled == set(labelled_matroids(5))


def test_the_certificate_checker_finds_the_same_matroids_by_itself():
    ours = {
        frozenset(S for S, r in enumerate(M) if r == S.bit_count()) for M in labelled_matroids(5)
    }
    assert set(checker.matroids(5)) == ours


def test_the_integer_tables_are_all_there():
    values = range(3)
    wanted = {(e, a, b, ab) for e in values for a in values for b in values for ab in values}
    assert set(integer_tables(2, 2)) == {(e, a, b, ab) for e, a, b, ab in wanted if a + b >= e + ab}


def test_the_gallery_is_submodular_at_every_size():
    for n in range(9):
        for values in gallery(n):
            f = dict(zip(subsets(n), values, strict=True))
            assert Instance.of(range(n), f.get, lambda S: True).values == values
