"""The ants of ant.py, with each step worked out for the whole colony at once. They make the same picks.

They serve where a user's function must be called for each ant, so that no kernel can. All else is done once a step.
"""

from collections.abc import Callable

import numpy as np

from engine.colony.ant import all_spins, faintest_trail, padded
from engine.colony.crowd import StepCandidates
from engine.colony.problem import PreparedProblem
from engine.colony.rules.choice import is_plain_roulette
from engine.colony.rules.trails import on_items, on_pairs, on_path
from engine.colony.settings import Settings
from engine.colony.state import Built, Cycle

_MOST_CELLS = 5_000_000  # ants times components; past this, a step's tables would take too much memory


def can_go_in_step(problem: PreparedProblem, settings: Settings, last: Cycle) -> bool:
    """Whether these ants know all the rules. Ants that wear the trails or step back must move one at a time."""
    rules = settings.rules
    knows_choice = is_plain_roulette(rules.choose) or rules.choose.for_crowd is not None
    knows_trails = rules.trails.function in (on_items, on_path, on_pairs)
    is_square = last.memory.trails.shape == (problem.n,) * rules.trails.dimensions
    fits = settings.ants * problem.n <= _MOST_CELLS
    return knows_choice and knows_trails and is_square and fits and not problem.has_dead_ends


def send_ants_in_step(problem: PreparedProblem, settings: Settings, last: Cycle, first: np.ndarray) -> Built:
    """What `ant.send_ants` gives."""
    crowd = problem.crowd(settings, last.memory.core)
    felt = _FeltTrails(settings, last.memory.trails)
    spins = all_spins(problem, settings, last)
    for_crowd = settings.rules.choose.for_crowd
    own_choice = for_crowd(problem, settings, last) if for_crowd else None

    def choose(ants: np.ndarray, step: int) -> np.ndarray:
        offer = StepCandidates(crowd, ants)
        scores = _scores(problem, settings, offer, felt.logs(offer))
        return own_choice(offer, scores) if own_choice else _spin_wheels(offer, scores, spins[step])

    for step in range(problem.most_picks):
        problem.check_halt()
        ants = np.logical_or.reduce(crowd.candidates, axis=1).nonzero()[0]
        if not len(ants):
            break
        if step > 0:
            picks = choose(ants, step)
        else:
            picks = first.take(ants)
            not_given = picks < 0
            if not_given.any():
                picks[not_given] = choose(ants[not_given], step)
        crowd.take(ants, picks)
        felt.follow(ants, picks)
    return Built(padded(crowd.picks, problem.most_picks), crowd.rows(), last.memory.trails)


class _FeltTrails:
    """The trail τ that draws each ant to each component, kept up to date as the ants pick."""

    def __init__(self, settings: Settings, trails: np.ndarray) -> None:
        self._trails = trails
        self._faintest = faintest_trail(trails)
        self._read: Callable[..., np.ndarray] = settings.rules.trails.function
        self._felt = np.tile(self._read(trails, np.empty(0, int)), (settings.ants, 1))
        self._has_picks = False
        if self._read is on_items:  # they stay as they are, so their logarithms are taken once
            self._felt = self._log(self._felt)

    def logs(self, offer: StepCandidates) -> np.ndarray:
        """log₂ τ of the candidates, as a flat array."""
        felt = offer.flat(self._felt.take(offer.ants, axis=0))
        return felt if self._read is on_items else self._log(felt)

    def follow(self, ants: np.ndarray, picks: np.ndarray) -> None:
        if self._read is on_pairs and self._has_picks:
            self._felt[ants] += self._trails.take(picks, axis=0)
        elif self._read is not on_items:
            self._felt[ants] = self._trails.take(picks, axis=0)
        self._has_picks = True

    def _log(self, tau: np.ndarray) -> np.ndarray:
        return np.log2(np.maximum(tau, self._faintest))


def _scores(problem: PreparedProblem, settings: Settings, offer: StepCandidates, log_tau: np.ndarray) -> np.ndarray:
    """τ^α · η^β of the candidates, as a flat array in which each ant's highest is 1."""
    log_scores = settings.alpha * log_tau + settings.beta * _log_heuristic(problem, settings, offer)
    scores = np.exp2(log_scores - offer.spread(offer.highest(log_scores)))
    for row in offer.crowd.takes_best.take(offer.ants).nonzero()[0]:
        its_scores = scores[offer.starts[row] : offer.ends[row]]
        best = its_scores.argmax()
        its_scores.fill(0)
        its_scores[best] = 1
    return scores


def _log_heuristic(problem: PreparedProblem, settings: Settings, offer: StepCandidates) -> np.ndarray:
    rule = settings.rules.heuristic
    if rule.for_crowd:
        return rule.for_crowd(problem, settings, offer)
    solutions = (offer.crowd.solution(ant) for ant in offer.ants.tolist())
    return offer.flat(np.array([rule.function(problem.instance, settings, solution) for solution in solutions]))


def _spin_wheels(offer: StepCandidates, scores: np.ndarray, spins: np.ndarray) -> np.ndarray:
    """Each ant's pick by roulette. The wheels lie end to end, so that one search serves them all."""
    edges = scores.cumsum()
    ends = edges.take(offer.ends - 1)
    starts = np.concatenate(([0.0], ends[:-1]))
    places = edges.searchsorted(starts + spins.take(offer.ants) * (ends - starts))
    return offer.components(places)
