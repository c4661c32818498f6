"""Lays a core's numbers out for the kernels, and has the ants build their knapsacks."""

from functools import cached_property

import numpy as np

from engine.colony.ant import faintest_trail
from engine.colony.rules.trails import on_items, on_pairs, on_path
from engine.colony.settings import Settings
from engine.colony.state import FAINTEST, Built, Cycle
from engine.kernels import roulette
from engine.kernels.best_or_roulette import build_in_step
from engine.kernels.keyed import build_by_keys, sorting_network
from engine.kernels.lanes import LANES, TEAM
from engine.kernels.scores import log_scores, scale_links
from engine.kernels.wheel import GROUP, Team
from engine.problems.knapsack.core import KnapsackCore
from engine.problems.knapsack.heuristics import log_heuristic, shares
from engine.problems.knapsack.instance import Instance, whole_numbers

# The ways to read the trails that the roulette kernel knows, by the function that does the same for a plain ant.
LINKING = {on_items: roulette.NO_LINKS, on_path: roulette.PATH_LINKS, on_pairs: roulette.PAIR_LINKS}
_NO_TRAILS = np.empty(0)


def aligned(rows: int, columns: int = LANES, kind: type = np.float32) -> np.ndarray:
    """Zeros that start on a cache line, so that no vector straddles two."""
    spare: np.ndarray = np.zeros(rows * columns + 64, kind)
    return spare[-spare.ctypes.data % 64 // spare.itemsize :][: rows * columns].reshape(rows, columns)


def _in_fours(numbers: np.ndarray) -> np.ndarray:
    """[n, m] as float32 [rows · m, 4]: four items side by side, with zeros up to a multiple of TEAM items."""
    padded = np.pad(numbers, ((0, -len(numbers) % TEAM), (0, 0))).astype(np.float32)
    return np.ascontiguousarray(padded.reshape(-1, 4, numbers.shape[1]).swapaxes(1, 2)).reshape(-1, 4)


def _floats_for_each_team(rows: int, columns: int) -> np.ndarray:
    return aligned(roulette.TEAMS * rows, columns).reshape(roulette.TEAMS, rows, columns)


def _integers_for_each_team(*shape: int) -> np.ndarray:
    return np.zeros((roulette.TEAMS, *shape), np.int64)


class Builder:
    """The compiled ants of one core. Its two ways to build give what `colony.ant.send_ants` gives.

    The kernels count items within the core. It holds scratch space, so one thread at a time may use it.
    """

    def __init__(self, instance: Instance, settings: Settings, core: KnapsackCore, seed: int, halt: np.ndarray) -> None:
        self.instance = instance
        self.core = core
        self.seed = seed
        self.halt = halt
        self.n = len(core.items)
        self._has_all_items = self.n == instance.n
        self.weights = np.ascontiguousarray(whole_numbers(instance).weights.T[core.items])
        fits = (self.weights <= core.room).all(axis=1)
        self.fitting = np.flatnonzero(fits)
        self._dynamic = not settings.rules.heuristic.fixed
        self.log_eta = log_heuristic(instance, settings)[core.items]
        # Scores are scaled to a top of 1; an item that never fits must not set that scale.
        self.log_eta[~fits] = self.log_eta.min()
        self._exact = np.empty(self.n)
        self._log_base = np.zeros(self.n + -self.n % TEAM, np.float32)  # log₂ of what stays fixed in an item's score
        self._log_base_in_fours = self._log_base.reshape(-1, 4)
        self._no_picks = np.full((0, self.n), -1, np.int16)

    def by_roulette(self, settings: Settings, last: Cycle, first: np.ndarray) -> Built:
        trails = last.memory.trails
        linking = LINKING[settings.rules.trails.function]
        linked = linking != roulette.NO_LINKS
        item_trails = _NO_TRAILS if linked else trails
        log_scores(
            self.log_eta, settings.beta, item_trails, self.core.items, settings.alpha, FAINTEST, self._exact,
            self._log_base,
        )  # fmt: skip

        # The powers of those factors of a score that change from step to step, or 0 where they do not.
        # With one resource the dynamic heuristic scales all candidates alike, so it changes no probability.
        alpha = settings.alpha if linked else 0.0
        beta = settings.beta if self._dynamic and self.instance.m > 1 else 0.0

        picks, held = self._empty_knapsacks(settings.ants)
        ants = (self._within_core(first), self.seed, last.number + 1, self.halt, picks, held)
        if alpha or beta:
            links = self._scaled_links(trails) if alpha else self._scratch.wheel  # unread, so any matrix will do
            fours = self._log_base_in_fours
            roulette.build_by_roulette(
                self._items, self._scratch, fours, np.exp2(fours), links, linking, alpha, beta, *ants
            )
        else:
            build_by_keys(self.weights, self.core.room, *self._sorting, self._log_base, *ants)
        return self._among_all_items(picks, held, trails)

    def by_best_or_roulette(self, settings: Settings, last: Cycle, first: np.ndarray) -> Built:
        trails = last.memory.trails.copy()
        worn = trails[self.core.items]
        starting_trail = last.memory.starting_trail
        numbers = (settings.alpha, settings.beta, settings.q0, settings.xi, starting_trail, faintest_trail(trails))
        picks, held = self._empty_knapsacks(settings.ants)
        ants = (self._within_core(first), self.seed, last.number + 1, self.halt, picks, held)
        build_in_step(self._items, self.log_eta, self._dynamic, worn, numbers, *ants)
        trails[self.core.items] = worn
        return self._among_all_items(picks, held, trails)

    def _empty_knapsacks(self, ants: int) -> tuple[np.ndarray, np.ndarray]:
        """For a kernel to fill: each ant's picks, and which items it holds."""
        if len(self._no_picks) != ants:
            self._no_picks = np.full((ants, self.n), -1, np.int16)
        return self._no_picks.copy(), np.zeros((ants, self.n), bool)

    def _within_core(self, first: np.ndarray) -> np.ndarray:
        if self._has_all_items:
            return first
        return np.where(first < 0, -1, self.core.items.searchsorted(first))

    def _among_all_items(self, picks: np.ndarray, held: np.ndarray, trails: np.ndarray) -> Built:
        if self._has_all_items:
            return Built(picks, held, trails)
        picks = np.append(self.core.items, -1).astype(np.int16)[picks]
        return Built(picks, self.core.widen(held), trails)

    def _scaled_links(self, trails: np.ndarray) -> np.ndarray:
        scale_links(trails, max(trails.max(), 1e-270), FAINTEST, self._links)
        return self._links

    @cached_property
    def _items(self) -> roulette.Items:
        parts = shares(self.instance, self.instance.capacities).T[self.core.items]
        parts /= np.maximum(parts.sum(axis=1, keepdims=True), 1e-300)
        heaviest = self.weights.max(axis=0).astype(np.float32)
        capacities = whole_numbers(self.instance).capacities.astype(np.float32)
        rough = _in_fours(self.weights)
        parts = _in_fours(np.pad(parts, ((0, 0), (0, -self.instance.m % GROUP))))
        return roulette.Items(self.weights, self.core.room, rough, heaviest, capacities, parts, self.fitting)

    @cached_property
    def _scratch(self) -> roulette.Scratch:
        rows = len(self._log_base) // 4
        m = self.instance.m
        teams = Team(
            candidates=_floats_for_each_team(rows, LANES),
            factor=_floats_for_each_team(rows, LANES),
            open=_integers_for_each_team(rows),
            room=_integers_for_each_team(TEAM, m),
            left=_floats_for_each_team(m, TEAM),
            pressure=_floats_for_each_team(m + -m % GROUP, TEAM),
            spins=_floats_for_each_team(2, TEAM),
            chosen=_integers_for_each_team(TEAM),
        )
        return roulette.Scratch(
            teams,
            wheel=aligned(rows),
            rows=_integers_for_each_team(),
            busy=_integers_for_each_team(),
            last=_integers_for_each_team(TEAM),
            sizes=_integers_for_each_team(TEAM),
        )

    @cached_property
    def _links(self) -> np.ndarray:
        return aligned(self.n + 1, self._log_base.size)

    @cached_property
    def _sorting(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        return sorting_network(self.n), aligned(2 * self.n, TEAM), self.core.room.copy()
