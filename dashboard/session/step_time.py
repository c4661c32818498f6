"""How long one step of a race takes, which decides its thread and how many steps it makes in one turn."""

import math

from dashboard.problems import depict
from dashboard.setups.setup import Setup, own_rules

_SLICE = 0.003  # seconds of work before other races get a turn
_HEAVY = 0.02  # seconds
_HEAVY_SIZE = 2e7  # ants x components² x resources: a guess at what takes that long


class StepTime:
    def __init__(self, setup: Setup) -> None:
        ants = sum(colony.settings.ants for colony in setup.colonies.values())
        depiction = depict(setup.instance)
        size = ants * setup.instance.n * math.prod(depiction.kind.sizes(setup.instance).values())
        self._seconds = _HEAVY * size / _HEAVY_SIZE
        self._timed = False
        has_own_rules = any(own_rules(colony.settings) for colony in setup.colonies.values())
        self._unpredictable = has_own_rules or depiction.is_code  # it may take any time

    def note(self, seconds: float, steps: float) -> None:
        """Learn from steps that have been timed."""
        self._seconds += (seconds / steps - self._seconds) / 4
        self._timed = True

    def is_heavy(self, steps: float = 1) -> bool:
        return self._unpredictable or self._seconds * steps > _HEAVY

    def steps_in_a_slice(self, untimed: int = 1) -> int:
        """A heavy race takes one step at a time, since any of them may be interrupted."""
        if self.is_heavy():
            return 1
        return max(1, int(_SLICE / self._seconds)) if self._timed else untimed
