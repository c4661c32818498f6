"""Who leads a race in the cycle on show, and how much work each colony has done."""

import math

from dashboard.session.snapshot import Snapshot
from engine.measures.table import COLUMNS

_BEST = COLUMNS.index("best_value")
_ROUNDING = 1e-12  # the same tour, added up from another city, may differ by so much


def best_values(race: Snapshot) -> dict[str, float]:
    """The best value so far of each colony that has one, from the leader down."""
    started = {letter: colony for letter, colony in race.colonies.items() if colony.cycle}
    values = {letter: float(colony.rows[colony.cycle - 1, _BEST]) for letter, colony in started.items()}
    values = {letter: value for letter, value in values.items() if not math.isnan(value)}
    ranked = sorted(values, key=values.__getitem__, reverse=not race.instance.minimize)
    return {letter: values[letter] for letter in ranked}


def tied_with_first(values: dict[str, float]) -> list[str]:
    """The letters whose value equals the first, in alphabetical order."""
    first = next(iter(values.values()), math.nan)
    return sorted(letter for letter, value in values.items() if math.isclose(value, first, rel_tol=_ROUNDING))


def leaders(race: Snapshot) -> list[str]:
    """The letters of the colonies with the best value. More than one is a tie."""
    return tied_with_first(best_values(race))


def solutions_allowed(race: Snapshot) -> dict[str, int]:
    """How many solutions each colony builds in all: as planned, or as it turned out if the colony stopped early."""
    allowed = {}
    for letter, colony in race.colonies.items():
        settings = colony.recipe.settings
        cycles = len(colony.rows) if colony.has_ended else settings.cycles
        allowed[letter] = cycles * settings.ants
    return allowed
