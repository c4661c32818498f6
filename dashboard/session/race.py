"""A race: one to four colonies that move in step, at a pace, in a background thread."""

import logging
import secrets
import threading
import time
import weakref
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

import numpy as np

from dashboard.session import race_threads
from dashboard.session.live_colony import LiveColony
from dashboard.setups.setup import Setup, labels
from engine import Instance
from engine.colony.cycle import Halted
from engine.runs.saved import Recipe

_SLICE, _REST = 0.003, 0.04  # seconds of work before others get a turn, and the least wait when ahead of the pace
_HEAVY_STEP, _HEAVY_SIZE = 0.02, 2e7  # seconds; and, until a step has been timed, ants x items² x resources

_by_token: "weakref.WeakValueDictionary[str, Race]" = weakref.WeakValueDictionary()


def find(token: str) -> "Race | None":
    return _by_token.get(token)


class Race:
    """Pages and routes give orders, from any thread, and `work` carries them out.

    A position is a place on the x axis: cycles, or solutions built. `head` is as far as the race has run, and
    `shown` is the position on show, which is earlier after a rewind.
    """

    def __init__(self, setup: Setup) -> None:
        self.instance: Instance = setup.instance
        self.in_step_by, self.seconds = setup.in_step_by, float(setup.pace)
        self.live_colonies = {
            letter: LiveColony(setup.instance, colony, setup.in_step_by == "solutions")
            for letter, colony in setup.colonies.items()
        }
        self.stride = max(live_colony.cost for live_colony in self.live_colonies.values())
        self.end = max(live_colony.cost * live_colony.wanted.cycles for live_colony in self.live_colonies.values())
        self.head = self.shown = 0
        self.version = 0  # rises with any change that a frame would show
        self.epoch = 0  # rises when the history is cut, so that a page fetches all of it again
        self.error = ""
        self.lock = threading.Condition()  # hold it to read a consistent picture

        self._running = self._closed = self._away = False
        self._goal = 0  # where steps, a rewind or a replay are to bring `shown`
        self._go_on = False  # whether to cut the history at `shown`
        self._owed, self._clock = 0.0, 0.0
        size = sum(e.wanted.ants for e in self.live_colonies.values()) * self.instance.n**2 * self.instance.m
        self._step_seconds = _HEAVY_STEP * size / _HEAVY_SIZE

        self.token = secrets.token_urlsafe(18)
        _by_token[self.token] = self

    @property
    def finished(self) -> bool:
        return self.shown == self.head and all(
            live_colony.timeline.finished for live_colony in self.live_colonies.values()
        )

    @property
    def status(self) -> str:
        if self.error:
            return "failed"
        if self._running or self._goal != self.shown:
            return "running" if self.head else "starting"
        return "finished" if self.finished else "paused" if self.head else "ready"

    @property
    def busy(self) -> bool:
        return self.status in ("starting", "running")

    @property
    def colonies(self) -> dict[str, Recipe]:
        """As they run, or last ran: a knob turned while they stand still has not acted yet."""
        return {
            letter: Recipe(e.variant, e.wanted if self.busy else e.timeline.latest_settings, e.timeline.seed)
            for letter, e in self.live_colonies.items()
        }

    @property
    def labels(self) -> dict[str, str]:
        return labels(self.instance, self.colonies)

    def rows(self, letter: str) -> np.ndarray:
        """A colony's history, up to the head of the race."""
        live_colony = self.live_colonies[letter]
        return live_colony.timeline.history.rows[: self.head // live_colony.cost]

    def run(self) -> None:
        with self._order():
            self._running = self._go_on = not self.finished or self._goal < self.shown
            self._owed, self._clock = 1.0, time.monotonic()

    def pause(self) -> None:
        with self._order(interrupt=self.heavy):
            self._running, self._goal = False, self.shown

    def step(self) -> None:
        with self._order():
            if self._running:
                self._goal = self.shown
            self._running, self._go_on = False, self._goal >= self.shown
            if not self.finished:
                self._goal = min(self._goal + self.stride, self.end)

    def look(self, position: int) -> None:
        """Pause, and show the colonies as they were at that position."""
        with self._order(interrupt=self.heavy):
            self._running = self._go_on = False
            self._goal = min(max(position, self.stride), self.head)

    def fast_forward(self, position: int) -> None:
        with self._order():
            self._goal = position

    def retune(self, colonies: Mapping[str, Recipe], pace: str) -> None:
        """Live values act from the next cycle."""
        with self._order():
            self.seconds = float(pace)
            for letter in self.live_colonies.keys() & colonies.keys():
                self.live_colonies[letter].retune(colonies[letter])

    def set_away(self, away: bool) -> None:
        """A race waits while nobody is connected to it."""
        if away != self._away:
            with self._order():
                self._away, self._clock = away, time.monotonic()

    def close(self) -> None:
        _by_token.pop(self.token, None)
        with self._order(interrupt=True):
            self._closed = True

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
            live_colony.timeline.colony.halt[0] = halt

    @property
    def heavy(self) -> bool:
        steps = self.head / self.stride / 32 if self._looking_back else 1  # to come from a checkpoint
        return self._step_seconds * max(steps, 1) > _HEAVY_STEP

    @property
    def _looking_back(self) -> bool:
        return self._goal != self.shown and self._goal <= self.head and not (self._go_on and self._goal > self.shown)

    def work(self) -> float | None:
        until = time.monotonic() + _SLICE
        try:
            while (wait := self._move()) == 0 and time.monotonic() < until:
                pass
        except Halted:
            return 0
        except Exception as error:
            logging.getLogger(__name__).exception("A colony failed")
            with self.lock:
                self.error, self.version = f"{type(error).__name__}: {error}", self.version + 1
                self.lock.notify_all()
            return None
        return wait

    def _move(self) -> float | None:
        """Make one move if one is due. Returns the seconds until the next, or None if there is none."""
        with self.lock:
            if self._closed or self._away or not self.busy:
                return None
            self._set_halt(False)
            advancing, position = not self._looking_back, self._goal
            if advancing:
                if self._goal <= self.shown and (wait := self._wait_for_pace()):
                    return wait
                self._cut()
                position = min(self.head + self.stride, self.end)

        if advancing:
            began = time.thread_time()
            for live_colony in self.live_colonies.values():
                live_colony.advance_to(position)
            if self.head:  # the first step may include compiling
                self._step_seconds += (time.thread_time() - began - self._step_seconds) / 4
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

    def _wait_for_pace(self) -> float:
        if not self.seconds:
            return 0
        rate, now = self.end / self.stride / self.seconds, time.monotonic()
        # Time lost to compiling or to a busy server is not made up in a rush.
        self._owed, self._clock = min(self._owed + (now - self._clock) * rate, 1 + rate / 2), now
        if self._owed < 1:
            return max((1 - self._owed) / rate, _REST)
        self._owed -= 1
        return 0

    def _cut(self) -> None:
        if self.shown < self.head:
            for live_colony in self.live_colonies.values():
                live_colony.cut()
            self.head, self.epoch = self.shown, self.epoch + 1
