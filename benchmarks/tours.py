"""python -m benchmarks.tours ACOTSP TSPLIB [SECTION]...: tours beside ACOTSP, in the same run.

ACOTSP is an archive or a folder of that program's source, and TSPLIB a folder with TSPLIB's files.
Times are CPU time on one core.
"""

import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from statistics import fmean
from typing import Any

import click

from benchmarks import acotsp
from benchmarks.speed import compare, seconds, show
from engine import Cities, Report, read_instances, solve
from engine.colony.parameters import MAX_CYCLES

CYCLES = {"kroA100": 500, "pr1002": 5}
HARD = ("d198", "lin318", "pcb442", "rat783", "pr1002")
SEEDS, SECONDS = (1, 2, 3), 10
_PEAK_MEMORY = """
import resource, sys
from engine import read_instances, solve
solve(read_instances(sys.argv[1])[0], "mmas", seed=1, neighbours=20, cycles=int(sys.argv[2]))
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024))
"""


def speed(program: Path, tsplib: Path, given: dict[str, Any]) -> None:
    """mmas with n ants and 20 neighbours: times ACOTSP's tours a second, and the whole process's peak MB"""
    for name, cycles in CYCLES.items():
        file = tsplib / f"{name}.tsp"
        (cities,) = read_instances(file)
        tours = cities.n * cycles
        run = partial(acotsp.run, program, file, f"-m {cities.n} -e 0.02 -l 0 -g 20 -s {tours} -t 0 --restart never")
        theirs, ours, ratio = compare(lambda run=run: run()[1], partial(seconds, cities, "mmas", cycles, neighbours=20))
        what = f"{name}: {tours / ours:,.0f} against {tours / theirs:,.0f} tours a second"
        show(what, f"{ratio:.1f}", "at least 2", ratio >= 2)
        peak = float(subprocess.check_output([sys.executable, "-c", _PEAK_MEMORY, file, str(cycles)])) / 1e6
        show(f"{name}: memory", f"{peak:.0f}", "under 400", peak < 400)


def shortest_in_time(cities: Cities, seed: int, given: dict[str, Any]) -> float:
    """The best length of the last cycle that ends within the CPU time, checked against the cities."""
    deadline, best = time.process_time() + SECONDS, float("inf")

    def watch(report: Report) -> None:
        nonlocal best
        if time.process_time() > deadline:
            raise StopIteration
        if report.best_length < best:
            best = cities.length(report.solutions[report.lengths.argmin()])

    solve(cities, "mmas-ls", seed=seed, cycles=MAX_CYCLES, on_cycle=watch, target=cities.best_known, **given)
    return best


def gaps(program: Path, tsplib: Path, given: dict[str, Any]) -> None:
    """mmas-ls: % above the optimum after 10 s, over three seeds. Either side stops at the optimum"""
    means = []
    for name in HARD:
        file = tsplib / f"{name}.tsp"
        (cities,) = read_instances(file)
        solve(cities, "mmas-ls", seed=1, cycles=1, **given)  # loads the kernels
        optimum, options = cities.best_known, f"-l 3 -t {SECONDS} -o {cities.best_known:.0f} --seed"
        runs = [(shortest_in_time(cities, s, given), acotsp.run(program, file, f"{options} {s}")[0]) for s in SEEDS]
        ours, theirs = ([100 * (length / optimum - 1) for length in side] for side in zip(*runs, strict=True))
        means.append((fmean(ours), fmean(theirs)))
        listed = " against ".join(" ".join(f"{gap:.3f}" for gap in side) for side in (ours, theirs))
        show(f"{name}: {listed}", f"{fmean(ours):.3f}", f"ACOTSP {fmean(theirs):.3f}")
    ours, theirs = map(fmean, zip(*means, strict=True))
    show("mean", f"{ours:.3f}", f"under {theirs:.3f}", ours < theirs)


SECTIONS = {"speed": speed, "gaps": gaps}


@click.command(help=__doc__)
@click.argument("source", metavar="ACOTSP", type=click.Path(exists=True, path_type=Path))
@click.argument("tsplib", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("sections", nargs=-1, type=click.Choice(list(SECTIONS)))
@click.option("--set", "values", multiple=True, metavar="NAME=VALUE", help="A parameter of mmas-ls.")
def main(source: Path, tsplib: Path, sections: tuple[str, ...], values: tuple[str, ...]) -> None:
    given = {name: value for name, _, value in (pair.partition("=") for pair in values)}
    with tempfile.TemporaryDirectory() as folder:
        program = acotsp.build(source, Path(folder))
        for name in sections or SECTIONS:
            print(f"\n{SECTIONS[name].__doc__}")
            SECTIONS[name](program, tsplib, given)


if __name__ == "__main__":
    main()
