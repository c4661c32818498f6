"""Each measure, once. It is a column of the history and an attribute of the report, and it can be a live curve."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from engine.colony.kind import Words


@dataclass(frozen=True)
class Measure:
    """In `label` and `meaning`, {value}, {solution} and {compared} stand for the problem's own words."""

    name: str
    label: str
    meaning: str
    function: Callable[[Any], float]  # of the cycle's `Report`
    curve: bool = False  # whether the live page draws it
    share: bool = False  # whether it lies between 0 and 1
    fingerprint: str = ""  # of the code, if the measure is a user's own

    def column(self, words: Words) -> str:
        """Its name for users: best_value is best_profit on a knapsack."""
        return self.name.replace("value", words.value) if self.name in ("best_value", "mean_value") else self.name

    def worded(self, words: Words) -> tuple[str, str]:
        """The label and the meaning."""
        return self.label.format(**words._asdict()), self.meaning.format(**words._asdict())


def _weakest_trail(report: Any) -> float:
    memory = report.state.memory
    return memory.bounds.low if memory.bounds.high < math.inf else memory.trails.min()


def _strongest_trail(report: Any) -> float:
    memory = report.state.memory
    return memory.bounds.high if memory.bounds.high < math.inf else memory.trails.max()


# Similarity and distance are worked out with the values, in `Problem.evaluate`, since some rules act on them.
# fmt: off
MEASURES = (
    Measure("cycle", "Cycle", "The cycle's number, from 1.",
        lambda report: report.state.number),
    Measure("best_value", "Best {value}", "The best {solution} found so far.",
        lambda report: report.state.ants.reported(report.state.best.value), curve=True),
    Measure("cycle_best", "Cycle's best", "The {value} of this cycle's best {solution}.",
        lambda report: report.state.ants.reported(report.state.ants.values[report.state.ants.best_ant])),
    Measure("mean_value", "Cycle's mean", "The mean {value} of this cycle's ants.",
        lambda report: report.state.ants.mean_value),
    Measure("similarity", "Similarity", "The share of {compared} that two ants have in common.",
        lambda report: report.state.ants.similarity, curve=True, share=True),
    Measure("resampling", "Re-sampling", "The share of all {solution}s that were built before.",
        lambda report: 1 - report.distinct / (len(report.state.ants.values) * report.state.number),
        curve=True, share=True),
    Measure("avg_distance", "Average distance", "The {compared} that an ant and the rewarded {solution} do not share.",
        lambda report: report.state.ants.avg_distance, curve=True),
    Measure("tau_min", "τmin", "The lower bound of the trails, or without bounds the weakest trail.", _weakest_trail),
    Measure("tau_max", "τmax", "The upper bound of the trails, or without bounds the strongest.", _strongest_trail),
)
# fmt: on
COLUMNS = tuple(measure.name for measure in MEASURES)  # every history begins with these


def columns_of(words: Words) -> tuple[str, ...]:
    """COLUMNS as users know them on that problem."""
    return tuple(measure.column(words) for measure in MEASURES)


def places_of(measures: Sequence[Measure], words: Words) -> dict[str, int]:
    """Where each measure stands in a row, under both of its names."""
    return {name: k for k, measure in enumerate(measures) for name in (measure.name, measure.column(words))}
