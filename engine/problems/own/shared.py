"""What the two kinds of a user's own problem have in common: their variants, and getting their code back."""

from typing import Any

from engine.colony.instance import SameInstance
from engine.colony.variants import Variant, textbook
from engine.own_code.offered import offered


def own_variants(**values: Any) -> dict[str, Variant]:
    """The textbook family, at sizes that suit a problem of which nothing is known. All of them get `values`."""
    usual = {**values, "ants": 20, "cycles": 200, "beta": 2}
    return {
        "mmas": textbook("mmas", usual, rho=0.05),
        "ant-system": textbook("ant-system", usual),
        "elitist": textbook("elitist", usual, elitists=20),
        "rank-based": textbook("rank-based", usual),
        "acs": textbook("acs", usual, cycles=400),
        "greedy": textbook("greedy", usual),
        "random": textbook("random", usual),
    }


def with_its_code(stored: SameInstance) -> SameInstance:
    """A stored problem, with its code if `--rules` offers the same."""
    for instance in offered().problems.values():
        if instance == stored:
            return instance.replace(name=stored.name)
    return stored
