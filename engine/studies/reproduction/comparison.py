"""Our runs beside a published figure, and how far apart chance alone would put them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

import numpy as np
from scipy.stats import nhypergeom

from engine.published.results import Entry
from engine.studies.plan import Case
from engine.studies.reproduction.experiments import Pools
from engine.studies.store import Store


@dataclass(frozen=True)
class Comparison:
    statistic: str
    setting: str
    subject: str
    published: float
    ours: float
    error: float  # the standard error of the difference; NaN where the runs are too few to tell

    @property
    def difference(self) -> float:
        return self.ours - self.published


def compare(store: Store, entry: Entry, pools: Pools) -> list[Comparison]:
    """One comparison for each statistic that the paper gives."""
    found = []
    for statistic, published in entry.values.items():
        values, errors = zip(*(_estimate(store, entry, statistic, pool) for pool in pools), strict=True)
        error = math.hypot(*errors) / len(pools)
        found.append(Comparison(statistic, entry.setting, entry.subject, published, fmean(values), error))
    return found


def overall(rows: Sequence[Comparison], independent: bool) -> Comparison:
    """The mean of several rows. Errors of rows that share their instances do not cancel."""
    errors = [row.error for row in rows]
    error = (math.hypot(*errors) if independent else sum(errors)) / len(rows)
    published = fmean(row.published for row in rows)
    ours = fmean(row.ours for row in rows)
    return Comparison(rows[0].statistic, rows[0].setting, f"mean of {len(rows)}", published, ours, error)


def _estimate(store: Store, entry: Entry, statistic: str, pool: list[Case]) -> tuple[float, float]:
    profits, cycles = np.array([run for case in pool for run in store.runs(case, "best_profit", "best_cycle")]).T
    if statistic == "mean":
        return _mean(profits, entry.runs, entry.sd)
    if statistic in ("cycles", "solutions"):
        return _mean(cycles * (pool[0].settings.ants if statistic == "solutions" else 1), entry.runs, None)
    best, error = best_of(profits, entry.runs and entry.runs * len(pool))
    if statistic == "best":
        return best, error
    lp_bound = pool[0].settings.kind.lp_bound
    assert lp_bound, "only a problem with an LP bound has a published gap to it"
    bound = lp_bound(pool[0].instance)
    return 100 * (1 - best / bound), 100 * error / bound


def _mean(values: np.ndarray, their_runs: int | None, their_sd: float | None) -> tuple[float, float]:
    """The variance is pooled, as in Student's test: a few runs that happen to agree must not shrink the error."""
    squares = float(values.var()) * len(values)
    freedom = len(values) - 1
    if their_runs and their_sd is not None:
        squares = squares + their_sd**2 * (their_runs - 1)
        freedom = freedom + their_runs - 1
    variance = squares / freedom if freedom else math.nan
    return float(values.mean()), math.sqrt(variance * (1 / len(values) + 1 / (their_runs or math.nan)))


def best_of(profits: np.ndarray, their_runs: int | None) -> tuple[float, float]:
    """The expected best of as many runs as the paper made, and the error of its difference from another such best.

    With fewer runs than the paper it is just our best, which must be expected to fall short.
    """
    count = len(profits)
    if not their_runs or count < their_runs:
        return float(profits.max()), math.nan
    falling = np.sort(profits)[::-1]
    rank = np.arange(count)
    # The best of a subset has `rank` runs above it, all of them left out.
    expected = falling @ nhypergeom.pmf(rank, count, count - their_runs, 1)
    # For the spread, draw with replacement: without, a subset of all the runs would never vary.
    chances = (1 - rank / count) ** their_runs - (1 - (rank + 1) / count) ** their_runs
    variance = chances @ (falling - chances @ falling) ** 2
    return float(expected), math.sqrt(variance * (1 + their_runs / count))
