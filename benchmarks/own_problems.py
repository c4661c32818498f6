"""A maze and a routing problem as a student would write them, for benchmarks and tests."""

import numpy as np

from antlab import Problem


class Maze(Problem):
    """The shortest way from one corner of a square to the other, round walls that fill a quarter of it."""

    minimize = True

    def __init__(self, cells, seed=1):
        side = round((cells / 0.75) ** 0.5)
        random = np.random.default_rng(seed)
        is_open = random.random((side, side)) < 0.75
        staircase = random.permutation([(1, 0), (0, 1)] * (side - 1)).cumsum(axis=0)  # so that there is a way
        is_open[0, 0] = True
        is_open[tuple(staircase.T)] = True
        self.points = [tuple(cell) for cell in np.argwhere(is_open).tolist()]
        self.n = len(self.points)
        number = {cell: k for k, cell in enumerate(self.points)}
        around = (((x + 1, y), (x, y + 1), (x - 1, y), (x, y - 1)) for x, y in self.points)
        self.neighbours = [[number[cell] for cell in four if cell in number] for four in around]

    def candidates(self, picks):
        return self.neighbours[picks[-1]] if picks else [0]

    def complete(self, picks):
        return picks[-1:] == [self.n - 1]

    def value(self, picks):
        return len(picks) - 1


class Routes(Problem):
    """The shortest trips from depot 0 that serve every customer, in a van that holds 30."""

    minimize = True
    trails = "path"
    symmetric = True
    repeatable = (0,)

    def __init__(self, customers, seed=1):
        random = np.random.default_rng(seed)
        self.n = customers + 1
        self.points = random.random((self.n, 2)) * 100
        self.demands = [0, *random.integers(1, 10, customers).tolist()]
        self.distances = np.linalg.norm(self.points[:, None] - self.points, axis=2)
        self.nearness = 1 / (1 + self.distances)

    def candidates(self, picks):
        if not picks:
            return [0]
        room = 30
        for stop in reversed(picks):
            if stop == 0:
                break
            room -= self.demands[stop]
        customers = [k for k in range(1, self.n) if self.demands[k] <= room]
        return customers if picks[-1] == 0 else [0, *customers]

    def complete(self, picks):
        return picks[-1:] == [0] and len(set(picks)) == self.n

    def value(self, picks):
        return self.distances[picks[:-1], picks[1:]].sum()

    def heuristic(self, picks):
        return self.nearness[picks[-1] if picks else 0]
