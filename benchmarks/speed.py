"""python -m benchmarks.speed [SECTION]...: each speed figure beside its target.

Times are CPU time on one core. A ratio is the median over rounds in which its two sides run in turn, so that
a busy machine slows both alike.
"""

import os
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

import click

from benchmarks import baseline
from benchmarks.classes import generated, member
from engine import Instance, solve

ROUNDS = 5
# variant, class, cycles, times the baseline
TARGETS = [
    ("vertex-ak", "5.100", 2000, 7),
    ("edge-ak", "5.100", 2000, 7),
    ("edge-ak", "30.100", 1000, 4),
    ("edge-ak", "5.500", 100, 12),
    ("dmmas", "10.100", 200, 7),
    ("dmmas", "5.500", 200, 25),
]
_FIRST_CYCLE = """
import sys, time
from engine import solve
from engine.library import by_name
solve(by_name("cb-5x100"), sys.argv[1], seed=1, cycles=1)
print(time.process_time())
"""


def seconds(instance: Instance, variant: str, cycles: int, **given: Any) -> float:
    """The CPU time of a whole solve(), once its kernels are loaded and the relaxation is solved."""
    solve(instance, variant, seed=1, cycles=1, **given)
    began = time.process_time()
    solve(instance, variant, seed=1, cycles=cycles, **given)
    return time.process_time() - began


def compare(one: Callable[[], float], other: Callable[[], float], rounds: int = ROUNDS) -> tuple[float, float, float]:
    """The two times and their ratio."""
    times = [(one(), other()) for _ in range(rounds)]
    return median(a for a, _ in times), median(b for _, b in times), median(a / b for a, b in times)


def show(what: str, figure: str, target: str = "", met: bool | None = None) -> None:
    verdict = {None: "", True: "met", False: "MISSED"}[met]
    print(f"{what:<64}{figure:>10}  {target:<16}{verdict}".rstrip(), flush=True)


def against_c() -> None:
    """Times faster than the baseline in C"""
    with tempfile.TemporaryDirectory() as folder:
        try:
            program = baseline.build(Path(folder))
        except (OSError, subprocess.CalledProcessError) as error:
            print(f"Not measured: the baseline needs a C compiler, cc or $CC. {error}")
            return
        for variant, name, cycles, least in TARGETS:
            work = member(name), variant, cycles
            theirs, ours, ratio = compare(partial(baseline.seconds, program, *work), partial(seconds, *work))
            what = (
                f"{variant}, {work[0].name}: {ours / cycles * 1e6:.0f} against {theirs / cycles * 1e6:.0f} µs a cycle"
            )
            show(what, f"{ratio:.1f}", f"at least {least}", ratio >= least)


def options() -> None:
    """Cost of an option, as a multiple of the run without it"""
    fractional, idle = {"alpha": 1.5, "beta": 4.5}, {"on_cycle": lambda report: None}
    cases: list[tuple[str, str, str, int, dict[str, Any], float]] = [
        ("α 1.5, β 4.5", "vertex-ak", "5.100", 1000, fractional, 2),
        ("α 1.5, β 4.5", "edge-ak", "5.100", 1000, fractional, 2),
        ("α 1.5, β 4.5", "edge-ak", "5.500", 100, fractional, 2),
        ("α 1.5, β 19.5", "dmmas", "5.500", 200, {"alpha": 1.5, "beta": 19.5}, 2),
        ("an idle callback", "edge-ak", "5.100", 1000, idle, 1.2),
        ("an idle callback", "dmmas", "10.100", 1000, idle, 1.2),
        ("local search (dmmas-ls)", "dmmas", "5.500", 200, {"local_search": "once"}, 10),
    ]
    for option, variant, name, cycles, given, most in cases:
        plain = partial(seconds, member(name), variant, cycles)
        *_, ratio = compare(partial(plain, **given), plain, rounds=7)
        show(f"{variant}, {name}, with {option}", f"{ratio:.2f}", f"at most {most}", ratio <= most)


def one_more_ant() -> None:
    """33 ants, as a multiple of the time of 32"""
    for variant, name, cycles, _ in TARGETS:
        timed = partial(seconds, member(name), variant, cycles)
        *_, ratio = compare(partial(timed, ants=33), partial(timed, ants=32))
        show(f"{variant}, {name}", f"{ratio:.2f}", "at most 1.3", ratio <= 1.3)


def start() -> None:
    """Seconds from starting Python to the end of the first cycle"""
    for variant in ("edge-ak", "core-mmas"):
        with tempfile.TemporaryDirectory() as cache:
            # An empty folder for the compiled kernels and for Python's bytecode, as on a new install.
            variables = {"NUMBA_CACHE_DIR": cache, "PYTHONPYCACHEPREFIX": cache, "PYTHONDONTWRITEBYTECODE": ""}
            command = [sys.executable, "-c", _FIRST_CYCLE, variant]
            for state, most in (("new install", 20), ("later", 3)):
                began = time.perf_counter()
                used = float(subprocess.check_output(command, env=os.environ | variables))
                what = f"{variant}, {state} ({time.perf_counter() - began:.1f} s by the clock)"
                show(what, f"{used:.1f}", f"at most {most}", used <= most)


def memory() -> None:
    """MB that 2000 cycles at 5.500 allocate at their peak"""
    instance = member("5.500")
    for variant in ("edge-ak", "dmmas", "core-mmas"):
        solve(instance, variant, seed=1, cycles=1)
        tracemalloc.start()  # sees NumPy's arrays, and the kernels allocate nothing of their own
        solve(instance, variant, seed=1, cycles=2000)
        peak = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        show(variant, f"{peak:.1f}", "under 50", peak < 50)


def growth() -> None:
    """Cost at ten times the size, as a multiple of 100 cycles on a generated 5.100"""
    for variant in ("vertex-ak", "edge-ak", "dmmas", "dmmas-ls", "core-mmas"):
        small = partial(seconds, generated("5.100"), variant, 100)
        for what, name, cycles in (("items", "5.1000", 100), ("resources", "50.100", 100), ("cycles", "5.100", 1000)):
            *_, ratio = compare(partial(seconds, generated(name), variant, cycles), small)
            show(f"{variant}, ten times the {what}", f"{ratio:.1f}")


SECTIONS = {
    "baseline": against_c,
    "options": options,
    "ants": one_more_ant,
    "start": start,
    "memory": memory,
    "growth": growth,
}


@click.command(help=__doc__)
@click.argument("sections", nargs=-1, type=click.Choice(list(SECTIONS)))
def main(sections: tuple[str, ...]) -> None:
    for name in sections or SECTIONS:
        print(f"\n{SECTIONS[name].__doc__}")
        SECTIONS[name]()


if __name__ == "__main__":
    main()
