import os
import signal
import time
from contextlib import closing

import pytest

from engine import InputError
from engine.child_process import ChildDied, ChildProcess

pytestmark = pytest.mark.portability


def echo(*values):
    for value in values:
        print("noise from Python", flush=True)
        os.write(1, b"noise from C")
        if isinstance(value, Exception):
            raise value
        yield value


def load_scipy():
    time.sleep(0.2)  # so that the other thread is waiting on the pipe by now
    import scipy.optimize

    yield scipy.optimize.__name__


def read_input():
    yield os.read(0, 1)


def interrupt():
    signal.raise_signal(signal.SIGINT)
    yield "still here"


def die():
    yield "last words"
    os._exit(3)


def child(function):
    return closing(ChildProcess(function, low_priority=False))


def test_values_and_errors_come_back_whatever_the_child_prints():
    every_byte = bytes(range(256)) * 4000  # more than a pipe holds, with the bytes that Windows' text mode changes
    with child(echo) as process:
        assert list(process.call(None, "α水", every_byte)) == [None, "α水", every_byte]
        with pytest.raises(InputError, match="too heavy"):
            list(process.call(1, InputError("too heavy")))
        assert list(process.call(2)) == [2]


@pytest.mark.parametrize(
    ("function", "answer"), [(load_scipy, "scipy.optimize"), (read_input, b""), (interrupt, "still here")]
)
def test_a_child_is_not_stopped_by_loading_a_library_reading_its_input_or_ctrl_c(function, answer):
    with child(function) as process:
        assert list(process.call()) == [answer]


def test_a_child_that_dies_is_not_taken_for_one_that_has_finished():
    with child(die) as process:
        answers = process.call()
        assert next(answers) == "last words"
        with pytest.raises(ChildDied):
            next(answers)
        with pytest.raises(ChildDied):
            list(process.call())
