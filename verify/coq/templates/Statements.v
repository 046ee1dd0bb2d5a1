(** What smsp claims of "The Submodular Secretary Problem Goes Linear", for ground sets of every
    size. This file has only definitions. `make` confirms each [claim_…] at its end.

    Vocabulary.v defines the finite sets and the notation: [A ⊕ u] is A with the element u, and
    [A ⊖ u] is A without it. A randomised algorithm is given by its means: it takes a function of
    its outcome, and gives the expected value. So [b * x + (1 - b) * y] is a coin with the bias b,
    and [total S g / size S] a uniform pick from S. The algorithms are printed from smsp's Python. *)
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
