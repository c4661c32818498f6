"""--rules, the starter file, and saved runs that hold no code."""

import json
import runpy
from pathlib import Path

import pytest
from click.testing import CliRunner

from antlab import load_instance, open_run, solve
from dashboard.cli import main

pytestmark = pytest.mark.portability
SHORT = "--seed 1 --ants 4 --evaluations 13 --json"


def antlab(line, code=0):
    done = CliRunner().invoke(main, line.split())
    assert done.exit_code == code, done.output
    return done


@pytest.fixture
def starter(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    antlab("new-rules")
    return runpy.run_path("my_rules.py")


def test_the_starter_file_never_replaces_a_file(starter):
    Path("my_rules.py").write_text("mine", "utf-8")
    assert "there already" in antlab("new-rules", 2).stderr
    assert Path("my_rules.py").read_text("utf-8") == "mine"


@pytest.mark.parametrize(
    ("name", "flag"),
    [("cb-5x100", "update update_best_only"), ("towns-30", "choose own:choose_better_of_two"), ("Cover", "beta 3")],
)
def test_everything_in_the_starter_file_runs_as_it_does_in_python(starter, name, flag):
    printed = json.loads(antlab(f"solve {name} --rules my_rules.py --{flag} {SHORT}").stdout)
    key, value = flag.split()
    given = {key: starter.get(value.removeprefix("own:"), value)} | {"seed": 1, "ants": 4, "cycles": 3}
    if name == "Cover":
        result = solve(starter["Cover"](), **given)
    else:
        result = solve(load_instance(name), heuristic=starter["heuristic"], **given)
    assert result.best.items() <= printed.items() and printed["cycles"] == 3


@pytest.mark.parametrize(("name", "needed"), [("cb-5x100", "heuristic rule 'heuristic'"), ("Cover", "problem 'Cover'")])
def test_a_saved_run_opens_without_its_code_and_replays_only_with_it(starter, name, needed):
    printed = json.loads(antlab(f"solve {name} --rules my_rules.py --save run.json {SHORT}").stdout)
    [stored] = open_run("run.json")
    assert stored.best.items() <= printed.items() and stored.seconds > 0
    assert (stored.history.spread > 0).all()
    assert needed in antlab("replay run.json", 2).stderr
    again = antlab("replay run.json --rules my_rules.py --json")
    assert stored.best.items() <= json.loads(again.stdout).items() and not again.stderr

    file = Path("my_rules.py")
    file.write_text(file.read_text("utf-8").replace("nanmax", "nansum").replace("0.15", "0.2"), "utf-8")
    assert needed in antlab("replay run.json --rules my_rules.py", 2).stderr


def test_a_study_compares_an_own_rule_with_ours(starter):
    line = (
        "study picnic --rules my_rules.py --vary heuristic=dynamic,heuristic --runs 2 --cycles 2 --workers 1 --out s.db"
    )
    assert "edge-ak heuristic=own:heuristic" in antlab(line).stdout


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x = 1\ndef heuristic(:\n", "at line 2 of rules.py:\n    def heuristic(:\nSyntaxError"),
        ("x = 1\ny = x / 0\n", "at line 2 of rules.py:\n    y = x / 0\nZeroDivisionError"),
        ("import sys\nsys.exit()\n", "SystemExit"),
        ("def heuristik(instance, ant): pass\n", "offers nothing"),
    ],
)
def test_a_broken_file_shows_its_own_line(tmp_path, monkeypatch, text, message):
    monkeypatch.chdir(tmp_path)
    Path("rules.py").write_text(text, "utf-8-sig")
    assert message in antlab("solve picnic --rules rules.py", 2).stderr
    assert "Cannot read none.py" in antlab("solve picnic --rules none.py", 2).stderr
