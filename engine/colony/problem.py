"""All that a colony needs from a problem. A component is what an ant picks: an item, or a city."""

from abc import ABC, abstractmethod
from dataclasses import replace
from typing import Protocol

import numpy as np

from engine.colony.crowd import Crowd
from engine.colony.instance import ProblemInstance
from engine.colony.settings import Settings
from engine.colony.state import Ants, Built, Core, Cycle, CycleSoFar, Solution


class Halted(Exception):
    """Another thread set `halt` in mid-cycle. That cycle is lost, and nothing else."""


class PartialSolution(ABC):
    """What an ant has built so far."""

    picks: np.ndarray  # its components, in the order picked
    candidates: np.ndarray  # bool [n]: those that it may pick next
    complete: bool  # true when the ant is done. It then has no candidates
    takes_best = False  # true where the problem has the ant take the highest score, with no wheel
    more_for_own_rules: tuple[str, ...] = ()  # the attributes that a user's heuristic sees, beside picks and candidates

    @abstractmethod
    def add(self, pick: int) -> "PartialSolution":
        """A copy with one more component."""

    @abstractmethod
    def row(self) -> np.ndarray:
        """The solution as a row of `Ants.solutions`."""

    def out_of_dead_end(self) -> "PartialSolution":
        """Itself, unless it can neither go on nor end. Then it is the solution that the ant steps back to."""
        return self


class CompiledAnts(Protocol):
    def __call__(self, settings: Settings, last: Cycle, first: np.ndarray, /) -> Built:
        """What `ant.send_ants` gives for the cycle after `last`, or something with the same chances."""


class PreparedProblem(ABC):
    """An instance, made ready for one run. It may hold scratch space, so one thread at a time may use it."""

    def __init__(self, instance: ProblemInstance, seed: int) -> None:
        self.instance = instance
        self.n = instance.n
        self.most_picks = instance.n  # that one ant can make, with those that it takes back
        self.has_dead_ends = False  # whether an ant may have to step back, or fail
        self.minimize = instance.minimize
        self.seed = seed
        self.halt = np.zeros(1, bool)  # an array, so that kernels see it too

    @abstractmethod
    def empty_solution(self, settings: Settings, core: Core) -> PartialSolution:
        """Where every ant starts."""

    @abstractmethod
    def evaluate(self, last: Cycle, picks: np.ndarray, solutions: np.ndarray) -> Ants:
        """The values of the solutions of the cycle after `last`, and how much they differ."""

    @abstractmethod
    def quality(self, value: float) -> float:
        """A measure of a solution that rises as it gets better, such as 1 / length."""

    @abstractmethod
    def greedy_value(self) -> float:
        """The value of a solution built by always taking the pick that looks best. It sets the scale of the trails."""

    @abstractmethod
    def flaw(self, row: np.ndarray, picks: np.ndarray) -> str:
        """What is wrong with a user's n numbers as a solution, such as "an overfull knapsack". Empty if nothing is.

        `picks` are those of the ant whose solution the user's local search was given.
        """

    def compiled_ants(self, settings: Settings) -> CompiledAnts | None:
        """A kernel that does what the plain ants of `ant.send_ants` do under these rules, only faster.

        It must be None unless the kernel knows every rule that an ant follows. The plain ants then do the work.
        """
        return None

    def trail_shape(self, settings: Settings) -> tuple[int, ...]:
        """The shape of the array of trails. Usually n, or n x n."""
        return (self.n,) * settings.rules.trails.dimensions

    def choose_core(self, settings: Settings, cycle: int, best: Solution | None) -> Core:
        """The components that the ants decide on at the start, or after a restart at `cycle`. Usually all of them."""
        everything = Core.of_all(self.n)
        first_candidates = np.flatnonzero(self.empty_solution(settings, everything).candidates)
        return replace(everything, first_candidates=first_candidates)

    def next_core(self, now: CycleSoFar, trails: np.ndarray) -> Core:
        """The components that the ants of the next cycle decide on. `trails` are those that they will follow."""
        return now.memory.core

    def components(self, solution: Solution) -> list[int]:
        """A solution as a result lists it."""
        return np.flatnonzero(solution.row).tolist()

    def crowd(self, settings: Settings, core: Core) -> Crowd:
        """The empty solutions of all ants of a cycle. A problem may keep them in arrays, which is faster."""
        return Crowd(self.empty_solution(settings, core), settings.ants)

    def has_failed(self, picks: np.ndarray) -> bool:
        """Whether the ant with these picks found no solution."""
        return self.has_dead_ends and picks[0] < 0

    def is_better(self, value: float, other: float) -> bool:
        return value < other if self.minimize else value > other

    def check_halt(self) -> None:
        """Raise Halted if another thread has asked for that."""
        if self.halt[0]:
            raise Halted
