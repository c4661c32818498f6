import csv
import json
from importlib.resources import files

import numpy as np
import pytest
from click.testing import CliRunner

from engine import InputError, read_instances
from engine.files import read_bytes
from engine.files.knapsack.writing import to_orlib
from engine.library import benchmark_name, benchmark_names, by_name, load, sample_blurb, sample_names
from engine.problems.knapsack.exact_solver import measure
from engine.problems.knapsack.generate import chu_beasley, schiff
from engine.problems.knapsack.relaxation import relax
from engine.published.benchmarks import benchmarks
from sample_instances import __main__ as command
from sample_instances.recipes import SAMPLES, TOUR_SAMPLES

CATALOGUE = json.loads((files("sample_instances") / "catalogue.json").read_text("utf-8"))


@pytest.mark.parametrize("name", SAMPLES)
def test_a_sample_is_its_recipe_and_its_best_knapsack_fits(name):
    sample, (recipe, blurb), items = by_name(name), SAMPLES[name], CATALOGUE[name]["best_items"]
    assert (sample, sample.item_names, sample.name, sample_blurb(name)) == (recipe, recipe.item_names, name, blurb)
    assert (sample.weights[:, items].sum(axis=1) <= sample.capacities + 1e-9).all()
    assert sample.profits[items].sum() == sample.best_known <= sample.bound <= relax(sample).bound
    assert sample.proven == (sample.best_known == sample.bound)


def test_the_first_example_is_proven():
    assert sample_names()[0] == "cb-5x100" and by_name("cb-5x100").proven


def test_the_trap_misleads_the_best_ratio_first():
    trap = by_name("greedy-trap")
    room, profit = trap.capacities[0], 0
    for item in np.argsort(-trap.profits / trap.weights[0]):
        if trap.weights[0, item] <= room:
            room, profit = room - trap.weights[0, item], profit + trap.profits[item]
    assert (profit, trap.best_known) == (81, 109)


def test_the_command_remakes_the_shipped_files(tmp_path):
    names = ["expedition", "schiff-300", "windy-20"]
    assert CliRunner().invoke(command.remake, [*names, "--out", str(tmp_path)]).exit_code == 0
    for name, entry in json.loads((tmp_path / "catalogue.json").read_text("utf-8")).items():
        assert (entry["best_known"], entry["proven"]) == (by_name(name).best_known, True)
        assert read_instances(tmp_path / entry["file"]) == [by_name(name)]


def test_every_benchmark_is_found_under_its_name(orlib):
    names = benchmark_names()
    assert len(names) == 270 + 7 + 48
    assert [benchmark_name(by_name(name)) for name in names] == names
    assert by_name("30.250.17") == read_instances(orlib / "mknapcb8.txt")[17]
    assert (by_name("WEING1").best_known, by_name("mknap1.01").best_known) == (141278, 8706.1)


def test_best_known_profits_are_the_published_ones(shared):
    rows = list(csv.DictReader((shared / "published" / "best_known.csv").read_text().splitlines()))
    ours = [benchmarks()[row["instance"]] for row in rows]
    assert [(b.best_known, b.proven, b.source) for b in ours] == [
        (float(row["best_known"]), row["proven_optimal"] == "true", row["source"]) for row in rows
    ]


@pytest.mark.parametrize("name", ["mknap1.02", "weing7", "weish01", "pb4"])
def test_highs_confirms_a_proven_optimum(orlib, name):
    assert measure(by_name(name), 30).profit == by_name(name).best_known


def test_a_renamed_copy_is_recognised_and_an_altered_one_is_not(orlib):
    original = by_name("5.100.03")
    (copy,) = read_bytes(to_orlib(original.replace(best_known=7)), "homework.txt")
    assert (copy.name, copy.best_known, copy.proven) == ("5.100.03", 23534, True)
    (altered,) = read_bytes(to_orlib(original.replace(capacities=original.capacities + 1)), "5.100.03")
    assert (benchmark_name(altered), altered.proven) == (None, False)


def test_an_absent_or_wrong_library_file_says_what_to_do(tmp_path, monkeypatch):
    monkeypatch.setenv("ANTLAB_LIBRARY", str(tmp_path))
    assert benchmark_names() == []
    with pytest.raises(InputError, match="antlab fetch"):
        by_name("5.100.00")
    (tmp_path / "mknapcb1.txt").write_bytes(to_orlib(by_name("picnic")))
    with pytest.raises(InputError, match="other numbers"):
        by_name("5.100.00")


