"""Online and Simulated have the same law. Section 3 claims it, and Appendix C gives the reason."""

from __future__ import annotations

import smsp_ref
from smsp_ref import Chance, TieOrder
from smsp_ref.oracles import EMPTY, Element, Subset

from ..language.case import Case, assume
from ..language.claim import Twin
from ..language.relations import Relations, equal, relations_of, same_law
from ..language.runs import histories, instance_of, online_of
from ..language.sizes import PRODUCTS, PROVED_IN_DETAIL, STREAMS
from ..language.streams import each_form, online_runs, simulated_runs
from ..laws.streaming import Feed, Observation, Recorder, online_law_by_sample, stream
from ..laws.walk import Law, law_of, mean, merged
from ..proving.facts.machines import for_a_random_linear
from ..proving.pieces import as_printed
from ..proving.tactics import Proof
from ..trusted.kernel import Theorem
from ..trusted.meanings.linears import LINEAR, WRAPPED, in_online
from ..trusted.terms import Term
from .define import Also, Illustration, claim, erratum, near_miss_of, proof_of, uniform
from .s3_equivalence_proof import online_is_simulated, simulated_is_whole


def inputs_of_simulated(case: Case) -> Law[tuple[Subset, Feed]]:
    """The law of M and of what Linear is given."""
    return merged(
        ((o.M, tuple((u, o.w([u])) for u in sorted(o.N | o.N_0))), chance)
        for o, chance in histories(case)
    )


def _same_inputs(case: Case) -> Relations:
    online = online_law_by_sample(
        online_of(case), instance_of(case), case.p, lambda _, x: (x.M, x.fed)
    )
    yield same_law(online, inputs_of_simulated(case))


def _promise_is_kept(case: Case, **form: bool) -> Relations:
    """Both start Linear in the same way, so the number that it is promised needs its own check."""
    return (equal(seen.n, len(seen.fed), fed=seen.fed) for seen in simulated_runs(case, **form))


def _in_another_form(case: Case, **form: bool) -> Relations:
    yield same_law(online_runs(case, case.p, **form), simulated_runs(case, **form))
    yield from _promise_is_kept(case, **form)


@claim(
    "equivalence",
    "Claim",
    twin=Twin("Online runs at 1 − p", flipped=True),
    uses=["3.3", "C.1", "C.3", "C.4", "equivalence/coupled", "equivalence/lazy"],
    note="every arrival order and coin, with a Linear that depends on the order",
    also=[
        Also("the same for Algorithms 3 and 4", monotone=True),
        Illustration(
            "with the default random tie order", _in_another_form, sizes=PRODUCTS, random_ties=True
        ),
        Illustration(
            "with Linear behind the wrapper", _in_another_form, sizes=PRODUCTS, wrapped=True
        ),
        Illustration("Linear gets as many arrivals as it is promised", _promise_is_kept),
        Illustration("the same for Algorithm 4", _promise_is_kept, monotone=True),
        Illustration(
            "M and Linear's input, one arrival order for each L",
            _same_inputs,
            sizes=PROVED_IN_DETAIL,
        ),
        Illustration(
            "the last for Algorithms 3 and 4", _same_inputs, sizes=PROVED_IN_DETAIL, monotone=True
        ),
    ],
    sizes=STREAMS,
)
def online_has_the_law_of_simulated(case: Case, flipped: bool = False) -> Relations:
    """Online and Simulated have the same joint law of M, of Linear's input and of the output,
    for every p. So do their monotone forms."""
    for form in each_form(case):
        yield same_law(online_runs(form, 1 - case.p if flipped else case.p), simulated_runs(form))


@near_miss_of(online_has_the_law_of_simulated)
def arrival_may_break_ties(case: Case) -> Relations:
    """Online may let the earlier arrival win a tie."""
    assume(case.f(EMPTY) == 0)
    return relations_of(ties_are_left_open.check(case, printed=True))


@proof_of(online_has_the_law_of_simulated)
def by_coupling(proof: Proof, statement: Term, monotone: bool) -> Theorem:
    """Toss Online's coins in advance. Given the sample L and those coins, Online feeds Linear just
    what Algorithm 9 does, and Algorithm 9 with random coins is Simulated."""

    def same_mean(h: Term) -> None:
        # h takes L, M, N, the output, and then the state of what Online runs.
        machine = LINEAR if h.sort[4:-1] == LINEAR.sorts else in_online(WRAPPED)
        sides = (side(machine, monotone, h) for side in (online_is_simulated, simulated_is_whole))
        as_printed(proof, proof.wanted, *sides)

    return for_a_random_linear(proof.establish(statement, same_mean))


class _EarlierWins(TieOrder):
    def __init__(self) -> None:
        self._arrivals: dict[Element, int] = {}

    def priority(self, u: Element) -> int:
        return -self._arrivals.setdefault(u, len(self._arrivals))


@erratum(
    "ties",
    "equivalence",
    "Greedy, and so Lemma 4.5 and Appendix C",
    witness="Rank 1 and two elements of value 1. If the earlier arrival wins, N is empty unless "
    "L is, so E w(N) = p/2, while p E w(M) = 3p/4. With n elements the output is worth at most "
    "2^−n.",
    repair="Break ties by one strict order that does not depend on the arrivals.",
    on=uniform(1, 0, 1, 1, 2),
    weight="omission",
)
def ties_are_left_open(case: Case, printed: bool) -> Relations:
    """The paper does not say how ties are broken, and a reader who lets the earlier arrival
    win loses the guarantee."""
    recorder = Recorder()

    def run(chance: Chance) -> Observation:
        ties, order = _EarlierWins() if printed else case.ties, chance.shuffled(range(case.n))
        return stream(
            smsp_ref.Online, instance_of(case), case.p, recorder, chance, ties, lambda _: order
        )[1]

    law = law_of(run)
    w_N = mean(law, lambda seen: sum(w for _, w in seen.fed))
    yield equal(w_N, case.p * mean(law, lambda seen: case.f(seen.M)))
