"""What each sample is, and what it is good for."""

import numpy as np

from engine.problems.knapsack.generate import chu_beasley, schiff
from engine.problems.knapsack.instance import Instance
from engine.problems.tour.cities import Cities
from engine.problems.tour.generate import random_cities


def _invented(capacities: dict[str, float], items: dict[str, tuple[float, ...]]) -> Instance:
    """`items` gives each item's profit, then its weights."""
    profits, *weights = zip(*items.values(), strict=True)
    return Instance(profits, weights, list(capacities.values()), item_names=items, resource_names=capacities)


PICNIC = _invented(
    {"weight": 10},
    {
        "sandwiches": (9, 3),
        "lemonade": (8, 4),
        "cake": (5, 2),
        "melon": (6, 6),
        "cherries": (4, 1),
        "blanket": (7, 5),
    },
)

# The sculpture has the best ratio, and leaves no room for any of the three next best.
GREEDY_TRAP = _invented(
    {"weight": 20},
    {
        "sculpture": (66, 11),
        "painting": (55, 10),
        "tapestry": (54, 10),
        "clock": (50, 10),
        "mirror": (12, 6),
        "vase": (7, 4),
        "lamp": (8, 5),
        "book": (3, 3),
    },
)

EXPEDITION = _invented(
    {"weight (kg)": 15, "volume (l)": 40, "cost (€)": 600},
    {
        "tent": (90, 3.5, 12, 220),
        "sleeping bag": (80, 1.5, 14, 140),
        "stove": (45, 1.2, 3, 60),
        "food": (85, 4.5, 8, 70),
        "water filter": (55, 0.4, 1, 80),
        "rope": (40, 3.2, 6, 90),
        "first aid kit": (50, 0.8, 2, 35),
        "radio": (48, 0.6, 1, 190),
        "camera": (30, 1.1, 2, 210),
        "warm jacket": (52, 1, 9, 110),
        "ice axe": (28, 0.7, 3, 65),
        "spare water": (42, 4, 4, 5),
    },
)

SAMPLES = {
    "cb-5x100": (
        chu_beasley(100, 5, seed=1),
        "100 items and 5 resources, the size that the papers start with.",
    ),
    "picnic": (PICNIC, "Six items and one basket: small enough to work one ant by hand."),
    "greedy-trap": (GREEDY_TRAP, "Eight lots at an auction. Taking the best ratio first is a mistake."),
    "expedition": (EXPEDITION, "Twelve pieces of kit, limited by weight, volume and cost at once."),
    "cb-5x100-loose": (
        chu_beasley(100, 5, 0.75, seed=2),
        "Room for three items in four, so knapsacks look alike.",
    ),
    "cb-10x100": (chu_beasley(100, 10, seed=3), "100 items and 10 resources: harder to fill evenly."),
    "cb-30x100": (chu_beasley(100, 30, seed=4), "100 items and 30 resources: the LP bound is far off."),
    "cb-5x250": (chu_beasley(250, 5, seed=5), "250 items and 5 resources: the variants begin to part."),
    "cb-5x500": (chu_beasley(500, 5, seed=6), "500 items and 5 resources: trails on pairs grow costly."),
    "cb-10x500": (chu_beasley(500, 10, seed=7), "500 items and 10 resources: hard for an exact solver."),
    "cb-30x500": (
        chu_beasley(500, 30, seed=8),
        "500 items and 30 resources, Chu and Beasley's largest size.",
    ),
    "schiff-300": (schiff(300, 3000, seed=9), "300 items and one resource, as in Schiff's experiments."),
}


def _named(points: dict[str, tuple[float, float]], metric: str = "euclidean") -> Cities:
    return Cities(list(points.values()), metric=metric, city_names=points)


def _windy(cities: Cities) -> Cities:
    """A wind blows east in the northern half and west in the southern. It shortens a way or lengthens it."""
    assert cities.points is not None
    x, y = cities.points.T
    wind = np.sign(y[:, None] + y - 1000) * (x - x[:, None])
    return Cities(distances=np.rint(cities.distances - wind / 2))


VILLAGES = _named(
    {
        "Ash": (12, 68),
        "Birch": (58, 44),
        "Cedar": (84, 78),
        "Dell": (22, 14),
        "Elm": (44, 86),
        "Fern": (92, 26),
        "Glen": (36, 52),
        "Holt": (62, 8),
        "Ivy": (6, 38),
        "Juniper": (68, 62),
    }
)

# The nearest house is always across the street, so the nearest neighbour zigzags and ends far from home.
NEAREST_TRAP = Cities([(x, y) for x in (0, 40, 82, 126, 172, 220, 270, 322) for y in (0, 36)])

CAPITALS = _named(
    {
        "Amsterdam": (52.37, 4.90),
        "Athens": (37.98, 23.73),
        "Belgrade": (44.82, 20.46),
        "Berlin": (52.52, 13.40),
        "Bern": (46.95, 7.45),
        "Brussels": (50.85, 4.35),
        "Bucharest": (44.43, 26.10),
        "Budapest": (47.50, 19.04),
        "Copenhagen": (55.68, 12.57),
        "Dublin": (53.35, -6.26),
        "Helsinki": (60.17, 24.94),
        "Kyiv": (50.45, 30.52),
        "Lisbon": (38.72, -9.14),
        "London": (51.51, -0.13),
        "Madrid": (40.42, -3.70),
        "Oslo": (59.91, 10.75),
        "Paris": (48.86, 2.35),
        "Prague": (50.08, 14.44),
        "Riga": (56.95, 24.11),
        "Rome": (41.90, 12.50),
        "Sofia": (42.70, 23.32),
        "Stockholm": (59.33, 18.07),
        "Vienna": (48.21, 16.37),
        "Warsaw": (52.23, 21.01),
    },
    "great-circle",
)

TOUR_SAMPLES = {
    "towns-50": (random_cities(50, seed=1), "50 towns spread evenly, the size that the textbooks start with."),
    "villages": (VILLAGES, "Ten villages: small enough to work one ant by hand."),
    "nearest-trap": (NEAREST_TRAP, "16 houses on a street. Always going to the nearest one is a mistake."),
    "capitals": (CAPITALS, "24 European capitals, in km as the crow flies."),
    "windy-20": (_windy(random_cities(20, seed=2)), "20 towns in a wind, so the way back differs from the way there."),
    "towns-30": (random_cities(30, seed=3), "30 towns: few enough to see every trail."),
    "towns-100": (random_cities(100, seed=4), "100 towns: the variants begin to part."),
    "clusters-200": (random_cities(200, 8, seed=5), "200 towns in clusters, with long ways between them."),
    "towns-500": (random_cities(500, seed=6), "500 towns: hard without local search."),
}
