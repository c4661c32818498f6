"""A file that was opened on the live page, kept so that its reading can be shown there and corrected."""

from collections.abc import Sequence
from typing import NamedTuple

from engine.colony.instance import ProblemInstance
from engine.files.understanding import Reading


class Upload(NamedTuple):
    name: str
    data: bytes
    readings: Sequence[Reading] = ()
    refusal: str = ""  # why it gave no instance

    def index_of(self, instance: ProblemInstance) -> int | None:
        return next((k for k, reading in enumerate(self.readings) if reading.instance == instance), None)
