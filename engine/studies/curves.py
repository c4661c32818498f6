"""How a case's runs went over time, boiled down while they stream from the store."""

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from engine.studies.plan import Case
from engine.studies.store import Store
from engine.studies.trial import ANTS_MEAN, CURVES, ants_mean_curve, own_curves, sampled_cycles

BANDS = {"sd": "of one standard deviation", "range": "from the lowest run to the highest"}


@dataclass(frozen=True)
class MeanCurves:
    cycles: np.ndarray
    mean: dict[str, np.ndarray]  # by the names in CURVES, those of the user's own measures, and ANTS_MEAN if it is kept
    sd: dict[str, np.ndarray]  # between runs; 0 with one run
    lowest: dict[str, np.ndarray]
    highest: dict[str, np.ndarray]

    def band(self, name: str, kind: str) -> tuple[np.ndarray, np.ndarray]:
        """The lower and the upper edge of the runs' spread. `kind` is one of BANDS."""
        if kind == "range":
            return self.lowest[name], self.highest[name]
        return self.mean[name] - self.sd[name], self.mean[name] + self.sd[name]


def mean_curves(store: Store, case: Case) -> MeanCurves:
    """By Welford's method, since profits are large and their spread is small."""
    cycles = sampled_cycles(case.settings.cycles)
    names = [*CURVES, *(measure.name for measure in case.settings.measures), ANTS_MEAN]
    shape = (len(names), len(cycles))
    mean = np.zeros(shape)
    squares = np.zeros(shape)
    lowest = np.full(shape, np.inf)
    highest = np.full(shape, -np.inf)
    count = 0
    for count, (packed, measures) in enumerate(store.runs(case, "curves", "measures"), 1):
        usual = np.frombuffer(packed, "<f8").reshape(len(CURVES), -1)
        own = own_curves(case, measures) if case.settings.measures else np.empty((0, len(cycles)))
        curves = np.vstack([usual, own, ants_mean_curve(case, measures)])
        step = curves - mean
        mean += step / count
        squares += step * (curves - mean)
        lowest = np.minimum(lowest, curves)
        highest = np.maximum(highest, curves)
    if case.open_ended and count:  # each run was sampled evenly over its own length
        cycles = np.linspace(1, np.mean(list(store.runs(case, "cycles_run"))), len(cycles))
    sd = np.sqrt(squares / max(count - 1, 1))
    if np.isnan(mean[-1]).all():
        names.remove(ANTS_MEAN)
    return MeanCurves(cycles, *(dict(zip(names, table, strict=False)) for table in (mean, sd, lowest, highest)))


def attainment(store: Store, case: Case, target: float) -> tuple[np.ndarray, np.ndarray]:
    """Solutions built, from none to the whole budget, and the share of runs that had reached the target by then."""
    arrivals: Counter[int] = Counter({0: 0, store.cycles(case): 0})
    count = 0
    for (packed,) in store.runs(case, "gains"):
        cycles, values = np.frombuffer(packed, "<f8").reshape(-1, 2).T
        arrivals.update(cycles[values <= target if case.instance.minimize else values >= target][:1].tolist())
        count += 1
    cycles, arrived = np.array(sorted(arrivals.items())).T
    return cycles * case.settings.ants, arrived.cumsum() / max(count, 1)


class Standings(NamedTuple):
    """How a case's finished runs stood after some budget. Each array has a row for each run, by rising seed."""

    seeds: np.ndarray
    values: np.ndarray  # the best value so far; NaN if the budget is too small for one cycle, inf if no tour was found
    cycles: np.ndarray  # the cycle that found it


def best_after(store: Store, case: Case, evaluations: ArrayLike) -> Standings:
    """What a study that allowed each run only so many solutions would have found, read from the stored gains.

    Only whole cycles count, and a run that ended sooner keeps its last value. A list of budgets gives a column each.
    """
    allowed = np.asarray(evaluations) // case.settings.ants
    seeds = []
    standings = []
    for seed, packed in store.runs(case, "seed", "gains"):
        gains = np.frombuffer(packed, "<f8").reshape(-1, 2)
        before_any = np.array([[np.nan, np.inf]])
        gains_made = np.searchsorted(gains[:, 0], allowed, side="right")
        seeds.append(seed)
        standings.append(np.vstack([before_any, gains])[gains_made])
    table = np.array(standings).reshape(len(seeds), *allowed.shape, 2)
    values = np.where(allowed < 1, np.nan, table[..., 1])
    return Standings(np.array(seeds, np.int64), values=values, cycles=table[..., 0])
