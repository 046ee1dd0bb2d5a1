"""Each built-in linear algorithm is the rule of its source, part by part."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cache, partial
from math import comb
from random import Random
from typing import NamedTuple

from smsp_ref import LINEAR_ALGORITHMS, Chance, FixedTies, Linear, Setting
from smsp_ref.linear.singla import LiteralSingla, Singla, SinglaThinned
from smsp_ref.oracles import Element, IndependenceOracle, Value

from ..arithmetic.numbers import INVERSE_E, Number
from ..language.claim import Claim, Twin
from ..laws.walk import law_of
from .facts import Facts, code_claim, listed, same, sampled
from .naive import linear as read
from .naive import matroids as kinds
from .naive.cographic import series_classes, soto_cographic
from .naive.linear import HALF, Stream, Taken, cutoff, success
from .naive.matroids import Capacities, Columns, Cuts, Forests, Generator, Matchable, Plain
from .recorded_chance import Tape
from .size_ladder import HUGE, LARGE, SMALL, Draft, Inputs, Size, reach

Reading = Callable[[Stream], Taken]


def _classical(n: int) -> Number:
    return success(n, cutoff(n))


def _after_sample(s: Number) -> Callable[[int], Number]:
    return lambda n: sum(comb(n, X) * s**X * (1 - s) ** (n - X) * success(n, X) for X in range(n))


def _lemma_B_2(n: int) -> Number:
    t = read.ceiling_over_e(n)
    lower = t - n * INVERSE_E
    return lower * success(n, t - 1) + (1 - lower) * success(n, t)


def _one_of(E: range) -> Plain:
    return Capacities(E, [(E, 1)], "uniform")


def _parallel_edges(E: range) -> Plain:
    return Forests(dict.fromkeys(E, (0, 1)))


def _one_vertex(E: range) -> Plain:
    return Matchable(dict.fromkeys(E, "v"))


class Rule(NamedTuple):
    #: None where the reading needs the choices that the code itself makes.
    reading: Reading | None
    generators: Sequence[Generator]
    #: The chance of taking the best of n parallel elements, if a closed form is known.
    best_of: Callable[[int], Number] | None = None
    parallel: Callable[[range], Plain] = _one_of
    #: The last input is of this size, and from the first generator.
    largest: Size = HUGE
    #: Runs on each input. A rule with many branches needs more.
    runs: int = 1
    #: The size at which the whole law is computed.
    exact_n: int = 4


_LAMINAR = (kinds.laminar, kinds.partition, kinds.uniform)
_TRANSVERSAL = (kinds.transversal, kinds.partition)
_ANY = (kinds.graphic, kinds.laminar, kinds.uniform)
_SLOW = Size(530, 70)

RULES = {
    "first-fit": Rule(read.first_fit, _ANY, partial(Fraction, 1)),
    "dynkin": Rule(read.dynkin, [kinds.rank_one], _classical, runs=4),
    "dynkin-thinned": Rule(
        partial(read.dynkin, thinned=True), [kinds.rank_one], lambda n: INVERSE_E, runs=4
    ),
    "partition": Rule(read.partition, [kinds.unitary], _lemma_B_2, runs=2),
    "korula-pal": Rule(read.korula_pal, _TRANSVERSAL, _after_sample(HALF), _one_vertex, runs=2),
    "korula-pal-graphic": Rule(
        read.korula_pal_graphic, [kinds.graphic], _classical, _parallel_edges, runs=2
    ),
    "soto-sparse": Rule(
        read.soto_sparse,
        [kinds.vectors, kinds.graphic],
        lambda n: INVERSE_E,
        lambda E: Columns(dict.fromkeys(E, (1, 2))),
        _SLOW,
    ),
    "soto-cographic": Rule(
        None,
        [kinds.cographic],
        _classical,
        lambda E: Cuts({u: (u, (u + 1) % len(E)) for u in E}),
        _SLOW,
    ),
    "ma-tang-wang": Rule(read.ma_tang_wang, _LAMINAR, _after_sample(Fraction("0.842"))),
    "loglog": Rule(read.loglog, _ANY, largest=_SLOW, runs=5, exact_n=3),
    "improving-laminar": Rule(read.improving_laminar, _LAMINAR, _after_sample(HALF), largest=_SLOW),
    "improving-transversal": Rule(
        read.improving_transversal, _TRANSVERSAL, _after_sample(INVERSE_E), _one_vertex, _SLOW
    ),
    "improving-graphic": Rule(
        read.improving_graphic, [kinds.graphic], _after_sample(HALF), _parallel_edges
    ),
    "singla": Rule(read.singla, _ANY, largest=_SLOW),
    "singla-thinned": Rule(partial(read.singla, thinned=True), _ANY, largest=LARGE),
}


def _play(linear: type[Linear], oracle: IndependenceOracle, stream: Stream) -> list[Element]:
    ties = FixedTies(stream.ranking)
    algorithm = linear(Setting(len(stream.order), oracle, stream.chance, ties))
    return [u for u in stream.order if algorithm.offer(u, stream.w[u])]


class _Always(Tape):
    def __init__(self, pick: int) -> None:
        super().__init__(Random(0))
        self._pick = pick

    def below(self, n: int) -> int:
        return self._pick


def _three_bases(graph: Plain, oracle: IndependenceOracle) -> list[list[Element]]:
    """Where weights only rise, `soto-cographic` takes one edge of each class that it picked."""
    assert isinstance(graph, Cuts)
    w = {u: i for i, u in enumerate(graph.edges)}
    streams = (Stream(graph, list(w), w, w, list(w), _Always(j)) for j in range(3))
    return [_play(LINEAR_ALGORITHMS["soto-cographic"], oracle, stream) for stream in streams]


def _cover(graph: Plain, bases: Sequence[list[Element]]) -> Facts:
    assert isinstance(graph, Cuts)
    for B in bases:
        completed = graph.basis([*B, *(u for u in graph.edges if u not in B)])
        yield same("the picked basis", B, completed)
    series = series_classes(graph)
    covered = {series[u] for B in bases for u in B}
    yield same("the list of uncovered edges", [u for u in series if series[u] not in covered], [])


def _reading(rule: Rule, matroid: Plain, oracle: IndependenceOracle) -> Reading:
    return rule.reading or partial(soto_cographic, bases=_three_bases(matroid, oracle))


def _stream(draft: Draft, matroid: Plain, zeros: Sequence[Element] = ()) -> Stream:
    w = {u: draft.value() for u in draft.elements} | dict.fromkeys(zeros, 0)
    ranking = draft.shuffled(draft.elements)
    rising = sorted(ranking, key=w.__getitem__, reverse=True)[::-1]
    height = {u: i for i, u in enumerate(rising)}
    # Where weights drift upwards, many arrivals improve, and the rules have most to decide.
    drift = draft.rng.choice([0, 1, 4]) / (draft.n + 1)
    order = sorted(draft.elements, key=lambda u: draft.rng.random() + drift * height[u])
    draft.notes |= {"arrivals": [(u, w[u]) for u in order], "ties, the winner first": ranking}
    return Stream(matroid, order, w, height, ranking, Tape(draft.rng))


def _agree(
    linear: type[Linear], oracle: IndependenceOracle, reading: Reading, stream: Stream
) -> Facts:
    tape = stream.chance
    assert isinstance(tape, Tape)
    taken, replay = _play(linear, oracle, stream), tape.replay()
    expected = list(reading(stream._replace(chance=replay)))
    yield same(f"the record of the draws of {linear.name}", tape.draws, replay.draws)
    yield same(f"what {linear.name} takes", taken, expected)


def _deaf_after(arrivals: int, linear: type[Linear]) -> type[Linear]:
    class Deaf(Linear):
        def start(self) -> None:
            self.inner, self.seen = linear(self._setting), 0

        def offer(self, u: Element, w: Value) -> bool:
            self.seen += 1
            return self.inner.offer(u, w) and self.seen <= arrivals

    return Deaf


def _claim(name: str, rule: Rule) -> Claim:
    sizes = [*SMALL, Size(100, 24), Size(300, 4), *[LARGE] * len(rule.generators), rule.largest]

    def follows_the_reading(inputs: Inputs, last: int | None = None) -> Facts:
        linear = LINEAR_ALGORITHMS[name]
        tested = _deaf_after(last, linear) if last else linear
        for draft in inputs.drafts([Size(400, 24)] * 40 if last else sizes):
            matroid = kinds.drawn(draft, *rule.generators[: 1 if draft.n > 500 else None])
            built_in, reading = matroid.built_in(), rule.reading
            if reading is None:
                yield from _cover(matroid, bases := _three_bases(matroid, built_in))
                reading = partial(soto_cographic, bases=bases)
            for run in range(rule.runs * (3 if draft.n <= 40 else 1)):
                plain_call = draft.n <= 100 and run % 2 and not linear.knows_matroid
                oracle: IndependenceOracle = matroid if plain_call else built_in
                yield from _agree(tested, oracle, reading, _stream(draft, matroid))

    computations = [
        sampled(follows_the_reading, f"the same draws and the same choices; {reach(sizes)}"),
        listed(
            partial(_has_the_same_law, name, rule),
            f"every order and draw on seeded inputs of {rule.exact_n} elements",
        ),
    ]
    if rule.best_of:
        scope = "a closed form on rank 1, for every order and draw with n ≤ 4, or 5 above quick"
        computations.append(listed(partial(_takes_the_best, name, rule, rule.best_of), scope))
    if name == "dynkin":
        computations.append(listed(_cutoffs, "the cutoff, for each n ≤ 130 and four more to 5000"))
    return code_claim(
        name,
        Twin("so does a copy that takes nothing after 256 arrivals", last=256),
        *computations,
        statement=f"`{name}` has the law of a second reading of its rule, and makes the same "
        "choices when it is given the same draws.",
    )


def _has_the_same_law(name: str, rule: Rule, inputs: Inputs) -> Facts:
    """Seeded runs meet only some branches of the coins, and this meets them all."""

    def output(
        program: Callable[[Stream], Iterable[Element]], stream: Stream, chance: Chance
    ) -> frozenset[Element]:
        order = chance.shuffled(stream.order)
        return frozenset(program(stream._replace(order=order, chance=chance)))

    for draft in inputs.drafts([Size(rule.exact_n, 2)]):
        matroid = kinds.drawn(draft, *rule.generators)
        stream, oracle = _stream(draft, matroid), matroid.built_in()
        found = law_of(partial(output, partial(_play, LINEAR_ALGORITHMS[name], oracle), stream))
        expected = law_of(partial(output, _reading(rule, matroid, oracle), stream))
        yield same(f"the chance of each output of {name}", found, expected)


def _takes_the_best(
    name: str, rule: Rule, closed_form: Callable[[int], Number], inputs: Inputs
) -> Facts:
    """The closed forms come from the analysis of a rule, and so also test its reading."""

    def takes_the_best(
        matroid: Plain, oracle: IndependenceOracle, E: range, chance: Chance
    ) -> bool:
        w = {u: u + 1 for u in E}
        stream = Stream(matroid, chance.shuffled(E), w, w, E, chance)
        return _play(LINEAR_ALGORITHMS[name], oracle, stream) == [E[-1]]

    for n in range(1, 5 if inputs.level == "quick" else 6):
        matroid = rule.parallel(range(n))
        law = law_of(partial(takes_the_best, matroid, matroid.built_in(), range(n)))
        what = f"the chance that {name} takes the best of {n} parallel elements"
        yield same(what, law.get(True, 0), closed_form(n))


def _cutoffs(inputs: Inputs) -> Facts:
    for n in [*range(1, 131), 257, 1001, 2049, 5000]:
        E = range(n)
        setting = Setting(n, _one_of(E).built_in(), Tape(Random(0)), FixedTies(E))
        dynkin = LINEAR_ALGORITHMS["dynkin"](setting)
        rejected = next((u for u in E if dynkin.offer(u, u + 1)), n)
        yield same(f"how many of {n} rising weights dynkin rejects first", rejected, cutoff(n))


# The literal form takes cubic time in the number of positive weights.
_LITERAL_SIZES = [*SMALL, Size(70, 20), Size(270, 3)]
_POSITIVE_AT_QUICK = 140


def _fast_form_is_literal(inputs: Inputs, last: int | None = None) -> Facts:
    """From the same draws, `Singla` makes the choices of `LiteralSingla`, which the proofs read."""
    positive = _POSITIVE_AT_QUICK if inputs.level == "quick" else _LITERAL_SIZES[-1].n
    for draft in inputs.drafts(_LITERAL_SIZES):
        matroid = kinds.drawn(draft, *_ANY)
        for fast in (Singla, SinglaThinned)[: 2 if draft.n <= 100 else 1]:
            literal = partial(_literal_choices, fast)
            linear = _deaf_after(last, fast) if last else fast
            stream = _stream(draft, matroid, zeros=draft.elements[positive:])
            yield from _agree(linear, matroid.built_in(), literal, stream)


class _QuickTies(FixedTies):
    """The literal form spends nearly all its time in `best`."""

    def best(self, values: Mapping[Element, Value]) -> Element:
        top = max(values.values())
        return max([u for u, x in values.items() if x == top], key=self.priority)


def _literal_choices(fast: type[Singla], stream: Stream) -> Taken:
    overridden = {name: x for name, x in vars(LiteralSingla).items() if name in vars(Singla)}
    setting = Setting(len(stream.order), stream.matroid, stream.chance, _QuickTies(stream.ranking))
    literal = type("Literal", (fast,), overridden)(setting)
    # Each turn asks again for the basis of X, and no weight changes once it is given.
    basis_of = cache(literal._greedy_basis)
    literal._greedy_basis = lambda S: basis_of(frozenset(S))
    for u in stream.order:
        # A pick is uniform in any order of the list. In this one, equal draws pick alike.
        literal.waiting.sort(key=stream.height.__getitem__)
        if literal.offer(u, stream.w[u]):
            yield u


CLAIMS = [
    *(_claim(name, rule) for name, rule in RULES.items()),
    code_claim(
        "singla/literal",
        Twin("so does a copy that takes nothing after 30 arrivals", last=30),
        sampled(
            _fast_form_is_literal,
            f"{reach(_LITERAL_SIZES)}; at level quick, "
            f"up to {_POSITIVE_AT_QUICK} weigh more than 0",
        ),
    ),
]
