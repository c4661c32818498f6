"""Ants for a problem that lists its candidates, such as a maze. They make the picks of the plain ants.

A step costs in proportion to the candidates and not to n, so all of it is plain Python: NumPy takes longer to start.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator
from itertools import accumulate
from typing import Any

import numpy as np

from engine.colony.ant import all_spins, faintest_trail, padded
from engine.colony.problem import PreparedProblem
from engine.colony.settings import Settings
from engine.colony.state import FAINTEST, Built, Cycle
from engine.own_code.rules import checked_log_eta
from engine.problems.own.instance import OwnInstance
from engine.problems.own.methods import Methods, SharedPicks

_WIDEST_RANGE = 900  # of log₂ scores, so that none of them underflows beside the highest
_BOOLEANS = (bool, np.bool_)
_PICKS_BETWEEN_PAUSES = 1000
_ORDINARY = (1e-100, 1e100)  # an η in this range needs none of the care that `checked_log_eta` takes


class WalkingAnts:
    """Has ants walk, each from its first pick until it is complete or has failed."""

    def __init__(self, problem: PreparedProblem, instance: OwnInstance, methods: Methods) -> None:
        self.problem = problem
        self.instance = instance
        self.methods = methods
        self.lists_indices = methods.lists_indices(methods.candidates([]))
        self._n = instance.n
        self._checked = {index: index for index in range(instance.n)}  # a lookup refuses all but a component
        # The user's functions, bare: at every step, even a wrapper round them takes too long.
        self._candidates: Any = methods.candidates.function
        self._complete: Any = methods.complete.function if methods.has_complete else lambda picks: False

    def send_ants(self, settings: Settings, last: Cycle, first: np.ndarray) -> Built:
        """What `ant.send_ants` gives."""
        wears = settings.rules.choose.after_pick is not None
        trails = last.memory.trails.copy() if wears else last.memory.trails
        spins = all_spins(self.problem, settings, last)
        guide = _Guide(self, settings, trails, last.memory.starting_trail, wears)
        ants = [_Walk(self, guide, spins[:, ant], int(first[ant])) for ant in range(settings.ants)]

        under_way = [ant.steps() for ant in ants]
        while under_way:
            self.problem.check_halt()
            under_way = [steps for steps in under_way if next(steps, False)]

        picks = padded([ant.picks for ant in ants], self.problem.most_picks)
        moves = padded([ant.moves for ant in ants], self.problem.most_picks)
        return Built(picks, self._rows(picks), trails, moves)

    def greedy_picks(self) -> list[int]:
        """The picks of an ant that always takes what looks best. Empty if it fails."""
        ant = _Walk(self, _Greed(self), np.zeros(self.problem.most_picks), first=-1)
        for _ in ant.steps():
            self.problem.check_halt()
        return list(ant.picks)

    def candidates(self, picks: list[int], barred: set[int]) -> list[int] | None:
        """What the user's method offers and is not barred, in rising order. None if the solution is complete."""
        try:
            verdict = self._complete(picks)
            answer: Any = self._candidates(picks) if verdict is False or verdict is np.False_ else None
            is_a_list = answer is not None and (len(answer) < self._n or max(answer) > 1)
            if is_a_list and type(next(iter(answer), 0)) not in _BOOLEANS:
                checked = self._checked
                found = [checked[index] for index in answer if index not in barred]
                return sorted(set(found)) if len(found) > 1 else found
        except (Exception, SystemExit):
            pass  # the careful way names the mistake, with the user's line
        return self.candidates_carefully(picks, barred)

    def candidates_carefully(self, picks: list[int], barred: set[int]) -> list[int] | None:
        """The same, for any form of answer."""
        if self.methods.is_complete(self.lent(picks)):
            return None
        offered = self.methods.open_to(self.methods.candidates(self.lent(picks)), picks)
        return [index for index in np.flatnonzero(offered).tolist() if index not in barred]

    def lent(self, picks: list[int]) -> list[int]:
        """The picks for a user's method. One that answers with n booleans takes longer than a copy does."""
        return picks if self.lists_indices else picks.copy()

    def etas(self, picks: list[int], candidates: list[int]) -> list[float]:
        """η of the candidates, each finite and above 0."""
        if not self.instance.has_heuristic:
            return [1.0] * len(candidates)
        method = self.methods.heuristic
        with np.errstate(divide="ignore", invalid="ignore"):
            answer = method(self.lent(picks))
        etas = self._numbers_at(answer, candidates)
        if etas and math.isfinite(sum(etas)):
            highest = max(etas)
            if highest < _ORDINARY[1] and min(etas) > max(highest * FAINTEST, _ORDINARY[0]):
                return etas
        offered = np.zeros(self.instance.n, bool)
        offered[candidates] = True
        return np.exp2(checked_log_eta(method, answer, offered, "component")[candidates]).tolist()

    def _numbers_at(self, answer: Any, candidates: list[int]) -> list[float] | None:
        """The candidates' entries, if the answer is plainly n numbers."""
        if type(answer) is np.ndarray and answer.shape == (self.instance.n,) and answer.dtype.kind in "iuf":
            return answer.take(candidates).tolist()
        if type(answer) is list and len(answer) == self.instance.n:
            etas = [answer[index] for index in candidates]
            return etas if all(isinstance(eta, int | float) for eta in etas) else None
        return None

    def _rows(self, picks: np.ndarray) -> np.ndarray:
        if self.instance.trails == "path":
            return picks.copy()
        rows = np.zeros((len(picks), self.instance.n), bool)
        for row, its_picks in zip(rows, picks, strict=True):
            row[its_picks[its_picks >= 0]] = True
        return rows


