"""What a linear secretary algorithm is given, and what it promises."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from itertools import islice
from typing import Any, ClassVar, Literal, TypeAlias

from ..chance import Chance
from ..guard import NotArrivedError, unguarded
from ..matroids.base import Matroid, basis_of, rank_of
from ..oracles import Element, FitChain, IndependenceOracle, Value, fit_chain
from ..ties import TieOrder
from ..values import plain

# An independent set in order. A list must change only by growing at its end.
Members: TypeAlias = tuple[Element, ...] | list[Element]
# The same, or the keys of a dict that only grows.
_Growing: TypeAlias = Members | dict[Element, Value]
_SHORT = 8


@dataclass(frozen=True, kw_only=True)
class Guarantee:
    """What a linear algorithm promises on every matroid that it accepts.

    With `kind="utility"`, the expected weight is at least the optimum over `alpha`. With
    `"probability"`, each element of the optimum is taken with chance at least 1/`alpha`. No
    element is taken with chance above `q`. Both are exact formulas, such as `"2*e"` or `"k*e"`;
    `Linear.parameter` gives the value of a variable on a matroid.
    """

    alpha: str
    q: str = "1"
    kind: Literal["utility", "probability"] = "utility"
    source: str = ""
    refereed: bool = True

    def __post_init__(self) -> None:
        if self.kind not in ("utility", "probability"):
            raise ValueError(f"kind must be 'utility' or 'probability', not {self.kind!r}")
        for field in ("alpha", "q"):
            object.__setattr__(self, field, str(getattr(self, field)))


class Setting:
    """All that Linear may use: the number of arrivals, the oracle, chance and the tie order."""

    def __init__(
        self, n: int, independent: IndependenceOracle, chance: Chance, ties: TieOrder
    ) -> None:
        self.n: int = plain(n, "n")
        self.independent, self.chance, self.ties = independent, chance, ties
        # Kept here, so that an algorithm's own state stays plain data that the audit can merge.
        self._chains: dict[Hashable, tuple[_Growing, FitChain, int]] = {}

    def _chain(self, members: _Growing) -> FitChain:
        # Hashing many members for each question would cost more than the question. They are kept
        # with their chain, so that no others get their id.
        name = tuple(members) if len(members) <= _SHORT else id(members)
        if name not in self._chains:
            if len(self._chains) > 32:
                self._chains.clear()
            self._chains[name] = (members, fit_chain(self.independent), 0)
        _, chain, size = self._chains[name]
        if size < len(members):
            for u in reversed([*islice(reversed(members), len(members) - size)]):
                chain.add(u)
            self._chains[name] = (members, chain, len(members))
        return chain


class Linear(ABC):
    """An algorithm for the linear matroid secretary problem. Define `offer`, and maybe `start`.

    Take all randomness from `self.chance`, and compare `self.key(u, w)` rather than weights: the
    reduction passes many equal ones.
    """

    name: ClassVar[str] = "linear"
    #: The class of matroids that `accepts` tests for, in words.
    matroids: ClassVar[str] = "any"
    #: Whether it reads `self.matroid`. Without that, it knows only n in advance.
    knows_matroid: ClassVar[bool] = False
    guarantee: ClassVar[Guarantee | None] = None

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if "name" not in vars(cls):
            cls.name = cls.__name__

    def __init__(self, setting: Setting) -> None:
        self._setting = setting
        self.start()

    def start(self) -> None:  # noqa: B027 (optional by design)
        """Set up the state, before the first arrival."""

    @abstractmethod
    def offer(self, u: Element, w: Value) -> bool:
        """Decide for good whether to take u, of weight w ≥ 0."""

    @classmethod
    def accepts(cls, matroid: Matroid) -> bool:
        """Whether the matroid lies in this algorithm's class."""
        return True

    @classmethod
    def parameter(cls, name: str, matroid: Matroid) -> Value:
        """The value on this matroid of a variable in the guarantee: `n` or `rank` by default."""
        if name not in ("n", "rank"):
            raise ValueError(f"the guarantee of {cls.name} uses the unknown variable {name!r}")
        return len(matroid.elements) if name == "n" else max(rank_of(matroid), 1)

    @classmethod
    def require(cls, independent: IndependenceOracle) -> None:
        """Refuse a matroid outside the class. A plain callable is taken on trust."""
        matroid = unguarded(independent)
        if isinstance(matroid, Matroid):
            if not cls.accepts(matroid):
                raise ValueError(
                    f"{cls.name} runs on {cls.matroids} matroids, and this matroid is not "
                    "one, or is not given in a form that shows it; a built-in kind shows nothing "
                    "once one of its methods is overridden"
                )
        elif cls.knows_matroid:
            raise ValueError(
                f"{cls.name} must know the matroid in advance: pass a Matroid, not a callable"
            )

    @property
    def n(self) -> int:
        """The number of elements that will arrive."""
        return self._setting.n

    @property
    def chance(self) -> Chance:
        """The only randomness that the algorithm may use."""
        return self._setting.chance

    @property
    def matroid(self) -> Any:
        """The whole matroid, for an algorithm that declares `knows_matroid`."""
        if not self.knows_matroid:
            raise NotArrivedError(f"{self.name} reads the matroid, but does not set knows_matroid")
        return unguarded(self._setting.independent)

    def independent(self, S: Iterable[Element]) -> bool:
        """Whether these elements, which have all arrived, are independent."""
        return self._setting.independent(frozenset(S))

    def key(self, u: Element, w: Value) -> Any:
        """The weight with its tie broken: larger is heavier, and no two elements tie."""
        return self._setting.ties.key(u, plain(w, "a weight"))


def own_state(selector: Linear) -> dict[str, Any]:
    """What an algorithm has stored, apart from its setting."""
    state = vars(selector).copy()
    del state["_setting"]
    return state


def resumed(linear: type[Linear], setting: Setting, state: dict[str, Any]) -> Linear:
    """The algorithm in that state again, without a new start."""
    selector = object.__new__(linear)
    vars(selector).update(state, _setting=setting)
    return selector


class BuiltIn(Linear):
    """The incremental questions that the algorithms of this package ask of the oracle."""

    def fits(self, u: Element, members: _Growing, first: int | None = None) -> bool:
        """Whether u fits with the independent `members`, or with the first few of them."""
        return self._setting._chain(members).fits(u, len(members) if first is None else first)

    def is_loop(self, u: Element) -> bool:
        return not self.fits(u, ())

    def last_of_circuit(self, u: Element, members: Members) -> int:
        """The last position in the circuit that u, no loop, closes; or else len(members)."""
        return self._setting._chain(members).spanned_at(u, len(members)) - 1

    def first_fit(self, elements: Iterable[Element]) -> Members:
        return tuple(basis_of(elements, self._setting.independent))
