# Each target sets up .venv when it is needed. Python 3.11 or later: make check PYTHON=python3.12
PYTHON ?= python3
BIN := .venv/bin
OUT := build
LEVEL ?= full

# `venv` would build on top of the environment of another Python, so that one is cleared.
WHICH := -c 'import sys; print(sys.base_prefix, sys.version)' 2>/dev/null
MADE_BY := $(or $(shell cat .venv/base 2>/dev/null),$(PYTHON)) $(shell $(BIN)/python $(WHICH))
ifneq ($(MADE_BY),$(PYTHON) $(shell $(PYTHON) $(WHICH)))
.PHONY: .venv/base
CLEAR := --clear
endif

.PHONY: check test lint gate claims recheck coq stale docs mutate bench clean

check: .venv/base
	$(BIN)/smsp check

# `check` and `gate` run the claims themselves.
test: .venv/dev
	$(BIN)/pytest -n auto --dist worksteal --deselect tests/paper/test_claims.py::test_claim

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

gate: claims
	$(MAKE) recheck

claims: .venv/base
	$(BIN)/smsp check --level $(LEVEL) --junit $(OUT)/claims.xml --html $(OUT)/report.html \
		--certificates $(OUT)/certificates

recheck: .venv/base
	$(BIN)/smsp recheck $(OUT)/certificates

# `make coq CLAIMS='1.1 4.6'` checks only these. `make -j2 coq` uses two cores.
coq: .venv/base
	@command -v coqc > /dev/null \
		|| { echo 'Coq is missing. On Debian or Ubuntu: sudo apt-get install coq' >&2; exit 1; }
	$(BIN)/smsp export $(CLAIMS) --coq $(OUT)/coq
	$(MAKE) -C $(OUT)/coq

stale: .venv/base
	$(BIN)/smsp ratios --check docs/derivations

docs: .venv/base
	$(BIN)/smsp ratios --write docs/derivations
	$(BIN)/python -m verify.report.manual

# `make mutate SAMPLE=250` tries only so many mutants.
mutate: .venv/mutation
	$(BIN)/python -m tools.mutation.score $(if $(SAMPLE),--sample $(SAMPLE))

bench: .venv/bench
	$(BIN)/python -m tools.benchmarks

clean:
	rm -rf .venv $(OUT)

.venv/base: pyproject.toml
	$(PYTHON) -m venv $(CLEAR) .venv
	$(BIN)/python -m pip install --quiet --editable .
	echo '$(PYTHON)' > $@

.venv/dev .venv/mutation .venv/bench: .venv/%: .venv/base
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	touch $@
