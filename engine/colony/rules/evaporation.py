"""How the trails fade."""

import numpy as np

from engine.colony.rules.rule import Decision
from engine.colony.state import Deposits, Progress

# A rule gives the faded trails as a new array.
EVAPORATION = Decision("evaporation", "What evaporates", "Which trails lose the share ρ in each cycle.", "all")


@EVAPORATION.rule("all", "every trail", r"\tau \leftarrow (1 - \rho)\,\tau")
def every_trail(now: Progress, trails: np.ndarray, deposits: Deposits) -> np.ndarray:
    return trails * (1 - now.settings.rho)
