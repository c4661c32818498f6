"""Which layout a file is in."""

from collections.abc import Sequence

from engine.errors import InputError, unknown
from engine.files.layouts import BY_NAME, ENTRIES, Found
from engine.files.source import Fit, Source
from engine.problems.knapsack.instance import Instance


def detect(source: Source) -> tuple[str, Sequence[Found]]:
    """The chosen layout, a certain one, or else the only one that uses every number and makes sense of them."""
    if (chosen := source.choices.layout) is not None:
        if chosen not in BY_NAME:
            raise unknown("layout", chosen, BY_NAME)
        return chosen, BY_NAME[chosen].read(source)
    fits = {}
    for layout in ENTRIES:
        fits[layout.name] = layout.recognise(source)
        if fits[layout.name] is Fit.CERTAIN:
            return layout.name, layout.read(source)
    readings, complaints = {}, []
    for name, fit in fits.items():
        try:
            if fit in (Fit.LIKELY, Fit.POSSIBLE):
                readings[name] = BY_NAME[name].read(source)
        except InputError as error:
            if fit is Fit.LIKELY:
                complaints.append(f"{error} (Read in the layout {name!r}.)")
    if len(readings) == 1:
        return readings.popitem()
    if readings:
        ways = [f"{name!r} ({_size(found[0])})" for name, found in readings.items()]
        raise InputError(f'The numbers can be read in the layout {" or ".join(ways)}. Choose layout="{min(readings)}".')
    if complaints:
        grid = ' If its rows are items, choose layout="table", and if they are cities, layout="points".'
        raise InputError(complaints[0] + grid * source.numbers.is_grid)
    for name, fit in fits.items():
        if fit is Fit.LAST_RESORT:
            return name, BY_NAME[name].read(source)
    raise InputError(f"The file is in no known layout. It has {source.numbers.shape()}.")


def _size(found: Found) -> str:
    if isinstance(found, Instance):
        return f"{found.n:,} items, {found.m} constraints"
    return "a row for each item"
