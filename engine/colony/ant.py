"""How an ant chooses, in plain NumPy. The compiled ants in engine/kernels are tested against this one."""

import numpy as np

from engine.colony.problem import PreparedProblem
from engine.colony.settings import Settings
from engine.colony.state import FAINTEST, Built, Cycle
from engine.kernels.random_numbers import PICKS, uniforms


class Ant:
    """Builds one solution, pick by pick, in the cycle after `last`."""

    def __init__(
        self, problem: PreparedProblem, settings: Settings, last: Cycle, trails: np.ndarray, number: int
    ) -> None:
        self.problem, self.settings, self.last, self.trails = problem, settings, last, trails
        self.number = number
        self.rng: np.random.Generator | None = None  # for a user's own rule of choice
        self.solution = problem.empty_solution(settings, last.memory.core)

    def weigh(self, faintest: float) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        """The candidates, and for each its trail τ, log₂ of its heuristic η, and its score."""
        settings, rules, solution = self.settings, self.settings.rules, self.solution
        candidates = solution.candidates.nonzero()[0]
        tau = np.maximum(rules.trails.function(self.trails, solution.picks)[candidates], faintest)
        log_eta = rules.heuristic.function(self.problem.instance, settings, solution)[candidates]

        # The score is τ^α · η^β. Logarithms keep a large β from overflowing.
        log_scores = settings.alpha * np.log2(tau) + settings.beta * log_eta
        scores = np.exp2(log_scores - log_scores.max(initial=-np.inf))
        if solution.takes_best and len(scores):
            scores = 1.0 * (np.arange(len(scores)) == scores.argmax())
        return candidates, tau, log_eta, scores

    def take(self, pick: int) -> None:
        self.solution = self.solution.add(pick)
        if after_pick := self.settings.rules.choose.after_pick:
            after_pick(self)


def spin_wheel(probabilities: np.ndarray, spin: float) -> int:
    """Roulette: each option has a slice as wide as its probability, and `spin`, between 0 and 1, lands in one."""
    edges = probabilities.cumsum()
    return int(edges.searchsorted(spin * edges[-1]))


def send_ants(problem: PreparedProblem, settings: Settings, last: Cycle, first: np.ndarray) -> Built:
    """All ants build, in step. `first` has each ant's first pick, or -1 where the ant chooses that too."""
    trails, faintest = last.memory.trails.copy(), faintest_trail(last.memory.trails)
    ants = [Ant(problem, settings, last, trails, k) for k in range(settings.ants)]
    spins = uniforms(problem.seed, last.number + 1, PICKS, problem.n * settings.ants).reshape(problem.n, -1)
    picks = np.full((settings.ants, problem.n), -1, np.int16)

    for step in range(problem.n):
        for k, ant in enumerate(ants):
            if not ant.solution.complete:
                problem.check_halt()
                if step == 0 and first[k] >= 0:
                    pick = int(first[k])
                else:
                    candidates, _, _, scores = ant.weigh(faintest)
                    probabilities = settings.rules.choose.function(scores, ant)
                    pick = int(candidates[spin_wheel(probabilities, spins[step, k])])
                ant.take(pick)
                picks[k, step] = pick
    return Built(picks, np.array([ant.solution.row() for ant in ants]), trails)


def faintest_trail(trails: np.ndarray) -> float:
    """What a trail of zero counts as, so that an ant can always go on."""
    return max(trails.max(), 1e-270) * FAINTEST
