"""The files of cities: every layout, and the rest that the shared code asks of a kind."""

from functools import partial

from engine.files.layout import Answer, FileKind, Layout, Writer, marked_by
from engine.files.tour import matrix, points, roads, summary, tsplib, writing
from engine.problems.tour.cities import Cities

_LAYOUTS = (
    Layout(
        "tsplib",
        ("places", "distances"),
        "TSPLIB: keywords, then coordinates or distances",
        tsplib.recognise,
        tsplib.read,
        "NAME: corner\nTYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\n"
        "NODE_COORD_SECTION\n1 0 0\n2 30 0\n3 30 40\nEOF",
        "TSP and ATSP are read, with TSPLIB's rounding. Other types, GEOM, 3D and fixed edges are refused by name.",
    ),
    Layout(
        "tsplib-xml",
        ("distances",),
        "TSPLIB's XML: a vertex for each city, with its edges",
        marked_by(tsplib.XML_MARK),
        tsplib.read_xml,
        "<travellingSalesmanProblemInstance><graph>\n"
        '<vertex><edge cost="30">1</edge><edge cost="50">2</edge></vertex>\n'
        '<vertex><edge cost="30">0</edge><edge cost="40">2</edge></vertex>\n'
        '<vertex><edge cost="50">0</edge><edge cost="40">1</edge></vertex>\n'
        "</graph></travellingSalesmanProblemInstance>",
    ),
    Layout(
        "matrix",
        ("distances",),
        "A table of the distances between cities",
        matrix.recognise,
        matrix.read,
        ",mill,ford,inn\nmill,0,30,50\nford,30,0,40\ninn,50,40,0",
        "A row holds the distances from its city. Names are matched in any order, "
        "and totals left out. The names or one triangle may be missing.",
        in_cells=True,
    ),
    Layout(
        "latlon",
        ("places",),
        "Cities by latitude and longitude",
        points.recognise_globe,
        partial(points.read, on_globe=True),
        "city,latitude,longitude\nOslo,59.91,10.75\nRome,41.90,12.50\nLisbon,38.72,-9.14",
        "Distances are in km, as the crow flies.",
        in_cells=True,
    ),
    Layout(
        "points",
        ("places",),
        "Cities by x and y",
        points.recognise_plane,
        partial(points.read, on_globe=False),
        "city,x,y\nmill,0,0\nford,30,0\ninn,30,40",
        "Names and headings may be left out, and a count may come first. Distances are straight lines, not rounded.",
        in_cells=True,
    ),
    Layout(
        "roads",
        ("roads",),
        "A list of roads: from, to and distance",
        roads.recognise,
        roads.read,
        "from,to,km\nmill,ford,30\nford,inn,40\ninn,mill,50",
        "The cities may be named or numbered, and the headings may be any words or none.",
        in_cells=True,
    ),
)

TOUR_FILES = FileKind(
    Cities,
    answers=[
        Answer("places", "a list of places", "points", ("coordinates",)),
        Answer("roads", "a list of roads", "roads", ("ends", "distance", "closed", "ways")),
        Answer("distances", "a table of distances", "matrix", ("closed", "ways")),
    ],
    layouts=_LAYOUTS,
    writers=[Writer("CSV", "csv", "Download it with its names, for a spreadsheet.", writing.to_csv)],
    size=summary.size,
    finish=summary.finish,
    remarks=points.remarks,
    check_long_sheet=points.check_long_sheet,
)
