"""A race: one to four colonies that move in step, at a pace, in a background thread."""

import logging
import secrets
import threading
import time
import weakref
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from enum import Enum, auto
from typing import Any

from dashboard.session import race_threads
from dashboard.session.live_colony import LiveColony
from dashboard.session.pace import Pace
from dashboard.session.saved_on_show import SavedRunOnShow
from dashboard.session.snapshot import Snapshot
from dashboard.session.step_time import StepTime
from dashboard.session.stored import StoredColony
from dashboard.session.stuck_code import end_if_stuck
from dashboard.setups.setup import Setup
from engine.colony.problem import Halted
from engine.errors import RuleError
from engine.own_code.code import OwnCode
from engine.own_code.offered import offered
from engine.runs.saved import Recipe

_SLIDER_AT_REST = 0.7  # seconds before a slider acts on a running race, so that a row of moves is one change

_by_token: "weakref.WeakValueDictionary[str, Race]" = weakref.WeakValueDictionary()


def find(token: str) -> "Race | None":
    return _by_token.get(token)


def redraw_all_pages() -> None:
    """A page is drawn again when its race is at rest with a newer version, so give every race one."""
    for reference in _by_token.valuerefs():
        if race := reference():
            race.mark_changed()


class State(Enum):
    """What the worker is to do. The orders of `Race` and `Race._arrive` make all the moves between states."""

    AT_REST = auto()
    RUNNING = auto()  # forwards at the pace, to the end
    STEPPING = auto()  # forwards at full speed, to the goal
    LOOKING = auto()  # rebuilding the cycle at the goal, which has run before
    RESUMING = auto()  # looking, and then running from there
    FAILED = auto()
    CLOSED = auto()


_RACING = (State.RUNNING, State.RESUMING)
_LOOKING = (State.LOOKING, State.RESUMING)
_MOVING = (State.RUNNING, State.STEPPING, State.LOOKING, State.RESUMING)
_OVER = (State.FAILED, State.CLOSED)


