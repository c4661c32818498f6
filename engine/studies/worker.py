"""A process that runs trials, one at a time."""

from collections.abc import Iterator

from engine.child_process import ChildProcess
from engine.errors import InputError
from engine.problems.own.sending import packed, unpacked
from engine.studies.trial import Outcome, Trial, run_trial


class Worker(ChildProcess):
    def __init__(self, low_priority: bool) -> None:
        super().__init__(_answer, low_priority)

    def run(self, trial: Trial) -> Outcome | Exception:
        """The outcome, or the error that the trial raised. Raises ChildDied if the process ends first."""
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
