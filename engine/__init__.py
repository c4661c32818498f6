"""Ant colony optimization for the multidimensional knapsack problem."""

from engine.errors import InputError
from engine.files import read_instances
from engine.library import by_name as load_instance
from engine.problems.knapsack.instance import Instance
from engine.runs.saved import open_run
from engine.runs.solve import Report, Result, solve
from engine.studies import study

__all__ = [
    "InputError",
    "Instance",
    "Report",
    "Result",
    "load_instance",
    "open_run",
    "read_instances",
    "solve",
    "study",
]
