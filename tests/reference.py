"""The algorithms written the slow, obvious way, one number at a time. Tests hold the kernels to this."""

from fractions import Fraction
from itertools import combinations, pairwise, permutations

import numpy as np

from engine import Instance
from engine.problems.knapsack.relaxation import relax


def random_instance(seed, n, m, tightness=0.5):
    """Profits have decimals, so that no two knapsacks tie."""
    random = np.random.default_rng(seed)
    weights = random.integers(1, 100, (m, n))
    profits = (weights.mean(axis=0) + 50 * random.random(n)).round(5)
    return Instance(profits, weights, np.floor(weights.sum(axis=1) * tightness))


def decimal(value):
    return Fraction(repr(float(value)))


def room_left(instance, items):
    rows = zip(instance.weights, instance.capacities, strict=True)
    return [decimal(capacity) - sum(decimal(row[j]) for j in items) for row, capacity in rows]


def fits(instance, items):
    return min(room_left(instance, items)) >= 0


def profit(instance, items):
    return float(sum(decimal(instance.profits[j]) for j in items))


def candidates(instance, items):
    room = room_left(instance, items)
    return [
        j
        for j in range(instance.n)
        if j not in items and all(decimal(r) <= d for r, d in zip(instance.weights[:, j], room, strict=True))
    ]


def optimum(instance):
    subsets = (s for size in range(instance.n + 1) for s in combinations(range(instance.n), size))
    return max(profit(instance, s) for s in subsets if fits(instance, s))


def heuristic(instance, settings, items, j):
    p, r = instance.profits[j], instance.weights[:, j]
    static = sum(r / instance.capacities)
    match settings.heuristic:
        case "dynamic":
            return p / sum(w / float(d) for w, d in zip(r, room_left(instance, items), strict=True) if w)
        case "static":
            return p / static
        case "squared":
            return (p / static) ** 2
        case "schiff":
            return p / static**2
        case "shadow-price":
            return p / sum(relax(instance).prices * r)
        case "profit":
            return p**settings.d1
        case "per-largest":
            return p**settings.d1 / (max(r) or 1) ** settings.d2
        case "per-sum":
            return p**settings.d1 / (sum(r) or 1) ** settings.d2


def factor(settings, trails, items, j):
    if settings.trails == "items":
        return trails[j]
    if not items:
        return 1.0
    return trails[items[-1], j] if settings.trails != "pairs" else sum(trails[k, j] for k in items)


def probabilities(instance, settings, trails, items):
    """The chance of each candidate after `items`, which are in the order picked."""
    options = candidates(instance, items)
    if not items and settings.first_item == "uniform":
        return {j: 1 / len(options) for j in options}
    etas = {j: heuristic(instance, settings, items, j) for j in options}
    scores = {
        j: factor(settings, trails, items, j) ** settings.alpha * (etas[j] / max(etas.values())) ** settings.beta
        for j in options
    }
    return {j: score / sum(scores.values()) for j, score in scores.items()}


def law(instance, settings, trails, items=(), chance=1.0):
    """The chance of every complete sequence of picks."""
    chances = probabilities(instance, settings, trails, items)
    if not chances:
        return {items: chance}
    return {
        path: p
        for j in chances
        for path, p in law(instance, settings, trails, (*items, j), chance * chances[j]).items()
    }


def amount(instance, settings, value, best):
    total = sum(instance.profits)
    return {
        "gap": 1 / (1 + best - value),
        "relative-gap": 1 / (1 + (best - value) / best),
        "shortfall": 1 / (total - value),
        "share": value / total,
    }[settings.amount]


def updated(settings, trails, deposits, low, high):
    """`deposits` are pairs of picks and an amount."""
    trails = trails * (1 - settings.rho)
    for items, laid in deposits:
        steps = list(pairwise(items))
        places = {
            "items": items,
            "path": steps,
            "path-both-ways": steps + [(j, i) for i, j in steps],
            "pairs": permutations(items, 2),
        }[settings.trails]
        for place in places:
            trails[place] += laid
    return np.minimum(np.maximum(trails, low), high)


def similarity(solutions):
    """Items shared by the average pair, over items in the average solution."""
    shared = [len(a & b) for a, b in combinations(solutions, 2)]
    return np.mean(shared) / np.mean([len(s) for s in solutions])


def exchanged(instance, items, repeat):
    items = set(items)
    while True:
        outside = [j for j in range(instance.n) if j not in items]
        entering = [*combinations(outside, 1), *combinations(outside, 2)]
        neighbours = [items - {out} | set(new) for out in items for new in entering]
        gaining = [s for s in neighbours if sum(instance.profits[list(s)]) > sum(instance.profits[list(items)])]
        better = [s for s in gaining if fits(instance, s)]
        if not better:
            return items
        items = max(better, key=lambda s: profit(instance, s))
        while options := candidates(instance, items):
            items.add(max(options, key=lambda j: instance.profits[j]))
        if not repeat:
            return items
