"""A problem that a user has written. It exists only as code, in the rules file."""

from collections.abc import Sequence

import numpy as np

from dashboard.problems.depiction import Depiction
from engine.colony.kind import ProblemKind
from engine.own_code.offered import RulesFile
from engine.problems.own.instance import OwnInstance, from_dict, to_dict


class OwnDepiction(Depiction):
    is_code = True

    def __init__(self, instance: OwnInstance) -> None:
        super().__init__(instance)
        if instance.trails == "path":
            self.shape = "path"

    @classmethod
    def title(cls, kind: ProblemKind) -> str:
        return "Your own"

    def as_now_written(self, file: RulesFile) -> OwnInstance:
        """One that the file lacks keeps its name, but cannot run."""
        now_written = file.problems.get(self.instance.name)
        return now_written if isinstance(now_written, OwnInstance) else from_dict(to_dict(self.instance))

    def value(self, picks: Sequence[int], complete: bool) -> float | None:
        if not complete:
            return None
        method = self.instance.methods["value"]
        value = float(method.numbers(method(list(picks)), ()))
        if not np.isfinite(value):
            raise method.mistake(f"returned {value} for the picks {str(picks)[:80]}")
        return value
