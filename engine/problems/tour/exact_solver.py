"""The shortest tour, or a bound on it, by HiGHS and subtour cuts (Dantzig, Fulkerson and Johnson 1954).

Choose edges so that every city is entered once and left once. The cheapest choice usually falls apart into
several loops, called subtours. Forbid each by a cut, and solve again until one loop is left.
"""

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.problems.tour.cities import Cities

_NEIGHBOURS = 8  # edges from each city that the first model has
_MEAN_EDGE = 10_000  # costs are scaled to this, far above HiGHS's tolerances of about a millionth


@dataclass(frozen=True)
class ExactTour:
    length: float  # inf while no tour on open roads has been found
    tour: tuple[int, ...]  # and then empty
    bound: float  # no tour is shorter; inf if none exists

    @property
    def value(self) -> float:
        return self.length

    @property
    def proven(self) -> bool:
        return self.length <= self.bound

    def applied(self, cities: Cities) -> Cities:
        """The cities with this result, where that adds to what is known."""
        if cities.proven or self.bound == math.inf:
            return cities
        if not self.tour:
            return cities.replace(bound=max(self.bound, cities.bound or 0))
        stated = cities.best_known
        best = self.length if stated is None or stated < self.bound else min(self.length, stated)
        bound = max(self.bound, cities.bound or 0)
        return cities.replace(best_known=best, proven=best <= bound, bound=bound)


def measure(cities: Cities, seconds: float) -> ExactTour:
    """Run HiGHS in this thread, for about `seconds` at most."""
    *_, last = improvements(cities, seconds)
    return last


def improvements(cities: Cities, seconds: float) -> Iterator[ExactTour]:
    """A quick tour, then the bounds of the relaxation, in which edges may be taken in part, then whole solutions."""
    deadline = time.monotonic() + seconds
    model = _Model(cities)
    yield model.result()
    for step in (model.relax, model.solve):
        while not model.result().proven and (left := deadline - time.monotonic()) > 0:
            more_to_do = step(left)
            yield model.result()
            if not more_to_do:
                break


def branch_and_cut(cities: Cities, relaxations: int) -> ExactTour:
    """What so many relaxations can prove. Unlike `measure`, this never prints and does not look at the clock."""
    model = _Model(cities)
    while not model.result().proven and relaxations > 0 and model.relax(math.inf):
        relaxations -= 1
    open_branches: list[tuple[float, dict[tuple[int, int], int]]] = [(model.bound, {})]
    while open_branches and not model.result().proven and (relaxations := relaxations - 1) > 0:
        open_branches.sort(key=lambda branch: -branch[0])
        open_branches += model.branch(*open_branches.pop())
        model.bound = max(model.bound, min([model.length, *(bound for bound, _ in open_branches)]))
    return model.result()


