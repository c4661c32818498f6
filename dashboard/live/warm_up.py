"""Compiles the kernels when the server starts, while the first visitor is still reading the page."""

import threading
import time
from collections.abc import Callable

from engine import load_instance, solve
from engine.problems.kinds import DEFAULT_KIND

_SMALL_SAMPLE = "expedition"
_PAGE_LOADS = 6  # seconds in which the first page has the processor to itself

compiling = threading.Event()  # set until the first screen's variant can run


def start_warming_up(*chores: Callable[[], object]) -> None:
    """`chores` are what else the first page would have to wait for."""
    compiling.set()
    threading.Thread(target=_warm_up, args=chores, name="antlab-compile", daemon=True).start()


def _warm_up(*chores: Callable[[], object]) -> None:
    first, *others = DEFAULT_KIND.variants
    try:
        for chore in chores:
            chore()
        _compile(first)
    finally:
        compiling.clear()
    time.sleep(_PAGE_LOADS)
    for variant in others:
        _compile(variant)


def _compile(variant: str) -> None:
    solve(load_instance(_SMALL_SAMPLE), variant, seed=0, cycles=1)
