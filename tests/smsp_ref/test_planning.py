import math

import pytest

import smsp_ref as ref
from verify.paper import suite  # noqa: F401 (it hands the lemmas to the derivations)
from verify.ratios.sharp import sharp_row
from verify.ratios.table import table

ONE_OF_EACH = ref.PartitionMatroid(range(4), [({0, 1}, 1), ({2, 3}, 1)])
FANO = ref.BasesMatroid.from_revlex(range(7), 3, "0******0******0***0******0*0**0****")
TRIANGLE = {0: "ab", 1: "bc", 2: "ac"}


def test_a_plan_has_the_ratio_and_p_that_sympy_derives():
    matroids = [
        ref.UniformMatroid([0], 1),
        ref.GraphicMatroid(TRIANGLE),
        ref.CographicMatroid(TRIANGLE),
    ]
    rows = [row for row in table() if row.id != "laminar-tuned"]
    for row in rows:
        linear = ref.LINEAR_ALGORITHMS[row.title.rpartition(": ")[2]]
        matroid = next(filter(linear.accepts, matroids))
        plan = ref.plan(matroid, monotone=row.id.endswith("monotone"), linear=linear)
        values = {x: linear.parameter(x.name, matroid) for x in row.best.ratio.free_symbols}
        best = [float(x.subs(values)) for x in row.best]
        assert [plan.p, plan.ratio] == pytest.approx(best, rel=1e-6), row.id
        plan = ref.plan(matroid, monotone=plan.monotone, linear=linear, sharp=True)
        sharp = [float(x.subs(values)) for x in sharp_row(row)]
        assert [plan.p, plan.sample_rate, plan.ratio] == pytest.approx(sharp, rel=1e-6), row.id
    assert len(rows) == 2 * len(ref.LINEAR_ALGORITHMS)


def test_the_best_proven_ratio_is_chosen():
    assert round(ref.plan(ONE_OF_EACH).ratio, 2) == 215.27
    assert ref.plan(ONE_OF_EACH, monotone=True).ratio == pytest.approx(16 * math.e)


def test_a_preprint_is_labelled_and_can_be_avoided():
    plan = ref.plan(FANO)
    assert (plan.linear.name, plan.refereed) == ("singla", False)
    assert "unrefereed preprint" in str(plan)
    assert ref.plan(FANO, preprints=False).linear.name == "loglog"


def test_no_ratio_is_promised_where_none_is_proven():
    assert ref.plan(FANO, linear=ref.LINEAR_ALGORITHMS["first-fit"]).ratio is None
    assert ref.plan(ONE_OF_EACH, p=0.9).ratio is None


def test_a_run_agrees_with_the_exact_mean():
    matroid, f = ref.UniformMatroid("abc", 2), ref.CutFunction([("a", "b", 1), ("b", "c", 0.5)])
    plan = ref.plan(matroid, linear=ref.LINEAR_ALGORITHMS["first-fit"], p=1 / 3)
    result = ref.run("abc", f, matroid, plan=plan, trials=6000)
    assert result.interval[0] < 8 / 27 < result.interval[1] < result.interval[0] + 0.03
    assert result.greedy == result.optimum == 1.5


@pytest.mark.parametrize(("elements", "rank"), [("", 0), ("ab", 0), ("ab", 1)])
def test_nothing_to_gain_is_no_error(elements, rank):
    result = ref.run(elements, lambda S: 0, ref.UniformMatroid(elements, rank), trials=5)
    assert (result.mean, result.optimum) == (0, 0)


def test_plain_callables_are_oracles():
    assert ref.run(range(30), len, lambda S: len(S) <= 3, trials=50).mean > 0
