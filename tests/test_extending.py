"""The examples of docs/architecture.md: a deposit rule or a measure changes one file, and shows up everywhere."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[1]
PROBE = """
import json, sys
from click.testing import CliRunner
from antlab import load_instance, open_run, solve
from dashboard.cli import main
from dashboard.figures.curves import charts
from dashboard.setups.link import from_link
from engine.studies.store import Store

setup, message = from_link({"instance": "picnic", "depositor": "worst-ant"})
settings = setup.colonies["A"].settings
reports = []
result = solve(load_instance("cb-5x100"), "vertex-ak", seed=1, cycles=1, depositor="worst-ant", on_cycle=reports.append)
[report] = reports
with Store(sys.argv[2]) as store:
    study_runs = store.count()
print(json.dumps({
    "message": message,
    "offered": list(settings.kind.parameters["depositor"].choices),
    "formulas": [words for words, _ in settings.formulas()],
    "flag": "worst-ant" in CliRunner().invoke(main, ["solve", "--help"], terminal_width=400).output,
    "worst_laid": ((report.pheromone > 5.94) == report.solutions[report.profits.argmin()]).all().item(),
    "spread": [result.history.spread[0], report.profits.std()],
    "charts": [chart.title for chart in charts(settings.kind.words)],
    "old_run": open_run(sys.argv[1])[0].history.notna().any().to_dict(),
    "old_study": study_runs,
}))
"""


@pytest.fixture(scope="module")
def extended(tmp_path_factory):
    """What a copy of the source does once the manual's two examples are pasted in."""
    copy = tmp_path_factory.mktemp("source")
    for folder in ("engine", "dashboard", "sample_instances"):
        shutil.copytree(ROOT / folder, copy / folder)
    shutil.copy(ROOT / "antlab.py", copy)
    page = (ROOT / "docs" / "architecture.md").read_text("utf-8")
    examples = dict(re.findall(r"```python\n# In (engine/\S+\.py)[^\n]*\n(.*?)```", page, re.DOTALL))
    assert list(examples) == ["engine/colony/rules/deposit.py", "engine/measures/table.py"]
    for (file, code), mark in zip(examples.items(), ("def choose_deposits", ")\n# fmt: on"), strict=True):
        text = (copy / file).read_text("utf-8")
        (copy / file).write_text(text.replace(mark, f"{code}\n{mark}"), "utf-8")
    fixtures = [shutil.copy(ROOT / "tests" / "fixtures" / name, copy) for name in ("run-v1.json", "study-format-1.db")]
    environment = os.environ | {"PYTHONPATH": str(copy)}
    return json.loads(subprocess.check_output([sys.executable, "-c", PROBE, *fixtures], cwd=copy, env=environment))


def test_a_new_deposit_rule_runs_and_has_its_control_flag_link_and_formula(extended):
    assert extended["worst_laid"] and extended["flag"] and extended["message"] == ""
    assert "worst-ant" in extended["offered"]
    assert "Who deposits: the cycle's worst ant" in extended["formulas"]


def test_a_new_measure_has_its_column_and_its_live_curve(extended):
    assert extended["spread"][0] == extended["spread"][1] > 0
    assert extended["charts"][-1] == "Spread"


def test_runs_and_studies_from_before_the_measure_still_open(extended):
    assert [name for name, known in extended["old_run"].items() if not known] == ["spread"]
    assert extended["old_study"] == 12
