"""A variant is a named algorithm: a row of rules and values. Each problem has its own table of them."""

from collections.abc import Mapping
from typing import Any

ONE_PER_COMPONENT = "n"  # as a number of ants: as many as there are items or cities


class Variant:
    """`values`, on top of those of its `family`, say where it departs from the defaults."""

    def __init__(self, summary: str, source: str, *family: Mapping[str, Any], **values: Any) -> None:
        self.summary, self.source, self.values = summary, source, dict(*family, **values)


TEXTBOOK = "Dorigo and Stützle, Ant Colony Optimization, 2004, chapter 3"

# The textbook family, for any problem. A problem's table adds where the trails lie, the heuristic and the sizes.
# fmt: off
ANT_SYSTEM = {"start": "high", "depositor": "all", "amount": "quality", "bounds": "none", "rho": 0.5}
_TEXTBOOK_FAMILY = {
    "ant-system": ("The classic: every ant deposits, with no bounds.", ANT_SYSTEM),
    "elitist": ("Every ant deposits, and the best so far much more.", ANT_SYSTEM | {"depositor": "elitist"}),
    "rank-based": ("The best few ants deposit, by their rank.", ANT_SYSTEM | {"depositor": "ranked", "rho": 0.1}),
    "mmas": ("MAX-MIN: one ant deposits, and the trails have bounds.",
        ANT_SYSTEM | {"depositor": "mostly-cycle-best", "bounds": "stutzle-hoos", "rho": 0.02}),
    "acs": ("Ant Colony System: ants mostly take the best pick, and wear its trail.",
        ANT_SYSTEM | {"start": "low", "choose": "best-or-roulette", "evaporation": "rewarded",
                      "depositor": "best-by-rho", "rho": 0.1, "ants": 10}),
    "greedy": ("Learns nothing: the heuristic alone.",
        {"depositor": "none", "bounds": "none", "alpha": 0, "rho": 0}),
    "random": ("Learns nothing and has no heuristic: pure chance.",
        {"depositor": "none", "bounds": "none", "alpha": 0, "beta": 0, "rho": 0}),
}
# fmt: on


def textbook(name: str, usual: Mapping[str, Any], **values: Any) -> Variant:
    """One of the textbook family, on a problem whose variants have the `usual` values unless they set their own."""
    summary, rules = _TEXTBOOK_FAMILY[name]
    source = "A baseline, to measure the others against" if name in ("greedy", "random") else TEXTBOOK
    return Variant(summary, source, {**usual, **rules}, **values)
