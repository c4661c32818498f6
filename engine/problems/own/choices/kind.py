"""The words, rules and variants of a problem that has one option to choose for each of n things."""

from dataclasses import replace
from typing import cast

import numpy as np

from engine.colony.kind import ProblemKind, Words
from engine.colony.rules import bounds, first_pick, heuristic, trails
from engine.colony.rules.decisions import decisions_with
from engine.colony.rules.rule import in_lines
from engine.colony.settings import Settings
from engine.colony.state import Bounds, CycleSoFar, Deposits
from engine.kernels.options import lay_on_options
from engine.problems.own.choices.instance import ChoicesInstance, from_dict, to_dict, wrap
from engine.problems.own.choices.problem import ChoicesProblem, by_its_method, last_option, on_options
from engine.problems.own.shared import own_variants, with_its_code

FIRST_PICK = first_pick.FIRST_PICK.copy("rule", default="rule")

HEURISTIC = heuristic.HEURISTIC.copy(default="problem")
HEURISTIC.rule("problem", "the problem's own method", phrase="the problem's heuristic")(by_its_method)


def _lay_on_options(problem: ChoicesProblem, trails: np.ndarray, deposits: Deposits) -> None:
    lay_on_options(trails, deposits.solutions, deposits.amounts)


TRAILS = replace(trails.TRAILS, default="options", choices={})
TRAILS.rule(
    "options",
    "each option of each thing",
    r"\tau_j = \tau(\text{this thing},\, j)",
    phrase="trails on options",
    dimensions=1,
    in_a_table=True,
    last_used=last_option,
    deposit=_lay_on_options,
)(on_options)


def _stutzle_hoos(now: CycleSoFar, deposits: Deposits) -> Bounds:
    """Each of the n picks has all the options as candidates, so a settled ant rebuilds the best with chance P_best."""
    instance = cast(ChoicesInstance, now.problem.instance)
    high = bounds.settled_trail(now, deposits)
    q = now.settings.p_best ** (1 / instance.n)
    share = (1 - q) / (max(instance.options - 1, 1) * q)
    return Bounds(min(share, 1.0) * high, high)


def _stutzle_hoos_formula(settings: Settings) -> str:
    tau_min = r"\tau_{min} = \tau_{max}\,\dfrac{1-q}{(\text{options} - 1)\,q},\quad q = P_{best}^{1/n}"
    return in_lines(bounds.tau_max_formula(settings), tau_min, bounds.CUT)


BOUNDS = bounds.BOUNDS.copy("fixed", "stutzle-hoos", "none")
BOUNDS.alter("stutzle-hoos", function=_stutzle_hoos, formula=_stutzle_hoos_formula)

_SYMBOLS = "n is the number of things. Quality is the value, or 1 / value where lower is better."


CHOICES = ProblemKind(
    name="choices",
    module=__name__,
    words=Words("value", "solution", "option", "options", _SYMBOLS, defined_by="code"),
    instance_type=ChoicesInstance,
    problem=ChoicesProblem,
    decisions=decisions_with(FIRST_PICK, TRAILS, HEURISTIC, BOUNDS),
    variants=own_variants(),
    to_dict=to_dict,
    from_dict=lambda data: with_its_code(from_dict(data)),
    more_sizes=lambda instance: {"things": instance.n, "options": instance.options},
    pick_range=lambda instance: instance.options,
    heuristic_shape=lambda instance: (instance.n, instance.options),
    wrap=wrap,
    unwrap=lambda instance: instance.own,
    lacks_code=lambda instance: instance.own is None,
)
