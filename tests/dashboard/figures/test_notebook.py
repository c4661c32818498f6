"""antlab.plot_curves and its kin draw the numbers of the runs that they are given."""

import itertools
import sqlite3
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest

import antlab
from engine.studies.finished import runs_frame
from tests.studies import filled, small_plan

FIXTURES = Path(__file__).parents[2] / "fixtures"
SPREAD = {"measures": {"spread": lambda report: report.values.std()}}


class Largest(antlab.Problem):
    n = 9

    def __init__(self, trails):
        self.trails = trails

    def candidates(self, picks):
        return [len(picks) < 3 and j not in picks for j in range(self.n)]

    def value(self, picks):
        return sum(picks)


def run(name="expedition", variant="elitist", **given):
    instance = antlab.load_instance(name) if isinstance(name, str) else name
    return antlab.solve(instance, variant, **{"seed": 1, "cycles": 6, "ants": 3} | given)


def lines(figure):
    return [trace for trace in figure.data if not trace.fill]


def test_curves_are_the_histories_and_labels_say_what_differs():
    small, large = run(**SPREAD), run(ants=5, **SPREAD)
    drawn = lines(antlab.plot_curves([small, large]))
    assert [line.name for line in drawn[:2]] == ["A: elitist ants=3", "B: elitist ants=5"]
    assert (list(drawn[1].x), list(drawn[1].y)) == ([5, 10, 15, 20, 25, 30], large.history.best_profit.tolist())
    assert list(drawn[-2].y) == small.history.spread.tolist()
    (line,) = antlab.plot_curves(small, "mean_profit", x="cycles").data
    assert (line.x[-1], list(line.y)) == (6, small.history.mean_profit.tolist())


def test_a_study_is_drawn_as_means_and_boxes(tmp_path):
    plan = small_plan(3, 1, ["villages", "expedition"], ["elitist", "random"], cycles=6, ants=3, **SPREAD)
    with filled(tmp_path / "s.db", plan) as store:
        study = runs_frame(store, None)
    runs = [run("villages", seed=seed, **SPREAD) for seed in (1, 2, 3)]
    first, _ = lines(antlab.plot_curves(study, "spread", instance="villages"))
    assert list(first.y) == pytest.approx(np.mean([one.history.spread for one in runs], axis=0))
    boxes = antlab.plot_study(tmp_path / "s.db", instance=antlab.load_instance("villages"))
    assert list(boxes.data[0].x) == [one.best_length for one in runs]
    assert boxes.layout.xaxis.title.text == "Best length (lower is better)"
    with pytest.raises(antlab.InputError, match="Say which instance"):
        antlab.plot_study(study)


def test_a_studys_curves_show_the_range_of_the_runs_and_the_ants_mean(tmp_path):
    with filled(tmp_path / "s.db", small_plan(3, 1, ["cb-5x100"], ["elitist"], cycles=6, ants=3)) as store:
        study = runs_frame(store, None)
    histories = [run("cb-5x100", seed=seed).history for seed in (1, 2, 3)]
    for measure in ("best_profit", "mean_profit"):
        runs = np.array([history[measure] for history in histories])
        band, line = antlab.plot_curves(study, measure, band="range").data
        assert list(line.y) == pytest.approx(runs.mean(axis=0))
        assert list(band.y) == pytest.approx([*runs.max(axis=0), *runs.min(axis=0)[::-1]])


def test_seconds_are_drawn_by_setting_and_against_size(tmp_path):
    names = ["cb-5x100", "expedition", "cb-10x100"]
    with filled(tmp_path / "s.db", small_plan(3, 1, names, ["elitist", "random"], cycles=3)) as store:
        study = runs_frame(store, None)
    own = study[study.variant == "random"]
    _, box = antlab.plot_study(study, "seconds", instance="expedition").data
    assert list(box.x) == own[own.instance == "expedition"].seconds.tolist()
    _, line = antlab.plot_study(study, "seconds", x="size").data
    by_size = own.seconds.groupby(own.instance.map(lambda name: antlab.load_instance(name).n))
    assert list(line.x) == list(by_size.groups)
    assert list(line.y) == pytest.approx(by_size.mean().tolist())
    assert list(np.add(line.y, line.error_y.array)) == pytest.approx(by_size.max().tolist())
    for given, cause in (({"GA": [1, 2], "ants": own.head(3)}, "'GA' are not known"), (own.head(3), "two sizes")):
        with pytest.raises(antlab.InputError, match=cause):
            antlab.plot_study(given, "seconds", x="size")


