"""How far one run ends from the best known profit, beside HiGHS given as much CPU time.

A class is one of Chu and Beasley's, or a folder of instance files. Where no best profit is known, as for a generated
instance, the gap is to the LP bound.
"""

import time
from pathlib import Path
from statistics import mean
from typing import Any

import click

from benchmarks.classes import CLASS_SIZE, generated, member
from engine import Instance, read_instances, solve
from engine.colony.parameters import MAX_CYCLES
from engine.measures.report import Report
from engine.problems.knapsack.exact_solver import measure
from engine.problems.knapsack.relaxation import relax

TARGETS = {"5.500": 0.0003, "10.500": 0.004, "30.500": 0.012}  # mean gap in %, at 10 s


def colony(instance: Instance, seconds: float, given: dict[str, Any]) -> float:
    """The profit of the last cycle that ends within the CPU time, checked against the instance."""
    deadline, best = time.process_time() + seconds, 0.0

    def watch(report: Report) -> None:
        nonlocal best
        if time.process_time() > deadline:
            raise StopIteration
        if report.best_profit > best:
            held, best = report.solutions[report.profits.argmax()], report.best_profit
            assert (instance.weights @ held <= instance.capacities).all() and instance.profits @ held == best

    usual: dict[str, Any] = {"variant": "core-ants", "seed": 1, "cycles": MAX_CYCLES}
    solve(instance, on_cycle=watch, **usual | given)
    return best


def gap(instance: Instance, profit: float) -> float:
    return 100 * (1 - profit / (instance.best_known or relax(instance).bound))


def run_class(instances: list[Instance], seconds: float, highs_every: int, given: dict[str, Any]) -> float:
    """Print a line for each instance, and return the colony's mean gap."""
    gaps, rivals = [], []
    for index, instance in enumerate(instances):
        began = time.perf_counter()
        profit = colony(instance, seconds, given)
        waited = time.perf_counter() - began
        gaps.append(gap(instance, profit))
        line = f"{instance.name}: {profit:.0f}, {gaps[-1]:.4f}%"
        if highs_every and index % highs_every == 0:
            # HiGHS goes by the clock, so it gets as long as the colony needed to win its CPU time.
            began = time.process_time()
            theirs, used = measure(instance, waited).profit, time.process_time() - began
            rivals.append((gaps[-1], gap(instance, theirs), used))
            line += f"; HiGHS {theirs:.0f}, {rivals[-1][1]:.4f}% in {used:.1f} s"
        print(line, flush=True)
    if rivals:
        ours, theirs, used = map(mean, zip(*rivals, strict=True))
        print(f"On {len(rivals)} of these: {ours:.4f}% against HiGHS's {theirs:.4f}%, which had {used:.1f} s of CPU")
    print(f"The best known was reached or passed on {sum(found <= 0 for found in gaps)} of {len(gaps)}")
    return mean(gaps)


@click.command(help=__doc__)
@click.argument("classes", nargs=-1)
@click.option("--seconds", default=10.0, help="CPU time for each run.")
@click.option("--every", default=1, type=click.IntRange(1), help="Take every so manyth instance of a class.")
@click.option(
    "--highs-every", default=1, type=click.IntRange(0), help="Give HiGHS every so manyth of those; 0 for none."
)
@click.option("--generated", "generate", is_flag=True, help="Leave OR-Library alone. Use this for any tuning.")
@click.option("--set", "values", multiple=True, metavar="NAME=VALUE", help="A parameter, the seed or the variant.")
def main(
    classes: tuple[str, ...], seconds: float, every: int, highs_every: int, generate: bool, values: tuple[str, ...]
) -> None:
    given = {name: value for name, _, value in (pair.partition("=") for pair in values)}
    colony(generated("5.100"), 0, given)  # loads the kernels
    for name in classes or TARGETS:
        if Path(name).is_dir():
            instances = [one for file in sorted(Path(name).iterdir())[::every] for one in read_instances(file)]
        else:
            instances = [(generated if generate else member)(name, index) for index in range(0, CLASS_SIZE, every)]
        found = run_class(instances, seconds, highs_every, given)
        target = f"; the target over all 30 at 10 s is {TARGETS[name]}%" if name in TARGETS else ""
        reference = f"the best known{target}" if instances[0].best_known else "the LP bound"
        print(f"{name}: {found:.4f}% to {reference}\n")


if __name__ == "__main__":
    main()
