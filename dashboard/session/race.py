"""A race: one to four colonies that move in step, at a pace, in a background thread."""

import logging
import secrets
import threading
import time
import weakref
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from dashboard.session import race_threads
from dashboard.session.pace import Pace
from dashboard.session.race_state import RaceState
from dashboard.session.stored import StoredColony
from dashboard.session.stuck_code import end_if_stuck
from dashboard.setups.setup import Setup, own_rules
from engine.colony.problem import Halted
from engine.errors import RuleError
from engine.problems.own.code import OwnCode
from engine.problems.own.instance import OwnInstance

_SLICE = 0.003  # seconds of work before others get a turn
_KNOB_AT_REST = 0.7  # seconds without a turn before knobs act on a running race, so that a row of turns is one change
_HEAVY_STEP, _HEAVY_SIZE = 0.02, 2e7  # seconds; and, until a step has been timed, ants x items² x resources

_by_token: "weakref.WeakValueDictionary[str, Race]" = weakref.WeakValueDictionary()


def find(token: str) -> "Race | None":
    return _by_token.get(token)


def redraw_all_pages() -> None:
    """A page is drawn again when its race is at rest with a newer version, so give every race one."""
    for reference in _by_token.valuerefs():
        if race := reference():
            with race.lock:
                race.version += 1


