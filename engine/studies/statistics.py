"""The papers' table for one instance, with a test of which differences are more than luck."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from engine.problems.kinds import with_optimum
from engine.studies.plan import Case
from engine.studies.store import Store

LEVEL = 0.05


@dataclass(frozen=True)
class Summary:
    """One case over its finished runs."""

    case: Case
    values: np.ndarray  # each run's best profit or length
    cycles_to_best: float
    diversity: float  # 1 − similarity, over all cycles
    seconds: float = math.nan  # of the mean run; NaN if an old file does not say
    gap: float = math.nan  # of the mean, in per cent of `reference_value`
    p_value: float = math.nan  # against the case with the best mean, corrected
    effect: float = math.nan  # Vargha and Delaney's A: the chance that a run beats one of that case, ties halved
    verdict: str = ""

    def value(self, name: str) -> Any:
        return getattr(self.case.settings, name)

    @property
    def mean(self) -> float:
        return float(self.values.mean())

    @property
    def sign(self) -> int:
        """What to multiply a value by, so that higher is better."""
        return -1 if self.case.instance.minimize else 1

    @property
    def best(self) -> float:
        return float(self.sign * (self.sign * self.values).max())

    @property
    def worst(self) -> float:
        return float(self.sign * (self.sign * self.values).min())

    @property
    def median(self) -> float:
        return float(np.median(self.values))

    @property
    def sd(self) -> float:
        return float(self.values.std(ddof=1)) if len(self.values) > 1 else math.nan

    @property
    def effort(self) -> float:
        """Solutions built until the best."""
        return self.cycles_to_best * self.case.settings.ants

    @property
    def clearly_worse(self) -> bool:
        """Than the leader."""
        return self.p_value < LEVEL and self.effect <= 0.5


def summarise(store: Store, instance: Any) -> list[Summary]:
    """The instance's cases that have a finished run, in the plan's order."""
    return judged(untested(store, instance))


def untested(store: Store, instance: Any) -> list[Summary]:
    """Such summaries, as yet without gaps and verdicts."""
    found = []
    for case in store.plan.on(instance):
        runs = np.fromiter(store.runs(case, "best_profit", "best_cycle", "mean_similarity", "seconds"), (float, 4))
        if len(runs):
            timed = runs[~np.isnan(runs[:, 3]), 3]
            seconds = timed.mean() if len(timed) else math.nan
            found.append(Summary(case, runs[:, 0].copy(), runs[:, 1].mean(), 1 - runs[:, 2].mean(), seconds))
    return found


def judged(found: Sequence[Summary]) -> list[Summary]:
    """With their gaps, and tested against each other."""
    if not found:
        return []
    reference = reference_value(found)
    return compared([replace(row, gap=100 * row.sign * (reference - row.mean) / (reference or 1)) for row in found])


def reference_value(rows: Sequence[Summary]) -> float:
    """The best value known: the optimum, or the best of the literature and this study."""
    known = [with_optimum(rows[0].case.instance).best_known, *(row.best for row in rows)]
    return max((value for value in known if value is not None), key=lambda value: rows[0].sign * value)


def leader_and_others(rows: Sequence[Summary]) -> tuple[Summary, list[Summary]]:
    leader = max(rows, key=lambda row: row.sign * row.mean)
    return leader, [row for row in rows if row is not leader]


def winner(rows: Sequence[Summary]) -> Summary | None:
    """The row than which the test finds every other clearly worse, if there is one."""
    leader, others = leader_and_others(rows)
    return leader if others and all(row.clearly_worse for row in others) else None


def all_alike(rows: Sequence[Summary]) -> bool:
    """Whether every run of every row ended on the same value."""
    return all((row.values == rows[0].values[0]).all() for row in rows)


def compared(rows: list[Summary]) -> list[Summary]:
    """Test each row against the one with the best mean, by Wilcoxon's rank-sum test.

    The leader is chosen after seeing the data, so the correction counts every pair, not just those tested.
    """
    if len(rows) < 2:
        return rows
    if all_alike(rows):
        return [replace(row, verdict=_verdict(row, len(row.values))) for row in rows]
    from scipy.stats import mannwhitneyu

    leader, others = leader_and_others(rows)
    tests = [mannwhitneyu(row.sign * row.values, row.sign * leader.values) for row in others]
    corrected = holm(np.nan_to_num([test.pvalue for test in tests], nan=1), math.comb(len(rows), 2))
    verdicts = {}
    for row, test, p_value in zip(others, tests, corrected.tolist(), strict=True):
        effect = float(test.statistic) / (len(row.values) * len(leader.values))
        tested = replace(row, p_value=p_value, effect=effect)
        verdicts[row.case] = replace(tested, verdict=_verdict(tested, min(len(row.values), len(leader.values))))
    verdicts[leader.case] = replace(leader, verdict=_leaders_verdict(leader, list(verdicts.values())))
    return [verdicts[row.case] for row in rows]


def holm(p_values: np.ndarray, family: int) -> np.ndarray:
    """Holm's step-down correction, for some of a family of tests."""
    order = np.argsort(p_values, kind="stable")
    corrected = np.empty(len(order))
    corrected[order] = np.maximum.accumulate(p_values[order] * (family - np.arange(len(order))))
    return corrected.clip(max=1)


def _leaders_verdict(leader: Summary, others: list[Summary]) -> str:
    if winner([leader, *others]):
        return "winner: clearly better than every other"
    tied = any(math.isclose(row.mean, leader.mean, rel_tol=1e-14) for row in others)
    return f"{'joint ' * tied}best mean, but no clear winner"


def _verdict(row: Summary, runs: int) -> str:
    if row.clearly_worse:
        return f"clearly worse: loses {1 - row.effect:.0%} of pairings"
    if row.p_value < LEVEL:
        return f"worse mean, yet wins {row.effect:.0%} of pairings"
    if row.effect == 0 and runs > 1:
        return f"loses every pairing, but {runs:,} runs are too few to be sure"
    return f"no clear difference with {runs:,} run{'s' * (runs > 1)}"


def along(rows: Sequence[Summary], *names: str) -> list[Summary]:
    """The rows that show what these parameters do: those among which each of them changes and nothing else does."""
    others = list({name for row in rows for name in row.case.varied} - set(names))
    groups = defaultdict(list)
    for row in rows:
        groups[row.case.variant, row.case.turns, *map(row.value, others)].append(row)
    varying = (group for group in groups.values() if all(len({row.value(n) for row in group}) > 1 for n in names))
    return [row for group in varying for row in group]


def non_dominated(costs: Sequence[tuple[float, float]]) -> list[bool]:
    """Which points no other matches in both costs and beats in one. Lower is better."""
    points = np.array(costs).reshape(-1, 2)
    return [not ((points <= point).all(axis=1) & (points < point).any(axis=1)).any() for point in points]
