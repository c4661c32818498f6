"""How the trails fade."""

from dataclasses import dataclass

import numpy as np

from engine.colony.rules.rule import Decision, Rule
from engine.colony.state import CycleSoFar, Deposits


@dataclass(frozen=True, eq=False, kw_only=True)
class EvaporationRule(Rule):
    everywhere: bool = False  # whether every trail fades, with a deposit or without


# A rule gives the faded trails as a new array.
EVAPORATION = Decision(
    "evaporation", "What evaporates", "Which trails lose the share ρ in each cycle.", "all", rule_type=EvaporationRule
)


@EVAPORATION.rule(
    "all", "every trail", r"\tau \leftarrow (1 - \rho)\,\tau", phrase="all trails evaporate", everywhere=True
)
def every_trail(now: CycleSoFar, trails: np.ndarray, deposits: Deposits) -> np.ndarray:
    return trails * (1 - now.settings.rho)


@EVAPORATION.rule(
    "rewarded",
    "only the trails that get a deposit",
    r"\tau \leftarrow (1 - \rho)\,\tau \quad \text{where } \Delta > 0",
    phrase="only rewarded trails evaporate",
)
def rewarded_trails(now: CycleSoFar, trails: np.ndarray, deposits: Deposits) -> np.ndarray:
    laid = np.zeros(trails.shape)
    now.settings.rules.trails.deposit(now.problem, laid, deposits._replace(amounts=np.ones(len(deposits.amounts))))
    return np.multiply(trails, 1 - now.settings.rho, out=trails.copy(), where=laid > 0)
