"""Compiles the kernels when the server starts, while the first visitor is still reading the page."""

import threading

from engine import Instance, solve
from engine.problems.knapsack.variants import VARIANTS

compiling = threading.Event()


def start_compiling() -> None:
    compiling.set()
    threading.Thread(target=_compile, name="antlab-compile", daemon=True).start()


def _compile() -> None:
    try:
        for variant in VARIANTS:  # the first is the one on the first screen
            solve(Instance([3, 2, 2], [[2, 1, 1], [1, 2, 1]], [2, 3]), variant, seed=0, cycles=1)
    finally:
        compiling.clear()
