"""Where on a map the balance of intensification and diversification lies, and what the runs allow one to say of it.

The best cell of a map is partly luck, so every finding rests on whole regions. A region that was chosen for its good
runs would also look good on those runs. So each seed is judged with the regions that the other seeds draw.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

FEWEST_SEEDS = 3  # for any finding
_ANY_DIFFERENCE_LEVEL = 0.001  # strict, since a reader of the map looks at many budgets
_REGION_LEVEL = 0.01  # the folds share most of their seeds, so this lets about 5% of false claims through
_CELL_LEVEL = 0.05
_REGION_WIDTH = 2.0  # in standard errors of a difference between two good cells
_LEAST_SIMILARITY_STEP = 0.01  # ants whose similarity differs by less intensify alike
_MOST_FOLDS = 10


class Finding(Enum):
    TOO_FEW_SEEDS = auto()
    ALL_EQUAL = auto()  # with each seed, every cell found the same value
    NO_DIFFERENCE = auto()  # that is more than luck
    BEST_REGION = auto()


class Regions(NamedTuple):
    """Each is a mask over the cells. Cells outside the best region whose ants agree as much are on neither side."""

    best: np.ndarray
    diverse: np.ndarray  # the other cells whose ants agree less than in the best region
    intense: np.ndarray  # and those whose ants agree more


@dataclass(frozen=True)
class Balance:
    """What one budget's map shows. A region is empty unless the runs bear it out."""

    finding: Finding
    regions: Regions
    close: np.ndarray  # the cells outside the best region that, each on its own, cannot be told from it


def find_balance(gaps: np.ndarray, similarity: np.ndarray) -> Balance:
    """Both arrays are indexed [cell, seed]."""
    nowhere = np.zeros(len(gaps), bool)

    def nothing(finding: Finding) -> Balance:
        return Balance(finding, Regions(nowhere, nowhere, nowhere), nowhere)

    if gaps.shape[1] < FEWEST_SEEDS:
        return nothing(Finding.TOO_FEW_SEEDS)
    if (gaps == gaps[0]).all():
        return nothing(Finding.ALL_EQUAL)
    if not _settings_matter(gaps, similarity):
        return nothing(Finding.NO_DIFFERENCE)
    folds = [(held_out, _regions(gaps[:, ~held_out], similarity[:, ~held_out])) for held_out in _folds(gaps.shape[1])]
    if not _is_worse(gaps, [(held_out, ~drawn.best, drawn.best) for held_out, drawn in folds]):
        return nothing(Finding.NO_DIFFERENCE)
    best, diverse, intense = _regions(gaps, similarity)
    if not _is_worse(gaps, [(held_out, drawn.diverse, drawn.best) for held_out, drawn in folds]):
        diverse = nowhere
    if not _is_worse(gaps, [(held_out, drawn.intense, drawn.best) for held_out, drawn in folds]):
        intense = nowhere
    close = ~best & (_near_the_best(gaps) | (_chance_of_luck(gaps - gaps[best].mean(axis=0)) >= _CELL_LEVEL))
    return Balance(Finding.BEST_REGION, Regions(best, diverse & ~close, intense & ~close), close)


def changed_places(short: np.ndarray, long: np.ndarray) -> bool:
    """Whether the best region of a short run clearly beats that of a long run at first, and clearly loses later.

    The arrays are the gaps at the two budgets, indexed [cell, seed].
    """
    folds = [
        (held_out, _best_region(short[:, ~held_out]), _best_region(long[:, ~held_out]))
        for held_out in _folds(short.shape[1])
    ]
    swapped = [(held_out, late, early) for held_out, early, late in folds]
    return _is_worse(long, folds) and _is_worse(short, swapped)


def _settings_matter(gaps: np.ndarray, similarity: np.ndarray) -> bool:
    """By Friedman's test, which ranks the cells within each seed. Cells that hold the very same runs count once."""
    distinct = np.unique(np.hstack([gaps, np.nan_to_num(similarity)]), axis=0)[:, : gaps.shape[1]]
    if len(distinct) == 2:  # too few for that test
        either_way = _chance_of_luck(distinct - distinct[::-1])
        return bool(2 * either_way.min() < _ANY_DIFFERENCE_LEVEL)
    return friedman(distinct) < _ANY_DIFFERENCE_LEVEL


def friedman(gaps: np.ndarray) -> float:
    """The p-value of Friedman's test. SciPy has one, but to import it would hold up a growing map for a second."""
    from scipy.special import chdtrc

    ranks = np.column_stack([_ranks(seed) for seed in gaps.T])
    centred = ranks - ranks.mean(axis=0)
    freedom = len(gaps) - 1
    return float(chdtrc(freedom, freedom * (centred.sum(axis=1) ** 2).sum() / (centred**2).sum()))


def _ranks(values: np.ndarray) -> np.ndarray:
    """Equal values share the mean of their ranks."""
    rising = np.sort(values)
    return (np.searchsorted(rising, values, "left") + np.searchsorted(rising, values, "right")) / 2


def _best_region(gaps: np.ndarray) -> np.ndarray:
    """The cells that are near the best. Where they are many, only the best fifth of the map, with any that tie."""
    means = gaps.mean(axis=1)
    return _near_the_best(gaps) & (means <= np.sort(means)[len(means) // 5])


def _near_the_best(gaps: np.ndarray) -> np.ndarray:
    """The cells whose mean gap lies as near to the smallest as luck usually puts two equally good cells."""
    means = gaps.mean(axis=1)
    good = np.argsort(means, kind="stable")[: max(len(means) // 4, 2)]
    variance = np.median(gaps[good].var(axis=1, ddof=1))
    return means <= means.min() + _REGION_WIDTH * math.sqrt(2 * variance / gaps.shape[1])


def _regions(gaps: np.ndarray, similarity: np.ndarray) -> Regions:
    best = _best_region(gaps)
    agreement = similarity.mean(axis=1)
    balanced = np.median(agreement[best])
    worse = ~_near_the_best(gaps)
    diverse = worse & (agreement < balanced - _LEAST_SIMILARITY_STEP)
    intense = worse & (agreement > balanced + _LEAST_SIMILARITY_STEP)
    return Regions(best, diverse, intense)


def _folds(seeds: int) -> Iterator[np.ndarray]:
    """Masks over the seeds, which hold each seed out once."""
    count = min(seeds, _MOST_FOLDS)
    return (np.arange(seeds) % count == fold for fold in range(count))


def _is_worse(gaps: np.ndarray, folds: list[tuple[np.ndarray, np.ndarray, np.ndarray]]) -> bool:
    """Whether one region has clearly larger gaps than another. Each fold is its seeds, the one and the other."""
    losses = np.zeros(gaps.shape[1])
    for held_out, one, other in folds:
        if one.any():
            losses[held_out] = gaps[one][:, held_out].mean(axis=0) - gaps[other][:, held_out].mean(axis=0)
    return bool(_chance_of_luck(losses) < _REGION_LEVEL)


def _chance_of_luck(losses: np.ndarray) -> np.ndarray:
    """The p-value of a one-sided t-test, over the last axis, that the losses are above zero."""
    from scipy.special import stdtr

    seeds = losses.shape[-1]
    with np.errstate(divide="ignore", invalid="ignore"):
        t = losses.mean(axis=-1) / losses.std(axis=-1, ddof=1) * math.sqrt(seeds)
    return np.nan_to_num(stdtr(seeds - 1, -t), nan=1)
