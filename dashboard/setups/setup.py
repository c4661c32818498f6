"""A set-up: the instance and the colonies that the sidebar, a link or a lesson describes."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from dashboard.setups.caps import caps
from engine import InputError, Instance, library
from engine.colony.parameters import SEED
from engine.errors import unknown
from engine.problems.kinds import PARAMETERS, configure, departures
from engine.problems.knapsack.variants import DEFAULT_VARIANT
from engine.runs.changes import in_words
from engine.runs.saved import Recipe

LETTERS = "ABCD"
FIRST_INSTANCE, FIRST_SEED = "cb-5x100", 1
PACES = {"120": "2 min", "60": "1 min", "20": "20 s", "5": "5 s", "0": "Full speed"}  # seconds for a whole run
IN_STEP_BY = {"cycles": "Cycle", "solutions": "Solutions built"}
_ROOMY_VARIANT = "dmmas"  # takes any number of items


@dataclass(frozen=True)
class Setup:
    instance: Instance
    colonies: Mapping[str, Recipe]  # by letter, which fixes the colour
    in_step_by: str = "cycles"
    pace: str = "20"

    def __post_init__(self) -> None:
        if not self.colonies or not set(self.colonies) <= set(LETTERS):
            raise InputError(f"The page shows one to {len(LETTERS)} colonies.")
        if self.in_step_by not in IN_STEP_BY:
            raise unknown("in_step_by", self.in_step_by, IN_STEP_BY)
        if self.pace not in PACES:
            raise unknown("pace", self.pace, PACES)
        for colony in self.colonies.values():
            caps().check(self.instance, colony.settings)

    def with_colony(self, letter: str, colony: Recipe) -> "Setup":
        return replace(self, colonies=dict(sorted({**self.colonies, letter: colony}.items())))

    def without(self, letter: str) -> "Setup":
        return replace(self, colonies={other: kept for other, kept in self.colonies.items() if other != letter})

    def on(self, instance: Instance) -> "Setup":
        """The same colonies on another instance. One whose trails it would overgrow gives way to a leaner one."""
        colonies = {}
        for letter, old in self.colonies.items():
            values = {"variant": old.variant, "seed": old.seed} | departures(old.variant, self.instance, old.settings)
            if old.settings.trails != "items" and instance.n > caps().pair_items:
                colonies[letter] = recipe(instance, {"variant": _ROOMY_VARIANT, "seed": old.seed})
            else:
                colonies[letter] = replace(recipe(instance, values), changes=old.changes)
        return replace(self, instance=instance, colonies=colonies)

    def free_letter(self) -> str | None:
        return next((letter for letter in LETTERS if letter not in self.colonies), None)


def recipe(instance: Instance, values: Mapping[str, Any]) -> Recipe:
    """A colony from a variant, a seed and parameters, any of which may be left out."""
    given = dict(values)
    variant, seed = given.pop("variant", DEFAULT_VARIANT), SEED.check("seed", given.pop("seed", FIRST_SEED))
    return Recipe(variant, configure(variant, instance, given), seed)


def first_setup() -> Setup:
    instance = library.by_name(FIRST_INSTANCE)
    return Setup(instance, {"A": recipe(instance, {})})


def words(name: str, value: Any) -> str:
    """One value as a label has it: "α 2", "50 ants", "heuristic static"."""
    if name in ("ants", "cycles"):
        return f"{value:,} {name if value != 1 else name[:-1]}"
    if isinstance(value, str) or name == "seed":
        return f"{name.replace('_', ' ')} {value}"
    return f"{PARAMETERS[name].symbol} {value:g}"


def changes_in_words(colony: Recipe) -> str:
    """Such as "α 3, then 0.5 from cycle 200"; nothing for a colony without mid-run changes."""
    return "; ".join(in_words(colony.settings, colony.changes).values())


def labels(instance: Instance, colonies: Mapping[str, Recipe]) -> dict[str, str]:
    """For each colony, what tells it from the others, and its mid-run changes."""
    in_use = [colony.settings.in_use() | {"seed": colony.seed} for colony in colonies.values()]
    parts_first = sorted(PARAMETERS, key=lambda name: not PARAMETERS[name].choices)
    differing = [name for name in (*parts_first, "seed") if len({used.get(name) for used in in_use}) > 1]
    # Where variants differ, their names already stand for their papers' values.
    one_variant = len({colony.variant for colony in colonies.values()}) == 1
    altered = {"seed"}.union(*(departures(c.variant, instance, c.settings) for c in colonies.values()))
    named = {}
    for (letter, colony), used in zip(colonies.items(), in_use, strict=True):
        courses = in_words(colony.settings, colony.changes)
        parts = [words(name, used[name]) for name in differing if name in (used.keys() & altered) - courses.keys()]
        parts += [changes_in_words(colony)] if courses else []
        named[letter] = ", ".join(parts if one_variant and len(colonies) > 1 and parts else [colony.variant, *parts])
    return named
