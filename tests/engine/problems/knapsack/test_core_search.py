"""The core, the tabu walk and the exchange's sieve, against slow and obvious versions."""

from itertools import pairwise

import numpy as np
import pytest

from engine import Instance, solve
from engine.colony.cycle import run_cycle
from engine.colony.memory import fresh_memory
from engine.colony.state import Cycle, CycleSoFar
from engine.kernels import tabu_search as tabu
from engine.kernels.lanes import LANES
from engine.problems.configuration import configure
from engine.problems.knapsack.construction import aligned
from engine.problems.knapsack.core import items_in_doubt
from engine.problems.knapsack.generate import chu_beasley
from engine.problems.knapsack.learnt_core import CORE_SIZE, renewed
from engine.problems.knapsack.problem import KnapsackProblem
from engine.problems.knapsack.relaxation import relax
from engine.runs.explain import picks_of
from tests import reference

INSTANCE = chu_beasley(200, 5, seed=7)


def cycles_of(instance, count, variant="core-mmas", **given):
    settings, problem = configure(variant, instance, given), KnapsackProblem(instance, 2)
    cycles = [Cycle(0, fresh_memory(problem, settings))]
    for _ in range(count):
        cycles.append(run_cycle(problem, settings, cycles[-1]))
    return settings, cycles