class _Model:
    """A symmetric problem has an edge from i to j only for i < j."""

    def __init__(self, cities: Cities) -> None:
        self.cities = cities
        n = cities.n
        self.edges = np.triu(~np.eye(n, dtype=bool)) if cities.symmetric else ~np.eye(n, dtype=bool)
        self.cuts = np.zeros((0, n), bool)  # each row marks cities that may not form a loop of their own
        self.tour = np.arange(n)
        self.length = math.inf
        self._offer(np.zeros((n, n)))
        away = cities.costs + np.diag(np.full(n, np.inf))
        self.bound = self.length if n == 2 else float(away.min(axis=1).sum())
        self.chosen = np.zeros((n, n), bool)  # the edges of the relaxation
        self.chosen[np.arange(n)[:, None], np.argsort(away)[:, :_NEIGHBOURS]] = True
        self.whole = bool((cities.costs % 1 == 0).all())
        # A tour that uses an edge is at least `floor` plus that edge's reduced cost long.
        self.floor = 0.0
        self.reduced_costs = cities.costs
        self.margin = 0.0

    def result(self) -> ExactTour:
        bound = self.bound
        if self.whole:
            bound = float(math.ceil(bound * (1 - 1e-13)))
        elif bound >= self.length * (1 - 1e-8):  # sums of decimals differ in their last digits
            bound = self.length
        if self.length >= self.cities.toll:
            return ExactTour(math.inf, (), math.inf if bound >= self.cities.toll else bound)
        return ExactTour(self.length, tuple(self.tour.tolist()), min(bound, self.length))

    def relax(self, seconds: float) -> bool:
        """Solve the relaxation on the chosen edges. True if that called for more cuts or more edges."""
        from scipy.optimize import linprog

        edges, costs, scale, degrees, degree, inside, most = self._matrices(self.chosen | self.chosen.T)
        solved = linprog(costs, inside, most, degrees, degree, bounds=(0, 1), options={"time_limit": seconds})
        if solved.status != 0:
            return False
        n = self.cities.n
        prices = solved.eqlin.marginals / scale
        penalties = solved.ineqlin.marginals.clip(max=0) / scale
        self.reduced_costs = self.cities.costs - prices[:n, None] - prices[-n:] - self.cuts.T * penalties @ self.cuts
        # The dual's value is a true bound for any prices, over all edges, whatever the solver's rounding.
        self.floor = float(prices @ degree + penalties @ most + self.reduced_costs[self.edges].clip(max=0).sum())
        self.bound = max(self.bound, self.floor)
        missed = self.edges & ~(self.chosen | self.chosen.T) & (self.reduced_costs * scale < -1e-3)
        self.chosen |= missed
        return self._cut(edges, solved.x) or bool(missed.any())

    def solve(self, seconds: float) -> bool:
        """Solve in whole edges, among those whose reduced cost is within a margin. True if it is worth going on."""
        from scipy.optimize import LinearConstraint, milp

        self.margin = min(self.margin or self.length / 200, self.length - self.floor)
        edges, costs, scale, degrees, degree, inside, most = self._matrices(self.reduced_costs <= self.margin)
        rows = [LinearConstraint(degrees, degree, degree), LinearConstraint(inside, ub=most)]
        options = {"time_limit": seconds, "mip_rel_gap": 0}
        solved = milp(costs, constraints=rows, integrality=1, bounds=(0, 1), options=options)
        if solved.x is None:
            return False
        before = self.length
        within_margin = (solved.mip_dual_bound - 1e-5) / scale
        self.bound = max(self.bound, min(within_margin, self.floor + self.margin))
        if self._cut(edges, solved.x.round()) or self.length < before:
            return True
        self.margin *= 2
        return self.floor + self.margin / 2 < self.length * (1 - 1e-9)

    def branch(self, bound: float, fixed: dict[tuple[int, int], int]) -> list[tuple[float, dict[tuple[int, int], int]]]:
        """Relax with some edges fixed as taken (1) or not (0). Gives the branches that remain, with their bounds."""
        from scipy.optimize import linprog

        wanted = self.reduced_costs <= self.length - self.floor
        for edge in fixed:
            wanted[edge] = True
        edges, costs, scale, degrees, degree, inside, most = self._matrices(wanted)
        pairs = list(zip(edges[0].tolist(), edges[1].tolist(), strict=True))
        ranges = [(fixed.get(edge, 0), fixed.get(edge, 1)) for edge in pairs]
        solved = linprog(costs, inside, most, degrees, degree, bounds=ranges)
        if solved.status != 0:
            return [] if solved.status == 2 else [(bound, fixed)]  # 2 means that no tour obeys the fixed edges
        bound = (solved.fun - 1e-5) / scale
        doubt = np.minimum(solved.x, 1 - solved.x)
        if self._cut(edges, solved.x) or doubt.max() < 1e-6:
            return [(bound, fixed)]
        return [(bound, fixed | {pairs[doubt.argmax()]: taken}) for taken in (0, 1)]

    def _matrices(self, wanted: np.ndarray) -> tuple:
        """The model on the wanted edges and the best tour's, which keep it solvable."""
        from scipy.sparse import csr_array

        n = self.cities.n
        on_tour = np.zeros_like(wanted)
        on_tour[self.tour, np.roll(self.tour, -1)] = True
        starts, ends = np.nonzero((wanted | on_tour | (on_tour.T & self.cities.symmetric)) & self.edges)
        # A row for each city's two edges, or one for the edge that leaves it and one for the edge that enters it.
        degree = np.full(n, 2.0) if self.cities.symmetric else np.ones(2 * n)
        places = np.concatenate([starts, ends + len(degree) - n]), np.tile(np.arange(len(starts)), 2)
        degrees = csr_array((np.ones(2 * len(starts)), places), shape=(len(degree), len(starts)))
        inside = csr_array(self.cuts[:, starts] & self.cuts[:, ends], dtype=float)
        scale = _MEAN_EDGE * n / self.length
        costs = self.cities.costs[starts, ends] * scale
        return (starts, ends), costs, scale, degrees, degree, inside, self.cuts.sum(axis=1) - 1.0

    def _cut(self, edges: tuple[np.ndarray, np.ndarray], shares: np.ndarray) -> bool:
        """Forbid each group of cities that the solution ties too weakly to the rest. True if there was one."""
        from scipy.sparse import csr_array
        from scipy.sparse.csgraph import connected_components

        n = self.cities.n
        (starts, ends) = edges
        found = []
        for least in (0.001, 0.3, 0.6, 0.999):
            kept = shares > least
            count, groups = connected_components(csr_array((shares[kept], (starts[kept], ends[kept])), (n, n)))
            inner = np.bincount(groups[starts], shares * (groups[starts] == groups[ends]), count)
            for group in np.flatnonzero(inner > np.bincount(groups) - 0.99) if count > 1 else ():
                members = groups == group
                found.append(members if 2 * members.sum() <= n else ~members)
        taken = np.zeros((n, n))
        taken[edges] = shares
        self._offer(taken + taken.T if self.cities.symmetric else taken)
        self.cuts = np.unique(np.vstack([self.cuts, *found]), axis=0) if found else self.cuts
        return bool(found)

    def _offer(self, taken: np.ndarray) -> None:
        """Make a tour that follows the taken edges where it can, else the nearest city. Keep it if it is the best."""
        distances = self.cities.costs
        costs = distances - taken * 2 * distances.max()
        free = np.ones(len(taken), bool)
        order = [0]
        while len(order) < len(free):
            free[order[-1]] = False
            order.append(int(np.where(free, costs[order[-1]], np.inf).argmin()))
        tour = _uncrossed(np.array(order), distances) if self.cities.symmetric else np.array(order)
        if (length := float(distances[tour, np.roll(tour, -1)].sum())) < self.length:
            self.tour = tour
            self.length = length


def _uncrossed(tour: np.ndarray, distances: np.ndarray) -> np.ndarray:
    """2-opt: reverse a stretch of the tour for as long as that shortens it."""
    loop = np.append(tour, tour[0])
    improved = True
    while improved:
        improved = False
        for i in range(len(tour) - 2):
            a = loop[i]
            b = loop[i + 1]
            c = loop[i + 2 : -1]
            d = loop[i + 3 :]
            gains = (distances[a, b] + distances[c, d]) * (1 - 1e-12) - distances[a, c] - distances[b, d]
            if gains[j := gains.argmax()] > 0:
                loop[i + 1 : i + j + 3] = loop[i + j + 2 : i : -1].copy()
                improved = True
    return loop[:-1]
