(** The axiom and the rules of smsp's kernel, as lemmas, and the tactics for the small clauses
    from which each solver step is put together. *)
From Coq Require Export RIneq Lra Classical FunctionalExtensionality.
From Coq Require Import NArith Lia Wf_nat ClassicalDescription PropExtensionality.
From Smsp Require Export Vocabulary.

(** * If-then-else *)

Lemma ite_yes T (P : Prop) a b : P -> ite T P a b = a.
Proof. unfold ite; destruct excluded_middle_informative; tauto. Qed.

Lemma ite_no T (P : Prop) a b : ~ P -> ite T P a b = b.
Proof. unfold ite; destruct excluded_middle_informative; tauto. Qed.

Lemma ite_guard T (P : Prop) a a' b : (P -> a = a') -> ite T P a b = ite T P a' b.
Proof. unfold ite; destruct excluded_middle_informative; tauto. Qed.

(** * The members of sets *)

Lemma has_empty u : has empty u <-> False.
Proof. unfold has; simpl; intuition discriminate. Qed.

Lemma has_add A v u : has (add A v) u <-> u = v \/ has A u.
Proof. unfold has; simpl; rewrite N.setbit_iff; intuition auto. Qed.

Lemma has_without A v u : has (without A v) u <-> u <> v /\ has A u.
Proof. unfold has; simpl; rewrite N.clearbit_iff; intuition auto. Qed.

Lemma has_union A B u : has (union A B) u <-> has A u \/ has B u.
Proof. unfold has; simpl; rewrite N.lor_spec; apply Bool.orb_true_iff. Qed.

Lemma has_intersection A B u : has (intersection A B) u <-> has A u /\ has B u.
Proof. unfold has; simpl; rewrite N.land_spec; apply Bool.andb_true_iff. Qed.

Lemma has_difference A B u : has (difference A B) u <-> has A u /\ ~ has B u.
Proof.
  unfold has; simpl; rewrite N.ldiff_spec.
  destruct (N.testbit (bits A) u), (N.testbit (bits B) u); simpl; intuition discriminate.
Qed.

#[export] Hint Rewrite has_empty has_add has_without has_union has_intersection
  has_difference : sets.

Lemma same_members A B : (forall u, has A u <-> has B u) -> A = B.
Proof.
  destruct A, B; unfold has; simpl; intro H; f_equal.
  apply N.bits_inj; intro u; apply Bool.eq_true_iff_eq, H.
Qed.

(** * The axiom *)

Lemma choice : forall A, A = empty \/ has A (some A).
Proof.
  intros [a]; destruct (N.eq_dec a 0) as [-> | H]; [left | right]; auto.
  exact (N.bit_log2 a H).
Qed.

Lemma some_has A u : has A u -> has A (some A).
Proof. destruct (choice A) as [-> | ]; [now rewrite has_empty | auto]. Qed.

(** If an inclusion or an equation of sets fails, it fails at an element that has a name. *)
Lemma outside_at A B : ~ subset A B -> has (difference A B) (some (difference A B)).
Proof.
  intro H; apply not_all_ex_not in H as [u H]; apply (some_has _ u).
  rewrite has_difference; tauto.
Qed.

Lemma differ_at A B : A <> B ->
  has (union (difference A B) (difference B A)) (some (union (difference A B) (difference B A))).
Proof.
  intro H; apply NNPP; intro none; apply H, same_members; intro u.
  apply NNPP; intro differ; apply none, (some_has _ u); autorewrite with sets; tauto.
Qed.

(** * The rule of induction *)

Lemma without_smaller A u : has A u -> (N.to_nat (bits (without A u)) < N.to_nat (bits A))%nat.
Proof.
  destruct A as [a]; unfold has; simpl; intro H.
  assert (N.clearbit a u <> a) by (intro E; rewrite <- E, N.clearbit_eq in H; discriminate).
  enough (N.clearbit a u <= a)%N by lia.
  apply N.ldiff_le, N.bits_inj; intro i; rewrite N.ldiff_spec, N.clearbit_eqb, N.bits_0.
  now destruct (N.testbit a i), (u =? i)%N.
Qed.

Lemma set_induction (P : set -> Prop) :
  (forall A, (forall u, has A u -> P (without A u)) -> P A) -> forall A, P A.
