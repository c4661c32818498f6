"""One ant's way through a user's problem, as the plain ant walks it."""

import numpy as np

from engine.colony.problem import PartialSolution
from engine.own_code.rules import checked_log_eta
from engine.problems.own.instance import OwnInstance
from engine.problems.own.methods import Methods


class PartialOwn(PartialSolution):
    """An ant's picks so far, with the candidates that the user's method offers after them.

    `shunned` are the picks that it has stepped back from, and `moves` counts its picks, with those.
    """

    def __init__(
        self,
        instance: OwnInstance,
        methods: Methods,
        picks: list[int],
        shunned: frozenset[int] = frozenset(),
        moves: int = 0,
        has_failed: bool = False,
    ) -> None:
        self._instance = instance
        self._methods = methods
        self._picks = picks
        self._moves = moves
        self.picks = np.array(picks, int)
        self.shunned = shunned
        if has_failed or methods.is_complete(picks.copy()):
            self.candidates = np.zeros(instance.n, bool)
            self.complete = True
            return
        self.candidates = methods.open_to(methods.candidates(picks.copy()), self.picks)
        if shunned:
            self.candidates[list(shunned)] = False
        self.complete = not methods.has_complete and not np.count_nonzero(self.candidates)

    def add(self, pick: int) -> "PartialOwn":
        return PartialOwn(self._instance, self._methods, [*self._picks, pick], self.shunned, self._moves + 1)

    def out_of_dead_end(self) -> "PartialOwn":
        """Step back until there is a candidate. An ant that finds none, or is out of picks, fails and holds nothing."""
        solution = self
        while not solution.complete:
            is_stuck = not solution.candidates.any()
            if self._moves >= self._instance.most_picks or (is_stuck and not solution._picks):
                return PartialOwn(self._instance, self._methods, [], has_failed=True)
            if not is_stuck:
                break
            *earlier, dead_end = solution._picks
            solution = PartialOwn(self._instance, self._methods, earlier, solution.shunned | {dead_end}, self._moves)
        return solution

    def log_eta(self) -> np.ndarray:
        method = self._methods.heuristic
        with np.errstate(divide="ignore", invalid="ignore"):
            return checked_log_eta(method, method(self._picks.copy()), self.candidates, "component")

    def row(self) -> np.ndarray:
        if self._instance.trails == "path":
            return np.pad(self.picks, (0, self._instance.most_picks - len(self.picks)), constant_values=-1).astype(
                np.int16
            )
        return np.bincount(self.picks, minlength=self._instance.n) > 0
