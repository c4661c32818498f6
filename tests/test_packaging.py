"""What pyproject.toml and the workflow must say for antlab to install where students work."""

import tomllib
from pathlib import Path

import numba
import pytest
from packaging.requirements import Requirement

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
NEEDED = {one.name: one.specifier for one in map(Requirement, PROJECT["dependencies"]) if not one.marker}
COLAB = {"numpy": "2.1.3", "pandas": "2.2.3", "numba": "0.61.2", "plotly": "5.24.1"}


@pytest.mark.parametrize("name", COLAB)
def test_an_install_leaves_colabs_libraries_as_they_are(name):
    assert COLAB[name] in NEEDED[name]


def test_numba_is_bound_from_above_since_the_kernels_use_its_insides():
    assert numba.__version__ in NEEDED["numba"]
    assert "0.99" not in NEEDED["numba"]


def test_the_workflow_checks_out_the_history_that_an_install_from_git_needs():
    workflow = (ROOT / ".github" / "workflows" / "test.yml").read_text("utf-8")
    assert workflow.count("fetch-depth: 0") == workflow.count("actions/checkout@") > 0
