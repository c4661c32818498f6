"""The two questions that follow a race, "Was it luck?" and "Why did it win?", and the studies that answer them."""

from dataclasses import dataclass

from dashboard.session.snapshot import Snapshot
from dashboard.session.standing import best_values, leaders
from dashboard.setups.differences import names
from dashboard.setups.presets import REPEATS
from dashboard.wording.text import short
from engine.colony.parameters import MAX_SEED
from engine.problems.stored import missing_code
from engine.studies.differences import differences, why_cases
from engine.studies.plan import Case, Plan, make_plan, told_apart


@dataclass(frozen=True)
class RaceEnding:
    """How a race ended."""

    colonies: dict[str, Case]  # by letter
    names: dict[str, str]  # by letter, as on the colonies' cards
    winners: list[str]  # more than one is a tie
    losers: list[str]  # the nearest first
    new_seed: int  # the first of the seeds for a study. The race's own would favour its winner

    @property
    def rivals(self) -> list[str]:
        """The losers that differ from the winner in more than their seed."""
        winner = self.colonies[self.winners[0]]
        return [letter for letter in self.losers if differences(winner, self.colonies[letter])]

    def called(self, letter: str) -> str:
        """Such as "D (DMMAS)"."""
        return f"{letter} ({short(self.names[letter], 30)})"

    def luck_plan(self) -> Plan:
        return make_plan(self.colonies.values(), REPEATS, self.new_seed)

    def why_plan(self, loser: str) -> Plan:
        winner, rival = told_apart([self.colonies[self.winners[0]], self.colonies[loser]])
        return make_plan(why_cases(winner, rival), REPEATS, self.new_seed)


def outcome_of(race: Snapshot) -> RaceEnding | None:
    """None unless a race of several colonies has run to its end, and could be run again."""
    recipes = race.recipes
    if len(recipes) < 2 or not race.finished or race.faults:
        return None
    if any(missing_code(race.instance, recipe.settings) for recipe in recipes.values()):
        return None
    winners = leaders(race)
    if not winners:  # no colony found a solution
        return None
    losers = [letter for letter in best_values(race) | dict.fromkeys(recipes) if letter not in winners]
    cases = [
        Case(race.instance, recipe.variant, recipe.settings, dict(recipe.changes), name=letter)
        for letter, recipe in recipes.items()
    ]
    new_seed = max(recipe.seed for recipe in recipes.values()) + 1
    if new_seed + REPEATS > MAX_SEED:
        new_seed = 1
    colonies = dict(zip(recipes, told_apart(cases), strict=True))
    return RaceEnding(colonies, names(race.instance, recipes), winners, losers, new_seed)
