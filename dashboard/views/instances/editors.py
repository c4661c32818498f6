"""Each kind of problem's part of the Instances page. A kind that has none gets its title and its file's cells."""

from dashboard.session.instance_editor import InstanceEditor
from dashboard.views.instances import cities, knapsack
from dashboard.views.instances.problem_editor import Draw, ProblemEditor

EDITORS = {"knapsack": knapsack.EDITOR, "tour": cities.EDITOR}


def editor_for(kind: str) -> ProblemEditor:
    return EDITORS.get(kind, ProblemEditor(_plain))


def _plain(editor: InstanceEditor, title: Draw, cells: Draw | None) -> None:
    title()
    if cells:
        cells()