@pytest.mark.parametrize("problem", ["expedition", "villages", "windy-20", *map(Largest, ("items", "pairs"))])
def test_the_heatmap_ends_on_the_runs_last_trails_and_every_problem_has_every_figure(problem):
    reports = []
    result = run(problem, on_cycle=reports.append, changes={3: {"rho": 0.9}})
    trails, shown = reports[-1].pheromone, antlab.plot_heatmap(result).data[0].customdata
    assert np.sort(shown[:, -1] if trails.ndim == 1 else shown, None) == pytest.approx(np.sort(trails, None))
    assert antlab.plot_solution([result, result]).data and len(antlab.plot_curves(result).data) == 4


def test_the_solution_is_the_best_one():
    sack, tour = run(), run("villages")
    left_out, packed = antlab.plot_solution(sack).data
    assert (sum(packed.y), len(left_out.y) + len(packed.y)) == (sack.best_profit, antlab.load_instance("expedition").n)
    way = antlab.plot_solution(tour).data[0]
    assert np.hypot(np.diff(way.x), np.diff(way.y)).sum() == pytest.approx(tour.best_length)


def test_a_study_from_before_the_ants_mean_was_kept_says_so(tmp_path):
    with filled(tmp_path / "s.db", small_plan(2)):
        pass
    with closing(sqlite3.connect(tmp_path / "s.db")) as db, db:
        db.execute("UPDATE runs SET measures = NULL WHERE seed = 1")
    assert antlab.plot_curves(tmp_path / "s.db").data
    with pytest.raises(antlab.InputError, match="kept no mean_profit"):
        antlab.plot_curves(tmp_path / "s.db", "mean_profit")


def test_a_saved_run_is_drawn_without_its_code_except_for_the_heatmap():
    results = antlab.open_run(FIXTURES / "run-v2-tour.json")
    assert len(antlab.plot_curves(results).data) == 2 * 4 and len(antlab.plot_curves(results[1]).data) == 5
    with pytest.raises(antlab.InputError, match="needs the heuristic rule 'squared'"):
        antlab.plot_heatmap(results)


def test_a_run_that_does_not_repeat_gets_no_false_heatmap():
    calls = itertools.count()
    result = run("villages", choose=lambda scores, rng: np.random.default_rng(next(calls)).choice(scores.nonzero()[0]))
    with pytest.raises(antlab.InputError, match="took another course"):
        antlab.plot_heatmap(result)


@pytest.mark.parametrize(
    ("draw", "cause"),
    [
        (lambda: antlab.plot_curves(run(), "best_proft"), "Did you mean 'best_profit'"),
        (lambda: antlab.plot_curves(run(), x="time"), "Choose from cycles, solutions"),
        (lambda: antlab.plot_curves([run(), run("picnic")]), "different instances"),
        (lambda: antlab.plot_curves([]), "empty"),
        (lambda: antlab.plot_solution(antlab.load_instance("picnic")), "needs what solve"),
        (lambda: antlab.plot_solution([run()] * 13), "room for 12"),
        (lambda: antlab.plot_study(run()), "not a study"),
        (lambda: antlab.plot_curves(run(), band="all"), "Choose from sd, range"),
        (lambda: antlab.plot_study([1, 2], x="size"), 'needs measure="seconds"'),
        (lambda: antlab.plot_curves(run()).write_image("curves.doc"), "Choose from png"),
        (lambda: antlab.plot_curves(run()).write_image("curves"), "End the name"),
        (lambda: antlab.plot_curves(run()).write_image("nowhere/curves.png"), "folder does not exist"),
    ],
)
def test_what_cannot_be_drawn_is_refused_with_its_cause(draw, cause):
    with pytest.raises(antlab.InputError, match=cause):
        draw()
