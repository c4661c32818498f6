"""The ants follow the selection law, and what the page explains is what the kernels did."""

from collections import Counter

import numpy as np
import pytest
from scipy.stats import chisquare

from engine import Instance
from engine.colony.settings import Settings
from engine.kernels.keyed import sorting_network
from engine.kernels.random_numbers import PICKS, uniforms
from engine.problems.knapsack.kind import KNAPSACK
from engine.runs.explain import explain_choice, picks_of
from engine.runs.timeline import Timeline
from tests import reference


def one_cycle(instance, settings, seed=1):
    """A cycle on uneven trails: the cycle before it, and the cycle."""
    timeline = Timeline(instance, settings, seed)
    start = timeline.now
    timeline.advance()
    return start, timeline.now


def assert_follows_the_law(instance, settings):
    before, after = one_cycle(instance, settings)
    law = reference.law(instance, settings, before.memory.trails)
    seen = Counter(tuple(row[row >= 0].tolist()) for row in after.ants.picks)
    assert seen.keys() <= law.keys()
    common = [path for path, chance in law.items() if chance * settings.ants >= 10]
    observed, expected = [seen[path] for path in common], [law[path] * settings.ants for path in common]
    assert len(common) >= 2
    rest = settings.ants - sum(expected)
    if rest > 1:
        observed, expected = [*observed, settings.ants - sum(observed)], [*expected, rest]
    assert chisquare(observed, np.array(expected) * sum(observed) / sum(expected)).pvalue > 1e-4


@pytest.mark.parametrize("trails", KNAPSACK.parameters["trails"].choices)
@pytest.mark.parametrize("heuristic", KNAPSACK.parameters["heuristic"].choices)
@pytest.mark.parametrize("first_item", ["uniform", "rule"])
def test_every_sequence_of_picks_is_as_frequent_as_the_law_says(trails, heuristic, first_item):
    settings = Settings(
        KNAPSACK, trails=trails, heuristic=heuristic, first_item=first_item, start="random", beta=2, ants=10_000
    )
    assert_follows_the_law(reference.random_instance(1, 6, 2), settings)


@pytest.mark.slow
@pytest.mark.parametrize("trails", KNAPSACK.parameters["trails"].choices)
@pytest.mark.parametrize("heuristic", ["dynamic", "static"])
@pytest.mark.parametrize(("alpha", "beta"), [(0, 0), (0, 7), (3, 0), (0.5, 2.5), (4, 40), (20, 100)])
@pytest.mark.parametrize("scale", [1e-6, 1e9])
def test_the_law_holds_for_any_exponents_and_any_size_of_profit(trails, heuristic, alpha, beta, scale):
    weights = np.array([[50, 51, 49, 52, 50, 48], [30, 29, 31, 30, 28, 31]])
    instance = Instance(np.array([100, 101, 99, 102, 98, 100]) * scale, weights, [160, 95])
    settings = Settings(
        KNAPSACK,
        trails=trails,
        heuristic=heuristic,
        alpha=alpha,
        beta=beta,
        start="random",
        tau_min=0.8,
        tau_max=1,
        ants=10_000,
    )
    assert_follows_the_law(instance, settings)


def test_the_law_holds_when_the_best_item_dwarfs_the_others():
    instance = Instance([1e12, 3, 4, 5, 4], [[1, 2, 3, 4, 2], [1, 3, 2, 2, 4]], [7, 7])
    assert_follows_the_law(instance, Settings(KNAPSACK, start="random", beta=5, ants=10_000))


def test_the_law_holds_when_float32_cannot_tell_what_fits():
    big = 5 * 10**9
    instance = Instance([5, 5, 5, 4], [[big + 1, big, big, big - 1], [1, 2, 3, 4]], [2 * big, 9])
    assert_follows_the_law(instance, Settings(KNAPSACK, start="random", beta=1, ants=10_000))


@pytest.mark.parametrize("trails", KNAPSACK.parameters["trails"].choices)
@pytest.mark.parametrize(("alpha", "beta"), [(1, 5), (1.5, 3.5)])
def test_each_spin_lands_on_the_item_that_the_explained_probabilities_give(trails, alpha, beta):
    instance, ants = reference.random_instance(2, 70, 4, tightness=0.3), 40
    settings = Settings(KNAPSACK, trails=trails, alpha=alpha, beta=beta, start="random", ants=ants)
    before, after = one_cycle(instance, settings)
    spins = uniforms(1, 1, PICKS, ants * instance.n).reshape(instance.n, ants)
    for ant in (0, 15, 16, 31, 32, 39):
        for step in range(1, len(picks_of(after, ant))):
            choice = explain_choice(KNAPSACK.problem(instance, 1), settings, before, after, ant, step)
            edges = np.append(0, choice.probability.cumsum())
            slot = choice.candidates.tolist().index(choice.pick)
            assert edges[slot] - 1e-4 <= spins[step, ant] <= edges[slot + 1] + 1e-4


@pytest.mark.parametrize("trails", KNAPSACK.parameters["trails"].choices)
@pytest.mark.parametrize("heuristic", KNAPSACK.parameters["heuristic"].choices)
def test_explained_choices_match_the_reference(trails, heuristic):
    instance = reference.random_instance(3, 12, 3)
    settings = Settings(KNAPSACK, trails=trails, heuristic=heuristic, alpha=1.5, start="random", ants=2)
    before, after = one_cycle(instance, settings)
    picks = picks_of(after, 1).tolist()
    for step in range(len(picks) + 1):
        choice = explain_choice(KNAPSACK.problem(instance, 1), settings, before, after, 1, step)
        expected = reference.probabilities(instance, settings, before.memory.trails, picks[:step])
        assert dict(zip(choice.candidates, choice.probability, strict=True)) == pytest.approx(expected)
        assert choice.solution.room.tolist() == pytest.approx(reference.room_left(instance, picks[:step]))
        assert choice.solution.too_big.keys() == set(range(12)) - set(picks[:step]) - expected.keys()
        assert all(instance.weights[i, j] > choice.solution.room[i] for j, i in choice.solution.too_big.items())
    assert choice.pick is None


def test_carried_ants_start_on_their_own_item_and_then_on_one_they_held():
    instance, settings = reference.random_instance(4, 20, 2), Settings(KNAPSACK, first_item="carried", ants=20)
    timeline = Timeline(instance, settings, 1)
    first, second = timeline.advance().state, timeline.advance().state
    assert first.ants.picks[:, 0].tolist() == list(range(20))
    assert first.ants.solutions[np.arange(20), second.ants.picks[:, 0]].all()
    assert second.ants.picks[:, 0].tolist() != list(range(20))


@pytest.mark.parametrize("n", [1, 2, 3, 7, 16, 33, 100, 257])
def test_the_network_sorts(n):
    columns = np.random.default_rng(n).random((n, 200))
    for a, b in sorting_network(n):
        columns[a], columns[b] = np.minimum(columns[a], columns[b]), np.maximum(columns[a], columns[b])
    assert (np.diff(columns, axis=0) >= 0).all()
