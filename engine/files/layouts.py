"""Every layout that antlab reads. Where two recognisers are certain, the earlier entry wins."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from engine.files import item_tables, lines, minizinc, orlib, pairs
from engine.files.named import lists
from engine.files.source import Fit, Source
from engine.files.tables import Table
from engine.files.text import HEAD
from engine.files.tours import matrix, points, tsplib
from engine.files.understanding import Reading
from engine.problems.knapsack.instance import Instance

Found = Instance | Reading | Table  # a table stays a table, so that its roles and capacities can still be corrected


@dataclass(frozen=True)
class Layout:
    name: str
    problem: str  # "knapsack" or "tour"
    title: str
    recognise: Callable[[Source], Fit]
    read: Callable[[Source], Sequence[Found]]
    example: str
    details: str = ""  # for docs/files.md, which `python -m docs.layouts` brings up to date


def _marked_by(mark: re.Pattern[str]) -> Callable[[Source], Fit]:
    """A word gives the layout away, unless it is only part of a name in a table."""

    def recognise(source: Source) -> Fit:
        found = mark.search(source.text, 0, HEAD) and (source.text.startswith(("%", "/*")) or not source.names_profits)
        return Fit.CERTAIN if found else Fit.NO

    return recognise


def _only_if_chosen(source: Source) -> Fit:
    return Fit.NO


_SAC94 = "2 3\n10 7 4.5\n8 7\n5 4 3\n1 6 2\n14.5"
_SINGLE = "3 2 14.5\n10 7 4.5\n5 4 3\n1 6 2\n8 7"

ENTRIES = (
    Layout(
        "tsplib",
        "tour",
        "TSPLIB: keywords, then coordinates or distances",
        tsplib.recognise,
        tsplib.read,
        "NAME: corner\nTYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\n"
        "NODE_COORD_SECTION\n1 0 0\n2 30 0\n3 30 40\nEOF",
        "This reads TSP and ATSP files, with every form of table and the distances EUC_2D, CEIL_2D, ATT and GEO among "
        "others, rounded as TSPLIB prescribes. Fixed edges are refused.",
    ),
    Layout(
        "tsplib-xml",
        "tour",
        "TSPLIB's XML: a vertex for each city, with its edges",
        _marked_by(tsplib.XML_MARK),
        tsplib.read_xml,
        "<travellingSalesmanProblemInstance><graph>\n"
        '<vertex><edge cost="30">1</edge><edge cost="50">2</edge></vertex>\n'
        '<vertex><edge cost="30">0</edge><edge cost="40">2</edge></vertex>\n'
        '<vertex><edge cost="50">0</edge><edge cost="40">1</edge></vertex>\n'
        "</graph></travellingSalesmanProblemInstance>",
    ),
    Layout(
        "mknap2",
        "knapsack",
        "OR-Library's mknap2: named SAC-94 blocks",
        _marked_by(orlib.BLOCK_TITLE),
        orlib.read_blocks,
        f"problem KIT.DAT\n+++++++++++++++\n{_SAC94}",
    ),
    Layout(
        "pisinger",
        "knapsack",
        "Pisinger's blocks: name, n, c, z, rows i,p,w,x",
        _marked_by(pairs.PISINGER_TITLE),
        pairs.read_pisinger,
        "kit_1\nn 3\nc 8\nz 14.5\ntime 0.00\n1,10,5,1\n2,7,4,0\n3,4.5,3,1\n-----",
    ),
    Layout(
        "named",
        "knapsack",
        "Named lists, JSON, or records of key: value lines",
        lists.recognise,
        lists.read,
        "profits = [10, 7, 4.5]\nweights = [5, 4, 3]\ncapacity = 8",
        "The lists may be pasted from a script in Python, Java, C or MATLAB. They are read as text, and nothing in "
        "them is ever run.",
    ),
    Layout(
        "minizinc",
        "knapsack",
        "MiniZinc data: N M z c b a",
        _marked_by(minizinc.SIZE),
        minizinc.read_minizinc,
        "N=3; M=2; z=14.5;\nc=[10, 7, 4.5];\nb=[8, 7];\na=[| 5, 4, 3 | 1, 6, 2 |];",
        "This is data for MiniZinc's multi-knapsack model, in which c is the profits and z the optimum.",
    ),
    Layout(
        "matrix",
        "tour",
        "A table of the distances between cities",
        matrix.recognise,
        matrix.read,
        ",mill,ford,inn\nmill,0,30,50\nford,30,0,40\ninn,50,40,0",
        "A row holds the distances from its city. The names may be left out, and so may one triangle.",
    ),
    Layout(
        "latlon",
        "tour",
        "Cities by latitude and longitude",
        points.recognise_globe,
        partial(points.read, on_globe=True),
        "city,latitude,longitude\nOslo,59.91,10.75\nRome,41.90,12.50\nLisbon,38.72,-9.14",
        "Distances are in km, as the crow flies.",
    ),
    Layout(
        "points",
        "tour",
        "Cities by x and y",
        points.recognise_plane,
        partial(points.read, on_globe=False),
        "city,x,y\nmill,0,0\nford,30,0\ninn,30,40",
        "Names and headings may be left out, and a count may come first. Distances are straight lines, not rounded.",
    ),
    Layout(
        "table",
        "knapsack",
        "Table with a row or a column for each item",
        item_tables.recognise,
        item_tables.read,
        "item,profit,weight,volume\ntent,10,5,1\nstove,7,4,6\nrope,4.5,3,2\ncapacity,,8,7",
        "[Tables](#tables) explains how each part is found.",
    ),
    Layout(
        "table-point",
        "knapsack",
        "Table in which 1.234 has decimals",
        _only_if_chosen,
        partial(item_tables.read, decimal="."),
        "profit;weight\n10;5\n7;4\n4.500;3\ncapacity;8",
    ),
    Layout(
        "table-comma",
        "knapsack",
        "Table in which 1,234 has decimals",
        _only_if_chosen,
        partial(item_tables.read, decimal=","),
        "profit;weight\n10;5\n7;4\n4,500;3\ncapacity;8",
    ),
    Layout(
        "table-turned",
        "knapsack",
        "Table with a column for each item",
        _only_if_chosen,
        partial(item_tables.read, turn=True),
        "profit,10,7,4.5\nweight,5,4,3\ncapacity,8",
    ),
    Layout(
        "numbered",
        "knapsack",
        "Numbered rows: n, id p w for each item, b",
        pairs.recognise_numbered,
        pairs.read_numbered,
        "3\n0 10 5\n1 7 4\n2 4.5 3\n8",
    ),
    Layout(
        "orlib",
        "knapsack",
        "OR-Library: a count, then n m optimum p W b",
        orlib.recognise_counted,
        orlib.read_counted,
        f"1\n{_SINGLE}",
        "OR-Library's mknap1 and mknapcb files have this layout, and the **OR-Library** button writes it.",
    ),
    Layout("single", "knapsack", "One problem: n m optimum p W b", orlib.recognise_single, orlib.read_single, _SINGLE),
    Layout(
        "sac94",
        "knapsack",
        "SAC-94: m n p b W optimum",
        orlib.recognise_sac94,
        orlib.read_sac94,
        _SAC94,
        "This has as many numbers as `single`. Each of the two stays possible if the first line has its shape, or if "
        "its optimum is 0 or within 80 to 100% of the LP bound. If both do, antlab asks.",
    ),
    Layout(
        "pairs",
        "knapsack",
        "Pairs: n b, then p w for each item",
        pairs.recognise_pairs,
        pairs.read_pairs,
        "3 8\n10 5\n7 4\n4.5 3",
        "An optimum or a solution may follow. The profit is taken to come first, unless that makes no sense of the "
        "capacity. Where either order is plausible, antlab says so.",
    ),
    Layout(
        "lines",
        "knapsack",
        "Profits and weights, with the count and the capacity first or last",
        lines.recognise,
        lines.read,
        "3\n10 7 4.5\n5 4 3\n8",
    ),
)
BY_NAME = {layout.name: layout for layout in ENTRIES}
LAYOUTS = {name: BY_NAME[name].title for name in sorted(BY_NAME, key=lambda name: BY_NAME[name].problem)}
