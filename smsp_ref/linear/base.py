"""What a linear secretary algorithm is given, and what it promises."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar, Literal

from ..chance import Chance
from ..guard import NotArrivedError, unguarded
from ..matroids.base import Matroid
from ..oracles import Element, FitChain, IndependenceOracle, Value, fit_chain
from ..ties import TieOrder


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
        self.n, self.independent, self.chance, self.ties = n, independent, chance, ties
        self._chains: dict[tuple[Element, ...], FitChain] = {}

    def _chain(self, members: tuple[Element, ...]) -> FitChain:
        # Kept here, so that an algorithm's own state stays plain data that the audit can merge.
        chain = self._chains.get(members)
        if chain is None:
            if len(self._chains) > 32:
                self._chains.clear()
            chain = self._chains[members] = fit_chain(self.independent)
            for u in members:
                chain.add(u)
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

    def __init_subclass__(cls) -> None:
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
        return len(matroid.elements) if name == "n" else max(matroid.rank, 1)

    @classmethod
    def require(cls, independent: IndependenceOracle) -> None:
        """Refuse a matroid outside the class. A plain callable is taken on trust."""
        matroid = unguarded(independent)
        if isinstance(matroid, Matroid):
            if not cls.accepts(matroid):
                raise ValueError(
                    f"{cls.name} runs on {cls.matroids} matroids, and this matroid is not "
                    "one, or is not given in a form that shows it"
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

    def independent(self, S: Any) -> bool:
        """Whether these elements, which have all arrived, are independent."""
        return self._setting.independent(frozenset(S))

    def key(self, u: Element, w: Value) -> Any:
        """The weight with its tie broken: larger is heavier, and no two elements tie."""
        return self._setting.ties.key(u, w)

    def _fits(self, u: Element, members: tuple[Element, ...], first: int | None = None) -> bool:
        """Whether u fits with the independent `members`, or with the first few of them."""
        return self._setting._chain(members).fits(u, len(members) if first is None else first)

    def _is_loop(self, u: Element) -> bool:
        return not self._fits(u, ())
