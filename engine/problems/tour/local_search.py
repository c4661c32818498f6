"""The ways to shorten a tour once an ant has built it. kernels/tour_moves.py explains the moves."""

import numpy as np

from engine.colony.rules import local_search
from engine.colony.rules.rule import Decision
from engine.colony.settings import Settings
from engine.colony.state import Built, Cycle
from engine.kernels.tour_search import improve_tours
from engine.problems.tour.problem import NO_TOUR, TourProblem

NEAREST = 20  # a move joins a city only to so many nearest cities
CHAIN_NEAREST = 12
CHAIN_DEPTH = 10

LOCAL_SEARCH: Decision[local_search.LocalSearchRule[TourProblem]] = local_search.LOCAL_SEARCH.copy()


@LOCAL_SEARCH.rule("2-opt", "swap two edges for two others, until no such move gains", phrase="2-opt local search")
def two_opt(problem: TourProblem, settings: Settings, last: Cycle, built: Built) -> np.ndarray:
    return improve_tours(problem.roads(NEAREST), built.solutions, 2, 1, NO_TOUR, problem.halt)


@LOCAL_SEARCH.rule(
    "3-opt", "swap up to three edges for as many others, until no such move gains", phrase="3-opt local search"
)
def three_opt(problem: TourProblem, settings: Settings, last: Cycle, built: Built) -> np.ndarray:
    return improve_tours(problem.roads(NEAREST), built.solutions, 3, 1, NO_TOUR, problem.halt)


@LOCAL_SEARCH.rule(
    "3-opt-chains",
    "3-opt moves and chains of them, where a tour departs from the best so far",
    phrase="chained 3-opt local search",
)
def three_opt_chains(problem: TourProblem, settings: Settings, last: Cycle, built: Built) -> np.ndarray:
    settled = last.memory.best.row if last.memory.best else NO_TOUR
    return improve_tours(problem.roads(CHAIN_NEAREST), built.solutions, 3, CHAIN_DEPTH, settled, problem.halt)
