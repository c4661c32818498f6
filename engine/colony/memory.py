"""What a colony knows at the start, what it keeps of each cycle, and what a restart leaves of that."""

import math

import numpy as np

from engine.colony.problem import PreparedProblem
from engine.colony.settings import Settings
from engine.colony.state import NO_BOUNDS, Ants, Bounds, Cycle, CycleSoFar, Memory, Solution


def fresh_memory(problem: PreparedProblem, settings: Settings, cycle: int = 0, best: Solution | None = None) -> Memory:
    """What a colony knows at the start, or after a restart at the end of `cycle`: nothing."""
    rules = settings.rules
    core = problem.choose_core(settings, cycle, best)
    bounds = Bounds(settings.tau_min, settings.tau_max) if rules.bounds.set_by_hand else NO_BOUNDS
    level = bounds.high if bounds.high < math.inf else 1.0
    even_trails = np.full(problem.trail_shape(settings), level)
    trails = rules.start.function(problem, settings, cycle, even_trails)
    trails = trails.clip(bounds.low, bounds.high)
    return Memory(cycle, core, trails, bounds, best=None, starting_trail=float(trails.max()))


def note_the_best(problem: PreparedProblem, settings: Settings, last: Cycle, ants: Ants) -> CycleSoFar:
    """Set the ants of the cycle after `last` against the best since the last restart, and the best of the run."""
    number = last.number + 1
    value = ants.values.item(ants.best_ant)
    best_since_restart = last.memory.best
    best_of_run = last.best
    if math.isnan(value):  # every ant has failed. A problem does not let that pass in a run's first cycle
        assert best_of_run
        return CycleSoFar(problem, settings, number, last.memory, ants, best_since_restart or best_of_run, best_of_run)
    if best_since_restart is None or problem.is_better(value, best_since_restart.value):
        best_since_restart = ants.solution(ants.best_ant, number)
    if best_of_run is None or problem.is_better(value, best_of_run.value):
        best_of_run = best_since_restart
    return CycleSoFar(problem, settings, number, last.memory, ants, best_since_restart, best_of_run)


def next_memory(now: CycleSoFar, trails: np.ndarray, bounds: Bounds) -> Memory:
    """What the next cycle starts from, with the updated trails."""
    core = now.problem.next_core(now, trails)  # usually all components, for the whole run
    return Memory(now.memory.began, core, trails, bounds, now.best, now.memory.starting_trail)


def memory_after_restart(now: CycleSoFar, bounds: Bounds) -> Memory:
    """A fresh memory. Where τmax is worked out from the best solution, the trails start again at that τmax."""
    memory = fresh_memory(now.problem, now.settings, now.cycle, now.best_of_run)
    rules = now.settings.rules
    if rules.bounds.follows_the_best and rules.update.in_stages:
        return memory._replace(trails=np.full_like(memory.trails, bounds.high), bounds=bounds)
    return memory
