"""A sweep is a grid of settings that differ in two parameters. This finds those of a study, and reads their runs."""

import itertools
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engine.colony.parameters import Parameter
from engine.problems.optima import with_optimum
from engine.studies.curves import best_after
from engine.studies.plan import Case
from engine.studies.store import Store
from engine.studies.trial import CURVES, sampled_cycles

MOST_CELLS = 400
MEASURES = CURVES[1:]
AVERAGED = ("similarity", "avg_distance")  # re-sampling already counts all the solutions built so far
_ROUND_NUMBERS = (1, 1.5, 2, 3, 5, 7)  # times each power of ten


@dataclass(frozen=True)
class Axis:
    name: str  # of the parameter
    values: tuple[Any, ...]  # rising numbers, or names of rules

    @property
    def numeric(self) -> bool:
        return not isinstance(self.values[0], str)


@dataclass(frozen=True)
class Sweep:
    rows: Axis
    columns: Axis
    cases: tuple[Case, ...]  # the cells, row after row

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows.values), len(self.columns.values)

    @property
    def places(self) -> np.ndarray:
        """Each cell's row and column."""
        return np.array(list(np.ndindex(self.shape)))

    def parameter(self, axis: Axis) -> Parameter:
        return self.cases[0].settings.parameters[axis.name]

    @property
    def ants(self) -> int | None:
        """The number of ants, if it is the same in all cells. Only then do equal cycles make a fair budget."""
        counts = {case.settings.ants for case in self.cases}
        return counts.pop() if len(counts) == 1 else None


def sweeps(cases: Sequence[Case]) -> list[Sweep]:
    """Each full grid among these cases in which two parameters vary and nothing else does."""
    varied = list(dict.fromkeys(name for case in cases for name in case.varied))
    found = []
    for pair in itertools.combinations(varied, 2):
        groups: defaultdict[Hashable, list[Case]] = defaultdict(list)
        for case in cases:
            if all(name in case.varied for name in pair):
                others = tuple(case.settings.values.get(name) for name in varied if name not in pair)
                groups[case.instance, case.variant, case.turns, others].append(case)
        found += [sweep for group in groups.values() if (sweep := _as_grid(group, *pair))]
    return found


def _as_grid(cases: list[Case], row_name: str, column_name: str) -> Sweep | None:
    rows = _axis(cases, row_name)
    columns = _axis(cases, column_name)
    by_place = {(case.settings.values[row_name], case.settings.values[column_name]): case for case in cases}
    places = list(itertools.product(rows.values, columns.values))
    if min(len(rows.values), len(columns.values)) < 2 or not len(places) == len(by_place) == len(cases) <= MOST_CELLS:
        return None
    return Sweep(rows, columns, tuple(by_place[place] for place in places))


def _axis(cases: list[Case], name: str) -> Axis:
    axis = Axis(name, tuple(dict.fromkeys(case.settings.values[name] for case in cases)))
    return replace(axis, values=tuple(sorted(axis.values))) if axis.numeric else axis


@dataclass(frozen=True)
class SweepRuns:
    """A sweep's runs as they stood after each of several budgets.

    The arrays are indexed [budget, cell, seed]. They hold the seeds that every cell has finished, so that all cells
    are compared on equal terms. Until there is such a seed they hold the first one, with NaN where it is missing.
    """

    sweep: Sweep
    seeds: int  # that every cell has finished
    budgets: np.ndarray  # in solutions built
    values: np.ndarray  # each run's best profit or length
    measures: dict[str, np.ndarray]  # re-sampling at that budget; similarity and distance as means up to it
    levels: dict[str, np.ndarray]  # each measure as it stood at that budget

    @property
    def references(self) -> np.ndarray:
        """For each budget, the best value known by then: the optimum, or the best of the literature and these runs."""
        instance = with_optimum(self.sweep.cases[0].instance)
        better = np.fmin if instance.minimize else np.fmax
        found = better.reduce(self.values, axis=(1, 2))
        return found if instance.best_known is None else better(found, instance.best_known)

    @property
    def gaps(self) -> np.ndarray:
        """How far each run fell short of the reference, in per cent."""
        references = self.references[:, None, None]
        return 100 * abs(self.values - references) / np.where(references == 0, 1, abs(references))


