import io
import json
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import InputError, open_run, read_instances
from engine.files.saved_run import is_saved_run
from engine.runs import saved

FIXTURE = (Path(__file__).parents[2] / "fixtures" / "run-v1.json").read_bytes()


def test_a_run_of_version_1_opens_whole_and_replays_identically():
    run = saved.loads(FIXTURE)
    assert run.instance.item_names[0] == "tent" and run.in_step_by == "solutions"
    assert [(recipe.variant, recipe.seed) for recipe, _ in run.colonies] == [("edge-ak", 7), ("dmmas-ls", 8)]
    assert run.colonies[0][0].changes == {11: {"alpha": 3, "rho": 0.2}}
    for recipe, result in run.colonies:
        assert not saved.disagreement(result, saved.replay(run.instance, recipe, len(result.history)))
    old, again = json.loads(FIXTURE), json.loads(saved.dumps(run))
    assert (again["instance"], again["in_step_by"]) == ({"problem": "knapsack"} | old["instance"], old["in_step_by"])
    for was, now in zip(old["colonies"], again["colonies"], strict=True):
        assert was.pop("settings").items() <= now["settings"].items()  # later releases have more decisions
        assert was.items() <= now.items()


def test_a_replay_that_takes_another_course_is_noticed():
    run = saved.loads(FIXTURE.replace(b'"seed":7', b'"seed":9'))
    recipe, result = run.colonies[0]
    assert "differs" in saved.disagreement(result, saved.replay(run.instance, recipe, len(result.history)))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (FIXTURE[:500], "cut off"),
        (b"[" * 100_000, "not valid JSON"),
        (b"\xff\xfe\x00", "not valid JSON"),
        (b"[]", "not a saved run"),
        (FIXTURE.replace(b'"version":1', b'"version":4'), "version 4"),
        (FIXTURE.replace(b'"version":1', b'"version":"1"'), "not a whole number"),
        (FIXTURE.replace(b'"history"', b'"story"'), "lacks 'history'"),
    ],
    ids=range(7),
)
def test_a_damaged_file_is_refused_with_its_cause(data, cause):
    with pytest.raises(InputError, match=cause):
        saved.loads(data)


@pytest.mark.slow
@settings(max_examples=400)
@given(st.data(), st.sampled_from([None, -1, 1e400, 10**400, "x", [], {}, [[1], 2], {"a": 1}, True]))
def test_any_value_in_any_place_opens_or_is_refused(data, junk):
    document = node = json.loads(FIXTURE)
    while True:
        key = data.draw(st.sampled_from(sorted(node) if isinstance(node, dict) else range(len(node))))
        if not (node[key] and isinstance(node[key], dict | list) and data.draw(st.integers(0, 4))):
            break
        node = node[key]
    node[key] = junk
    try:
        run = saved.loads(json.dumps(document).encode())
    except InputError as error:
        assert str(error)
    else:
        for recipe, result in run.colonies:
            again = saved.replay(run.instance, recipe, len(result.history))
            assert isinstance(saved.disagreement(result, again), str)


@pytest.mark.portability
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_open_run_gives_what_was_stored_and_runs_nothing(tmp_path, monkeypatch, encoding):
    document = json.loads(FIXTURE)
    document["colonies"][0] |= {"seed": 9, "best_items": [0], "best_profit": 5.5}
    path = tmp_path / "α.json"
    path.write_text(json.dumps(document, indent=1), encoding)
    monkeypatch.delattr("engine.runs.timeline.run_cycle")
    for source in (path, str(path), io.BytesIO(path.read_bytes()), io.StringIO(json.dumps(document))):
        for result, stored in zip(open_run(source), document["colonies"], strict=True):
            for name in ("best_profit", "best_items", "best_cycle", "seed"):
                assert getattr(result, name) == stored[name]
            assert result.history.equals(pd.DataFrame(stored["history"]).astype({"cycle": int}))
    assert is_saved_run(path.read_bytes())
    with pytest.raises(InputError, match="a saved run, not an instance"):
        read_instances(path)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("no such run.json", "Cannot read"),
        (3, "needs a path"),
        (
            io.BytesIO(FIXTURE.replace(b'"best_items":[', b'"best_items":[999,')),
            "holds item .*, which its instance lacks",
        ),
        (io.BytesIO(FIXTURE.replace(b'"cycle":[1,', b'"cycle":[null,')), "number of cycles"),
    ],
)
def test_open_run_names_what_is_wrong(source, cause):
    with pytest.raises(InputError, match=cause):
        open_run(source)
