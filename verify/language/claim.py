"""A claim: a statement, the checks that run it, and what it rests on."""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from graphlib import CycleError, TopologicalSorter
from typing import Any, Literal, NamedTuple, TypeAlias

from ..claim_names import named, without_kind
from ..errors import InputError, unknown
from ..instances.counted import Counted
from ..instances.instance import Instance
from ..user_code import record_conjecture
from .division import with_exact_division
from .sizes import EXPECTATIONS, LEVELS, Level, Sizes

Check: TypeAlias = Callable[..., object]
Weight: TypeAlias = Literal["substantive", "omission", "misprint", "rounding"]
Cone: TypeAlias = Literal["any", "submodular"]


class Twin:
    """A false version of a claim: its check with other keyword arguments. It must be refuted."""

    #: An instance to try first, where the search for one that refutes it would be long.
    hint: Instance | None = None

    def __init__(self, description: str, /, **options: object) -> None:
        self.description, self.options = description, options


class NearMiss(Twin):
    """A false twin that is a check of its own."""

    def __init__(self, description: str, check: Check) -> None:
        super().__init__(description)
        self.check = check


@dataclass(frozen=True)
class Part:
    """One way to run a check on instances. It is called with a `Case`, and gives relations."""

    check: Check
    note: str = ""
    monotone: bool = False
    sizes: Sizes = EXPECTATIONS
    options: Mapping[str, object] = field(default_factory=dict)
    #: Whether it is a user's, and so was not written with the engines in mind.
    users: bool = False
    #: Whether it is a further sweep round the statement, and no part of it. It needs no proof.
    illustration: bool = False

    def twinned(self, twin: Twin) -> Part:
        if isinstance(twin, NearMiss):
            return replace(self, check=twin.check, options={})
        known = inspect.signature(self.check).parameters
        options = {name: value for name, value in twin.options.items() if name in known}
        return replace(self, options={**self.options, **options})


class Fact(NamedTuple):
    """One decided statement, from a check that needs no instance."""

    text: str
    holds: bool
    cases: int = 1
    max_n: int | None = None
    instance: Instance | None = None


@dataclass(frozen=True)
class Computation:
    """A check that needs no instance. It gets the level, and `seed` if it asks for that."""

    run: Callable[..., Iterable[Fact]]
    scope: str
    kind: Literal["all-parameters", "exhaustive", "sampled"] = "all-parameters"
    trusts: str | None = None
    #: The function that it runs, if that states the claim for every n.
    part: Part | None = None

    def facts(self, level: Level, seed: int, twin: Twin | None = None) -> list[Fact]:
        seeded = {"seed": seed} if "seed" in inspect.signature(self.run).parameters else {}
        return list(self.run(level, **seeded, **(twin.options if twin else {})))


@dataclass(frozen=True)
class Proof:
    """How a claim is proved for every function, up to `sizes` elements at the three levels.

    Each of the `steps` is run on a symbolic f. With None, they are the claim's own parts. Other
    steps do not make up the claim, so it then needs its proof for every n too.
    """

    sizes: tuple[int, int, int] = (7, 7, 7)
    steps: Sequence[Part] | None = None
    method: str = "the check itself, run on a symbolic f, with one LP for each case"
    cone: Cone = "submodular"
    #: A user's check need not be linear in f, nor treat all elements alike.
    optional: bool = False

    def size(self, level: Level) -> int:
        return self.sizes[LEVELS.index(level)]


@dataclass(frozen=True)
class Erratum:
    """A slip in print. `check(case, printed)` must fail as printed, and hold once repaired."""

    id: str
    statement: str | None
    where: str
    problem: str
    witness: str
    repair: str
    check: Check
    instance: Instance
    monotone: bool = False
    weight: Weight = "misprint"
    #: The erratum that stands for its cause, if that is another one.
    same_as: str | None = None


class Note(NamedTuple):
    """A remark on the printed text that no run can confirm."""

    kind: Literal["gap", "notation"]
    where: str
    text: str


