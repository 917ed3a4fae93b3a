PYTHON ?= python3
BIN := .venv/bin

.PHONY: chat install test lint

chat: .venv/installed
	@$(BIN)/supplychat chat

install: .venv/installed

test: lint
	HF_HUB_OFFLINE=1 $(BIN)/pytest -n auto --dist loadfile

lint: .venv/installed-for-tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/pip install -c constraints.txt -e .
	touch $@

.venv/installed-for-tests: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/pip install --quiet -c constraints.txt -e '.[test]'
	touch $@ .venv/installed

include rasa.mk
