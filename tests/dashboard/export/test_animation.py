import base64
import gzip
import json
import random
import re
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

import antlab
from dashboard.cli import main
from dashboard.export import recording
from dashboard.export.animation import animation_of_race
from dashboard.session.race import Race
from dashboard.setups.setup import Setup, recipe
from engine.measures.table import COLUMNS

FIXTURES = Path(__file__).parents[2] / "fixtures"
EXPEDITION = antlab.load_instance("expedition")


def unpacked(text):
    return json.loads(gzip.decompress(base64.b64decode(text)))


class Exported:
    """What a page holds, unpacked as its script would."""

    def __init__(self, page):
        data = json.loads(re.search(r'id="data">(.*?)</script>', page)[1])["recording"]
        self.notice = re.search(r'class="notice">(.*)</p>', page)[1]
        self.race = unpacked(data["race"])
        self.frames = unpacked(data["frames"])
        self.close_ups = data["closeUps"]

    def rows(self, letter):
        numbers = np.frombuffer(base64.b64decode(self.race["curves"][letter]["rows"]))
        return numbers.reshape(-1, self.race["config"]["columns"])


def test_a_recording_has_the_results_histories_and_names_and_keeps_unequal_colonies_in_step():
    results = {
        "few": antlab.solve(EXPEDITION, "vertex-ak", seed=1, ants=2, cycles=12),
        "many": antlab.solve(EXPEDITION, "edge-ak", seed=2, ants=6, cycles=4),
    }
    exported = Exported(antlab.animate(results).html)
    for letter, (name, result) in zip("AB", results.items(), strict=True):
        np.testing.assert_array_equal(exported.rows(letter), result.history.to_numpy(float))
        assert exported.race["config"]["colonies"][letter]["name"] == name
        assert exported.frames[-1]["colonies"][letter]["best"]["picks"] == result.best_picks
    assert [frame["head"] for frame in exported.frames] == [0, 6, 12, 18, 24]
    assert "recording" in exported.notice


def test_a_run_that_a_target_ended_is_recorded_up_to_there_with_its_own_measure():
    measures = {"doubled": lambda report: 2 * report.cycle}
    result = antlab.solve(EXPEDITION, "vertex-ak", seed=1, ants=2, cycles=5000, target=390, measures=measures)
    exported = Exported(antlab.animate(result).html)
    cycles = len(result.history)
    assert exported.race["config"]["end"] == cycles < 5000
    assert exported.rows("A")[:, len(COLUMNS)].tolist() == list(range(2, 2 * cycles + 1, 2))


def test_a_run_that_is_too_large_is_thinned_until_it_fits_and_says_how_far(monkeypatch):
    result = antlab.solve(EXPEDITION, "edge-ak", seed=1, ants=2, cycles=60)
    whole = Exported(antlab.animate(result).html)
    monkeypatch.setattr(recording, "MOST_BYTES", 20_000)
    thinned = Exported(antlab.animate(result).html)
    assert len(whole.frames) == 61
    assert "thinned" not in whole.notice
    assert len(thinned.frames) < 40
    assert 1 <= len(thinned.close_ups) < len(whole.close_ups)
    assert thinned.frames[-1] == whole.frames[-1]
    assert {int(position) for position in thinned.close_ups} <= {frame["head"] for frame in thinned.frames}
    assert f"of 60 cycles, the pictures show {len(thinned.frames) - 1} and the curves all" in thinned.notice


def test_the_pages_race_is_recorded_with_its_changes_as_far_as_it_ran_and_without_its_token():
    colony = recipe(EXPEDITION, {"variant": "vertex-ak", "ants": 3, "cycles": 50}).changed_from(3, {"rho": 0.9})
    race = Race(Setup(EXPEDITION, {"B": colony}))
    with pytest.raises(antlab.InputError, match="No cycle"):
        animation_of_race(race.snapshot())
    race.fast_forward(6)
    assert race.settle(300)
    page = animation_of_race(race.snapshot()).html
    race.close()
    exported = Exported(page)
    np.testing.assert_array_equal(exported.rows("B"), race.snapshot().colonies["B"].rows)
    everything = page + json.dumps([exported.race, exported.frames])
    assert race.token not in everything
    assert str(Path(antlab.__file__).parent) not in everything


def test_what_cannot_be_recorded_is_refused_with_its_cause(tmp_path):
    def dice(scores, rng):
        return random.choice(np.flatnonzero(scores).tolist())

    result = antlab.solve(EXPEDITION, seed=1, cycles=1)
    for given, cause in (
        ([result] * 5, "room for 4"),
        ([], "empty"),
        ([result, 3], "not a int"),
        ([result, antlab.solve(antlab.load_instance("picnic"), cycles=1)], "different instances"),
        (antlab.solve(EXPEDITION, ants=1, cycles=30, choose=dice), "another course"),
    ):
        with pytest.raises(antlab.InputError, match=cause):
            antlab.animate(given)
    with pytest.raises(antlab.InputError, match="Cannot write"):
        antlab.animate(result).write_html(tmp_path / "missing" / "race.html")


@pytest.mark.slow
@pytest.mark.portability
def test_the_command_exports_a_released_saved_run_and_never_writes_over_it(tmp_path):
    saved = tmp_path / "run.json"
    saved.write_bytes((FIXTURES / "run-v1.json").read_bytes())
    out = tmp_path / "race.html"
    done = CliRunner().invoke(main, ["export", str(saved), "--out", str(out)])
    assert done.exit_code == 0, done.output
    last = Exported(out.read_text("utf-8")).frames[-1]
    assert [one["best"]["picks"] for one in last["colonies"].values()] == [r.best_picks for r in antlab.open_run(saved)]

    for words, cause in (
        ([str(saved), "--out", str(saved)], "the saved run itself"),
        ([str(saved), "--out", str(tmp_path)], "is a folder"),
        ([str(FIXTURES / "run-v2-own-problem.json"), "--out", str(out)], "--rules"),
    ):
        refused = CliRunner().invoke(main, ["export", *words])
        assert refused.exit_code == 2
        assert cause in refused.output


def test_a_site_is_refused_before_any_work_if_a_lesson_is_faulty_or_its_folder_is_a_file(tmp_path, monkeypatch):
    def refusal(*words):
        refused = CliRunner().invoke(main, ["export", *words])
        assert refused.exit_code == 2
        return refused.output

    monkeypatch.setenv("ANTLAB_LESSONS", str(tmp_path))
    taken = tmp_path / "taken"
    taken.touch()
    assert "either a saved run" in refusal()
    assert "Cannot make the folder" in refusal("--lessons", "--out", str(taken))
    (tmp_path / "mine.toml").write_text("title = ", "utf-8")
    assert "mine.toml" in refusal("--lessons", "--out", str(tmp_path / "site"))
    assert not (tmp_path / "site").exists()
