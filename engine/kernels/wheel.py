"""The roulette wheels of a team of ants: the running sums of their candidates' scores.

    score_j = base_j · F_j^α / h_j^β

base_j holds all that stays fixed in a cycle, scaled to at most 1. F_j is the pheromone factor of trails on
paths or pairs. h_j = Σ_i share_ij · b_i / d_i turns the static heuristic into the dynamic one: share_ij is
resource i's part of Σ_i r_ij / b_i, so h_j is 1 in an empty knapsack and grows as it fills. α or β is passed
as 0 where its factor is absent.

Arrays have four items to a row, as `teams.py` lays them out, so there are n / 4 rows, rounded up.
"""

from typing import NamedTuple

import numpy as np

from engine.kernels.jit import inlined
from engine.kernels.lanes import every, fma, larger, load, load_team, store, where
from engine.kernels.maths import Lanes, exp2, log2, power
from engine.kernels.teams import highest, running_sums, shared


class Team(NamedTuple):
    """What TEAM ants know as they build."""

    candidates: np.ndarray  # float32 [rows, LANES]: 1 where the ant may take the item, else 0
    factor: np.ndarray  # float32 [rows, LANES]: F
    open: np.ndarray  # int64: the rows in which some ant still has a candidate
    room: np.ndarray  # int64 [TEAM, m]: d, exactly
    left: np.ndarray  # float32 [m, TEAM]: d
    pressure: np.ndarray  # float32 [m, TEAM]: b / d


@inlined
def fill(
    wheel: np.ndarray, team: Team, shares: np.ndarray, base: np.ndarray, alpha: int, beta: int, mean: float
) -> Lanes:
    """Fill the wheel by multiplying out α and β, and return each ant's total. `mean` brings F down to 1."""
    if beta:
        _fill_with_tightness(wheel, team, shares)
        for k in range(len(wheel)):
            store(wheel, k, power(load(wheel, k), beta))
    total = highest(every(0))
    for k in range(len(wheel)):
        row = team.open[k]
        score = shared(base, row) * load(team.candidates, row)
        if alpha:
            score = score * power(load(team.factor, row) * mean, alpha)
        if beta:
            score = score / load(wheel, k)
        sums, total = running_sums(total, score)
        store(wheel, k, sums)
    return total


@inlined
def fill_in_logs(
    wheel: np.ndarray, team: Team, shares: np.ndarray, log_base: np.ndarray, alpha: float, beta: float
) -> Lanes:
    """As `fill`, for any α and β, with each ant's scores divided by its highest."""
    if beta:
        _fill_with_tightness(wheel, team, shares)
    tops = every(-1e30)
    for k in range(len(wheel)):
        row = team.open[k]
        score = shared(log_base, row)
        if alpha:
            score = fma(alpha, log2(load(team.factor, row)), score)
        if beta:
            score = fma(-beta, log2(load(wheel, k)), score)
        score = where(load(team.candidates, row) > 0, score, -1e30)
        tops = larger(tops, score)
        store(wheel, k, score)
    top, total = highest(tops), highest(every(0))
    for k in range(len(wheel)):
        sums, total = running_sums(total, exp2(load(wheel, k) - top) * load(team.candidates, team.open[k]))
        store(wheel, k, sums)
    return total


@inlined
def slot_under(wheel: np.ndarray, spin: Lanes) -> Lanes:
    """The slot in which each ant's spin lands is the number of running sums under it."""
    under = every(0)
    for k in range(len(wheel)):
        under = under + where(load(wheel, k) < spin, 1, 0)
    return running_sums(0, under)[1]


@inlined
def _fill_with_tightness(wheel: np.ndarray, team: Team, shares: np.ndarray) -> None:
    """Put h in each slot. In a loop of its own, since the processor overlaps short chains of work best."""
    m = len(team.pressure)
    for k in range(len(wheel)):
        h, first = every(0), team.open[k] * m
        for i in range(m):
            h = fma(shared(shares, first + i), load_team(team.pressure, i), h)
        store(wheel, k, larger(h, 1))  # a weightless item has no shares
