"""Construction by roulette, for scores that change at each step. A team of TEAM ants takes each step together.

`wheel.py` gives the score. Small whole exponents are multiplied out. No factor is then above 1, so whatever
underflows is negligible unless the total is tiny too, and in that case the ants go on in logarithms, as for any
other exponent. The two ways round differently, and a seed's run rests on TEAMS teams changing over at one step.

Candidates are found in float32, whose rounding can let an item in but never keep one out. A pick is then
checked in whole numbers; if it fails, the ant strikes it off and spins again, which leaves the law intact.
"""

from typing import NamedTuple

import numpy as np

from engine.kernels.jit import inlined, kernel
from engine.kernels.lanes import TEAM, every, larger, load, load_team, store, store_team, where
from engine.kernels.packing import blocker, empty
from engine.kernels.random_numbers import PICKS, stream_of, uniform
from engine.kernels.teams import add_rows, highest, shared
from engine.kernels.wheel import Team, fill, fill_in_logs, find_items

NO_LINKS, PATH_LINKS, PAIR_LINKS = range(3)
TEAMS = 4  # so many teams are under way at once
_TINY_TOTAL = 1e-28


class Items(NamedTuple):
    weights: np.ndarray  # int64 [n, m]
    room: np.ndarray  # int64 [m], at the start
    rough: np.ndarray  # float32 [rows · m, 4]: the weights again, of four items for one resource after another
    heaviest: np.ndarray  # float32 [m]
    capacities: np.ndarray  # float32 [m]: b
    shares: np.ndarray  # float32 [rows · m, 4], likewise, with m padded to a multiple of wheel.GROUP
    fitting: np.ndarray  # int64: the items that fit at the start


class Scratch(NamedTuple):
    teams: Team  # each array with one more axis in front, of length TEAMS
    wheel: np.ndarray  # float32 [rows, LANES]
    rows: np.ndarray  # int64 [TEAMS]: how many are open
    busy: np.ndarray  # int64 [TEAMS]: a bit for each ant that still has a candidate
    last: np.ndarray  # int64 [TEAMS, TEAM]: the row of links that each ant adds next
    sizes: np.ndarray  # int64 [TEAMS, TEAM]: how many items each ant holds


