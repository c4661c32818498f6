"""What a cycle leaves behind. Nothing here changes once it is made, so any cycle can serve as a checkpoint."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

if TYPE_CHECKING:
    from engine.colony.problem import PreparedProblem
    from engine.colony.settings import Settings

FAINTEST = 1e-30  # a trail or a heuristic of zero counts as this share of the largest
BEST_SO_FAR = -1  # stands for the best solution so far, among the numbers of the ants that deposit


@dataclass(frozen=True, eq=False)
class Core:
    """The components that the ants decide on."""

    items: np.ndarray  # their numbers, rising
    packed: np.ndarray  # bool [n]: components outside the core that every solution holds
    first_candidates: np.ndarray  # the numbers of those that an ant can start on

    @staticmethod
    def of_all(n: int) -> "Core":
        """All n components, and an ant can start on any."""
        return Core(np.arange(n), np.zeros(n, bool), np.arange(n))


class Built(NamedTuple):
    """The solutions of one cycle as the ants built them, before any local search."""

    picks: np.ndarray  # int16 [ants, up to n]: each ant's components in the order picked, then -1
    solutions: np.ndarray  # [ants, n], a row each in the problem's own form
    trails: np.ndarray  # as the ants left them
    moves: np.ndarray | None = None  # where ants can step back: like `picks`, but with the picks that were taken back


class Solution(NamedTuple):
    """One solution that the colony keeps."""

    row: np.ndarray  # as in `Ants.solutions`
    picks: np.ndarray  # as in `Ants.picks`
    value: float
    cycle: int  # the one that found it


class Ants(NamedTuple):
    """What the ants of one cycle built."""

    picks: np.ndarray  # before any local search
    solutions: np.ndarray  # after it
    values: np.ndarray  # [ants]: NaN for an ant that has failed, whose picks and solution are empty
    hashes: np.ndarray  # int64 [ants]: equal for equal solutions
    best_ant: int
    mean_value: float
    similarity: float
    avg_distance: float  # NaN in cycle 1
    # A value from this up ranks an attempt that is no solution, such as a walk over a closed road. Users never see it.
    failed_from: float = math.inf

    def reported(self, value: float) -> float:
        """The value as a measure gives it: NaN for an attempt that is no solution."""
        return value if value < self.failed_from else math.nan

    @property
    def failed(self) -> int:
        """How many ants hold nothing at all, because they found no way out of their dead ends."""
        return int(np.isnan(self.values).sum())

    def solution(self, ant: int, cycle: int) -> Solution:
        """One ant's solution, copied so that keeping it does not keep all the others."""
        return Solution(self.solutions[ant].copy(), self.picks[ant].copy(), float(self.values[ant]), cycle)


class Deposits(NamedTuple):
    """The solutions that lay pheromone, a row for each."""

    weights: dict[int, float]  # by the ant's number, or BEST_SO_FAR: how many ants' worth it lays
    solutions: np.ndarray
    picks: np.ndarray
    amounts: np.ndarray
    rewarded: np.ndarray  # the solution that the next cycle's distance is measured from


class Bounds(NamedTuple):
    low: float  # τmin
    high: float  # τmax
    lift: float = 1.0  # by how much the dynamic rule has raised τmin since the last gain


NO_BOUNDS = Bounds(0.0, math.inf)


class Memory(NamedTuple):
    """What the colony has learnt since it began or last restarted."""

    began: int  # the cycle after which it did
    core: Core
    trails: np.ndarray  # [n] or [n, n]
    bounds: Bounds
    best: Solution | None  # the best in that time
    starting_trail: float  # τ₀


class CycleSoFar(NamedTuple):
    """What a rule may look at once the ants of a cycle have built, and before the trails change."""

    problem: "PreparedProblem"
    settings: "Settings"
    cycle: int
    memory: Memory  # from the cycle before
    ants: Ants
    best: Solution  # since the last restart, this cycle included
    best_of_run: Solution


class Cycle(NamedTuple):
    """One finished cycle. Cycle 0 is the start: it has a memory and nothing else."""

    number: int
    memory: Memory
    ants: Ants | None = None
    best: Solution | None = None  # of the whole run
    deposits: Deposits | None = None
    worn_trails: np.ndarray | None = None  # as the ants left them, if ants change trails while they build
    moves: np.ndarray | None = None  # as in `Built`
