"""Ends a call of the user's code that never returns, so that one endless loop does not cost them the server."""

import ctypes
import sys
import threading
from types import CodeType, FrameType

PATIENCE = 3.0  # seconds


class NeverReturned(Exception):
    def __str__(self) -> str:
        return f"it was still running {PATIENCE:g} s after it was asked to stop. Does a loop never end?"


def end_if_stuck(thread: int | None, caller: CodeType) -> None:
    """If that thread is inside a call of `caller`, and a while later still inside the same one, raise an error there.

    The error appears at the line that is running, so it is reported like any other mistake in the user's code.
    """
    if thread is None or not (call := _call_under_way(thread, caller)):
        return

    def look_again() -> None:
        if _call_under_way(thread, caller) is call:
            ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(NeverReturned))

    timer = threading.Timer(PATIENCE, look_again)
    timer.daemon = True
    timer.start()


def _call_under_way(thread: int, caller: CodeType) -> FrameType | None:
    frame = sys._current_frames().get(thread)
    while frame and frame.f_code is not caller:
        frame = frame.f_back
    return frame
