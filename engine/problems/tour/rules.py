"""The rules that only tours have, and the shared rules whose formulas are simpler on tours."""

from dataclasses import replace
from typing import cast

import numpy as np

from engine.colony.parameters import Parameter
from engine.colony.rules import bounds, deposit, first_pick, heuristic, start, trails
from engine.colony.rules.rule import in_lines
from engine.colony.settings import Settings
from engine.colony.state import Bounds, CycleSoFar, Deposits
from engine.kernels.tour_edges import on_edges
from engine.limits import MAX_CITIES
from engine.problems.tour.problem import TourProblem, last_edges, nearness

FIRST_CITY = first_pick.FIRST_PICK.copy("uniform", label="First city", meaning="Where an ant starts its tour.")
FIRST_CITY.alter("uniform", meaning="any city, at random")

NEIGHBOURS = Parameter(
    "neighbours", "Neighbours", "An ant keeps to so many nearest cities while one is unvisited; 0 means no limit.",
    0, 0, MAX_CITIES, whole=True, live=True, stops=(0, 2, 3, 5, 8, 10, 15, 20, 30, 50),
)  # fmt: skip

HEURISTIC = heuristic.HEURISTIC.copy(default="nearness")
HEURISTIC.rule("nearness", "the nearer, the better", r"\eta_j = 1 / d_{ij}", phrase="nearness heuristic")(nearness)


def _edges_formula(settings: Settings) -> str:
    if settings.neighbours:
        return rf"\tau_j = \tau(i, j)\text{{, for the {settings.neighbours} nearest }} j"
    return r"\tau_j = \tau(i, j)"


def _lay_on_edges(problem: TourProblem, trails: np.ndarray, deposits: Deposits) -> None:
    on_edges(trails, deposits.solutions, deposits.amounts, problem.symmetric)


TRAILS = replace(trails.TRAILS, default="edges", choices={})
TRAILS.rule(
    "edges",
    "each edge from one city to the next",
    _edges_formula,
    phrase="trails on edges",
    parameters=(NEIGHBOURS,),  # which edges an ant may take
    dimensions=2,
    on_steps=True,
    has_direction=lambda cities: not cities.symmetric,
    last_used=last_edges,
    deposit=_lay_on_edges,
)(trails.on_path)

START = start.START.copy(default="high")
START.alter("high", formula=r"\tau_0 = 1 / (\rho\,L_{nn})", meaning="high, so that the ants explore at first")
START.alter("low", formula=r"\tau_0 = 1 / (n\,L_{nn})", meaning="far below one deposit")

AMOUNT = deposit.AMOUNT.copy()
AMOUNT.alter("quality", meaning="the shorter the tour, the more", formula=r"\Delta = Q / L")

# A deposit is 1 / length, so trails are far weaker here than on a knapsack.
_STRENGTHS = tuple(float(f"{digit}e{power}") for power in range(-9, 1) for digit in (1, 3))
BOUNDS = bounds.BOUNDS.copy("fixed", "stutzle-hoos", "none")
BOUNDS.alter(
    "fixed",
    parameters=(
        replace(bounds.TAU_MIN, default=1e-9, stops=(0, *_STRENGTHS)),
        replace(bounds.TAU_MAX, default=1.0, stops=_STRENGTHS),
    ),
)


def _stutzle_hoos(now: CycleSoFar, deposits: Deposits) -> Bounds:
    """The bounds of the program ACOTSP, whose τmin counts (k + 1) / 2 candidates a step among k neighbours."""
    problem = cast(TourProblem, now.problem)
    high = bounds.settled_trail(now, deposits)
    q = now.settings.p_best ** (1 / problem.n)
    k = problem.neighbours(now.settings).shape[1] or problem.n - 1
    share = (1 - q) / (q * (k + 1) / 2)
    return Bounds(min(share, 1.0) * high, high)


def _stutzle_hoos_formula(settings: Settings) -> str:
    options = r"\min(\text{neighbours} + 1,\, n)" if settings.neighbours else "n"
    tau_min = rf"\tau_{{min}} = \tau_{{max}}\,\dfrac{{1-q}}{{q\,{options}/2}},\quad q = P_{{best}}^{{1/n}}"
    return in_lines(bounds.tau_max_formula(settings), tau_min, bounds.CUT)


BOUNDS.alter("stutzle-hoos", function=_stutzle_hoos, formula=_stutzle_hoos_formula)