class Race(RaceState):
    """Pages and routes give orders, from any thread, and `work` carries them out."""

    def __init__(self, setup: Setup, stored: Mapping[str, StoredColony] | None = None) -> None:
        super().__init__(setup, stored)
        self.error = ""
        self._pace = Pace(self.end / self.stride, float(setup.pace))
        self._running = self._closed = self._away = False
        self._goal = self.head  # where steps or a rewind are to bring `shown`
        self._replaying, self._replayed = False, 0  # whether a replay is asked for, and how far it has come
        self._go_on = False  # whether to cut the history at `shown`
        self._knobs_act_at = 0.0  # by time.perf_counter
        size = sum(colony.settings.ants for colony in setup.colonies.values()) * self.instance.n**2
        size *= getattr(self.instance, "m", 1)
        self._step_seconds = _HEAVY_STEP * size / _HEAVY_SIZE
        own = any(own_rules(colony.settings) for colony in setup.colonies.values())
        self._unpredictable = own or isinstance(self.instance, OwnInstance)  # the user's code may take any time
        self._worker: int | None = None  # the thread that is moving the race just now

        self.token = secrets.token_urlsafe(18)
        _by_token[self.token] = self

    @property
    def status(self) -> str:
        if self.error:
            return "failed"
        if self._running or self._replaying or self._goal != self.shown:
            return "running" if self.head else "starting"
        if self.finished:
            return "failed" if all(live_colony.fault for live_colony in self.live_colonies.values()) else "finished"
        return "paused" if self.head else "ready"

    @property
    def busy(self) -> bool:
        return self.status in ("starting", "running")

    @property
    def racing(self) -> bool:
        """Whether Run is in force, as against a step or a rewind."""
        return self._running

    def run(self) -> None:
        if self.needs:
            return
        with self._order():
            self._running = self._go_on = not self.finished or self._goal < self.shown
            self._pace.start()

    def pause(self) -> None:
        with self._order(interrupt=self.heavy):
            self._running, self._replaying, self._goal, self._knobs_act_at = False, False, self.shown, 0
        end_if_stuck(self._worker, OwnCode.__call__.__code__)

    def step(self) -> None:
        if self.needs:
            return
        with self._order():
            if self._running:
                self._goal = self.shown
            self._running, self._go_on = False, self._goal >= self.shown
            if not self.finished:
                self._goal = min(self._goal + self.stride, self.end)

    def look(self, position: int) -> None:
        """Pause, and show the colonies as they were at that position."""
        if self.needs:
            return
        with self._order(interrupt=self.heavy):
            self._running = self._go_on = False
            self._replaying, self._goal = self.as_stored, min(max(position, self.stride), self.head)

    def fast_forward(self, position: int) -> None:
        with self._order():
            self._goal = position

    def turn(self, letter: str, values: Mapping[str, Any]) -> None:
        """Turn knobs, which act from the next cycle once at rest. Raises InputError if the values clash."""
        with self._order():
            live_colony = self.live_colonies[letter]
            self.next_settings(letter).replace(**values)
            live_colony.turned = {**live_colony.turned, **values}
            self._knobs_act_at = time.perf_counter() + _KNOB_AT_REST if self._running else 0

    def set_pace(self, pace: str) -> None:
        with self._order():
            self._pace.seconds = float(pace)

    def set_away(self, away: bool) -> None:
        """A race waits while nobody is connected to it."""
        if away != self._away:
            with self._order():
                self._away = away
                self._pace.start()

    def close(self) -> None:
        _by_token.pop(self.token, None)
        with self._order(interrupt=True):
            self._closed = True
        end_if_stuck(self._worker, OwnCode.__call__.__code__)

    def settle(self, seconds: float) -> bool:
        """Wait, for that long at most, until the race stands still."""
        with self.lock:
            return self.lock.wait_for(lambda: not self.busy, seconds)

    @contextmanager
    def _order(self, interrupt: bool = False) -> Iterator[None]:
        with self.lock:
            if interrupt:
                self._set_halt(True)
            yield
            self.version += 1
        race_threads.wake(self)

    def _set_halt(self, halt: bool) -> None:
        for live_colony in self.live_colonies.values():
            live_colony.timeline.problem.halt[0] = halt

    @property
    def heavy(self) -> bool:
        # Looking back, it has to come from a checkpoint.
        steps = self.head / self.stride / 32 if self._looking_back and not self.as_stored else 1
        return self._unpredictable or self._step_seconds * max(steps, 1) > _HEAVY_STEP

    @property
    def _looking_back(self) -> bool:
        return self._goal != self.shown and self._goal <= self.head and not (self._go_on and self._goal > self.shown)

    def work(self) -> float | None:
        until, self._worker = time.perf_counter() + _SLICE, threading.get_ident()
        try:
            while (wait := self._move()) == 0 and time.perf_counter() < until:
                pass
        except Halted:
            return 0
        except Exception as error:
            if not (own := isinstance(error, RuleError)):  # as when a rule fails only while a cycle is recalled
                logging.getLogger(__name__).exception("A colony failed")
            with self.lock:
                self.error, self.version = str(error) if own else f"{type(error).__name__}: {error}", self.version + 1
                self.lock.notify_all()
            return None
        finally:
            self._worker = None
        return wait

    def _move(self) -> float | None:
        """Make one move if one is due. Returns the seconds until the next, or None if there is none."""
        with self.lock:
            if self._closed or self._away or not self.busy:
                return None
            self._set_halt(False)
            advancing, position = not (self._looking_back or self.as_stored), self._goal
            if advancing:
                if self._goal <= self.shown and (wait := self._pace.wait()):
                    return wait
                self._cut()
                self.stored = {}
                if not self._running or time.perf_counter() >= self._knobs_act_at:
                    for live_colony in self.live_colonies.values():
                        live_colony.apply_turned()
                position = min(self.head + self.stride, self.end)

        if self.as_stored:
            self._replay_a_step()
            return 0
        if advancing:
            began = time.perf_counter()
            for live_colony in self.live_colonies.values():
                live_colony.advance_to(position)
            if self.faults and all(live_colony.finished for live_colony in self.live_colonies.values()):
                position = max(self.head, *(c.timeline.now.number * c.cost for c in self.live_colonies.values()))
            if self.head:  # the first step may include compiling
                self._step_seconds += (time.perf_counter() - began - self._step_seconds) / 4
        views = [live_colony.recall(position) for live_colony in self.live_colonies.values()]

        with self.lock:
            for live_colony, view in zip(self.live_colonies.values(), views, strict=True):
                live_colony.shown = view
            if advancing and self._goal == self.shown:
                self._goal = position
            self.head, self.shown = max(self.head, position), position
            if self.finished and self._goal >= position:
                self._running, self._goal = False, position
            self.version += 1
            self.lock.notify_all()
        return 0

    def _replay_a_step(self) -> None:
        """What is stored stays on show until the replay has caught up with it."""
        position = min(self._replayed + self.stride, self.head)
        for live_colony in self.live_colonies.values():
            live_colony.advance_to(position)
        self._replayed = position
        if position == self.head:
            with self.lock:
                for letter, live_colony in self.live_colonies.items():
                    live_colony.shown = live_colony.recall(position)
                    if self.stored[letter].departure(live_colony.timeline):
                        live_colony.ghost = self.stored[letter].rows
                self.as_stored = self._replaying = False
                self.epoch, self.version = self.epoch + 1, self.version + 1
                self.lock.notify_all()

    def _cut(self) -> None:
        if self.shown < self.head:
            for live_colony in self.live_colonies.values():
                live_colony.cut()
            self.head, self.epoch = self.shown, self.epoch + 1