class Race:
    """Pages and routes give orders and take snapshots, from any thread. `work` carries the orders out.

    The lock is held only to note an order, to plan or publish a move, and to take a snapshot. No cycle is run and
    no frame is built under it. `Snapshot` explains the positions.
    """

    def __init__(self, setup: Setup, stored: Mapping[str, StoredColony] | None = None) -> None:
        self.instance = setup.instance
        self.in_step_by = setup.in_step_by
        self.needs = setup.needs  # the own code that is missing, without which the race cannot move
        self.rules_file = offered()  # as it was when the race was made
        self.measures = next(iter(stored.values())).recipe.settings.measures if stored else self.rules_file.measures
        self._colonies = {
            letter: LiveColony(setup.instance, recipe, setup.in_step_by == "solutions", self.measures)
            for letter, recipe in setup.colonies.items()
        }
        self.stride = max(colony.cost for colony in self._colonies.values())
        self.end = max(colony.cost * colony.recipe.settings.cycles for colony in self._colonies.values())
        self._stored = dict(stored or {})
        self._saved = SavedRunOnShow(stored, self._colonies) if stored else None

        self._lock = threading.Condition()
        self._state = State.AT_REST
        self.head = self._saved.end if self._saved else 0
        self.shown = self.head
        self._goal = self.head
        self.version = 0
        self._epoch = 0
        self._last_run = 0
        self.error = ""
        self._away = False
        self._sliders_act_at = 0.0  # by time.perf_counter
        self._pace = Pace(self.end / self.stride, float(setup.pace))
        self._step_time = StepTime(setup)
        self._worker: int | None = None  # the thread that is moving the race just now

        self.token = secrets.token_urlsafe(18)
        _by_token[self.token] = self

    # Reading

    def snapshot(self) -> Snapshot:
        with self._lock:
            if self._saved:
                colonies = self._saved.snapshots()
            else:
                colonies = {letter: colony.snapshot() for letter, colony in self._colonies.items()}
            return Snapshot(
                instance=self.instance,
                colonies=colonies,
                measures=self.measures,
                in_step_by=self.in_step_by,
                stride=self.stride,
                end=self.end,
                head=self.head,
                shown=self.shown,
                status=self.status,
                racing=self._state in _RACING,
                version=self.version,
                last_run=self._last_run,
                epoch=self._epoch,
                stored=self._stored,
            )

    @property
    def status(self) -> str:
        """The state as the page names it: ready, starting, running, paused, finished or failed."""
        with self._lock:
            if self._state is State.FAILED:
                return "failed"
            if self.busy:
                return "running" if self.head else "starting"
            if not self._finished:
                return "paused" if self.head else "ready"
            return "failed" if all(colony.published.fault for colony in self._colonies.values()) else "finished"

    @property
    def busy(self) -> bool:
        return self._state in _MOVING

    @property
    def colonies(self) -> dict[str, Recipe]:
        """Each with its mid-run changes."""
        return {letter: colony.recipe for letter, colony in self._colonies.items()}

    @property
    def _finished(self) -> bool:
        if self._saved:
            return all(colony.finished for colony in self._stored.values())
        return self.shown == self.head and all(colony.published.finished for colony in self._colonies.values())

    def settle(self, seconds: float) -> bool:
        """Wait, for that long at most, until the race stands still."""
        with self._lock:
            return self._lock.wait_for(lambda: not self.busy, seconds)

    # Orders

    def run(self) -> None:
        with self._order():
            self._last_run = self.version + 1
            self._pace.start()
            if self._state in _LOOKING:
                self._enter(State.RESUMING)
            elif not self._finished:
                self._enter(State.RUNNING)

    def pause(self) -> None:
        with self._order(interrupt=self.heavy):
            self._enter(State.AT_REST)
        end_if_stuck(self._worker, OwnCode.__call__.__code__)

    def step(self) -> None:
        with self._order():
            has_goal = self._state in (State.STEPPING, *_LOOKING)
            self._goal = min((self._goal if has_goal else self.shown) + self.stride, self.end)
            if self._state in _LOOKING and (self._goal <= self.head or self._finished):
                self._goal = min(self._goal, self.head)
                self._enter(State.LOOKING)
            else:
                self._enter(State.AT_REST if self._finished else State.STEPPING)

    def look(self, position: int) -> None:
        """Pause, and show the colonies as they were at that position."""
        with self._order(interrupt=self.heavy):
            self._goal = min(max(position, self.stride), self.head)
            self._enter(State.LOOKING if self.head else State.AT_REST)

    def fast_forward(self, position: int) -> None:
        with self._order():
            self._goal = position
            self._enter(State.STEPPING)

    def change(self, letter: str, values: Mapping[str, Any]) -> None:
        """Give a colony other values from its next cycle on. Raises InputError if they clash."""
        with self._order():
            self.snapshot().colonies[letter].next_settings.replace(**values)
            colony = self._colonies[letter]
            colony.pending = {**colony.pending, **values}
            if self._state in _RACING:
                self._sliders_act_at = time.perf_counter() + _SLIDER_AT_REST

    def set_pace(self, pace: str) -> None:
        with self._order():
            self._pace.seconds = float(pace)

    def set_away(self, away: bool) -> None:
        """A race waits while nobody is connected to it."""
        if away != self._away:
            with self._order():
                self._away = away
                self._pace.start()

    def mark_changed(self) -> None:
        with self._lock:
            self.version += 1

    def close(self) -> None:
        _by_token.pop(self.token, None)
        with self._order(interrupt=True):
            self._enter(State.CLOSED)
        end_if_stuck(self._worker, OwnCode.__call__.__code__)

    @contextmanager
    def _order(self, interrupt: bool = False) -> Iterator[None]:
        """With `interrupt`, a cycle that is under way is given up."""
        with self._lock:
            if interrupt:
                self._set_halt(True)
            yield
            self._announce()
        race_threads.wake(self)

    def _enter(self, state: State) -> None:
        if self._state in _OVER or (self.needs and state in _MOVING):
            return
        self._state = state
        if state not in _RACING:
            self._sliders_act_at = 0

    def _announce(self) -> None:
        self.version += 1
        self._lock.notify_all()

    def _set_halt(self, halt: bool) -> None:
        for colony in self._colonies.values():
            colony.set_halt(halt)

    # The worker's side

    @property
    def heavy(self) -> bool:
        """Whether the next move may take too long for the thread that light races share."""
        from_checkpoint = self._state in _LOOKING and not self._saved
        steps = self.head / self.stride / 32 if from_checkpoint else 1
        return self._step_time.is_heavy(max(steps, 1))

    def work(self) -> float | None:
        """Make one move. Returns the seconds until the next is due, or None if there is none."""
        self._worker = threading.get_ident()
        try:
            return self._move()
        except Halted:
            return 0
        except Exception as error:
            self._fail(error)
            return None
        finally:
            self._worker = None

    def _move(self) -> float | None:
        with self._lock:
            if self._away or not self.busy:
                return None
            self._set_halt(False)
            saved = self._saved
            looking = self._state in _LOOKING
            position = self._goal if saved or looking else self._plan_advance()
        if saved:
            self._replay(saved)
            return 0
        if position is None:
            return self._pace.wait()
        if not looking:
            position = self._advance(position)
        cycles = [colony.recall(position) for colony in self._colonies.values()]
        with self._lock:
            for colony, pair in zip(self._colonies.values(), cycles, strict=True):
                colony.shown = pair
                if not looking:
                    colony.publish()
            self._arrive(position, looking)
            return self._pace.wait() if self._state is State.RUNNING else 0

    def _plan_advance(self) -> int | None:
        """Make ready to go on from the cycle on show. Returns the position to reach, or None if no step is due."""
        steps = self._step_time.steps_in_a_slice()
        if self._state is State.RUNNING:
            steps = self._pace.take(steps)
        if not steps:
            return None
        if self.shown < self.head:
            for colony in self._colonies.values():
                colony.cut()
            self.head = self.shown
            self._epoch += 1
        self._stored = {}
        if time.perf_counter() >= self._sliders_act_at:
            for colony in self._colonies.values():
                colony.apply_pending()
        limit = max(self._goal, self.head) if self._state is State.STEPPING else self.end
        return min(self.head + steps * self.stride, limit, self.end)

    def _advance(self, position: int) -> int:
        """Run the cycles. Returns the position reached, which is an earlier one if all colonies have stopped."""
        began = time.perf_counter()
        for colony in self._colonies.values():
            colony.advance_to(position)
        if position > self.head > 0:  # the first step may include compiling
            self._step_time.note(time.perf_counter() - began, (position - self.head) / self.stride)
        if all(colony.finished for colony in self._colonies.values()):
            return max(self.head, *(colony.position for colony in self._colonies.values()))
        return position

    def _arrive(self, position: int, looked: bool) -> None:
        """Show that position, and come to rest if the latest order has been carried out."""
        self.head = max(self.head, position)
        self.shown = position
        if self._state in _LOOKING:
            if looked and position == self._goal:
                resumes = self._state is State.RESUMING and not self._finished
                self._enter(State.RUNNING if resumes else State.AT_REST)
        elif self._finished or (self._state is State.STEPPING and position >= self._goal):
            self._enter(State.AT_REST)
        self._announce()

    def _replay(self, saved: SavedRunOnShow) -> None:
        if saved.replay(self._step_time.steps_in_a_slice(untimed=8) * self.stride):
            with self._lock:
                saved.hand_over()
                self._saved = None
                self._epoch += 1
                self._announce()

    def _fail(self, error: Exception) -> None:
        if isinstance(error, RuleError):  # as when a rule fails only while a cycle is recalled
            message = str(error)
        else:
            logging.getLogger(__name__).exception("A colony failed")
            message = f"{type(error).__name__}: {error}"
        with self._lock:
            self.error = message
            self._enter(State.FAILED)
            self._announce()
