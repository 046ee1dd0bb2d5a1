"""The theorems about every Linear speak of the real Online, and ask of it just what they say."""

from fractions import Fraction

import pytest
from term_values import World

import smsp_ref
from smsp_ref import FixedTies, Linear
from verify.instances.instance import Instance
from verify.laws.walk import law_of
from verify.paper.s1_1_reduction import from_the_promise
from verify.paper.suite import paper
from verify.printing.verdicts import conditions_in_words
from verify.proving.tactics import OpenObligationError, Proof
from verify.trusted.meanings.linears import BARE, LINEAR, WRAPPED, in_online
from verify.trusted.meanings.statements import statement_of
from verify.trusted.notions import indicator, r
from verify.trusted.programs.reduction import online_with
from verify.trusted.terms import ELEMENT, variable

CLAIMS = paper().claims
THEOREMS = [id for id in CLAIMS if id.startswith("1.")]
BARE_FORMS = [id for id in THEOREMS if id.endswith("bare")]
WRAPPED_FORMS = [
    *(f"1.{i}{form}" for i in (1, 2, 4, 5, 6) for form in ("", "/sharp")),
    *("1.4/varying", "1.4/joint"),
]


def premises_of(id):
    return conditions_in_words(
        x for part in CLAIMS[id].stated_parts for x in statement_of(part).conditions
    )


@pytest.mark.parametrize("id", WRAPPED_FORMS)
def test_behind_algorithm_10_the_promise_on_E_is_all_that_is_asked(id):
    words = " ".join(premises_of(id))
    assert "behind Algorithm 10" in words
    assert "every subset" not in words


@pytest.mark.parametrize("id", BARE_FORMS)
def test_a_bare_linear_must_keep_its_promise_on_every_subset(id):
    assert any("runs bare" in words and "every subset of E" in words for words in premises_of(id))


def test_each_theorem_has_a_bare_form():
    notes = {part.note.partition(":")[0] for id in BARE_FORMS for part in CLAIMS[id].parts}
    assert notes == {f"as in {id}" for id in WRAPPED_FORMS}


@pytest.mark.parametrize("id", ["1.4", "1.4/bare", "1.4/joint", "1.5", "4.10", "A.6/sharp"])
def test_the_premises_name_the_bound_on_q(id):
    assert any("q·α ≥ 1" in words for words in premises_of(id))


def test_the_promise_on_E_does_not_prove_the_bare_form():
    wrapped, bare = (statement_of(CLAIMS[id].parts[0]).formula for id in ("1.1", "1.1/bare"))
    with pytest.raises(OpenObligationError):
        from_the_promise(Proof("too little"), wrapped.args[0] >> bare.args[1], False)


def bias(state, weight):
    return Fraction(1 + weight, 4 + state)


def next_state(state, u, taken):
    return 2 * state + u + taken


def step(state, u, weight, K):
    yes, no = (K(taken, next_state(state, u, taken)) for taken in (True, False))
    return bias(state, weight) * yes + (1 - bias(state, weight)) * no


@pytest.mark.parametrize("selector", [WRAPPED, BARE], ids=["wrapped", "bare"])
@pytest.mark.parametrize("kind", [smsp_ref.Online, smsp_ref.MonotoneOnline])
def test_the_term_for_online_has_the_chances_of_the_real_code(selector, kind):
    class Moody(Linear):
        knows_matroid = selector is WRAPPED

        def start(self):
            self.state = self.n

        def offer(self, u, weight):
            taken = self.chance.coin(bias(self.state, weight))
            self.state = next_state(self.state, u, taken)
            return taken

    def value(S):
        return min(sum(1 + u for u in S), 4)

    # The wrapper's loops make the term slow to evaluate.
    n, p = 2 if selector is WRAPPED else 3, Fraction(2, 5)
    instance = Instance.of(range(n), value, lambda S: len(S) < 3)

    def output(chance):
        online = kind(
            n, instance.f, instance.independent, Moody, p, chance=chance, ties=FixedTies(range(n))
        )
        return frozenset(u for u in chance.shuffled(range(n)) if online.offer(u))

    law, u = law_of(output), variable("u", ELEMENT)
    mean = online_with(in_online(selector), kind is smsp_ref.MonotoneOnline).term
    is_taken = mean(lambda L, M, N, output, *state: indicator(output.has(u)))
    for v in range(n):
        world = World(instance, p)
        world.given |= {u: v, r: Fraction(1, 2), LINEAR.step: step}
        world.given[LINEAR.start] = lambda size, L, K: K(size - len(L))
        assert world(is_taken) == sum(x for S, x in law.items() if v in S) > 0
