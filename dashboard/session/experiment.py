"""The set-up that the controls show and the race that runs, and how an edit gets from the one to the other."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from dashboard.session.race import Race
from dashboard.session.snapshot import ColonySnapshot
from dashboard.session.stored import StoredColony
from dashboard.setups.own_code import as_now_written
from dashboard.setups.setup import Setup, own_rules
from engine import InputError
from engine.colony.settings import Settings
from engine.measures.table import Measure
from engine.own_code.offered import offered
from engine.problems.configuration import configure
from engine.runs.saved import Recipe


class Experiment:
    """`setup` is the experiment that the page describes, and `race` is what runs. They differ while an edit waits."""

    def __init__(self, setup: Setup, stored: Mapping[str, StoredColony] | None = None) -> None:
        """With `stored`, it opens on a saved run of that set-up."""
        self._setup = setup if stored else as_now_written(setup)
        self.race = Race(self._setup, stored)
        self._linked = set(setup.colonies)  # the colonies whose sliders act on the race, and whose changes come from it
        self.selected = next(iter(setup.colonies))  # the colony that the sidebar edits
        self.refused: dict[str, Any] = {}  # its values that were refused, which the controls go on showing
        self.refusal = ""  # and why

    @property
    def setup(self) -> Setup:
        """With the mid-run changes: what a link, a repeat or a copy of a colony must carry."""
        return self._with_changes(restarting=False)

    @property
    def setup_for_restart(self) -> Setup:
        """The same, with each slider that has not acted yet at its value from the first cycle."""
        return self._with_changes(restarting=True)

    def _with_changes(self, restarting: bool) -> Setup:
        """A slider that has not acted yet counts from the next cycle; or from the first, if this run has no next."""
        race = self.race.snapshot()
        colonies = dict(self._setup.colonies)
        for letter in self._linked:
            running = _with_pending(race.colonies[letter], restarting)
            settings = colonies[letter].settings.replace(**_live_values(running.settings))
            colonies[letter] = replace(colonies[letter], settings=settings, changes=running.changes).throughout({})
        return replace(self._setup, colonies=colonies)

    @property
    def change_is_ahead(self) -> bool:
        """Whether a mid-run change has yet to act."""
        unfinished = [colony for colony in self.race.snapshot().colonies.values() if not colony.has_ended]
        return any(colony.pending or max(colony.recipe.changes, default=0) > colony.cycle + 1 for colony in unfinished)

    def on_controls(self, letter: str) -> Settings:
        """The values that the sidebar shows. Its sliders stand where the next cycle will find them."""
        settings = self._setup.colonies[letter].settings
        if letter not in self._linked:
            return settings
        return settings.replace(**_live_values(self.race.snapshot().colonies[letter].next_settings))

    def set_values(self, letter: str, values: Mapping[str, Any]) -> None:
        """Sliders act from the next cycle. The rest waits for Reset, unless nothing has run yet."""
        setup = self.setup
        acting = letter in self._linked and self.race.status != "ready"
        sliders = {
            name: value for name, value in values.items() if acting and name in _live_values(self.on_controls(letter))
        }
        colony = setup.colonies[letter].throughout({name: values[name] for name in values.keys() - sliders.keys()})
        # Values without effect go back to the paper's, so that what a link holds is all that there is.
        in_use = configure(colony.variant, setup.instance, colony.settings.in_use())
        setup = setup.resized(letter, replace(colony, settings=in_use))
        if sliders:
            self.race.change(letter, sliders)
        self.edit(setup)

    def edit(self, setup: Setup) -> None:
        """Take another set-up, which waits for Reset unless nothing has run yet. Sliders move by `set_values`."""
        race = self.race
        if race.status == "ready":
            self._start(setup)
        else:
            race.set_pace(setup.pace)
            self._linked = {letter for letter in race.colonies if self._stays_linked(letter, setup)}
            self._setup = setup
        self.refused = {}
        self.refusal = ""
        if self.selected not in setup.colonies:
            self.selected = next(iter(setup.colonies))

    def _stays_linked(self, letter: str, setup: Setup) -> bool:
        """Whether that colony of the new set-up is still the one that runs, apart from its numbers."""
        running = self.race.colonies[letter]
        colony = setup.colonies.get(letter)
        if not colony or setup.instance != self.race.instance or _parts(colony) != _parts(running):
            return False
        return letter in self._linked or (colony.settings, colony.changes) == (running.settings, running.changes)

    def add_colony(self, setup: Setup, letter: str) -> None:
        """Take a set-up that has one more colony, and select that. A race that is over makes way for the new one."""
        self.edit(setup)
        self.selected = letter
        if self.race.status in ("finished", "failed"):
            self.reset()

    def reset(self) -> None:
        """Back to the start. Mid-run changes stay, and will act at their cycles again."""
        self._start(self.setup_for_restart)

    def drop_changes(self, keep_last: bool) -> None:
        """Back to the start, with each slider at its first or its last value for the whole run."""
        setup = self.setup
        colonies = {
            letter: replace(colony, settings=colony.settings_at(math.inf if keep_last else 0), changes={})
            for letter, colony in setup.colonies.items()
        }
        self._start(replace(setup, colonies=colonies))

    def waiting(self) -> list[str]:
        """What the sidebar says that the race does not yet, in words."""
        setup = self.setup
        race = self.race.snapshot()
        if setup.instance != race.instance:
            return ["the instance"]
        if setup.colonies.keys() != race.colonies.keys():
            return ["the colonies"]
        changes = ["the x axis"] if setup.in_step_by != race.in_step_by else []
        if not race.stored and _code_of(race.measures) != _code_of(offered().measures):
            changes.append("own measures")
        for letter, colony in race.colonies.items():
            running = colony.recipe
            changes += _differences(setup.colonies[letter], running)
            if letter in self._linked and colony.has_ended:
                changes += _differences(replace(running, settings=colony.next_settings), _as_it_ends(running))
        return list(dict.fromkeys(changes))

    def _start(self, setup: Setup) -> None:
        setup = as_now_written(setup)
        race = Race(setup)
        self.race.close()
        self.race = race
        self._setup = setup
        self._linked = set(setup.colonies)


def _with_pending(colony: ColonySnapshot, restarting: bool) -> Recipe:
    """The colony's recipe, with the sliders that have been moved and have yet to act."""
    if not colony.pending:
        return colony.recipe
    if not restarting and not colony.has_ended:
        return colony.recipe.changed_from(colony.cycle + 1, colony.pending)
    try:
        return colony.recipe.throughout(colony.pending)
    except InputError:  # such as a τmin above an earlier τmax
        return colony.recipe.throughout(_live_values(colony.next_settings))


def _live_values(settings: Settings) -> dict[str, Any]:
    """The values that can change in mid-run."""
    return {name: value for name, value in settings.in_use().items() if settings.parameters[name].live}


def _code_of(measures: tuple[Measure, ...]) -> list[tuple[str, str]]:
    return [(measure.name, measure.fingerprint) for measure in measures]


def _as_it_ends(colony: Recipe) -> Recipe:
    return replace(colony, settings=colony.settings_at(math.inf))


def _parts(colony: Recipe) -> list[str]:
    return [colony.variant, *(colony.settings.values[part.name] for part in colony.settings.kind.decisions)]


def _differences(wanted: Recipe, running: Recipe) -> list[str]:
    if wanted.variant != running.variant:
        return ["the variant"]
    old = running.settings.in_use()
    names = [name for name, value in wanted.settings.in_use().items() if old.get(name, value) != value]
    changed = [_control_name(name, wanted.settings) for name in names]
    if wanted.seed != running.seed:
        changed.append("the seed")
    return changed


def _control_name(name: str, settings: Settings) -> str:
    parameter = settings.parameters[name]
    if parameter.stops:
        return parameter.symbol
    plain = name.replace("_", " ")
    return f"own {plain}" if name in own_rules(settings) else plain
