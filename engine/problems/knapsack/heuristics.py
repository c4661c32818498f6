"""η, how good an item looks before any learning. In logarithms, since η^β leaves the range of a float."""

import numpy as np

from engine.colony.parameters import Parameter
from engine.colony.rules import heuristic
from engine.colony.rules.rule import Decision
from engine.colony.settings import Settings
from engine.colony.state import FAINTEST
from engine.problems.knapsack.instance import Instance
from engine.problems.knapsack.partial import PartialKnapsack
from engine.problems.knapsack.relaxation import relax

HEURISTIC: Decision[heuristic.HeuristicRule[Instance, PartialKnapsack]] = heuristic.HEURISTIC.copy(default="dynamic")

_POWERS = (0, 0.5, 1, 2, 3, 4)
D1 = Parameter("d1", "d₁, power of profit", "The profit's power in Fidanova's heuristics.", 1.0, 0, 10, stops=_POWERS)
D2 = Parameter("d2", "d₂, power of weight", "The weight's power in Fidanova's heuristics.", 1.0, 0, 10, stops=_POWERS)

_SHARE = r"\sum_i r_{ij} / b_i"
_FIDANOVA = r"\eta_j = \dfrac{p_j^{d_1}}{\left(%s_i r_{ij}\right)^{d_2}}"


def log_heuristic(instance: Instance, settings: Settings) -> np.ndarray:
    """log₂ η of every item for an empty knapsack. The static heuristic stands in for one that needs an ant."""
    rule = settings.rules.heuristic
    return rule.function(instance, settings, None) if rule.fixed else log_static(instance)


@HEURISTIC.rule(
    "dynamic",
    "profit per share of the room left",
    r"\eta_j = \dfrac{p_j}{\sum_i r_{ij} / d_i}",
    phrase="room-left heuristic",
)
def dynamic(instance: Instance, settings: Settings, knapsack: PartialKnapsack) -> np.ndarray:
    return _log(instance.profits) - _log_share(instance, knapsack.room)


@HEURISTIC.rule(
    "static",
    "profit per share of the capacities",
    rf"\eta_j = \dfrac{{p_j}}{{{_SHARE}}}",
    phrase="static heuristic",
    fixed=True,
)
def static(instance: Instance, *_: object) -> np.ndarray:
    return log_static(instance)


@HEURISTIC.rule(
    "squared",
    "the static heuristic, squared",
    rf"\eta_j = \left(\dfrac{{p_j}}{{{_SHARE}}}\right)^2",
    phrase="squared heuristic",
    fixed=True,
)
def squared(instance: Instance, *_: object) -> np.ndarray:
    return 2 * log_static(instance)


@HEURISTIC.rule(
    "schiff",
    "profit per squared share, as Schiff prints it",
    rf"\eta_j = \dfrac{{p_j}}{{\left({_SHARE}\right)^2}}",
    phrase="squared-weight heuristic",
    fixed=True,
)
def schiff(instance: Instance, *_: object) -> np.ndarray:
    return _log(instance.profits) - 2 * _log_share(instance, instance.capacities)


@HEURISTIC.rule(
    "shadow-price",
    "profit per weight, priced by the LP relaxation",
    r"\eta_j = \dfrac{p_j}{\sum_i w_i\, r_{ij}}",
    phrase="shadow-price heuristic",
    fixed=True,
)
def shadow_price(instance: Instance, *_: object) -> np.ndarray:
    return _log(instance.profits) - _log(relax(instance).prices @ instance.weights)


@HEURISTIC.rule(
    "profit",
    "profit alone (Fidanova's first)",
    r"\eta_j = p_j^{d_1}",
    phrase="profit-only heuristic",
    fixed=True,
    parameters=(D1,),
)
def profit(instance: Instance, settings: Settings, *_: object) -> np.ndarray:
    return settings.d1 * _log(instance.profits)


@HEURISTIC.rule(
    "per-largest",
    "profit per largest weight (Fidanova's second)",
    _FIDANOVA % r"\max",
    phrase="largest-weight heuristic",
    fixed=True,
    parameters=(D1, D2),
)
def per_largest(instance: Instance, settings: Settings, *_: object) -> np.ndarray:
    return _profit_per(instance.weights.max(axis=0), instance, settings)


@HEURISTIC.rule(
    "per-sum",
    "profit per sum of weights (Fidanova's third)",
    _FIDANOVA % r"\sum",
    phrase="total-weight heuristic",
    fixed=True,
    parameters=(D1, D2),
)
def per_sum(instance: Instance, settings: Settings, *_: object) -> np.ndarray:
    return _profit_per(instance.weights.sum(axis=0), instance, settings)


def log_static(instance: Instance) -> np.ndarray:
    """log₂ of each item's profit per share of the capacities."""
    return _log(instance.profits) - _log_share(instance, instance.capacities)


def _profit_per(size: np.ndarray, instance: Instance, settings: Settings) -> np.ndarray:
    return settings.d1 * _log(instance.profits) - settings.d2 * _log(np.where(size > 0, size, 1))


def shares(instance: Instance, room: np.ndarray) -> np.ndarray:
    """r_ij / d_i. An item that is too heavy is never a candidate, so its share need only stay finite."""
    divisor = np.maximum(room[:, None], instance.weights * FAINTEST)
    return np.divide(instance.weights, divisor, out=np.zeros(divisor.shape), where=divisor > 0)


def _log_share(instance: Instance, room: np.ndarray) -> np.ndarray:
    return _log(shares(instance, room).sum(axis=0))


def _log(values: np.ndarray) -> np.ndarray:
    """FAINTEST stands in for zero, so a weightless item goes first and a worthless one last."""
    return np.log2(np.where(values > 0, values, FAINTEST * (values.max() or 1.0)).clip(min=1e-300))
