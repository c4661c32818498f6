"""Where the trails lie: what a colony remembers of a good solution."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from engine.colony.instance import ProblemInstance
from engine.colony.problem import PreparedProblem
from engine.colony.rules.rule import Decision, Rule
from engine.colony.settings import Settings
from engine.colony.state import Deposits
from engine.kernels import deposit as kernels


class ReadTrails(Protocol):
    def __call__(self, trails: np.ndarray, picks: np.ndarray, /) -> np.ndarray:
        """τ of each of the n components, as the next pick of an ant that has made these picks."""


@dataclass(frozen=True, eq=False, kw_only=True)
class TrailRule(Rule[ReadTrails]):
    dimensions: int  # 1 for a trail on each component, 2 for one between each two
    in_a_table: bool = False  # whether the components are the options of things, with a row of trails for each thing
    deposit: Callable[[PreparedProblem, np.ndarray, Deposits], None]  # adds to the trails in place
    last_used: Callable[[PreparedProblem, np.ndarray], Any]  # the index of the trails that led to the last of the picks
    on_steps: bool = False  # whether a trail lies on a step from one pick to the next, so that their order matters
    has_direction: Callable[[ProblemInstance], bool] = lambda instance: (
        False
    )  # whether τ(i, j) and τ(j, i) are two trails

    @property
    def on_components(self) -> bool:
        """Whether each component has one trail of its own."""
        return self.dimensions == 1

    def by_component(self, trails: np.ndarray) -> np.ndarray:
        """A view of the trails with `dimensions` axes. A table of options is read row by row."""
        return trails.ravel() if self.in_a_table else trails

    @property
    def on_pairs(self) -> bool:
        """Whether a trail joins any two components of a solution, in whatever order they were picked."""
        return self.dimensions == 2 and not self.on_steps

    def is_symmetric(self, instance: ProblemInstance) -> bool:
        """Whether the trails are a matrix in which the trail from i to j is also the trail back."""
        return self.dimensions == 2 and not self.has_direction(instance)


TRAILS = Decision("trails", "Trails lie on", "What the colony remembers.", "pairs", rule_type=TrailRule)


def last_item(problem: PreparedProblem, picks: np.ndarray) -> int:
    return picks[-1]


def _lay_on_items(problem: PreparedProblem, trails: np.ndarray, deposits: Deposits) -> None:
    kernels.on_items(trails, deposits.solutions, deposits.amounts)


@TRAILS.rule(
    "items",
    "each chosen item",
    r"\tau_j = \tau(j)",
    phrase="trails on items",
    dimensions=1,
    last_used=last_item,
    deposit=_lay_on_items,
)
def on_items(trails: np.ndarray, picks: np.ndarray) -> np.ndarray:
    return trails


def _last_step(problem: PreparedProblem, picks: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return picks[-2:-1], picks[-1]


def _lay_on_path(problem: PreparedProblem, trails: np.ndarray, deposits: Deposits) -> None:
    kernels.on_paths(trails, deposits.picks, deposits.amounts)


def _needs_the_order_of_picks(settings: Settings) -> str:
    if settings.rules.local_search.does_nothing:
        return ""
    return "Trails on a path follow the order of picks, and an item that local search swaps in has none."


@TRAILS.rule(
    "path",
    "each step from one pick to the next",
    r"\tau_j = \tau(\text{last pick},\, j)",
    phrase="trails on the path",
    dimensions=2,
    on_steps=True,
    has_direction=lambda instance: True,
    last_used=_last_step,
    deposit=_lay_on_path,
    conflict=_needs_the_order_of_picks,
)
def on_path(trails: np.ndarray, picks: np.ndarray) -> np.ndarray:
    return trails[picks[-1]] if len(picks) else np.ones(len(trails))


def _last_step_both_ways(problem: PreparedProblem, picks: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    step = picks[-2:] if len(picks) > 1 else picks[:0]
    return step, step[::-1]


def _lay_both_ways(problem: PreparedProblem, trails: np.ndarray, deposits: Deposits) -> None:
    _lay_on_path(problem, trails, deposits)
    _lay_on_path(problem, trails.T, deposits)


TRAILS.rule(
    "path-both-ways",
    "each step from one pick to the next, and the step back",
    r"\tau_j = \tau(\text{last pick},\, j) = \tau(j,\, \text{last pick})",
    phrase="two-way trails on the path",
    dimensions=2,
    on_steps=True,
    last_used=_last_step_both_ways,
    deposit=_lay_both_ways,
    conflict=_needs_the_order_of_picks,
)(on_path)


def _last_pairs(problem: PreparedProblem, picks: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    earlier = picks[:-1]
    newest = np.full(len(earlier), picks[-1])
    return np.append(earlier, newest), np.append(newest, earlier)


def _lay_on_pairs(problem: PreparedProblem, trails: np.ndarray, deposits: Deposits) -> None:
    kernels.on_pairs(trails, deposits.solutions, deposits.amounts)


@TRAILS.rule(
    "pairs",
    "every pair of chosen items",
    r"\tau_j = \sum_{k \text{ chosen}} \tau(k, j)",
    phrase="trails on pairs",
    dimensions=2,
    last_used=_last_pairs,
    deposit=_lay_on_pairs,
)
def on_pairs(trails: np.ndarray, picks: np.ndarray) -> np.ndarray:
    return trails.take(picks, axis=0).sum(axis=0) if len(picks) else np.ones(len(trails))
