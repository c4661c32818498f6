"""What the shipped lessons say is true: of the run that they open with, and on seeds that they were not written on."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from dashboard.lessons import read_lesson
from engine import solve
from engine.double_bridge import SEED, Bridge, histogram, short_shares
from engine.runs.explain import explain_choice
from engine.runs.saved import replay
from engine.runs.timeline import Timeline
from tests.dashboard.lessons.test_lessons import SHIPPED
from tests.test_docs import examples, text

FRESH_SEEDS = range(101, 111)  # lessons are written on seeds below 100, so that these can judge them


@cache
def shipped(name):
    return read_lesson(name, SHIPPED[name])


def history(name, letter, seed, from_cycle=None, **values):
    """Of one of the lesson's colonies, with other values throughout or from a cycle on."""
    setup = shipped(name).setup
    colony = replace(setup.colonies[letter], seed=seed)
    colony = colony.changed_from(from_cycle, values) if from_cycle else colony.throughout(values)
    return replay(setup.instance, colony, colony.settings.cycles).history


def histories(name, seed=None):
    """Without a seed, those that the page shows."""
    lesson = shipped(name)
    if lesson.bridge:
        return lesson.bridge_outcome(seed or SEED)
    colonies = lesson.setup.colonies
    return {letter: history(name, letter, seed or colony.seed).to_numpy() for letter, colony in colonies.items()}


@pytest.mark.parametrize("name", SHIPPED)
def test_the_claims_hold_on_the_run_on_screen_and_on_most_fresh_seeds(name):
    lesson = shipped(name)
    assert lesson.claims and not lesson.exception(histories(name))
    exceptions = [found for seed in FRESH_SEEDS if (found := lesson.exception(histories(name, seed)))]
    assert len(exceptions) <= 3, exceptions


def test_a_claim_that_fails_is_put_in_words_with_its_cycle():
    false = SHIPPED["one-cycle"].replace("A.similarity > A.similarity@1", "A.best_profit@2 > 500")
    run = histories("one-cycle")
    found = f"A's best profit in cycle 2 is {run['A'][1, 1]:.0f} and the lesson's threshold is 500"
    assert read_lesson("false", false).exception(run) == found


# The tests below hold the sentences that a claim cannot express, and what "Try next" promises.


def test_a_late_short_branch_is_ignored_and_with_evaporation_both_are_used():
    late = replace(shipped("bridge").bridge, opens=200)
    for seed in (SEED, FRESH_SEEDS[0]):
        assert histogram(short_shares(late, seed))[0] == 100
        shares = short_shares(replace(late, evaporation=0.03), seed)
        assert 0.4 < shares.mean() < 0.5 and histogram(shares)[[0, -1]].sum() < 2


def test_on_twelve_items_luck_is_enough():
    assert shipped("be-the-ant").setup.instance.best_known == 405
    assert sum(history("be-the-ant", "A", seed, alpha=0).best_profit.iloc[-1] == 405 for seed in FRESH_SEEDS) >= 7


def test_the_first_wheel_gives_cherries_29_percent():
    setup = shipped("one-ant").setup
    timeline = Timeline(setup.instance, setup.colonies["A"].settings, 1)
    before, _ = timeline.now, timeline.advance()
    choice = explain_choice(timeline.problem, timeline.settings, before, timeline.now, 0, 0)
    ratios = {"cherries": 40, "sandwiches": 30, "cake": 25, "lemonade": 20, "blanket": 14, "melon": 10}
    np.testing.assert_allclose(
        choice.probability, [ratios[name] / 139 for name in setup.instance.item_names], rtol=1e-5
    )
    assert all(f"{name} {ratio}" in shipped("one-ant").introduction for name, ratio in ratios.items())


@pytest.mark.parametrize("seed", [1, *FRESH_SEEDS[:3]])
def test_after_one_cycle_the_best_ants_items_lead_and_the_rest_lost_half(seed):
    setup, reports = shipped("one-cycle").setup, []
    colony = setup.colonies["A"]
    solve(setup.instance, colony.variant, seed=seed, on_cycle=reports.append, **colony.settings.in_use())
    first = reports[0]
    best = first.solutions[first.profits.argmax()]
    assert first.pheromone[best].min() > first.pheromone[~best].max()
    np.testing.assert_allclose(first.pheromone[~best], 0.5 * colony.settings.tau_max, rtol=1e-6)


@pytest.mark.parametrize("seed", [1, *FRESH_SEEDS[:2]])
def test_the_things_to_try_next_have_something_to_show(seed):
    similarity = history("pheromone", "B", seed, from_cycle=501, alpha=1).similarity
    assert similarity.iloc[499] < 0.5 and similarity.iloc[500:550].max() > 0.6
    similarity = history("intensify", "B", seed, from_cycle=201, alpha=0.5).similarity
    assert similarity.iloc[199] > 0.8 and similarity.iloc[-1] < 0.6
    distance = history("bounds", "B", seed, from_cycle=201, tau_min=2).avg_distance
    assert distance.iloc[199] < 8 < distance.iloc[-1]
    doubting, trusting = (history("which-heuristic", "A", seed, beta=beta).best_profit.iloc[-1] for beta in (1, 20))
    assert doubting > trusting
    lead = [
        history("core", "B", seed, beta=beta).best_profit.iloc[-1]
        - history("core", "A", seed, beta=beta).best_profit.iloc[-1]
        for beta in (10, 40)
    ]
    assert lead[1] < lead[0] / 2


def test_the_manual_lists_every_lesson_and_its_figures_and_example_for_the_bridge_hold():
    manual = text("docs/teaching.md")
    for place, name in enumerate(SHIPPED, 1):
        assert f"| {place}. {shipped(name).title} | `{name}` |" in manual
    for bridge in (Bridge(ratio=1), Bridge(), Bridge(opens=200), Bridge(opens=200, evaporation=0.03)):
        assert f"| {', '.join(f'{percent:.0f}' for percent in histogram(short_shares(bridge, SEED)))} |" in manual
    example = read_lesson("too-late", examples("docs/teaching.md", "toml")[1])
    assert example.claims and not example.exception(example.bridge_outcome())
