"""The problems that a colony can solve."""
