"""Ant colony optimization for the multidimensional knapsack and the travelling salesman."""

from engine.errors import InputError
from engine.files import read_instances
from engine.library import by_name as load_instance
from engine.measures.report import Report
from engine.problems.knapsack.instance import Instance
from engine.problems.own.choices.instance import Choices
from engine.problems.own.instance import Problem
from engine.problems.tour.cities import Cities
from engine.runs.result import Result
from engine.runs.saved import open_run
from engine.runs.solve import solve
from engine.studies import study

__all__ = [
    "Choices",
    "Cities",
    "InputError",
    "Instance",
    "Problem",
    "Report",
    "Result",
    "load_instance",
    "open_run",
    "read_instances",
    "solve",
    "study",
]