class _Greed:
    """Chooses the candidate that looks best."""

    wears = False

    def __init__(self, walker: WalkingAnts) -> None:
        self._walker = walker

    def choose(self, picks: list[int], candidates: list[int], spin: float) -> int:
        etas = self._walker.etas(picks, candidates)
        return candidates[etas.index(max(etas))]

    def wear(self, picks: list[int]) -> None:
        """It leaves no mark."""


class _Guide:
    """Chooses by the trails and the heuristic, as `roulette` does, or as `best_or_roulette` does if it `wears`."""

    def __init__(
        self, walker: WalkingAnts, settings: Settings, trails: np.ndarray, first_trail: float, wears: bool
    ) -> None:
        self.wears = wears
        self._walker = walker
        self._settings = settings
        self._trails: Any = trails.data  # reads one number as a float, faster than the array does
        self._faintest = float(faintest_trail(trails))
        self._first_trail = first_trail
        self._on_steps = settings.rules.trails.on_steps
        self._has_heuristic = walker.instance.has_heuristic
        self._powers: Any = None  # τ^α, taken once, unless ants change the trails or a power would underflow
        self._room_for_eta = 0.0  # by how many powers of 2 the heuristic may then lower a score
        if not wears:
            log_powers = settings.alpha * np.log2(np.maximum(trails, self._faintest))
            self._room_for_eta = _WIDEST_RANGE - float(np.ptp(log_powers))
            if self._room_for_eta > 0:
                self._powers = np.exp2(log_powers - log_powers.max())
        self._power_of: Any = None  # of a component, where that is all of its score
        if self._powers is not None and not (self._on_steps or self._has_heuristic):
            self._power_of = self._powers.tolist().__getitem__

    def choose(self, picks: list[int], candidates: list[int], spin: float) -> int:
        scores = map(self._power_of, candidates) if self._power_of else self._scores(picks, candidates)
        edges = list(accumulate(scores))
        return candidates[bisect_left(edges, spin * edges[-1])]

    def _scores(self, picks: list[int], candidates: list[int]) -> list[float]:
        """τ^α · η^β of the candidates, up to a common factor."""
        beta = self._settings.beta
        etas = self._walker.etas(picks, candidates)
        best_eta = max(etas)
        eta_range = math.log2(best_eta) - math.log2(min(etas))
        if self._powers is None or not picks or beta * eta_range > self._room_for_eta:
            return self._scores_by_logarithms(picks, candidates, etas)
        powers = (self._powers[picks[-1]] if self._on_steps else self._powers).take(candidates).tolist()
        return [power * (eta / best_eta) ** beta for power, eta in zip(powers, etas, strict=True)]

    def _scores_by_logarithms(self, picks: list[int], candidates: list[int], etas: list[float]) -> list[float]:
        alpha = self._settings.alpha
        beta = self._settings.beta
        taus = [max(tau, self._faintest) for tau in self._felt(picks, candidates)]
        logs = [alpha * math.log2(tau) + beta * math.log2(eta) for tau, eta in zip(taus, etas, strict=True)]
        highest = max(logs)
        scores = [math.exp2(log - highest) for log in logs]
        return self._favouring_the_best(scores) if self.wears else scores

    def _felt(self, picks: list[int], candidates: list[int]) -> list[float]:
        trails = self._trails
        if not self._on_steps:
            return [trails[index] for index in candidates]
        if not picks:
            return [1.0] * len(candidates)
        here = picks[-1]
        return [trails[here, index] for index in candidates]

    def _favouring_the_best(self, scores: list[float]) -> list[float]:
        q0 = self._settings.q0
        share = (1 - q0) / sum(scores)
        chances = [share * score for score in scores]
        chances[scores.index(max(scores))] += q0
        return chances

    def wear(self, picks: list[int]) -> None:
        """Weaken the trail that led to the last pick."""
        used: list[Any] = [picks[-1]]
        if self._on_steps:
            used = [(picks[-2], picks[-1])] if len(picks) > 1 else []
        xi = self._settings.xi
        for place in used:
            self._trails[place] = (1 - xi) * self._trails[place] + xi * self._first_trail
            if self._on_steps and self._walker.instance.symmetric:
                self._trails[place[::-1]] = self._trails[place]


