"""The words, rules and variants that every problem of one's own gets."""

from dataclasses import replace

from engine.colony.cycle import UPDATE
from engine.colony.rules import choice, trails
from engine.colony.rules.bounds import BOUNDS
from engine.colony.rules.deposit import AMOUNT, DEPOSITOR
from engine.colony.rules.evaporation import EVAPORATION
from engine.colony.rules.local_search import LOCAL_SEARCH
from engine.colony.rules.restart import RESTART
from engine.colony.rules.stopping import STOP
from engine.colony.settings import ProblemKind, Words
from engine.colony.variants import textbook
from engine.kernels.deposit import on_paths
from engine.problems.own.instance import OWN_TRAILS, OwnInstance, from_dict, to_dict
from engine.problems.own.problem import OwnProblem

HEURISTIC = choice.HEURISTIC.copy(default="problem")
HEURISTIC.rule("problem", "the problem's own method", phrase="the problem's heuristic")(
    lambda instance, settings, solution: solution.log_eta()
)

# Here the solution itself is the path, so local search may change it.
TRAILS = trails.TRAILS.copy(*OWN_TRAILS)
TRAILS.choices["path"] = replace(
    TRAILS.choices["path"],
    deposit=lambda problem, laid, deposits: on_paths(laid, deposits.solutions, deposits.amounts),
    conflict=lambda settings: "",
)

_USUAL = {"first_item": "rule", "ants": 20, "cycles": 200, "beta": 2}
_VARIANTS = {
    "mmas": textbook("mmas", _USUAL, rho=0.05),
    "ant-system": textbook("ant-system", _USUAL),
    "elitist": textbook("elitist", _USUAL, elitists=20),
    "rank-based": textbook("rank-based", _USUAL),
    "acs": textbook("acs", _USUAL, cycles=400),
    "greedy": textbook("greedy", _USUAL),
    "random": textbook("random", _USUAL),
}
_SYMBOLS = "n is the number of components. Quality is the value, or 1 / value where lower is better."
OWN = ProblemKind(
    "own",
    Words("value", "solution", "component", "components", _SYMBOLS),
    OwnInstance,
    OwnProblem,
    (trails.START, choice.FIRST_PICK, choice.CHOICE, TRAILS, HEURISTIC, LOCAL_SEARCH, UPDATE, EVAPORATION, DEPOSITOR,
     AMOUNT, BOUNDS, RESTART, STOP),
    _VARIANTS,
    to_dict,
    from_dict,
)  # fmt: skip
