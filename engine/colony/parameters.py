"""The numbers that every colony has. A number that only one rule uses, such as τmin, stands with that rule."""

import math
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

from engine.errors import InputError
from engine.limits import MAX_ANTS

MAX_CYCLES = 2**31 - 1
MAX_SEED = 2**53 - 1  # the largest that JSON and a browser keep exactly


@dataclass(frozen=True, eq=False)
class Parameter:
    """A number between `low` and `high`. Its control, flag, link parameter and line in the reference derive from it."""

    name: str
    label: str
    meaning: str
    default: Any = None
    low: float = 0
    high: float = 0
    whole: bool = False
    stops: tuple[float, ...] = ()  # what a slider offers; any value in range is allowed
    live: bool = False  # may change in mid-run
    choices: dict[str, Any] = field(default_factory=dict)  # only a Decision has any: its rules, by name

    @property
    def symbol(self) -> str:
        """The short name: "α" for "α, trust in trails"."""
        return self.label.split(",")[0]

    def check(self, name: str, value: Any) -> Any:
        """The value as its proper type, from a number or from text."""
        number = _number(value)
        in_range = self.low <= number <= self.high
        if not in_range or (self.whole and number != int(number)):
            kind = "a whole number" if self.whole else "a number"
            raise InputError(f"{name} must be {kind} from {self.low:,} to {self.high:,}, not {str(value)[:40]!r}.")
        return int(number) if self.whole else float(number)


def _number(value: Any) -> Any:
    if isinstance(value, str):
        for kind in (int, float):
            try:
                return kind(value)
            except ValueError:
                pass
    return value if isinstance(value, Real) and not isinstance(value, bool) else math.nan


# fmt: off
ALPHA = Parameter(
    "alpha", "α, trust in trails", "The power of the pheromone: higher intensifies, 0 ignores the trails.",
    1.0, 0, 20, live=True, stops=(0, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5))
BETA = Parameter(
    "beta", "β, trust in the heuristic", "The power of the heuristic: higher is greedier, 0 ignores it.",
    5.0, 0, 100, live=True, stops=(0, 0.5, 1, 2, 3, 4, 5, 6, 8, 10, 15, 20, 30, 40, 50))
RHO = Parameter(
    "rho", "ρ, evaporation", "The share of every trail that evaporates each cycle: higher forgets faster.",
    0.01, 0, 1, live=True, stops=(0, 0.002, 0.005, 0.01, 0.02, 0.03, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 1))
ANTS = Parameter("ants", "Ants", "How many solutions are built in each cycle.", 30, 1, MAX_ANTS, whole=True)
CYCLES = Parameter(
    "cycles", "Cycles", "How many times the ants build and the trails are updated.", 2000, 1, MAX_CYCLES, whole=True)
# fmt: on

SEED = Parameter("seed", "Seed", "The same seed gives the same run.", high=MAX_SEED, whole=True)
EVALUATIONS = Parameter(
    "evaluations", "Evaluations", "How many solutions a run may build.", None, 1, 10**13, whole=True
)
TIME_LIMIT = Parameter("time_limit", "Time limit", "Seconds after which the run ends with its cycle.", high=10**9)
TARGET = Parameter("target", "Target", "A value at which the run ends.", high=2**53)
