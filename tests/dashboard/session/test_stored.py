"""A saved run on the page, from a file whose history no replay would give."""

import json

import numpy as np
import pytest

from dashboard.export.report import html_report
from dashboard.live import exports
from dashboard.live.frames import frame
from dashboard.session.visitor import Visitor
from engine import solve
from engine.runs import saved
from tests.dashboard.session.test_race import INSTANCE, rows, settled, setup_of, turn


def saved_at(position, **options):
    """Two colonies, and a change of A's α at the eleventh step."""
    visitor = Visitor(setup_of({"ants": 3}, {"variant": "dmmas", "ants": 5}, **options))
    settled(visitor.race, "fast_forward", 10 * visitor.race.stride)
    turn(visitor, alpha=4)
    return json.loads(exports.saved_run(settled(visitor.race, "fast_forward", position).snapshot()))


def opened(document):
    visitor = Visitor(setup_of({}))
    visitor.reopen(saved.loads(json.dumps(document).encode()))
    return visitor


@pytest.fixture
def foreign():
    document = saved_at(60)
    colony = document["colonies"][0]
    colony["history"]["best_profit"][39:] = [99_999.0] * 21
    colony |= {"best_profit": 99_999.0, "best_items": [2, 3], "best_cycle": 40}
    return document


def test_it_is_shown_and_exported_as_stored_and_nothing_runs(foreign, monkeypatch):
    monkeypatch.delattr("engine.runs.timeline.run_cycle")
    race = opened(foreign).race
    shown = frame(race.snapshot(), -1, 0)
    a = shown["colonies"]["A"]
    assert (shown["status"], a["cycle"], a["heat"], a["best"]["value"]) == ("finished", 60, None, "99,999")
    assert a["best"]["gauges"] == INSTANCE.weights[:, [2, 3]].sum(axis=1).tolist()
    assert json.loads(exports.saved_run(race.snapshot())) == foreign
    assert exports.history_table(race.snapshot()).best_profit.max() == 99_999
    assert {trace.type for trace in exports.figure_of(race.snapshot()).data} == {"scatter"}
    assert "99,999 in cycle 40" in html_report(race)


def test_a_replay_that_departs_says_where_and_loses_nothing(foreign):
    visitor = opened(foreign)
    assert visitor.differences_from_saved() == {}
    race = settled(visitor.race, "look", 20)
    assert visitor.differences_from_saved() == {"A": 40} and race.shown == 20
    assert (
        frame(race.snapshot(), -1, 0)["colonies"]["A"]["heat"]
        and race.snapshot().colonies["A"].old_rows[-1, 1] == 99_999
    )
    assert json.loads(exports.saved_run(race.snapshot())) == foreign
    assert [trace.type for trace in exports.figure_of(race.snapshot()).data].count("heatmap") == 1

    settled(race, "run")
    assert race.snapshot().results["A"].best_profit < 99_999 and visitor.differences_from_saved() == {"A": 40}
    visitor.reopen(visitor.saved)
    assert json.loads(exports.saved_run(visitor.race.snapshot())) == foreign


def test_another_best_knapsack_is_a_departure_too():
    document = saved_at(30)
    document["colonies"][1]["best_items"] = [0]
    visitor = opened(document)
    settled(visitor.race, "look", 30)
    assert list(visitor.differences_from_saved()) == ["B"]


@pytest.mark.parametrize(("in_step_by", "position"), [("cycles", 30), ("solutions", 100)])
@pytest.mark.parametrize("first", ["step", "look", "reset", "pause"])
def test_however_it_goes_on_it_carries_its_changes(in_step_by, position, first):
    document = saved_at(position, in_step_by=in_step_by)
    visitor = opened(document)
    assert (visitor.race.status, visitor.race.head) == ("paused", position)
    if first == "reset":
        visitor.experiment.reset()
    else:
        settled(visitor.race, first, *[5] * (first == "look"))
    race = settled(visitor.race, "run")
    whole = solve(INSTANCE, seed=1, cycles=60, ants=3, changes=document["colonies"][0]["changes"])
    np.testing.assert_array_equal(rows(race, "A"), whole.history)
    assert race.colonies["A"].changes and visitor.differences_from_saved() == {}


def test_a_knob_turned_before_the_replay_acts_only_after_it():
    visitor = opened(saved_at(30))
    turn(visitor, beta=1)
    race = settled(visitor.race, "run")
    whole = solve(INSTANCE, seed=1, cycles=60, ants=3, changes={11: {"alpha": 4}, 31: {"beta": 1}})
    np.testing.assert_array_equal(rows(race, "A"), whole.history)