def slow_walk(weights, regret, room, inside, outside, steps):
    """Ties go to the first block of entering items, then the first leaving slot, then the first lane."""
    seen, best = set(), None
    for _ in range(steps):
        seen.add(frozenset(inside))
        swaps = [
            (np.maximum(weights[y] - weights[x] - room, 0).sum() + regret[y] - regret[x], b // LANES, a, b)
            for a, x in enumerate(inside)
            for b, y in enumerate(outside)
            if frozenset(inside) ^ {x, y} not in seen
        ]
        if not swaps:
            break
        *_, a, b = min(swaps)
        room = room + weights[inside[a]] - weights[outside[b]]
        inside[a], outside[b] = outside[b], inside[a]
        if room.min() >= 0:
            best, room[-1] = list(inside), -1
    return best, inside + outside


def walk_both_ways(n, m, chosen, halted=False):
    """With every scale 1 the rough numbers are exact, so the two walks must take the same steps."""
    random = np.random.default_rng(n)
    weights, regret = random.integers(1, 200, (n, m + 1)), random.integers(0, 20, n)
    weights[:, -1] = -np.sort(weights[:, -1])  # the poorest items start inside
    room = np.append(np.full(m, 150), -1)
    expected = slow_walk(weights, regret, room, list(range(chosen)), list(range(chosen, n)), steps=40)

    rough = np.column_stack([weights - weights.min(axis=0), regret]).astype(np.uint16)
    scratch = tabu.Scratch(*(aligned(100, kind=np.uint16) for _ in range(3)), np.zeros(1 << 16, np.int32))
    slots, best = np.arange(n), np.empty(chosen, np.int64)
    found = tabu.walk(weights, rough, np.ones(m + 1), room, slots, 40, scratch, np.array([halted]), best)
    return (best.tolist() if found else None, slots.tolist()), expected


@pytest.mark.parametrize(("n", "m", "chosen"), [(2, 1, 1), (5, 2, 2), (20, 3, 7), (50, 6, 10), (75, 2, 5)])
def test_the_walk_takes_the_best_swap_that_leads_somewhere_new(n, m, chosen):
    walked, expected = walk_both_ways(n, m, chosen)
    assert walked == expected and expected[0]


def test_a_halted_walk_takes_no_step():
    walked, _ = walk_both_ways(20, 3, 7, halted=True)
    assert walked == (None, list(range(20)))


def test_only_the_best_ant_walks_and_it_never_loses():
    _, cycles = cycles_of(INSTANCE, 6, patience=100)
    gains = []
    for before, after in pairwise(cycles):
        packed = INSTANCE.profits @ before.memory.core.packed
        built = np.array([packed + INSTANCE.profits[picks_of(after, ant)].sum() for ant in range(32)])
        gain = after.ants.values - built
        assert gain.min() >= 0 and set(np.flatnonzero(gain)) <= {built.argmax()}
        gains.append(gain.max())
    assert max(gains) > 0


def test_each_restart_has_another_core_that_can_rebuild_the_best_and_undo_its_odd_choices():
    _, cycles = cycles_of(INSTANCE, 20, patience=2)
    restarts = [cycle for cycle in cycles[1:] if cycle.memory.began == cycle.number]
    assert len({tuple(cycle.memory.core.items) for cycle in restarts}) == len(restarts) > 2
    reduced = relax(INSTANCE).reduced_costs
    for cycle in restarts:
        core, best = cycle.memory.core, cycle.best.row
        assert np.array_equal(core.widen(best[None, core.items])[0], best)
        assert set(np.flatnonzero(np.where(best, reduced, -reduced) < 0)) <= set(core.items)
        assert core.room.tolist() == reference.room_left(INSTANCE, np.flatnonzero(core.packed))


def test_items_that_never_fit_take_no_place_in_the_core():
    instance = Instance([1000] * 100 + [1] * 100, [11] * 100 + [1] * 100, 10)
    core = items_in_doubt(instance, 1, 0, None)
    assert core.items.min() >= 100 and not core.packed[:100].any()


def cores(cycles):
    return [(cycle.memory.core.items.tolist(), cycle.memory.core.packed.tolist()) for cycle in cycles]


def test_the_trails_outlive_a_core_that_is_drawn_anew_every_fifth_cycle():
    settings, cycles = cycles_of(INSTANCE, 20, "core-ants")
    assert [k for k, (a, b) in enumerate(pairwise(cores(cycles)), 1) if a != b] == [5, 10, 15, 20]
    for before, after in pairwise(cycles):
        laid = after.deposits.amounts @ after.deposits.solutions
        np.testing.assert_allclose(after.memory.trails, (1 - settings.rho) * before.memory.trails + laid)
        core = after.memory.core
        assert len(core.items) == CORE_SIZE and not core.packed[core.items].any()
        assert core.room.tolist() == reference.room_left(INSTANCE, np.flatnonzero(core.packed)) and core.room.min() >= 0


@pytest.mark.parametrize("alpha", [0, 20])
def test_strong_trails_settle_items_against_the_relaxation_unless_alpha_is_0(alpha):
    settings, cycles = cycles_of(INSTANCE, 5, "core-ants", alpha=alpha)
    last = cycles[-1]
    now = CycleSoFar(KnapsackProblem(INSTANCE, 2), settings, 5, last.memory, last.ants, last.best, last.best)
    worst = np.argsort(relax(INSTANCE).reduced_costs)[:5]
    trails = np.isin(np.arange(INSTANCE.n), worst).astype(float)
    core, uninformed = renewed(now, trails), renewed(now, np.ones(INSTANCE.n))
    assert core.packed[worst].all() if alpha else np.array_equal(core.items, uninformed.items)
    assert not uninformed.packed[worst].any()


@pytest.mark.parametrize("variant", ["core-mmas", "core-ants"])
def test_a_cycle_with_a_walk_depends_only_on_the_one_before(variant):
    settings, cycles = cycles_of(INSTANCE, 16, variant, patience=2 if variant == "core-mmas" else 6)
    problem = KnapsackProblem(INSTANCE, 2)
    for before, after in reversed(list(pairwise(cycles))):
        again = run_cycle(problem, settings, before)
        assert np.array_equal(again.ants.solutions, after.ants.solutions)
        assert np.array_equal(again.memory.core.items, after.memory.core.items)


def awkward_instances():
    random = np.random.default_rng(0)
    weights = random.integers(1, 1000, (2, 150))
    profits = weights.mean(axis=0) + random.integers(0, 500, 150)
    yield Instance(profits / 7, weights / 100, weights.sum(axis=1) // 3 / 100)
    yield Instance(profits, 10**10 + weights, [40 * 10**10 + 20_000] * 2)
    yield Instance(profits, random.uniform(0.4, 1, (2, 150)) * [[1], [1e-3]], [2.3, 2.3e-3])  # 18 digits each
    yield Instance(profits, weights, weights.sum(axis=1))
    yield Instance(profits, weights, [0, 0])
    yield Instance(np.ones(150), np.ones(150), 70)
    yield chu_beasley(10_000, 1)
    yield chu_beasley(400, 100)


@pytest.mark.parametrize("core", ["reduced-cost", "trails", "none"])
@pytest.mark.parametrize("instance", list(awkward_instances()), ids=lambda instance: f"{instance.m}.{instance.n}")
def test_walks_end_on_knapsacks_that_fit_whatever_the_numbers(instance, core):
    variant, patience = ("core-ants", 6) if core == "trails" else ("core-mmas", 1)
    result = solve(instance, variant, seed=1, cycles=6, patience=patience, ants=2, core=core)
    assert reference.fits(instance, result.best_items)
    assert result.best_profit == pytest.approx(reference.profit(instance, result.best_items))


@pytest.mark.parametrize("seed", range(3))
def test_core_mmas_ends_above_dmmas_ls(seed):
    instance = chu_beasley(250, 10, seed=seed)
    ours, theirs = (solve(instance, variant, seed=1, cycles=60).best_profit for variant in ("core-mmas", "dmmas-ls"))
    assert ours > theirs


@pytest.mark.parametrize("unit", [1, 10**7])
def test_the_sieve_loses_no_exchange_among_more_items_than_one_vector_holds(unit):
    small = reference.random_instance(3, 600, 2, tightness=0.01)
    instance = Instance(small.profits, small.weights * unit, small.capacities * unit)
    _, (_, cycle) = cycles_of(instance, 1, "dmmas-ls", beta=0, ants=4)
    # Item 600 stands for none.
    profits, weights = np.append(instance.profits, 0), np.pad(instance.weights, ((0, 0), (0, 1)))
    for ant, solution in enumerate(cycle.ants.solutions):
        built = picks_of(cycle, ant)
        others = np.setdiff1d(np.arange(601), built)
        a, b = others[np.array(np.triu_indices(len(others), 1))]
        room = instance.capacities - weights[:, built].sum(axis=1)
        fits = (weights[:, a, None] + weights[:, b, None] - weights[:, None, built] <= room[:, None, None]).all(axis=0)
        gains = np.where(fits, (profits[a] + profits[b])[:, None] - profits[built], 0)
        pair, out = np.unravel_index(gains.argmax(), gains.shape)
        assert set(built) - {built[out]} | {a[pair], b[pair]} - {600} <= set(np.flatnonzero(solution))
