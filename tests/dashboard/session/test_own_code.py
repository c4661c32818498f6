"""The rules file on the live page: races with it, saving it again, its mistakes, and runs that were saved with it."""

import json
import sys
from contextlib import ExitStack

import numpy as np
import pytest

from dashboard.export.report import html_report
from dashboard.live import exports
from dashboard.live.frames import frame
from dashboard.live.python_lines import python_lines
from dashboard.session import stuck_code
from dashboard.session.rules_watch import latest_reading, watching
from dashboard.session.visitor import Visitor
from dashboard.setups.link import from_link, to_link
from engine import load_instance, solve
from engine.own_code.offered import offered
from engine.runs import saved
from tests.dashboard.session.test_race import rows, settled
from tests.studies import eventually

PICNIC = load_instance("picnic")
RULES = """\
from antlab import Problem
def heuristic(instance, ant):
    return instance.profits ** 1
def update(trails, report):
    return trails + 0 / (6 - int(report.cycle))
measures = {"spread": lambda report: report.values.std()}
class Order(Problem):
    n, trails, minimize = 5, "path", True
    def candidates(self, picks):
        return [k not in picks for k in range(5)]
    def value(self, picks):
        return 1 + sum(k * pick for k, pick in enumerate(picks))
"""


class RulesOnDisk(ExitStack):
    def __init__(self, path):
        super().__init__()
        self.path = path
        path.write_text(RULES, "utf-8")
        self.enter_context(watching(path))

    def save(self, old="", new="", wait=True):
        before = latest_reading()
        self.path.write_text(RULES.replace(old, new), "utf-8")
        eventually(lambda: latest_reading().at != before.at and latest_reading().done == wait)


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", sys.path[:])
    monkeypatch.setattr(stuck_code, "PATIENCE", 0.1)
    with RulesOnDisk(tmp_path / "coursework.py") as file:
        yield file


def visiting(**link):
    link = {"instance": "picnic", "pace": 0, "cycles": 10, "ants": 4} | link
    setup, message = from_link({key.replace("b_", "b."): str(value) for key, value in link.items()})
    assert not message
    return Visitor(setup)


def means(visitor):
    return visitor.race.snapshot().results["A"].history.mean_profit.tolist()


def means_with_power(power):
    result = solve(PICNIC, seed=1, cycles=10, ants=4, heuristic=lambda instance, ant: instance.profits**power)
    return result.history.mean_profit.tolist()


@pytest.mark.portability
def test_a_save_waits_for_reset_and_a_broken_save_changes_nothing(file):
    visitor = visiting(heuristic="own:heuristic")
    race = settled(visitor.race, "step")
    file.save("** 1", "** -1")
    visitor.follow_rules_file()
    assert visitor.race is race and visitor.experiment.waiting() == ["own heuristic"]
    settled(race, "run")
    assert means(visitor) == means_with_power(1) != means_with_power(-1)

    file.save("** 1", "** (")
    assert "line 3 of coursework.py" in latest_reading().error
    visitor.follow_rules_file()
    visitor.experiment.reset()
    settled(visitor.race, "run")
    assert means(visitor) == means_with_power(-1)


def test_a_rule_that_the_file_no_longer_has_does_not_run(file):
    visitor = visiting(heuristic="own:heuristic")
    file.save("def heuristic", "def helper")
    visitor.follow_rules_file()
    assert visitor.race.needs == ["the heuristic rule 'heuristic'"] and settled(visitor.race, "run").status == "ready"
    file.save()
    visitor.follow_rules_file()
    assert settled(visitor.race, "run").status == "finished"


def test_a_mistake_stops_only_its_colony_whose_cycles_can_still_be_seen(file):
    race = settled(visiting(b_update="own:update", b_cycles=10).race, "run")
    [(fault, letters)] = race.snapshot().faults.items()
    assert letters == ["B"] and fault.startswith("In cycle 6") and "line 5 of coursework.py" in fault
    assert (race.status, len(rows(race, "A")), len(rows(race, "B"))) == ("finished", 10, 5)
    assert race.snapshot().labels == {"A": "edge-ak, 4 ants", "B": "edge-ak, own update, 30 ants"}
    assert settled(settled(race, "look", 2), "step").shown == 3 and not race.snapshot().faults

    alone = settled(visiting(update="own:update").race, "run")
    assert (alone.status, alone.head) == ("failed", 5) and settled(alone, "look", 2).status == "paused"


@pytest.mark.parametrize("others", [{}, {"b_cycles": 3}])
def test_a_colony_that_fails_at_once_spoils_no_frame_and_no_export(file, others):
    file.save("** 1", "** nothing")
    race = settled(visiting(heuristic="own:heuristic", **others).race, "run")
    assert frame(race.snapshot(), -1, 0)["status"] == ("finished" if others else "failed") and race.head == 3 * len(
        others
    )
    if others:
        assert exports.standings(race.snapshot())["Evaluations"] == ["90"] and "<h2>B: " in html_report(race)
        assert len(saved.loads(exports.saved_run(race.snapshot()).encode()).colonies) == 1


def test_a_measure_that_fails_ends_only_its_curve(file):
    file.save("report.values.std()", "1 / (4 - int(report.cycle))")
    race = settled(visiting().race, "run")
    np.testing.assert_array_equal(exports.history_table(race.snapshot()).spread, [1 / 3, 1 / 2, 1] + [np.nan] * 7)
    assert race.status == "finished" and race.snapshot().measure_faults[0].startswith(
        "In cycle 4: The measure 'spread' failed"
    )


@pytest.mark.portability
def test_an_endless_loop_is_ended_by_pause_or_by_the_next_save(file):
    file.save("return instance.profits ** 1", "while True: heuristic.entered = True")
    race = visiting(heuristic="own:heuristic").race
    race.run()
    eventually(lambda: hasattr(offered().rule("heuristic", "heuristic").rule.function.__self__.function, "entered"))
    race.pause()
    eventually(lambda: race.snapshot().faults)
    assert "line 3" in next(iter(race.snapshot().faults)) and "Does a loop never end?" in next(
        iter(race.snapshot().faults)
    )

    file.save("from antlab", "while True: pass\nfrom antlab", wait=False)
    file.save()
    assert not latest_reading().error and settled(visiting(heuristic="own:heuristic").race, "run").head == 10


@pytest.mark.parametrize("link", [{"heuristic": "own:heuristic"}, {"instance": "own:Order"}])
def test_links_and_python_lines_name_own_code_and_a_saved_run_opens_without_it(file, link, capsys):
    visitor = visiting(**link)
    race, address = settled(visitor.race, "run"), to_link(visitor.setup)
    assert link.items() <= address.items()
    exec(python_lines(race), names := {})
    del sys.modules["coursework"]
    np.testing.assert_array_equal(names["result"].history, rows(race, "A"))
    assert "spread" in [annotation.text for annotation in exports.figure_of(race.snapshot()).layout.annotations]
    text = exports.saved_run(race.snapshot())

    file.save(RULES, "def choose(scores, rng): return scores.argmax()")
    assert "somebody's own" in from_link(address)[1]
    other = visiting()
    other.reopen(saved.loads(text.encode()))
    assert other.race.needs and settled(other.race, "look", 3).snapshot().as_stored and not other.experiment.waiting()
    assert frame(other.race.snapshot(), -1, 0)["shown"] == 10 and json.loads(
        exports.saved_run(other.race.snapshot())
    ) == json.loads(text)

    file.save('"spread"', '"renamed"')  # a replay can do without the measure
    other.follow_rules_file()
    assert settled(other.race, "look", 3).shown == 3 and not other.differences_from_saved()
