"""The knapsack's words, rules and variants, put together."""

from engine.colony.kind import ExactSolver, ProblemKind, Words
from engine.colony.rules.decisions import decisions_with
from engine.problems.knapsack.amounts import AMOUNT
from engine.problems.knapsack.exact_solver import improvements
from engine.problems.knapsack.generate import chu_beasley, schiff
from engine.problems.knapsack.heuristics import HEURISTIC
from engine.problems.knapsack.instance import Instance, from_dict, to_dict
from engine.problems.knapsack.learnt_core import CORE  # with the rules of core.py
from engine.problems.knapsack.local_search import LOCAL_SEARCH
from engine.problems.knapsack.optimum import quick_optimum
from engine.problems.knapsack.problem import KnapsackProblem
from engine.problems.knapsack.relaxation import relax
from engine.problems.knapsack.variants import VARIANTS

_SYMBOLS = (
    "p is an item's profit, r its weight in resource i, b the capacity, d the room left, "
    "and w the shadow price from the LP relaxation. n is the number of items that the ants decide on. "
    "A knapsack's quality is its share of all the items' profit."
)
KNAPSACK = ProblemKind(
    name="knapsack",
    module=__name__,
    words=Words("profit", "knapsack", "item", "items", _SYMBOLS, compared="items", picks="items"),
    instance_type=Instance,
    problem=KnapsackProblem,
    decisions=decisions_with(CORE, HEURISTIC, LOCAL_SEARCH, AMOUNT),
    variants=VARIANTS,
    to_dict=to_dict,
    from_dict=from_dict,
    exact_solver=ExactSolver(quick_optimum, improvements),
    lp_bound=lambda instance: relax(instance).bound,
    generators={"chu-beasley": chu_beasley, "schiff": schiff},
    unrestricted={"core": "none"},
    more_sizes=lambda instance: {"resources": instance.m},
)
