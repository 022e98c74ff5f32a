PYTHON ?= python3
BIN := .venv/bin

.PHONY: reproduce test lint notebooks bench

reproduce: .venv/core.installed
	$(BIN)/flexslew reproduce --out out

test: .venv/test.installed
	$(BIN)/pytest -n auto --dist loadfile

lint: .venv/test.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

notebooks: .venv/notebooks.installed
	$(BIN)/jupyter lab notebooks

bench: .venv/bench.installed
	$(BIN)/python -m benchmarks

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/core.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/%.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[$*]"
	touch $@
