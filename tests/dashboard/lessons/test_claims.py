"""What the shipped lessons say is true: of the run that they open with, and on seeds that they were not written on."""

import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from dashboard.lessons import read_lesson
from dashboard.live.scenes.one_cycle import one_cycle
from dashboard.problems import depict
from dashboard.setups.presets import REPEATS
from dashboard.setups.sweeps import sweep_plan
from engine import solve
from engine.double_bridge import SEED, Bridge, histogram, short_shares
from engine.runs.explain import explain_ant
from engine.runs.saved import replay
from engine.runs.timeline import Timeline
from tests.dashboard.lessons.test_lessons import SHIPPED
from tests.test_docs import examples, text

FRESH_SEEDS = range(101, 111)  # lessons are written on seeds below 100, so that these can judge them
SOME_SEEDS = [1, *FRESH_SEEDS[:2]]


@cache
def shipped(name):
    return read_lesson(name, SHIPPED[name])


@cache
def history(name, letter, seed, from_cycle=None, **values):
    """Of one of the lesson's colonies, with other values throughout or from a cycle on."""
    setup = shipped(name).setup
    colony = replace(setup.colonies[letter], seed=seed)
    colony = colony.changed_from(from_cycle, values) if from_cycle else colony.throughout(values)
    return replay(setup.instance, colony, colony.settings.cycles).history


def final(name, letter, seed, **values):
    """The best profit or length that the colony ends with."""
    return history(name, letter, seed, **values).iloc[-1, 1]


def histories(name, seed=None):
    """Without a seed, those that the page shows."""
    lesson = shipped(name)
    if lesson.bridge:
        return lesson.bridge_outcome(seed or SEED)
    colonies = lesson.setup.colonies
    return {letter: history(name, letter, seed or colony.seed).to_numpy() for letter, colony in colonies.items()}


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in SHIPPED if name != "balance"])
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


@pytest.mark.parametrize("seed", [SEED, FRESH_SEEDS[0]])
def test_a_late_short_branch_is_ignored_and_with_evaporation_neither_is_preferred(seed):
    lesson = shipped("bridge")
    second, percent = map(int, re.findall(r"\d+", lesson.try_next))
    late = replace(lesson.bridge, opens=second)
    assert histogram(short_shares(late, seed))[0] == 100
    shares = short_shares(replace(late, evaporation=percent / 100), seed)
    assert histogram(shares)[2] > 90
    assert 0.45 < (shares > 0.5).mean() < 0.55


def test_on_twelve_items_luck_is_enough():
    assert shipped("be-the-ant").setup.instance.best_known == 405
    assert sum(history("be-the-ant", "A", seed, alpha=0).best_profit.iloc[-1] == 405 for seed in FRESH_SEEDS) >= 7


def test_on_a_hundred_items_luck_falls_short():
    assert final("pheromone", "B", 1) < 0.99 * shipped("pheromone").setup.instance.best_known


def wheels(name, letter, **values):
    """The choices of the colony's first ant in cycle 1."""
    setup = shipped(name).setup
    colony = setup.colonies[letter].throughout(values)
    timeline = Timeline(setup.instance, colony.settings, colony.seed)
    before = timeline.now
    timeline.advance()
    return list(explain_ant(timeline.problem, timeline.settings, before, timeline.now, 0))


def test_the_first_wheel_is_the_worked_example_and_the_third_has_the_answer():
    lesson = shipped("one-ant")
    names = lesson.setup.instance.item_names
    first, second, third, _ = wheels("one-ant", "A")
    ratios = {"cherries": 40, "sandwiches": 30, "cake": 25, "lemonade": 20, "blanket": 14, "melon": 10}
    np.testing.assert_allclose(first.probability, [ratios[name] / 139 for name in names], rtol=1e-5)
    assert all(f"{name} {ratio}" in lesson.introduction for name, ratio in ratios.items())
    assert [names[first.pick], names[second.pick]] == ["cherries", "sandwiches"]
    cake = third.probability[third.candidates.tolist().index(names.index("cake"))]
    assert cake == pytest.approx(25 / 69, rel=1e-5)
    assert f"{cake:.0%}" in lesson.notice


