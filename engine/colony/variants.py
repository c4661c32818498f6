"""A variant is a named algorithm: a row of rules and values. Each problem has its own table of them."""

from collections.abc import Mapping
from typing import Any

ONE_PER_COMPONENT = "n"  # as a number of ants: as many as there are items or cities

# Headings in a menu of variants. A problem may add its own.
CLASSICS = "The classics"
STRONGEST = "Built for the best results"
BASELINES = "Baselines that learn nothing"


class Variant:
    """A named choice of rules and values. `values`, on top of those of its `family`, take the place of the defaults."""

    def __init__(
        self, title: str, group: str, summary: str, source: str, *family: Mapping[str, Any], **values: Any
    ) -> None:
        self.title = title  # its name in the literature
        self.group = group  # the heading that it stands under in a menu
        self.summary = summary  # one line for a newcomer
        self.source = source
        self.values = dict(*family, **values)


def by_group(variants: Mapping[str, Variant]) -> dict[str, list[str]]:
    """The variants' names under their headings, for a menu. The default's group comes first, and the baselines last."""
    groups: dict[str, list[str]] = {}
    for name, variant in variants.items():
        groups.setdefault(variant.group, []).append(name)
    for heading in (STRONGEST, BASELINES):
        if heading in groups:
            groups[heading] = groups.pop(heading)
    return groups


TEXTBOOK = "Dorigo and Stützle, Ant Colony Optimization, 2004, chapter 3"
_BASELINE = "A baseline, to measure the others against"

# The textbook family, for any problem. A problem's table adds where the trails lie, the heuristic and the sizes.
# fmt: off
ANT_SYSTEM = {"start": "high", "depositor": "all", "amount": "quality", "bounds": "none", "rho": 0.5}
_TEXTBOOK_FAMILY = {
    "ant-system": Variant(
        "Ant System", CLASSICS, "The first ant algorithm: every ant deposits, and the trails have no bounds.", TEXTBOOK,
        ANT_SYSTEM),
    "elitist": Variant(
        "Elitist Ant System", CLASSICS, "Every ant deposits, and the best solution so far much more.", TEXTBOOK,
        ANT_SYSTEM, depositor="elitist"),
    "rank-based": Variant(
        "Rank-based Ant System", CLASSICS, "Only the best few ants deposit: the better, the more.", TEXTBOOK,
        ANT_SYSTEM, depositor="ranked", rho=0.1),
    "mmas": Variant(
        "MAX-MIN Ant System", CLASSICS, "Only the best ant deposits, and the trails stay between bounds.", TEXTBOOK,
        ANT_SYSTEM, depositor="mostly-cycle-best", bounds="stutzle-hoos", rho=0.02),
    "acs": Variant(
        "Ant Colony System", CLASSICS, "Ants mostly take the best pick, and weaken the trails that they use.", TEXTBOOK,
        ANT_SYSTEM, start="low", choose="best-or-roulette", evaporation="rewarded", depositor="best-by-rho",
        rho=0.1, ants=10),
    "greedy": Variant(
        "Randomised greedy", BASELINES, "Learns nothing: only the heuristic guides the ants.", _BASELINE,
        depositor="none", bounds="none", alpha=0, rho=0),
    "random": Variant(
        "Random search", BASELINES, "Learns nothing and has no heuristic: pure chance.", _BASELINE,
        depositor="none", bounds="none", alpha=0, beta=0, rho=0),
}
# fmt: on


def textbook(name: str, usual: Mapping[str, Any], source: str = "", **values: Any) -> Variant:
    """One of the textbook family, on a problem whose variants have the `usual` values unless they set their own."""
    model = _TEXTBOOK_FAMILY[name]
    return Variant(model.title, model.group, model.summary, source or model.source, {**usual, **model.values}, **values)
