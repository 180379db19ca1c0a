PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin

.PHONY: setup run test test-all lint bench lock

setup: .venv/installed

.venv/installed: pyproject.toml requirements.lock
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check "uv>=0.9,<1"
	$(BIN)/uv pip install --quiet --python .venv --compile-bytecode --requirements requirements.lock
	$(BIN)/uv pip install --quiet --python .venv --no-deps --editable .
	touch $@

run: setup
	exec $(BIN)/python manage.py serve --demo --port $(PORT)

test: setup
	$(BIN)/pytest --numprocesses auto --maxprocesses 4

# Adds the tests that need Chromium or start real servers and workers.
test-all: setup
	$(BIN)/pytest -m ""

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	$(BIN)/python manage.py makemigrations --check --dry-run

bench: setup
	$(BIN)/python -m benchmarks $(ONLY)

# The requirements format names no index, so the lock works behind any mirror.
lock:
	$(BIN)/uv pip compile --quiet pyproject.toml --group dev --universal --python-version 3.11 \
		--generate-hashes --custom-compile-command "make lock" --output-file requirements.lock
