"""A theorem does not hold beside a failure of the code that it is about."""

import pytest
from support import PATH_INSTANCE, write

from verify import Verdict, check, read_instance
from verify.running.verdicts import distrust_broken_code

GREEDY = """
    def greedy(elements, f, independent, ties):
        chosen, rest = [], sorted(elements)
        while rest:
            S = frozenset(chosen)
            rest.remove(u := max(rest, key=lambda u: {key}))
            chosen += [u] * (independent(S | {{u}}) and f(S | {{u}}) >= f(S))
        return chosen
"""
TAKES_NOTHING = """
    import smsp_ref

    class Online(smsp_ref.Online):
        def offer(self, u):
            super().offer(u)
            return False
"""


@pytest.mark.parametrize(
    ("key", "status"), [("f(S | {u})", "refuted"), ("ties.key(u, f(S | {u}))", "holds")]
)
def test_a_greedy_must_break_ties_as_it_is_told(tmp_path, key, status):
    (verdict,) = check("C.3", implementation=write(tmp_path / "mine.py", GREEDY.format(key=key)))
    assert verdict.status == status


def test_a_theorem_needs_the_claims_that_tie_it_to_an_implementation(tmp_path):
    mine = write(tmp_path / "mine.py", TAKES_NOTHING)
    instance = read_instance(PATH_INSTANCE)
    *theorems, lemma = check("1.1", "4.10/sharp", "2.1", implementation=mine, instance=instance)
    assert [x.status for x in (*theorems, lemma)] == ["unknown", "unknown", "holds"]
    assert all("equivalence: refuted" in x.message for x in theorems)


def test_a_proof_by_contract_falls_with_a_claim_on_the_code():
    def proved(*trusts):
        evidence = {"kind": "every-n", "cases": 1, "scope": "", "trusts": ["the kernel", *trusts]}
        return Verdict("1.1", "Theorem", "", evidence=[evidence], reach="every-n")

    verdicts = [proved("the contract on f_w"), proved(), Verdict("code/convolution", "Code", "")]
    distrust_broken_code(verdicts)
    assert [x.status for x in verdicts] == ["holds"] * 3
    verdicts[-1].status = "refuted"
    distrust_broken_code(verdicts)
    assert [x.status for x in verdicts] == ["unknown", "holds", "refuted"]
    assert "code/convolution" in verdicts[0].message
