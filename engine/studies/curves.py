"""How a case's runs went over time, boiled down while they stream from the store."""

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from engine.studies.plan import Case
from engine.studies.store import Store
from engine.studies.trial import CURVES, own_curves, sampled_cycles


@dataclass(frozen=True)
class MeanCurves:
    cycles: np.ndarray
    mean: dict[str, np.ndarray]  # by the names in CURVES, and those of the user's own measures
    sd: dict[str, np.ndarray]  # between runs; 0 with one run


def mean_curves(store: Store, case: Case) -> MeanCurves:
    """By Welford's method, since profits are large and their spread is small."""
    cycles = sampled_cycles(case.settings.cycles)
    names = (*CURVES, *(measure.name for measure in case.settings.measures))
    mean, squares = np.zeros((2, len(names), len(cycles)))
    count = 0
    for count, (packed, measures) in enumerate(store.runs(case, "curves", "measures"), 1):
        curves = np.frombuffer(packed, "<f8").reshape(len(CURVES), -1)
        curves = np.vstack([curves, own_curves(case, measures)]) if case.settings.measures else curves
        step = curves - mean
        mean += step / count
        squares += step * (curves - mean)
    if case.open_ended and count:  # each run was sampled evenly over its own length
        cycles = np.linspace(1, np.mean(list(store.runs(case, "cycles_run"))), len(cycles))
    sd = np.sqrt(squares / max(count - 1, 1))
    return MeanCurves(cycles, dict(zip(names, mean, strict=True)), dict(zip(names, sd, strict=True)))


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
    values: np.ndarray  # the best value so far; NaN if the budget is too small for one cycle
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
        before_any = np.full((1, 2), np.nan)
        gains_made = np.searchsorted(gains[:, 0], allowed, side="right")
        seeds.append(seed)
        standings.append(np.vstack([before_any, gains])[gains_made])
    table = np.array(standings).reshape(len(seeds), *allowed.shape, 2)
    return Standings(np.array(seeds, np.int64), values=table[..., 1], cycles=table[..., 0])
