"""Ant Colony Optimization itself. Start with cycle.py."""
