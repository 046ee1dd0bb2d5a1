"""Every derivation, in the order in which they build on each other."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from .bounds import THEOREMS, proposition, theorem
from .claims import claims
from .laminar import laminar
from .lemmas import PRINTED, SHARP, Lemmas
from .optimum import optimum
from .sharp import best_rate, joint
from .steps import Derivation

T = TypeVar("T")


def _entry(derive: Callable[[T, Lemmas], Derivation], which: T) -> Callable[..., Derivation]:
    return lambda lemmas=PRINTED: derive(which, lemmas)


def _proved(derive: Callable[[], Derivation]) -> Callable[..., Derivation]:
    """A sharp ratio stays with its theorem, whatever is supposed of the paper's lemmas."""
    return lambda lemmas=PRINTED: derive()


#: Each takes the lemmas to start from: the printed ones by default.
DERIVATIONS = {
    "4.10": _entry(proposition, False),
    "4.10/best": _entry(optimum, False),
    "A.6": _entry(proposition, True),
    "A.6/best": _entry(optimum, True),
    **{id: _entry(theorem, id) for id in THEOREMS},
    "B.6": _entry(laminar, True),
    "B.8": _entry(laminar, False),
    "1.4/sharp": _proved(best_rate),
    "1.4/joint": _proved(joint),
    "A.6/sharp": _proved(partial(proposition, True, SHARP)),
    "A.6/sharp/best": _proved(partial(optimum, True, SHARP)),
    "B.6/sharp": _proved(partial(laminar, True, SHARP)),
    "B.8/sharp": _proved(partial(laminar, False, SHARP)),
}


def cited_lemmas() -> list[str]:
    """The ids of the lemmas that a derivation applies, in the order of the paper."""
    cited = {id for derive in DERIVATIONS.values() for id in derive().cites}
    return [id for id in claims() if id in cited]
