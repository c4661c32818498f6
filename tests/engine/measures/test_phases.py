import numpy as np
import pytest

from dashboard.lessons import lessons
from engine import load_instance, solve
from engine.measures.phases import NO_PHASE, PHASES, Phases
from engine.runs.timeline import Timeline


def phases(similarity, resampling, resets):
    return Phases().follow(similarity, resampling, resets)


def phases_of(history, resets=()):
    return phases(history.similarity.to_numpy(), history.resampling.to_numpy(), resets)


def by_cycle(found, cycles):
    firsts, names = zip(*found, strict=True)
    return np.repeat(names, np.diff([*firsts, cycles + 1]))


def made_up(similarity, repeats, resets=()):
    """The phase of each cycle, given the share of each cycle's solutions that are repeats."""
    cycles = np.arange(1, len(similarity) + 1)
    return by_cycle(phases(similarity, (repeats + 0 * cycles).cumsum() / cycles, resets), len(cycles))


@pytest.mark.parametrize("first", [0.05, 0.4, 0.75])  # tours share few edges at first, and many after local search
def test_a_rise_that_ends_in_repeats_goes_through_all_three_phases(first):
    similarity = np.interp(np.arange(600), [100, 300], [first, 0.98]) + np.random.default_rng(1).normal(0, 0.005, 600)
    repeats = np.interp(np.arange(600), [280, 320], [0, 0.9])
    named = made_up(similarity, repeats)
    assert tuple(named[[50, 220, 500]]) == PHASES
    for cycles in range(1, 600, 37):
        assert (made_up(similarity[:cycles], repeats[:cycles]) == named[:cycles]).all()


def test_a_plateau_of_new_solutions_a_jump_and_a_fall_have_no_phase():
    cycles, noise = np.arange(900), np.random.default_rng(1).normal(0, 0.01, 900)
    assert set(made_up(np.interp(cycles, [0, 200], [0.4, 0.9]) + noise, 0)[320:]) == {NO_PHASE}
    assert set(made_up(np.where(cycles < 200, 0.3, 0.6) + noise, 0)) == {"exploration", NO_PHASE}
    assert set(made_up(np.interp(cycles, [0, 100, 900], [0.4, 0.9, 0.6]) + noise, 0)[200:]) == {NO_PHASE}


def test_a_run_that_is_followed_bit_by_bit_has_the_phases_of_the_whole():
    history = solve(load_instance("cb-5x100"), seed=1, alpha=2, rho=0.02, cycles=400).history
    similarity, resampling, growing = history.similarity.to_numpy(), history.resampling.to_numpy(), Phases()
    for cycles in (0, 1, 1, 30, 31, 150, 151, 400):
        so_far = similarity[:cycles], resampling[:cycles], [30] if cycles >= 30 else []
        assert growing.follow(*so_far) == phases(*so_far)
    assert {name for _, name in phases(*so_far)} >= set(PHASES)


def test_a_run_that_has_not_begun_has_no_phases():
    assert phases(np.empty(0), np.empty(0), []) == []


def test_flat_similarity_after_a_change_is_not_convergence():
    settings = {"alpha": 0.5, "beta": 2, "rho": 0.2, "tau_min": 0.5, "changes": {200: {"alpha": 2, "beta": 6}}}
    history = solve(load_instance("cb-5x100"), seed=1, cycles=1000, **settings).history
    named = by_cycle(phases_of(history), 1000)
    assert set(named[:199]) == {"exploration"} and set(named[250:]) == {NO_PHASE}


@pytest.mark.parametrize("name", ["picnic", "greedy-trap", "expedition"])
@pytest.mark.parametrize("ants", [1, 4, 30])
def test_a_tiny_instance_whose_solutions_are_used_up_neither_explores_nor_converges(name, ants):
    for seed in range(1, 4):
        history = solve(load_instance(name), seed=seed, ants=ants, cycles=400).history
        found = phases_of(history)
        assert set(by_cycle(found, 400)[history.resampling > 0.7]) <= {"stagnation", NO_PHASE}
        assert len(found) <= 12


def test_each_restart_of_the_lesson_on_cores_begins_afresh():
    setup = lessons()[0]["core"].setup
    for colony in setup.colonies.values():
        timeline = Timeline(setup.instance, colony.settings, colony.seed, colony.changes)
        while not timeline.finished:
            timeline.advance()
        column, resets = timeline.history.column, np.array(timeline.history.resets)
        named = by_cycle(phases(column("similarity"), column("resampling"), resets), timeline.now.number)
        resets = resets[resets < len(named)]
        assert len(resets) >= 5
        assert set(named[resets - 1]) == {"stagnation"} and set(named[resets]) == {"exploration"}


@pytest.mark.parametrize(("given", "from_cycle", "to_cycle"), [({}, 450, 750), ({"alpha": 2, "rho": 0.02}, 100, 300)])
def test_edge_ak_goes_through_the_phases_of_alaya_2007(orlib, given, from_cycle, to_cycle):
    runs = [solve(load_instance("5.100.00"), seed=seed, cycles=1200, **given).history for seed in range(1, 10)]
    onsets = [next(k for k, name in phases_of(run) if name == "stagnation") for run in runs]
    assert from_cycle < np.median(onsets) < to_cycle
    assert np.mean([run.similarity.iloc[[0, -1]] for run in runs], axis=0) == pytest.approx([0.45, 0.9], abs=0.03)
