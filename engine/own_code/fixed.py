"""A heuristic that is an array of numbers. It needs no call for each pick, so the ants stay compiled."""

import math
from functools import partial
from typing import Any

import numpy as np

from engine.colony.instance import ProblemInstance
from engine.colony.problem import PartialSolution
from engine.colony.rules.heuristic import HeuristicRule
from engine.colony.rules.rule import OwnRuleName
from engine.colony.settings import Settings
from engine.colony.state import FAINTEST
from engine.errors import InputError
from engine.own_code.fingerprints import fingerprint_of

UNNAMED = "array"


def as_numbers(given: Any) -> np.ndarray | None:
    """A list, an array or a table of numbers as a new array of floats. None for anything else."""
    try:
        array = np.asarray(given)
    except (TypeError, ValueError):
        return None
    if array.ndim not in (1, 2) or array.dtype.kind not in "biuf" or not array.size:
        return None
    return np.array(array, float, order="C")


def fixed_heuristic(eta: np.ndarray, name: str = UNNAMED) -> OwnRuleName:
    """The numbers as a value of the decision `heuristic`. `check_fixed_heuristic` holds them against an instance."""
    table = log_table(eta)
    rule: HeuristicRule = HeuristicRule(
        f"own:{name}",
        "your own numbers" if name == UNNAMED else f"your own numbers, {name}",
        partial(_look_up, table),
        own=True,
        phrase="own heuristic",
        fixed=eta.ndim == 1,
        table=eta,
        log_table=table,
    )
    return OwnRuleName(rule, fingerprint_of(eta), can_run=True)


def _look_up(table: np.ndarray, instance: ProblemInstance, settings: Settings, solution: PartialSolution) -> np.ndarray:
    """A table with rows is read as the trails are: on a tour, the row is that of the ant's city."""
    return table if table.ndim == 1 else settings.rules.trails.function(table, solution.picks)


def check_fixed_heuristic(settings: Settings, instance: ProblemInstance) -> None:
    """Raise InputError if the heuristic is an array that does not suit the instance."""
    eta = settings.rules.heuristic.table
    if eta is None:
        return
    shape = settings.kind.heuristic_shape(instance)
    if eta.shape != shape:
        who = instance.name or "this instance"
        message = f"The heuristic has {_size(eta.shape)} numbers, but {who} needs {_size(shape)}."
        if eta.shape[1:] == shape:
            message += ' To compare several heuristics in a study, write vary={"heuristic": [...]}.'
        raise InputError(message)
    if settings.rules.trails.on_steps and eta.ndim == 2:  # no ant steps from a city to itself
        eta = np.where(np.eye(len(eta), dtype=bool), 0, eta)
    flaw = first_flaw(eta)
    if flaw:
        raise InputError(f"The heuristic has {flaw}.")


def _size(shape: tuple[int, ...]) -> str:
    return " x ".join(map(str, shape))


def first_flaw(eta: np.ndarray) -> str:
    """The first number that is no η, with its place. Empty if there is none."""
    if eta.min() >= 0:
        return ""
    place = np.argwhere(~(eta >= 0))[0].tolist()
    value = eta[tuple(place)]
    if math.isnan(value):
        return f"NaN at {place}. Each number must be 0 or more, and 0 / 0 gives NaN"
    return f"{value:g} at {place}. Each number must be 0 or more"


def log_table(eta: np.ndarray) -> np.ndarray:
    """log₂ η, all finite. A 0 lies far below all other numbers, and an infinite one far above."""
    ordinary = (eta > 0) & (eta < math.inf)
    logs = np.log2(eta, out=np.zeros(eta.shape), where=ordinary)
    if ordinary.all():
        return logs
    known = logs[ordinary] if ordinary.any() else np.zeros(1)
    far = -math.log2(FAINTEST)
    logs[~ordinary] = known.min() - far
    logs[eta == math.inf] = known.max() + far
    return logs
