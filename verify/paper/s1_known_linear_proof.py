"""The theorems of Section 1 for a Linear whose code is read, and whose promise is proved."""

from __future__ import annotations

from collections.abc import Sequence

from ..language.promises import Promise
from ..proving.facts.algorithms import simulated
from ..proving.facts.arithmetic import algebra
from ..proving.facts.machine_loops import Machine
from ..proving.facts.promises import Linear, Promises, with_values
from ..proving.pieces import Piece
from ..trusted.kernel import Theorem
from ..trusted.meanings import linears
from ..trusted.meanings.linears import bare, on_every_input
from ..trusted.notions import R_IS_A_CHANCE, r
from ..trusted.terms import Like, Term
from .s1_4_rare_picks_joint import by_the_joint_chain
from .s1_theorems_proof import by_the_chain


class KnownLinear:
    """A machine that runs bare, and its promises. The keywords are α, and q, the law ν of the
    random optimum or the share b, as the promises need them."""

    def __init__(self, machine: Machine, promises: Sequence[Promise], **values: Like) -> None:
        self.machine, self.promises = machine, Promises(tuple(promises))
        self.values: dict[Term, Like] = {getattr(linears, k): x for k, x in values.items()}

    @property
    def promise(self) -> Term:
        """On every subset of E and for all non-negative weights, it keeps them all."""
        choice = bare(self.machine).on
        return with_values(self.values, on_every_input(lambda x: self.promises.hold(choice(x), x)))


def earns(
    goal: Term,
    monotone: bool,
    linear: KnownLinear,
    kept: Theorem,
    *numbers: Theorem,
    joint: bool = False,
) -> Theorem:
    """The goal says that Online's mean value, with this Linear, is at least a share of f(OPT).

    `kept` proves `linear.promise`, and `numbers` are facts about symbols such as e. The share may
    be up to that of 4.10/sharp or A.6/sharp, or with `joint` up to that of 1.4/joint.
    """
    in_range = algebra(with_values(linear.values, linear.promises.numbers), *numbers)
    selector, premises = bare(linear.machine), (R_IS_A_CHANCE,) * (r in goal.free)
    known = Linear(selector, linear.promises, in_range, [kept], linear.machine, linear.values)
    piece = Piece("the reduction", simulated(monotone), goal, premises, numbers)
    return (by_the_joint_chain if joint else by_the_chain)(piece, known)
