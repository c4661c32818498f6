PYTHON ?= python3
BIN := .venv/bin

ESLINT := .ci/eslint/node_modules/.bin/eslint
# A file's tests share their fixtures, so they stay together. tests/conftest.py puts the long files first.
PYTEST := $(BIN)/pytest -n 2 --dist loadfile --no-loadscope-reorder

# Or each of the many processes that the tests start would compile antlab's source again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run quick test test-windows lint lint-js bench

run: .venv/.installed
	$(BIN)/antlab $(ARGS)

quick: lint
	$(PYTEST) -q -m "not slow" --ignore tests/browser $(ARGS)

test: .venv/.installed-dev
	$(PYTEST) $(ARGS)

# Only files that name the marker are collected, since others import Playwright. A hang ends with a traceback.
test-windows:
	.ci/foreign-python windows -m pytest -m portability -o faulthandler_timeout=200 -o faulthandler_exit_on_timeout=true \
		$$(grep -rl --include='test_*.py' mark.portability tests) $(ARGS)

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-cache
	$(BIN)/mypy

# Apart from `lint`, since nothing else needs Node.
lint-js: $(ESLINT)
	$(ESLINT) --config .ci/eslint/eslint.config.js --max-warnings 0 dashboard

$(ESLINT): .ci/eslint/package.json
	npm install --prefix .ci/eslint --no-package-lock --ignore-scripts --no-audit --no-fund
	touch $@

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
