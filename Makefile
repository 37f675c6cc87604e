PYTHON ?= python3
BIN := .venv/bin
# The lock sets every version, that of the build backend included.
INSTALL := $(BIN)/python -m pip install --quiet --constraint requirements.lock

.PHONY: run test quick docs bench coverage lock

run: .venv/.run  ## Install, then analyse the five bundled stocks into results/
	$(BIN)/hammer run

test: .venv/.test  ## Install, then lint, type-check and test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check hammer_cli tests benchmarks docs
	$(BIN)/mypy
	$(BIN)/python -m compileall -q hammer_cli
	$(BIN)/pytest -q -n auto

quick: .venv/.test  ## Run the tests that are not marked as slow
	$(BIN)/pytest -q -n auto -m "not slow"

docs: .venv/.run  ## Update the output and the figures that the manual shows
	$(BIN)/python docs/regenerate.py

bench: .venv/.run  ## Time whole commands against their targets
	$(BIN)/python -m compileall -q hammer_cli
	$(BIN)/python -m benchmarks.speed $(CASES)

coverage: .venv/.run  ## How often the 95% intervals contain a known value
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m benchmarks.coverage $(CASES)

lock: | $(BIN)/python  ## Move requirements.lock to the newest versions that pyproject.toml allows
	$(BIN)/python -m pip install --quiet --upgrade uv
	$(BIN)/uv pip compile --quiet pyproject.toml --extra dev --group build --upgrade \
		--universal --python-version 3.11 --no-annotate --custom-compile-command "make lock" \
		--output-file requirements.lock

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.build: pyproject.toml requirements.lock | $(BIN)/python
	$(INSTALL) hatchling editables
	touch $@

.venv/.run: .venv/.build
	$(INSTALL) --no-build-isolation --editable .
	touch $@

.venv/.test: .venv/.build
	$(INSTALL) --no-build-isolation --editable ".[dev]"
	touch $@ .venv/.run
