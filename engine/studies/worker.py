"""A process that runs trials, one at a time."""

import threading
from collections.abc import Iterator
from contextlib import suppress

from engine.child_process import ChildDied, ChildProcess
from engine.errors import InputError
from engine.library import by_name
from engine.own_code.sending import packed, unpacked
from engine.studies.plan import make_case
from engine.studies.trial import Outcome, Trial, run_trial


class Worker(ChildProcess):
    def __init__(self, low_priority: bool) -> None:
        super().__init__(_answer, low_priority)
        self._warming: threading.Thread | None = None

    def warm_up(self) -> None:
        """Have it make one tiny run in the background. That loads numba, which takes longer than ten usual runs."""

        def run_once() -> None:
            case = make_case(by_name("picnic"), None, {"cycles": 1})
            with suppress(ChildDied):  # the first real trial finds that out too
                list(self.call(packed(Trial(0, case, seed=1))))

        self._warming = threading.Thread(target=run_once, name="antlab-warm-up", daemon=True)
        self._warming.start()

    def close(self) -> None:
        self.kill()
        if self._warming:
            self._warming.join()
        super().close()

    def run(self, trial: Trial) -> Outcome | Exception:
        """The outcome, or the error that the trial raised. Raises ChildDied if the process ends first."""
        if self._warming:
            self._warming.join()
        try:
            (answer,) = self.call(packed(trial))
        except InputError as error:
            return error
        return answer


def _answer(trial: bytes) -> Iterator[Outcome | Exception | None]:
    try:
        yield run_trial(unpacked(trial))
    except Exception as error:
        yield error
