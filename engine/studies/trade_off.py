"""What a sweep shows of the trade-off between intensification and diversification, at each of several budgets."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.studies.balance import Balance, Finding, changed_places, find_balance
from engine.studies.statistics import Unsolved
from engine.studies.store import Store
from engine.studies.sweep import Sweep, SweepRuns, read_runs

_SHORT_RUN = 1 / 30  # of the whole run


class Edge(NamedTuple):
    """A side of the map beyond which a parameter could go on."""

    name: str
    larger: bool


@dataclass(frozen=True)
class MapAtBudget:
    """The map after one budget. Its arrays hold each cell's mean over the seeds."""

    budget: int  # in solutions built
    reference: float  # the value that the gaps are to
    gaps: np.ndarray
    measures: dict[str, np.ndarray]
    balance: Balance
    examples: dict[str, int]  # for each region that the runs bear out, the cell that shows it most clearly
    edges: list[Edge]  # on which the best cell lies


class Shift(NamedTuple):
    """Two budgets between which the best region clearly moves."""

    short: MapAtBudget
    long: MapAtBudget
    towards_patience: bool  # whether the later winners' ants are the slower to agree


@dataclass(frozen=True)
class TradeOff:
    runs: SweepRuns
    snapshots: list[MapAtBudget]  # by rising budget
    shift: Shift | None

    @property
    def sweep(self) -> Sweep:
        return self.runs.sweep

    def after(self, budget: int | None) -> MapAtBudget:
        """The first snapshot with at least that budget, or else the last."""
        large_enough = (snapshot for snapshot in self.snapshots if budget and snapshot.budget >= budget)
        return next(large_enough, self.snapshots[-1])


def read_trade_off(store: Store, sweep: Sweep, budgets: Iterable[int]) -> TradeOff:
    """At those of the budgets by which every run had found a solution."""
    runs = read_runs(store, sweep, budgets)
    solved = ~np.isinf(runs.values).any(axis=(1, 2))
    if not solved.any():
        raise Unsolved(sweep.cases[0].settings.kind.words.solution)
    return find_trade_off(runs if solved.all() else read_runs(store, sweep, runs.budgets[solved].tolist()))


def find_trade_off(runs: SweepRuns) -> TradeOff:
    snapshots = []
    for stop, (gaps, reference) in enumerate(zip(runs.gaps, runs.references, strict=True)):
        balance = find_balance(gaps, runs.measures["similarity"][stop])
        means = gaps.mean(axis=1)
        examples = _examples(runs.sweep, means, balance)
        can_improve = "best" in examples and means[examples["best"]] > 0
        snapshot = MapAtBudget(
            budget=int(runs.budgets[stop]),
            reference=float(reference),
            gaps=means,
            measures={name: values[stop].mean(axis=1) for name, values in runs.measures.items()},
            balance=balance,
            examples=examples,
            edges=_edges(runs.sweep, examples["best"]) if can_improve else [],
        )
        snapshots.append(snapshot)
    return TradeOff(runs, snapshots, _shift(runs, snapshots))


def _examples(sweep: Sweep, gaps: np.ndarray, balance: Balance) -> dict[str, int]:
    """The best cell, and the worst of each side. Of cells that tie, it is the nearest to the best region's middle."""
    if balance.finding is not Finding.BEST_REGION:
        return {}
    places = sweep.places
    distances = np.linalg.norm(places - places[balance.regions.best].mean(axis=0), axis=1)
    examples = {}
    for name, region in balance.regions._asdict().items():
        ranking = np.lexsort((distances, gaps if name == "best" else -gaps))
        if region.any():
            examples[name] = int(ranking[region[ranking]][0])
    return examples


def _edges(sweep: Sweep, cell: int) -> list[Edge]:
    case = sweep.cases[cell]
    edges = []
    for axis in (sweep.rows, sweep.columns):
        if not axis.numeric:
            continue
        value = case.settings.values[axis.name]
        parameter = sweep.parameter(axis)
        if value == axis.values[0] and value > parameter.low:
            edges.append(Edge(axis.name, larger=False))
        elif value == axis.values[-1] and value < parameter.high:
            edges.append(Edge(axis.name, larger=True))
    return edges


def _shift(runs: SweepRuns, snapshots: list[MapAtBudget]) -> Shift | None:
    """Only one pair of budgets is tested, since one of many would pass by luck."""
    long = snapshots[-1]
    stop = int(np.searchsorted(runs.budgets, 0.9 * _SHORT_RUN * long.budget))
    short = snapshots[stop]
    if short is long or not (short.examples and long.examples) or short.examples["best"] == long.examples["best"]:
        return None
    if not changed_places(runs.gaps[stop], runs.gaps[-1]):
        return None
    early_similarity = short.measures["similarity"]
    patient = early_similarity[long.balance.regions.best].mean() < early_similarity[short.balance.regions.best].mean()
    return Shift(short, long, bool(patient))
