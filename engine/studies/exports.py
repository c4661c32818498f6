"""A study as rows, streamed from its store: tidy CSV, and the CSV that IOHanalyzer reads."""

import csv
from collections.abc import Iterable, Iterator
from typing import Any, TextIO

import numpy as np

from engine.files.cells import as_text
from engine.studies.store import Store

_RESULTS = ("best_profit", "best_cycle", "cycles_run", "mean_similarity", "resampling", "mean_distance", "best_items")


def tidy_rows(store: Store) -> Iterator[list[Any]]:
    """A header, then a row for each run."""
    varied = store.plan.varied + (["changes"] if any(case.changes for case in store.plan.cases) else [])
    yield ["instance", "variant", "seed", *varied, *_RESULTS]
    for case in store.plan.cases:
        values = case.settings.in_use() | {"changes": case.turns}
        for seed, *results in store.runs(case, "seed", *_RESULTS):
            yield [case.instance.name, case.variant, seed, *map(values.get, varied), *results]


def ioh_rows(store: Store) -> Iterator[list[Any]]:
    """A header, then a row for each gain and for the end of each run. Evaluations are solutions built."""
    yield ["evaluations", "best_profit", "function", "algorithm", "dimension", "run"]
    for case in store.plan.cases:
        for seed, last, packed in store.runs(case, "seed", "cycles_run", "gains"):
            gains = dict(np.frombuffer(packed, "<f8").reshape(-1, 2).tolist())
            gains[last] = max(gains.values())
            for cycle, profit in gains.items():
                yield [int(cycle) * case.settings.ants, profit, case.instance.name, case.label, case.instance.n, seed]


def write_csv(rows: Iterable[list[Any]], file: TextIO) -> None:
    csv.writer(file).writerows(map(_cell, row) for row in rows)


def _cell(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else as_text(value)
