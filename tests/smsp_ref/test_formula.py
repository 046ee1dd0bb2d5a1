import math

import pytest

from smsp_ref import Guarantee, UniformMatroid, plan
from smsp_ref.formula import FLOATS, evaluate
from smsp_ref.linear.dynkin import Dynkin


@pytest.mark.parametrize(
    ("cause", "text"),
    [
        (cause, text)
        for cause, texts in {
            "divides by zero": [
                *("2 + 1/(3/0)", "2 + 0*(1/0)", "2 + (1/0)^0", "1/(0.1 + 0.2 - 0.3)", "1/log(1)"),
                *("1/(log(8) - 3*log(2))", "1/(log(e) - 1)", "1/(sqrt(5)^2 - 5)", "2 + 1/(k - 3)"),
                *("1/(sqrt(5 + 2*sqrt(6)) - sqrt(2) - sqrt(3))", "1/(b - 1/e)"),
            ],
            "root of a negative": ["2 - sqrt(-1)^2", "1 + 0*sqrt(2 - e)", "sqrt(1 - (1 + 1e-30))"],
            "log of zero or less": ["1 + 1/log(0)", "log(log(1))", "log(e^2 - e*e)", "log(-k)"],
            "too large or too small": [
                *("9e99^64", "1e-99^2", "1e60*1e60/1e60", "1e999999999", "1e-400", "9" * 150),
                *("1/(sqrt(1 + 1e-99*0.1) - 1)", "e^64*e^64*e^64*e^64"),
            ],
            "digits": ["(1 + 1e-99)^64", f"(1.{'0' * 99}1*sqrt(2))^64"],
        }.items()
        for text in texts
    ],
)
def test_an_undefined_or_huge_formula_is_refused(cause, text):
    with pytest.raises(ValueError, match=cause):
        evaluate(text, FLOATS, {"k": 3.0, "b": 1 / math.e}.get)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("9e99", 9e99),
        ("1/1e99", 1e-99),
        ("1 + sqrt(k/3 - 1) + log(1)", 1),
        ("2 + log(8) - 3*log(2)", 2),
        ("1.0000001^64", 1.0000064),
        ("1/(sqrt(2) - 1.414)", 4682.4728),
    ],
)
def test_a_formula_near_those_is_read(text, value):
    assert evaluate(text, FLOATS, {"k": 3.0}.get) == pytest.approx(value, abs=0, rel=1e-6)


@pytest.mark.parametrize("fields", [{"alpha": "1e99^64"}, {"alpha": "2", "q": "1/(0.1*3 - 0.3)"}])
def test_a_plan_refuses_such_a_guarantee(fields):
    linear = type("Mine", (Dynkin,), {"guarantee": Guarantee(**fields)})
    with pytest.raises(ValueError, match=r"too large|divides by zero"):
        plan(UniformMatroid("ab", 1), linear=linear)