@dataclass(frozen=True)
class Claim:
    """A statement that the engines can check. Make one with `conjecture`."""

    id: str
    kind: str
    statement: str
    parts: Sequence[Part] = ()
    computations: Sequence[Computation] = ()
    proof: Proof | None = None
    twin: Twin | None = None
    uses: Sequence[str] = ()
    assumes: Sequence[str] = ()
    latex: str = ""
    near_miss: Twin | None = None
    #: Its proof for every n: see `Argument` in proving/attempt.py.
    argument: Callable[..., Any] | None = None
    #: Tries to prove the claim, or a twin of it, for every n.
    every_n: Callable[[Claim, Twin | None], object] | None = None
    #: A user's function of a case and a state of the loop; see docs/extending.md.
    potential: Check | None = None
    #: What the check would `assume`, for an instance that is too large to run it on.
    premise: Callable[[Instance], bool] | None = None

    def is_too_large(self, instance: Instance | Counted) -> bool:
        """Whether it speaks of this instance, and its main check cannot take it."""
        return (
            isinstance(instance, Instance)
            and any(instance.n > part.sizes.largest for part in self.parts[:1])
            and (instance.monotone or not self.parts[0].monotone)
            and (self.premise is None or self.premise(instance))
        )

    @property
    def is_conjecture(self) -> bool:
        return any(part.users for part in self.parts)

    @property
    def twins(self) -> list[Twin]:
        """The one that says the most comes first."""
        return [twin for twin in (self.near_miss, self.twin) if twin]

    @property
    def stated_parts(self) -> list[Part]:
        """What a proof for every n has to cover."""
        on_a_range = [computation.part for computation in self.computations if computation.part]
        return [part for part in self.parts if not part.illustration] + on_a_range

    def proof_steps(self) -> Sequence[Part]:
        if self.proof is None:
            return ()
        return self.parts if self.proof.steps is None else self.proof.steps


def statement_of(check: Check) -> str:
    """The first paragraph of the docstring."""
    return " ".join((inspect.getdoc(check) or check.__name__).split("\n\n")[0].split())


def conjecture(
    id: str,
    *,
    monotone: bool = False,
    twin: Twin | None = None,
    uses: Sequence[str] = (),
    assumes: Sequence[str] = (),
    potential: Check | None = None,
) -> Callable[[Check], Claim]:
    """Turn a function of a `Case` into a claim. Its docstring is the statement.

    With `monotone`, only monotone f are tried, and means are those of Monotone-Simulated. A
    `potential` asks for a proof for every n, by induction over the loop.
    """
    if not isinstance(id, str) or not re.fullmatch(r"\S(.*\S)?", id):
        raise InputError(f'give the claim an id, as in @conjecture("my-idea"), not {id!r}')
    if isinstance(uses, str) or isinstance(assumes, str):
        raise InputError(f"{id}: uses and assumes are lists, as in uses=['4.2']")
    if potential is not None and not callable(potential):
        raise InputError(
            f"{id}: a potential is a function of a case and a state, not {potential!r}"
        )

    def decorate(check: Check) -> Claim:
        part = Part(with_exact_division(check), monotone=monotone, users=True)
        if twin and (stray := twin.options.keys() - part.twinned(twin).options.keys()):
            raise InputError(f"{id}: the twin sets {min(stray)!r}, which the check does not take")
        proof = Proof((3, 4, 5), optional=True)
        claim = Claim(id, "Conjecture", statement_of(check), [part], (), proof, twin, uses, assumes)
        claim = replace(claim, potential=potential and with_exact_division(potential))
        record_conjecture(claim, id, part.check)
        return claim

    return decorate


class Suite:
    """Claims by id, with their errata. Unknown and circular dependencies are refused."""

    def __init__(self, claims: Iterable[Claim], errata: Iterable[Erratum] = ()) -> None:
        self.claims: dict[str, Claim] = {}
        for claim in claims:
            if self.claims.setdefault(claim.id, claim) is not claim:
                raise InputError(f"two claims have the id {claim.id!r}")
        self.errata = {erratum.id: erratum for erratum in errata}
        for id, claim in self.claims.items():
            if not self.claims.keys() >= set(claim.uses):
                uses = [named(str(name), self.claims) or name for name in claim.uses]
                self.claims[id] = claim = replace(claim, uses=uses)
            for used in (used for used in claim.uses if used not in self.claims):
                raise InputError(f"{claim.id} uses an " + unknown("claim id", used, self.claims))
        try:
            TopologicalSorter({c.id: c.uses for c in self.claims.values()}).prepare()
        except CycleError as error:
            cycle = " → ".join(reversed(error.args[1]))
            raise InputError(f"claims use each other in a cycle: {cycle}") from None

    def resolve(self, name: str, *, or_erratum: bool = False) -> str:
        """The id that a user means by "4.6", "Lemma 4.6" or the like, in any letter case."""
        ids = [*self.claims, *(self.errata if or_erratum else ())]
        if (id := named(name, ids)) is None:
            problem = unknown("claim id", without_kind(name), ids)
            raise InputError(f"{problem} (see smsp check --list)")
        return id

    def closure(self, ids: Iterable[str], below: Callable[[Claim], Iterable[str]]) -> list[str]:
        """These ids, then all that they reach through `below`."""
        found = list(dict.fromkeys(ids))
        for id in found:
            found.extend(used for used in below(self.claims[id]) if used not in found)
        return found

    def assumptions(self, id: str) -> list[str]:
        """What the claim takes from elsewhere, itself or through the claims that it uses."""
        tree = self.closure([id], lambda claim: claim.uses)
        return list(dict.fromkeys(text for used in tree for text in self.claims[used].assumes))
