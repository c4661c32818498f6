"""What the five papers print in their tables. `engine.problems.papers` cites each in full.

The table "acotsp" is our own measurement of Thomas Stützle's program ACOTSP (MLopez-Ibanez/ACOTSPQAP at 17c40f4),
with the textbook's values and no neighbour lists, local search or restarts. Each run of `mmas` had a process of its
own, since that program lets a run deposit the best tour of the run before.
"""

import csv
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from engine.colony.instance import ProblemInstance
from engine.published.benchmarks import benchmark_name

STATISTICS = {  # {value} stands for the problem's own word: profit or length
    "mean": "mean {value}",
    "best": "best {value}",
    "cycles": "cycles to best",
    "lp_gap": "% from best to LP bound",
    "solutions": "solutions to best",
}
# The tables that hold a variant's mean on single benchmarks, in order of preference.
_CREDITS = {
    "alaya-2004-1": "Alaya 2004",
    "alaya-2004-2": "Alaya 2004",
    "alaya-2004-3": "Alaya 2004",
    "ke-2010-1": "Ke 2010",
    "ke-2010-3": "Ke 2010, in 100 s",
}


@dataclass(frozen=True)
class Entry:
    """One setting on one row of a table."""

    setting: str  # a variant, then any values that are not its own: "dmmas-ls alpha=0"
    subject: str  # a benchmark, a class such as "5.100.00-09", or a swept value such as "ants=20"
    runs: int | None
    sd: float | None  # of the profit or length
    values: dict[str, float]  # by the keys of STATISTICS


@cache
def tables() -> dict[str, list[Entry]]:
    """By paper and table number, as "ke-2010-3". ρ is turned into evaporation."""
    found: dict[str, list[Entry]] = {}
    for row in csv.DictReader((files(__package__) / "results.csv").read_text("utf-8").splitlines()):
        runs = int(row["runs"]) if row["runs"] else None
        sd = float(row["sd"]) if row["sd"] else None
        values = {name: float(row[name]) for name in STATISTICS if row[name]}
        found.setdefault(row["table"], []).append(Entry(row["setting"], row["subject"], runs, sd, values))
    return found


def published_mean(instance: ProblemInstance, variant: str) -> tuple[float, str] | None:
    """The mean profit that a paper reports for this variant on this benchmark, and a short credit."""
    name = benchmark_name(instance)
    for table, credit in _CREDITS.items():
        for entry in tables()[table]:
            if (entry.subject, entry.setting) == (name, variant) and "mean" in entry.values:
                return entry.values["mean"], credit
    return None
