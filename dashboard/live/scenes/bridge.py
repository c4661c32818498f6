"""The double bridge as the browser plays it: one whole trial, and the histogram of all."""

from functools import lru_cache
from typing import Any

import numpy as np

from dashboard.figures.bridge import branches
from dashboard.figures.style import PALETTE
from engine.double_bridge import ANTS, FIRST_COUNTED, SEED, TRIALS, Bridge, fifth, histogram, one_trial, short_shares

TITLE = "How real ants find a short way."
INTRODUCTION = (
    "Each ant marks its branch with pheromone, a scent, as it sets out and as it arrives: a dot is one mark. "
    "At a fork, the branch with more marks is the likelier choice."
)


@lru_cache(maxsize=200)
def _shares(bridge: Bridge) -> np.ndarray:
    return short_shares(bridge, SEED)


@lru_cache(maxsize=20)
def bridge_scene(bridge: Bridge, trial: int) -> dict[str, Any]:
    shown = one_trial(bridge, SEED, trial)
    shares = _shares(bridge)
    names = ("short", "long") if bridge.long > bridge.short else ("upper", "lower")
    return {
        "identity": f"{bridge} {trial}",
        "names": names,
        "colours": PALETTE[:2],
        "crossings": [bridge.short, bridge.long],
        "opens": bridge.opens,
        "paths": [path.round(4).tolist() for path in branches(bridge.long / bridge.short)],
        "branches": shown.branches.tolist(),
        "marks": shown.marks.round().astype(int).tolist(),
        "chances": (100 * shown.chances[:, 0]).round(1).tolist(),
        "histogram": (histogram(shares) * TRIALS / 100).round().tolist(),
        "bin": int(fifth(shares[trial])),
        "trial": f"Trial {trial + 1:,}",
        "trials": f"{TRIALS:,} trials",
        "counted": f"Share of ants {FIRST_COUNTED + 1:,} to {ANTS:,} that took the {names[0]} branch",
        "outcome": f"{shares[trial]:.0%} of the last {ANTS - FIRST_COUNTED} ants took the {names[0]} branch.",
    }
