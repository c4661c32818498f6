"""One run of a study, boiled down to a record of bounded size."""

import json
import math
import time
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from engine.errors import InputError
from engine.runs.result import result_of
from engine.runs.timeline import Timeline
from engine.studies.plan import Case

CURVES = ("best_value", "similarity", "resampling", "avg_distance")
ANTS_MEAN = "mean_value"  # its curve is kept among the `measures`, and older runs lack it
_MOST_POINTS = 100


class Trial(NamedTuple):
    case_id: int
    case: Case
    seed: int
    most_seconds: float = math.inf  # of processor time; a run that is set to take longer is refused


class Outcome(NamedTuple):
    """A row of the store."""

    case_id: int
    seed: int
    best_profit: float  # or length, or value: the file's columns are named for the knapsack
    best_cycle: int
    cycles_run: int
    mean_similarity: float
    resampling: float
    mean_distance: float
    best_items: str  # separated by spaces
    gains: bytes  # little-endian float64 [gains, 2]: each cycle that improved the best, and the new best
    curves: bytes  # little-endian float64 [CURVES, sampled cycles]
    seconds: float | None
    measures: str | None  # JSON: for each of the user's own measures, its `mean` and its `curve` at the sampled cycles


def sampled_cycles(cycles: int) -> np.ndarray:
    """The cycles at which a run's curves are kept."""
    return np.linspace(1, cycles, min(cycles, _MOST_POINTS)).round().astype(int)


def run_trial(trial: Trial, wanted: Callable[[], bool] = lambda: True) -> Outcome | None:
    """The run that `solve()` gives for that seed, or None if it ceased to be wanted."""
    case = trial.case
    timeline = Timeline(case.instance, case.settings, trial.seed, case.changes)
    timeline.advance()
    began = time.thread_time()  # from here, since the first cycle may have to compile
    look = time.monotonic() + 1
    while not timeline.finished:
        if case.time_limit is not None and time.thread_time() - began >= case.time_limit:
            break
        timeline.advance()
        if time.monotonic() > look:
            look += 0.25
            if not wanted():
                return None
            expected = (time.thread_time() - began) * case.settings.cycles / timeline.now.number
            _check_pace(trial, min(expected, case.time_limit or math.inf))
    return _outcome(trial, timeline)


def _check_pace(trial: Trial, seconds: float) -> None:
    if seconds > trial.most_seconds:
        raise InputError(
            f"One run of {trial.case.label} would take about {seconds:,.0f} s, and the limit here is "
            f"{trial.most_seconds:g} s. Use fewer cycles, ants or items."
        )


def _outcome(trial: Trial, timeline: Timeline) -> Outcome:
    result = result_of(timeline)
    column = timeline.history.column
    last = timeline.now.number
    best = column("best_value")
    raised = np.flatnonzero((np.diff(best, prepend=-1) != 0) & ~np.isnan(best))
    # A run that stopped early keeps its last values.
    sampled = np.minimum(sampled_cycles(trial.case.settings.cycles), last) - 1
    if trial.case.open_ended:
        sampled = np.linspace(0, last - 1, len(sampled)).round().astype(int)
    measures = {measure.name: _boiled_down(column(measure.name), sampled) for measure in trial.case.settings.measures}
    measures[ANTS_MEAN] = {"curve": list(map(_in_brief, column(ANTS_MEAN)[sampled].tolist()))}
    return Outcome(
        trial.case_id,
        trial.seed,
        result.best_value,
        result.best_cycle,
        last,
        float(column("similarity").mean()),
        float(column("resampling")[-1]),
        float(column("avg_distance")[1:].mean()) if last > 1 else math.nan,
        " ".join(map(str, result.best_picks)),
        np.column_stack([raised + 1, best[raised]]).astype("<f8").tobytes(),
        np.array([column(name)[sampled] for name in CURVES], "<f8").tobytes(),
        result.seconds,
        json.dumps(measures, separators=(",", ":")),
    )


def _boiled_down(values: np.ndarray, sampled: np.ndarray) -> dict[str, Any]:
    """JSON has no NaN, so a gap is None."""
    known = values[~np.isnan(values)]
    curve = [None if math.isnan(value) else value for value in values[sampled].tolist()]
    return {"mean": known.mean() if len(known) else None, "curve": curve}


def _in_brief(value: float) -> float | None:
    return float(f"{value:.7g}") if math.isfinite(value) else None


def ants_mean_curve(case: Case, measures: str | None) -> np.ndarray:
    """From an outcome's `measures`, the mean value of a cycle's ants. It is all NaN if the run did not keep it."""
    points = len(sampled_cycles(case.settings.cycles))
    stored = json.loads(measures or "{}").get(ANTS_MEAN)
    return np.array(stored["curve"], float).reshape(points) if stored else np.full(points, np.nan)


def own_curves(case: Case, measures: str) -> np.ndarray:
    """From an outcome's `measures`, a row for each of the case's own measures."""
    stored = json.loads(measures)
    curves = np.array([stored[measure.name]["curve"] for measure in case.settings.measures], float)
    return curves.reshape(len(case.settings.measures), len(sampled_cycles(case.settings.cycles)))
