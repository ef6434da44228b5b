PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# An install compiles these, if there is a C compiler.
KERNEL := setup.py $(wildcard $(addprefix hydrowiz/transient/,kernel/*.py devices/*.py */*.pxd))
# With no compiler the kernel is slow there, so these leave out the sweeps.
WINDOWS_TESTS := $(addprefix tests/,cli/test_windows.py cli/test_jobs.py cli/test_hard_times.py ui/test_windows.py \
	files/test_workbooks.py files/test_plant_lists.py)

.PHONY: run test test-windows lint bench generate clean

run: $(VENV)/.run  ## start the wizard; ARGS="surge --units metric" passes arguments
	@$(BIN)/hydrowiz $(ARGS)

test: lint  ## ruff, mypy, the import rules and every test
	HYDROWIZ_KERNEL=plain $(BIN)/pytest -q -n auto tests/transient/test_physics.py
	$(BIN)/pytest -q -n auto $(ARGS)

test-windows:  ## the commands, the files and the wizard, on Python for Windows under wine; not part of CI
	scripts/windows_python.sh -m pytest -q $(WINDOWS_TESTS) $(ARGS)

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/.dev  ## every speed and memory target, beside its baseline
	$(BIN)/python -m benchmarks $(ARGS)

generate: $(VENV)/.dev  ## the manual's key tables, pictures and sample report
	$(BIN)/python -m scripts.make_docs
	$(BIN)/python -m scripts.make_picture
	$(BIN)/python -m scripts.make_sample_report

clean:
	rm -rf $(VENV) build *.egg-info hydrowiz/transient/*/*.so

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "hydrowiz needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.run: pyproject.toml $(KERNEL) | $(BIN)/pip
	$(BIN)/pip install -q --disable-pip-version-check -e .
	@touch $@

$(VENV)/.dev: pyproject.toml $(KERNEL) | $(BIN)/pip
	$(BIN)/pip install -q --disable-pip-version-check -e '.[dev]'
	@touch $@ $(VENV)/.run
