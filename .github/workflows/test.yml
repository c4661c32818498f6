# Tests that need the public instances, which are not in this repository, skip and say so.
name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
        python: ["3.11", "3.13"]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # a test installs from this checkout, and git cannot fetch from a shallow one
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - run: python -m pip install uv
      - run: uv pip install --system -e ".[dev]"
      - if: runner.os == 'Linux'
        run: ruff check . && ruff format --check . && lint-imports --no-cache && mypy
      - if: runner.os == 'Linux'
        uses: actions/setup-node@v4
        with:
          node-version: 24
      - if: runner.os == 'Linux'
        run: make lint-js
      # The browser tests stop their servers with a POSIX signal, and look for Chromium on PATH.
      - run: pytest -n 2 --dist loadfile --no-loadscope-reorder ${{ runner.os != 'Linux' && '--ignore tests/browser' || '' }}
