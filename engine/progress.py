"""What a long call from Python owes whoever waits for it: a line of progress, and a Ctrl-C that loses nothing."""

import math
import sys
import threading
import time
from typing import Any, ClassVar, Self

_QUIET_SECONDS = 2.0
_REDRAW_SECONDS = 0.25
_BAR = 20
_AGAIN_SECONDS = 2.0


class LongCall:
    """A `with` block that counts cycles or runs. Once one is done, an interrupt ends the block and nothing more.

    A second interrupt soon after is let through, or nobody could stop a loop of such calls.
    """

    _last_interrupt: ClassVar[dict[str, float]] = {}

    def __init__(self, unit: str, total: int, done: int = 0, seconds: float = math.inf, keeps: bool = True) -> None:
        """`seconds` is a time limit. `keeps=False` is for work that is useless unless whole: an interrupt raises."""
        self.unit = unit
        self.total = total
        self.done = done
        self.seconds = seconds
        self.keeps = keeps
        self._began = time.perf_counter()
        self._width = 0
        self._due = self._began + _QUIET_SECONDS if _somebody_watches() else math.inf

    def advance(self, count: int = 1) -> None:
        self.done += count
        now = time.perf_counter()
        if now >= self._due:
            self._due = now + _REDRAW_SECONDS
            spent = now - self._began
            filled = round(_BAR * min(1, max(self.done / self.total, spent / (self.seconds or 1))))
            of = f" of {self.total:,}" if self.seconds == math.inf else ""
            self._show(f"[{'#' * filled:-<{_BAR}}] {self.done:,}{of} {self.unit}, {spent:,.0f} s")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: Any, error: BaseException | None, traceback: Any) -> bool:
        if self._width:
            self._show("")
        while isinstance(error, SystemError):  # numba wraps an interrupt that arrives while a kernel returns
            error = error.__cause__
        if not isinstance(error, KeyboardInterrupt) or not self.done or not self.keeps:
            return False
        now = time.perf_counter()
        before = self._last_interrupt.get(self.unit, -math.inf)
        self._last_interrupt[self.unit] = now
        if now - before < _AGAIN_SECONDS:
            return False
        kept = f"Interrupted. The result holds the {self.unit} that were finished: {self.done:,}."
        print(kept, "To stop the whole program, interrupt twice in quick succession.", file=sys.stderr)
        return True

    def _show(self, line: str) -> None:
        print(f"\r{line:<{self._width}}", end="" if line else "\r", file=sys.stderr, flush=True)
        self._width = len(line)


def _somebody_watches() -> bool:
    """In a notebook or a terminal, but not in a log file, nor on a server's thread."""
    shown = "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())
    return shown and threading.current_thread() is threading.main_thread()
