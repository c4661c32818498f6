"""All that belongs to one browser tab."""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any, Protocol, TypeVar

from dashboard.lessons import Lesson
from dashboard.session.race import Race
from dashboard.setups.caps import caps
from dashboard.setups.setup import LETTERS, Setup
from engine import InputError, Instance, Result
from engine.colony.parameters import PARAMETERS
from engine.runs.saved import Recipe, SavedRun


class Closeable(Protocol):
    def close(self) -> None: ...


Kept = TypeVar("Kept", bound=Closeable)


class Visitor:
    """`setup` is what the sidebar says, and `race` is what runs. They differ while a change waits for Reset."""

    def __init__(self, setup: Setup) -> None:
        self.setup = setup
        self.race = Race(setup)
        self.selected = next(iter(setup.colonies))  # the colony that the sidebar edits
        self.refused: dict[str, Any] = {}  # its values that were refused, which the controls go on showing
        self.refusal = ""  # and why
        self.message = ""  # about a link or a file
        self.papers = True  # whether to draw a paper's mean, where there is one
        self.lesson: Lesson | None = None
        self.prediction = ""
        self.reopened: dict[str, Result] = {}  # what a saved run says that the race should find
        self.instances: list[Instance] = []  # uploaded, pasted or generated
        self.repeat: Setup | None = None  # a set-up on its way to the Study page
        self.connected, self.last_seen = True, time.monotonic()
        self._kept: dict[str, Closeable] = {}

    def edit(self, setup: Setup) -> None:
        """Live values act from the next cycle. The rest waits for Reset, unless nothing has run yet."""
        self.setup, self.refused, self.refusal = setup, {}, ""
        if self.selected not in setup.colonies:
            self.selected = next(iter(setup.colonies))
        if self.race.status == "ready":
            self.reset()
        else:
            self.race.retune(setup.colonies if setup.instance == self.race.instance else {}, setup.pace)

    def reset(self) -> None:
        self._replace_race(Race(self.setup))

    def open(self, setup: Setup) -> None:
        """Start afresh on another set-up."""
        self.lesson, self.prediction, self.message = None, "", ""
        self.selected = next(iter(setup.colonies))
        self.setup, self.refused, self.refusal = setup, {}, ""
        self.reset()

    def use(self, instance: Instance) -> None:
        """Start afresh with the same colonies on another instance. A lesson stays, since this may be part of it."""
        setup, lesson = self.setup.on(instance), self.lesson
        swapped = [c.variant for c, old in zip(setup.colonies.values(), self.setup.colonies.values(), strict=True)
                   if c.variant != old.variant]  # fmt: skip
        self.open(setup)
        self.lesson = lesson
        if swapped:
            self.message = f"{instance.n:,} items are too many for trails on pairs, so the variant is now {swapped[0]}."

    def add_instances(self, instances: list[Instance]) -> None:
        """Offer them in the sidebar. Past the cap, the oldest give way."""
        for instance in instances:
            caps().check_instance(instance)
        kept = [old for old in self.instances if old not in instances]
        self.instances = (instances + kept)[: caps().own_instances]

    def reopen(self, saved: SavedRun) -> None:
        """Run a saved run again at full speed, up to where it was saved."""
        if len(saved.colonies) > len(LETTERS):
            raise InputError(f"The page shows {len(LETTERS)} colonies at most; `antlab replay` takes any number.")
        recipes = dict(zip(LETTERS, (recipe for recipe, _ in saved.colonies), strict=False))
        race = Race(Setup(saved.instance, recipes, saved.in_step_by, self.setup.pace))
        self.add_instances([saved.instance])
        self.open(Setup(saved.instance, race.colonies, saved.in_step_by, self.setup.pace))
        self._replace_race(race)
        self.reopened = dict(zip(LETTERS, (result for _, result in saved.colonies), strict=False))
        race.fast_forward(max(len(r.history) * race.live_colonies[letter].cost for letter, r in self.reopened.items()))

    def waiting(self) -> list[str]:
        """What the sidebar says that the race does not yet, in words."""
        setup, race = self.setup, self.race
        if setup.instance != race.instance:
            return ["the instance"]
        if setup.colonies.keys() != race.colonies.keys():
            return ["the colonies"]
        changes = ["the x axis"] if setup.in_step_by != race.in_step_by else []
        for letter, running in race.colonies.items():
            if not race.finished:
                running = replace(running, settings=race.live_colonies[letter].wanted)
            changes += _differences(setup.colonies[letter], running)
        return list(dict.fromkeys(changes))

    def keep(self, name: str, make: Callable[[], Kept]) -> Kept:
        """The thing of that name, made on first use and closed when the visitor is gone."""
        if name not in self._kept:
            self._kept[name] = make()
        return self._kept[name]  # type: ignore[return-value]

    def close(self) -> None:
        for thing in (self.race, *self._kept.values()):
            thing.close()

    def _replace_race(self, race: Race) -> None:
        self.race.close()
        self.race, self.reopened = race, {}


def _differences(wanted: Recipe, running: Recipe) -> list[str]:
    if wanted.variant != running.variant:
        return ["the variant"]
    old = running.settings.in_use()
    names = [name for name, value in wanted.settings.in_use().items() if old.get(name, value) != value]
    words = [PARAMETERS[name].symbol if PARAMETERS[name].stops else name.replace("_", " ") for name in names]
    return words + (["the seed"] if wanted.seed != running.seed else [])
