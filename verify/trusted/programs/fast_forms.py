"""The methods of the built-in Linears that stand under the contract on the fast forms.

They keep notes between calls, so they mean what the contract says only if they are called in the
right way. That is demanded here, of each call within `offer`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

from smsp_ref.linear.base import BuiltIn
from smsp_ref.linear.partition import Partition
from smsp_ref.linear.singla import LiteralSingla, Singla

from ..notions import independent, indicator
from ..reader.contracts import CLASSES, FAST_SINGLA, FITS
from ..reader.runs import Draw, Head, Obligation, RoundEnds, Tree
from ..reader.trees import value_of
from ..reader.values import Mutable, Thing, Value, Weights, elements_of
from ..terms import ELEMENT, NOTHING, Term, variable
from .reading import Reading

#: An element that names the class of u in a unitary partition matroid.
class_of = variable("class", (ELEMENT, ELEMENT))


class _Heard(Mutable):
    """A mark that a fast form has been told of an element."""

    def __init__(self, element: Term) -> None:
        super().__init__()
        self.element = element


class FastForms:
    """Gives these methods their meaning in a reading of `offer(arrival, weight)`."""

    def __init__(self, reading: Reading, arrival: Term) -> None:
        self._reader, self._arrival = reading.reader, arrival
        #: The variables of the state that `fits` is given as its members.
        self._members: set[Term] = set()
        self._reader.learn({BuiltIn.fits: reading.under(FITS, self._fits)})
        numbering = reading.under(CLASSES, self._class_of)
        self._reader.learn({vars(Partition)["_class_of"]: self._once(numbering)})
        for name in ("_start_basis", "observe", "_try_to_remove", "_try_to_add"):
            literal = reading.stands_for(FAST_SINGLA, vars(LiteralSingla)[name])
            meaning = literal if name == "_start_basis" else self._once(literal)
            self._reader.learn({vars(Singla)[name]: meaning})

    def obligations(self, head: Head, offer: Tree) -> Iterator[Obligation]:
        """By induction, the members of `fits` are then independent, and are earlier arrivals."""
        for S in (x for x in head.starts if x in self._members):

            def stay_so(leaf: RoundEnds, S: Term = S) -> Term:
                later = leaf.values[S]
                return indicator(independent(later) & (later <= S + self._arrival))

            step = independent(S) >> (value_of(offer, {head: stay_so}) == 1)
            says = f"the members that {head.name} gives to `fits` start empty, and stay independent"
            yield Obligation((head.starts[S] == NOTHING) & step, says)

    def _fits(self, _: Thing, u: Term, members: Value) -> Term:
        if type(members) is not tuple or members:
            # Nothing that the reader allows takes a key out of a dict, as `fits` requires.
            if not isinstance(members, Weights) or u is not self._arrival:
                raise TypeError("`fits` takes the arrival, and a dict of members")
            if not any(elements_of(members) in head.starts for head, _ in self._rounds()[:1]):
                raise TypeError("`fits` takes members that the arrival has not yet joined")
            self._members.add(elements_of(members))
        return independent(elements_of(members) + u)

    def _class_of(self, _: Thing, u: Term) -> Term:
        self._reader.oblige(independent(NOTHING + u), "the element is no loop")
        return class_of(u)

    def _once(self, method: Callable[..., Value]) -> Callable[..., Value]:
        def meaning(it: Thing, u: Term, *others: Value) -> Value:
            new = {x for _, elements in self._rounds()[-1:] for x in elements}
            heard = {x.element for x in self._reader.runs[-1].objects if isinstance(x, _Heard)}
            if u not in new - heard:
                raise TypeError("it may hear of an element only once, when that is new")
            self._reader.new(_Heard(u))
            return method(it, u, *others)

        return meaning

    def _rounds(self) -> list[tuple[Head, list[Term]]]:
        """Each loop whose round is under way, with the elements that are new in that round. The
        first stands for the call of `offer`."""
        rounds: list[tuple[Head, list[Term]]] = []
        for event, in_round in self._reader.runs[-1].path:
            if isinstance(event, Head) and in_round:
                rounds.append((event, [] if rounds else [self._arrival]))
            elif isinstance(event, Draw) and rounds:
                rounds[-1][1].extend(event.variables)
        return rounds
