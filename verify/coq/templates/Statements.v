(** What smsp claims of "The Submodular Secretary Problem Goes Linear", for ground sets of every
    size. This file has only definitions. `make` confirms each [claim_…] at its end.

    Vocabulary.v defines the finite sets and the notation: [A ⊕ u] is A with the element u, and
    [A ⊖ u] is A without it. A randomised algorithm is given by its means: it takes a function of
    its outcome, and gives the expected value. So [b * x + (1 - b) * y] is a coin with the bias b,
    and [total S g / size S] a uniform pick from S.

    The algorithms are printed from smsp's Python. In a loop, [rest] holds the elements that are
    still to come, [again u …] goes on to the next round without u, and K is the mean of whatever
    follows the loop. Linear is a machine with the state s0, s1, …: [start n L K] is the mean of K
    over its first state, and [step s u x K] that over its answer and next state, once u has been
    offered with the weight x. A loop that involves Linear comes once for each type of state. *)
From Smsp Require Import Vocabulary.
Import Notations.
Local Open Scope R_scope.
Local Open Scope paper_scope.

(** * General notions, and the loops of the algorithms *)

{general}

(** * The instance

    Each claim holds for all values of these variables. *)

Section Instance.

{variables}

{instance}

(** All that any statement assumes of the instance. Meaning.v shows that it can be met. *)
{hypotheses}

(** * The statements *)

{statements}

End Instance.

(** * The claims

    Each is its statements, for all values of the variables. *)

{claims}
