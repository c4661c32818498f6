"""Trail updates, bounds, measures and local search, cycle by cycle against the reference."""

import math
from itertools import pairwise

import numpy as np
import pytest

from engine import Instance, solve
from engine.problems.configuration import configure
from engine.problems.knapsack.variants import VARIANTS
from engine.runs.explain import explain_update, picks_of
from engine.runs.timeline import Timeline
from tests import reference

INSTANCE = reference.random_instance(5, 24, 3)
PAPERS = [
    name for name in VARIANTS for s in [configure(name, INSTANCE, {})] if s.core == "none" and s.amount != "quality"
]


def cycles_of(variant, count, instance=INSTANCE, **given):
    timeline = Timeline(instance, configure(variant, instance, {"ants": 9} | given), seed=3)
    cycles = [timeline.now]
    for _ in range(count):
        timeline.advance()
        cycles.append(timeline.now)
    return timeline, cycles


def as_sets(solutions):
    return [frozenset(np.flatnonzero(row).tolist()) for row in solutions]


@pytest.mark.parametrize(
    ("variant", "trails"),
    [*((name, None) for name in PAPERS), ("path-ak", "path-both-ways"), ("fidanova", "path-both-ways")],
)
def test_trails_bounds_and_measures_match_the_reference_in_every_cycle(variant, trails):
    timeline, cycles = cycles_of(variant, 60, trails=trails)
    settings, n = timeline.settings, INSTANCE.n
    trails = np.full(n, math.inf) if settings.rules.bounds.follows_the_best else cycles[0].memory.trails
    low, high = (settings.tau_min, settings.tau_max) if settings.bounds == "fixed" else (0, math.inf)
    best, best_path, rewarded, seen = -1, None, None, []
    for cycle, row in zip(cycles[1:], timeline.history.rows, strict=True):
        solutions = as_sets(cycle.ants.solutions)
        paths = [picks_of(cycle, k).tolist() for k in range(9)] if settings.trails.startswith("path") else solutions
        profits = [reference.profit(INSTANCE, s) for s in solutions]
        winner = cycle.ants.best_ant
        assert profits[winner] == max(profits)
        gained = profits[winner] > best
        if gained:
            best, best_path = profits[winner], paths[winner]
        distance = math.nan if rewarded is None else np.mean([len(s ^ rewarded) for s in solutions])
        seen += solutions

        every = 3 if cycle.number <= 9 else 2 if cycle.number <= 24 else 1
        by_best = settings.depositor == "schedule" and cycle.number % every == 0
        rewarded = frozenset(best_path if by_best else paths[winner])
        layers = {
            "none": [],
            "all": paths,
            "all-and-best": paths + [best_path] * 9,
        }.get(settings.depositor, [best_path if by_best else paths[winner]])
        deposits = [(s, reference.amount(INSTANCE, settings, reference.profit(INSTANCE, s), best)) for s in layers]
        if settings.rules.bounds.follows_the_best and gained:
            q = settings.p_best ** (1 / n)
            high = reference.amount(INSTANCE, settings, best, best) / settings.rho
            low = high * (1 - q) / ((n / 2 - 1) * q)
        elif settings.bounds == "dynamic" and distance < settings.gamma:
            low = min(low * settings.growth, high)
        trails = reference.updated(settings, trails, deposits, low, high)

        np.testing.assert_allclose(cycle.memory.trails, trails, rtol=1e-9)
        reach = (low, high) if settings.bounds != "none" else (trails.min(), trails.max())
        measures = (reference.similarity(solutions), 1 - len(set(seen)) / len(seen), distance)
        expected = (cycle.number, best, max(profits), np.mean(profits), *measures, *reach)
        np.testing.assert_allclose(row, expected, rtol=1e-9, atol=1e-15)


@pytest.mark.parametrize("variant", ["edge-ak", "path-ak", "dmmas", "fidanova"])
def test_the_explained_update_ends_on_the_trails_of_the_run(variant):
    timeline, cycles = cycles_of(variant, 12)
    for before, after in pairwise(cycles[1:]):
        update = explain_update(timeline.problem, timeline.settings, before, after)
        np.testing.assert_array_equal(update.deposited.clip(*after.memory.bounds[:2]), update.after)
        assert (update.evaporated < update.before).all() and (update.deposited > update.evaporated).any()


