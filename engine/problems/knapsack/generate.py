"""Random instances, by the recipes of the papers. One seed gives one instance."""

from numbers import Integral

import numpy as np

from engine.errors import InputError
from engine.limits import check_size
from engine.problems.knapsack.instance import Instance


def chu_beasley(
    items: int, resources: int, tightness: float = 0.25, correlation: float = 1.0, seed: int = 1
) -> Instance:
    """Weights uniform in 1..1000, and each capacity `tightness` times its row's sum.

    A profit is a base plus 500 × uniform. With `correlation` 1, Chu and Beasley's recipe, the base is the
    item's own mean weight. With 0 it is the mean weight of an unrelated item; between them it is a blend.
    """
    random = _random(items, resources, seed)
    if not 0 < tightness <= 1:
        raise InputError(f"The tightness must be above 0 and at most 1, not {tightness}.")
    if not 0 <= correlation <= 1:
        raise InputError(f"The correlation must be from 0 to 1, not {correlation}.")
    weights = random.integers(1, 1000, (resources, items), endpoint=True)
    bonus = 500 * random.random(items)
    own = weights.mean(axis=0)
    base = correlation * own + (1 - correlation) * random.permutation(own)
    name = f"random-{resources}x{items}-t{tightness:g}-c{correlation:g}-s{seed}"
    return Instance(np.rint(base + bonus), weights, np.rint(tightness * weights.sum(axis=1)), name=name)


def schiff(items: int = 300, capacity: float = 3000, seed: int = 1) -> Instance:
    """One resource, with profits uniform in 1..10 and weights uniform in 1..100."""
    random = _random(items, 1, seed)
    profits = random.integers(1, 10, items, endpoint=True)
    weights = random.integers(1, 100, items, endpoint=True)
    return Instance(profits, weights, capacity, name=f"schiff-{items}-b{capacity:g}-s{seed}")


def _random(items: int, resources: int, seed: int) -> np.random.Generator:
    for what, value in (("number of items", items), ("number of resources", resources), ("seed", seed)):
        if not isinstance(value, Integral) or value < 0:
            raise InputError(f"The {what} must be a whole number, zero or more, not {value}.")
    check_size(items, resources)
    return np.random.default_rng(seed)
