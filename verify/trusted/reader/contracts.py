"""The code of smsp_ref that is not read, and what is taken to be its meaning.

Each contract is pinned to that code. When it changes, nothing that rests on it is proved, until
someone has read it again and renewed the pin.
"""

from __future__ import annotations

from pkgutil import resolve_name
from typing import NamedTuple

from .pins import covered, fingerprint, left_uncovered
from .source import UnreadableError


class Contract(NamedTuple):
    name: str
    meaning: str


class Pin(NamedTuple):
    contract: Contract
    #: Modules, classes and functions, by their paths within smsp_ref.
    paths: tuple[str, ...]
    fingerprint: str
    #: What must hold of the instance, for the code to mean what the contract says.
    needs: tuple[str, ...] = ()
    #: The base classes that are read, and so need no pin.
    read: tuple[str, ...] = ()

    def code(self) -> list[object]:
        roots, read = (
            [resolve_name(f"smsp_ref.{x}") for x in xs] for xs in (self.paths, self.read)
        )
        return covered(roots, read)

    def require_of(self, kind: type) -> None:
        """A pinned method calls others on its object, and those must be pinned as well."""
        for name in left_uncovered(self.code(), kind):
            raise UnreadableError(
                f"the code under the contract on {self.contract.name} uses "
                f"{kind.__name__}.{name}, which its pin does not cover"
            )

    def require(self) -> None:
        where = f"the code under the contract on {self.contract.name}"
        try:
            now = fingerprint(self.code())
        except (AttributeError, ImportError) as error:
            raise UnreadableError(f"{where} has lost a part: {error}") from None
        if now != self.fingerprint:
            names = ", ".join(path.rpartition(":")[2] for path in self.paths)
            raise UnreadableError(
                f"{where} has changed ({names}, or what they use); if it still means the same, "
                f"replace {self.fingerprint} in contracts.py by {now}"
            )


CONTRACTS = _CHANCE, _TIES, _FORMULAS, _CHECKS, _FAST = (
    Contract(
        "chance",
        "`coin(b)` is true with chance b, `binomial(n, b)` counts the heads among n such coins, "
        "`shuffled` gives a uniformly random order, and `pop_random` removes a uniformly random "
        "item. All draws are independent.",
    ),
    Contract(
        "ties",
        "Each element has a priority of its own. `key(u, x)` is the pair of x and that priority, "
        "and `best(values)` is the element with the greatest key.",
    ),
    Contract(
        "three formulas",
        "`f_w(f, w, S)` is the least f(A) + w(S ∖ A) over all A ⊆ S, `ceil_over_e(n)` is ⌈n/e⌉, "
        "and `InverseE(a, b)` is a + b/e.",
    ),
    Contract(
        "the checks of input",
        "They only refuse wrong use: an element that is offered twice or asked about before it "
        "arrives, a value of f that is negative or no number, a p outside (0, 1), and a matroid "
        "outside Linear's class. Otherwise they pass values and elements on unchanged.",
    ),
    Contract(
        "the fast forms",
        "Each answers as its literal form does. `LazyGreedy` stands for `RerunGreedy`, and the "
        "methods of `Singla` for those of `LiteralSingla`; both are read. `fits(u, S)` tells "
        "whether S + u is independent, if S is and lacks u. On a unitary partition matroid, "
        "`_class_of` numbers the classes of the elements that are no loops. It, and `Singla`, must "
        "hear of each element only once. The reader demands these conditions of each call. A "
        "built-in function's or matroid's own incremental oracles, which are not pinned, agree "
        "with its plain ones.",
    ),
)
_MATROID = "the independent sets are those of a matroid"
_FITS = ("oracles", "linear.base:Setting", "linear.base:BuiltIn.fits")
_CIRCUITS = (*_FITS, "linear.base:BuiltIn.last_of_circuit")

CHANCE = Pin(_CHANCE, ("chance:SeededChance", "chance:pop_random"), "1138d5717ac638b7")
TIES = Pin(_TIES, ("ties",), "6f3b628f998a26a4")
FORMULAS = Pin(_FORMULAS, ("convolution", "inverse_e"), "05c5d93d6dea073b")
CHECKS = Pin(
    _CHECKS,
    (
        *("guard", "online:Online._arrive", "chance:check_p", "chance:check_sample_rate"),
        *("values:plain_valued", "literal:without_repeats"),
        *("linear.base:Linear.require", "linear.base:Linear.accepts"),
    ),
    "fe35fbfd38d5448e",
)
LAZY_GREEDY = Pin(
    _FAST, ("lazy:LazyGreedy", "oracles"), "79d1803c617d61e7", ("f is submodular", _MATROID)
)
FITS = Pin(_FAST, _FITS, "06964fcba92e3889", (_MATROID,))
CLASSES = Pin(
    _FAST, ("linear.partition:Partition._class_of", *_CIRCUITS), "56c8ec88ddee4500", (_MATROID,)
)
FAST_SINGLA = Pin(
    _FAST,
    (
        *("linear.singla:Singla", "linear.sampling:Basis", *_CIRCUITS),
        *("linear.sampling:Sampling.improved", "linear.sampling:Sampling.enters"),
        "linear.base:Linear.key",
    ),
    "ec477d67121c8c61",
    (_MATROID,),
    read=("linear.singla:LiteralSingla",),
)
PINS = (CHANCE, TIES, FORMULAS, CHECKS, LAZY_GREEDY, FITS, CLASSES, FAST_SINGLA)
