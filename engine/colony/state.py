"""What one cycle leaves behind. Nothing here changes once made, so any cycle can serve as a checkpoint."""

from typing import NamedTuple

import numpy as np

from engine.problems.knapsack.core import Core


class Ants(NamedTuple):
    """What the ants of a cycle built."""

    picks: np.ndarray  # int16 [ants, core size]: places in the core, in the order picked, then -1
    solutions: np.ndarray  # bool [ants, n], after any local search
    profits: np.ndarray  # [ants]
    hashes: np.ndarray  # int64 [ants]
    winner: int
    mean_profit: float
    similarity: float
    avg_distance: float  # NaN in cycle 1


class Knapsack(NamedTuple):
    held: np.ndarray  # bool [n]
    picks: np.ndarray
    profit: float
    cycle: int


class Deposits(NamedTuple):
    """A row for each knapsack that lays pheromone."""

    solutions: np.ndarray
    picks: np.ndarray
    amounts: np.ndarray
    rewarded: np.ndarray  # bool [n]: the knapsack that the next cycle's distance is measured from
    who: str


class Bounds(NamedTuple):
    low: float
    high: float
    lift: float = 1.0  # by how much the dynamic rule has raised τmin since the last gain


class Memory(NamedTuple):
    """What the colony has learnt since it began or was last reset."""

    began: int  # the cycle after which it did
    core: Core
    trails: np.ndarray  # [n] or [n, n]
    bounds: Bounds
    leader: Knapsack | None  # the best in that time


class Cycle(NamedTuple):
    """Cycle 0 is the start: it has a memory and nothing else."""

    number: int
    memory: Memory
    ants: Ants | None = None
    best: Knapsack | None = None
    deposits: Deposits | None = None
