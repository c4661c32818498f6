"""Which layout a file is in."""

from collections.abc import Sequence

from engine.errors import InputError, unknown
from engine.files.layouts import BY_NAME, ENTRIES, Found
from engine.files.source import Fit, Source
from engine.files.tables.rows import check_length
from engine.files.tables.sheet import NO_LAYOUT
from engine.files.tours import points
from engine.limits import check_cities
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
    readings, complaints = dict[str, Sequence[Found]](), []
    for tried in ((Fit.LIKELY, Fit.POSSIBLE), (Fit.SECOND_CHOICE,)):
        for name in [name for name, fit in fits.items() if fit in tried and not readings]:
            try:
                readings[name] = BY_NAME[name].read(source)
            except InputError as error:
                if fits[name] is Fit.LIKELY:
                    complaints.append(f"{error} (Read in the layout {name!r}.)")
    if len(readings) == 1:
        return readings.popitem()
    if readings:
        ways = [f"{name!r} ({_size(found[0])})" for name, found in readings.items()]
        raise InputError(f'The numbers can be read in the layout {" or ".join(ways)}. Choose layout="{min(readings)}".')
    if complaints and not (source.choices.about_columns and source.choices.capacities is not None):
        grid = ' If its rows are items, choose layout="table", and if they are cities, layout="points".'
        raise InputError(complaints[0] + grid * source.numbers.is_grid)
    for name, fit in fits.items():
        if fit is Fit.LAST_RESORT:
            return name, BY_NAME[name].read(source)
    one_list = " If it is one list of a problem, give it together with the others: kit_p.txt, kit_w.txt, kit_c.txt."
    lone = len(source.numbers.head) == 1 or set(source.numbers.widths) == {1}
    grid = " To read its rows as items, choose profit=... and capacities=..., and leave out other rows with skip=..."
    raise InputError(
        f"The file is in no known layout. It has {source.numbers.shape()}.{one_list if lone else grid} {NO_LAYOUT}"
    )


def check_ends(ends: Source, rows: int) -> None:
    """Refuse a sheet of so many rows, of which only the first and the last are given, if it is past a limit."""
    if ends.choices.layout in ("points", "latlon") or Fit.CERTAIN in (
        points.recognise_plane(ends),
        points.recognise_globe(ends),
    ):
        check_cities(rows - sum(len(row.amounts()) < 2 for row in ends.rows()))
    check_length(list(ends.rows()), rows)


def _size(found: Found) -> str:
    if isinstance(found, Instance):
        return f"{found.n:,} items, {found.m} constraints"
    return "a row for each item"
