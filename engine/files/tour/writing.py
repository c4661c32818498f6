"""Cities as a file that reads back equal."""

from collections.abc import Iterator

from engine.files.cells import as_digits, as_text, csv_file
from engine.files.sheets.amounts import is_amount
from engine.files.sheets.words import is_summary, meaning
from engine.files.tour.closed_roads import is_closed
from engine.problems.tour.cities import Cities
from engine.problems.tour.distances import METRICS


def to_csv(cities: Cities) -> bytes:
    """The points, under the name of their metric if it is TSPLIB's. Without points, the distances."""
    return csv_file(_rows(cities))


def _rows(cities: Cities) -> Iterator[list[str]]:
    names = list(map(_as_name, cities.city_names))
    if cities.metric and cities.points is not None:
        if cities.metric.isupper():
            yield ["metric", cities.metric]
        yield ["city", "latitude", "longitude"] if METRICS[cities.metric].on_globe else ["city", "x", "y"]
        numbers = cities.points
    else:
        yield ["city", *names]
        numbers = cities.distances
    for name, row in zip(names, numbers, strict=True):
        yield [name, *as_digits(row)]


def _as_name(name: str) -> str:
    """An apostrophe also tells the reader that this is a city's name, whatever it looks like."""
    misleads = meaning(name) or is_summary(name) or is_amount(name) or is_closed(name)
    return f"'{name}" if misleads else as_text(name)
