"""One cycle of an ant colony, as the papers' pseudo-code has it. Each `rules.x` is a rule from the folder rules/."""

import math

import numpy as np

from engine.colony.ant import send_ants
from engine.colony.problem import PreparedProblem
from engine.colony.rules.choice import first_picks
from engine.colony.rules.deposit import choose_deposits
from engine.colony.rules.rule import Decision
from engine.colony.settings import Settings
from engine.colony.state import Bounds, Cycle, CycleSoFar, Deposits, Memory, Solution

UPDATE = Decision("update", "Update", "How the trails change after each cycle.", "standard")


def run_cycle(problem: PreparedProblem, settings: Settings, last: Cycle) -> Cycle:
    """The cycle after `last`. It depends on nothing but these three, so any cycle can be run again."""
    rules, number, memory = settings.rules, last.number + 1, last.memory

    # Every ant builds a solution, guided by the trails and the heuristic. Local search may then improve it.
    first = first_picks(problem, settings, last)
    build = problem.compiled_ants(settings) or send_ants
    built = build(problem, settings, last, first)
    solutions = rules.local_search.function(problem, settings, last, built)
    problem.check_halt()
    ants = problem.evaluate(last, built.picks, solutions)

    # Remember the best: of this cycle, since the last restart, and of the whole run.
    cycle_best = ants.solution(ants.best_ant, number)
    best_since_restart, best = problem.better(memory.best, cycle_best), problem.better(last.best, cycle_best)
    now = CycleSoFar(problem, settings, number, memory, ants, best_since_restart, best)

    trails, bounds, deposits = rules.update.function(now, built.trails)  # update_trails, below
    core = problem.next_core(now, trails)  # usually all components, for the whole run
    memory = Memory(memory.began, core, trails, bounds, best_since_restart, memory.starting_trail)
    if rules.reset.function(now):
        memory = fresh_memory(problem, settings, number, best)
        if rules.bounds.follows_the_best and not rules.update.own:
            memory = memory._replace(trails=np.full_like(trails, bounds.high), bounds=bounds)
    return Cycle(number, memory, ants, best, deposits, built.trails if rules.choose.after_pick else None)


@UPDATE.rule("standard", "evaporate, deposit, keep within the bounds", phrase="standard update", does_nothing=True)
def update_trails(now: CycleSoFar, trails: np.ndarray) -> tuple[np.ndarray, Bounds, Deposits]:
    """The trails evaporate, the chosen ants deposit on them, and the bounds cut them."""
    rules, deposits = now.settings.rules, choose_deposits(now)
    trails = rules.evaporation.function(now, trails, deposits)
    rules.trails.deposit(now.problem, trails, deposits)
    bounds = rules.bounds.function(now, deposits)
    if now.settings.starts_at_tau_max and now.memory.best is None:
        trails.fill(math.inf)
    return trails.clip(bounds.low, bounds.high, out=trails), bounds, deposits


def fresh_memory(problem: PreparedProblem, settings: Settings, cycle: int = 0, best: Solution | None = None) -> Memory:
    """What a colony knows at the start, or after a restart at the end of `cycle`: nothing."""
    core = problem.choose_core(settings, cycle, best)
    bounds = Bounds(settings.tau_min, settings.tau_max) if settings.rules.bounds.set_by_hand else Bounds(0.0, math.inf)
    trails = np.full((problem.n,) * settings.rules.trails.dimensions, bounds.high if bounds.high < math.inf else 1.0)
    trails = settings.rules.start.function(problem, settings, cycle, trails).clip(bounds.low, bounds.high)
    return Memory(cycle, core, trails, bounds, None, trails.max())
