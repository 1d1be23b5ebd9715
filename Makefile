PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: book test test-fast text kernels lab lint setup

# Pass options as in: make book ARGS="--profile quick"
book: setup
	@$(BIN)/gc3 book $(ARGS)

test: kernels
	$(BIN)/pytest -n 2 --dist loadgroup $(ARGS)

# pyproject.toml explains the markers.
test-fast: setup
	$(BIN)/pytest -n 2 -m "not (book or released or slow)" $(ARGS)

# The text of one chapter, as in: make text CHAPTER=gap. Without CHAPTER, that of all.
text: setup
	$(BIN)/pytest -q tests/book/test_text.py $(if $(CHAPTER),-k "[$(CHAPTER)]") $(ARGS)

# Once, and not in each of the tests' processes.
kernels: setup
	$(BIN)/python -m tests.compile_kernels

lab: setup
	$(BIN)/python -c "from gc3core.playground import warm_up; warm_up()"
	$(BIN)/jupyter lab --notebook-dir=. --config=$(abspath notebooks/lab.json) \
		--LabApp.app_settings_dir=$(abspath notebooks/lab-settings) notebooks/playground.ipynb $(ARGS)

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

setup: $(VENV)/.installed

$(VENV)/.installed: requirements.txt pyproject.toml
	@$(PYTHON) -c "import sys; sys.exit(0 if (3, 11) <= sys.version_info < (3, 16) else 'gc3 needs Python 3.11 to 3.15: set PYTHON')"
	test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --disable-pip-version-check -r requirements.txt -e .
	touch $@
