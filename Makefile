# Each target installs what it needs into .venv. Choose the interpreter with `make PYTHON=python3.12`.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: install demo test lint check-installs check-lowest

install: .venv/installed

demo: .venv/installed
	@$(BIN)/ude3 demo $(ARGS)

test: .venv/installed-dev
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

check-installs: .venv/installed-dev
	$(BIN)/python scripts/check_installs.py $(ARGS)

check-lowest: .venv/installed-dev
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python .venv/lowest
	$(BIN)/python scripts/lowest_versions.py > .venv/lowest/pins.txt
	$(BIN)/uv pip install --quiet --python .venv/lowest --constraints .venv/lowest/pins.txt --editable '.[test]'
	.venv/lowest/bin/pytest --numprocesses auto --maxprocesses 4 --dist worksteal $(ARGS)

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "ude3 needs Python 3.11 or later: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	@touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[dev]'
	@touch .venv/installed $@
