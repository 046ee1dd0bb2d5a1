"""Plans and runs with the sharper theorems, or at another sample rate."""

import pickle
from dataclasses import replace
from fractions import Fraction

import pytest
from support import PATH_INSTANCE, instance_file

import smsp_ref as ref
from smsp_ref.planning import Wish, best_plan
from verify.paper import suite  # noqa: F401 (it hands the lemmas to the derivations)
from verify.ratios import symbols as x
from verify.ratios.sharp import theorem_share

MATROID = ref.UniformMatroid("abc", 2)
SINGLA = ref.LINEAR_ALGORITHMS["singla"]
GRID = [i / 400 for i in range(1, 400)]


def singla(p, rate):
    return best_plan(MATROID, Wish(False, SINGLA, p, True, True, rate))


@pytest.mark.parametrize("rate", [Fraction(1, 5), Fraction(1, 2), Fraction(4, 5)])
def test_at_a_given_rate_the_ratio_is_the_theorems_and_p_is_best(rate):
    plan = singla(None, rate)
    values = {x.alpha: 4, x.beta: 2, x.r: rate, x.p: plan.p}
    share = theorem_share(1 if 2 * rate > 1 else -1).subs(values)
    assert (plan.sample_rate, plan.ratio) == (rate, pytest.approx(float(1 / share)))
    assert plan.ratio <= min(filter(None, (singla(p, rate).ratio for p in GRID)))


@pytest.mark.parametrize("p", [0.01, 0.15, 0.2, 0.3, 0.45])
def test_at_a_given_p_the_rate_is_best(p):
    best = min(filter(None, (singla(p, rate).ratio for rate in GRID)))
    assert singla(p, None).ratio <= best * (1 + 1e-9)


@pytest.mark.parametrize("p", [None, Fraction(1, 12), 1 / 12])
@pytest.mark.parametrize("rate", [None, Fraction(1, 3)])
def test_the_joint_theorem_is_used_at_its_own_p_and_rate(p, rate):
    plan = singla(p, rate)
    assert (plan.p, plan.sample_rate) == (Fraction(1, 12), Fraction(1, 3))
    assert plan.ratio == pytest.approx(240) and "1.4/joint" in plan.rests_on


def test_only_a_sharp_plan_chooses_the_thinned_rule():
    def chosen(sharp, rate=None):
        return best_plan(lambda S: True, Wish(False, None, None, True, sharp, rate)).linear.name

    assert (chosen(False), chosen(False, 0.3)) == ("singla", "singla")
    assert chosen(True) == "singla-thinned"


def test_no_ratio_is_promised_where_none_is_proven():
    assert singla(0.5, None).ratio is singla(0.2, 0.3).ratio is None
    first_fit = ref.LINEAR_ALGORITHMS["first-fit"]
    assert best_plan(MATROID, Wish(False, first_fit, None, True, True, 0.4)).ratio is None


def test_the_rate_of_a_plan():
    general, monotone = ref.plan(MATROID), ref.plan(MATROID, monotone=True)
    assert (general.sample_rate, replace(monotone, p=0.6).sample_rate) == (0.5, 0.6)
    own = replace(general, sample_rate=0.3)
    assert replace(own, p=0.1).sample_rate == pickle.loads(pickle.dumps(own)).sample_rate == 0.3
    for plan, rate in ((monotone, 0.5), (general, 1)):
        with pytest.raises(ValueError, match="rate"):
            replace(plan, sample_rate=rate)


def test_a_run_samples_at_the_rate_that_is_given(smsp):
    flags = [PATH_INSTANCE, "--linear", "first-fit", "--p", "1/2", "--json"]
    exact = [
        smsp("exact", *flags, "--sample-rate", rate).json["expected"]["f(output)"]["value"]
        for rate in ("1/8", "1/2")
    ]
    result = smsp("run", *flags, "--sample-rate", "1/8", "--trials", 1500).json
    assert [result["interval"][0] < mean < result["interval"][1] for mean in exact] == [True, False]
    assert (result["sample_rate"], result["guarantee"]["ratio"]) == (1 / 8, None)


def test_the_command_mentions_the_better_ratio_and_can_use_it(smsp):
    run = ["run", instance_file(matroid={"kind": "uniform", "rank": 1}), "--trials", 2]
    printed, sharp = smsp(*run).out, smsp(*run, "--sharp").out
    assert "ratio 215.27 " in printed and "--sharp gives the ratio 89.70" in printed
    assert "sample rate 0.3333; ratio 89.70 " in sharp and "--sharp" not in sharp
    assert "ratio 215.27 " in smsp(*run, "--sample-rate", "0.5").out
    smsp(*run, "--monotone", "--sample-rate", "1/3").refuses("p is the sample rate")
