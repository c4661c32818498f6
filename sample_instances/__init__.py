"""Instances made by our own generators."""
