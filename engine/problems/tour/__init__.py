"""The travelling salesman problem: visit every city once and come home, by the shortest way."""
