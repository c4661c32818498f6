PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test test-windows lint bench

run: .venv/.installed
	$(BIN)/antlab $(ARGS)

test: .venv/.installed-dev
	$(BIN)/pytest -n 2 --dist loadfile $(ARGS)

# Only files that name the marker are collected, since others import Playwright. A hang ends with a traceback.
test-windows:
	.ci/foreign-python windows -m pytest -m portability -o faulthandler_timeout=200 -o faulthandler_exit_on_timeout=true \
		$$(grep -rl --include='test_*.py' mark.portability tests) $(ARGS)

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-cache
	$(BIN)/mypy

bench: .venv/.installed-dev
	$(BIN)/python -m benchmarks.speed
	$(BIN)/python -m benchmarks.frames

# uv installs in seconds where pip takes minutes, but only pip reads pip.conf.
install = $(BIN)/uv pip install --compile-bytecode --python $(BIN)/python -e $(1) || $(BIN)/python -m pip install -e $(1)

# A venv that `uv run` made has no pip, hence ensurepip.
$(BIN)/uv:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "antlab needs Python 3.11 or later: make PYTHON=...")'
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m ensurepip >/dev/null
	$(BIN)/python -m pip install --quiet --disable-pip-version-check uv

.venv/.installed: pyproject.toml | $(BIN)/uv
	$(call install,.)
	touch $@

.venv/.installed-dev: pyproject.toml | $(BIN)/uv
	$(call install,".[dev]")
	touch $@
