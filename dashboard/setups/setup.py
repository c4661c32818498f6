"""A set-up: the instance and the colonies that the sidebar, a link or a lesson describes."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any

from dashboard.setups.caps import caps
from engine import InputError, library
from engine.colony.instance import ProblemInstance
from engine.colony.parameters import EVALUATIONS, MAX_CYCLES, SEED
from engine.colony.rules.rule import OwnRuleName
from engine.colony.settings import Settings
from engine.errors import unknown
from engine.problems.configuration import configure, unlike_the_paper
from engine.problems.kinds import PARAMETERS, default_variant, kind_of
from engine.problems.stored import missing_code
from engine.runs.changes import in_words
from engine.runs.saved import Recipe

LETTERS = "ABCD"
FIRST_INSTANCE = "cb-5x100"
FIRST_SEED = 1
PACES = {"120": "2 min", "60": "1 min", "20": "20 s", "5": "5 s", "0": "Full speed"}  # seconds for a whole run
IN_STEP_BY = {"cycles": "Cycle", "solutions": "Solutions built"}
_ROOMY_VARIANT = "dmmas"  # takes any number of items
_ON_ANY_PROBLEM = ("alpha", "beta", "rho")  # the values that mean the same everywhere


@dataclass(frozen=True)
class Setup:
    instance: ProblemInstance
    colonies: Mapping[str, Recipe]  # by letter, which fixes the colour
    in_step_by: str = "cycles"
    pace: str = "20"
    evaluations: Any = None  # a number or its text: each colony then gets the cycles that build so many solutions

    def __post_init__(self) -> None:
        if not self.colonies or not set(self.colonies) <= set(LETTERS):
            raise InputError(f"The page shows one to {len(LETTERS)} colonies.")
        if self.in_step_by not in IN_STEP_BY:
            raise unknown("in_step_by", self.in_step_by, IN_STEP_BY)
        if self.pace not in PACES:
            raise unknown("pace", self.pace, PACES)
        if self.evaluations is not None:
            budget = EVALUATIONS.check("evaluations", self.evaluations)
            fitted = {letter: _within(budget, colony) for letter, colony in self.colonies.items()}
            vars(self).update(evaluations=budget, colonies=fitted)
        for colony in self.colonies.values():
            caps().check(self.instance, colony.settings)

    @property
    def needs(self) -> list[str]:
        """The own code that it names and this server lacks, in words."""
        lacking = (missing_code(self.instance, colony.settings) for colony in self.colonies.values())
        return list(dict.fromkeys(name for names in lacking for name in names))

    def with_colony(self, letter: str, colony: Recipe) -> "Setup":
        return replace(self, colonies=dict(sorted({**self.colonies, letter: colony}.items())))

    def without(self, letter: str) -> "Setup":
        """The race without that colony. One that is left alone has its cycles, and no budget to share."""
        colonies = {other: kept for other, kept in self.colonies.items() if other != letter}
        if len(colonies) == 1:
            return replace(self, colonies=colonies, evaluations=None, in_step_by="cycles")
        return replace(self, colonies=colonies)

    @property
    def solutions(self) -> dict[str, int]:
        """How many solutions each colony may build."""
        return {letter: colony.settings.ants * colony.settings.cycles for letter, colony in self.colonies.items()}

    def fair(self, solutions: int | None = None) -> "Setup":
        """The same colonies with equally many solutions each: so many, or else as many as the first colony has."""
        return self._fair(self.instance, self.colonies, solutions or self.evaluations)

    def _fair(self, instance: ProblemInstance, colonies: Mapping[str, Recipe], solutions: int | None) -> "Setup":
        """The number gives way where it is too small for one cycle of some colony, or would take too many cycles."""
        first = next(iter(colonies.values())).settings
        sizes = {colony.settings.ants for colony in colonies.values()}
        wanted = solutions or first.ants * first.cycles
        allowed = max(max(sizes), min(wanted, caps().cycles * min(sizes)))
        # Colonies of one size do equal work in each cycle. Others have to move in step by the solutions built.
        unit = "cycles" if len(sizes) == 1 else "solutions"
        return Setup(instance, colonies, unit, self.pace, allowed)

    def resized(self, letter: str, colony: Recipe) -> "Setup":
        """With that colony, whose number of ants may be new. A race with a shared budget stays fair throughout."""
        if self.evaluations and len(self.colonies) > 1 and colony.settings.ants != self.colonies[letter].settings.ants:
            return self.with_rival(letter, colony)
        return self.with_colony(letter, colony)

    def with_rival(self, letter: str, colony: Recipe) -> "Setup":
        """A fair race in which that letter has this colony. The others' budget holds for all."""
        others = [count for other, count in self.solutions.items() if other != letter]
        colonies = dict(sorted({**self.colonies, letter: colony}.items()))
        return self._fair(self.instance, colonies, self.evaluations or others[0])

    def with_variant(self, letter: str, values: Mapping[str, Any]) -> "Setup":
        """That colony with a variant's own values. In a race, it builds as many solutions as the others."""
        colony = recipe(self.instance, values)
        if self.colonies.keys() == {letter}:
            return self.with_colony(letter, colony)
        return self.with_rival(letter, colony)

    def on(self, instance: ProblemInstance) -> "Setup":
        """The same colonies on another instance. The number of ants may depend on it, so a race is made fair again."""
        if kind_of(instance) is not kind_of(self.instance):
            return self._on_another_problem(instance)
        return self._moved(instance, self._colonies_on(instance))

    def with_instance(self, instance: ProblemInstance) -> "Setup":
        """The same race, fair or not, on a new version of its instance."""
        return replace(self, instance=instance, colonies=self._colonies_on(instance))

    def _colonies_on(self, instance: ProblemInstance) -> dict[str, Recipe]:
        """A colony whose trails would be too many there gives way to one with a trail for each item."""
        too_large = instance.n > caps().pair_items and _ROOMY_VARIANT in kind_of(instance).variants
        colonies = {}
        for letter, old in self.colonies.items():
            if too_large and not old.settings.rules.trails.on_components:
                colonies[letter] = recipe(instance, {"variant": _ROOMY_VARIANT, "seed": old.seed})
            else:
                values = unlike_the_paper(old.variant, self.instance, old.settings)
                new = recipe(instance, values | {"variant": old.variant, "seed": old.seed})
                colonies[letter] = replace(new, changes=old.changes)
        return colonies

    def _moved(self, instance: ProblemInstance, colonies: Mapping[str, Recipe]) -> "Setup":
        if len(colonies) == 1:
            return replace(self, instance=instance, colonies=colonies)
        same_problem = kind_of(instance) is kind_of(self.instance)
        return self._fair(instance, colonies, self.evaluations if same_problem else None)

    def _on_another_problem(self, instance: ProblemInstance) -> "Setup":
        """Each variant gives way to its namesake there, or else to the first that is free. α, β and ρ stay as set."""
        variants = kind_of(instance).variants
        olds = [colony.variant for colony in self.colonies.values()]
        successors = {old: old for old in olds if old in variants and old != default_variant(self.instance)}
        for old in olds:
            successors.setdefault(old, next(name for name in variants if name not in successors.values()))
        colonies = {}
        for letter, colony in self.colonies.items():
            altered = unlike_the_paper(colony.variant, self.instance, colony.settings)
            values = {name: altered[name] for name in _ON_ANY_PROBLEM if name in altered}
            colonies[letter] = recipe(instance, values | {"variant": successors[colony.variant], "seed": colony.seed})
        return self._moved(instance, colonies)

    def free_letter(self) -> str | None:
        return next((letter for letter in LETTERS if letter not in self.colonies), None)


