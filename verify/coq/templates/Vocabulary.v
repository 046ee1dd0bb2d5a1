(** The words in which Statements.v is written: finite sets, if-then-else, tuples and loops.
    Rules.v proves that they behave as the comments say. *)
From Coq Require Export Rdefinitions.
From Coq Require Import BinNat ClassicalDescription.

(** An element is a natural number. A finite set of elements is a pattern of bits, so two sets
    with the same members are equal. *)
Definition element := N.
Record set := Bits { bits : N }.

Definition has (A : set) (u : element) : Prop := N.testbit (bits A) u = true.
Definition subset (A B : set) : Prop := forall u, has A u -> has B u.
Definition empty : set := Bits 0.
Definition add (A : set) (u : element) : set := Bits (N.setbit (bits A) u).
Definition without (A : set) (u : element) : set := Bits (N.clearbit (bits A) u).
Definition union (A B : set) : set := Bits (N.lor (bits A) (bits B)).
Definition intersection (A B : set) : set := Bits (N.land (bits A) (bits B)).
Definition difference (A B : set) : set := Bits (N.ldiff (bits A) (bits B)).

(** A member of A, unless A is empty. *)
Definition some (A : set) : element := N.log2 (bits A).

(** a if P is true, and else b. *)
Definition ite (T : Type) (P : Prop) (a b : T) : T :=
  if excluded_middle_informative P then a else b.

(** A tuple is the same as the tuple of its parts, by computation alone. *)
#[projections(primitive)] Record pair (A B : Type) := Pair { first : A; second : B }.
Arguments Pair {A B}.
Declare Scope paper_scope.
Delimit Scope paper_scope with paper.
Notation "( x , y , .. , z )" := (Pair .. (Pair x y) .. z) : paper_scope.
Notation "A × B" := (pair A B) (at level 40, left associativity) : type_scope.

(** Each type that we use has a value, for places where it does not matter which. *)
Class Inhabited (T : Type) := anything : T.
#[export] Instance a_truth_value : Inhabited Prop := False.
#[export] Instance a_number : Inhabited R := R0.
#[export] Instance an_element : Inhabited element := 0%N.
#[export] Instance nothing_at_all : Inhabited unit := tt.
#[export] Instance a_set : Inhabited set := empty.
#[export] Instance a_function A B (b : Inhabited B) : Inhabited (A -> B) := fun _ => b.
#[export] Instance a_pair A B (a : Inhabited A) (b : Inhabited B) : Inhabited (A × B) := Pair a b.

(** [recursion (fun c S => body)] is the function c with c S = body, provided that the body uses
    c only on sets with one member fewer than S. Equations.v proves this of each use. *)
Fixpoint unrolled {T} `{Inhabited T} (body : (set -> T) -> set -> T) (depth : nat) : set -> T :=
  match depth with O => anything | S less => body (unrolled body less) end.
Definition recursion {T} `{Inhabited T} (body : (set -> T) -> set -> T) (A : set) : T :=
  unrolled body (S (N.to_nat (bits A))) A.

(** A loop over the set [rest], with the variables x. Once [rest] is empty, its value is
    [finish rest x]. Until then it is [round rest x again], where [again u y] is the value of the
    loop without the member u, and with the variables y. Rules.v proves this equation. *)
Definition loop {X T} `{Inhabited T} (rest : set) (x : X) (finish : set -> X -> T)
    (round : set -> X -> (element -> X -> T) -> T) : T :=
  recursion (fun go rest x =>
    ite T (rest <> empty)
      (round rest x (fun u y => ite T (has rest u) (go (without rest u) y) (finish rest x)))
      (finish rest x)) rest x.

(** [always claim] says that the claim holds for all values of its parameters. *)
Class Closure {T : Type} (claim : T) := always : Prop.
Arguments always {T} claim {_}.
#[export] Instance with_no_parameter (claim : Prop) : Closure claim := claim.
#[export] Instance with_a_parameter A B (claim : A -> B) (_ : forall x, Closure (claim x))
  : Closure claim := forall x, always (claim x).

Module Notations.
  Notation "∅" := empty : paper_scope.
  Notation "u ∈ A" := (has A u) (at level 70, no associativity) : paper_scope.
  Notation "u ∉ A" := (~ has A u) (at level 70, no associativity) : paper_scope.
  Notation "A ⊆ B" := (subset A B) (at level 70, no associativity) : paper_scope.
  Notation "A ∪ B" := (union A B) (at level 50, left associativity) : paper_scope.
  Notation "A ∩ B" := (intersection A B) (at level 50, left associativity) : paper_scope.
  Notation "A ∖ B" := (difference A B) (at level 50, left associativity) : paper_scope.
  (** A set with one more element, and with one fewer. *)
  Notation "A ⊕ u" := (add A u) (at level 50, left associativity) : paper_scope.
  Notation "A ⊖ u" := (without A u) (at level 50, left associativity) : paper_scope.
  Notation "∀ u ∈ A , P" := (forall u, has A u -> P)
    (at level 200, u name, right associativity) : type_scope.
  Notation "∀ B ⊆ A , P" := (forall B, subset B A -> P)
    (at level 200, B name, right associativity) : type_scope.
  Notation "'If' P 'then' a 'else' b" := (ite _ P a b) (at level 200) : paper_scope.
  (** Every comparison of real numbers is said with >=. *)
  Notation "x <= y" := (Rge y x) (only parsing) : paper_scope.
  Notation "x < y" := (~ Rge x y) (only parsing) : paper_scope.
  Notation "x > y" := (~ Rge y x) (only parsing) : paper_scope.
  Notation "x <= y <= z" := (Rge y x /\ Rge z y) (only parsing) : paper_scope.
  Notation "x < y < z" := (~ Rge x y /\ ~ Rge y z) (only parsing) : paper_scope.
End Notations.
