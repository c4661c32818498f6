"""Where the trails lie, and how strong they are at the start."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.colony.parameters import Parameter
from engine.colony.problem import Problem
from engine.colony.rules.bounds import LEAST_RHO
from engine.colony.rules.rule import Decision, Rule
from engine.colony.settings import Settings
from engine.colony.state import Deposits
from engine.kernels import deposit as kernels
from engine.kernels.random_numbers import TRAILS as TRAIL_DRAWS
from engine.kernels.random_numbers import uniforms


@dataclass(frozen=True, eq=False, kw_only=True)
class TrailRule(Rule):
    """Its function gives the trail τ that draws an ant to each of the n components, from (trails, picks so far)."""

    dimensions: int  # 1 for n trails, 2 for n x n
    deposit: Callable[[Problem, np.ndarray, Deposits], None]  # adds to the trails in place
    last_used: Callable[[Problem, np.ndarray], Any]  # the index of the trails that led to the last of the picks


TRAILS = Decision("trails", "Trails lie on", "What the colony remembers.", "pairs", rule_type=TrailRule)


@TRAILS.rule(
    "items",
    "each chosen item",
    r"\tau_j = \tau(j)",
    phrase="trails on items",
    dimensions=1,
    last_used=lambda problem, picks: picks[-1],
    deposit=lambda problem, trails, deposits: kernels.on_items(trails, deposits.solutions, deposits.amounts),
)
def on_items(trails: np.ndarray, picks: np.ndarray) -> np.ndarray:
    return trails


@TRAILS.rule(
    "path",
    "each step from one pick to the next",
    r"\tau_j = \tau(\text{last pick},\, j)",
    phrase="trails on the path",
    dimensions=2,
    last_used=lambda problem, picks: (picks[-2:-1], picks[-1]),
    deposit=lambda problem, trails, deposits: kernels.on_paths(trails, deposits.picks, deposits.amounts),
    conflict=lambda settings: (
        settings.local_search != "none"
        and "Trails on a path follow the order of picks, and an item that local search swaps in has none."
    ),
)
def on_path(trails: np.ndarray, picks: np.ndarray) -> np.ndarray:
    return trails[picks[-1]] if len(picks) else np.ones(len(trails))


def _last_pairs(problem: Problem, picks: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    earlier, newest = picks[:-1], np.full(len(picks) - 1, picks[-1])
    return np.append(earlier, newest), np.append(newest, earlier)


@TRAILS.rule(
    "pairs",
    "every pair of chosen items",
    r"\tau_j = \sum_{k \text{ chosen}} \tau(k, j)",
    phrase="trails on pairs",
    dimensions=2,
    last_used=_last_pairs,
    deposit=lambda problem, trails, deposits: kernels.on_pairs(trails, deposits.solutions, deposits.amounts),
)
def on_pairs(trails: np.ndarray, picks: np.ndarray) -> np.ndarray:
    return trails.take(picks, axis=0).sum(axis=0) if len(picks) else np.ones(len(trails))


# A rule gets trails that all stand at τmax, or at 1 where there is none yet, and gives the first trails.
START = Decision("start", "Trails start", "The trails before the first cycle.", "even")


@START.rule("even", "all at τmax, or at 1 without bounds", phrase="trails start even")
def even(problem: Problem, settings: Settings, cycle: int, trails: np.ndarray) -> np.ndarray:
    return trails


@START.rule("random", "at random below τmax, or below 1 without bounds", phrase="trails start at random")
def at_random(problem: Problem, settings: Settings, cycle: int, trails: np.ndarray) -> np.ndarray:
    trails = trails * uniforms(problem.seed, cycle, TRAIL_DRAWS, trails.size).reshape(trails.shape)
    return np.triu(trails) + np.triu(trails, 1).T if settings.trails == "pairs" else trails


TAU_START = Parameter(
    "tau_start", "τ₀, starting trail", "The strength of every trail before the first cycle.", 1.0, 1e-30, 10**9,
    stops=(1e-6, 1e-5, 1e-4, 0.001, 0.01, 0.1, 1, 10, 100),
)  # fmt: skip


@START.rule(
    "given", "all at the value that you set", r"\tau = \tau_0", phrase="trails start at τ₀", parameters=(TAU_START,)
)
def given(problem: Problem, settings: Settings, cycle: int, trails: np.ndarray) -> np.ndarray:
    return np.full_like(trails, settings.tau_start)


@START.rule(
    "high",
    "where a greedy solution's deposits would keep them",
    r"\tau_0 = \text{quality}(\text{greedy}) / \rho",
    phrase="trails start high",
)
def high(problem: Problem, settings: Settings, cycle: int, trails: np.ndarray) -> np.ndarray:
    return np.full_like(trails, (problem.quality(problem.greedy_value()) or 1) / max(settings.rho, LEAST_RHO))


@START.rule(
    "low",
    "far below a greedy solution's deposit",
    r"\tau_0 = \text{quality}(\text{greedy}) / n",
    phrase="trails start low",
)
def low(problem: Problem, settings: Settings, cycle: int, trails: np.ndarray) -> np.ndarray:
    return np.full_like(trails, (problem.quality(problem.greedy_value()) or 1) / problem.n)
