"""Each paper's main finding, on the first seeds."""

from functools import cache
from statistics import fmean

import pytest

from engine import solve
from engine.library import by_name
from engine.problems.knapsack.generate import schiff
from engine.published.results import published_mean

FIRST_TEN = tuple(f"5.100.{k:02}" for k in range(10))
pytestmark = pytest.mark.usefixtures("orlib")


@cache
def profit(name, variant, seed, **values):
    instance = by_name(name)
    optimum = instance.best_known if instance.proven else None
    return solve(instance, variant, seed=seed, target=optimum, **values).best_profit


def mean(names, variant, runs, **values):
    return fmean(profit(name, variant, seed, **values) for name in names for seed in range(1, runs + 1))


@pytest.mark.slow
@pytest.mark.parametrize(("variant", "runs", "percent"), [("edge-ak", 6, 0.05), ("dmmas", 10, 0.03)])
def test_the_mean_is_the_paper_s(variant, runs, percent):
    published = fmean(published_mean(by_name(name), variant)[0] for name in FIRST_TEN)
    assert mean(FIRST_TEN, variant, runs) == pytest.approx(published, rel=percent / 100)


@pytest.mark.slow
def test_alaya_2004_pairs_beat_fidanova_s_paths_and_no_learning():
    assert mean(FIRST_TEN, "edge-ak", 1) > max(mean(FIRST_TEN, "fidanova", 1), mean(FIRST_TEN, "greedy", 1))


@pytest.mark.slow
def test_alaya_2007_items_and_pairs_are_close_and_paths_far_behind():
    edge, vertex, path = (mean(FIRST_TEN[:5], variant, 1) for variant in ("edge-ak", "vertex-ak", "path-ak"))
    assert min(edge, vertex) - path > 3 * abs(edge - vertex)


def test_ke_the_dynamic_bound_keeps_ants_apart_and_does_better():
    instance = by_name("10.100.00")
    fixed, dynamic = (solve(instance, variant, seed=1).history.iloc[150:] for variant in ("mmas", "dmmas"))
    assert fixed.avg_distance.mean() < 2 < 6 < dynamic.avg_distance.mean()
    assert fixed.resampling.iloc[-1] > 2 * dynamic.resampling.iloc[-1]
    assert mean(FIRST_TEN, "dmmas", 10) > mean(FIRST_TEN, "mmas", 10)


def test_ke_local_search_helps_and_needs_the_trails():
    names = ("5.500.00", "5.500.01")
    guided, plain = mean(names, "dmmas-ls", 1, cycles=100), mean(names, "dmmas", 1, cycles=100)
    assert guided > plain
    assert guided > mean(names, "dmmas-ls", 1, cycles=100, alpha=0) + 200


def test_schiff_the_squared_heuristic_is_ahead_in_a_short_run():
    aka1, aka2, aka3 = (
        fmean(solve(schiff(seed=seed), variant, seed=1, cycles=100).best_profit for seed in range(1, 11))
        for variant in ("aka1", "aka2", "aka3")
    )
    assert aka2 > max(aka1, aka3)


def test_the_metaphor_paper_trails_and_heuristic_together_beat_either_alone():
    names = ("weing7", "weing8")
    both = mean(names, "ant-system", 5, alpha=1, beta=1)
    assert both > mean(names, "ant-system", 5, alpha=0, beta=1)
    assert both > mean(names, "ant-system", 5, alpha=1, beta=0)
