"""What each sample is, and what it is good for."""

from engine.problems.knapsack.generate import chu_beasley, schiff
from engine.problems.knapsack.instance import Instance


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
