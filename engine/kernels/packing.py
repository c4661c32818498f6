"""What every kernel does to a knapsack, in exact whole numbers. weights is [item, resource]."""

import numpy as np

from engine.kernels.jit import inlined


@inlined
def blocker(weights: np.ndarray, item: int, room: np.ndarray) -> int:
    """The first resource in which the item does not fit, or -1 if it fits."""
    for i in range(len(room)):
        if weights[item, i] > room[i]:
            return i
    return -1


@inlined
def pack(weights: np.ndarray, item: int, room: np.ndarray) -> None:
    for i in range(len(room)):
        room[i] -= weights[item, i]


@inlined
def unpack(weights: np.ndarray, item: int, room: np.ndarray) -> None:
    for i in range(len(room)):
        room[i] += weights[item, i]


@inlined
def empty(room: np.ndarray, capacities: np.ndarray) -> None:
    for i in range(len(room)):
        room[i] = capacities[i]
