"""No answer, figure or statistic passes off a walk over a closed road as a tour."""

import io
import json
import math
import pickle
import warnings
from itertools import permutations

import numpy as np
import pytest
from click.testing import CliRunner

import antlab
from dashboard.cli.solve import solve as solve_command
from dashboard.export.report import html_report
from dashboard.live import exports
from dashboard.live.frames import frame
from dashboard.live.scenes.be_the_ant import be_the_ant
from dashboard.live.scenes.one_ant import one_ant
from dashboard.live.scenes.one_cycle import one_cycle
from dashboard.problems import depict
from dashboard.session.race import Race
from dashboard.wording.study_table import headline, table_rows, title
from engine import Cities, InputError, open_run, solve
from engine.files.writing import to_csv
from engine.problems.configuration import configure
from engine.problems.optima import with_optimum
from engine.problems.tour.exact_solver import measure
from engine.problems.tour.variants import VARIANTS
from engine.runs.timeline import Timeline
from engine.studies.exports import ioh_rows
from engine.studies.statistics import summarise
from engine.studies.store import Store
from tests.dashboard.session.test_race import settled, setup_of
from tests.engine.problems.tour.test_building import assert_follows_the_law, on_uneven_trails


def sparse(n, share, seed, symmetric=True):
    """Cities with one hidden tour, and that share of the other roads."""
    random = np.random.default_rng(seed)
    distances = random.integers(1, 100, (n, n)).astype(float)
    is_open = random.random((n, n)) < share
    if symmetric:
        distances += distances.T
        is_open = np.triu(is_open)
    ring = random.permutation(n)
    is_open[ring, np.roll(ring, 1)] = True
    return Cities(distances=np.where(is_open | (is_open.T & symmetric), distances, np.inf))


def bow_tie():
    """Two triangles that share a city, which a tour would have to visit twice."""
    distances = np.full((5, 5), np.inf)
    for start, end in [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2)]:
        distances[start, end] = distances[end, start] = 3 + start + end
    return Cities(distances=distances, name="bow tie")


NO_TOUR = bow_tie()
HARD = sparse(14, 0.2, seed=3)


@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.parametrize("variant", VARIANTS)
def test_every_variant_finds_the_shortest_tour_on_open_roads(variant, symmetric):
    cities = sparse(7, 0.4, seed=1, symmetric=symmetric)
    shortest = min(cities.length([0, *rest]) for rest in permutations(range(1, 7)))
    result = solve(cities, variant, seed=1, cycles=150)
    assert result.best_length == cities.length(result.best_tour) == with_optimum(cities).best_known == shortest


@pytest.mark.parametrize("neighbours", [0, 2])
@pytest.mark.parametrize("beta", [0, 2])
def test_the_compiled_ants_shun_closed_roads_as_the_plain_ant_does(beta, neighbours):
    given = {"beta": beta, "neighbours": neighbours, "ants": 10_000}
    assert_follows_the_law(*on_uneven_trails(sparse(5, 0.4, seed=2), "ant-system", **given))


def test_measures_count_only_the_ants_that_found_a_tour():
    reports = []
    history = solve(HARD, "ant-system", seed=1, cycles=30, on_cycle=reports.append).history
    lengths = np.array([[HARD.length(tour) for tour in report.solutions] for report in reports])
    assert np.isinf(lengths).any() and np.isfinite(lengths).any()
    np.testing.assert_array_equal([report.lengths for report in reports], lengths)
    tours = np.ma.masked_invalid(lengths)
    np.testing.assert_allclose(history.mean_length, tours.mean(axis=1).filled(np.nan))
    np.testing.assert_array_equal(history.best_length.fillna(np.inf), np.minimum.accumulate(lengths.min(axis=1)))


def test_where_no_tour_is_found_the_result_the_command_and_the_saved_run_say_so(tmp_path):
    result = solve(NO_TOUR, seed=1, cycles=5, target=10**6)
    assert (result.best_length, result.best_tour, len(result.history)) == (math.inf, [], 5)
    assert "No tour was found" in result._repr_html_()
    assert "no tour found" in antlab.plot_solution(result).to_json()
    assert antlab.plot_curves(result).data
    assert (measure(NO_TOUR, 30).tour, measure(NO_TOUR, 30).proven, with_optimum(NO_TOUR).best_known) == (
        (),
        True,
        None,
    )

    (tmp_path / "a.csv").write_bytes(to_csv(NO_TOUR))
    arguments = [str(tmp_path / "a.csv"), "--cycles", "5", "--save", str(tmp_path / "run.json")]
    assert "no tour was found" in CliRunner().invoke(solve_command, arguments).output
    assert json.loads(CliRunner().invoke(solve_command, [*arguments, "--json"]).output)["best_length"] is None
    (stored,) = open_run(tmp_path / "run.json")
    assert (stored.best_length, stored._origin.instance) == (math.inf, NO_TOUR)


