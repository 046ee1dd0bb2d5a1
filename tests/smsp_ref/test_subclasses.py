"""A shortcut, a rank, a ratio or a saved form belongs to the very oracle it was written for."""

import copy
import dataclasses
import functools
import pickle
import typing
from itertools import combinations

import pytest

import smsp_ref as ref
from smsp_ref.functions.base import last_gains
from smsp_ref.oracles import OracleFits, OracleGains, fit_chain, gain_chain
from verify import InputError, Instance, read_instance, write_instance

E = list(range(6))
SUBSETS = [frozenset(S) for size in range(7) for S in combinations(E, size)]
WEIGHTS = {u: u + 1 for u in E}
PATH = {u: (u, u + 1) for u in E}
MATROIDS = {
    ref.UniformMatroid: (E, 4),
    ref.PartitionMatroid: (E, [([0, 1], 1), ([2, 3], 1), ([4, 5], 1)]),
    ref.LaminarMatroid: (E, [([0, 1], 1), (E, 4)]),
    ref.GraphicMatroid: (PATH,),
    ref.CographicMatroid: (dict.fromkeys(E, (0, 1)),),
    ref.TransversalMatroid: (PATH,),
    ref.LinearMatroid: ({u: (1, u, u * u) for u in E},),
}
FUNCTIONS = {
    ref.LinearFunction: (WEIGHTS,),
    ref.MaxFunction: (WEIGHTS,),
    ref.CoverageFunction: ({u: [f"item {k}" for k in range(u, 2 * u + 1)] for u in E},),
    ref.CutFunction: ([(u, u + 1, u + 1) for u in E],),
    ref.FacilityLocationFunction: ({u: [u, 5 - u, 2] for u in E},),
    ref.SumFunction: ([ref.LinearFunction(WEIGHTS), len],),
}


def at_most_two(plain):
    return lambda self, S: len(S) <= 2 and plain(self, S)


def capped(plain):
    return lambda self, S: min(2, plain(self, S))


# Each way to change an oracle: of a kind, its arguments, the change to `__call__`, and monkeypatch.


def subclass(kind, arguments, change, patch):
    class Changed(kind):
        __call__ = change(lambda self, S: super().__call__(S))

    return Changed(*arguments)


def mixin(kind, arguments, change, patch):
    class Mixin:
        __call__ = change(lambda self, S: super().__call__(S))

    return type("Changed", (Mixin, kind), {})(*arguments)


def decorator_after_use(kind, arguments, change, patch):
    class Changed(kind):
        pass

    oracle = used(Changed(*arguments))
    Changed.__call__ = functools.wraps(kind.__call__)(change(kind.__call__))
    return oracle


def patch_of_the_kind_itself(kind, arguments, change, patch):
    oracle = used(kind(*arguments))
    patch.setattr(kind, "__call__", change(kind.__call__))
    return oracle


def new_class_after_use(kind, arguments, change, patch):
    oracle = used(kind(*arguments))
    oracle.__class__ = type("Changed", (kind,), {"__call__": change(kind.__call__)})
    return oracle


def proxy_that_claims_the_class(kind, arguments, change, patch):
    inner = used(kind(*arguments))

    class Proxy:
        __class__ = kind
        __call__ = change(lambda self, S: inner(S))

        def __getattr__(self, name):
            return getattr(inner, name)

    return Proxy()


def wrapper_with_the_same_attributes(kind, arguments, change, patch):
    inner = used(kind(*arguments))

    class Wrapper(kind):
        __call__ = change(lambda self, S: inner(S))

        def __init__(self):
            functools.update_wrapper(self, inner)

    return Wrapper()


def used(oracle):
    """So that all that can be remembered of it is."""
    if isinstance(oracle, ref.Matroid):
        assert oracle.rank > 2 and ref.plan(oracle).ratio
    return oracle


WAYS = pytest.mark.parametrize(
    "way",
    [
        subclass,
        mixin,
        decorator_after_use,
        patch_of_the_kind_itself,
        new_class_after_use,
        proxy_that_claims_the_class,
        wrapper_with_the_same_attributes,
    ],
)


@WAYS
@pytest.mark.parametrize("kind", MATROIDS)
def test_a_changed_matroid_is_taken_as_it_answers(kind, way, monkeypatch, tmp_path):
    matroid, f = way(kind, MATROIDS[kind], at_most_two, monkeypatch), ref.LinearFunction(WEIGHTS)
    chosen = ref.lazy_greedy(E, f, matroid)
    assert len(chosen) == 2 and chosen == ref.greedy(E, f, matroid)
    if way is not proxy_that_claims_the_class:  # That one hands on its rank of its own accord.
        assert matroid.rank == 2
    assert ref.Linear.parameter("rank", matroid) == 2
    accepting = [x for x in ref.LINEAR_ALGORITHMS.values() if x.accepts(matroid)]
    assert {linear.matroids for linear in accepting} == {"any", "laminar"}
    write_instance(Instance.of(E, len, matroid), tmp_path / "saved.json")
    saved = read_instance(tmp_path / "saved.json").independent
    assert list(filter(saved, SUBSETS)) == list(filter(matroid, SUBSETS))


