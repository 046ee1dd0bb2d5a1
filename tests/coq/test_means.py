"""Means.v has a theorem for each definition that is a mean, and for no other."""

from fractions import Fraction

from verify.coq.derivations import Derivations
from verify.coq.glossary import Glossary
from verify.coq.library import Library
from verify.coq.means import Means
from verify.coq.names import Names
from verify.trusted.notions import SET_FUNCTION, E, defined, p
from verify.trusted.programs.reduction import simulated
from verify.trusted.terms import NOTHING, bind, variable, variables_in


def theorems_on(*terms):
    names, library = Names(), Library()
    glossary = Glossary(names, variables_in(*terms))
    for t in terms:
        glossary.printer.piece(t)
    return dict(Means(library, Derivations(library, names)).theorems(glossary))


def test_a_loop_of_coins_is_a_mean_if_its_biases_are_chances():
    theorems = theorems_on(simulated(False).term)
    assert "r >= 0 /\\ 1 >= r ->" in theorems["Simulated_is_a_mean"]
    assert not {"total_is_a_mean", "gain_is_a_mean"} & theorems.keys()


def test_weights_that_are_no_chances_give_no_theorem():
    g = variable("g", SET_FUNCTION)
    bodies = {
        "fair": p * g(E) + (1 - p) * g(NOTHING),
        "heavy": p * g(E) + g(NOTHING),
        "negative": 2 * p * g(E) + (1 - 2 * p) * g(NOTHING),
    }
    terms = [defined(name, [E, p, g], body)(E, p, g) for name, body in bodies.items()]
    assert list(theorems_on(*terms)) == ["fair_is_a_mean"]


def test_notions_with_one_body_are_kept_apart():
    mean = simulated(False).term(lambda M, N, w: 0)
    glossary = Glossary(Names(), variables_in(mean))
    at_p, at_a_third = (glossary.printer.piece(bind([p], mean)(x)) for x in (p, Fraction(1, 3)))
    assert at_p.pieces[0] != at_a_third.pieces[0]
