"""`import antlab`, and the promises that its names make."""

import doctest
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import antlab
import engine

ROOT = Path(__file__).parents[1]
RELEASED = ["InputError", "Instance", "Report", "Result", "load_instance", "read_instances", "solve", "study"]
RUNS = json.loads((ROOT / "tests" / "fixtures" / "released-runs.json").read_text("utf-8"))


def test_antlab_has_the_engines_names_and_those_include_the_released_ones():
    assert set(RELEASED) <= set(engine.__all__) <= set(antlab.__all__)
    assert all(getattr(antlab, name) is getattr(engine, name) for name in engine.__all__)


@pytest.mark.slow
@pytest.mark.parametrize("name", antlab.__all__)
def test_each_public_name_has_an_example_that_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    tests = doctest.DocTestFinder().find(getattr(antlab, name), name, extraglobs=vars(antlab))
    runner = doctest.DocTestRunner()
    assert any(test.examples for test in tests)
    assert not any(runner.run(test).failed for test in tests)


@pytest.mark.portability
@pytest.mark.parametrize("file", ["engine.py", "engine/__init__.py"])
def test_a_students_own_engine_is_named_in_the_error_and_never_run(tmp_path, file):
    (tmp_path / file).parent.mkdir(exist_ok=True)
    (tmp_path / file).write_text("print('mine ran')", "utf-8")
    (tmp_path / "coursework.py").write_text("import antlab", "utf-8")
    command, environment = [sys.executable, tmp_path / "coursework.py"], os.environ | {"PYTHONPATH": str(ROOT)}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    assert f"{tmp_path / file} hides antlab's own package 'engine'" in done.stderr
    assert not done.stdout


@pytest.mark.parametrize("variant", RUNS)
def test_a_released_variant_keeps_its_run(variant):
    """The fixture was recorded with the first release, and is never made again."""
    result = antlab.solve(antlab.load_instance("cb-5x100"), variant, seed=1, cycles=12)
    assert result.best_items == RUNS[variant]["best_items"]
    for name, column in RUNS[variant]["history"].items():
        assert result.history[name].tolist() == pytest.approx(column, rel=1e-9)


def test_importing_antlab_and_solving_loads_neither_streamlit_nor_plotly():
    script = "import antlab, sys; antlab.solve(antlab.load_instance('picnic'), cycles=1); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True)
    assert {"antlab", "streamlit", "plotly", "dashboard"} & set(done.stdout.split()) == {"antlab"}
