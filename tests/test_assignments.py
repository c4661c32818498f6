"""The worked assignments run in a real notebook kernel, at a small size. Their checks are cells of their own."""

import os
import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

ROOT = Path(__file__).parents[1]
SMALL = "RUNS, EVALUATIONS, CYCLES = 2, 60, 2"


@pytest.mark.slow
@pytest.mark.parametrize("name", ["1-knapsack-heuristic", "2-ant-system", "3-bin-packing"])
def test_an_assignment_runs_and_shows_its_figures(name, tmp_path):
    path = ROOT / "docs" / "assignments" / f"{name}.ipynb"
    notebook = nbformat.read(path, as_version=4)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs for cell in code), "Clear the outputs before you commit a notebook."
    prose = " ".join(" ".join(cell.source.split()) for cell in notebook.cells if cell.cell_type == "markdown")
    assert "the share that *stays* the evaporation rate" in prose
    assert all((path.parent / link).exists() for link in re.findall(r"\]\(([^)#]+)", prose))

    (size,) = [cell for cell in code if "parameters" in cell.metadata.get("tags", ())]
    size.source = SMALL
    environment = os.environ | {"PYTHONPATH": str(ROOT), "IPYTHONDIR": str(tmp_path)}
    NotebookClient(notebook, timeout=600, startup_timeout=300).execute(cwd=tmp_path, env=environment)
    for cell in code:
        shown = {kind for output in cell.outputs for kind in output.get("data", ())}
        assert ("application/vnd.plotly.v1+json" in shown) == ("antlab.plot_" in cell.source)
        assert not any(output.output_type == "error" or "Warning" in output.get("text", "") for output in cell.outputs)
