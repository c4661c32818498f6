"""The double bridge: the experiment on real ants from which ACO came (Deneubourg et al. 1990, Goss et al. 1989).

Two branches join a nest to food. One ant sets out each second, from the nest and from the food in turn, so ant t
leaves at second t. It marks its branch at this fork at once, and at the far fork when it arrives.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.colony.parameters import Parameter

ANTS = 1000
TRIALS = 1000
SEED = 1  # of the trials on the page
FIRST_COUNTED = 500  # a trial is judged by the ants from this one on, counted from 0
UNMARKED = 20  # how many marks' worth of attraction a bare branch has
SHORT = 0  # a branch. Of the forks, 0 is at the nest and 1 at the food
LONG = 1

# fmt: off
PARAMETERS = {parameter.name: parameter for parameter in (
    Parameter("short", "Short branch, seconds to cross", "How long an ant takes from one fork to the other.",
              low=1, high=100, whole=True, stops=(5, 10, 15, 20, 30, 40)),
    Parameter("ratio", "Long branch, times as long", "At 1 the branches are equal.",
              low=1, high=3, stops=(1, 1.1, 1.25, 1.5, 2, 2.5, 3)),
    Parameter("evaporation", "Evaporation each second", "The share of all marks that vanishes each second.",
              low=0, high=1, stops=(0, 0.002, 0.005, 0.01, 0.015, 0.02, 0.03, 0.05, 0.1)),
    Parameter("opens", "Short branch opens at second", "Until then every ant must take the long branch.",
              low=0, high=FIRST_COUNTED, whole=True, stops=(0, 5, 10, 20, 50, 100, 200, 400)),
)}
# fmt: on


@dataclass(frozen=True)
class Bridge:
    """The experiment's settings. `PARAMETERS` gives their meanings and limits."""

    short: int = 20
    ratio: float = 2.0
    evaporation: float = 0.0
    opens: int = 0

    def __post_init__(self) -> None:
        for name, parameter in PARAMETERS.items():
            object.__setattr__(self, name, parameter.check(name, getattr(self, name)))

    @property
    def long(self) -> int:
        """Seconds to cross the long branch."""
        return round(self.short * self.ratio)


@dataclass(frozen=True)
class BridgeTrial:
    """One trial, with a row for each second: what stood at the forks as that second's ant came, and what it did."""

    marks: np.ndarray  # ANTS x fork x branch
    chances: np.ndarray  # ANTS x fork: the chance of taking the short branch
    branches: np.ndarray  # ANTS: SHORT or LONG


def one_trial(bridge: Bridge, seed: int, trial: int) -> BridgeTrial:
    """Trial number `trial`, from 0, of those that `short_shares` runs with the same seed."""
    seconds = _walk(bridge, _spins(seed, trial + 1)[:, trial:])
    return BridgeTrial(*(np.array(column)[..., 0] for column in zip(*seconds, strict=True)))


def short_shares(bridge: Bridge, seed: int, trials: int = TRIALS) -> np.ndarray:
    """For each trial, the share of the later ants that took the short branch."""
    branches = np.array([branch for _, _, branch in _walk(bridge, _spins(seed, trials))])
    return (branches[FIRST_COUNTED:] == SHORT).mean(axis=0)


def fifth(shares: np.ndarray) -> np.ndarray:
    """The bin of each share: 0 for under 20%, up to 4 for 80% or more."""
    return np.searchsorted([0.2, 0.4, 0.6, 0.8], shares, side="right")


def histogram(shares: np.ndarray) -> np.ndarray:
    """The percentage of trials in each of the five bins."""
    return 100 * np.bincount(fifth(shares), minlength=5) / len(shares)


def _spins(seed: int, trials: int) -> np.ndarray:
    """A random number for each ant and trial. A trial's numbers do not depend on how many trials there are."""
    return np.random.default_rng(seed).random((trials, ANTS)).T


def _walk(bridge: Bridge, spins: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray]]:
    """Each second's marks, chances and choice. The last axis of every array is the trial."""
    marks = np.zeros((2, 2, spins.shape[1]))
    branches = np.zeros(spins.shape, np.int8)
    for second, spin in enumerate(spins):
        marks *= 1 - bridge.evaporation
        for branch, crossing in ((SHORT, bridge.short), (LONG, bridge.long)):
            if (arriving := second - crossing) >= 0:
                marks[1 - arriving % 2, branch] += branches[arriving] == branch
        attraction = (UNMARKED + marks) ** 2
        chances = attraction[:, SHORT] / attraction.sum(axis=1) * (second >= bridge.opens)
        fork = second % 2
        branches[second] = np.where(spin < chances[fork], SHORT, LONG)
        yield marks.copy(), chances, branches[second]
        marks[fork] += branches[second] == [[SHORT], [LONG]]