def test_beta_widens_the_best_slice():
    np.testing.assert_allclose(wheels("one-ant", "A", beta=0)[0].probability, 1 / 6, rtol=1e-5)
    assert wheels("one-ant", "A", beta=10)[0].probability.max() > 0.9
    blind, loose, greedy = (wheels("heuristic-trust", letter)[1].probability.max() for letter in "ABC")
    assert blind < loose < greedy


@pytest.mark.parametrize("seed", [1, *FRESH_SEEDS[:3]])
def test_after_one_cycle_the_best_ants_items_lead_and_the_rest_lost_half(seed):
    setup, reports = shipped("one-cycle").setup, []
    colony = setup.colonies["A"]
    solve(setup.instance, colony.variant, seed=seed, on_cycle=reports.append, **colony.settings.in_use())
    first = reports[0]
    best = first.solutions[first.profits.argmax()]
    assert first.pheromone[best].min() > first.pheromone[~best].max()
    np.testing.assert_allclose(first.pheromone[~best], 0.5 * colony.settings.tau_max, rtol=1e-6)


@pytest.mark.parametrize("seed", SOME_SEEDS)
def test_ants_that_begin_to_heed_their_trails_soon_agree(seed):
    similarity = history("pheromone", "B", seed, from_cycle=501, alpha=1).similarity
    assert similarity.iloc[499] < 0.5
    assert similarity.iloc[500:550].max() > 0.6


@pytest.mark.parametrize("seed", SOME_SEEDS)
def test_the_intense_colony_stagnates_and_a_lower_alpha_makes_it_explore(seed):
    best = history("intensify", "B", seed).best_profit
    assert best.iloc[-1] - best.iloc[99] < 0.1 * (best.iloc[99] - best.iloc[0])
    similarity = history("intensify", "B", seed, from_cycle=201, alpha=0.5).similarity
    assert similarity.iloc[199] > 0.8
    assert similarity.iloc[-1] < 0.6


@pytest.mark.slow
@pytest.mark.parametrize("seed", [1, FRESH_SEEDS[0]])
def test_the_best_colonies_of_the_map_forget_fast_in_a_short_run_and_slowly_in_a_long_one(seed):
    lesson = shipped("balance")
    colony = lesson.setup.colonies["A"]
    cells = [case.settings for case in sweep_plan(lesson.setup.instance, colony.variant, colony.settings).cases]
    assert f"{len(cells)} colonies" in lesson.introduction
    runs = [history("balance", "A", seed, alpha=cell.alpha, rho=cell.rho) for cell in cells]

    def rho_of_the_best(cycle):
        profits = np.array([run.best_profit.iloc[cycle - 1] for run in runs])
        fifth_best = np.sort(profits)[-5]
        return np.median([cell.rho for cell, profit in zip(cells, profits, strict=True) if profit >= fifth_best])

    assert rho_of_the_best(lesson.map_opens_at) >= 0.1
    assert rho_of_the_best(colony.settings.cycles) <= 0.03


@pytest.mark.slow
def test_trails_on_the_path_learn_least_also_when_they_are_laid_both_ways():
    lesson = shipped("trails")
    exceptions = []
    for seed in [1, *FRESH_SEEDS]:
        both_ways = history("trails", "B", seed, trails="path-both-ways").to_numpy()
        exceptions.append(lesson.exception(histories("trails", seed) | {"B": both_ways}))
    assert not any(exceptions)


@pytest.mark.parametrize("seed", SOME_SEEDS)
def test_a_colony_without_bounds_is_late_because_of_its_first_trails(seed):
    # B without its floor is stuck as early as with it, so the lack of a floor is not what delays A.
    assert history("bounds", "B", seed, tau_min=0).avg_distance.iloc[149] < 8
    unbounded = history("bounds", "A", seed)
    assert unbounded.avg_distance.iloc[149] > 16
    assert unbounded.tau_max.iloc[99] < 1.1 * unbounded.tau_min.iloc[99]  # after 100 deposits, all are still alike


