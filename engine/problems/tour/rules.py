"""The rules that only tours have, and the shared rules whose formulas are simpler on tours."""

from dataclasses import replace
from typing import Any

from engine.colony.parameters import Parameter
from engine.colony.rules import bounds, choice, deposit, trails
from engine.colony.rules.rule import Decision, in_lines
from engine.colony.settings import Settings
from engine.colony.state import Bounds, CycleSoFar, Deposits
from engine.kernels.tour_edges import on_edges
from engine.limits import MAX_CITIES
from engine.problems.tour.problem import last_edges, nearness


def _reword(decision: Decision, name: str, **changes: Any) -> None:
    decision.choices[name] = replace(decision.choices[name], **changes)


FIRST_CITY = choice.FIRST_PICK.copy("uniform", label="First city", meaning="Where an ant starts its tour.")
_reword(FIRST_CITY, "uniform", meaning="any city, at random")

NEIGHBOURS = Parameter(
    "neighbours", "Neighbours", "An ant keeps to so many nearest cities while one is unvisited; 0 means no limit.",
    0, 0, MAX_CITIES, whole=True, live=True, stops=(0, 2, 3, 5, 8, 10, 15, 20, 30, 50),
)  # fmt: skip

HEURISTIC = choice.HEURISTIC.copy(default="nearness")
HEURISTIC.rule("nearness", "the nearer, the better", r"\eta_j = 1 / d_{ij}", phrase="nearness heuristic")(nearness)

TRAILS = replace(trails.TRAILS, default="edges", choices={})
TRAILS.rule(
    "edges",
    "each edge from one city to the next",
    lambda s: r"\tau_j = \tau(i, j)" + (rf"\text{{, for the {s.neighbours} nearest }} j" if s.neighbours else ""),
    phrase="trails on edges",
    parameters=(NEIGHBOURS,),  # which edges an ant may take
    dimensions=2,
    on_steps=True,
    has_direction=lambda cities: not cities.symmetric,
    last_used=last_edges,
    deposit=lambda problem, trails, deposits: on_edges(trails, deposits.solutions, deposits.amounts, problem.symmetric),
)(trails.on_path)

START = trails.START.copy(default="high")
_reword(START, "high", formula=r"\tau_0 = 1 / (\rho\,L_{nn})", meaning="high, so that the ants explore at first")
_reword(START, "low", formula=r"\tau_0 = 1 / (n\,L_{nn})", meaning="far below one deposit")

AMOUNT = deposit.AMOUNT.copy()
_reword(AMOUNT, "quality", meaning="the shorter the tour, the more", formula=r"\Delta = Q / L")

# A deposit is 1 / length, so trails are far weaker here than on a knapsack.
_STRENGTHS = tuple(float(f"{digit}e{power}") for power in range(-9, 1) for digit in (1, 3))
BOUNDS = bounds.BOUNDS.copy("fixed", "stutzle-hoos", "none")
_reword(
    BOUNDS,
    "fixed",
    parameters=(
        replace(bounds.TAU_MIN, default=1e-9, stops=(0, *_STRENGTHS)),
        replace(bounds.TAU_MAX, default=1.0, stops=_STRENGTHS),
    ),
)


def _stutzle_hoos(now: CycleSoFar, deposits: Deposits) -> Bounds:
    """The bounds of the program ACOTSP, whose τmin counts (k + 1) / 2 candidates a step among k neighbours."""
    n, high = now.problem.n, bounds.settled_trail(now, deposits)
    q, k = now.settings.p_best ** (1 / n), now.problem.neighbours(now.settings).shape[1] or n - 1
    return Bounds(min((1 - q) / (q * (k + 1) / 2), 1.0) * high, high)


def _stutzle_hoos_formula(settings: Settings) -> str:
    options = r"\min(\text{neighbours} + 1,\, n)" if settings.neighbours else "n"
    tau_min = rf"\tau_{{min}} = \tau_{{max}}\,\dfrac{{1-q}}{{q\,{options}/2}},\quad q = P_{{best}}^{{1/n}}"
    return in_lines(bounds.tau_max_formula(settings), tau_min, bounds.CUT)


_reword(BOUNDS, "stutzle-hoos", function=_stutzle_hoos, formula=_stutzle_hoos_formula)
