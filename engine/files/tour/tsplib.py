"""TSPLIB's two formats (Reinelt 1991): keywords with sections of numbers, and XML."""

import re
from xml.parsers import expat

import numpy as np

from engine.errors import InputError, unknown, within
from engine.files.bare import with_decimal_points
from engine.files.layout import Fit
from engine.files.source import Source
from engine.files.stream import Stream
from engine.files.text import HEAD
from engine.files.tour.closed_roads import close_roads
from engine.files.understanding import Reading
from engine.limits import check_cities
from engine.problems.tour.cities import Cities
from engine.problems.tour.distances import METRICS

_MARK = re.compile(
    r'^[ \t"]*(?:(?:NODE_COORD|EDGE_WEIGHT|EDGE_DATA|TOUR)_[A-Z]+\b|TYPE\W+(?:A?TSP|HCP|SOP|CVRP)\b)',
    re.MULTILINE | re.IGNORECASE,
)
XML_MARK = re.compile(r"<travellingSalesmanProblemInstance")
_KEYWORD = re.compile(r'\n[ \t"]*(?!nan\b|inf\b)([A-Z]\w+(?: SECTION)?)[ \t:;,"]*', re.IGNORECASE)
# Which entries each order lists, row by row. A symmetric matrix's columns are the rows of its other triangle.
_TRIANGLES = {
    "UPPER_ROW": (np.triu, 1),
    "LOWER_COL": (np.triu, 1),
    "UPPER_DIAG_ROW": (np.triu, 0),
    "LOWER_DIAG_COL": (np.triu, 0),
    "LOWER_ROW": (np.tril, -1),
    "UPPER_COL": (np.tril, -1),
    "LOWER_DIAG_ROW": (np.tril, 0),
    "UPPER_DIAG_COL": (np.tril, 0),
}
_OTHER_PROBLEMS = {
    "HCP": "a Hamiltonian cycle problem",
    "SOP": "a sequential ordering problem",
    "CVRP": "a vehicle routing problem with capacities",
}
_OTHER_METRICS = ("GEOM", "EUC_3D", "MAN_3D", "MAX_3D", "XRAY1", "XRAY2", "SPECIAL")
_SECTIONS = ("NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DISPLAY_DATA_SECTION", "TOUR_SECTION")


class _File:
    """What follows each keyword, up to the next one."""

    def __init__(self, text: str) -> None:
        self._text = "\n" + text
        self._spans = dict[str, tuple[int, int]]()
        key = ""
        start = 0
        for found in _KEYWORD.finditer(self._text):
            self._spans[key] = start, found.start()
            key = found[1].upper()
            start = found.end()
            if key == "EOF" or len(self._spans) > 100:
                break
            if key in self._spans and key.endswith("SECTION"):
                raise InputError(f"The file has {key[:40]} twice. Keep one problem in a file.")
        self._spans[key] = start, len(self._text)
        self.keys = self._spans.keys()

    def line(self, key: str) -> str:
        start, end = self._spans.get(key, (0, 0))
        return self._text[start : min(end, start + 200)].partition("\n")[0].strip(' \t;,"')

    def word(self, key: str) -> str:
        return re.split(r"[^\w.]", self.line(key))[0].upper()

    def numbers(self, key: str) -> Stream:
        if key not in self._spans:
            raise InputError(f"The file has no {key}. It may be cut off.")
        start, end = self._spans[key]
        text = self._text[start:end]
        spaced = re.search(r"\d[ \t;]+-?\d", text[:2000])  # else commas part the numbers
        if "," in text:
            text = with_decimal_points(text.replace(", ", " ")) if spaced else text.replace(",", " ")
        text = text.replace(";", " ").replace('"', " ")
        return Stream(text, self._text.count("\n", 0, start))


def recognise(source: Source) -> Fit:
    """One keyword alone may be a name in a table of items."""
    marks = len(_MARK.findall(source.text, 0, HEAD))
    return Fit.CERTAIN if marks > 1 or (marks and not source.is_headed) else Fit.NO


def read(source: Source) -> list[Reading]:
    file = _File(source.text)
    _check_kind(file)
    if not file.word("DIMENSION").isdecimal():
        raise InputError("The file lacks a line such as 'DIMENSION: 51', which gives the number of cities.")
    check_cities(n := int(file.word("DIMENSION")))
    metric = file.word("EDGE_WEIGHT_TYPE")
    ids = np.arange(1, n + 1)
    points = None
    explicit = metric == "EXPLICIT" or (not metric and "EDGE_WEIGHT_SECTION" in file.keys)
    if metric in _OTHER_METRICS:
        raise InputError(
            f"The EDGE_WEIGHT_TYPE {metric} is one of TSPLIB's that antlab does not compute, and no other type gives "
            "the same distances. Give them as a table."
        )
    if not explicit and metric and metric not in METRICS:
        raise unknown("EDGE_WEIGHT_TYPE", metric, ["EXPLICIT", *filter(str.isupper, METRICS)])
    for section in ("DISPLAY_DATA_SECTION", "NODE_COORD_SECTION"):
        if section in file.keys or (section == "NODE_COORD_SECTION" and not explicit):
            ids, points = _points(file.numbers(section), n, section)
    distances, facts, doubts = close_roads(_matrix(file, n), source.choices) if explicit else (None, [], [])
    cities = Cities(
        points,
        distances=distances,
        warn=False,
        metric=metric or "euclidean",
        name=re.sub(r"\.a?tsp$", "", file.line("NAME")),
        city_names=[f"city {number}" for number in ids],
    )
    if "TOUR_SECTION" not in file.keys:
        return [Reading(cities, facts, doubts)]
    try:
        length = cities.length(file.numbers("TOUR_SECTION").take(n, "the tour").astype(int) - ids[0])
    except InputError:
        facts.append("The tour in the file was left out, since it does not have each city once.")
        return [Reading(cities, facts, doubts)]
    if length == np.inf:
        return [Reading(cities, [*facts, "The tour in the file was left out, since it takes a closed road."], doubts)]
    facts.append(f"The tour in the file has the length {length:,.10g}.")
    return [Reading(cities.replace(best_known=length), facts, doubts)]


