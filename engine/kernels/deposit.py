"""Laying pheromone. Each kernel adds amounts[k] for the k-th solution, in place."""

import numpy as np

from engine.kernels.jit import kernel, short_kernel


@short_kernel
def on_items(trails: np.ndarray, solutions: np.ndarray, amounts: np.ndarray) -> None:
    """To each chosen item. trails is [n], solutions bool [k, n]."""
    for k in range(len(amounts)):
        for j in range(len(trails)):
            trails[j] += amounts[k] * solutions[k, j]


@kernel
def on_pairs(trails: np.ndarray, solutions: np.ndarray, amounts: np.ndarray) -> None:
    """To every pair of distinct chosen items. trails is [n, n]."""
    for k in range(len(amounts)):
        for a in range(len(trails)):
            if solutions[k, a]:
                own = trails[a, a]
                for b in range(len(trails)):
                    trails[a, b] += amounts[k] * solutions[k, b]
                trails[a, a] = own


@short_kernel
def on_paths(trails: np.ndarray, picks: np.ndarray, amounts: np.ndarray) -> None:
    """To each step from one pick to the next. picks is int16 [k, n], and -1 after an ant's last."""
    for k in range(len(amounts)):
        for step in range(1, picks.shape[1]):
            if picks[k, step] < 0:
                break
            trails[picks[k, step - 1], picks[k, step]] += amounts[k]
