"""Running the worked assignments in a real notebook kernel, at a small size."""

from pathlib import Path

import nbformat
from jupyter_client import AsyncKernelManager
from nbclient import NotebookClient

ASSIGNMENTS = Path(__file__).parents[1] / "docs" / "assignments"
SMALL = "RUNS, EVALUATIONS, CYCLES = 2, 60, 2"


def small_assignment(name):
    notebook = nbformat.read(ASSIGNMENTS / f"{name}.ipynb", as_version=4)
    (size,) = [cell for cell in code_cells(notebook) if "parameters" in cell.metadata.get("tags", ())]
    size.source = SMALL
    return notebook


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def run_and_check(notebook, python, folder, environment):
    """Every cell runs on that Python without an error or a warning, and shows its figure or its animation."""
    kernel = AsyncKernelManager()
    kernel.kernel_spec.argv = [str(python), "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    client = NotebookClient(notebook, km=kernel, timeout=600, startup_timeout=300)
    client.execute(cwd=folder, env=environment | {"IPYTHONDIR": str(folder)}, cleanup_kc=True)
    for cell in code_cells(notebook):
        shown = {kind for output in cell.outputs for kind in output.get("data", ())}
        assert ("application/vnd.plotly.v1+json" in shown) == ("antlab.plot_" in cell.source)
        played = any("This is a recording" in output.get("data", {}).get("text/html", "") for output in cell.outputs)
        assert played == ("antlab.animate" in cell.source)
        assert not any(output.output_type == "error" or "Warning" in output.get("text", "") for output in cell.outputs)
