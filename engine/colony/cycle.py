"""One cycle of an ant colony, as the papers' pseudo-code has it. Each `rules.x` is a rule from the folder rules/."""

from engine.colony.ant import send_ants
from engine.colony.in_step import can_go_in_step, send_ants_in_step
from engine.colony.memory import memory_after_restart, next_memory, note_the_best
from engine.colony.problem import PreparedProblem
from engine.colony.rules.first_pick import first_picks
from engine.colony.settings import Settings
from engine.colony.state import Built, Cycle


def run_cycle(problem: PreparedProblem, settings: Settings, last: Cycle) -> Cycle:
    """The cycle after `last`. It depends on nothing but these three, so any cycle can be run again."""
    rules = settings.rules

    # 1. Every ant builds a solution, guided by the trails and the heuristic.
    built = build_solutions(problem, settings, last)

    # 2. Local search may improve the solutions.
    solutions = rules.local_search.function(problem, settings, last, built)

    # 3. The solutions get their values, and the colony notes the best.
    problem.check_halt()
    ants = problem.evaluate(last, built.picks, solutions)
    now = note_the_best(problem, settings, last, ants)

    # 4. The trails evaporate, good solutions deposit, and the bounds cut.
    trails, bounds, deposits = rules.update.function(now, built.trails)

    # 5. The colony goes on with what it has learnt, or forgets it and starts afresh.
    restarts = rules.reset.function(now)
    memory = memory_after_restart(now, bounds) if restarts else next_memory(now, trails, bounds)

    worn_trails = built.trails if rules.choose.after_pick else None
    return Cycle(now.cycle, memory, ants, now.best_of_run, deposits, worn_trails, built.moves)


def build_solutions(problem: PreparedProblem, settings: Settings, last: Cycle) -> Built:
    """The one choice of ants: the fastest that know the rules. The plain ants of ant.py can follow any."""
    first = first_picks(problem, settings, last)
    compiled_ants = problem.compiled_ants(settings)
    if compiled_ants is not None:
        return compiled_ants(settings, last, first)
    if can_go_in_step(problem, settings, last):
        return send_ants_in_step(problem, settings, last, first)
    return send_ants(problem, settings, last, first)