class _Walk:
    """One ant. Once `steps()` has run out, `picks` is its solution, or empty if it has failed."""

    def __init__(self, walker: WalkingAnts, guide: _Guide | _Greed, spins: np.ndarray, first: int) -> None:
        self._walker = walker
        self._guide = guide
        self._spins = spins
        self._first = first
        self.picks = SharedPicks()
        self.moves: list[int] = []

    def steps(self) -> Iterator[bool]:
        """Walk, with pauses in which the run can be halted. Ants that wear the trails pause after each pick."""
        # This loop is most of a cycle, so all that it uses is looked up once.
        walker = self._walker
        candidates_after = walker.candidates if walker.lists_indices else walker.candidates_carefully
        methods = walker.methods
        repeatable = methods.repeatable
        guide = self._guide
        spins = self._spins.data
        most_picks = len(self._spins)
        picks = self.picks
        moves = self.moves
        barred: set[int] = set()  # picked, and not to be picked again; or stepped back from

        while (candidates := candidates_after(picks, barred)) is not None:
            step = len(moves)
            if not candidates or step == most_picks:
                if not candidates and not methods.has_complete:
                    return
                if step == most_picks or not picks:
                    list.clear(picks)
                    return
                barred.add(list.pop(picks))
                continue
            if not step and self._first >= 0:
                pick = self._first
            elif len(candidates) == 1:
                pick = candidates[0]
            else:
                pick = guide.choose(picks, candidates, spins[step])
            list.append(picks, pick)
            moves.append(pick)
            if pick not in repeatable:
                barred.add(pick)
            if guide.wears:
                guide.wear(picks)
                yield True
            elif step % _PICKS_BETWEEN_PAUSES == 0:
                yield True
