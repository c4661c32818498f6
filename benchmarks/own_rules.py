"""What code of one's own costs: `python -m benchmarks.own_rules`. All times are processor time.

A ratio is the median of rounds in which antlab, with all its checks and measures, and a plain loop round the same
functions run in turn. The plain loops are Ant System as a student would write it, with no check and no measure.
"""

import random
import time
import tracemalloc
from functools import partial
from types import SimpleNamespace

import numpy as np

from antlab import load_instance, solve
from benchmarks.own_problems import Maze, Routes
from benchmarks.speed import compare, show

INSTANCE = load_instance("cb-5x100")


def heuristic(instance, ant):
    return instance.profits / (instance.weights / ant.room[:, None]).sum(axis=0)


def update(trails, report):
    packed = report.solutions[report.best_ant]
    laid = packed if trails.ndim == 1 else np.outer(packed, packed)
    return np.clip(0.99 * trails + laid / (1 + report.best_profit - report.cycle_best), 0.01, 6)


def plain_knapsack(instance, ants, cycles):
    rng = np.random.default_rng(1)
    trails = np.ones(instance.n)
    for _ in range(cycles):
        laid = np.zeros(instance.n)
        for _ in range(ants):
            ant = SimpleNamespace(room=instance.capacities * 1.0)
            free = np.ones(instance.n, bool)
            while (fits := free & (instance.weights <= ant.room[:, None]).all(axis=0)).any():
                scores = np.where(fits, trails * heuristic(instance, ant) ** 5, 0)
                pick = rng.choice(instance.n, p=scores / scores.sum())
                free[pick] = False
                ant.room = ant.room - instance.weights[:, pick]
            laid[~free] += instance.profits[~free].sum() / instance.profits.sum()
        trails = 0.9 * trails + laid


def plain_walks(problem, ants, cycles):
    """Returns how many picks its ants made."""
    rng = random.Random(1)
    trails = [1.0] * problem.n
    moves = 0
    for _ in range(cycles):
        found = []
        for _ in range(ants):
            picks = []
            seen = set()
            while not problem.complete(picks):
                candidates = [k for k in problem.candidates(picks) if k not in seen]
                if candidates:
                    picks += rng.choices(candidates, [trails[k] for k in candidates])
                    seen.add(picks[-1])
                else:
                    picks.pop()
            moves += len(seen)
            found.append((problem.value(picks), picks))
        trails = [0.9 * trail for trail in trails]
        for value, picks in found:
            for k in picks:
                trails[k] += 100 / value
    return moves


def seconds(function, *arguments, **keywords):
    began = time.process_time()
    function(*arguments, **keywords)
    return time.process_time() - began


def per_cycle(instance, variant, cycles, **given):
    solve(instance, variant, seed=1, cycles=1, **given)
    return seconds(solve, instance, variant, seed=1, cycles=cycles, **given) / cycles


def own_heuristic():
    for variant in ("vertex-ak", "edge-ak"):
        ours = partial(per_cycle, INSTANCE, variant, 10, heuristic=heuristic)
        plain, own, ratio = compare(lambda: seconds(plain_knapsack, INSTANCE, 30, 10) / 10, ours)
        what = f"own heuristic, {variant}: {own * 1e3:.1f} against {plain * 1e3:.1f} ms a cycle"
        show(what, f"{ratio:.1f}", "at least 3", ratio >= 3)


def own_update():
    for variant in ("vertex-ak", "edge-ak"):
        reports = []
        solve(INSTANCE, variant, seed=1, cycles=500, on_cycle=reports.append)
        alone = seconds(list, (update(report.pheromone, report) for report in reports)) / len(reports)
        run = partial(per_cycle, INSTANCE, variant, 500)
        own, built_in, _ = compare(partial(run, update=update), run)
        show(f"own update, {variant}, less its own time, against the built-in", f"{(own - alone) / built_in:.2f}")


def our_pick(maze, cycles):
    """Seconds for each pick. The two colonies learn differently, so their cycles are not equally long."""
    reports = []
    took = seconds(solve, maze, "ant-system", seed=1, cycles=cycles, rho=0.1, on_cycle=reports.append)
    return took / sum(np.count_nonzero(report.state.moves >= 0) for report in reports)


def plain_pick(maze, cycles):
    return seconds(plain_walks, maze, 20, cycles) / plain_walks(maze, 20, cycles)


def mazes():
    maze = Maze(1600)
    large = Maze(16_000)
    our_pick(maze, 1)
    plain, own, ratio = compare(partial(plain_pick, maze, 10), partial(our_pick, maze, 10))
    what = f"maze of {maze.n:,} cells: {own * 1e6:.1f} against {plain * 1e6:.1f} µs a pick"
    show(what, f"{ratio:.2f}", "at least 0.5", ratio >= 0.5)
    ours = partial(per_cycle, maze, "ant-system", 10, rho=0.1)
    *_, ratio = compare(lambda: seconds(plain_walks, maze, 20, 10) / 10, ours)
    show("the same, by the time of a cycle", f"{ratio:.2f}", "at least 0.5", ratio >= 0.5)
    *_, ratio = compare(partial(our_pick, large, 1), partial(our_pick, maze, 1), rounds=3)
    show(f"a pick among {large.n:,} cells, against one among {maze.n:,}", f"{ratio:.2f}", "at most 2", ratio <= 2)
    tracemalloc.start()
    solve(large, seed=1, cycles=1)
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    show(f"MB that a run on {large.n:,} cells allocates at its peak", f"{peak:.0f}", "under 400", peak < 400)


def routes():
    show("ms a cycle of 20 ants that route 50 customers", f"{per_cycle(Routes(50), 'mmas', 20) * 1e3:.0f}")


if __name__ == "__main__":
    own_heuristic()
    own_update()
    mazes()
    routes()
