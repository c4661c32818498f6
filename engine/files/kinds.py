"""The kinds of problem that have files. A new kind adds itself to `FILE_KINDS`, and needs no other change here."""

from engine.files.knapsack.kind import KNAPSACK_FILES
from engine.files.layout import Answer, FileKind, Layout
from engine.files.tour.kind import TOUR_FILES

FILE_KINDS = [KNAPSACK_FILES, TOUR_FILES]


def files_of(instance: object) -> FileKind | None:
    """The kind that reads and writes such instances, if any does."""
    return next((kind for kind in FILE_KINDS if isinstance(instance, kind.instance_type)), None)


def layouts() -> dict[str, Layout]:
    """Every layout, by name."""
    return {layout.name: layout for kind in FILE_KINDS for layout in kind.layouts}


def answers() -> dict[str, Answer]:
    """Every answer to the question of what a file holds, by name."""
    return {answer.name: answer for kind in FILE_KINDS for answer in kind.answers}
