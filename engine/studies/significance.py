"""Whether a difference between runs is more than luck: Wilcoxon's two tests, exact on small samples and with ties."""

import itertools
import math
from typing import NamedTuple

import numpy as np

LEVEL = 0.05  # a difference is clear if luck alone would give one as large less often than this
ROUNDING = 1e-12  # the same tour, added up from another city, may differ by this share of its length

# Where counting every arrangement would take too long, the samples are large enough for the normal approximation.
_MOST_WORK = 125_000
_MOST_PAIRS = 150
_MOST_SCORE = 128


class Pairings(NamedTuple):
    """Each run of one setting is set against each run of another. These are the shares won, tied and lost."""

    wins: float
    ties: float
    losses: float


def pairings(first: np.ndarray, second: np.ndarray) -> Pairings:
    """How the first sample fares against the second, where higher is better."""
    ranks = _doubled_ranks(np.concatenate([first, second]))
    own = ranks[: len(first)]
    others = np.sort(ranks[len(first) :])
    wins = int(np.searchsorted(others, own, side="left").sum())
    wins_or_ties = int(np.searchsorted(others, own, side="right").sum())
    total = len(first) * len(second)
    return Pairings(wins / total, (wins_or_ties - wins) / total, (total - wins_or_ties) / total)


def rank_sum_p(first: np.ndarray, second: np.ndarray) -> float:
    """The two-sided p-value of Wilcoxon's rank-sum test.

    It is the share of all ways to deal the runs out to the two settings that leave them at least as far apart in rank.
    The commonest value is counted in one step, so the test stays exact where many runs end on the optimum.
    """
    from scipy.stats import hypergeom, mannwhitneyu

    smaller, larger = sorted((first, second), key=len)
    size = len(smaller)
    ranks = _doubled_ranks(np.concatenate([smaller, larger]))
    scores = ranks - np.bincount(ranks).argmax()
    uncommon = int(np.count_nonzero(scores))
    if not uncommon:
        return 1.0
    most_drawn = min(size, uncommon)
    if uncommon * most_drawn**2 > _MOST_WORK:
        return float(mannwhitneyu(ranks[:size], ranks[size:], method="asymptotic").pvalue)

    # Past 64 runs the ranks are put on a coarser scale. That bounds the work, and the test is exact on any scale.
    step = math.ceil(abs(scores).max() / _MOST_SCORE)
    scores = np.sign(scores) * -(-abs(scores) // step)
    sums, ways = _subset_sums(scores[scores != 0], most_drawn)
    chance_of_count = hypergeom.pmf(np.arange(most_drawn + 1), len(scores), uncommon, size)
    chances = chance_of_count @ (ways / ways.sum(axis=1, keepdims=True))

    # Multiplied by the number of runs, distances from the expected sum are whole numbers, and compare exactly.
    expected = size * scores.sum()
    observed = abs(len(scores) * scores[:size].sum() - expected)
    return min(1.0, float(chances[abs(len(scores) * sums - expected) >= observed].sum()))


def signed_ranks(differences: np.ndarray) -> np.ndarray:
    """Twice the rank of each difference that is not 0, by its size, and with its sign."""
    unequal = differences[differences != 0]
    return _doubled_ranks(abs(unequal), tolerance=1e-9) * np.sign(unequal).astype(int)


def signed_rank_p(differences: np.ndarray) -> float:
    """The two-sided p-value of Wilcoxon's signed-rank test: the share of all choices of signs that are as one-sided."""
    ranks = signed_ranks(differences)
    if len(ranks) > _MOST_PAIRS:
        return math.erfc(abs(ranks.sum()) / math.sqrt(2 * np.square(ranks, dtype=float).sum()))
    total = abs(ranks).sum()
    chances = np.zeros(total + 1)  # of each sum of the ranks that get a plus
    chances[0] = 1
    for rank in abs(ranks):
        chances = (chances + np.roll(chances, rank)) / 2
    one_sidedness = abs(2 * np.arange(total + 1) - total)
    return min(1.0, float(chances[one_sidedness >= abs(ranks.sum())].sum()))


def holm(p_values: np.ndarray, family: int) -> np.ndarray:
    """Holm's step-down correction, for some of a family of tests."""
    order = np.argsort(p_values, kind="stable")
    corrected = np.empty(len(order))
    corrected[order] = np.maximum.accumulate(p_values[order] * (family - np.arange(len(order))))
    return corrected.clip(max=1)


def fewest_runs(tests: int) -> int:
    """How many runs each setting needs before any of so many rank-sum tests can be clear."""
    return next(runs for runs in itertools.count(1) if can_be_clear(runs, runs, tests))


def can_be_clear(runs: int, other_runs: int, tests: int) -> bool:
    """Whether one of so many rank-sum tests is clear if every run of one setting beats every run of the other."""
    enough = 30  # and a binomial of more would only take time
    runs = min(runs, enough) if other_runs > enough else runs
    return tests * 2 / math.comb(runs + other_runs, runs) < LEVEL


def fewest_pairs(tests: int) -> int:
    """How many pairs of runs it takes before any of so many signed-rank tests can be clear."""
    return next(pairs for pairs in itertools.count(1) if tests * 2 / 2**pairs < LEVEL)


def _doubled_ranks(values: np.ndarray, tolerance: float = ROUNDING) -> np.ndarray:
    """Twice each value's rank, which is a whole number even where equal values share their ranks."""
    if not len(values):
        return np.zeros(0, int)
    order = np.argsort(values)
    rising = values[order]
    is_new = np.append(True, ~np.isclose(rising[1:], rising[:-1], rtol=tolerance, atol=0))
    group = is_new.cumsum() - 1
    sizes = np.bincount(group)
    ranks = np.empty(len(values), int)
    ranks[order] = (2 * sizes.cumsum() - sizes + 1)[group]
    return ranks


def _subset_sums(scores: np.ndarray, most: int) -> tuple[np.ndarray, np.ndarray]:
    """The possible sums of up to `most` scores, and a table: ways[k, s] choices of k scores have the sum sums[s]."""
    rising = np.sort(scores)
    lowest = rising[:most].clip(max=0).sum()
    highest = rising[-most:].clip(min=0).sum()
    ways = np.zeros((most + 1, highest - lowest + 1))
    ways[0, -lowest] = 1
    for score in scores:
        ways[1:] += np.roll(ways[:-1], score, axis=1)
    return np.arange(lowest, highest + 1), ways
