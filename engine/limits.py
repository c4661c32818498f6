"""Sizes past which antlab refuses at once, before it allocates anything."""

from engine.errors import InputError, LimitError

MAX_FILE_BYTES = 50_000_000
MAX_ITEMS = 20_000
MAX_RESOURCES = 200
MAX_PAIR_ITEMS = 3_000
MAX_CITIES = 3_000
MAX_ROADS = 250_000  # in a list of them
MAX_ANTS = 10_000
MAX_CHOICES = 1_000_000  # things x options


def check_size(items: int, resources: int) -> None:
    """Refuse a problem that is empty or too large."""
    if items < 1 or resources < 1:
        raise InputError("An instance needs at least one item and one resource.")
    if items > MAX_ITEMS:
        raise LimitError(f"{items:,} items are past the limit of {MAX_ITEMS:,} items.")
    if resources > MAX_RESOURCES:
        raise LimitError(f"{resources:,} constraints are past the limit of {MAX_RESOURCES} constraints.")


def check_choices(things: int, options: int) -> None:
    """Refuse a problem with too many things, too many options, or too many trails for the two together."""
    if things * options > MAX_CHOICES:
        raise InputError(
            f"{things:,} things with {options:,} options each need {things * options:,} trails, which is past the "
            f"limit of {MAX_CHOICES:,} for n times options. Solve a part of the things, or offer fewer options."
        )
    for count, what in ((things, "things"), (options, "options")):
        if count > MAX_ITEMS:
            raise InputError(f"{count:,} {what} are past the limit of {MAX_ITEMS:,} {what}.")


def check_cities(cities: int) -> None:
    """Refuse a tour that has nowhere to go, or too many cities."""
    if cities < 2:
        raise InputError(f"A tour needs at least two cities, not {cities}.")
    if cities > MAX_CITIES:
        raise LimitError(f"{cities:,} cities are past the limit of {MAX_CITIES:,} cities.")
