(** What smsp claims of "The Submodular Secretary Problem Goes Linear", for ground sets of every
    size. This file has only definitions. `make` confirms that each [claim_…] holds for all values
    of the variables. Each chapter begins with the words that it is the first to need.

    Vocabulary.v defines the finite sets, [loop] and the notation: [A ⊕ u] is A with the element u,
    and [A ⊖ u] is A without it.

    The algorithms are printed from smsp's Python, so they show each test that it makes. A
    randomised algorithm is given by its means: it takes a function of its outcome, often called K
    or h, and gives the expected value. In a loop, [rest] holds the elements that are still to
    come, and [again u …] goes on to the next round without u.

    As in the paper, p is the chance with which the reduction keeps an element for N. r is its
    sample rate, which is 1/2 in the paper. A claim that chooses its p also says that 0 < p < 1. *)
From Smsp Require Import Vocabulary.
Import Notations.
Local Open Scope R_scope.
Local Open Scope paper_scope.
Generalizable Variable state.

(** Linear is a machine with a state. [start n L K] is the mean of K over its first state, if the
    sample L of the n elements will not arrive. [step s u x K] is the mean of K over its answer and
    its next state, once u has been offered with the weight x. Where a claim speaks of every
    Linear, the state is a real number, which can code all that Linear has seen and done. *)
Local Notation Start state := (R -> set -> (state -> R) -> R).
Local Notation Step state := (state -> element -> R -> (Prop -> state -> R) -> R).

Section Instance.

{chapters}

End Instance.
