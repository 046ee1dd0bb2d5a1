"""Every sharp ratio is an instance of a claim that the kernel proves."""

import pytest
import sympy

from verify.paper.suite import paper
from verify.ratios import symbols as x
from verify.ratios.choices import Parameters
from verify.ratios.reading import stated
from verify.ratios.sharp import sharp_choice, sharp_row
from verify.ratios.table import table

THIRD = sympy.Rational(1, 3)


def claimed_ratio(id, choice, given, *letters):
    side = 1 if id in ("1.5/sharp", "1.6/sharp") else -1
    share = stated(id, x.f_Q, x.opt, *letters, side=side).rhs / x.opt
    values = {x.alpha: given.alpha, x.q: given.q, x.p: choice.p, x.r: choice.sample_rate}
    return 1 / share.subs(values | {x.k: given.k or x.k}, simultaneous=True)


def value(formula):
    return float(formula.subs(dict.fromkeys(formula.free_symbols, 3)))


def test_the_figures(smsp):
    rows = {row["id"]: row for row in smsp("ratios", "--json").json["table"]}
    figures = {"partition": 95.88, "singla-thinned": 132, "singla-monotone": 46.63}
    figures |= {"laminar": 203.53, "laminar-monotone": 95.69, "korula-pal-monotone": 287.11}
    assert {id: round(rows[id]["sharp"]["value"], 2) for id in figures} == figures
    assert rows["laminar"]["sharp_sample_rate"]["exact"] == "1/2"
    own = smsp("ratios", "--alpha", "4", "--q", "1/4", "--json").json
    keys = {"ratio": "sharp", "p": "sharp_p", "sample_rate": "sharp_sample_rate"}
    assert own["general"]["sharp"] == {
        key: rows["singla-thinned"][name] for key, name in keys.items()
    }

    standings = dict.fromkeys(["partition", "laminar", "laminar-monotone"], "proved")
    standings |= {"transversal": "cited", "dynkin-thinned": "cited"}
    assert {x.id: x.standing() for x in table() if x.id in standings} == standings


def test_each_row_is_what_its_claim_states_at_that_rate_and_p():
    for row in (row for row in table() if row.linear):
        (monotone, given), choice = row.linear, sharp_row(row)
        id, letters = ("1.5/sharp", [x.q]) if monotone else ("1.4/sharp", [])
        if "Theorem 1.6" in row.rests_on:
            id, letters = "1.6/sharp", []
        if row.id == "partition":
            id = "1.4/varying"
        claimed = value(claimed_ratio(id, choice, given, *letters))
        if id == "1.4/sharp":
            # At this rate and p, 1.4/joint lowers the ratio by 3α.
            assert (choice.sample_rate, value(6 * choice.p * given.alpha * given.q)) == (THIRD, 1)
            claimed -= 3 * value(given.alpha)
        assert claimed == pytest.approx(value(choice.ratio)), row.id
        assert value(choice.ratio) < value(row.best.ratio)


@pytest.mark.parametrize(("id", "monotone"), [("1.2/sharp", False), ("1.5/sharp", True)])
def test_with_k_sets(id, monotone):
    given = Parameters(*map(sympy.S, (2, 1, 5)))
    choice = sharp_choice(monotone, given)
    assert float(claimed_ratio(id, choice, given, x.k)) == pytest.approx(float(choice.ratio))


@pytest.mark.parametrize("id", ["4.4", "A.1", "A.6", "1.2", "1.4", "1.5", "1.6", "B.6", "B.8"])
def test_the_kernel_has_a_proof_of_each(id):
    assert paper().claims[f"{id}/sharp"].every_n
