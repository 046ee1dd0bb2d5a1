"""The proofs for every n go through, and they prove nothing false.

`make gate` also has cvc5 confirm each proof.
"""

import re
from dataclasses import replace
from fractions import Fraction
from functools import cache

import pytest
from term_values import World

from verify import Case
from verify.language.relations import relations_of
from verify.language.sizes import GALLERY, LABELLED, Block, instances_of
from verify.paper.define import prove
from verify.paper.suite import paper
from verify.printing.display import shown
from verify.printing.verdicts import premises_in_words, statement_in_words
from verify.proving import tactics
from verify.proving.attempt import attempt
from verify.proving.second_opinion import decide_again, steps_under
from verify.proving.story import story_of
from verify.trusted import kernel, notions
from verify.trusted.door import Open, Proved
from verify.trusted.meanings.statements import statement_of
from verify.trusted.notions import r
from verify.trusted.solvers import Z3, Cvc5
from verify.trusted.terms import term

LEMMAS = [
    *("2.1", "2.2", "2.3", "2.4", "4.1", "4.2", "4.3", "4.4", "4.5", "4.6", "4.8", "4.11"),
    *("4.12", "4.15", "A.1", "A.2", "A.3", "A.4", "C.1", "C.2", "C.3", "C.4"),
    *("D.3", "D.4"),
]
CLAIMS = paper().claims
P = Fraction(2, 5)
THREE = instances_of(Block(3, LABELLED, GALLERY))
EXPLAINED = [*LEMMAS, "3.3", "equivalence", "1.1", "output-independent"]
PLAIN_WORDS = (
    "for all and or not if then else is independent dependent min Σ true false "
    "a distribution on the subsets of number from to non empty set indices each index "
    "Pr"
)
BINDERS = r"for all ([^:]*):|_\{([^}]*)\}|\{(\S+) ∈|([^(=]*) ↦"


def names_in(text):
    return set(re.findall(r"[^\W\d_]+", text))


@cache
def proved(id):
    result = prove(CLAIMS[id])
    assert isinstance(result, Proved), result
    return result


def test_every_statement_of_the_paper_has_a_proof():
    numbered = {id for id in CLAIMS if "." in id and "/" not in id}
    assert [id for id in numbered if not CLAIMS[id].argument] == []


@pytest.mark.parametrize("id", [id for id in CLAIMS if CLAIMS[id].argument])
def test_a_claim_is_proved_and_its_false_twins_are_not(id):
    assert proved(id).theorems
    assert {type(prove(CLAIMS[id], twin)) for twin in CLAIMS[id].twins} == {Open}


@pytest.mark.parametrize("id", EXPLAINED)
def test_a_proof_explains_itself(id):
    story = story_of(CLAIMS[id], proved(id).theorems)
    assert story["idea"] == " ".join(CLAIMS[id].argument.__doc__.split())
    assert 3 <= len(story["steps"]) <= 15

    # No letter and no name is shown before it is defined, unless the formula binds it.
    statement = {"symbols": story["symbols"], "lines": [{"formula": x} for x in story["formulas"]]}
    quantified = re.findall(r"for all (\w):", " ".join(story["formulas"]))
    defined = names_in(PLAIN_WORDS) | set(quantified)
    for step in [statement, *story["steps"]]:
        for entry in step["symbols"]:
            assert "see the proof's file" not in entry["meaning"], entry
            defined |= names_in(entry["symbol"])
            defined |= set(re.findall(r"the (?:random set|weights) (\w)\b", entry["meaning"]))
        for formula in (line["formula"] for line in step["lines"]):
            bound = re.findall(BINDERS, formula)
            assert names_in(formula) - defined - names_in(str(bound)) == set(), formula


def test_the_proofs_use_one_axiom():
    steps = steps_under(theorem for id in LEMMAS for theorem in proved(id).theorems)
    assert {step.rule for step in steps} == {
        "assume",
        "discharge",
        "generalise",
        "specialise",
        "solve",
        "induct",
        "define",
        "axiom",
    }
    assert [step for step in steps if step.rule == "axiom"] == [kernel.CHOICE]


def test_cvc5_confirms_every_step():
    for step in steps_under(proved("B.3").theorems):
        decide_again(step, Cvc5())


def test_cvc5_does_not_confirm_a_false_step():
    class Agreeable(Cvc5):
        def answer(self, script, logic):
            return "unsat"

    with pytest.raises(kernel.UnprovedError):
        decide_again(kernel.solve(notions.p >= 1, [], "algebra", Agreeable()), Cvc5())