@pytest.mark.slow
@pytest.mark.parametrize("how", ["once", "repeat"])
@pytest.mark.parametrize(("seed", "n", "m", "tightness"), [(1, 14, 1, 0.5), (2, 34, 2, 0.08), (3, 14, 8, 0.7)])
def test_local_search_makes_the_exchange_that_trying_them_all_would(how, seed, n, m, tightness):
    instance = reference.random_instance(seed, n, m, tightness)
    _, (_, cycle) = cycles_of("dmmas", 1, instance, local_search=how, beta=0, ants=6)
    built = [set(picks_of(cycle, ant).tolist()) for ant in range(6)]
    assert as_sets(cycle.ants.solutions) == [reference.exchanged(instance, s, how == "repeat") for s in built] != built


def test_ties_for_the_cycles_best_fall_on_every_ant_alike():
    _, cycles = cycles_of("vertex-ak", 900, Instance([1] * 4, [1] * 4, 2), ants=3)
    assert np.bincount([cycle.ants.best_ant for cycle in cycles[1:]]) == pytest.approx([300] * 3, abs=60)


def test_trails_are_reset_after_so_many_cycles_without_gain():
    timeline, cycles = cycles_of("vertex-ak", 80, reset="stalled", patience=5, rho=0.2)
    assert timeline.history.resets
    for reset in timeline.history.resets:
        assert cycles[reset - 1].memory.best.cycle == reset - 5
        assert (cycles[reset].memory.trails == 6).all() and cycles[reset - 1].memory.trails.min() < 6
    assert (np.diff(timeline.history.column("best_profit")) >= 0).all()


def test_trails_are_reset_when_the_distance_falls_under_gamma():
    timeline, cycles = cycles_of("mmas", 150, reset="converged", gamma=2, beta=2, rho=0.3)
    close = [cycle.number for cycle in cycles[1:] if cycle.ants.avg_distance < 2]
    assert timeline.history.resets == close != []
    assert all((cycles[k].memory.trails == cycles[k].memory.bounds.high).all() for k in close)


def test_fixed_bounds_keep_kes_deposit_in_proportion_so_that_the_colony_still_learns():
    _, cycles = cycles_of("dmmas", 200, tau_min=0.01, tau_max=6)
    trails, best = cycles[-1].memory.trails, cycles[-1].best.row
    assert trails[best].min() > 5 and trails[~best].max() < 1


def test_the_ant_system_stops_when_its_ants_agree():
    history = solve(Instance([9, 1, 1], [1, 1, 1], 3), "ant-system", seed=1).history
    assert history.similarity.tolist() == [1]


@pytest.mark.parametrize("variant", ["elitist", "rank-based", "acs"])
def test_the_textbook_family_updates_its_trails_as_the_book_says(variant):
    timeline, cycles = cycles_of(variant, 15, deposit_scale=2)
    rho, total, greedy = timeline.settings.rho, INSTANCE.profits.sum(), []
    static = timeline.settings.replace(heuristic="static")
    while options := reference.candidates(INSTANCE, greedy):
        greedy.append(max(options, key=lambda j: reference.heuristic(INSTANCE, static, [], j)))
    tau0 = reference.profit(INSTANCE, greedy) / total / (INSTANCE.n if variant == "acs" else rho)
    trails, best = np.full(INSTANCE.n, tau0), []
    for cycle in cycles[1:]:
        built = sorted(as_sets(cycle.ants.solutions), key=lambda items: -reference.profit(INSTANCE, items))
        best = max(best, list(built[0]), key=lambda items: reference.profit(INSTANCE, items))
        if variant == "acs":
            for item in (item for items in built for item in items):
                trails[item] = 0.9 * trails[item] + 0.1 * tau0
            trails[best] *= 1 - rho
            layers = [(best, rho)]
        else:
            trails *= 1 - rho
            elitist = [(items, 1) for items in built] + [(best, 30)]
            layers = elitist if variant == "elitist" else [(best, 6), *zip(built, [5, 4, 3, 2, 1], strict=False)]
        for items, weight in layers:
            trails[list(items)] += weight * 2 * reference.profit(INSTANCE, items) / total
        np.testing.assert_allclose(cycle.memory.trails, trails, rtol=1e-9)


def test_a_given_starting_trail_takes_the_place_of_the_variants_start():
    _, (start,) = cycles_of("elitist", 0, tau_start=0.25)
    assert (start.memory.trails == 0.25).all()
