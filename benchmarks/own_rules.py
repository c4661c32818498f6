"""What a rule of one's own costs: `python -m benchmarks.own_rules`. All on cb-5x100 with 30 ants, in processor time."""

import time

import numpy as np

from antlab import load_instance, solve

INSTANCE, ROUNDS = load_instance("cb-5x100"), 5


def heuristic(instance, ant):
    return instance.profits / (instance.weights / ant.room[:, None]).sum(axis=0)


def update(trails, report):
    packed = report.solutions[report.best_ant]
    laid = packed if trails.ndim == 1 else np.outer(packed, packed)
    return np.clip(0.99 * trails + laid / (1 + report.best_profit - report.cycle_best), 0.01, 6)


def fastest(action):
    action()
    times = []
    for _ in range(ROUNDS):
        began = time.thread_time()
        action()
        times.append(time.thread_time() - began)
    return min(times)


def per_cycle(variant, cycles, **rules):
    return fastest(lambda: solve(INSTANCE, variant, seed=1, cycles=cycles, **rules)) / cycles


def update_alone(variant):
    reports = []
    solve(INSTANCE, variant, seed=1, cycles=500, on_cycle=reports.append)
    return fastest(lambda: [update(report.pheromone, report) for report in reports]) / len(reports)


def main():
    for variant in ("vertex-ak", "edge-ak"):
        built_in, plain = per_cycle(variant, 500), per_cycle(variant, 10, heuristic=heuristic)
        own, alone = per_cycle(variant, 500, update=update), update_alone(variant)
        print(f"{variant}: an own heuristic runs {1 / plain:.1f} cycles a second, {plain / built_in:.0f}x as long each")
        print(f"{variant}: less its own time, a cycle with an own update takes {(own - alone) / built_in:.2f}x as long")


if __name__ == "__main__":
    main()