def _within(evaluations: int, colony: Recipe) -> Recipe:
    cycles = min(evaluations // colony.settings.ants, MAX_CYCLES)
    if not cycles:
        raise InputError(f"{evaluations:,} evaluations are too few for one cycle of {colony.settings.ants:,} ants.")
    return colony if cycles == colony.settings.cycles else colony.throughout({"cycles": cycles})


def own_rules(settings: Settings) -> dict[str, OwnRuleName]:
    """The decisions that a function of the user's takes."""
    return {decision: rule for decision, rule in settings.values.items() if isinstance(rule, OwnRuleName)}


def recipe(instance: ProblemInstance, values: Mapping[str, Any]) -> Recipe:
    """A colony from a variant, a seed and parameters, any of which may be left out."""
    given = dict(values)
    variant = given.pop("variant", None)
    seed = SEED.check("seed", given.pop("seed", FIRST_SEED))
    variant = default_variant(instance) if variant is None else variant
    return Recipe(variant, configure(variant, instance, given), seed)


def first_setup() -> Setup:
    instance = library.by_name(FIRST_INSTANCE)
    return Setup(instance, {"A": recipe(instance, {})})


def words(name: str, value: Any) -> str:
    """One value as a label has it: "α 2", "50 ants", "heuristic static", "own heuristic"."""
    if isinstance(value, OwnRuleName):
        function = value.removeprefix("own:")
        return f"own {function}" if name in function else f"own {name.replace('_', ' ')} {function}"
    if name in ("ants", "cycles"):
        return f"{value:,} {name if value != 1 else name[:-1]}"
    if value == "none":
        return f"no {name.replace('_', ' ')}"
    if isinstance(value, str) or name == "seed":
        return f"{name.replace('_', ' ')} {value}"
    return f"{PARAMETERS[name].symbol if name in PARAMETERS else name} {value:g}"


def changes_in_words(colony: Recipe) -> str:
    """Such as "α 3, then 0.5 from cycle 200"; nothing for a colony without mid-run changes."""
    return "; ".join(in_words(colony.settings, colony.changes).values())


def labels(instance: ProblemInstance, colonies: Mapping[str, Recipe], untold: Collection[str] = ()) -> dict[str, str]:
    """For each colony, what tells it from the others, its own rules, and its mid-run changes."""
    in_use = [colony.settings.in_use() | {"seed": colony.seed} for colony in colonies.values()]
    parameters = dict(PARAMETERS)
    for colony in colonies.values():
        parameters |= colony.settings.parameters
    parts_first = sorted(parameters, key=lambda name: not parameters[name].choices)
    differing = [name for name in (*parts_first, "seed") if len({used.get(name) for used in in_use}) > 1]
    differing = [name for name in differing if name not in untold]
    # Where variants differ, their names already stand for their papers' values.
    one_variant = len({colony.variant for colony in colonies.values()}) == 1
    any_own = any(own_rules(colony.settings) for colony in colonies.values())
    departed = {letter: set(unlike_the_paper(c.variant, instance, c.settings)) for letter, c in colonies.items()}
    altered = {"seed"}.union(*departed.values())
    # Where each colony changes another thing of one variant, it is named by that thing alone.
    changed = [own & set(differing) for own in departed.values()]
    one_thing_each = one_variant and not any_own and max(map(len, changed)) == 1 < len(set().union(*changed))
    named = {}
    for (letter, colony), used in zip(colonies.items(), in_use, strict=True):
        courses = in_words(colony.settings, colony.changes)
        own = own_rules(colony.settings)
        told = (used.keys() & altered) - courses.keys() - own.keys() - colony.settings.replaced()
        if one_thing_each:
            told &= departed[letter] | {"seed"}
        if any_own:  # beside a variant with an own rule, the plain variant needs only its name
            usual = used.keys() - departed[letter]
            told -= {name for name in usual - {"seed"} if parameters[name].choices}
        parts = [words(*pair) for pair in own.items()] + [words(name, used[name]) for name in differing if name in told]
        parts += [changes_in_words(colony)] if courses else []
        nameless = one_variant and len(colonies) > 1 and parts and not any_own
        named[letter] = ", ".join(parts if nameless else [colony.variant, *parts])
    return named
