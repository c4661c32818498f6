"""How an ant chooses, in plain NumPy. The compiled ants in engine/kernels are tested against this one."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.colony.problem import PreparedProblem
from engine.colony.settings import Settings
from engine.colony.state import FAINTEST, Built, Cycle
from engine.kernels.random_numbers import PICKS, uniforms


class Scores(NamedTuple):
    """What an ant weighs before a pick. Each array has an entry for each candidate."""

    candidates: np.ndarray
    tau: np.ndarray  # the trail
    log_eta: np.ndarray  # log₂ of the heuristic
    scores: np.ndarray  # τ^α · η^β, scaled so that the highest is 1


class Ant:
    """Builds one solution, pick by pick, in the cycle after `last`."""

    def __init__(
        self, problem: PreparedProblem, settings: Settings, last: Cycle, trails: np.ndarray, number: int
    ) -> None:
        self.problem = problem
        self.settings = settings
        self.last = last
        self.trails = trails  # shared with the other ants of the cycle
        self.number = number
        self.moves: list[int] = []  # all its picks, also those that it has taken back
        self.rng: np.random.Generator | None = None  # for a user's own rule of choice
        self.solution = problem.empty_solution(settings, last.memory.core)

    def weigh(self, faintest: float) -> Scores:
        """Score the candidates. No trail counts as less than `faintest`."""
        settings = self.settings
        solution = self.solution
        candidates = solution.candidates.nonzero()[0]
        tau = settings.rules.trails.function(self.trails, solution.picks)[candidates]
        tau = np.maximum(tau, faintest)
        log_eta = settings.rules.heuristic.function(self.problem.instance, settings, solution)[candidates]

        # The score is τ^α · η^β. Logarithms keep a large β from overflowing.
        log_scores = settings.alpha * np.log2(tau) + settings.beta * log_eta
        scores = np.exp2(log_scores - log_scores.max(initial=-np.inf))
        if solution.takes_best and len(scores):
            scores = _only_the_highest(scores)
        return Scores(candidates, tau, log_eta, scores)

    def choose(self, faintest: float, spin: float) -> int:
        """The next pick: the scores become probabilities, and the wheel picks one candidate."""
        weighed = self.weigh(faintest)
        probabilities = self.settings.rules.choose.function(weighed.scores, self)
        return int(weighed.candidates[spin_wheel(probabilities, spin)])

    def take(self, pick: int) -> None:
        """Add the pick to the solution. If that is a dead end, step back."""
        self.moves.append(pick)
        self.solution = self.solution.add(pick)
        after_pick = self.settings.rules.choose.after_pick
        if after_pick:
            after_pick(self)
        self.solution = self.solution.out_of_dead_end()


def _only_the_highest(scores: np.ndarray) -> np.ndarray:
    kept = np.zeros(len(scores))
    kept[scores.argmax()] = 1.0
    return kept


def spin_wheel(probabilities: np.ndarray, spin: float) -> int:
    """Roulette: each option has a slice as wide as its probability, and `spin`, between 0 and 1, lands in one."""
    edges = probabilities.cumsum()
    return int(edges.searchsorted(spin * edges[-1]))


def send_ants(problem: PreparedProblem, settings: Settings, last: Cycle, first: np.ndarray) -> Built:
    """All ants build, in step. `first` has each ant's first pick, or -1 where the ant chooses that too."""
    trails = last.memory.trails.copy()
    faintest = faintest_trail(trails)
    ants = [Ant(problem, settings, last, trails, number) for number in range(settings.ants)]
    spins = all_spins(problem, settings, last)

    for step in range(problem.most_picks):
        under_way = [ant for ant in ants if not ant.solution.complete]
        if not under_way:
            break
        for ant in under_way:
            problem.check_halt()
            is_given = step == 0 and first[ant.number] >= 0
            pick = int(first[ant.number]) if is_given else ant.choose(faintest, spins[step, ant.number])
            ant.take(pick)
    picks = padded([ant.solution.picks for ant in ants], problem.most_picks)
    solutions = np.array([ant.solution.row() for ant in ants])
    moves = padded([ant.moves for ant in ants], problem.most_picks) if problem.has_dead_ends else None
    return Built(picks, solutions, trails, moves)


def all_spins(problem: PreparedProblem, settings: Settings, last: Cycle) -> np.ndarray:
    """The spins of the wheel in the cycle after `last`, with a row for each step and a column for each ant."""
    spins = uniforms(problem.seed, last.number + 1, PICKS, problem.most_picks * settings.ants)
    return spins.reshape(problem.most_picks, settings.ants)


def padded(lists: Sequence[Sequence[int] | np.ndarray], width: int) -> np.ndarray:
    """A row for each list of picks, filled up with -1."""
    rows = np.full((len(lists), width), -1, np.int16)
    for row, picks in zip(rows, lists, strict=True):
        row[: len(picks)] = picks
    return rows


def faintest_trail(trails: np.ndarray) -> float:
    """What a trail of zero counts as, so that an ant can always go on."""
    return max(trails.max(), 1e-270) * FAINTEST
