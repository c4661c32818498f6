"""A run that can be stepped, retuned, looked back on and branched."""

from engine.clock import running_time
from engine.colony.cycle import run_cycle
from engine.colony.instance import ProblemInstance
from engine.colony.memory import fresh_memory
from engine.colony.settings import Settings
from engine.colony.state import Cycle
from engine.errors import RuleError
from engine.measures.report import Report
from engine.measures.table import MEASURES
from engine.runs.changes import Changes as Changes
from engine.runs.changes import checked
from engine.runs.history import History

_MOST_CHECKPOINTS = 64


class Timeline:
    """One run, cycle by cycle. Any earlier cycle is rebuilt from the nearest checkpoint and the seed.

    Checkpoints are evenly spaced and together take at most `memory` bytes; the spacing doubles as the run grows.
    """

    def __init__(
        self,
        instance: ProblemInstance,
        settings: Settings,
        seed: int,
        changes: Changes | None = None,
        memory: int = 0,
    ) -> None:
        self.instance = instance
        self.settings = settings
        self.seed = seed
        self.plan(changes or {})
        self.problem = settings.kind.problem(instance, seed)
        self.now = self._start()
        self.history = History(settings.kind.words, (*MEASURES, *settings.measures))
        self.seconds = 0.0  # that the cycles up to now took, without compiling
        self.checkpoints: dict[int, Cycle] = {}
        self._spacing = 1
        size = self.now.memory.trails.nbytes + settings.ants * (6 * instance.n + 16)
        self._most = min(_MOST_CHECKPOINTS, memory // size)

    @property
    def finished(self) -> bool:
        return self.settings.rules.stop.function(self.settings, self.now)

    def settings_at(self, cycle: float) -> Settings:
        for first, settings in reversed(self._periods):
            if first <= cycle:
                return settings
        return self.settings

    def plan(self, changes: Changes) -> None:
        """Take these as all the run's changes. Those up to the present cycle must be the ones that it ran with."""
        self.changes = checked(self.settings, changes)
        periods = [(1, self.settings)]
        for cycle, values in self.changes.items():
            periods.append((cycle, periods[-1][1].replace(**values)))
        self._periods = periods

    def advance(self) -> Report:
        """Run one cycle."""
        began = running_time()
        try:
            now = self._after(self.now)
            report = self.history.add(now)
        except RuleError as error:
            raise RuleError(f"In cycle {self.now.number + 1:,}: {error}") from error.__cause__
        self.now = now
        self.seconds = self.seconds + running_time() - began
        if self._most and now.number % self._spacing == 0:
            self.checkpoints[now.number] = now
            if len(self.checkpoints) > self._most:
                self._spacing *= 2
                self.checkpoints = {k: kept for k, kept in self.checkpoints.items() if k % self._spacing == 0}
        return report

    def recall(self, number: int, near: Cycle | None = None) -> Cycle:
        """That cycle as it was. `near`, any cycle of this run, saves work if it is shortly before."""
        known = [self.now, *self.checkpoints.values(), *([near] if near else [])]
        earlier = [cycle for cycle in known if cycle.number <= number]
        cycle = max(earlier, key=lambda cycle: cycle.number) if earlier else self._start()
        while cycle.number < number:
            cycle = self._after(cycle)
        return cycle

    def rewind(self, to: Cycle) -> None:
        """Forget all that came after that cycle, changes included."""
        self.seconds *= to.number / (self.now.number or 1)
        self.now = to
        self.history = self.history.until(to.number)
        self.checkpoints = {k: kept for k, kept in self.checkpoints.items() if k <= to.number}
        self.plan({first: values for first, values in self.changes.items() if first <= to.number})

    def _start(self) -> Cycle:
        return Cycle(0, fresh_memory(self.problem, self.settings))

    def _after(self, cycle: Cycle) -> Cycle:
        return run_cycle(self.problem, self.settings_at(cycle.number + 1), cycle)
