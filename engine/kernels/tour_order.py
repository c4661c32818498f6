"""A tour that local search works on: the cities in order, and each city's place in that order."""

from typing import NamedTuple

import numpy as np

from engine.kernels.jit import inlined


class Order(NamedTuple):
    cities: np.ndarray  # uint16 [n]
    places: np.ndarray  # uint16 [n]
    symmetric: bool  # whether the tour may end up turned round as a whole


@inlined
def beside(order: Order, city: int, way: int) -> int:
    """The next city if `way` is 1, and the one before if it is −1."""
    place = np.int64(order.places[city]) + way
    return order.cities[0 if place == len(order.cities) else place]


@inlined
def steps(order: Order, start: int, end: int, way: int) -> np.int64:
    """How many steps it takes from `start` to `end`, going that way."""
    count = (np.int64(order.places[end]) - np.int64(order.places[start])) * way
    return count + len(order.cities) if count < 0 else count


@inlined
def turn(order: Order, before: int, first: int, last: int) -> None:
    """Turn round the stretch from `first` to `last`, which begins beside the city `before`."""
    cities, places, n = order.cities, order.places, len(order.cities)
    if beside(order, before, 1) != first:
        first, last = last, first
    low, high, size = np.int64(places[first]), np.int64(places[last]), steps(order, first, last, 1) + 1
    if order.symmetric and 2 * size > n:  # turning all the rest gives the same tour, and is less work
        low, high, size = high + 1, low - 1, n - size
    for _ in range(size // 2):
        low, high = low - n if low == n else low, high + n if high < 0 else high
        i, j = np.uint64(low), np.uint64(high)
        one, other = cities[i], cities[j]
        cities[i], cities[j], places[other], places[one] = other, one, i, j
        low, high = low + 1, high - 1