Proof.
  intros H A; induction A as [A IH] using (induction_ltof1 _ (fun A => N.to_nat (bits A))).
  apply H; intros u Hu; apply IH, without_smaller, Hu.
Qed.

(** * The rule of definition *)

Lemma recursion_equation {T} `{Inhabited T} (body : (set -> T) -> set -> T) :
  (forall c d A, (forall u, has A u -> c (without A u) = d (without A u)) -> body c A = body d A)
  -> forall A, recursion body A = body (recursion body) A.
Proof.
  intro descends.
  assert (deep_enough : forall n m A, (N.to_nat (bits A) < n)%nat -> (N.to_nat (bits A) < m)%nat
    -> unrolled body n A = unrolled body m A).
  { induction n; intros [|m] A ? ?; try lia.
    apply descends; intros u Hu; apply without_smaller in Hu; apply IHn; lia. }
  intro A; apply descends; intros u Hu; apply without_smaller in Hu; apply deep_enough; lia.
Qed.

Lemma loop_equation {X T} `{Inhabited T} A (x : X) finish round :
  loop A x finish round = ite T (A <> empty)
    (round A x (fun u y => ite T (has A u) (loop (without A u) y finish round) (finish A x)))
    (finish A x).
Proof.
  refine (f_equal (fun c => c x) (recursion_equation _ _ A)); clear; intros c d A same.
  extensionality x; do 2 f_equal; extensionality u; extensionality y.
  apply ite_guard; intro member; now rewrite same.
Qed.

(** * For the solver steps *)

Lemma same_truth (P Q : Prop) : (P <-> Q) -> P = Q.
Proof. apply propositional_extensionality. Qed.

Lemma same_sides (P Q : Prop) : P = Q -> (P <-> Q).
Proof. now intros ->. Qed.

Lemma not_not (P : Prop) : P -> ~ ~ P.
Proof. tauto. Qed.

Local Open Scope R_scope.

(** A statement does not show the operations that change nothing. *)
Lemma tidied (P : (R -> R) -> (R -> R) -> (R -> R) -> (Prop -> Prop) -> Prop) :
  P (fun x => 1 * x) (fun x => x * 1) (fun x => x / 1) (fun A => A <-> True) ->
  P (fun x => x) (fun x => x) (fun x => x) (fun A => A).
Proof.
  refine (fun H => eq_ind _ (fun A => A) H _ _).
  f_equal; extensionality x; try lra; apply same_truth; tauto.
Qed.

Lemma square x : 0 <= x * x.
Proof. apply Rle_0_sqr. Qed.

Lemma times_zero k x : x = 0 -> k * x = 0.
Proof. intros ->; ring. Qed.

Lemma positive_unless x y : x + y = 0 -> ~ 0 <= y -> 0 < x.
Proof. lra. Qed.

Lemma non_negative_unless x y : x + y = 0 -> ~ 0 < y -> 0 <= x.
Proof. lra. Qed.

Lemma by_sign x y : x + y = 0 -> ~ 0 < x -> ~ 0 <= y -> False.
Proof. lra. Qed.

Lemma by_factors x y : x * y = 0 -> x <> 0 -> y <> 0 -> False.
Proof. intros [|]%Rmult_integral; auto. Qed.

Ltac by_logic := intros; tauto.

Ltac by_members :=
  intros; subst; unfold subset in *; autorewrite with sets in *; solve [intuition auto].

Ltac by_witness :=
  intros; match goal with
  | H : ~ subset _ _ |- _ => apply outside_at in H
  | H : _ <> _ |- _ => apply differ_at in H
  end; autorewrite with sets in *; tauto.

Ltac by_cases :=
  intros; first [rewrite ite_yes in * by assumption | rewrite ite_no in * by assumption]; tauto.

Ltac by_congruence :=
  intros; repeat match goal with H : _ <-> _ |- _ => apply same_truth in H end; subst; tauto.

Ltac by_division :=
  intros; match goal with H : _ * _ <> _ |- _ => apply H; field; assumption end.

(** When Coq compares two terms, it should unfold their abbreviations before any of these. *)
Global Strategy 100 [ite has subset empty add without union intersection difference some
  loop recursion not iff Rge Rminus Rdiv IZR].
