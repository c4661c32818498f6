"""The travelling salesman problem as the colony sees it."""

import math
from functools import cached_property

import numpy as np

from engine.colony.ant import faintest_trail
from engine.colony.problem import CompiledAnts, PreparedProblem
from engine.colony.rules.choice import is_best_or_roulette, is_plain_roulette
from engine.colony.rules.trails import on_path
from engine.colony.settings import Settings
from engine.colony.state import FAINTEST, Ants, Built, Core, Cycle, Solution
from engine.kernels.diversity import tag_items
from engine.kernels.tour_building import Wear, build_tours, build_tours_in_step
from engine.kernels.tour_choice import Guide
from engine.kernels.tour_edges import tally_tours
from engine.kernels.tour_moves import Roads
from engine.problems.tour.cities import Cities
from engine.problems.tour.partial import PartialTour

_BARRED = -1e6  # a log₂ η that no trail can make up for
NO_TOUR = np.zeros(0, np.int16)


class TourProblem(PreparedProblem):
    """A solution is a tour: each city once, as int16, with the way home left unsaid."""

    instance: Cities

    def __init__(self, cities: Cities, seed: int) -> None:
        super().__init__(cities, seed)
        self.distances = cities.costs
        self._is_open = np.isfinite(cities.distances) if cities.has_closed_roads else None
        self._barred: tuple[np.ndarray, float, np.ndarray, np.ndarray] | None = None
        self.symmetric = bool(cities.symmetric)
        # 1 / 0 is no number, so a distance or a length of 0 counts as a tenth of the shortest other distance.
        shortest = self.distances.min(where=self.distances > 0, initial=math.inf)
        self._least = max(shortest / 10, 1e-100) if shortest < math.inf else 1.0
        self._log_eta = -np.log2(np.maximum(self.distances, self._least))
        self._tags = np.empty(2 * self.n, np.int64)
        self._users = np.zeros((self.n, self.n), np.uint16)
        tag_items(self._tags)
        self._roads: dict[int, Roads] = {}
        self._neighbours: dict[int, np.ndarray] = {}
        self._own_heuristic: tuple[np.ndarray, np.ndarray] | None = None

    def choose_core(self, settings: Settings, cycle: int, best: Solution | None) -> Core:
        return Core.of_all(self.n)

    def empty_solution(self, settings: Settings, core: Core) -> PartialTour:
        return PartialTour(self._log_eta, self.neighbours(settings), np.empty(0, int), self._is_open)

    def quality(self, value: float) -> float:
        return 1 / max(value, self._least)

    def greedy_value(self) -> float:
        """L_nn: the length of the tour that starts at city 0 and always goes to the nearest unvisited city.

        A closed road on it counts as the longest open one.
        """
        return self._nearest_neighbour_length

    def components(self, solution: Solution) -> list[int]:
        return solution.row.tolist()

    def flaw(self, row: np.ndarray, picks: np.ndarray) -> str:
        missing = np.setdiff1d(np.arange(self.n), row)
        return f"no tour: city {missing[0]} is missing from it. A tour lists each city once" if len(missing) else ""

    def compiled_ants(self, settings: Settings) -> CompiledAnts | None:
        rules = settings.rules
        is_fixed = rules.heuristic.function is nearness or rules.heuristic.log_table is not None
        if not is_fixed or rules.trails.function is not on_path:
            return None
        if is_plain_roulette(rules.choose):
            return self._by_roulette
        if is_best_or_roulette(rules.choose) and rules.trails.last_used is last_edges:
            return self._by_best_or_roulette
        return None

    def _by_roulette(self, settings: Settings, last: Cycle, first: np.ndarray) -> Built:
        tours = build_tours(self._guide(settings, last), first, self.seed, last.number + 1, self.halt)
        return Built(tours, tours.copy(), last.memory.trails)

    def _by_best_or_roulette(self, settings: Settings, last: Cycle, first: np.ndarray) -> Built:
        guide = self._guide(settings, last)
        wear = Wear(settings.xi, float(last.memory.starting_trail), self.symmetric)
        tours, worn = build_tours_in_step(guide, first, settings.q0, wear, self.seed, last.number + 1, self.halt)
        return Built(tours, tours.copy(), worn)

    def _guide(self, settings: Settings, last: Cycle) -> Guide:
        """All that a kernel needs to score a city."""
        trails = last.memory.trails
        faintest = faintest_trail(trails)
        strongest = max(1.001 * faintest / FAINTEST, last.memory.starting_trail)  # wear can raise a trail to τ₀
        log_eta, ranking = self._heuristic(settings)
        beta = settings.beta
        if self._is_open is not None:
            log_eta, ranking = self._without_closed_roads(log_eta, beta)
            beta = 1.0
        neighbours = self.neighbours(settings)
        return Guide(trails, faintest, float(strongest), log_eta, ranking, neighbours, settings.alpha, beta)

    def _without_closed_roads(self, log_eta: np.ndarray, beta: float) -> tuple[np.ndarray, np.ndarray]:
        """`_heuristic` with β taken into it, so that an ant shuns a closed road even where β is 0."""
        assert self._is_open is not None
        if self._barred is None or self._barred[0] is not log_eta or self._barred[1] != beta:
            barred = beta * log_eta + np.where(self._is_open, 0, _BARRED)
            self._barred = (log_eta, beta, barred, _others_in_order(-barred))
        return self._barred[2:]

    def _heuristic(self, settings: Settings) -> tuple[np.ndarray, np.ndarray]:
        """log₂ η, and for each city the others by falling η. Under a user's array that is not the order by distance."""
        table = settings.rules.heuristic.log_table
        if table is None:
            return self._log_eta, self._by_distance
        if self._own_heuristic is None or self._own_heuristic[0] is not table:
            self._own_heuristic = (table, _others_in_order(-table))
        return self._own_heuristic

    def evaluate(self, last: Cycle, picks: np.ndarray, solutions: np.ndarray) -> Ants:
        lengths = np.empty(len(solutions))
        hashes = np.empty(len(solutions), np.int64)
        rewarded = last.deposits.rewarded if last.deposits else NO_TOUR
        best_ant, mean, similarity, distance = tally_tours(
            solutions, self.distances, self.symmetric, self._tags, rewarded, self.seed, last.number + 1,
            np.zeros(self.n), self._users, lengths, hashes,
        )  # fmt: skip
        if self._is_open is not None:
            of_tours = lengths[lengths < self.instance.toll]
            mean = float(of_tours.mean()) if len(of_tours) else math.nan
        distance = distance if last.ants else math.nan
        return Ants(picks, solutions, lengths, hashes, best_ant, mean, similarity, distance, self.instance.toll)

    def neighbours(self, settings: Settings) -> np.ndarray:
        """The cities that an ant keeps to, uint16 [n, k], by number. k is 0 where that would leave no city out."""
        k = settings.neighbours if settings.neighbours < self.n - 1 else 0
        if k not in self._neighbours:
            self._neighbours[k] = np.ascontiguousarray(np.sort(self._by_distance[:, :k]))
        return self._neighbours[k]

    def roads(self, count: int) -> Roads:
        """Each city's `count` nearest cities, or all if there are fewer."""
        if count not in self._roads:
            nearest = self._by_distance[:, :count].copy()
            near = np.take_along_axis(self.distances, nearest, axis=1)
            self._roads[count] = Roads(self.distances, nearest, near, self.symmetric)
        return self._roads[count]

    @cached_property
    def _by_distance(self) -> np.ndarray:
        return _others_in_order(self.distances)

    @cached_property
    def _nearest_neighbour_length(self) -> float:
        tour = [0]
        barred = np.zeros(self.n)
        while len(tour) < self.n:
            barred[tour[-1]] = math.inf
            tour.append(int((self.distances[tour[-1]] + barred).argmin()))
        if self._is_open is None:
            return self.instance.length(tour)
        longest_road = self.distances.max(where=self._is_open, initial=0)
        return float(np.minimum(self.distances[tour, np.roll(tour, -1)], longest_road).sum())


def _others_in_order(costs: np.ndarray) -> np.ndarray:
    """For each city the others, by rising cost of the step to them: uint16 [n, n − 1]."""
    orders = (np.argsort(row, kind="stable").astype(np.uint16) for row in costs)
    return np.array([order[order != city] for city, order in enumerate(orders)])


# The two rules that the kernels have built in. rules.py offers them.


def nearness(cities: Cities, settings: Settings, tour: PartialTour) -> np.ndarray:
    return tour.log_nearness


def last_edges(problem: TourProblem, picks: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The edge to the last pick, and with the last city of all the way home too."""
    way = np.append(picks[-2:], picks[0]) if len(picks) == problem.n else picks[-2:]
    starts = way[:-1]
    ends = way[1:]
    if problem.symmetric:
        return np.append(starts, ends), np.append(ends, starts)
    return starts, ends
