"""The trade-off map in words. Each sentence says only what the tests in engine/studies/balance.py have found."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from dashboard.wording.text import short
from engine.display import counted
from engine.problems.optima import with_optimum
from engine.studies.balance import FEWEST_SEEDS, Finding
from engine.studies.plan import shown
from engine.studies.sweep import Axis, Sweep
from engine.studies.trade_off import MapAtBudget, TradeOff

SIDE_TITLES = {"diverse": "Too little intensification", "intense": "Too much intensification"}
METHOD = (
    "Each number is a mean over the seeds that all settings have finished. The best region is drawn only if the "
    "settings differ by more than luck. A worse setting is blue if its ants are less similar than in the best region, "
    "and orange if they are more similar, provided that its whole side is clearly worse. "
    "A stronger colour is a larger gap. Similarity and distance are means over the run up to the budget."
)
_ENOUGH_SEEDS = 10  # with fewer, a map that shows no difference may only lack runs
_MOSTLY = 0.5


class Phrase(NamedTuple):
    text: str
    region: str = ""  # "best", "diverse" or "intense", if the phrase speaks of one and takes its colour


def gap_in_digits(gap: float) -> str:
    """Two significant digits, which is all that a mean of ten runs has."""
    if math.isnan(gap):
        return ""
    if gap == 0:
        return "0"
    if gap < 0.0005:
        return "<0.001"
    rounded = float(f"{gap:.2g}")
    decimals = min(max(1 - math.floor(math.log10(rounded)), 0), 3)
    return f"{rounded:,.{decimals}f}"


def budget_count(sweep: Sweep, budget: int) -> int:
    """In cycles if all settings have as many ants, and otherwise in solutions."""
    return budget // (sweep.ants or 1)


def budget_unit(sweep: Sweep) -> str:
    return "cycle" if sweep.ants else sweep.cases[0].settings.kind.words.solution


def budget_in_words(sweep: Sweep, budget: int) -> str:
    return counted(budget_count(sweep, budget), budget_unit(sweep))


def axis_symbol(sweep: Sweep, axis: Axis) -> str:
    symbol = sweep.parameter(axis).symbol
    return symbol if "," in sweep.parameter(axis).label else symbol.lower()


def cell_in_words(sweep: Sweep, cell: int) -> str:
    """Such as "α 2, ρ 0.01"."""
    values = sweep.cases[cell].settings.values
    named = (
        f"{axis_symbol(sweep, axis)} {short(shown(values[axis.name]), 20)}" for axis in (sweep.rows, sweep.columns)
    )
    return ", ".join(named)


def sweep_in_words(sweep: Sweep) -> str:
    """Such as "α × ρ of edge-ak β=2 on cb-5x100"."""
    case = sweep.cases[0]
    others = tuple(name for name in case.varied if name not in (sweep.rows.name, sweep.columns.name))
    axes = f"{axis_symbol(sweep, sweep.rows)} × {axis_symbol(sweep, sweep.columns)}"
    return f"{axes} of {replace(case, varied=others).label} on {short(case.instance.name)}"


def gap_meaning(sweep: Sweep, snapshot: MapAtBudget) -> str:
    case = sweep.cases[0]
    instance = with_optimum(case.instance)
    reference = "the best found here"
    if snapshot.reference == instance.best_known:
        reference = "the optimum" if instance.proven else "the best known"
    return f"how far the best {case.settings.kind.words.solution} is from {reference}"


def sentence(trade_off: TradeOff, snapshot: MapAtBudget) -> list[Phrase]:
    """What the map shows after that budget."""
    seeds = trade_off.runs.seeds
    after = f"After {budget_in_words(trade_off.sweep, snapshot.budget)}"
    finding = snapshot.balance.finding
    if finding is Finding.BEST_REGION:
        return [Phrase(f"{after}, "), *_balance(trade_off.sweep, snapshot), Phrase(".")]
    if not seeds:
        begun = np.count_nonzero(~np.isnan(snapshot.gaps))
        text = f"So far {begun} of the {len(snapshot.gaps)} settings have a run, which is too few to show a trade-off."
    elif finding is Finding.TOO_FEW_SEEDS:
        text = (
            f"This is a rough map from {counted(seeds, 'run')} of each setting: the seeds are still too few, "
            f"for it takes at least {FEWEST_SEEDS} to tell a good setting from a lucky one."
        )
    elif finding is Finding.ALL_EQUAL:
        text = f"{after} there is no trade-off to see: every setting does exactly as well as every other."
    elif seeds < _ENOUGH_SEEDS:
        text = f"{after} no settings are clearly the best: {seeds} seeds are still too few, or there is no trade-off."
    else:
        text = f"{after} there is no trade-off to see: with {seeds:,} runs of each, the differences may be luck."
    return [Phrase(text)]


def _balance(sweep: Sweep, snapshot: MapAtBudget) -> list[Phrase]:
    regions = snapshot.balance.regions

    def gap_of(region: np.ndarray) -> str:
        return f"{gap_in_digits(snapshot.gaps[region].mean())}%"

    example = cell_in_words(sweep, snapshot.examples["best"])
    count = int(regions.best.sum())
    winners = f"{example} does best" if count == 1 else f"{count} settings such as {example} do best"
    phrases = [Phrase(winners, "best"), Phrase(f", with an average gap of {gap_of(regions.best)}, against ")]
    if regions.diverse.any():
        phrases.append(Phrase(f"{gap_of(regions.diverse)} with too little intensification", "diverse"))
    if regions.diverse.any() and regions.intense.any():
        phrases += [Phrase(" and "), Phrase(f"{gap_of(regions.intense)} with too much", "intense")]
    elif regions.diverse.any():
        phrases.append(Phrase(", and none clearly has too much"))
    elif regions.intense.any():
        phrases.append(Phrase(f"{gap_of(regions.intense)} with too much intensification", "intense"))
        phrases.append(Phrase(", and none clearly has too little"))
    else:
        phrases.append(Phrase(f"{gap_of(~regions.best)} elsewhere, but the ants' similarity shows no trade-off"))
    if snapshot.edges:
        axes = {axis.name: axis for axis in (sweep.rows, sweep.columns)}
        beyond = " or ".join(
            f"{'higher' if edge.larger else 'lower'} {axis_symbol(sweep, axes[edge.name])}" for edge in snapshot.edges
        )
        phrases.append(Phrase(f"; the very best lies on the edge, so also try {beyond}"))
    return phrases


def side_title(side: str, count: int | None) -> str:
    """With a count of its settings, where the title would otherwise seem to speak of the whole corner beside it."""
    return SIDE_TITLES[side] if count is None else f"{SIDE_TITLES[side]} in {counted(count, 'cell')}"


def side_in_words(sweep: Sweep, snapshot: MapAtBudget, side: str) -> str:
    """What goes wrong on that side of the map, as its measures show it."""
    if side == "diverse":
        return "the ants agree too little, and search too widely"
    if snapshot.measures["resampling"][snapshot.balance.regions.intense].mean() > _MOSTLY:
        return f"the ants agree too soon, and repeat old {sweep.cases[0].settings.kind.words.solution}s"
    return "the ants agree too soon, and search too narrowly"


def shift_in_words(trade_off: TradeOff) -> str:
    """How the best region depends on the budget. Empty if the runs show nothing of that."""
    sweep = trade_off.sweep
    clear = [snapshot for snapshot in trade_off.snapshots if snapshot.examples]
    if clear and clear[-1] is not trade_off.snapshots[-1]:
        return f"The settings clearly differ only in shorter runs, as after {budget_in_words(sweep, clear[-1].budget)}."
    if not (shift := trade_off.shift):
        return ""
    early = cell_in_words(sweep, shift.short.examples["best"])
    late = cell_in_words(sweep, shift.long.examples["best"])
    soon = budget_in_words(sweep, shift.short.budget)
    end = f"{budget_count(sweep, shift.long.budget):,}"
    if shift.towards_patience:
        return f"Ants that agree early win after {soon} ({early}), ants that agree late after {end} ({late})."
    return f"The best settings move with the budget, from {early} after {soon} to {late} after {end}."
