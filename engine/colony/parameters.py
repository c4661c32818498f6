"""Each parameter and each choice of part, once. Controls, flags, links and the reference derive from here."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from numbers import Real
from typing import Any

from engine.errors import InputError, unknown
from engine.limits import MAX_ANTS, MAX_ITEMS

MAX_CYCLES = 2**31 - 1
MAX_SEED = 2**53 - 1  # the largest that JSON and a browser keep exactly


@dataclass(frozen=True)
class Parameter:
    """A number between `low` and `high`, or one of `choices` (value: meaning)."""

    label: str
    meaning: str
    low: float = 0
    high: float = 0
    whole: bool = False
    choices: Mapping[str, str] = field(default_factory=dict)
    stops: tuple[float, ...] = ()  # what a slider offers; any value in range is allowed
    live: bool = False  # may change in mid-run
    needs: str = ""  # words the condition in `applies`
    applies: Callable[["Settings"], bool] = lambda settings: True

    @property
    def symbol(self) -> str:
        """The short name: "α" for "α, trust in trails"."""
        return self.label.split(",")[0]

    def check(self, name: str, value: Any) -> Any:
        """The value as its proper type, from a number or from text."""
        if self.choices:
            if not isinstance(value, str) or value not in self.choices:
                raise unknown(name, value, self.choices)
            return value
        number = _number(value)
        if not self.low <= number <= self.high or (self.whole and number != int(number)):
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


def _row(default: Any, label: str, meaning: str, *limits: Any, **details: Any) -> Any:
    return field(default=default, metadata={"parameter": Parameter(label, meaning, *limits, **details)})


def _when(part: str, *values: str) -> dict[str, Any]:
    return {"needs": f"{part} is {' or '.join(values)}", "applies": lambda s: getattr(s, part) in values}


# fmt: off
@dataclass(frozen=True)
class Settings:
    """All that shapes a run, but for the instance and the seed. The defaults are Alaya's of 2004."""

    alpha: float = _row(
        1.0, "α, trust in trails", "The power of the pheromone: higher intensifies, 0 ignores the trails.",
        0, 20, live=True, stops=(0, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5))
    beta: float = _row(
        5.0, "β, trust in the heuristic", "The power of the heuristic: higher is greedier, 0 ignores it.",
        0, 100, live=True, stops=(0, 0.5, 1, 2, 3, 4, 5, 6, 8, 10, 15, 20, 30, 40, 50))
    rho: float = _row(
        0.01, "ρ, evaporation", "The share of every trail that evaporates each cycle: higher forgets faster.",
        0, 1, live=True, stops=(0, 0.002, 0.005, 0.01, 0.02, 0.03, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 1))
    tau_min: float = _row(
        0.01, "τmin, weakest trail", "No trail falls below this, so every item keeps a chance.",
        0, 10**9, live=True, stops=(0, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 0.5, 1, 2, 4, 6, 10),
        **_when("bounds", "fixed"))
    tau_max: float = _row(
        6.0, "τmax, strongest trail", "Trails start here and never rise above it, so no item takes over.",
        1e-9, 10**9, live=True, stops=(0.01, 0.03, 0.1, 0.3, 0.5, 1, 2, 4, 6, 10, 20, 50, 100),
        **_when("bounds", "fixed"))
    p_best: float = _row(
        0.05, "P_best, chance to repeat", "How likely settled ants are to rebuild the best: higher lowers τmin.",
        1e-9, 1, live=True, stops=(0.001, 0.005, 0.01, 0.05, 0.1, 0.3, 0.5, 0.6, 0.7, 0.8, 0.9, 0.99),
        **_when("bounds", "stutzle-hoos", "dynamic"))
    gamma: float = _row(
        8.0, "γ, least distance", "An average distance under this counts as too little exploring.",
        0, MAX_ITEMS, live=True, stops=(0, 1, 2, 4, 6, 8, 12, 16, 24, 32),
        needs="bounds is dynamic or reset is converged",
        applies=lambda s: s.bounds == "dynamic" or s.reset == "converged")
    growth: float = _row(
        2.0, "λ, growth of τmin", "τmin is multiplied by this whenever the distance is under γ.",
        1, 100, live=True, stops=(1, 1.1, 1.25, 1.5, 2, 2.5, 3, 4), **_when("bounds", "dynamic"))
    ants: int = _row(30, "Ants", "How many knapsacks are built in each cycle.", 1, MAX_ANTS, whole=True)
    cycles: int = _row(2000, "Cycles", "How many times the ants build and the trails are updated.",
        1, MAX_CYCLES, whole=True)

    trails: str = _row("pairs", "Trails lie on", "What the colony remembers.", choices={
        "items": "each chosen item",
        "path": "each step from one pick to the next",
        "pairs": "every pair of chosen items"})
    heuristic: str = _row("dynamic", "Heuristic", "How good an item looks, before any learning.", choices={
        "dynamic": "profit per share of the room left",
        "static": "profit per share of the capacities",
        "squared": "the static heuristic, squared",
        "schiff": "profit per squared share, as Schiff prints it",
        "shadow-price": "profit per weight, priced by the LP relaxation",
        "profit": "profit alone (Fidanova's first)",
        "per-largest": "profit per largest weight (Fidanova's second)",
        "per-sum": "profit per sum of weights (Fidanova's third)"})
    d1: float = _row(1.0, "d₁, power of profit", "The power of the profit in Fidanova's heuristics.",
        0, 10, stops=(0, 0.5, 1, 2, 3, 4), **_when("heuristic", "profit", "per-largest", "per-sum"))
    d2: float = _row(1.0, "d₂, power of weight", "The power of the weight in Fidanova's heuristics.",
        0, 10, stops=(0, 0.5, 1, 2, 3, 4), **_when("heuristic", "per-largest", "per-sum"))
    first_item: str = _row("uniform", "First item", "How an ant starts its knapsack.", choices={
        "uniform": "any item that fits, at random",
        "rule": "by the same rule as the others",
        "carried": "ant k on item k, then one from its last knapsack"})
    depositor: str = _row("cycle-best", "Who deposits", "Which knapsacks lay pheromone.", choices={
        "cycle-best": "the cycle's best ant",
        "best-so-far": "the best knapsack so far",
        "schedule": "the cycle's best, then more and more the best so far",
        "all": "every ant",
        "all-and-best": "every ant, and the best so far as much as a colony",
        "none": "nobody"})
    amount: str = _row("gap", "How much", "What a knapsack of a given profit lays.", choices={
        "gap": "1 / (1 + best − profit)",
        "relative-gap": "1 / (1 + (best − profit) / best)",
        "shortfall": "1 / (all profits − profit)",
        "share": "profit / all profits"})
    bounds: str = _row("fixed", "τ bounds", "What keeps the trails from dying out or taking over.", choices={
        "fixed": "τmin and τmax as you set them",
        "stutzle-hoos": "Stützle and Hoos's rule, from the best profit",
        "dynamic": "that rule, with τmin raised when ants bunch up",
        "none": "no bounds"})
    start: str = _row("even", "Trails start", "The trails before the first cycle.", choices={
        "even": "all at τmax, or at 1 without bounds",
        "random": "at random below that"})
    local_search: str = _row("none", "Local search", "How each knapsack is improved before the update.", choices={
        "none": "no local search",
        "once": "the best exchange of one item for one or two",
        "repeat": "such exchanges until none gains",
        "walk": "the best ant alone swaps on and on, also through overfull knapsacks"})
    reset: str = _row("never", "Reset trails", "When the colony forgets its trails and starts afresh.", choices={
        "never": "never",
        "converged": "when the average distance falls under γ",
        "stalled": "after a number of cycles without gain"})
    patience: int = _row(100, "Patience", "Cycles without gain before the trails are reset.",
        1, MAX_CYCLES, whole=True, **_when("reset", "stalled"))
    core: str = _row("none", "Core", "Which items the ants decide on.", choices={
        "none": "all items",
        "reduced-cost": "only those that the LP relaxation leaves in doubt"})
    stop: str = _row("cycles", "Stop", "When the run is over.", choices={
        "cycles": "after all its cycles",
        "agreement": "also when all ants build the same knapsack"})
    # fmt: on

    def __post_init__(self) -> None:
        for name, parameter in PARAMETERS.items():
            object.__setattr__(self, name, parameter.check(name, getattr(self, name)))
        if reason := self._conflict():
            raise InputError(reason)

    def _conflict(self) -> str:
        if self.bounds == "fixed" and self.tau_min > self.tau_max:
            return f"τmin (tau_min, {self.tau_min:g}) is above τmax (tau_max, {self.tau_max:g})."
        if self.ruled and self.depositor == "none":
            return f"The {self.bounds} bounds are worked out from the deposit, so somebody must deposit."
        if self.ruled and self.start == "random":
            return f"The {self.bounds} bounds start every trail at τmax, so the trails cannot start at random."
        if self.trails == "path" and self.local_search != "none":
            return "Trails on a path follow the order of picks, and an item that local search swaps in has none."
        if self.core != "none" and self.trails != "items":
            return "A core needs trails on items: the items that it fixes are never picked, so they link to none."
        return ""

    @property
    def ruled(self) -> bool:
        """Whether a rule sets τmin and τmax."""
        return self.bounds in ("stutzle-hoos", "dynamic")

    def in_use(self) -> dict[str, Any]:
        """The values that have an effect, by name."""
        return {name: getattr(self, name) for name, parameter in PARAMETERS.items() if parameter.applies(self)}


PARAMETERS: dict[str, Parameter] = {entry.name: entry.metadata["parameter"] for entry in fields(Settings)}
SEED = Parameter("Seed", "The same seed gives the same run.", 0, MAX_SEED, whole=True)
TIME_LIMIT = Parameter("Time limit", "Seconds after which the run ends with its current cycle.", 0, 10**9)
TARGET = Parameter("Target", "A profit at which the run ends.", 0, 2**53)