def _check_kind(file: _File) -> None:
    kind = file.word("TYPE")
    if kind == "TOUR" and not {"NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION"} & file.keys:
        raise InputError("This TSPLIB file holds a tour but no cities. Open the .tsp file that it belongs to.")
    if kind not in ("", "TSP", "ATSP", "TOUR"):
        meaning = f", {_OTHER_PROBLEMS[kind]}" if kind in _OTHER_PROBLEMS else ""
        raise InputError(f"This TSPLIB file is of the type {kind[:20]}{meaning}. antlab solves only TSP and ATSP.")
    for key in file.keys:
        if key.startswith("FIXED_EDGES"):
            raise InputError(
                "The file fixes an edge that every tour must use, and the ants cannot be held to a fixed edge. "
                "Delete its FIXED_EDGES_SECTION to solve the problem without it."
            )
        if key.endswith("SECTION") and key not in _SECTIONS:
            raise InputError(f"The file has a {key[:40]}, which antlab does not read.")


def _points(numbers: Stream, n: int, section: str) -> tuple[np.ndarray, np.ndarray]:
    """The cities' numbers and their points, in the order of the numbers."""
    values = numbers.up_to(3 * n)
    ids = values[::3]
    first = 0 if 0 in ids else 1
    if len(values) % 3 or not np.isin(ids, np.arange(first, first + n)).all():
        raise InputError(
            f"Each line of {section} must have a city's number, from {first} to {first + n - 1}, and two coordinates. "
            "A number is missing or wrong, or the file is cut off."
        )
    for missing in np.setdiff1d(np.arange(first, first + n), ids)[:1]:
        cause = "The file is cut off" if missing == first + len(ids) else "A line is lost, or has the wrong number"
        raise InputError(f"City {missing} is missing from {section}, and DIMENSION is {n:,}. {cause}.")
    numbers.finish(f"the {n:,} cities that DIMENSION calls for")
    rows = values.reshape(n, 3)[np.argsort(ids)]
    return rows[:, 0].astype(int), rows[:, 1:]


def _matrix(file: _File, n: int) -> np.ndarray:
    order = file.word("EDGE_WEIGHT_FORMAT") or "FULL_MATRIX"
    listed = np.ones((n, n), bool)
    if order in _TRIANGLES:
        triangle, offset = _TRIANGLES[order]
        listed = triangle(listed, offset)
    elif order != "FULL_MATRIX":
        raise unknown("EDGE_WEIGHT_FORMAT", order, ["FULL_MATRIX", *_TRIANGLES])
    numbers = file.numbers("EDGE_WEIGHT_SECTION")
    distances = np.zeros((n, n))
    with within("EDGE_WEIGHT_SECTION"):
        distances[listed] = numbers.take(int(listed.sum()), "the distances")
        numbers.finish(f"the distances of {n:,} cities")
    return np.where(listed, distances, distances.T)


def read_xml(source: Source) -> list[Reading]:
    """A `vertex` for each city, with an `edge` for each other: its text is that city and its `cost` the distance."""
    text = source.text[max(source.text.find("<"), 0) : source.text.rfind(">") + 1]
    if "<!ENTITY" in text:
        raise InputError("The file defines XML entities, which can unpack past the limit.")
    check_cities(n := text.count("<vertex"))
    distances = np.full((n, n), np.nan)
    start = -1
    cost = ""
    inside = ""

    def opened(tag: str, attributes: dict[str, str]) -> None:
        nonlocal start, cost, inside
        start = start + (tag == "vertex")
        cost = attributes.get("cost", "")
        inside = ""

    def characters(more: str) -> None:
        nonlocal inside
        inside += more

    def closed(tag: str) -> None:
        if tag == "edge":
            distances[start, np.uint32(inside)] = float(cost)

    parser = expat.ParserCreate()
    parser.StartElementHandler = opened
    parser.CharacterDataHandler = characters
    parser.EndElementHandler = closed
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        raise InputError(f"The XML is damaged or cut off: {error}.") from None
    except (ValueError, IndexError, OverflowError):
        raise InputError(
            f"Line {parser.CurrentLineNumber}: an edge needs a cost, and a city from 0 to {n - 1}."
        ) from None
    distances, facts, doubts = close_roads(distances, source.choices)
    return [Reading(Cities(distances=distances, warn=False), facts, doubts)]
