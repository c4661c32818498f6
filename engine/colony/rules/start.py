"""The trails before the first cycle, and after a restart."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from engine.colony.parameters import Parameter
from engine.colony.problem import PreparedProblem
from engine.colony.rules.bounds import LEAST_RHO
from engine.colony.rules.rule import Decision, Rule
from engine.colony.settings import Settings
from engine.kernels.random_numbers import TRAILS as TRAIL_DRAWS
from engine.kernels.random_numbers import uniforms


class FirstTrails(Protocol):
    def __call__(self, problem: PreparedProblem, settings: Settings, cycle: int, trails: np.ndarray, /) -> np.ndarray:
        """The trails to start from after `cycle`. `trails` all stand at τmax, or at 1 where there is none yet."""


@dataclass(frozen=True, eq=False, kw_only=True)
class StartRule(Rule[FirstTrails]):
    at_tau_max: bool = False  # whether every trail starts at τmax, where there is one
    uneven: bool = False  # whether some trails start stronger than others


START = Decision("start", "Trails start", "The trails before the first cycle.", "even", rule_type=StartRule)


@START.rule("even", "all at τmax, or at 1 without bounds", phrase="trails start even", at_tau_max=True)
def even(problem: PreparedProblem, settings: Settings, cycle: int, trails: np.ndarray) -> np.ndarray:
    return trails


@START.rule("random", "at random below τmax, or below 1 without bounds", phrase="trails start at random", uneven=True)
def at_random(problem: PreparedProblem, settings: Settings, cycle: int, trails: np.ndarray) -> np.ndarray:
    trails = trails * uniforms(problem.seed, cycle, TRAIL_DRAWS, trails.size).reshape(trails.shape)
    if settings.rules.trails.is_symmetric(problem.instance):
        return np.triu(trails) + np.triu(trails, 1).T
    return trails


TAU_START = Parameter(
    "tau_start", "τ₀, starting trail", "The strength of every trail before the first cycle.", 1.0, 1e-30, 10**9,
    stops=(1e-6, 1e-5, 1e-4, 0.001, 0.01, 0.1, 1, 10, 100),
)  # fmt: skip


@START.rule(
    "given", "all at the value that you set", r"\tau = \tau_0", phrase="trails start at τ₀", parameters=(TAU_START,)
)
def given(problem: PreparedProblem, settings: Settings, cycle: int, trails: np.ndarray) -> np.ndarray:
    return np.full_like(trails, settings.tau_start)


@START.rule(
    "high",
    "where a greedy solution's deposits would keep them",
    r"\tau_0 = \text{quality}(\text{greedy}) / \rho",
    phrase="trails start high",
)
def high(problem: PreparedProblem, settings: Settings, cycle: int, trails: np.ndarray) -> np.ndarray:
    return np.full_like(trails, _greedy_quality(problem) / max(settings.rho, LEAST_RHO))


@START.rule(
    "low",
    "far below a greedy solution's deposit",
    r"\tau_0 = \text{quality}(\text{greedy}) / n",
    phrase="trails start low",
)
def low(problem: PreparedProblem, settings: Settings, cycle: int, trails: np.ndarray) -> np.ndarray:
    return np.full_like(trails, _greedy_quality(problem) / problem.n)


def _greedy_quality(problem: PreparedProblem) -> float:
    return problem.quality(problem.greedy_value()) or 1
