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
from engine.kernels.lanes import TEAM, every, fma, larger, load, load_team, store, store_team, where
from engine.kernels.maths import Lanes, exp2, log2, power
from engine.kernels.teams import highest, running_sums, shared

GROUP = 5  # resources; those in `shares` and `pressure` are padded with zeros to a multiple of it


class Team(NamedTuple):
    """What TEAM ants know as they build."""

    candidates: np.ndarray  # float32 [rows, LANES]: 1 where the ant may take the item, else 0
    factor: np.ndarray  # float32 [rows, LANES]: F
    open: np.ndarray  # int64: the rows in which some ant still has a candidate
    room: np.ndarray  # int64 [TEAM, m]: d, exactly
    left: np.ndarray  # float32 [m, TEAM]: d
    pressure: np.ndarray  # float32 [m, TEAM]: b / d
    spins: np.ndarray  # float32 [2, TEAM]: each ant's spin, between 0 and 1, and a row to work in
    chosen: np.ndarray  # int64 [TEAM]: the item on which it landed


@inlined
def fill(
    wheel: np.ndarray, team: Team, shares: np.ndarray, base: np.ndarray, alpha: int, beta: int, mean: float
) -> Lanes:
    """Fill the wheel by multiplying out α and β, and return each ant's total. `mean` brings F down to 1."""
    if beta:
        _fill_with_tightness(wheel, team, shares)
    total = highest(every(0))
    for k in range(len(wheel)):
        row = team.open[k]
        score = shared(base, row) * load(team.candidates, row)
        if alpha:
            score = score * power(load(team.factor, row) * mean, alpha)
        if beta:
            score = score / power(larger(load(wheel, k), 1), beta)  # a weightless item has no shares, so its h is 0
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
            score = fma(-beta, log2(larger(load(wheel, k), 1)), score)
        score = where(load(team.candidates, row) > 0, score, -1e30)
        tops = larger(tops, score)
        store(wheel, k, score)
    top, total = highest(tops), highest(every(0))
    for k in range(len(wheel)):
        sums, total = running_sums(total, exp2(load(wheel, k) - top) * load(team.candidates, team.open[k]))
        store(wheel, k, sums)
    return total


@inlined
def find_items(wheel: np.ndarray, team: Team, total: Lanes) -> None:
    """Set each ant's `chosen` to the item on which its spin lands. Counting the sums under the spin needs no branch."""
    spins, rows_under = load_team(team.spins, 0) * total, highest(every(0))
    for k in range(len(wheel)):  # by the last sum of each row
        rows_under = rows_under + where(load_team(wheel, 4 * k + 3) < spins, 1, highest(every(0)))
    store_team(team.spins, 0, spins)
    store_team(team.spins, 1, rows_under)
    for lane in range(TEAM):
        row, items_under = np.uint32(team.spins[1, lane]), 0
        for q in range(3):
            items_under += wheel[row, q * TEAM + lane] < team.spins[0, lane]
        team.chosen[lane] = 4 * team.open[row] + items_under


@inlined
def _fill_with_tightness(wheel: np.ndarray, team: Team, shares: np.ndarray) -> None:
    """Put h in each slot, adding GROUP resources at a time: so many pressures stay in the processor's registers."""
    pressure, m = team.pressure, len(team.pressure)
    for i in range(0, m, GROUP):
        p0, p1, p2 = load_team(pressure, i), load_team(pressure, i + 1), load_team(pressure, i + 2)
        p3, p4 = load_team(pressure, i + 3), load_team(pressure, i + 4)
        for k in range(len(wheel)):
            h, at = load(wheel, k) if i else every(0), team.open[k] * m + i
            h = fma(shared(shares, at), p0, h)
            h = fma(shared(shares, at + 1), p1, h)
            h = fma(shared(shares, at + 2), p2, h)
            h = fma(shared(shares, at + 3), p3, h)
            store(wheel, k, fma(shared(shares, at + 4), p4, h))
