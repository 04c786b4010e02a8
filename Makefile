# Needs Python 3.11 or later and make. Each target installs what it needs into $(VENV).
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PYTEST := $(BIN)/pytest --numprocesses 2 --dist loadgroup

.PHONY: demo test test-long lint docs bench neo4j

demo: $(VENV)/with-product
	$(BIN)/fmea demo

test: $(VENV)/with-test
	$(PYTEST) -m 'not long' $(ARGS)

# The long runs, and then the store and the recipes again on the newest Neo4j.
test-long: $(VENV)/with-test
	$(PYTEST) -m long $(ARGS)
	FMEA_TEST_NEO4J_VERSION=2026.08 $(PYTEST) tests/store tests/promises \
		-k neo4j -m 'not long or on_each_version' $(ARGS)

lint: $(VENV)/with-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Writes docs/reference/ from the code.
docs: $(VENV)/with-product
	$(BIN)/python -m tools.reference

bench: $(VENV)/with-test
	$(BIN)/python -m benchmarks $(ARGS)

# Also needs Maven, and a password in NEO4J_PASSWORD.
neo4j: $(VENV)/with-product
	$(BIN)/python tools/neo4j_server.py $(ARGS)

$(VENV)/ready:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("fmea-graph needs Python 3.11 or later. Name one: make PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)
	@touch $@

EXTRAS_test := [test,query]
EXTRAS_lint := [lint,query]

$(VENV)/with-%: pyproject.toml $(VENV)/ready
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.$(EXTRAS_$*)'
	@touch $@