def test_a_tour_is_printed_from_the_first_city(tmp_path):
    (tmp_path / "a.csv").write_bytes(to_csv(sparse(6, 0.5, seed=1).replace(city_names="ABCDEF")))
    for seed in "123":
        assert "cities: A, " in CliRunner().invoke(solve_command, [str(tmp_path / "a.csv"), "--seed", seed]).output


def test_the_live_view_shows_no_best_tour_until_there_is_one():
    race = settled(Race(setup_of({"cycles": 5}, {"cycles": 5, "alpha": 0}, instance=NO_TOUR)), "run")
    shown = frame(race.snapshot(), -1, 0)
    json.dumps(shown, allow_nan=False)
    assert not any("best" in colony or "cloud" in colony for colony in shown["colonies"].values())
    assert (shown["verdict"]["leaders"], shown["verdict"]["lead"]) == ([], "A and B found no tour")
    assert "no tour was found" in html_report(race)
    assert open_run(io.StringIO(exports.saved_run(race.snapshot())))[0].best_tour == []


def test_a_close_look_never_gives_a_dead_end_a_length():
    settings = configure("mmas-ls", NO_TOUR, {})
    timeline = Timeline(NO_TOUR, settings, 1)
    before = timeline.now
    timeline.advance()
    scene = (depict(NO_TOUR), timeline.problem, settings)
    walk = one_ant(*scene, before, timeline.now, 0, 0)
    cycle = one_cycle(*scene, before, timeline.now)
    yours = be_the_ant(*scene, [0, 1, 2, 3, 4])
    json.dumps([walk, cycle, yours], allow_nan=False)
    said = [walk["steps"][-1]["outcome"], yours["sentence"], *(stage["sentence"] for stage in cycle["stages"][1:3])]
    assert all("no tour" in sentence and "length" not in sentence for sentence in said)
    assert yours["value"] is None


@pytest.mark.slow
def test_a_study_counts_the_runs_that_found_no_tour_and_gives_them_no_mean(tmp_path):
    file = tmp_path / "study.db"
    instances = [HARD.replace(name="hard"), NO_TOUR]
    with warnings.catch_warnings(action="error", category=RuntimeWarning):
        runs = antlab.study(instances, "ant-system", vary={"ants": [1, 200]}, cycles=12, runs=8, out=file, workers=1)
        with Store(file) as store:
            few, many = hard = summarise(store, instances[0])
            none = summarise(store, NO_TOUR)
            assert all(math.isfinite(row[1]) for row in list(ioh_rows(store))[1:])
        on_hard = runs[runs.instance == "hard"]
        assert 0 < few.failures == np.isinf(on_hard.best_length).sum() < 8
        assert (few.mean, many.failures) == (math.inf, 0)
        assert few.verdict.startswith(f"no tour in {few.failures} of 8 runs")
        assert [row["mean"] == "–" for row in table_rows(hard)] == [True, False]
        assert "no run found a tour" in title(none) and "no run found a tour" in headline(none)
        assert len(antlab.summary(runs)) == len(antlab.summary(runs, evaluations=200)) == 4
        for name in ("hard", "bow tie"):
            assert "found no tour" in antlab.plot_study(runs[runs.instance == name]).to_json()
            assert "found no tour" in antlab.plot_curves(runs[runs.instance == name]).to_json()
    swept = antlab.study(NO_TOUR, "ant-system", vary={"alpha": [0, 1], "beta": [0, 1]}, cycles=3, runs=2, workers=1)
    with pytest.raises(InputError, match="found no tour"):
        antlab.plot_map(swept)


def test_cities_warn_of_free_roads_and_of_roads_that_allow_no_tour_but_only_once():
    with pytest.warns(UserWarning, match="not on one spot") as caught:
        free = Cities(distances=[[0, 0, 4], [0, 0, 9], [4, 9, 0]])
    assert caught[0].filename == __file__
    with pytest.warns(UserWarning, match="No tour exists"):
        Cities(distances=[[0, 1, np.inf], [1, 0, 2], [np.inf, 2, 0]])
    with warnings.catch_warnings(action="error"):
        assert pickle.loads(pickle.dumps(free.replace(name="a"))) == free
        Cities(distances=[[0, 0, 4], [0, 0, 4], [4, 4, 0]])