def budget_range(store: Store, sweep: Sweep) -> tuple[int, int]:
    """The fewest solutions that give every cell one cycle, and the most that any cell may build."""
    fewest = max(case.settings.ants for case in sweep.cases)
    most = max(case.settings.ants * store.cycles(case) for case in sweep.cases)
    return fewest, most


def budget_stops(store: Store, sweep: Sweep) -> list[int]:
    """Round budgets, in solutions, that rise by similar factors up to the whole run."""
    fewest, most = budget_range(store, sweep)
    unit = sweep.ants or 1
    least = max(fewest, most / 100)
    round_counts = (digits * 10**power for power in range(len(str(most))) for digits in _ROUND_NUMBERS)
    stops = [int(count) * unit for count in round_counts if count == int(count)]
    return [*(stop for stop in stops if least <= stop < 0.9 * most), most]


def read_runs(store: Store, sweep: Sweep, budgets: Iterable[int]) -> SweepRuns:
    stops = np.array(list(budgets))
    standings = [best_after(store, case, stops) for case in sweep.cases]
    finished = sorted(set.intersection(*(set(standing.seeds.tolist()) for standing in standings)))
    column_of = {seed: column for column, seed in enumerate(finished or [store.plan.seeds[0]])}
    shape = (len(stops), len(sweep.cases), len(column_of))
    values = np.full(shape, np.nan)
    measures = {name: np.full(shape, np.nan) for name in MEASURES}
    levels = {name: np.full(shape, np.nan) for name in MEASURES}
    for cell, (case, standing) in enumerate(zip(sweep.cases, standings, strict=True)):
        for seed, best in zip(standing.seeds.tolist(), standing.values, strict=True):
            if seed in column_of:
                values[:, cell, column_of[seed]] = best
        for seed, cycles_run, packed in store.runs(case, "seed", "cycles_run", "curves"):
            if seed not in column_of:
                continue
            cycles = np.minimum(stops // case.settings.ants, cycles_run)
            for name, (level, mean) in _measures_after(case, cycles_run, packed, cycles).items():
                levels[name][:, cell, column_of[seed]] = level
                measures[name][:, cell, column_of[seed]] = mean if name in AVERAGED else level
    return SweepRuns(sweep, len(finished), stops, values, measures, levels)


def _measures_after(
    case: Case, cycles_run: int, packed: bytes, cycles: np.ndarray
) -> dict[str, tuple[np.ndarray, np.ndarray]]:
    """Each measure of one run in those cycles, and its mean up to them, from the points that the store keeps."""
    curves = dict(zip(CURVES, np.frombuffer(packed, "<f8").reshape(len(CURVES), -1), strict=True))
    sampled = sampled_cycles(case.settings.cycles)
    if case.open_ended:  # such a run was sampled evenly over its own length
        sampled = np.linspace(1, cycles_run, len(sampled))
    found = {}
    for name in MEASURES:
        known = ~np.isnan(curves[name])  # the first cycle has no distance, and one ant has no similarity
        if known.any():
            found[name] = _level_and_mean(sampled[known], curves[name][known], cycles)
    return found


def _level_and_mean(sampled: np.ndarray, curve: np.ndarray, cycles: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The curve runs straight from one kept point to the next, so the area under it is a sum of trapezoids."""
    level = np.interp(cycles, sampled, curve)
    areas = np.append(0, np.cumsum(np.diff(sampled) * (curve[:-1] + curve[1:]) / 2))
    before = np.maximum(np.searchsorted(sampled, cycles, side="right") - 1, 0)
    area = areas[before] + (cycles - sampled[before]) * (curve[before] + level) / 2
    span = cycles - sampled[0]
    return level, np.divide(area, span, out=level.copy(), where=span > 0)
