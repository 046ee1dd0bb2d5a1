(** The premises of the claims can be met together: here is one value for each variable. The ground
    set has one element, and Linear takes whatever it is offered.

    Each [premise'…] below is [Some] proof that a premise holds of these values. If no proof is
    found, it is [None], and `make` names the premise. *)
From Coq Require Import NArith Rtrigo_def Exp_prop Rpower.
From Smsp Require Import Rules Statements.
Import Notations.
Local Open Scope R_scope.
Local Open Scope paper_scope.

(** The classical secretary problem: a set is worth 1, and has the rank 1, unless it is empty. *)
Definition at_most_one (A : set) : R := If exists u, u ∈ A then 1 else 0.

Definition E : set := Bits 1.
Definition f := at_most_one.
Definition rank := at_most_one.
Definition independent (A : set) : Prop := rank A = size A.
Definition priority (u : element) : R := INR (N.to_nat u).
Definition p : R := 1/2.
Definition r : R := 1/2.
Definition exp := Rtrigo_def.exp.

(** The matroid is laminar: it has one constraint, that a set has at most one element of E. *)
Definition J := E.
Definition B (i : element) := E.
Definition C (i : element) := E.

Definition start (n : R) (L : set) (K : R -> R) : R := K 0.
Definition step (s : R) (u : element) (x : R) (K : Prop -> R -> R) : R := K True s.
Definition α : R := 1.
Definition q : R := 1.
Definition b (A N : set) (w : element -> R) : R := 1.

(** Linear's set, the optimum and the only one of the k sets are all that arrives. *)
Definition μ (A N : set) (w : element -> R) (S : set) : R := If S = A then 1 else 0.
Definition ν := μ.
Definition I := E.
Definition Ω := ∅.
Definition π (A N : set) (w : element -> R) (seed : set) : R := 1.
Definition P (A N : set) (w : element -> R) (seed : set) (i : element) : set := A.

(** * How a premise is proved *)

Lemma the_member u : has (Bits 1) u -> u = 0%N.
Proof. now destruct u. Qed.

Lemma the_subsets A : subset A (Bits 1) -> A = Bits 0 \/ A = Bits 1.
Proof.
  intro inside; destruct (choice A) as [|member]; [now left | right].
  apply same_members; intro u; split; [apply inside | intros ->%the_member].
  now rewrite <- (the_member _ (inside _ member)).
Qed.

Lemma ite_true T (test : Prop) : test -> ite T test = fun x _ => x.
Proof. intro; extensionality x; extensionality y; now apply ite_yes. Qed.

Lemma ite_false T (test : Prop) : ~ test -> ite T test = fun _ y => y.
Proof. intro; extensionality x; extensionality y; now apply ite_no. Qed.

Lemma none_is_worth_0 : at_most_one (Bits 0) = 0.
Proof. apply ite_no; now intros [u]. Qed.

Lemma one_is_worth_1 : at_most_one (Bits 1) = 1.
Proof. apply ite_yes; now exists 0%N. Qed.

(** A hypothesis on f or on the rank speaks of all sets. *)
Ltac by_members_of_sets :=
  unfold at_most_one, ite, subset in *; change (Bits 0) with empty in *;
  repeat destruct ClassicalDescription.excluded_middle_informative; try lra; exfalso;
  repeat match goal with H : exists _, _ |- _ => destruct H end;
  autorewrite with sets in *; intuition eauto;
  match goal with H : (exists _, _) -> False |- _ =>
    apply H; eexists; autorewrite with sets; solve [eauto] end.

(** The other premises speak of the subsets of E, and on these each definition can be computed. *)
Ltac unfold_all := cbv -[ite recursion loop total over_subsets at_most_one has subset add without
  union intersection difference some not iff Rplus Rminus Rmult Rdiv Rge IZR INR Rtrigo_def.exp].

Ltac is_known x := lazymatch x with Bits 0 => idtac | Bits 1 => idtac | 0%N => idtac end.
Ltac evaluate t := let value := eval cbv in t in change t with value.
Ltac evaluate_an operation :=
  match goal with |- context [operation ?A ?x] =>
    is_known A; is_known x; evaluate (operation A x) end.

Ltac compute_sets := repeat first [
  progress change (some (Bits 0)) with 0%N | progress change (some (Bits 1)) with 0%N
  | evaluate_an has | evaluate_an without | evaluate_an add | evaluate_an union
  | evaluate_an intersection | evaluate_an difference].

Ltac decide_plain_tests := repeat match goal with |- context [ite ?T ?test] =>
  lazymatch test with context [true] => idtac | context [Bits _ = Bits _] => idtac end;
  first [rewrite (ite_true T test) by easy | rewrite (ite_false T test) by easy]; cbv beta
  end.

Ltac simplify := compute_sets; decide_plain_tests.

Lemma total_of_none : total (Bits 0) = fun _ => 0.
Proof. extensionality w; now apply ite_no. Qed.

Lemma total_of_one : total (Bits 1) = fun w => w 0%N.
Proof. extensionality w; cbv -[ite Rplus IZR]; decide_plain_tests; ring. Qed.

Lemma subsets_of_none : over_subsets (Bits 0) = fun _ _ g => g (Bits 0).
Proof. extensionality x; extensionality y; extensionality g; now apply ite_no. Qed.

Lemma subsets_of_one : over_subsets (Bits 1) = fun x y g => x * g (Bits 1) + y * g (Bits 0).
Proof. cbv -[ite Rplus Rmult]; now decide_plain_tests. Qed.

Ltac compute_a_step := first [
  rewrite total_of_none | rewrite total_of_one | rewrite subsets_of_none | rewrite subsets_of_one
  | rewrite none_is_worth_0 | rewrite one_is_worth_1
  | match goal with
    | |- context [@recursion ?T ?any ?body (Bits 0)] =>
      change (recursion body (Bits 0)) with (body (fun _ => any) (Bits 0))
    | |- context [@recursion ?T ?any ?body (Bits 1)] =>
      change (recursion body (Bits 1)) with (body (body (fun _ => any)) (Bits 1))
    | |- context [loop ?A ?x ?finish ?round] => is_known A; rewrite (loop_equation A x finish round)
    | |- context [ite ?T ?test] =>
      lazymatch test with context [ite] => fail | _ => idtac end;
      destruct (classic test); try (exfalso; lra);
      first [rewrite (ite_true T test) by assumption | rewrite (ite_false T test) by assumption]
    end]; cbv beta iota zeta.

Ltac take_apart := repeat lazymatch goal with
  | H : subset ?A (Bits 1) |- _ => apply the_subsets in H as [-> | ->]
  | H : has (Bits 1) ?u |- _ => apply the_member in H as ->
  | H : has (Bits 0) _ |- _ => discriminate H
  | H : ~ has (Bits 1) 0%N |- _ => now destruct H
  | H : has (difference _ _) _ |- _ => apply has_difference in H
  | H : _ /\ _ |- _ => destruct H
  | H : forall u : N, _ >= 0 |- _ => specialize (H 0%N)
  | |- _ /\ _ => split
  | |- forall _, _ => intro
  end.

Ltac by_computation :=
  take_apart; simplify; repeat (compute_a_step; simplify);
  solve [lra | intuition (easy || lra)].

Ltac meets := unfold_all; repeat apply conj; first [
  exact exp_plus | exact (fun x => Rle_ge _ _ (exp_ineq1_le x))
  | exact (fun u v same => N2Nat.inj u v (INR_eq _ _ same))
  | lazymatch goal with
    | |- forall A, ?P <-> ?P => easy
    (* To compute a run of the reduction would take minutes. *)
    | |- _ >= _ => lra
    | |- context [total] => by_computation
    | |- context [over_subsets] => by_computation
    | |- context [@recursion] => by_computation
    | |- _ => solve [auto | lra | discriminate | intros; by_members_of_sets | by_computation]
    end].

(** * The premises *)