def test_the_sweeps_instances_meet_the_hypotheses():
    for instance in THREE[::7]:
        unmet = [x for x in notions.HYPOTHESES if not World(instance)(x)]
        assert set(unmet) == (set() if instance.monotone else {notions.F_MONOTONE})


def test_every_lemma_on_the_way_is_true_on_small_instances():
    steps = steps_under(theorem for id in LEMMAS for theorem in proved(id).theorems)
    general = [
        x
        for x in steps
        if x.rule in ("axiom", "generalise") and x.hypotheses <= notions.HYPOTHESES.keys()
    ]
    assert len(general) > 80
    pairs = [x for x in instances_of(Block(2, LABELLED, GALLERY)) if x.monotone]
    for seed, theorem in enumerate(general):
        world = World(pairs[seed % len(pairs)], seed=seed)
        world.given[r] = Fraction(1, 3)
        assert world(theorem.goal), shown(theorem.goal)


@pytest.mark.parametrize("id", LEMMAS)
def test_the_theorem_is_true_on_small_instances(id):
    for theorem in proved(id).theorems:
        fitting = [x for x in THREE if x.monotone or notions.F_MONOTONE not in theorem.hypotheses]
        for instance in fitting[11::71]:
            assert World(instance)(theorem.goal)


@pytest.mark.parametrize("id", ["4.2", "4.5", "4.6", "4.8", "A.1", "C.2", "C.4", "D.3"])
def test_a_twin_is_false_there(id):
    formula = statement_of(CLAIMS[id].parts[0].twinned(CLAIMS[id].twin)).formula
    fitting = (x for x in THREE if x.monotone or not CLAIMS[id].parts[0].monotone)
    assert not all(World(instance, Fraction(1, 50))(formula) for instance in fitting)


@pytest.mark.parametrize("id", ["4.3", "4.4", "4.5", "4.6", "4.8", "A.1", "A.2", "A.3", "A.4"])
def test_both_sides_are_the_numbers_that_the_real_code_gives(id):
    part = CLAIMS[id].parts[0]
    sides = statement_of(part).formula.args
    for instance in [x for x in THREE if x.monotone or not part.monotone][::9]:
        (relation,) = relations_of(part.check(Case(instance, monotone=part.monotone, p=P)))
        assert list(map(World(instance, P), sides)) == [relation.lhs, relation.rhs]


def test_a_failed_step_shows_a_model():
    reason = prove(CLAIMS["4.5"], CLAIMS["4.5"].twin).reason
    assert reason.startswith("4.5: 𝔼[w(N)] = (11/10)·p·𝔼[")
    assert "does not follow; take 𝔼[w(N)] = " in reason


def test_4_4_is_proved_with_a_quarter_and_no_more():
    def with_share(c):
        return replace(CLAIMS["4.4"], parts=[replace(CLAIMS["4.4"].parts[0], options={"c": c})])

    assert statement_in_words(prove(with_share(Fraction(1, 4)))).endswith("≥ (1/4)·f(OPT)")
    assert type(prove(with_share(Fraction(251, 1000)))) is Open


def test_the_premises_are_those_that_were_used():
    assert premises_in_words(proved("2.1")) == []
    assert premises_in_words(proved("4.15")) == ["f is non-negative", "f is submodular"]
    assert not [
        words for words in premises_in_words(proved("4.3/tight")) if words.startswith("f is")
    ]
    assert "f is monotone" in premises_in_words(proved("A.1"))


@pytest.mark.parametrize(
    ("cheat", "reason"),
    [
        (lambda proof, statement, _: kernel.assume(statement), "assumes"),
        (
            lambda proof, statement, _: proof.have(statement, by=[kernel.assume(term(False))]),
            "assumes false",
        ),
        (lambda proof, statement, _: proof.have(term(True)), "proves something else"),
        (lambda proof, statement, _: None, "proves something else"),
    ],
)
def test_an_argument_cannot_cheat(cheat, reason):
    assert reason in attempt(CLAIMS["4.5"], cheat).reason


def test_monotonicity_is_granted_only_to_a_claim_that_asks_for_it():
    part = replace(CLAIMS["2.2"].parts[1], monotone=False)
    assert "assumes" in attempt(replace(CLAIMS["2.2"], parts=[part]), CLAIMS["2.2"].argument).reason


def test_a_solver_that_gives_up_leaves_the_claim_open(monkeypatch):
    proved("4.5")
    monkeypatch.setattr(tactics, "SOLVER", Z3(steps=1))
    assert "is undecided" in prove(CLAIMS["4.5"]).reason
