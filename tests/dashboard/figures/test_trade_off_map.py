import json

import numpy as np
import pytest

import antlab
from dashboard.figures.trade_off.drawing import describe, live_marks
from dashboard.figures.trade_off.printed import printed_map
from dashboard.session.study_runner import _check
from dashboard.setups import sweeps as planning
from dashboard.setups.caps import CLASS_VARIABLE
from dashboard.setups.setup import recipe
from dashboard.wording.trade_off import gap_in_digits
from engine import InputError
from engine.library import by_name
from engine.problems.kinds import kind_of
from engine.studies.store import Store
from engine.studies.sweep import budget_stops, sweeps
from engine.studies.trade_off import read_trade_off
from tests.studies import filled, small_plan

GRID = {"alpha": [0, 1, 3], "rho": [0.02, 0.5]}


def drawn(store):
    """The browser's data, once it has passed through JSON and the printed figure has been made too."""
    sweep = sweeps(store.plan.cases)[0]
    trade_off = read_trade_off(store, sweep, budget_stops(store, sweep))
    printed_map(trade_off, trade_off.snapshots[-1])
    return json.loads(json.dumps(describe(trade_off), allow_nan=False))


def test_a_real_map_has_both_failures_and_its_sentence_holds_on_fresh_seeds(tmp_path):
    vary = {"alpha": [0, 0.5, 1, 3, 5], "rho": [0.003, 0.1, 0.6]}
    maps = []
    for seed in (1, 101):
        plan = small_plan(6, seed, ["towns-30"], ["mmas"], vary, cycles=50, ants=10)
        with filled(tmp_path / f"{seed}.db", plan) as store:
            maps.append(drawn(store)["frames"][-1])
    told, fresh = maps
    regions = np.array(told["regions"])
    gaps = np.array(fresh["gaps"], float)
    assert [phrase["region"] for phrase in told["sentence"] if phrase["region"]] == ["best", "diverse", "intense"]
    assert 2 * gaps[regions == "best"].mean() < min(gaps[regions == side].mean() for side in ("diverse", "intense"))
    assert [(side["above"], side["right"]) for side in told["sides"]] == [(False, False), (True, True)]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "options",
    [
        {"variants": ["greedy"]},  # nothing matters
        {"instances": ["picnic"], "ants": 30},  # every gap is 0
        {"ants": 1},  # no similarity
        {"cycles": 1},
        {"runs": 1},
        {"vary": {"alpha": [1, 20], "rho": [0.9, 1]}, "bounds": "none"},  # dead trails
        {"vary": {"heuristic": ["static", "dynamic"], "ants": [2, 5]}, "ants": None},
        {"cycles": None, "time_limit": 0.002},
    ],
    ids=str,
)
def test_an_awkward_study_is_drawn_on_its_axes_and_claims_no_region(tmp_path, options):
    with filled(tmp_path / "study.db", small_plan(**{"vary": GRID} | options)) as store:
        data = drawn(store)
    for frame in data["frames"]:
        assert set(frame["regions"]) == {"plain"}
        assert not frame["sides"]
        places = [*frame["heights"], *(place for measure in frame["measures"] for place in measure["places"])]
        assert all(0 <= place <= 1 for place in places if place is not None)


@pytest.mark.filterwarnings("error")
def test_a_study_without_a_run_is_an_empty_map(tmp_path):
    with Store(tmp_path / "study.db", small_plan(vary=GRID)) as store:
        data = drawn(store)
    assert (data["seeds"], data["frames"][-1]["gaps"]) == (0, [""] * 6)


def test_a_study_of_the_first_format_has_the_same_map(tmp_path):
    with filled(tmp_path / "study.db", small_plan(vary=GRID)) as store:
        new = drawn(store)
        store._db.executescript(
            "ALTER TABLE runs DROP COLUMN seconds; ALTER TABLE runs DROP COLUMN measures; PRAGMA user_version = 1"
        )
    with Store(tmp_path / "study.db") as store:
        assert drawn(store) == new


def test_plot_map_holds_the_gaps_of_summary(tmp_path):
    path = tmp_path / "study.db"
    with filled(path, small_plan(instances=["cb-5x100"], vary=GRID)):
        pass
    for evaluations in (None, 13, 10**6):
        gaps = antlab.plot_map(path, evaluations).data[0]
        assert (gaps.y, gaps.x) == ((0, 1, 3), (0.02, 0.5))
        assert np.ravel(gaps.z) == pytest.approx(antlab.summary(path, evaluations=evaluations).gap.to_numpy())
    with pytest.raises(InputError, match="too few for one cycle"):
        antlab.plot_map(path, 3)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"vary": {"alpha": [0, 1]}}, "two parameters"),
        ({"vary": GRID, "variants": ["edge-ak", "dmmas"]}, "2 maps"),
        ({"vary": GRID, "instances": ["picnic", "expedition"]}, "which instance"),
    ],
)
def test_plot_map_refuses_what_is_not_one_map(tmp_path, options, cause):
    with filled(tmp_path / "study.db", small_plan(1, **options)), pytest.raises(InputError, match=cause):
        antlab.plot_map(tmp_path / "study.db")


def test_a_live_colony_is_marked_only_where_it_truly_stands():
    (sweep,) = sweeps(small_plan(vary=GRID).cases)
    cell = sweep.cases[2].settings
    colonies = {
        "A": cell.replace(cycles=999),
        "B": cell.replace(alpha=2),
        "C": cell.replace(beta=1),
        "D": cell.replace(rho=0.9),
    }
    assert live_marks(sweep, colonies) == [{"letter": "A", "x": 0.25, "y": 0.5}, {"letter": "B", "x": 0.25, "y": 2 / 3}]


@pytest.mark.parametrize("name", ["cb-5x100", "towns-30"])
def test_every_number_of_every_variant_can_be_swept_within_a_class(name, monkeypatch):
    monkeypatch.setenv(CLASS_VARIABLE, "1")
    instance = by_name(name)
    for variant in kind_of(instance).variants:
        settings = recipe(instance, {"variant": variant, "cycles": 100}).settings
        offered = planning.sweepable(settings)
        pairs = [("alpha", other) for other in offered if other != "alpha"]
        if "tau_min" in offered:
            pairs.append(("tau_min", "tau_max"))
        for pair in pairs:
            ranges = {one: planning.usual_values(offered[one], settings) for one in pair}
            plan = planning.sweep_plan(instance, variant, settings, ranges)
            _check(plan)
            (sweep,) = sweeps(plan.cases)
            assert live_marks(sweep, {"A": settings})


def test_gaps_have_two_digits():
    gaps = [0, 0.0001, 0.004, 0.0996, 0.456, 4.0, 9.96, 61.2]
    assert list(map(gap_in_digits, gaps)) == ["0", "<0.001", "0.004", "0.10", "0.46", "4.0", "10", "61"]
