"""The tour's words, rules and variants, put together."""

from engine.colony.kind import ExactSolver, ProblemKind, Words
from engine.colony.rules.decisions import decisions_with
from engine.problems.tour.cities import Cities, from_dict, to_dict
from engine.problems.tour.exact_solver import improvements
from engine.problems.tour.generate import random_cities
from engine.problems.tour.local_search import LOCAL_SEARCH
from engine.problems.tour.optimum import quick_optimum
from engine.problems.tour.problem import TourProblem
from engine.problems.tour.rules import AMOUNT, BOUNDS, FIRST_CITY, HEURISTIC, START, TRAILS
from engine.problems.tour.variants import VARIANTS

_SYMBOLS = (
    "The ant stands at city i, and d is the distance from there to city j. n is the number of cities, L a tour's "
    "length, and L_nn the length of the tour that always goes to the nearest unvisited city."
)
TOUR = ProblemKind(
    name="tour",
    module=__name__,
    words=Words("length", "tour", "city", "cities", _SYMBOLS, compared="edges", picks="tour"),
    instance_type=Cities,
    problem=TourProblem,
    decisions=decisions_with(START, FIRST_CITY, TRAILS, HEURISTIC, LOCAL_SEARCH, AMOUNT, BOUNDS),
    variants=VARIANTS,
    heuristic_shape=lambda cities: (cities.n, cities.n),
    to_dict=to_dict,
    from_dict=from_dict,
    exact_solver=ExactSolver(quick_optimum, improvements),
    unrestricted={"neighbours": 0},
    generators={"random-cities": random_cities},
)
