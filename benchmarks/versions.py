"""python -m benchmarks.versions FOLDER: this checkout against another, such as the last release.

Each variant that both have runs in the two in turn. The ratio is of CPU time, and under 1 where this one is faster.
"""

import os
import subprocess
import sys
from contextlib import ExitStack
from functools import partial
from pathlib import Path

import click

from benchmarks.speed import compare, show
from engine.problems.knapsack.variants import VARIANTS

CYCLES = {"cb-5x100": 300, "cb-10x500": 20}
# Answers each line "instance variant cycles" with the time and a digest of the best profits, or with nothing.
_WORKER = """
import sys, time, zlib
from engine import InputError, load_instance, solve
for line in sys.stdin:
    name, variant, cycles = line.split()
    try:
        solve(load_instance(name), variant, seed=1, cycles=1)
    except InputError:
        print(flush=True)
        continue
    began = time.process_time()
    result = solve(load_instance(name), variant, seed=1, cycles=int(cycles))
    print(time.process_time() - began, zlib.crc32(result.history.cycle_best.to_numpy().tobytes()), flush=True)
"""


def started(folder: Path) -> subprocess.Popen[str]:
    variables, pipe = os.environ | {"PYTHONPATH": str(folder)}, subprocess.PIPE
    command = [sys.executable, "-c", _WORKER]
    return subprocess.Popen(command, cwd=folder, env=variables, stdin=pipe, stdout=pipe, text=True)


def ask(worker: subprocess.Popen[str], job: str) -> list[str]:
    print(job, file=worker.stdin, flush=True)
    return worker.stdout.readline().split()


def seconds(worker: subprocess.Popen[str], job: str) -> float:
    return float(ask(worker, job)[0])


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(exists=True, file_okay=False, resolve_path=True, path_type=Path))
def main(folder: Path) -> None:
    with ExitStack() as stack:
        this, other = (stack.enter_context(started(one)) for one in (Path(__file__).resolve().parents[1], folder))
        for name, cycles in CYCLES.items():
            for variant in VARIANTS:
                if theirs := ask(other, job := f"{name} {variant} {cycles}"):
                    run = "the same run" if ask(this, job)[1] == theirs[1] else "ANOTHER RUN"
                    *_, ratio = compare(partial(seconds, this, job), partial(seconds, other, job))
                    show(f"{variant}, {name}: {run}", f"{ratio:.2f}", "at most 1.1", ratio <= 1.1)


if __name__ == "__main__":
    main()
