PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test bench coverage

run: .venv/.run  ## Install, then analyse the five bundled stocks into results/
	$(BIN)/hammer run

test: .venv/.test  ## Install, then lint, type-check and test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check hammer_cli tests benchmarks
	$(BIN)/mypy
	$(BIN)/pytest -q -n auto

bench: .venv/.run  ## Time whole commands against their targets
	$(BIN)/python -m compileall -q hammer_cli
	$(BIN)/python -m benchmarks.speed

coverage: .venv/.run  ## How often the trend intervals hold a known change
	OPENBLAS_NUM_THREADS=1 $(BIN)/python -m benchmarks.coverage

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.run: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/.test: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@ .venv/.run
