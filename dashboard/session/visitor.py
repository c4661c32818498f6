"""All that belongs to one browser tab."""

import time
from collections.abc import Callable, Mapping
from typing import Any, Protocol, TypeVar

from dashboard.lessons import Lesson
from dashboard.problems import depict
from dashboard.session.experiment import Experiment
from dashboard.session.race import Race
from dashboard.session.stored import StoredColony, stored_colonies
from dashboard.session.upload import Upload
from dashboard.setups.caps import caps
from dashboard.setups.own_code import as_now_written
from dashboard.setups.setup import LETTERS, Setup
from engine import InputError
from engine.colony.instance import ProblemInstance
from engine.own_code.offered import offered
from engine.problems.kinds import kind_of
from engine.runs.saved import SavedRun, dumps, loads


class Closeable(Protocol):
    def close(self) -> None: ...


Kept = TypeVar("Kept", bound=Closeable)


class Visitor:
    """The experiment on the live page, and what goes with it: a lesson, uploads, a saved run, the other pages' work."""

    def __init__(self, setup: Setup) -> None:
        self.experiment = Experiment(setup)
        self.message = ""  # about a link or a file
        self.papers = True  # whether to draw a paper's mean, where there is one
        self.lesson: Lesson | None = None
        self.prediction = ""
        self.saved: SavedRun | None = None  # the file that was opened, to compare with and to come back to
        self.instances: list[Any] = []  # uploaded, pasted or generated
        self.upload: Upload | None = None  # the file of instances that was last opened on the live page
        self.repeat: Setup | None = None  # a set-up on its way to the Study page
        self.connected = True
        self.last_seen = time.monotonic()
        self._rules_file = offered()  # as the set-up last took it
        self._kept: dict[str, Closeable] = {}

    @property
    def setup(self) -> Setup:
        """What the live page's controls describe."""
        return self.experiment.setup

    @property
    def race(self) -> Race:
        """What runs."""
        return self.experiment.race

    def open(self, setup: Setup, stored: Mapping[str, StoredColony] | None = None) -> None:
        """Start afresh on another set-up."""
        earlier = self.experiment
        self.experiment = Experiment(setup, stored)
        earlier.race.close()
        self.lesson = None
        self.prediction = ""
        self.message = ""
        self.saved = None

    def use(self, instance: ProblemInstance) -> None:
        """Start afresh with the same colonies on another instance. A lesson stays, since this may be part of it."""
        old = self.experiment.setup_for_restart
        new = old.on(instance)
        lesson = self.lesson
        self.open(new)
        self.lesson = lesson
        swapped = [
            colony.variant for letter, colony in new.colonies.items() if colony.variant != old.colonies[letter].variant
        ]
        if swapped and kind_of(instance) is kind_of(old.instance):
            self.message = f"{instance.n:,} items are too many for trails on pairs, so the variant is now {swapped[0]}."

    def choose_instance(self, instance: ProblemInstance) -> None:
        """As `use`, but a run under way is left alone until Reset."""
        if self.race.status in ("ready", "finished", "failed"):
            self.use(instance)
        else:
            self.experiment.edit(self.setup.on(instance))

    def add_instances(self, instances: list[Any]) -> None:
        """Offer them in the sidebar. Past the cap, the oldest give way."""
        for instance in instances:
            caps().check_instance(instance)
        kept = [old for old in self.instances if old not in instances]
        self.instances = (instances + kept)[: caps().own_instances]

    def reopen(self, saved: SavedRun) -> None:
        """Show a saved run as it was stored. Nothing runs."""
        if len(saved.colonies) > len(LETTERS):
            raise InputError(f"The page shows {len(LETTERS)} colonies at most; `antlab replay` takes any number.")
        if len({tuple(measure.name for measure in recipe.settings.measures) for recipe, _ in saved.colonies}) > 1:
            raise InputError("Its colonies have different measures, and the page draws the same for all.")
        stored = stored_colonies(saved)
        recipes = {letter: colony.recipe for letter, colony in stored.items()}
        setup = Setup(saved.instance, recipes, saved.in_step_by, self.setup.pace)
        if not depict(saved.instance).is_code:  # those are on offer only from the rules file
            self.add_instances([saved.instance])
        self.open(setup, stored)
        self.saved = saved

    def follow_rules_file(self) -> None:
        """Take up the code of a rules file that was saved again. A run under way keeps its own until Reset."""
        if self._rules_file is offered():
            return
        self._rules_file = offered()
        race = self.race.snapshot()
        if self.saved and race.as_stored and self.race.needs:  # the file may now have what the saved run needs
            self.reopen(loads(dumps(self.saved).encode()))
        elif not race.stored:
            self.attempt(lambda: self.experiment.edit(as_now_written(self.setup)))

    def differences_from_saved(self) -> dict[str, int]:
        """For each colony that repeats the saved run and has gone another way, the cycle in which it did."""
        race = self.race.snapshot()
        if not self.saved or race.as_stored or race.instance != self.saved.instance:
            return {}
        return {
            letter: cycle
            for letter, stored in stored_colonies(self.saved).items()
            if race.recipes.get(letter) == stored.recipe
            and (cycle := stored.first_difference(race.colonies[letter].result))
        }

    def attempt(self, action: Callable[[], object]) -> None:
        """Do it, or make its refusal the page's message."""
        try:
            self.message = ""
            action()
        except InputError as error:
            self.message = str(error)

    def keep(self, name: str, make: Callable[[], Kept]) -> Kept:
        """The thing of that name, made on first use and closed when the visitor is gone."""
        if name not in self._kept:
            self._kept[name] = make()
        return self._kept[name]  # type: ignore[return-value]

    def close(self) -> None:
        for thing in (self.race, *self._kept.values()):
            thing.close()
