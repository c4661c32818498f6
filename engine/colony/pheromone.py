"""The rules for trails: how they start, who deposits how much, and their bounds."""

import math

import numpy as np

from engine.colony.parameters import Settings
from engine.colony.state import Ants, Bounds, Deposits, Knapsack, Memory
from engine.kernels import deposit as kernels
from engine.kernels.random_numbers import TRAILS, uniforms

_LEAST_RHO = 1e-6  # τmax = deposit / ρ needs a divisor


def first_trails(settings: Settings, n: int, seed: int, cycle: int) -> tuple[np.ndarray, Bounds]:
    """A rule has no bounds before its first knapsack, so its trails, like unbounded ones, stand at 1."""
    bounds = Bounds(settings.tau_min, settings.tau_max) if settings.bounds == "fixed" else Bounds(0.0, math.inf)
    trails = np.full((n,) if settings.trails == "items" else (n, n), bounds.high if bounds.high < math.inf else 1.0)
    if settings.start == "random":
        trails *= uniforms(seed, cycle, TRAILS, trails.size).reshape(trails.shape)
        if settings.trails == "pairs":
            trails = np.triu(trails) + np.triu(trails, 1).T
    return clamp(trails, bounds), bounds


def evaporate(trails: np.ndarray, rho: float) -> np.ndarray:
    """Returns a new array, on which the other two steps work in place."""
    return trails * (1 - rho)


def deposit(trails: np.ndarray, settings: Settings, deposits: Deposits) -> np.ndarray:
    match settings.trails:
        case "items":
            kernels.on_items(trails, deposits.solutions, deposits.amounts)
        case "pairs":
            kernels.on_pairs(trails, deposits.solutions, deposits.amounts)
        case "path":
            kernels.on_paths(trails, deposits.picks, deposits.amounts)
    return trails


def clamp(trails: np.ndarray, bounds: Bounds) -> np.ndarray:
    return trails.clip(bounds.low, bounds.high, out=trails)


def choose_deposits(
    settings: Settings, ants: Ants, winner: Knapsack, leader: Knapsack, age: int, all_profits: float
) -> Deposits:
    """`winner` is the cycle's best, `leader` the best so far, and `age` counts cycles since the last reset."""
    who = settings.depositor
    if who == "schedule":
        every = 3 if age <= 9 else 2 if age <= 24 else 1
        who = "cycle-best" if age % every else "best-so-far"
    if who in ("cycle-best", "best-so-far"):
        one = winner if who == "cycle-best" else leader
        amounts = np.array([_amount(settings, one.profit, leader.profit, all_profits)])
        return Deposits(one.held[None], one.picks[None], amounts, one.held, who)

    count = 0 if who == "none" else settings.ants
    solutions, picks = ants.solutions[:count], ants.picks[:count]
    laid = [_amount(settings, profit, leader.profit, all_profits) for profit in ants.profits[:count].tolist()]
    if who == "all-and-best":
        solutions, picks = np.vstack([solutions, leader.held]), np.vstack([picks, leader.picks])
        laid.append(settings.ants * _amount(settings, leader.profit, leader.profit, all_profits))
    return Deposits(solutions, picks, np.array(laid), winner.held, who)


def _amount(settings: Settings, profit: float, best: float, all_profits: float) -> float:
    match settings.amount:
        case "gap":
            return 1 / (1 + (best - profit))
        case "relative-gap":
            return 1 / (1 + (best - profit) / (best or 1))
        case "share":
            return profit / (all_profits or 1)
    amount = 1 / (all_profits - profit or 1)
    if settings.bounds == "fixed":
        # Ke's amount is tiny, and his τmax is the best's amount / ρ. Keep that proportion to a fixed τmax,
        # or every trail would sink to τmin.
        amount *= (all_profits - best or 1) * settings.rho * settings.tau_max
    return amount


def next_bounds(settings: Settings, memory: Memory, ants: Ants, leader: Knapsack, all_profits: float) -> Bounds:
    """`memory` is the last cycle's, so `leader` is its leader unless this cycle gained."""
    if not settings.ruled:
        return Bounds(settings.tau_min, settings.tau_max) if settings.bounds == "fixed" else memory.bounds

    # Stützle and Hoos: τmax is where a trail settles if the best knapsack feeds it for ever.
    feeders = {"all": settings.ants, "all-and-best": 2 * settings.ants}.get(settings.depositor, 1)
    fed = feeders * _amount(settings, leader.profit, leader.profit, all_profits)
    high = (fed or 1) / max(settings.rho, _LEAST_RHO)
    n = len(memory.core.items)
    q = settings.p_best ** (1 / n)
    epsilon = (1 - q) / ((n / 2 - 1) * q) if n > 2 else 1.0

    lift = 1.0
    if settings.bounds == "dynamic" and leader is memory.leader:
        bunched = ants.avg_distance < settings.gamma and memory.bounds.low < memory.bounds.high
        lift = min(memory.bounds.lift * settings.growth, 1e300) if bunched else memory.bounds.lift
    return Bounds(min(epsilon * lift, 1.0) * high, high, lift)


def reset_is_due(settings: Settings, ants: Ants, cycle: int, memory: Memory) -> bool:
    assert memory.leader
    if settings.reset == "converged":
        return cycle > memory.began + 1 and ants.avg_distance < settings.gamma
    return settings.reset == "stalled" and cycle - memory.leader.cycle >= settings.patience