@WAYS
@pytest.mark.parametrize("kind", FUNCTIONS)
def test_a_changed_function_is_taken_as_it_answers(kind, way, monkeypatch):
    f, matroid = way(kind, FUNCTIONS[kind], capped, monkeypatch), ref.UniformMatroid(E, 3)
    for oracle in f, ref.Guard().function(f), ref.SumFunction([f]):
        if isinstance(guard := getattr(oracle, "guard", None), ref.Guard):
            guard.arrived.update(E)
        assert ref.lazy_greedy(E, oracle, matroid) == ref.greedy(E, oracle, matroid)
        assert gain_chain(oracle).gain(5, 0) == oracle(frozenset([5])) - oracle(frozenset())
    assert last_gains(f, E) == [0] * 6


@pytest.mark.parametrize("kind", [*MATROIDS, *FUNCTIONS])
def test_any_overridden_or_patched_helper_ends_the_shortcuts(kind):
    chain, general = (fit_chain, OracleFits) if kind in MATROIDS else (gain_chain, OracleGains)
    arguments = (MATROIDS | FUNCTIONS)[kind]
    assert type(chain(kind(*arguments))) is not general
    helpers = [x for x in dir(kind) if x[:2] != "__" and type(getattr(kind, x)) is type(used)]
    for name in helpers:
        helper = functools.partialmethod(getattr(kind, name))
        assert type(chain(type("Changed", (kind,), {name: helper})(*arguments))) is general
        patched = kind(*arguments)
        setattr(patched, name, getattr(patched, name))
        assert type(chain(patched)) is general


class Star(ref.GraphicMatroid):
    """It has its own constructor and methods, and its parent's answers."""

    def __init__(self, size):
        super().__init__({u: ("hub", u % 5) for u in range(size)})

    def leaves(self):
        return range(5)


def test_a_subclass_with_the_same_answers_keeps_everything():
    for star in Star(6), copy.deepcopy(Star(6)), pickle.loads(pickle.dumps(used(Star(6)))):
        assert type(fit_chain(star)) is not OracleFits
        assert ref.plan(star, linear=ref.LINEAR_ALGORITHMS["improving-graphic"]).ratio
        assert type(Instance.of(E, len, star).presentation) is ref.GraphicMatroid


def test_a_subclass_that_is_no_matroid_is_refused():
    class Matchings(ref.PartitionMatroid):
        def __call__(self, S):
            return super().__call__(S) and not {1, 2} <= S

    with pytest.raises(InputError, match="not a matroid"):
        Instance.of(E, len, Matchings(*MATROIDS[ref.PartitionMatroid]))


@pytest.mark.parametrize("options", [{}, {"frozen": True}, {"slots": True}, {"eq": False}])
def test_a_matroid_may_be_a_dataclass(options):
    @dataclasses.dataclass(**options)
    class AtMost(ref.Matroid):
        elements: list
        k: int = dataclasses.field(compare=False)

        def __call__(self, S):
            return len(S) <= self.k

    one, two = AtMost(E, 1), AtMost(E, 2)
    assert (one.rank, two.rank) == (1, 2)
    assert ref.run(E, ref.LinearFunction(WEIGHTS), two, trials=2).optimum == 11
    object.__setattr__(two, "k", 3)
    assert two.rank == 3


def test_a_dataclass_may_have_the_rank_as_a_field_and_call_the_constructor():
    @dataclasses.dataclass(frozen=True)
    class Uniform(ref.Matroid):
        rank: int
        n: int

        def __post_init__(self):
            super().__init__(range(self.n))

        def __call__(self, S):
            return len(S) <= self.rank

    assert ref.run(E, ref.LinearFunction(WEIGHTS), Uniform(2, 6), trials=2).optimum == 11


@pytest.mark.parametrize("kind", MATROIDS)
def test_a_dataclass_of_a_kind_runs_with_each_algorithm_of_the_kind(kind):
    @dataclasses.dataclass
    class Record(kind):
        arguments: tuple

        def __post_init__(self):
            super().__init__(*self.arguments)

    plain, record = kind(*MATROIDS[kind]), Record(MATROIDS[kind])
    for linear in (x for x in ref.LINEAR_ALGORITHMS.values() if x.accepts(plain)):
        first, second = (
            ref.run(E, len, x, plan=ref.plan(x, linear=linear), trials=3) for x in (plain, record)
        )
        assert first == second


def test_a_plan_sees_a_change_inside_an_attribute():
    class AtMost(ref.Matroid):
        limits = [1]  # noqa: RUF012

        def __call__(self, S):
            return len(S) <= min(self.limits)

    matroid = AtMost(E)
    before = ref.plan(matroid)
    matroid.limits[0] = 2
    assert ref.plan(matroid).ratio > before.ratio


@pytest.mark.parametrize("base", [*FUNCTIONS, *MATROIDS, ref.Matroid, ref.Linear])
def test_a_subclass_may_be_generic_and_take_class_arguments(base):
    T = typing.TypeVar("T")

    class Tagged:
        def __init_subclass__(cls, tag, **options):
            super().__init_subclass__(**options)
            cls.tag = tag

    class Typed(base, Tagged, typing.Generic[T], tag="mine"):
        pass

    assert (typing.get_args(Typed[str]), Typed.tag) == ((str,), "mine")


def test_a_changed_linear_algorithm_has_only_the_ratio_that_it_declares():
    parent, matroid = ref.LINEAR_ALGORITHMS["partition"], ref.UniformMatroid(E, 1)

    def ratio(**members):
        return ref.plan(matroid, linear=type("Mine", (parent,), members)).ratio

    def never(self, u, w):
        return False

    assert ratio(name="renamed") == ref.plan(matroid, linear=parent).ratio
    assert ratio(offer=never) is None
    assert ratio(offer=never, guarantee=ref.Guarantee(alpha="1")) < 96
