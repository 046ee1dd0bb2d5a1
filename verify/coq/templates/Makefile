# Written by `smsp export`. `make` has Coq check every claim of Statements.v, and `make -j2` uses two
# cores. `make coqchk` then has Coq's independent checker go over the compiled proofs.
COQC ?= coqc
COQCHK ?= coqchk

# The axioms of Coq's standard library on which its real numbers and classical logic rest.
AXIOMS := \
	Classical_Prop.classic \
	ClassicalDedekindReals.sig_forall_dec \
	ClassicalDedekindReals.sig_not_dec \
	Description.constructive_definite_description \
	FunctionalExtensionality.functional_extensionality_dep \
	PropExtensionality.propositional_extensionality

# What must be proved is read from Statements.v, so no other file can leave a claim out.
STATED := $(shell sed -n 's/^Definition claim_\([A-Za-z0-9_]*\).*/\1/p' Statements.v)
SUPPORT := Conditions Example Meaning Means
MODULES := $(STATED:%=Claim_%) $(SUPPORT)

.PHONY: check coqchk coq clean
.DELETE_ON_ERROR:

check: Check.log
	@awk -v axioms='$(AXIOMS)' -v theorems='$(STATED:%=claim_%) $(SUPPORT)' -f assumptions.awk $<
	@cat Means.log Example.log

coqchk: check
	$(COQCHK) -silent -Q . Smsp Smsp.Check

# One term has every theorem in it, so Coq walks through what they share only once.
Check.log: $(MODULES:%=%.vo) Makefile
	@{ echo 'From Smsp Require Import Vocabulary. From Smsp Require Statements.'; \
	  for id in $(STATED); do echo "Definition stated_$$id := always Statements.claim_$$id."; done; \
	  echo 'From Smsp Require $(MODULES). Definition everything :='; \
	  for id in $(STATED); do echo "  let _ : stated_$$id := Claim_$$id.proved in"; done; \
	  for file in $(SUPPORT); do echo "  let _ := $$file.everything in"; done; \
	  echo '  tt. Print Assumptions everything.'; } > Check.v
	$(COQC) -noglob -Q . Smsp Check.v > $@

%.vo: %.v | coq
	$(COQC) -noglob -Q . Smsp $< $(if $(filter $*,Means Example),> $*.log)

coq:
	@command -v $(COQC) > /dev/null \
		|| { echo 'Coq is missing. On Debian or Ubuntu: sudo apt-get install coq' >&2; exit 1; }

clean:
	rm -f Check.v *.log *.vo *.vok *.vos .*.aux .*.cache

include requires.mk
