"""Every derivation, in the order in which they build on each other."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from .bounds import THEOREMS, optimum, proposition, theorem
from .laminar import laminar
from .steps import Derivation

DERIVATIONS: dict[str, Callable[[], Derivation]] = {
    "4.10": partial(proposition, False),
    "4.10/best": partial(optimum, False),
    "A.6": partial(proposition, True),
    "A.6/best": partial(optimum, True),
    **{id: partial(theorem, id) for id in THEOREMS},
    "B.6": partial(laminar, True),
    "B.8": partial(laminar, False),
}
