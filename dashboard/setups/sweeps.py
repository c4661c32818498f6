"""The plan behind a trade-off map: one colony, with two of its numbers swept over a grid."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from dashboard.setups.setup import FIRST_INSTANCE, recipe
from engine import InputError, library
from engine.colony.instance import ProblemInstance
from engine.colony.parameters import ALPHA, BETA, CYCLES, RHO, Parameter
from engine.colony.settings import Settings
from engine.studies.plan import Case, Plan, make_plan

SEEDS = 10
MOST_VALUES = 7  # of one parameter, so that a map stays readable and within a class's caps

# Wide enough to hold both failures: ants that never learn, and ants that get stuck.
_USUAL_VALUES: dict[str, tuple[float, ...]] = {
    "alpha": (0, 0.5, 1, 1.5, 2, 3, 5),
    "rho": (0.003, 0.01, 0.03, 0.1, 0.3, 0.6),
    "beta": (0, 1, 2, 5, 10, 20, 40),
    "ants": (3, 5, 10, 20, 50, 100),
}
# Only the ratio of the bounds and their size beside a deposit matter, so both are set as multiples of τmax.
_TIMES_TAU_MAX = {"tau_min": (0.00001, 0.0001, 0.001, 0.01, 0.03, 0.1), "tau_max": (0.1, 0.3, 1, 3, 10, 30)}
_FACTORS = (0.1, 0.3, 1, 3, 10)  # around the value of a parameter that has no slider


def sweepable(settings: Settings) -> dict[str, Parameter]:
    """The numbers that act on this colony. The cycles are no such number, since the budget has its own slider."""
    idle = {CYCLES.name, *settings.replaced()}
    parameters = (settings.parameters[name] for name in settings.in_use() if name not in idle)
    return {parameter.name: parameter for parameter in parameters if not parameter.choices}


def usual_ranges(settings: Settings) -> dict[str, list[float]]:
    """α and ρ, or α and β where a user's own update leaves ρ without effect."""
    second = RHO if RHO.name in sweepable(settings) else BETA
    return {parameter.name: usual_values(parameter, settings) for parameter in (ALPHA, second)}


def usual_values(parameter: Parameter, settings: Settings) -> list[float]:
    """An end moves out to the colony's own value if need be, so that the colony stands on its map."""
    own = settings.values[parameter.name]
    if parameter.name in _USUAL_VALUES:
        values = list(_USUAL_VALUES[parameter.name])
    elif parameter.name in _TIMES_TAU_MAX:
        values = [factor * settings.tau_max for factor in _TIMES_TAU_MAX[parameter.name]]
    elif parameter.stops:
        places = np.linspace(0, len(parameter.stops) - 1, MOST_VALUES - 1).round().astype(int)
        values = [parameter.stops[place] for place in places]
    else:
        values = [factor * (own or 1) for factor in _FACTORS]
    within = (min(max(value, parameter.low), parameter.high) for value in values)
    lowest, *middle, highest = (round(value) if parameter.whole else float(f"{value:.3g}") for value in within)
    return sorted({min(lowest, own), *middle, max(highest, own)})


def sweep_plan(
    instance: ProblemInstance,
    variant: str,
    settings: Settings,
    ranges: Mapping[str, Sequence[Any]] | None = None,
    seeds: int = SEEDS,
) -> Plan:
    """`ranges` has the values of the rows' parameter, and then those of the columns'.

    The seeds begin at 1 whatever the colony's own is, so that all who map the same colony ask for the same plan.
    Where the number of ants is swept, all cells may build as many solutions as the colony does.
    """
    ranges = ranges or usual_ranges(settings)
    if len(ranges) != 2:
        raise InputError("A map needs two different parameters.")
    row_name, column_name = ranges
    rows = _checked(settings, row_name, ranges[row_name])
    columns = _checked(settings, column_name, ranges[column_name])
    solutions = settings.ants * settings.cycles
    cases = []
    for row in rows:
        for column in columns:
            cell = settings.replace(**{row_name: row, column_name: column})
            cell = cell.replace(cycles=max(solutions // cell.ants, 1))
            cases.append(Case(instance, variant, cell, varied=(row_name, column_name)))
    return make_plan(cases, seeds)


def first_sweep() -> Plan:
    """The map that the Study page offers before there is any colony to sweep."""
    instance = library.by_name(FIRST_INSTANCE)
    colony = recipe(instance, {"variant": "vertex-ak", "cycles": 1000})
    return sweep_plan(instance, colony.variant, colony.settings)


def _checked(settings: Settings, name: str, values: Sequence[Any]) -> list[Any]:
    parameter = settings.parameters[name]
    distinct = sorted({parameter.check(name, value) for value in values})
    if not 2 <= len(distinct) <= MOST_VALUES:
        raise InputError(f"A map needs 2 to {MOST_VALUES} different values of {name}, and not {len(distinct)}.")
    return distinct
