"""The knapsack's files: every layout, and the rest that the shared code asks of a kind."""

from collections.abc import Callable, Sequence
from functools import partial

from engine.files.knapsack import item_tables, lines, minizinc, named, orlib, pairs, summary, vectors, writing
from engine.files.knapsack.tables import Table
from engine.files.knapsack.tables.headless import ItemsDraft
from engine.files.layout import Answer, FileKind, Fit, Layout, Parts, Writer, marked_by
from engine.files.source import Source
from engine.problems.knapsack.instance import Instance


def _as_drafts(read: Callable[[Source], Sequence[Table | Source]]) -> Callable[[Source], list[ItemsDraft | Source]]:
    def read_drafts(source: Source) -> list[ItemsDraft | Source]:
        return [ItemsDraft(found, found.name) if isinstance(found, Table) else found for found in read(source)]

    return read_drafts


def _only_if_chosen(source: Source) -> Fit:
    return Fit.NO


_ITEMS = ("items",)
_SAC94 = "2 3\n10 7 4.5\n8 7\n5 4 3\n1 6 2\n14.5"
_SINGLE = "3 2 14.5\n10 7 4.5\n5 4 3\n1 6 2\n8 7"

_LAYOUTS = (
    Layout(
        "mknap2",
        _ITEMS,
        "OR-Library's mknap2: named SAC-94 blocks",
        marked_by(orlib.BLOCK_TITLE),
        orlib.read_blocks,
        f"problem KIT.DAT\n+++++++++++++++\n{_SAC94}",
    ),
    Layout(
        "pisinger",
        _ITEMS,
        "Pisinger's blocks: name, n, c, z, rows i,p,w,x",
        marked_by(pairs.PISINGER_TITLE),
        pairs.read_pisinger,
        "kit_1\nn 3\nc 8\nz 14.5\ntime 0.00\n1,10,5,1\n2,7,4,0\n3,4.5,3,1\n-----",
    ),
    Layout(
        "named",
        (),
        "Named lists, JSON, or records of key: value lines",
        named.recognise,
        _as_drafts(named.read),
        "profits = [10, 7, 4.5]\nweights = [5, 4, 3]\ncapacity = 8",
        "They may come from a script, of which nothing is ever run.",
    ),
    Layout(
        "minizinc",
        _ITEMS,
        "MiniZinc data: N M z c b a",
        marked_by(minizinc.SIZE),
        minizinc.read_minizinc,
        "N=3; M=2; z=14.5;\nc=[10, 7, 4.5];\nb=[8, 7];\na=[| 5, 4, 3 | 1, 6, 2 |];",
        "c is the profits and z the optimum.",
    ),
    Layout(
        "table",
        _ITEMS,
        "Table with a row or a column for each item",
        item_tables.recognise,
        _as_drafts(item_tables.read),
        "item,profit,weight,volume\ntent,10,5,1\nstove,7,4,6\nrope,4.5,3,2\ncapacity,,8,7",
        "The **CSV** button writes it.",
        in_cells=True,
    ),
    Layout(
        "table-point",
        _ITEMS,
        "Table in which 1.234 has decimals",
        _only_if_chosen,
        _as_drafts(partial(item_tables.read, decimal=".")),
        "profit;weight\n10;5\n7;4\n4.500;3\ncapacity;8",
        in_cells=True,
    ),
    Layout(
        "table-comma",
        _ITEMS,
        "Table in which 1,234 has decimals",
        _only_if_chosen,
        _as_drafts(partial(item_tables.read, decimal=",")),
        "profit;weight\n10;5\n7;4\n4,500;3\ncapacity;8",
        in_cells=True,
    ),
    Layout(
        "table-turned",
        _ITEMS,
        "Table with a column for each item",
        _only_if_chosen,
        _as_drafts(partial(item_tables.read, turn=True)),
        "profit,10,7,4.5\nweight,5,4,3\ncapacity,8",
        in_cells=True,
    ),
    Layout(
        "numbered",
        _ITEMS,
        "Numbered rows: n, id p w for each item, b",
        pairs.recognise_numbered,
        _as_drafts(pairs.read_numbered),
        "3\n0 10 5\n1 7 4\n2 4.5 3\n8",
    ),
    Layout(
        "orlib",
        _ITEMS,
        "OR-Library: a count, then n m optimum p W b",
        orlib.recognise_counted,
        orlib.read_counted,
        f"1\n{_SINGLE}",
        "The **OR-Library** button writes it.",
    ),
    Layout("single", _ITEMS, "One problem: n m optimum p W b", orlib.recognise_single, orlib.read_single, _SINGLE),
    Layout(
        "sac94",
        _ITEMS,
        "SAC-94: m n p b W optimum",
        orlib.recognise_sac94,
        orlib.read_sac94,
        _SAC94,
        "It has as many numbers as `single`. The first line tells them apart, or an optimum within 80 to 100% of the "
        "LP bound. Otherwise antlab asks.",
    ),
    Layout(
        "pairs",
        _ITEMS,
        "Pairs: n b, then p w for each item",
        pairs.recognise_pairs,
        _as_drafts(pairs.read_pairs),
        "3 8\n10 5\n7 4\n4.5 3",
        "An optimum or a solution may follow. The profit comes first, unless that makes no sense of the capacity.",
    ),
    Layout(
        "lines",
        _ITEMS,
        "Profits and weights, with the count and the capacity first or last",
        lines.recognise,
        _as_drafts(lines.read),
        "3\n10 7 4.5\n5 4 3\n8",
    ),
)

KNAPSACK_FILES = FileKind(
    Instance,
    answers=[Answer("items", "a list of items", "table", item_tables.KEYWORDS)],
    layouts=_LAYOUTS,
    writers=[
        Writer("CSV", "csv", "Download it with its names, for a spreadsheet.", writing.to_csv),
        Writer("OR-Library", "txt", "Download it in OR-Library's layout, for other solvers.", writing.to_orlib),
    ],
    size=summary.size,
    finish=summary.finish,
    remarks=vectors.remarks,
    check_long_sheet=item_tables.check_long_sheet,
    parts=Parts(vectors.are_lists, vectors.companions, vectors.joined),
)
