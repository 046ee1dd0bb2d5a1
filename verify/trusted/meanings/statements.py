"""What a claim states for every n: its own function, run on a case made of terms.

The functions of `verify.language` try a few cases, or the worst one. In a proof they stand for all
cases, and the other files of this folder give each of them that meaning.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import NamedTuple, Protocol

from ..counting import IS_EXP, exp
from ..programs.reading import Source, notice_changes
from ..reader.runs import Obligation
from ..reader.source import UnreadableError
from ..reader.trees import obligations_of, value_of
from ..terms import Term
from .algorithm_10 import of_algorithm_10
from .appendices import of_the_appendices
from .built_in import of_built_in_linears
from .case import ClaimReading
from .counting import of_whole_numbers
from .every_linear import of_every_linear, of_whole_runs
from .quantifiers import of_quantifiers


class Part(Protocol):
    """A claim's function, with its keyword arguments and its class of f."""

    @property
    def check(self) -> Callable[..., object]: ...
    @property
    def options(self) -> Mapping[str, object]: ...
    @property
    def monotone(self) -> bool: ...
    @property
    def users(self) -> bool: ...


class Statement(NamedTuple):
    formula: Term
    #: What must hold for the claim's function not to raise.
    obligations: tuple[Obligation, ...]
    #: The code of smsp_ref of which it speaks.
    sources: tuple[Source, ...]
    #: The parts of the formula that are its premises.
    conditions: tuple[Term, ...]


def statement_of(part: Part) -> Statement:
    notice_changes()
    reading = ClaimReading(part.monotone)
    reader = reading.reader
    reader.learn(of_quantifiers(reading) | of_the_appendices(reading) | of_whole_runs(reading))
    reader.learn(of_every_linear(reading) | of_algorithm_10(reading) | of_built_in_linears(reading))
    if not part.users:
        # These take the number n for the size of E, which a user's claim would not expect.
        reader.learn(of_whole_numbers(reading))
    tree = reader.explore(
        lambda: reader.formula_of(reader.call(part.check, reading.case, **part.options))
    )
    if not reader.states_something:
        raise UnreadableError("it states no relation")
    formula = value_of(tree, {})
    return Statement(
        IS_EXP >> formula if exp in formula.free else formula,
        tuple(obligations_of(tree)),
        tuple(reading.sources),
        tuple(reading.conditions),
    )
