"""A study as rows, streamed from its store: tidy CSV, and the CSV that IOHanalyzer reads."""

import csv
import json
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TextIO

import numpy as np

from engine.files.cells import as_text
from engine.studies.statistics import Summary, reference_name, reference_value
from engine.studies.store import Store

SUMMARY_NUMBERS = ("best", "median", "worst", "mean", "sd", "gap", "cycles_to_best", "seconds", "p_value", "effect")
_RESULTS = ("best_profit", "best_cycle", "cycles_run", "mean_similarity", "resampling", "mean_distance", "best_items")
_MOST_IOH_ROWS = 200_000
_FEWEST_COUNTS = 20


def tidy_rows(store: Store) -> Iterator[list[Any]]:
    """A header, then a row for each run."""
    varied = store.plan.varied + (["changes"] if any(case.changes for case in store.plan.cases) else [])
    value = _value_column(store)
    own = list({m.name: 0 for case in store.plan.cases for m in case.settings.measures})
    results = [value, *_RESULTS[1:-1], _picks_column(store), "seconds"]
    yield [
        "instance",
        "variant",
        "seed",
        *varied,
        *results,
        *(f"{of}_{name}" for name in own for of in ("last", "mean")),
    ]
    for case in store.plan.cases:
        values = case.settings.in_use() | {"changes": case.turns}
        chosen = [str(value) if isinstance(value, str) else value for value in map(values.get, varied)]
        for seed, *results, measures in store.runs(case, "seed", *_RESULTS, "seconds", "measures"):
            stored = json.loads(measures) if case.settings.measures else {}
            taken = {m.name: (stored[m.name]["curve"][-1], stored[m.name]["mean"]) for m in case.settings.measures}
            measured = (number for name in own for number in taken.get(name, (None, None)))
            yield [case.instance.name, case.variant, seed, *chosen, *results, *measured]


def summary_rows(tables: Iterable[Sequence[Summary]]) -> Iterator[list[Any]]:
    """A header, then a row for each setting in each instance's table. What is not known is None."""
    yield ["instance", "setting", "runs", *SUMMARY_NUMBERS, "verdict", "gap_from", "gap_from_value"]
    for table in filter(None, tables):
        gap_from = (reference_name(table), float(reference_value(table)))
        for row in table:
            numbers = (
                None if not math.isfinite(value := getattr(row, name)) else float(value) for name in SUMMARY_NUMBERS
            )
            yield [row.case.instance.name, row.case.label, len(row.values), *numbers, row.verdict, *gap_from]


def _value_column(store: Store) -> str:
    """best_profit or best_length, or best_value where a study has several kinds of problem."""
    words = {case.settings.kind.words.value for case in store.plan.cases}
    return f"best_{words.pop() if len(words) == 1 else 'value'}"


def _picks_column(store: Store) -> str:
    """best_items or best_tour, or best_picks where a study has several kinds of problem."""
    names = {case.settings.kind.words.best_picks for case in store.plan.cases}
    return names.pop() if len(names) == 1 else "best_picks"


def ioh_rows(store: Store) -> Iterator[list[Any]]:
    """A header, then each run's best value at every count of one grid, from its first cycle to its setting's budget.

    Evaluations are solutions built. IOHanalyzer freezes a run at the first count that another run of its setting
    has and it lacks, so a row for each gain alone would not do.
    """
    yield ["evaluations", _value_column(store), "function", "algorithm", "dimension", "run"]
    grid = _evaluation_grid(store)
    for case in store.plan.cases:
        ants = case.settings.ants
        about = (case.instance.name, case.label, case.instance.n)
        counts = grid[(grid >= ants) & (grid <= ants * store.cycles(case))]
        for seed, packed in store.runs(case, "seed", "gains"):
            cycles, profits = _gains(packed)
            gains_made = np.searchsorted(cycles * ants, counts, side="right")
            for count, made in zip(counts.tolist(), gains_made.tolist(), strict=True):
                if made:  # else the run has no solution yet
                    yield [count, float(profits[made - 1]), *about, seed]


def _evaluation_grid(store: Store) -> np.ndarray:
    """The counts at which any run gained, thinned if they are too many, and each setting's first and last."""
    gained: set[float] = set()
    ends: set[int] = set()
    runs = 0
    for case in store.plan.cases:
        ends |= {case.settings.ants, case.settings.ants * store.cycles(case)}
        for (packed,) in store.runs(case, "gains"):
            gained.update((_gains(packed)[0] * case.settings.ants).tolist())
            runs += 1
    counts = np.array(sorted(gained), np.int64)
    most = max(_FEWEST_COUNTS, _MOST_IOH_ROWS // max(runs, 1))
    if len(counts) > most:  # evenly by rank, so the grid stays dense where gains are
        counts = counts[np.linspace(0, len(counts) - 1, most).round().astype(int)]
    return np.union1d(counts, list(ends))


def _gains(packed: bytes) -> np.ndarray:
    """Two rows: the cycles in which a run's best value improved, and to what."""
    return np.frombuffer(packed, "<f8").reshape(-1, 2).T


def write_csv(rows: Iterable[list[Any]], file: TextIO) -> None:
    csv.writer(file).writerows(map(_cell, row) for row in rows)


def _cell(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else as_text(value)
