"""Whether the trade-off map's sentence is true: python -m benchmarks.trade_off_claims FOLDER

Each claim of a map is checked on 20 fresh seeds. Then the runs are shuffled among the settings, after which any best
region is a false one. FOLDER keeps the studies, so that a second call runs nothing.
"""

import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.stats import ttest_1samp

from dashboard.setups.setup import recipe
from dashboard.setups.sweeps import SEEDS, sweep_plan
from engine.library import by_name
from engine.studies.balance import Finding, find_balance
from engine.studies.execute import execute
from engine.studies.pool import Pool
from engine.studies.store import Store
from engine.studies.sweep import SweepRuns, budget_stops, read_runs, sweeps
from engine.studies.trade_off import TradeOff, find_trade_off

COLONIES = (
    ("cb-5x100", "vertex-ak", 1000),
    ("towns-50", "mmas", 1000),
    ("cb-5x100", "dmmas", 200),
    ("towns-50", "ant-system", 300),
    ("cb-5x100", "edge-ak", 1000),
)
FRESH_SEEDS = 20
SHUFFLES = 200


def stored_runs(folder: Path, name: str, variant: str, cycles: int) -> SweepRuns:
    instance = by_name(name)
    settings = recipe(instance, {"variant": variant, "cycles": cycles}).settings
    plan = sweep_plan(instance, variant, settings, seeds=SEEDS + FRESH_SEEDS)
    with Store(folder / f"{name}-{variant}.db", plan) as store:
        execute(store, Pool())
        (sweep,) = sweeps(plan.cases)
        return read_runs(store, sweep, budget_stops(store, sweep))


def with_seeds(runs: SweepRuns, seeds: slice) -> SweepRuns:
    values = runs.values[..., seeds]
    measures = {name: array[..., seeds] for name, array in runs.measures.items()}
    levels = {name: array[..., seeds] for name, array in runs.levels.items()}
    return replace(runs, seeds=values.shape[-1], values=values, measures=measures, levels=levels)


def claims(told: TradeOff, fresh: SweepRuns) -> Iterator[tuple[str, np.ndarray]]:
    """Each claim that the map makes at any budget, and for each fresh seed a number that it says is above zero."""
    gaps = fresh.gaps

    def excess(values: np.ndarray, region: np.ndarray, other: np.ndarray | list[int]) -> np.ndarray:
        return values[region].mean(axis=0) - values[other].mean(axis=0)

    for stop, snapshot in enumerate(told.snapshots):
        if snapshot.balance.finding is not Finding.BEST_REGION:
            continue
        best, diverse, intense = snapshot.balance.regions
        similarity = fresh.measures["similarity"][stop]
        yield "the best region beats the rest", excess(gaps[stop], ~best, best)
        yield "so does the named setting", excess(gaps[stop], ~best, [snapshot.examples["best"]])
        if diverse.any():
            yield "too little is worse", excess(gaps[stop], diverse, best)
            yield "its ants agree less", excess(similarity, best, diverse)
        if intense.any():
            yield "too much is worse", excess(gaps[stop], intense, best)
            yield "its ants agree more", excess(similarity, intense, best)
    if shift := told.shift:
        early = shift.short.balance.regions.best
        late = shift.long.balance.regions.best
        yield "the region moves", excess(gaps[fresh.budgets.tolist().index(shift.short.budget)], late, early)
        yield "the region moves", excess(gaps[-1], early, late)


def false_regions(runs: SweepRuns, within_seeds: bool, shuffles: int) -> int:
    """How many shuffled maps claim a best region at any of their budgets."""
    random = np.random.default_rng(1)
    gaps = runs.gaps.reshape(len(runs.budgets), -1)
    similarity = runs.measures["similarity"].reshape(gaps.shape)
    places = np.arange(gaps.shape[1]).reshape(-1, runs.seeds)
    count = 0
    for _ in range(shuffles):
        order = random.permuted(places, axis=0 if within_seeds else None)
        findings = (find_balance(*arrays).finding for arrays in zip(gaps[:, order], similarity[:, order], strict=True))
        count += Finding.BEST_REGION in findings
    return count


def report(runs: SweepRuns, seeds: int) -> None:
    first = with_seeds(runs, slice(seeds))
    made = Counter()
    held = Counter()
    clear = Counter()
    for claim, differences in claims(find_trade_off(first), with_seeds(runs, slice(SEEDS, None))):
        made[claim] += 1
        held[claim] += differences.mean() > 0
        clear[claim] += ttest_1samp(differences, 0, alternative="greater").pvalue < 0.05
    print(f"  from {seeds} seeds: {made.total()} claims, {held.total()} hold, {clear.total()} of them with p < 0.05")
    for claim in made:
        if clear[claim] < made[claim]:
            print(f"    {claim}: made {made[claim]}, holds {held[claim]}, clearly {clear[claim]}")


def main(folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    for name, variant, cycles in COLONIES:
        runs = stored_runs(folder, name, variant, cycles)
        print(f"{variant} on {name}, {len(runs.budgets)} budgets up to {cycles:,} cycles")
        for seeds in (3, 5, SEEDS):
            report(runs, seeds)
        first = with_seeds(runs, slice(SEEDS))
        counts = [false_regions(first, within_seeds, SHUFFLES) for within_seeds in (True, False)]
        print(f"  false regions in {SHUFFLES} maps: {counts[0]} shuffled within seeds, {counts[1]} across", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
