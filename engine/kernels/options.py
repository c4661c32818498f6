"""The ants of a problem that has one option to choose for each of n things. Trails are [n, options]."""

import numpy as np

from engine.kernels.jit import inlined, kernel, short_kernel
from engine.kernels.random_numbers import HASHES, PICKS, draw, stream_of, uniform

_MOST_DRIFT = 100.0  # log₂ of how far wear may move a score before all of its row are scaled anew


@inlined
def _log_score(trail: float, log_eta: float, alpha: float, beta: float, faintest: float) -> float:
    return alpha * np.log2(max(trail, faintest)) + beta * log_eta


@inlined
def _score(
    trails: np.ndarray, log_eta: np.ndarray, alpha: float, beta: float, faintest: float, scores: np.ndarray
) -> float:
    """Fill `scores` with τ^α · η^β of one thing's options, scaled to a top of 1. Returns log₂ of the true top."""
    top = -np.inf
    for option in range(len(scores)):
        scores[option] = _log_score(trails[option], log_eta[option], alpha, beta, faintest)
        top = max(top, scores[option])
    for option in range(len(scores)):
        scores[option] = np.exp2(scores[option] - top)
    return top


@inlined
def _first_at_least(edges: np.ndarray, mark: float) -> int:
    """The place of the first of these rising numbers that is at least `mark`."""
    low = 0
    count = len(edges)
    while count > 1:
        half = count // 2
        low += half if edges[low + half - 1] < mark else 0
        count -= half
    return low


@kernel
def draw_by_roulette(
    trails: np.ndarray,
    log_eta: np.ndarray,  # log₂ η
    eta_to_the_beta: np.ndarray,  # scaled so that each row's top is 1
    alpha: float,
    beta: float,
    faintest: float,
    seed: int,
    cycle: int,
    choices: np.ndarray,  # out, int16 [ants, n]
) -> None:
    """All ants spin the same wheel for a thing, so each wheel is made once."""
    ants, n = choices.shape
    stream = stream_of(seed, cycle, PICKS)
    edges = np.empty(trails.shape[1])
    for thing in range(n):
        if alpha == 1:  # the usual value, which needs no logarithms
            for option in range(len(edges)):
                edges[option] = max(trails[thing, option], faintest) * eta_to_the_beta[thing, option]
        else:
            _score(trails[thing], log_eta[thing], alpha, beta, faintest, edges)
        total = 0.0
        for option in range(len(edges)):
            total += edges[option]
            edges[option] = total
        for ant in range(ants):
            choices[ant, thing] = _first_at_least(edges, uniform(stream, thing * ants + ant) * total)


@inlined
def _best_or_roulette(scores: np.ndarray, q0: float, spin: float) -> int:
    """One spin of a wheel on which the highest score has q0 more than its share of the rest."""
    best = 0
    total = 0.0
    for option in range(len(scores)):
        total += scores[option]
        if scores[option] > scores[best]:
            best = option
    edge = 0.0
    for option in range(len(scores)):
        edge += (1 - q0) * scores[option] / total
        if option == best:
            edge += q0
        if edge >= spin:
            return option
    return best


@kernel
def draw_by_best_or_roulette(
    trails: np.ndarray,  # worn in place
    log_eta: np.ndarray,
    alpha: float,
    beta: float,
    faintest: float,
    q0: float,
    xi: float,
    starting_trail: float,
    seed: int,
    cycle: int,
    choices: np.ndarray,  # out, int16 [ants, n]
) -> None:
    """Each ant wears the trail that it uses, before the next ant chooses for the same thing."""
    ants, n = choices.shape
    stream = stream_of(seed, cycle, PICKS)
    scores = np.empty(trails.shape[1])
    for thing in range(n):
        top = _score(trails[thing], log_eta[thing], alpha, beta, faintest, scores)
        for ant in range(ants):
            option = _best_or_roulette(scores, q0, uniform(stream, thing * ants + ant))
            choices[ant, thing] = option
            trails[thing, option] = (1 - xi) * trails[thing, option] + xi * starting_trail
            log_score = _log_score(trails[thing, option], log_eta[thing, option], alpha, beta, faintest)
            if abs(log_score - top) < _MOST_DRIFT:
                scores[option] = np.exp2(log_score - top)
            else:
                top = _score(trails[thing], log_eta[thing], alpha, beta, faintest, scores)


@short_kernel
def lay_on_options(trails: np.ndarray, solutions: np.ndarray, amounts: np.ndarray) -> None:
    """Add amounts[k] to the option that the k-th solution has for each thing."""
    for k in range(len(amounts)):
        for thing in range(len(trails)):
            trails[thing, solutions[k, thing]] += amounts[k]


@short_kernel
def tally_choices(
    solutions: np.ndarray,  # int16 [ants, n]
    options: int,
    hashes: np.ndarray,  # out, int64 [ants]: equal for equal solutions
) -> int:
    """Σ f (f − 1) over all things and options, where f ants have that option for that thing."""
    ants, n = solutions.shape
    stream = stream_of(0, 0, HASHES)
    holders = np.zeros(options, np.int64)
    hashes[:] = 0
    pairs = 0
    for thing in range(n):
        for ant in range(ants):
            option = solutions[ant, thing]
            pairs += holders[option]
            holders[option] += 1
            hashes[ant] ^= np.int64(draw(stream, thing * options + option))
        for ant in range(ants):
            holders[solutions[ant, thing]] = 0
    return 2 * pairs
