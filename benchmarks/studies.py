"""How `antlab study` scales with workers and with runs. Run it on a quiet machine: python -m benchmarks.studies"""

import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from statistics import median

import psutil

COMMAND = [sys.executable, "-c", "from dashboard.cli.study import study; study()"]


def measure(arguments: str) -> tuple[float, float]:
    """Seconds from start to exit, and the peak of megabytes in the command and its workers together."""
    with tempfile.TemporaryDirectory() as folder:
        files = ["--out", Path(folder, "study.db"), "--csv", Path(folder, "runs.csv")]
        began, peak = time.perf_counter(), 0
        command = psutil.Popen([*COMMAND, *arguments.split(), *files], stdout=subprocess.DEVNULL)
        while command.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, sum(process.memory_info().rss for process in (command, *command.children())))
            time.sleep(0.1)
        if command.returncode:
            sys.exit("The study failed.")
        return time.perf_counter() - began, peak / 1e6


def main() -> None:
    measure("cb-5x100 --runs 1 --cycles 5")  # compiles the kernels

    seconds = {1: [], 2: []}
    for workers in (1, 2, 2, 1, 1, 2):  # in turns, for the machine's speed drifts
        seconds[workers].append(measure(f"cb-5x100 --runs 200 --workers {workers}")[0])
    one, two = map(median, seconds.values())
    ratios = ", ".join(f"{a / b:.2f}" for a, b in zip(*seconds.values(), strict=True))
    few, many = (measure(f"cb-5x100 --runs {runs} --cycles 10 --workers 1") for runs in (1_000, 10_000))
    print(f"200 runs of edge-ak: {one:.1f} s on one worker, {two:.1f} s on two: {one / two:.2f} times ({ratios})")
    print(f"1,000 short runs: {few[0]:.1f} s, {few[1]:.0f} MB; 10,000: {many[0]:.1f} s, {many[1]:.0f} MB")
    print(f"ten times the runs: {many[0] / few[0]:.1f} times the time, {many[1] / few[1]:.2f} times the memory")


if __name__ == "__main__":
    main()
