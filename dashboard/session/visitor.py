"""All that belongs to one browser tab."""

import math
import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, Protocol, TypeVar

from dashboard.lessons import Lesson
from dashboard.session.race import Race
from dashboard.session.stored import StoredColony, stored_colonies
from dashboard.setups.caps import caps
from dashboard.setups.setup import LETTERS, Setup
from engine import InputError, Instance
from engine.colony.settings import Settings
from engine.problems.kinds import PARAMETERS, configure
from engine.runs.saved import Recipe, SavedRun


class Closeable(Protocol):
    def close(self) -> None: ...


Kept = TypeVar("Kept", bound=Closeable)


class Visitor:
    """`setup` is the experiment that the page describes, and `race` is what runs. They differ while an edit waits."""

    def __init__(self, setup: Setup) -> None:
        self._setup = setup
        self.race = Race(setup)
        self._linked = set(setup.colonies)  # the colonies whose knobs act on the race, and whose changes come from it
        self.selected = next(iter(setup.colonies))  # the colony that the sidebar edits
        self.refused: dict[str, Any] = {}  # its values that were refused, which the controls go on showing
        self.refusal = ""  # and why
        self.message = ""  # about a link or a file
        self.papers = True  # whether to draw a paper's mean, where there is one
        self.lesson: Lesson | None = None
        self.prediction = ""
        self.saved: SavedRun | None = None  # the file that was opened, to compare with and to come back to
        self.instances: list[Instance] = []  # uploaded, pasted or generated
        self.repeat: Setup | None = None  # a set-up on its way to the Study page
        self.connected, self.last_seen = True, time.monotonic()
        self._kept: dict[str, Closeable] = {}

    @property
    def setup(self) -> Setup:
        """With the mid-run changes: what a link, a repeat or a copy of a colony must carry."""
        return self._with_changes(restarting=False)

    def _with_changes(self, restarting: bool) -> Setup:
        """A knob that has not acted yet counts from the next cycle; or from the first, if this run has no next."""
        race, colonies = self.race, dict(self._setup.colonies)
        with race.lock:
            for letter in self._linked:
                running, turned = race.live_colonies[letter].recipe, race.live_colonies[letter].turned
                if turned and (restarting or race.has_ended(letter)):
                    last = _knobs(race.next_settings(letter))
                    try:
                        running = running.throughout(turned)
                    except InputError:  # such as a τmin above an earlier τmax
                        running = running.throughout(last)
                elif turned:
                    running = running.changed_from(race.next_cycle(letter), turned)
                settings = colonies[letter].settings.replace(**_knobs(running.settings))
                colonies[letter] = replace(colonies[letter], settings=settings, changes=running.changes).throughout({})
        return replace(self._setup, colonies=colonies)

    @property
    def change_is_ahead(self) -> bool:
        """Whether a mid-run change has yet to act."""
        race = self.race
        return any(
            not race.has_ended(letter)
            and (live_colony.turned or max(live_colony.recipe.changes, default=0) > race.next_cycle(letter))
            for letter, live_colony in race.live_colonies.items()
        )

    def on_controls(self, letter: str) -> Settings:
        """The values that the sidebar shows. Its knobs stand where the next cycle will find them."""
        settings = self._setup.colonies[letter].settings
        return settings.replace(**_knobs(self.race.next_settings(letter))) if letter in self._linked else settings

    def set_values(self, letter: str, values: Mapping[str, Any]) -> None:
        """Knobs act from the next cycle. The rest waits for Reset, unless nothing has run yet."""
        setup = self.setup
        acting = letter in self._linked and self.race.status != "ready"
        knobs = {name: value for name, value in values.items() if acting and name in _knobs(self.on_controls(letter))}
        colony = setup.colonies[letter].throughout({name: values[name] for name in values.keys() - knobs.keys()})
        # Values without effect go back to the paper's, so that what a link holds is all that there is.
        in_use = configure(colony.variant, setup.instance, colony.settings.in_use())
        setup = setup.with_colony(letter, replace(colony, settings=in_use))
        if knobs:
            self.race.turn(letter, knobs)
        self.edit(setup)

    def edit(self, setup: Setup) -> None:
        """Take another set-up, which waits for Reset unless nothing has run yet. Knobs turn by `set_values`."""
        race = self.race
        if race.status == "ready":
            self._start(setup)
        else:
            race.set_pace(setup.pace)
            self._setup, self._linked = setup, {
                letter
                for letter, running in race.colonies.items()
                if setup.instance == race.instance
                and (colony := setup.colonies.get(letter))
                and _parts(colony) == _parts(running)
                and (letter in self._linked or (colony.settings, colony.changes) == (running.settings, running.changes))
            }  # fmt: skip
        self.refused, self.refusal = {}, ""
        if self.selected not in setup.colonies:
            self.selected = next(iter(setup.colonies))

    def reset(self) -> None:
        """Back to the start. Mid-run changes stay, and will act at their cycles again."""
        self._start(self._with_changes(restarting=True))

    def drop_changes(self, keep_last: bool) -> None:
        """Back to the start, with each knob at its first or its last value for the whole run."""
        setup = self.setup
        colonies = {
            letter: replace(colony, settings=colony.settings_at(math.inf if keep_last else 0), changes={})
            for letter, colony in setup.colonies.items()
        }
        self._start(replace(setup, colonies=colonies))

    def open(self, setup: Setup, stored: Mapping[str, StoredColony] | None = None) -> None:
        """Start afresh on another set-up."""
        self._start(setup, stored)
        self.lesson, self.prediction, self.message, self.saved = None, "", "", None
        self.selected = next(iter(setup.colonies))
        self.refused, self.refusal = {}, ""

    def use(self, instance: Instance) -> None:
        """Start afresh with the same colonies on another instance. A lesson stays, since this may be part of it."""
        setup, lesson = self._with_changes(restarting=True).on(instance), self.lesson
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
        """Show a saved run as it was stored. Nothing runs."""
        if len(saved.colonies) > len(LETTERS):
            raise InputError(f"The page shows {len(LETTERS)} colonies at most; `antlab replay` takes any number.")
        stored = stored_colonies(saved)
        recipes = {letter: colony.recipe for letter, colony in stored.items()}
        setup = Setup(saved.instance, recipes, saved.in_step_by, self._setup.pace)
        self.add_instances([saved.instance])
        self.open(setup, stored)
        self.saved = saved

    def departures(self) -> dict[str, int]:
        """For each colony that repeats the saved run and has taken another course, the cycle in which it did."""
        race = self.race
        if not self.saved or race.as_stored or race.instance != self.saved.instance:
            return {}
        return {
            letter: cycle
            for letter, stored in stored_colonies(self.saved).items()
            if race.colonies.get(letter) == stored.recipe
            and (cycle := stored.departure(race.live_colonies[letter].timeline))
        }

    def waiting(self) -> list[str]:
        """What the sidebar says that the race does not yet, in words."""
        setup, race = self.setup, self.race
        if setup.instance != race.instance:
            return ["the instance"]
        if setup.colonies.keys() != race.colonies.keys():
            return ["the colonies"]
        changes = ["the x axis"] if setup.in_step_by != race.in_step_by else []
        for letter, running in race.colonies.items():
            changes += _differences(setup.colonies[letter], running)
            if letter in self._linked and race.has_ended(letter):
                changes += _differences(replace(running, settings=race.next_settings(letter)), _as_it_ends(running))
        return list(dict.fromkeys(changes))

    def keep(self, name: str, make: Callable[[], Kept]) -> Kept:
        """The thing of that name, made on first use and closed when the visitor is gone."""
        if name not in self._kept:
            self._kept[name] = make()
        return self._kept[name]  # type: ignore[return-value]

    def close(self) -> None:
        for thing in (self.race, *self._kept.values()):
            thing.close()

    def _start(self, setup: Setup, stored: Mapping[str, StoredColony] | None = None) -> None:
        race = Race(setup, stored)
        self.race.close()
        self._setup, self.race, self._linked = setup, race, set(setup.colonies)


def _knobs(settings: Settings) -> dict[str, Any]:
    """The values that can change in mid-run."""
    return {name: value for name, value in settings.in_use().items() if PARAMETERS[name].live}


def _as_it_ends(colony: Recipe) -> Recipe:
    return replace(colony, settings=colony.settings_at(math.inf))


def _parts(colony: Recipe) -> list[str]:
    return [colony.variant, *(getattr(colony.settings, name) for name in PARAMETERS if PARAMETERS[name].choices)]


def _differences(wanted: Recipe, running: Recipe) -> list[str]:
    if wanted.variant != running.variant:
        return ["the variant"]
    old = running.settings.in_use()
    names = [name for name, value in wanted.settings.in_use().items() if old.get(name, value) != value]
    words = [PARAMETERS[name].symbol if PARAMETERS[name].stops else name.replace("_", " ") for name in names]
    return words + (["the seed"] if wanted.seed != running.seed else [])