def test_a_name_is_never_a_path_but_load_takes_both(tmp_path):
    path = tmp_path / "mine.txt"
    path.write_text("2\n1 1 0\n4 1 1\n1 1 0\n5 1 1\n")
    with pytest.raises(InputError, match="Unknown instance"):
        by_name(str(path))
    assert (load(path).profits[0], load(path, index=1).profits[0], load("picnic")) == (4, 5, by_name("picnic"))
    with pytest.raises(InputError, match="numbered 0 to 1"):
        load(path, index=2)
    with pytest.raises(InputError, match="Did you mean 'picnic'"):
        load("picnik")


def test_a_sample_under_other_capacities_has_no_optimum():
    changed = load("picnic", capacities=[12])
    assert (changed.capacities[0], changed.best_known, changed.proven, changed.bound) == (12, None, False, None)


def test_chu_and_beasleys_recipe():
    instance = chu_beasley(2000, 5, tightness=0.5, seed=3)
    bonus = instance.profits - instance.weights.mean(axis=0)
    assert (instance.weights.min(), instance.weights.max()) == (1, 1000)
    assert np.abs(instance.capacities - instance.weights.sum(axis=1) / 2).max() <= 0.5
    assert (bonus.min(), bonus.mean(), bonus.max()) == pytest.approx((0, 250, 500), abs=10)
    assert instance == chu_beasley(2000, 5, tightness=0.5, seed=3) != chu_beasley(2000, 5, tightness=0.5, seed=4)


def test_correlation_ties_profit_to_weight():
    made = [chu_beasley(2000, 5, correlation=correlation) for correlation in (0, 0.5, 1)]
    measured = [np.corrcoef(instance.profits, instance.weights.sum(axis=0))[0, 1] for instance in made]
    assert measured == pytest.approx([0, 0.38, 0.67], abs=0.06)


def test_schiffs_recipe():
    instance = schiff(3000, 1000, seed=1)
    assert (set(instance.profits), set(instance.weights[0])) == (set(range(1, 11)), set(range(1, 101)))


@pytest.mark.parametrize(
    "wrong", [{"items": 10**9}, {"items": 2.5}, {"resources": 0}, {"tightness": 0}, {"correlation": 2}, {"seed": -1}]
)
def test_a_bad_recipe_is_refused(wrong):
    with pytest.raises(InputError):
        chu_beasley(**{"items": 10, "resources": 2} | wrong)


@pytest.mark.parametrize("name", TOUR_SAMPLES)
def test_a_sample_of_cities_is_its_recipe_and_its_best_tour_has_its_length(name):
    sample, (recipe, blurb) = by_name(name), TOUR_SAMPLES[name]
    assert (sample, sample.city_names, sample.name, sample_blurb(name)) == (recipe, recipe.city_names, name, blurb)
    assert sample.length(CATALOGUE[name]["best_tour"]) == pytest.approx(sample.best_known)
    assert 0.98 * sample.best_known < sample.bound <= sample.best_known
    assert sample.proven == (sample.best_known == sample.bound)


def test_samples_are_listed_by_problem():
    assert (sample_names(), sample_names("tour")) == (list(SAMPLES), list(TOUR_SAMPLES))
    assert sample_names(None) == [*SAMPLES, *TOUR_SAMPLES]


def test_the_street_misleads_the_nearest_neighbour_wherever_it_starts():
    trap = by_name("nearest-trap")
    for start in range(trap.n):
        tour = [start]
        while rest := [city for city in range(trap.n) if city not in tour]:
            tour.append(min(rest, key=trap.distances[tour[-1]].__getitem__))
        assert trap.length(tour) > 1.2 * trap.best_known


def test_tsplibs_problems_go_by_name_if_the_library_folder_has_them(shared, tmp_path, monkeypatch):
    monkeypatch.setenv("ANTLAB_LIBRARY", str(shared / "instances" / "tsplib"))
    assert (by_name("kroa100").best_known, load("br17").best_known) == (21282, 39)
    monkeypatch.setenv("ANTLAB_LIBRARY", str(tmp_path))
    with pytest.raises(InputError, match="library folder"):
        by_name("eil51")
    (tmp_path / "eil51.tsp").write_bytes(b"x,y\n0,0\n1,1\n")
    with pytest.raises(InputError, match="other numbers"):
        by_name("eil51")
