"""Figures that others have published, with their credit."""