@kernel
def build_by_roulette(
    items: Items,
    scratch: Scratch,
    log_base: np.ndarray,  # float32 [rows, 4]
    base: np.ndarray,  # float32 [rows, 4]
    links: np.ndarray,  # float32 [n + 1, 4 · rows]: trails, at most 1, and a row of zeros
    linking: int,
    alpha: float,
    beta: float,
    first: np.ndarray,  # int64 [ants]: an item that fits, or -1 to choose by the rule
    seed: int,
    cycle: int,
    halt: np.ndarray,  # bool [1]: another thread sets it to abandon the cycle
    picks: np.ndarray,  # out, int16 [ants, n], -1 on entry: each ant's items in order
    held: np.ndarray,  # out, bool [ants, n], false on entry
) -> None:
    ants, stream, busy = len(picks), stream_of(seed, cycle, PICKS), scratch.busy
    for start in range(0, ants, TEAMS * TEAM):
        for t in range(TEAMS):
            _set_out(items, scratch, t, min(max(ants - start - t * TEAM, 0), TEAM))
        in_logs = alpha != int(alpha) or beta != int(beta) or max(alpha, beta) > 7
        step = 0
        while busy[0] | busy[1] | busy[2] | busy[3] and not halt[0]:
            for lane in range(TEAMS * TEAM):
                scratch.teams.spins[lane // TEAM, 0, lane % TEAM] = uniform(stream, step * ants + start + lane)
            if not _spin(items, scratch, log_base if in_logs else base, in_logs, alpha, beta, step):
                in_logs = True
                continue
            for t in range(TEAMS):
                if busy[t]:
                    _take(items, scratch, t, linking, step, first, start + t * TEAM, picks, held)
                if busy[t] and alpha:
                    _follow_links(scratch.teams.factor[t], links, scratch.last[t], linking == PATH_LINKS)
            step += 1


@inlined
def _team(scratch: Scratch, t: int) -> Team:
    """Only for other inlined functions: a kernel would give up references that these views never took."""
    candidates, factor, open_rows, room, left, pressure, spins, chosen = scratch.teams
    return Team(candidates[t], factor[t], open_rows[t], room[t], left[t], pressure[t], spins[t], chosen[t])


@inlined
def _set_out(items: Items, s: Scratch, t: int, ants: int) -> None:
    """Give each of the team's ants an empty knapsack, and every item that fits as a candidate."""
    team = _team(s, t)
    s.rows[t], s.busy[t] = len(team.open), (1 << ants) - 1 if len(items.fitting) else 0
    if not ants:
        return
    for lane in range(TEAM):
        empty(team.room[lane], items.room)
        s.last[t, lane], s.sizes[t, lane] = len(items.weights), 0
    for i in range(len(items.room)):
        store_team(team.left, i, items.room[i])
    _measure_room(items, team)
    for row in range(len(team.open)):
        team.open[row] = row
        store(team.candidates, row, 0)
        store(team.factor, row, 0)
    for item in items.fitting:
        store_team(team.candidates, item, where(s.busy[t], 1, 0))


@inlined
def _spin(items: Items, s: Scratch, base: np.ndarray, in_logs: bool, alpha: float, beta: float, step: int) -> bool:
    """Spin every ant's wheel. Returns False if some total is too tiny to do so without logarithms."""
    linked = alpha if step else 0.0  # no link leads to the first item
    for t in range(TEAMS):
        if s.busy[t]:
            team, wheel = _team(s, t), s.wheel[: s.rows[t]]
            if in_logs:
                total = fill_in_logs(wheel, team, items.shares, base, linked, beta)
            else:
                total = fill(wheel, team, items.shares, base, int(linked), int(beta), 1 / max(step, 1))
                if (total < _TINY_TOTAL) & s.busy[t]:
                    return False
            find_items(wheel, team, total)
    return True


@inlined
def _take(
    items: Items,
    s: Scratch,
    t: int,
    linking: int,
    step: int,
    first: np.ndarray,
    start: int,
    picks: np.ndarray,
    held: np.ndarray,
) -> None:
    """Each busy ant of the team packs the item that its spin landed on. `start` is the number of its first ant."""
    team = _team(s, t)
    for lane in range(TEAM):
        if s.busy[t] >> lane & 1:
            ant, room = np.uint32(start + lane), team.room[lane]
            item = np.uint32(first[ant] if step == 0 and first[ant] >= 0 else team.chosen[lane])
            team.candidates[item // 4, item % 4 * TEAM + lane] = 0
            if blocker(items.weights, item, room) < 0:
                for i in range(len(room)):
                    room[i] -= items.weights[item, i]
                    team.left[i, lane] = room[i]
                picks[ant, np.uint32(s.sizes[t, lane])] = item
                held[ant, item] = True
                s.sizes[t, lane] += 1
                s.last[t, lane] = item
            elif linking == PAIR_LINKS:
                s.last[t, lane] = len(items.weights)
    if _measure_room(items, team) & s.busy[t] or step + 1 == len(items.fitting):
        _strike_off(items, s, t)


@inlined
def _measure_room(items: Items, team: Team) -> int:
    """Bring the pressures up to date. Returns a bit for each ant for which some item may be too heavy."""
    tight = 0
    for i in range(len(items.room)):
        left = load_team(team.left, i)
        # A used-up resource is used by no candidate, so any finite pressure will do.
        store_team(team.pressure, i, items.capacities[i] / larger(left, 1))
        tight |= left < items.heaviest[i]
    return tight


@inlined
def _strike_off(items: Items, s: Scratch, t: int) -> None:
    """Drop the candidates that no longer fit, and then the rows and the ants that have none."""
    team, m, kept, some = _team(s, t), len(items.room), np.uint64(0), every(0)
    for k in range(s.rows[t]):
        row, excess = team.open[k], every(0)
        for i in range(m):
            excess = larger(shared(items.rough, row * m + i) - load_team(team.left, i), excess)
        candidates = load(team.candidates, row) * where(excess <= 0, 1, 0)
        store(team.candidates, row, candidates)
        some = larger(some, candidates)
        team.open[kept] = row
        kept += np.uint64((highest(candidates) > 0) != 0)
    s.rows[t], s.busy[t] = kept, highest(some) > 0


@inlined
def _follow_links(factor: np.ndarray, links: np.ndarray, last: np.ndarray, forget: bool) -> None:
    """Add the trails from each ant's last item to its F. On a path they take its place."""
    chosen = last[0], last[1], last[2], last[3], last[4], last[5], last[6], last[7]
    for row in range(len(factor) if forget else 0):
        store(factor, row, 0)
    for column in range(0, 4 * len(factor), TEAM):
        add_rows(factor, links, chosen, column)