def test_the_bounds_lead_to_about_the_same_profit_and_the_lesson_says_so():
    profits = np.array([[final("bounds", letter, seed) for seed in FRESH_SEEDS] for letter in "ABCD"])
    assert np.ptp(profits.mean(axis=1)) < profits.std(axis=1).mean()
    assert "about the same profit" in shipped("bounds").notice


@pytest.mark.parametrize("seed", SOME_SEEDS)
def test_a_higher_floor_brings_the_distance_back_up(seed):
    distance = history("bounds", "B", seed, from_cycle=201, tau_min=1).avg_distance
    assert distance.iloc[199] < 3
    assert distance.iloc[-20:].mean() > 8


@pytest.mark.parametrize("seed", SOME_SEEDS)
def test_doubting_a_bad_heuristic_helps(seed):
    assert final("which-heuristic", "A", seed, beta=1) > final("which-heuristic", "A", seed)


def test_the_last_cycle_of_the_colony_with_local_search_has_an_exchange_to_watch():
    setup = shipped("local-search").setup
    colony = setup.colonies["B"]
    timeline = Timeline(setup.instance, colony.settings, colony.seed)
    for _ in range(colony.settings.cycles):
        before = timeline.now
        timeline.advance()
    scene = one_cycle(depict(setup.instance), timeline.problem, timeline.settings, before, timeline.now)
    assert scene["stages"][1]["solution"]["dropped"]


@pytest.mark.slow
def test_ten_times_the_cycles_seldom_make_up_for_local_search():
    caught_up = [
        final("local-search", "A", seed, cycles=1000) >= final("local-search", "B", seed) for seed in SOME_SEEDS
    ]
    assert sum(caught_up) <= 1


@pytest.mark.parametrize("seed", SOME_SEEDS)
def test_firm_trust_in_the_heuristic_takes_the_cores_lead_away(seed):
    def lead(beta):
        return final("core", "B", seed, beta=beta) - final("core", "A", seed, beta=beta)

    assert lead(40) < lead(10) / 2


def test_the_core_has_63_items_and_is_drawn_anew():
    setup = shipped("core").setup
    colony = setup.colonies["B"]
    timeline = Timeline(setup.instance, colony.settings, colony.seed)
    cores = set()
    for _ in range(colony.settings.cycles):
        timeline.advance()
        cores.add(frozenset(timeline.now.memory.core.items.tolist()))
    assert len(cores) > 1
    assert {len(core) for core in cores} == {63}


@pytest.mark.slow
def test_the_lesson_on_parts_sends_to_a_study_of_its_own_colonies_which_bears_it_out():
    assert "Was it luck?" in shipped("parts").try_next
    assert f"{REPEATS} more runs" in shipped("parts").try_next
    means = {letter: np.mean([final("parts", letter, seed) for seed in FRESH_SEEDS]) for letter in "ABCD"}
    losses = {letter: 1 - means[letter] / means["A"] for letter in "BCD"}
    assert 0 < losses["B"] < 0.001
    assert 0 < losses["C"] < 0.001
    assert losses["D"] > 0.004


def test_the_manual_lists_every_lesson_and_its_figures_and_example_for_the_bridge_hold():
    manual = text("docs/teaching.md")
    for place, name in enumerate(SHIPPED, 1):
        assert f"| {place}. {shipped(name).title} | `{name}` |" in manual
    for bridge in (Bridge(ratio=1), Bridge(), Bridge(opens=200), Bridge(opens=200, evaporation=0.05)):
        assert f"| {', '.join(f'{percent:.0f}' for percent in histogram(short_shares(bridge, SEED)))} |" in manual
    example = read_lesson("too-late", examples("docs/teaching.md", "toml")[1])
    assert example.claims and not example.exception(example.bridge_outcome())


def test_the_class_fills_45_minutes_and_has_the_map_after_intensifying():
    rows = re.findall(r"^\| (\d+)–(\d+) \| (.+?) \|", text("docs/teaching.md"), re.MULTILINE)
    starts, ends, titles = zip(*rows, strict=True)
    assert [*starts, "45"] == ["0", *ends]
    names = {f"{place}. {shipped(name).title}": name for place, name in enumerate(SHIPPED, 1)}
    taught = [names[title] for title in titles if title[0].isdigit()]
    assert taught[taught.index("intensify") + 1] == "balance"
