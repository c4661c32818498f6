import re
import shlex
from pathlib import Path

import pandas as pd
import pytest
from click.testing import CliRunner

from antlab import summary
from dashboard.cli import main
from engine.studies.statistics import runs_needed

DOCS = Path(__file__).parents[3] / "docs"
PAGE = (DOCS / "studies.md").read_text("utf-8")


def examples(language):
    return re.findall(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)


@pytest.mark.slow
def test_the_command_and_the_python_example_make_the_same_study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (command,) = examples("sh")
    script, elsewhere, parts, why, trade_off = examples("python")
    assert CliRunner().invoke(main, shlex.split(command)[1:], catch_exceptions=False).exit_code == 0
    names = {}
    exec(script, names)
    pd.testing.assert_frame_equal(
        *(table.drop(columns="seconds") for table in (pd.read_csv("runs.csv"), names["runs"])), check_dtype=False
    )
    exec(parts, parts_names := dict(names))
    assert len(parts_names["runs"]) == 4 * 10
    for example in (elsewhere, why, trade_off):
        exec(example, dict(names))
    formats = (DOCS / "formats.md").read_text("utf-8")
    assert all(f"`{column}`" in formats for column in names["runs"].columns.drop("alpha"))
    assert all(f"`{column}`" in PAGE for column in summary(names["runs"]))


def test_the_fewest_runs_are_those_that_the_test_needs():
    headings, runs = (
        re.search(rf"^\| {start} \|(.*)\|$", PAGE, re.M)[1] for start in ("Settings", "Fewest runs of each")
    )
    for heading, fewest in zip(headings.split("|"), runs.split("|"), strict=True):
        assert {runs_needed(int(settings)) for settings in re.findall(r"\d+", heading)} == {int(fewest)}
