"""The worked assignments run in a real notebook kernel, at a small size. Their checks are cells of their own."""

import os
import re
import sys
from pathlib import Path

import pytest

from tests.notebooks import ASSIGNMENTS, code_cells, run_and_check, small_assignment

ROOT = Path(__file__).parents[1]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["1-knapsack-heuristic", "2-ant-system", "3-bin-packing"])
def test_an_assignment_runs_and_shows_its_figures(name, tmp_path):
    notebook = small_assignment(name)
    assert not any(cell.outputs for cell in code_cells(notebook)), "Clear the outputs before you commit a notebook."
    prose = " ".join(" ".join(cell.source.split()) for cell in notebook.cells if cell.cell_type == "markdown")
    assert "the share that *stays* the evaporation rate" in prose
    assert all((ASSIGNMENTS / link).exists() for link in re.findall(r"\]\(([^)#]+)", prose))
    run_and_check(notebook, sys.executable, tmp_path, os.environ | {"PYTHONPATH": str(ROOT)})
