"""The parameters of a rule of `--rules`, in links, on the page, on the map and in the command."""

import json

import pytest
from click.testing import CliRunner

from dashboard.cli import main
from dashboard.live.python_lines import python_lines
from dashboard.session.experiment import Experiment
from dashboard.setups.differences import differences
from dashboard.setups.link import from_link, to_link
from dashboard.setups.setup import labels
from dashboard.setups.sweeps import sweep_plan, sweepable, usual_values
from engine import load_instance, solve
from engine.own_code.offered import RulesFile, offer, offered
from engine.problems.own.rules_file import read_rules
from engine.studies.sweep import sweeps
from tests.dashboard.session.test_race import settled

RULES = """\
import numpy as np
def update(trails, report, *, rho, gain=1.0):
    return (1 - rho) * trails + gain * report.solutions[report.best_ant]
heuristic = np.arange(3)
"""
COLONY = {"variant": "vertex-ak", "update": "own:update", "cycles": "6"}
LINK = {"instance": "picnic", "seed": "1", "gain": "2"} | COLONY


@pytest.fixture(autouse=True)
def file(tmp_path):
    path = tmp_path / "rules.py"
    path.write_text(RULES, "utf-8")
    offer(read_rules(path))
    yield path
    offer(RulesFile())


def test_a_link_holds_a_value_and_its_change_and_labels_name_it():
    rival = {f"b.{name}": value for name, value in COLONY.items()}
    setup, message = from_link(LINK | rival | {"b.gain": "3", "rho_from_4": "0.5", "b.gain_from_3": "0"})
    assert not message
    assert from_link(to_link(setup))[0] == setup
    named = labels(setup.instance, setup.colonies)
    assert "gain 2" in named["A"]
    assert "gain 3, then 0 from cycle 3" in named["B"]
    assert "gain 2" in differences(setup.instance, setup.colonies)["A"]


def test_a_value_without_its_rule_names_that_rule():
    assert "unless update is own:update" in from_link({"instance": "picnic", "gain": "2"})[1]


def test_its_slider_acts_in_mid_run_and_goes_with_the_rule():
    experiment = Experiment(from_link(LINK)[0])
    settled(experiment.race, "step")
    experiment.set_values("A", {"gain": 5, "rho": 0.5})
    race = settled(experiment.race, "run")
    changes = {2: {"rho": 0.5, "gain": 5}}
    assert experiment.setup.colonies["A"].changes == changes
    again = solve(load_instance("picnic"), "vertex-ak", update="own:update", gain=2, cycles=6, seed=1, changes=changes)
    assert race.snapshot().results["A"].history.equals(again.history)
    assert "gain=2.0" in python_lines(race)

    experiment.set_values("A", {"update": "standard"})
    assert experiment.waiting()
    experiment.reset()
    assert "gain" not in experiment.on_controls("A").values
    assert experiment.setup.colonies["A"].changes == {2: {"rho": 0.5}}


def test_an_edit_that_renames_it_drops_its_value_and_its_changes(file):
    experiment = Experiment(from_link(LINK | {"gain_from_3": "0"})[0])
    file.write_text(RULES.replace("gain", "boost"), "utf-8")
    offer(read_rules(file))
    experiment.reset()
    colony = experiment.setup.colonies["A"]
    assert colony.settings.values["boost"] == 1
    assert not colony.changes


def test_it_can_be_an_axis_of_the_map():
    setup = from_link(LINK)[0]
    settings = setup.colonies["A"].settings
    ranges = {name: usual_values(sweepable(settings)[name], settings) for name in ("gain", "rho")}
    [sweep] = sweeps(sweep_plan(setup.instance, "vertex-ak", settings, ranges).cases)
    assert sweep.parameter(sweep.rows).label == "gain"
    assert list(sweep.rows.values) == ranges["gain"]


def test_the_command_sets_it_and_uses_no_array_unasked(file):
    saved = file.with_name("run.json")
    line = ["solve", "picnic", "--variant", "vertex-ak", "--cycles", "2", "--rules", str(file), "--save", str(saved)]
    assert offered().rule("heuristic", "heuristic")
    assert CliRunner().invoke(main, [*line, "--set", "gain=4"]).exit_code == 0
    settings = json.loads(saved.read_text("utf-8"))["colonies"][0]["settings"]
    assert (settings["gain"], settings["heuristic"]) == (4, "dynamic")
    for wrong in ("gain", "alpha=2", "gain=much"):
        assert CliRunner().invoke(main, [*line, "--set", wrong]).exit_code == 2
