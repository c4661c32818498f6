"""How the trails fade."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from engine.colony.rules.rule import Decision, Rule
from engine.colony.state import CycleSoFar, Deposits


class Evaporate(Protocol):
    def __call__(self, now: CycleSoFar, trails: np.ndarray, deposits: Deposits, /) -> np.ndarray:
        """The faded trails, as a new array. The deposits are those that are about to be laid."""


@dataclass(frozen=True, eq=False, kw_only=True)
class EvaporationRule(Rule[Evaporate]):
    everywhere: bool = False  # whether every trail fades, with a deposit or without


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
    one_each = deposits._replace(amounts=np.ones(len(deposits.amounts)))
    now.settings.rules.trails.deposit(now.problem, laid, one_each)
    return np.multiply(trails, 1 - now.settings.rho, out=trails.copy(), where=laid > 0)
