"""The words, rules and variants that every problem of one's own gets."""

import numpy as np

from engine.colony.crowd import StepCandidates
from engine.colony.kind import ProblemKind, Words
from engine.colony.rules import heuristic, trails
from engine.colony.rules.decisions import decisions_with
from engine.colony.settings import Settings
from engine.colony.state import Deposits
from engine.kernels.deposit import on_paths
from engine.own_code.rules import checked_log_etas
from engine.problems.own.instance import OWN_TRAILS, OwnInstance, from_dict, to_dict, wrap
from engine.problems.own.problem import OwnProblem, by_its_method, last_step
from engine.problems.own.shared import own_variants, with_its_code


def _method_for_crowd(problem: OwnProblem, settings: Settings, offer: StepCandidates) -> np.ndarray:
    method = problem.methods.heuristic
    answers = (method(offer.crowd.picks[ant].copy()) for ant in offer.ants.tolist())
    return checked_log_etas(method, answers, offer, "component")


HEURISTIC = heuristic.HEURISTIC.copy(default="problem")
HEURISTIC.rule("problem", "the problem's own method", phrase="the problem's heuristic", for_crowd=_method_for_crowd)(
    by_its_method
)


def _lay_on_the_solution(problem: OwnProblem, trails: np.ndarray, deposits: Deposits) -> None:
    on_paths(trails, deposits.solutions, deposits.amounts)
    if problem.instance.symmetric:
        on_paths(trails.T, deposits.solutions, deposits.amounts)


# Here the solution itself is the path, so local search may change it.
TRAILS = trails.TRAILS.copy(*OWN_TRAILS)
TRAILS.alter(
    "path",
    deposit=_lay_on_the_solution,
    last_used=last_step,
    has_direction=lambda instance: not instance.symmetric,
    conflict=lambda settings: "",
)

_SYMBOLS = "n is the number of components. Quality is the value, or 1 / value where lower is better."


OWN = ProblemKind(
    name="own",
    module=__name__,
    words=Words("value", "solution", "component", "components", _SYMBOLS, defined_by="code"),
    instance_type=OwnInstance,
    problem=OwnProblem,
    decisions=decisions_with(TRAILS, HEURISTIC),
    variants=own_variants(first_item="rule"),
    to_dict=to_dict,
    from_dict=lambda data: with_its_code(from_dict(data)),
    wrap=wrap,
    unwrap=lambda instance: instance.own,
    lacks_code=lambda instance: instance.own is None,
    settled_by=lambda instance: {"trails": instance.trails},
)
