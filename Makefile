PYTHON ?= python3
NEWEST_PYTHON ?= $(firstword $(wildcard $(HOME)/.pyenv/versions/3.13.*/bin/python) python3.13)
BIN := .venv/bin
PYTEST := pytest -n auto --dist loadfile

.PHONY: chat install test test-all test-release test-installs test-3.13 test-lowest lint train train-new train-words

chat: .venv/installed
	@$(BIN)/supplychat chat packaging

install: .venv/installed

test: lint
	$(BIN)/$(PYTEST)

# With a PostgreSQL and a Dask cluster of its own. PostgreSQL's server programs must be installed.
test-all: .venv/installed-for-services
	$(BIN)/python -m tests.services $(MAKE) test

test-release: test-installs test-3.13 test-lowest

test-installs:
	PYTHON=$(PYTHON) .ci/installs

test-3.13: .venv-3.13/installed
	.venv-3.13/bin/$(PYTEST)

test-lowest: .venv-lowest/installed
	.venv-lowest/bin/$(PYTEST)

lint: .venv/installed-for-tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# What data/trained holds. The adapter takes about an hour on one core, and the word reader under two minutes.
train: train-words
	$(BIN)/python -m nlu.classifiers.training adapter

# Teaches the shipped adapter only the messages that are new, which takes a few minutes.
train-new: train-words
	$(BIN)/python -m nlu.classifiers.training adapter 3 --resume

train-words: .venv/installed
	$(BIN)/python -m nlu.classifiers.training words

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt
	@$(PYTHON) deploy/install.py $(if $(TORCH_INDEX),--torch-index '$(TORCH_INDEX)')
	@touch $@

.venv/installed-for-tests: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/pip install --quiet -c constraints.txt -e '.[test]'
	touch $@ .venv/installed

.venv/installed-for-services: .venv/installed-for-tests
	$(BIN)/pip install --quiet -c constraints.txt -e '.[postgres,cluster]'
	touch $@

# Both are without torch, which can bring gigabytes of CUDA. The tests that need the model's weights then skip.
.venv-3.13/installed: pyproject.toml
	$(NEWEST_PYTHON) -m venv .venv-3.13
	$(PYTHON) .ci/requirements.py > .venv-3.13/requirements.txt
	.venv-3.13/bin/pip install --quiet --no-compile -r .venv-3.13/requirements.txt
	.venv-3.13/bin/pip install --quiet --no-deps -e .
	touch $@

.venv-lowest/installed: pyproject.toml
	$(PYTHON) -m venv .venv-lowest
	$(PYTHON) .ci/requirements.py --lowest > .venv-lowest/requirements.txt
	.venv-lowest/bin/pip install --quiet --no-compile -r .venv-lowest/requirements.txt
	.venv-lowest/bin/pip install --quiet --no-deps -e .
	touch $@

include rasa.mk
