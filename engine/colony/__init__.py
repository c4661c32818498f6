"""Ant Colony Optimization itself, for any problem. cycle.py is one cycle, and ant.py is how one ant chooses."""
