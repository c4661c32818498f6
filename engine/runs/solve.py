"""solve(): cycles until the run is over, with a callback after each."""

import math
import secrets
import time
from collections.abc import Callable
from typing import Any

from engine.colony.instance import ProblemInstance
from engine.colony.parameters import MAX_CYCLES, SEED, TARGET, TIME_LIMIT
from engine.errors import InputError, RuleError
from engine.measures.report import Report
from engine.problems.configuration import configure, warn_of_no_effect
from engine.problems.kinds import as_instance, default_variant
from engine.progress import LongCall
from engine.runs.result import Result, result_of
from engine.runs.timeline import Changes, Timeline


def solve(
    instance: object,
    variant: str | None = None,
    *,
    seed: int | None = None,
    on_cycle: Callable[[Report], object] | None = None,
    time_limit: float | None = None,
    target: float | None = None,
    changes: Changes | None = None,
    **parameters: Any,
) -> Result:
    """Run one colony on one instance.

    Args:
        instance: an `Instance`, `Cities`, or a `Problem` or `Choices` of your own.
        variant: the algorithm's name, by default "edge-ak" on a knapsack and "mmas" on other problems.
        seed: the same seed gives the same run. Left out, one is drawn, and the result tells which.
        on_cycle: called with a `Report` after each cycle. It may raise StopIteration to end the run.
        time_limit: seconds after which the run ends. Without `cycles`, the run uses all that time.
        target: a profit or length at which the run ends.
        changes: new values in mid-run, such as `{300: {"alpha": 2}}` for α = 2 from cycle 300 on.
        **parameters: numbers and rules, such as `alpha=2`, in place of the variant's published ones.
            `evaluations` runs as many whole cycles as build at most so many solutions. `heuristic`, `choose`,
            `local_search` and `update` also take a function, and `measures` a dict of functions. `heuristic` takes
            an array too. A function's keywords after its * are parameters like ours: see docs/own-rules.md.

    Returns:
        The best solution and the history, as a `Result`. After an interrupt, it holds the cycles that were finished.

    Raises:
        InputError: if a name is unknown, a value is out of range, or the rules do not go together; or if a
            function of your own fails or returns what it may not.

    Example:
        >>> from antlab import Instance, solve
        >>> solve(Instance([10, 7, 6], [5, 4, 3], 7), "vertex-ak", seed=1, cycles=20).best_profit
        13.0
    """
    if on_cycle is not None and not callable(on_cycle):
        raise InputError("on_cycle must be a function that takes a report.")
    seed = secrets.randbits(31) if seed is None else SEED.check("seed", seed)
    goal = None if target is None else TARGET.check("target", target)
    seconds = math.inf if time_limit is None else TIME_LIMIT.check("time_limit", time_limit)
    checked: ProblemInstance = as_instance(instance)
    if time_limit is not None and parameters.get("cycles") is None:
        parameters["cycles"] = MAX_CYCLES
    variant = default_variant(checked) if variant is None else variant
    settings = configure(variant, checked, parameters)
    given = sorted(name for name, value in parameters.items() if value is not None)
    warn_of_no_effect(given, [settings], stacklevel=2)
    try:
        timeline = Timeline(checked, settings, seed, changes)
        with LongCall("cycles", settings.cycles, seconds=seconds) as progress:
            _run(timeline, on_cycle, goal, seconds, progress)
    except RuleError as error:  # the user's own lines are in its cause, and ours would only bury them
        raise error.with_traceback(None) from error.__cause__
    return result_of(timeline, variant)


def _run(
    timeline: Timeline,
    on_cycle: Callable[[Report], object] | None,
    goal: float | None,
    seconds: float,
    progress: LongCall,
) -> None:
    report = timeline.advance()
    deadline = time.perf_counter() + seconds  # from here, so that compiling the kernels does not eat the time
    while True:
        progress.advance()
        if on_cycle:
            try:
                on_cycle(report)
            except StopIteration:
                break
        reached = goal is not None and _reaches(timeline, report, goal)
        if timeline.finished or reached or time.perf_counter() >= deadline:
            break
        report = timeline.advance()


def _reaches(timeline: Timeline, report: Report, goal: float) -> bool:
    best = report.state.best.value
    return best < report.state.ants.failed_from and not timeline.problem.is_better(goal, best)
