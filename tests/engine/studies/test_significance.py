"""The exact tests, held to a count of every arrangement."""

import itertools

import numpy as np
import pytest
from scipy.stats import fisher_exact, mannwhitneyu, rankdata, wilcoxon

from engine.studies.significance import LEVEL, fewest_pairs, fewest_runs, holm, pairings, rank_sum_p, signed_rank_p


def samples(seed):
    random = np.random.default_rng(seed)
    levels = random.integers(1, 9)
    return [random.integers(0, levels, size).astype(float) for size in random.integers(1, 7, 2)]


@pytest.mark.parametrize("seed", range(40))
def test_the_rank_sum_test_counts_every_way_to_deal_out_the_runs(seed):
    first, second = samples(seed)
    ranks = rankdata([*first, *second])
    ranks -= ranks.mean()
    deals = [abs(sum(dealt)) for dealt in itertools.combinations(ranks, len(first))]
    assert rank_sum_p(first, second) == pytest.approx(np.mean(deals >= abs(ranks[: len(first)].sum())))


@pytest.mark.parametrize("seed", range(20))
def test_pairings_are_those_of_every_run_with_every_other(seed):
    first, second = samples(seed)
    signs = np.sign(np.subtract.outer(first, second))
    assert pairings(first, second) == pytest.approx([np.mean(signs == sign) for sign in (1, 0, -1)])


@pytest.mark.parametrize("seed", range(20))
def test_the_signed_rank_test_counts_every_choice_of_signs(seed):
    differences = np.random.default_rng(seed).integers(-2, 4, seed // 2 + 1).astype(float)
    unequal = differences[differences != 0]
    ranks = rankdata(abs(unequal))
    choices = [abs(ranks @ signs) for signs in itertools.product((-1, 1), repeat=len(ranks))]
    assert signed_rank_p(differences) == pytest.approx(np.mean(choices >= abs(ranks @ np.sign(unequal))))


def test_many_runs_that_nearly_all_tie_are_still_tested_exactly():
    missed_four = np.array([9.0] * 4 + [10.0] * 496)
    assert rank_sum_p(missed_four, np.full(500, 10.0)) == pytest.approx(fisher_exact([[4, 496], [0, 500]]).pvalue)


@pytest.mark.parametrize("runs", [20, 36, 200])
def test_larger_samples_agree_with_scipy(runs):
    first, second = np.random.default_rng(runs).normal([[0], [0.3]], size=(2, runs))
    assert rank_sum_p(first, second) == pytest.approx(mannwhitneyu(first, second).pvalue, rel=0.1)
    assert signed_rank_p(first - second) == pytest.approx(wilcoxon(first - second).pvalue)


def test_a_tour_that_was_added_up_from_another_city_is_a_tie():
    assert pairings(np.array([0.1 + 0.2]), np.array([0.3])).ties == 1


@pytest.mark.parametrize("tests", [1, 2, 3, 4, 6, 120])
def test_the_fewest_runs_can_be_clear_and_one_fewer_cannot(tests):
    for runs, clear in ((fewest_runs(tests), True), (fewest_runs(tests) - 1, False)):
        assert (tests * rank_sum_p(np.zeros(runs), np.ones(runs)) < LEVEL) == clear
    for pairs, clear in ((fewest_pairs(tests), True), (fewest_pairs(tests) - 1, False)):
        assert (tests * signed_rank_p(np.ones(pairs)) < LEVEL) == clear


def test_holm_steps_down():
    assert holm(np.array([0.04, 0.01, 0.011, 0.9]), 4) == pytest.approx([0.08, 0.04, 0.04, 0.9])
