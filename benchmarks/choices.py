"""`Choices` beside a plain NumPy loop, and an array as heuristic beside ours: `python -m benchmarks.choices`.

Each pair is timed in turn in one process, in processor time. antlab's times include its checks and measures.
"""

import time
from collections.abc import Callable
from functools import partial

import numpy as np

from antlab import Choices, load_instance, solve

ROUNDS = 5
ANTS = 20
CYCLES = 200


class Bins(Choices):
    n = 500
    options = 50
    minimize = True
    weights = np.arange(1, n + 1) ** 2 / 2

    def value(self, choices: np.ndarray) -> float:
        loads = np.bincount(choices, self.weights, self.options)
        return loads.max() - loads.min()


def plain_loop(problem: Choices) -> float:
    """Ant System as a student would write it, with all ants drawn at once. It checks and measures nothing."""
    rng = np.random.default_rng(1)
    trails = np.ones((problem.n, problem.options))
    best = np.inf
    for _ in range(CYCLES):
        edges = trails.cumsum(axis=1)
        solutions = (rng.random((ANTS, problem.n, 1)) * edges[:, -1:] > edges).sum(axis=2)
        trails *= 0.9
        for solution in solutions:
            value = problem.value(solution)
            trails[np.arange(problem.n), solution] += 100 / max(value, 1)
            best = min(best, value)
    return best


def fastest(*actions: Callable[[], object]) -> list[float]:
    """The least seconds that each took, after a first round that may compile."""
    seconds = np.empty((ROUNDS + 1, len(actions)))
    for row in seconds:
        for place, action in enumerate(actions):
            began = time.thread_time()
            action()
            row[place] = time.thread_time() - began
    return seconds[1:].min(axis=0).tolist()


def time_choices() -> None:
    settings = [("ant-system", 1), ("mmas", 1), ("mmas", 2), ("acs", 1)]
    run = partial(solve, Bins(), seed=1, ants=ANTS, cycles=CYCLES)
    plain, *ours = fastest(partial(plain_loop, Bins()), *(partial(run, name, alpha=alpha) for name, alpha in settings))
    print(f"500 things x 50 options, {ANTS} ants: the plain loop takes {1000 * plain / CYCLES:.2f} ms a cycle")
    for (variant, alpha), seconds in zip(settings, ours, strict=True):
        print(f"  {variant} with alpha {alpha} is {plain / seconds:.2f}x as fast")


def time_arrays() -> None:
    """Each array holds the numbers of the rule that it is timed against, so both make the same run."""
    items = load_instance("cb-5x100")
    cities = load_instance("towns-50")
    static = items.profits / (items.weights / items.capacities[:, None]).sum(axis=0)
    nearness = 1 / (cities.distances + np.eye(cities.n))
    for instance, variant, rule, array in (
        (items, "vertex-ak", "static", static),
        (items, "edge-ak", "static", static),
        (cities, "mmas", "nearness", nearness),
    ):
        run = partial(solve, instance, variant, seed=1, evaluations=10_000)
        ours, own = fastest(partial(run, heuristic=rule), partial(run, heuristic=array))
        print(f"{variant} on {instance.name}: an array takes {own / ours:.2f}x as long as {rule}")


if __name__ == "__main__":
    time_choices()
    time_arrays()
