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
SUPPORT := Conditions Meaning Means

.PHONY: check coqchk coq clean
.DELETE_ON_ERROR:

check: $(STATED:%=checks/claim_%.txt) $(SUPPORT:%=checks/%.txt)
	@awk -v axioms='$(AXIOMS)' -f assumptions.awk $^ < /dev/null

coqchk: check
	$(COQCHK) -silent -Q . Smsp $(STATED:%=Smsp.Claim_%) $(SUPPORT:%=Smsp.%)

checks/claim_%.txt: Claim_%.vo
	@mkdir -p checks
	@echo 'From Smsp Require Statements Claim_$*.' \
		'Definition checked : Statements.claim_$* := Claim_$*.proved.' \
		'Print Assumptions checked.' > checks/claim_$*.v
	$(COQC) -noglob -Q . Smsp checks/claim_$*.v > $@

$(SUPPORT:%=checks/%.txt): checks/%.txt: %.vo
	@mkdir -p checks
	@echo 'From Smsp Require $*. Print Assumptions $*.everything.' > checks/of_$*.v
	$(COQC) -noglob -Q . Smsp checks/of_$*.v > $@

%.vo: %.v | coq
	$(COQC) -noglob -Q . Smsp $<

coq:
	@command -v $(COQC) > /dev/null \
		|| { echo 'Coq is missing. On Debian or Ubuntu: sudo apt-get install coq' >&2; exit 1; }

clean:
	rm -rf checks *.vo *.vok *.vos .*.aux .*.cache

include requires.mk
