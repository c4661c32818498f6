"""The picture and the heatmap tell the same story of the trails, and the line under a score is measured."""

import base64

import numpy as np
import pytest

from dashboard.live.frames import frame
from dashboard.live.scenes.one_cycle import one_cycle
from dashboard.live.scenes.whole_run import RECENT_CYCLES, recent_repeats
from dashboard.problems import depict
from dashboard.session.race import Race
from engine import load_instance, solve
from tests.dashboard.session.test_race import INSTANCE, settled, setup_of

DEAD = {"variant": "path-ak", "rho": 1, "tau_min": 1, "tau_max": 1000}
AT_THE_CEILING = {"variant": "vertex-ak", "rho": 0}


def finished(values, instance=INSTANCE):
    return settled(Race(setup_of(values, instance=instance)), "run").snapshot()


def drawn(race):
    return frame(race, -1, 0)["colonies"]["A"]


def shares(text):
    return np.frombuffer(base64.b64decode(text), "u1") / 255


@pytest.mark.parametrize(
    ("values", "strength", "level"), [(DEAD, 0, "τmin (1)"), (AT_THE_CEILING, 1, "τmax (6)")], ids=["dead", "full"]
)
def test_equal_trails_are_drawn_and_named_at_their_level(values, strength, level):
    colony = drawn(finished(values))
    assert shares(colony["trails"]["glow"]) == pytest.approx(strength, abs=0.02)
    assert shares(colony["heat"]["shades"]).mean() == pytest.approx(strength, abs=0.05)
    assert level in colony["evenness"]


def test_a_close_look_draws_dead_trails_as_dead_too():
    colony = finished(DEAD).colonies["A"]
    inside = colony.inside
    scene = one_cycle(depict(INSTANCE), inside.problem, colony.settings, inside.before, inside.after)
    assert all(shares(stage["trails"]["glow"]).max() < 0.02 for stage in scene["stages"])


def test_an_items_glow_rises_with_its_shade_in_the_heatmap():
    race = finished({"variant": "vertex-ak", "rho": 0.05})
    heatmap = race.colonies["A"].heatmap()
    colony = drawn(race)
    assert shares(colony["trails"]["glow"])[heatmap.items] == pytest.approx(heatmap.shades()[:, -1] ** 2, abs=0.01)
    assert colony["evenness"] == ""


def test_a_tours_many_equal_trails_become_a_wash_that_fades_with_them():
    race = Race(setup_of({"variant": "ant-system", "cycles": 200}, instance=load_instance("towns-50")))
    assert drawn(race.snapshot())["trails"]["wash"] == 1
    assert drawn(settled(race, "run").snapshot())["trails"]["wash"] == 0


def test_the_picture_marks_the_core():
    race = finished({"variant": "core-mmas", "cycles": 2}, load_instance("cb-5x100"))
    outside = np.unpackbits(np.frombuffer(base64.b64decode(drawn(race)["outsideCore"]), "u1"))[:100]
    assert np.flatnonzero(outside == 0).tolist() == race.colonies["A"].inside.after.memory.core.items.tolist()
    assert outside.any()


@pytest.mark.parametrize("cycles", [1, 7, 60])
def test_recent_repeats_are_those_counted_one_by_one(cycles):
    built = []
    values = {"alpha": 3, "rho": 0.1, "cycles": cycles}
    solve(INSTANCE, seed=1, on_cycle=lambda report: built.extend(map(frozenset, report.picks)), **values)
    repeats = [solution in built[:place] for place, solution in enumerate(built)]
    rows = finished(values).colonies["A"].rows
    assert recent_repeats(rows, 30) == pytest.approx(np.mean(repeats[-30 * RECENT_CYCLES :]))


def test_a_frame_names_no_phase():
    said = str(frame(finished({"alpha": 4, "rho": 0.3}), -1, 0))
    assert not any(word in said for word in ("exploration", "convergence", "stagnation"))
