"""The page shows one option for each thing as a grid of dots, and its trails as a table."""

import json

import numpy as np
import pytest

import antlab
from dashboard.export.report import html_report
from dashboard.figures.inside import colony_figure
from dashboard.live import exports
from dashboard.live.frames import frame
from dashboard.live.questions import ANSWERS
from dashboard.session.race import Race
from dashboard.session.visitor import Visitor
from dashboard.setups.setup import first_setup
from engine.problems.kinds import as_instance
from engine.runs import saved
from tests.dashboard.session.test_race import settled, setup_of
from tests.engine.problems.own.test_choices import Bins

BINS = as_instance(Bins(5, 7))


def dots(options):
    return [7 * thing + option for thing, option in enumerate(options)]


@pytest.fixture(scope="module")
def race():
    shifted = {"local_search": lambda bins, choices, rng: (choices + 1) % 7}
    return settled(Race(setup_of({"variant": "mmas"}, {"variant": "acs"}, shifted, instance=BINS)), "run")


def test_the_picture_rings_the_best_and_the_heatmap_is_the_table_of_trails(race):
    shown = frame(race.snapshot(), -1, 0)
    colony = race.snapshot().colonies["A"]
    assert shown["colonies"]["A"]["best"]["picks"] == dots(colony.result.best_picks)
    assert len(shown["problem"]["x"]) == 35
    assert np.allclose(colony.heatmap().values, colony.inside.after.memory.trails)
    assert shown["colonies"]["A"]["hover"]["columns"][6] == "option 6"
    json.dumps(shown, allow_nan=False)


@pytest.mark.parametrize("letter", "ABC")
def test_an_ant_and_a_cycle_can_be_watched(race, letter):
    ants = race.snapshot().colonies[letter].inside.after.ants
    walk = ANSWERS["one-ant"](race, {"colony": letter, "ant": 1, "first": 0})
    assert walk["picks"] == [step["pick"] for step in walk["steps"][:-1]] == dots(ants.picks[1])
    assert {piece["component"] for piece in walk["steps"][2]["slices"]} <= set(range(14, 21))
    assert f"value of {BINS.value(ants.picks[1]):,.0f}" in walk["steps"][-1]["outcome"]
    cycle = ANSWERS["one-cycle"](race, {"colony": letter})
    assert cycle["stages"][0]["walks"][1] == walk["picks"]
    json.dumps([walk, cycle], allow_nan=False)
    assert np.count_nonzero(colony_figure(BINS, ants.solutions, 0, "#123456").data[0].z[0]) == 5


def test_a_user_can_be_the_ant_and_only_in_turn(race):
    played = ANSWERS["be-the-ant"](race, {"picks": [6, 30, 8]})
    assert played["picks"] == [6, 8]
    assert [dot for dot, *_ in played["candidates"]] == list(range(14, 21))
    assert ANSWERS["be-the-ant"](race, {"picks": dots([0, 1, 2, 3, 6])})["value"] == BINS.value([0, 1, 2, 3, 6])


def test_it_is_exported_and_its_saved_run_reopens(race):
    assert "The option of each thing" in html_report(race)
    visitor = Visitor(first_setup())
    visitor.reopen(saved.loads(exports.saved_run(race.snapshot()).encode()))
    live, stored = (frame(each.snapshot(), -1, 0)["colonies"]["A"]["best"] for each in (race, visitor.race))
    assert stored == live


def test_a_notebook_draws_the_solution_and_a_thinned_table():
    result = antlab.solve(Bins(300, 4), seed=1, cycles=3)
    assert list(antlab.plot_solution(result).data[0].y) == result.best_picks
    heatmap = antlab.plot_heatmap(result).data[0]
    assert heatmap.z.shape == (125, 4)
    assert heatmap.y[-1] == 299


def test_a_run_is_animated_with_an_array_as_its_heuristic(tmp_path):
    result = antlab.solve(Bins(5, 7), heuristic=np.arange(35).reshape(5, 7), seed=1, cycles=3, ants=2)
    antlab.animate(result).write_html(tmp_path / "race.html")
    assert (tmp_path / "race.html").stat().st_size
