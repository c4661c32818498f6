"""Ant colony optimization for the multidimensional knapsack problem."""

from engine.errors import InputError
from engine.instance import Instance

__all__ = ["InputError", "Instance"]
