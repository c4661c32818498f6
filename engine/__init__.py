"""Ant colony optimization for the multidimensional knapsack problem."""

from engine.errors import InputError
from engine.formats import read_instances
from engine.instance import Instance
from engine.run import Report, Result, solve

__all__ = ["InputError", "Instance", "Report", "Result", "read_instances", "solve"]
