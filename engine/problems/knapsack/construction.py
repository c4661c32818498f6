"""Lays a core's numbers out for the kernels, and has the ants build their knapsacks."""

from functools import cached_property
from typing import Any

import numpy as np

from engine.colony.ant import faintest_trail
from engine.colony.settings import Settings
from engine.colony.state import FAINTEST, Built, Memory
from engine.kernels import roulette
from engine.kernels.best_or_roulette import build_in_step
from engine.kernels.keyed import build_by_keys, sorting_network
from engine.kernels.lanes import LANES, TEAM
from engine.kernels.scores import log_scores, scale_links
from engine.kernels.wheel import GROUP, Team
from engine.problems.knapsack.core import Core
from engine.problems.knapsack.heuristics import log_heuristic, shares
from engine.problems.knapsack.instance import Instance, whole_numbers

_LINKING = {"items": roulette.NO_LINKS, "path": roulette.PATH_LINKS, "pairs": roulette.PAIR_LINKS}


def aligned(rows: int, columns: int = LANES, kind: type = np.float32) -> np.ndarray:
    """Zeros that start on a cache line, so that no vector straddles two."""
    spare: np.ndarray = np.zeros(rows * columns + 64, kind)
    return spare[-spare.ctypes.data % 64 // spare.itemsize :][: rows * columns].reshape(rows, columns)


def _in_fours(numbers: np.ndarray) -> np.ndarray:
    """[n, m] as float32 [rows · m, 4]: four items side by side, with zeros up to a multiple of TEAM items."""
    padded = np.pad(numbers, ((0, -len(numbers) % TEAM), (0, 0))).astype(np.float32)
    return np.ascontiguousarray(padded.reshape(-1, 4, numbers.shape[1]).swapaxes(1, 2)).reshape(-1, 4)


class Builder:
    """Holds scratch space, so one thread at a time may use it. Items are counted within the core."""

    def __init__(self, instance: Instance, settings: Settings, core: Core, seed: int, halt: np.ndarray) -> None:
        self.instance, self.core, self.seed, self.halt = instance, core, seed, halt
        self.n = len(core.items)
        self.weights = np.ascontiguousarray(whole_numbers(instance).weights.T[core.items])
        fits = (self.weights <= core.room).all(axis=1)
        self.fitting = np.flatnonzero(fits)
        self.log_eta = log_heuristic(instance, settings)[core.items]
        # Scores are scaled to a top of 1; an item that never fits must not set that scale.
        self.log_eta[~fits] = self.log_eta.min()
        self._exact, self._log_base = np.empty(self.n), np.zeros(self.n + -self.n % TEAM, np.float32)

    def build(self, settings: Settings, memory: Memory, cycle: int, first: np.ndarray) -> Built:
        """What `colony.ant.send_ants` gives. `first` and the picks count items in the whole instance."""
        picks, held = np.empty((settings.ants, self.n), np.int16), np.zeros((settings.ants, self.n), bool)
        picks.fill(-1)
        narrowed = self.n < self.instance.n
        if narrowed:
            first = np.where(first < 0, -1, self.core.items.searchsorted(first))
        common = (first, self.seed, cycle, self.halt, picks, held)
        trails = memory.trails
        if settings.choose == "roulette":
            self._by_roulette(settings, trails, common)
        else:
            trails, worn = trails.copy(), trails[self.core.items]
            numbers = (
                settings.alpha,
                settings.beta,
                settings.q0,
                settings.xi,
                memory.starting_trail,
                faintest_trail(trails),
            )
            build_in_step(self._items, self.log_eta, settings.heuristic == "dynamic", worn, numbers, *common)
            trails[self.core.items] = worn
        if narrowed:
            picks = np.append(self.core.items, -1).astype(np.int16)[picks]
        return Built(picks, self.core.widen(held), trails)

    def _by_roulette(self, settings: Settings, trails: np.ndarray, common: tuple[Any, ...]) -> None:
        on_items, logs = settings.trails == "items", self._log_base
        own = trails if on_items else self._exact[:0]
        log_scores(self.log_eta, settings.beta, own, self.core.items, settings.alpha, FAINTEST, self._exact, logs)
        # With one resource the dynamic heuristic scales all candidates alike, so it changes no probability.
        beta = settings.beta if settings.heuristic == "dynamic" and self.instance.m > 1 else 0.0
        alpha = 0.0 if on_items else settings.alpha

        if alpha or beta:
            links = self._links if alpha else self._scratch.wheel  # then any matrix will do
            if alpha:
                scale_links(trails, max(trails.max(), 1e-270), FAINTEST, links)
            linking, fours = _LINKING[settings.trails], logs.reshape(-1, 4)
            roulette.build_by_roulette(
                self._items, self._scratch, fours, np.exp2(fours), links, linking, alpha, beta, *common
            )
        else:
            build_by_keys(self.weights, self.core.room, *self._sorting, logs, *common)

    @cached_property
    def _items(self) -> roulette.Items:
        parts = shares(self.instance, self.instance.capacities).T[self.core.items]
        parts /= np.maximum(parts.sum(axis=1, keepdims=True), 1e-300)
        heaviest = self.weights.max(axis=0).astype(np.float32)
        capacities = whole_numbers(self.instance).capacities.astype(np.float32)
        rough, parts = _in_fours(self.weights), _in_fours(np.pad(parts, ((0, 0), (0, -self.instance.m % GROUP))))
        return roulette.Items(self.weights, self.core.room, rough, heaviest, capacities, parts, self.fitting)

    @cached_property
    def _scratch(self) -> roulette.Scratch:
        rows, m, count = len(self._log_base) // 4, self.instance.m, roulette.TEAMS
        shapes = (rows, LANES), (rows, LANES), (m, TEAM), (m + -m % GROUP, TEAM), (2, TEAM)
        candidates, factor, left, pressure, spins = (aligned(count * a, b).reshape(count, a, b) for a, b in shapes)
        open_rows, room, opened, busy, chosen, last, sizes = (
            np.zeros((count, *shape), np.int64) for shape in ((rows,), (TEAM, m), (), (), (TEAM,), (TEAM,), (TEAM,))
        )
        teams = Team(candidates, factor, open_rows, room, left, pressure, spins, chosen)
        return roulette.Scratch(teams, aligned(rows), opened, busy, last, sizes)

    @cached_property
    def _links(self) -> np.ndarray:
        return aligned(self.n + 1, self._log_base.size)

    @cached_property
    def _sorting(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        return sorting_network(self.n), aligned(2 * self.n, TEAM), self.core.room.copy()
