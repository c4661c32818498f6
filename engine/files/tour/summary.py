"""A reading of cities in words, and what is done to it whatever its layout."""

from dataclasses import replace

from engine.errors import Message, Offer
from engine.files.choices import FileChoices
from engine.files.understanding import Reading
from engine.problems.tour.cities import Cities
from engine.problems.tour.roads import free_roads_note
from engine.published import tsplib


def size(cities: Cities) -> list[str]:
    return [f"{cities.n:,} cities"]


def finish(reading: Reading, choices: FileChoices) -> Reading:
    """The reading with its cities' own notes, and with a published problem's name and optimum if it is one."""
    cities = tsplib.recognised(reading.instance)
    notes: list[str] = list(cities.notes)
    if notes and cities.metric is None and notes[0] == free_roads_note(cities.distances, cities.city_names):
        notes[0] = Message(notes[0], " If 0 stands for no road, choose ", Offer(closed=0), ".")
    return replace(
        reading, instance=cities, facts=[*reading.facts, cities.positions_note], doubts=[*reading.doubts, *notes]
    )
