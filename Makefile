PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: run test lint bench generate clean

run: $(VENV)/.run  ## start the wizard; ARGS="surge --units metric" passes arguments
	@$(BIN)/hydrowiz $(ARGS)

test: lint  ## ruff, mypy, the import rules and every test
	$(BIN)/pytest -q -n auto $(ARGS)

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/.dev  ## every speed and memory target, beside its baseline
	$(BIN)/python -m benchmarks $(ARGS)

generate: $(VENV)/.dev  ## the manual's key tables and the README's picture
	$(BIN)/python -m scripts.make_docs
	$(BIN)/python -m scripts.make_picture

clean:
	rm -rf $(VENV) build *.egg-info

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "hydrowiz needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install -q --disable-pip-version-check -e .
	@touch $@

$(VENV)/.dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install -q --disable-pip-version-check -e '.[dev]'
	@touch $@ $(VENV)/.run
