(** That the words of Statements.v mean what they should. Means.v goes on to show that each mean
    is that of a probability distribution, and Example.v that the premises can be met. *)
From Coq Require Import List NArith Lia.
From Smsp Require Import Rules Statements Equations.
Local Open Scope R_scope.

(** * Sets, comparisons and sums *)

Theorem every_list_is_a_set l : exists A, forall u, has A u <-> In u l.
Proof.
  induction l as [|v l [A H]]; [exists empty | exists (add A v)]; intro u;
    autorewrite with sets; simpl; try rewrite H; intuition auto.
Qed.

Theorem an_element_is_left A : exists u, ~ has A u.
Proof.
  exists (N.succ (some A)); unfold has, some; rewrite N.bits_above_log2; [discriminate | lia].
Qed.

(** Statements.v writes the left sides as the right ones. *)
Theorem comparisons_are_the_usual_ones x y : (y >= x <-> x <= y) /\ (~ x >= y <-> x < y).
Proof. lra. Qed.

Lemma total_of_nothing w : total empty w = 0.
Proof. refine (eq_trans (total'equation _ _) (ite_no _ _ _ _ _)); now rewrite has_empty. Qed.

Lemma total_of_more A w : has A (some A) -> total A w = w (some A) + total (without A (some A)) w.
Proof. intro H; exact (eq_trans (total'equation _ _) (ite_yes _ _ _ _ H)). Qed.

(** Every set is finite, and [total] adds up the weights of its members, each once. *)
Theorem total_is_a_sum A : exists l,
  NoDup l /\ (forall u, has A u <-> In u l) /\ forall w, total A w = fold_right Rplus 0 (map w l).
Proof.
  induction A as [A IH] using set_induction; destruct (choice A) as [-> | H].
  - exists nil; split; [constructor | split; [apply has_empty | apply total_of_nothing]].
  - destruct (IH _ H) as (l & once & members & sum); exists (some A :: l); split; [|split].
    + constructor; [rewrite <- members, has_without; tauto | exact once].
    + intro u; simpl; rewrite <- members, has_without.
      destruct (classic (u = some A)); intuition congruence.
    + intro w; now rewrite total_of_more, sum.
Qed.

Lemma subsets_unfolded A x y g : over_subsets A x y g = ite R (has A (some A))
  (x * over_subsets (without A (some A)) x y (fun B => g (add B (some A)))
   + y * over_subsets (without A (some A)) x y g)
  (g empty).
Proof. exact (over_subsets'equation A x y g). Qed.

(** * Means *)

Section Means.
Context {T : Type}.

(** A law lists outcomes with their weights. *)
Fixpoint weighted_sum (law : list (R * T)) (h : T -> R) : R :=
  match law with nil => 0 | (weight, x) :: others => weight * h x + weighted_sum others h end.

Definition has_mass (mass : R) (m : (T -> R) -> R) : Prop := exists law,
  Forall (fun outcome => 0 <= fst outcome) law /\
  weighted_sum law (fun _ => 1) = mass /\
  forall h, m h = weighted_sum law h.

(** m takes each function h to its expected value under one finite probability distribution. *)
Definition is_mean : ((T -> R) -> R) -> Prop := has_mass 1.

Lemma same_mass {a b m n} : has_mass a m -> a = b -> (forall h, n h = m h) -> has_mass b n.
Proof. intros (law & ? & ? & ?) <- same; exists law; repeat split; auto; congruence. Qed.

Lemma no_mass : has_mass 0 (fun _ => 0).
Proof. now exists nil. Qed.

Lemma mean_of_one_outcome x : is_mean (fun h => h x).
Proof. exists ((1, x) :: nil); repeat constructor; simpl; intros; lra. Qed.

Lemma masses_add {a b m n} : has_mass a m -> has_mass b n -> has_mass (a + b) (fun h => m h + n h).
Proof.
  intros (one & ? & <- & M) (other & ? & <- & N); exists (one ++ other).
  assert (sum : forall h, weighted_sum (one ++ other) h = weighted_sum one h + weighted_sum other h)
    by (clear; intro h; induction one as [|[]]; simpl; lra).
  repeat split; [now apply Forall_app | apply sum | intro h; now rewrite sum, M, N].
Qed.

Lemma mass_scales {a m} c : 0 <= c -> has_mass a m -> has_mass (c * a) (fun h => c * m h).
Proof.
  intros ? (law & weights & <- & M); set (scaled := map (fun x => (c * fst x, snd x)) law).
  assert (sum : forall h, weighted_sum scaled h = c * weighted_sum law h)
    by (clear; intro h; induction law as [|[] ? IH]; simpl in *; try rewrite IH; ring).
  exists scaled; repeat split; [|apply sum | intro h; now rewrite sum, M].
  apply Forall_map; revert weights; apply Forall_impl; intros; now apply Rmult_le_pos.
Qed.

Lemma mean_by_cases (P : Prop) m n :
  (P -> is_mean m) -> (~ P -> is_mean n) -> is_mean (fun h => ite R P (m h) (n h)).
Proof. unfold ite; destruct ClassicalDescription.excluded_middle_informative; auto. Qed.

Lemma mean_of_a_coin b m n :
  b >= 0 /\ 1 >= b -> is_mean m -> is_mean n -> is_mean (fun h => b * m h + (1 - b) * n h).
Proof.
  intros ? M N; assert (yes : 0 <= b) by lra; assert (no : 0 <= 1 - b) by lra.
  eapply same_mass; [apply (masses_add (mass_scales _ yes M) (mass_scales _ no N)) | ring | auto].
Qed.

Lemma mean_of_a_uniform_pick A m : A <> empty -> (forall u, is_mean (m u)) ->
  is_mean (fun h => total A (fun u => m u h) / size A).
Proof.
  intros some_member means; destruct (total_is_a_sum A) as (l & _ & members & sum).
  assert (count : size A = INR (length l)).
  { unfold size; rewrite sum; clear; induction l; [auto | cbn [length]; rewrite S_INR; simpl; lra]. }
  assert (positive : 0 < size A).
  { destruct (choice A) as [|H]; [easy | apply members in H; rewrite count].
    destruct l; [easy | apply lt_0_INR; simpl; lia]. }
  assert (all : has_mass (size A) (fun h => fold_right Rplus 0 (map (fun u => m u h) l))).
  { rewrite count; clear - means.
    induction l as [|u l IH]; [apply no_mass | cbn [length]; rewrite S_INR, Rplus_comm].
    apply masses_add; [apply means | apply IH]. }
  apply (same_mass (mass_scales _ (Rlt_le _ _ (Rinv_0_lt_compat _ positive)) all));
    [|intro h; rewrite sum]; field; lra.
Qed.

Lemma mean_of_a_sample A b m : b >= 0 /\ 1 >= b -> (forall B, is_mean (m B)) ->
  is_mean (fun h => over_subsets A b (1 - b) (fun B => m B h)).
Proof.
  intro chance; revert m; induction A as [A IH] using set_induction; intros m means.
  eapply same_mass; [| reflexivity | intro h; apply subsets_unfolded].
  apply mean_by_cases; intro H; [apply mean_of_a_coin | apply means]; auto.
Qed.

Lemma mass_of_subsets A μ m : (forall B, μ B >= 0) -> (forall B, is_mean (m B)) ->
  has_mass (over_subsets A 1 1 (fun B => μ B * 1)) (fun h => over_subsets A 1 1 (fun B => μ B * m B h)).
Proof.
  revert μ m; induction A as [A IH] using set_induction; intros μ m weights means.
  eapply same_mass; [| symmetry; apply subsets_unfolded | intro h; apply subsets_unfolded].
  unfold ite; destruct ClassicalDescription.excluded_middle_informative as [H|].
  - apply masses_add; apply mass_scales; try lra; [|now apply IH].
    now apply (IH _ H (fun B => μ (add B (some A))) (fun B => m (add B (some A)))).
  - apply mass_scales; [apply Rge_le, weights | apply means].
Qed.

End Means.

(** First one random choice, and then another that may depend on it. *)
Lemma mean_of_means {S T} (m : (S -> R) -> R) (n : S -> (T -> R) -> R) :
  is_mean m -> (forall x, is_mean (n x)) -> is_mean (fun h => m (fun x => n x h)).
Proof.
  intros (law & weights & mass & M) means.
  refine (same_mass _ mass (fun h => M _)); clear - weights means.
  induction weights as [|[c x] law]; [apply no_mass | simpl].
  apply masses_add; [apply mass_scales; [assumption | apply means] | assumption].
Qed.

Lemma mean_under_a_law {T} A μ (m : set -> (T -> R) -> R) :
  is_law A μ -> (forall B, is_mean (m B)) -> is_mean (fun h => weighted A μ (fun B => m B h)).
Proof.
  intros [weights mass] means; now apply (same_mass (mass_of_subsets A μ m weights means) mass).
Qed.

(** A loop is a mean if its end is, and if each round is one whenever the later rounds are. *)
Lemma mean_of_a_loop {T X} (finish : (T -> R) -> set -> X -> R) round :
  (forall A x, is_mean (fun h => finish h A x)) ->
  (forall A x again, A <> empty -> (forall u y, is_mean (fun h => again h u y)) ->
    is_mean (fun h => round h A x (again h))) ->
  forall A x, is_mean (fun h => loop A x (finish h) (round h)).
Proof.
  intros ends goes_on A; induction A as [A IH] using set_induction; intro x.
  eapply same_mass; [| reflexivity | intro h; apply loop_equation].
  apply mean_by_cases; intro; [|apply ends].
  apply (goes_on A x (fun h u y =>
    ite R (has A u) (loop (without A u) y (finish h) (round h)) (finish h A x))); [assumption|].
  intros; apply mean_by_cases; auto.
Qed.

(** A bias is a chance by the premises, or because it is clamped. *)
Ltac is_a_chance := first [lra |
  lazymatch goal with |- _ ?x >= 0 /\ _ => generalize x; clear; intro end;
  cbv -[ite Rge IZR]; unfold ite; repeat destruct ClassicalDescription.excluded_middle_informative;
  lra].

Ltac head_of t := lazymatch t with ?g _ => head_of g | _ => t end.

(** It follows the term: an outcome, a test, a coin, a uniform pick, a sample, a law, a loop, a
    definition, or else the next round of a loop or a move of Linear. *)
Ltac by_its_form := cbv beta zeta; lazymatch goal with
  | |- is_mean (fun h => h ?x) => exact (mean_of_one_outcome x)
  | |- is_mean (fun h => ite R ?P (@?m h) (@?n h)) =>
    refine (mean_by_cases P m n _ _); intro; by_its_form
  | |- is_mean (fun h => ?b * @?m h + (1 - ?b) * @?n h) =>
    refine (mean_of_a_coin b m n _ _ _); [is_a_chance | by_its_form ..]
  | |- is_mean (fun h => total ?A (@?m h) / size ?A) =>
    refine (mean_of_a_uniform_pick A (fun u h => m h u) _ _); [assumption | intro; by_its_form]
  | |- is_mean (fun h => over_subsets ?A ?b (1 - ?b) (@?m h)) =>
    refine (mean_of_a_sample A b (fun B h => m h B) _ _); [is_a_chance | intro; by_its_form]
  | |- is_mean (fun h => weighted ?A ?μ (@?m h)) =>
    refine (mean_under_a_law A μ (fun B h => m h B) _ _); [assumption | intro; by_its_form]
  | |- is_mean (fun h => loop ?A ?x (@?finish h) (@?round h)) =>
    refine (mean_of_a_loop finish round _ _ A x); intros; by_its_form
  | |- is_mean ?m =>
    let value := eval cbv beta in (m (fun _ => 0)) in let word := head_of value in
    tryif is_const word then abstract_the_step value; progress unfold word; by_its_form else
    match goal with
    | given : forall u y, is_mean (fun h => ?again h u y) |- is_mean (fun h => ?again h _ _) =>
      apply given
    | |- is_mean (fun h => ?step (@?K h)) =>
      refine (mean_of_means (fun h => step (fun taken s => h (Pair taken s)))
        (fun x h => K h (first _ _ x) (second _ _ x)) _ _); [solve [auto] | intro; by_its_form]
    | |- is_mean (fun h => ?start (@?K h)) =>
      refine (mean_of_means (fun h => start h) (fun s h => K h s) _ _);
      [solve [auto] | intro; by_its_form]
    end
  end
(** A loop calls Linear's step in several places, but it is shown to be a mean only once. *)
with abstract_the_step call := lazymatch call with
  | ?g ?step => lazymatch type of step with
    | _ -> element -> R -> (Prop -> _) -> R => tryif is_var step then idtac else
      let given := fresh in
      assert (given : forall s u x, is_mean (fun h => step s u x (fun taken s => h (Pair taken s))))
        by (intros; by_its_form);
      revert given; generalize step; intros
    | _ => abstract_the_step g
    end
  | _ => idtac
  end.

Definition everything := (
  every_list_is_a_set, an_element_is_left, comparisons_are_the_usual_ones, total_is_a_sum).
