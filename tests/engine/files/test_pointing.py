"""The question, ranges of cells, tables matched by their names, lists of roads, and doubts that must be told."""

import io
import pickle

import numpy as np
import openpyxl
import pytest
import xlwt

from dashboard.wording.choices import as_controls, as_flags
from engine import Cities, InputError, Instance
from engine.errors import Message, Offer
from engine.files.choices import FileChoices
from engine.files.question import Question
from engine.files.reading import examine
from engine.files.writing import to_csv
from tests.engine.files.test_resaved import ods
from tests.engine.files.test_tables import cells, workbook

NAMES = ["Ash", "Birch", "Cedar", "Dale", "Elm"]
WAYS = [[0, 12, 31, 24, 18], [12, 0, 17, 29, 35], [31, 17, 0, 14, 27], [24, 29, 14, 0, 11], [18, 35, 27, 11, 0]]
FIVE = Cities(distances=WAYS)
WINDY = np.array(WAYS) + np.triu(np.ones((5, 5), int), 1)
PAIRS = [(i, j) for i in range(5) for j in range(i + 1, 5)]
WORKING = [
    ["Homework 4", None, None, "alpha", 1, "beta", 2],
    [],
    ["step", "tau", 0.1, 0.3, 0.2, 0.1, 0.3, "sum", "1/sum"],
    *([k + 1, 0.5, *row, sum(row), round(1 / sum(row), 3)] for k, row in enumerate(WAYS)),
    ["mean", 0.5, *np.mean(WAYS, axis=0).tolist()],
    ["tour", 1, 2, 3, 4, 5, "length", 72],
]


def reading(data, **choices):
    return examine(data if isinstance(data, bytes) else data.encode(), "a", FileChoices(**choices)).reading(0)


def offers(found):
    return [offer for doubt in found.doubts for offer in Message(doubt).offers]


def text(rows, between=","):
    return "".join(between.join(map(str, row)) + "\n" for row in rows)


def named(ways=WAYS, order=range(5)):
    rows = ([name, *(row[k] for k in order)] for name, row in zip(NAMES, ways, strict=True))
    return [["", *(NAMES[k] for k in order)], *rows]


def beside(rows, *column):
    return [[*row, cell] for row, cell in zip(rows, column, strict=True)]


SUMS = list(map(sum, WAYS))
WITH_NAMES = {
    "another order": text(named(order=[3, 0, 4, 2, 1])),
    "another case": text(named()).replace("Birch", "BIRCH", 1),
    "totals": text([*beside(named(), "Total", *SUMS), ["Total", *SUMS, sum(SUMS)]]),
    "totals in any word": text([*beside(named(), "Razem", *SUMS), ["Razem", *SUMS, sum(SUMS)]]),
    "far from the corner": text([["rho", 0.5], *([[]] * 20), *([7, *[""] * 8, *row] for row in named())]),
    "no corner cell": text([NAMES, *named()[1:]], " "),
    "an atlas": text([["", *NAMES[:-1]], *([NAMES[k], *WAYS[k][:k]] for k in range(1, 5))]),
    "an atlas, upper": text([["", *NAMES[1:]], *([NAMES[k], *[""] * k, *WAYS[k][k + 1 :]] for k in range(4))]),
    "a triangle at the left": text([NAMES, *([NAMES[k], *WAYS[k][k + 1 :]] for k in range(4))], " "),
    "names on the diagonal": text([*WAYS[k][:k], NAMES[k]] for k in range(5)),
    "a triangle of dashes": text(named([[*row[: k + 1], *"-" * (4 - k)] for k, row in enumerate(WAYS)])),
    "records": str({a: {b: WAYS[i][j] for j, b in enumerate(NAMES) if j != i} for i, a in enumerate(NAMES)}),
    "roads": text([NAMES[i], NAMES[j], WAYS[i][j]] for i, j in PAIRS),
    "numbered roads with units": "Nr;Od;Do;Długość\n"
    + text(([k + 1, NAMES[i], NAMES[j], f"{WAYS[i][j]},0 km"] for k, (i, j) in enumerate(PAIRS)), ";"),
    "roads under a title": "Roads, by me\n" + text(([NAMES[i], NAMES[j], WAYS[i][j]] for i, j in PAIRS), ";"),
    "roads in a script": f"edges = {[(NAMES[i], NAMES[j], WAYS[i][j]) for i, j in PAIRS]}",
}
WITHOUT_NAMES = {
    "lower triangle": text((row[:k] for k, row in enumerate(WAYS) if k), " "),
    "upper triangle after a count": "5\n" + text((row[k + 1 :] for k, row in enumerate(WAYS)), " "),
    "a lower triangle with dashes": "5\n" + text([*row[:k], "-"] for k, row in enumerate(WAYS)),
    "an upper triangle with dashes": text([*[""] * k, "-", *row[k + 1 :]] for k, row in enumerate(WAYS)),
    "a triangle under a title": "Ways\n" + text(["", *row[: k + 1]] for k, row in enumerate(WAYS)),
    "a diagonal of x": text([*row[:k], "x", *row[k + 1 :]] for k, row in enumerate(WAYS)),
    "as pandas prints it": text([range(5), *([k, *row] for k, row in enumerate(WAYS))], " "),
    "a triangle that runs on": " ".join(str(d) for k, row in enumerate(WAYS) for d in row[: k + 1]),
    "a square on one line": "5 " + " ".join(str(d) for row in WAYS for d in row),
    "numbered, with a total": text(beside([["", 1, 2, 3, 4, 5], *([k + 1, *WAYS[k]] for k in range(5))], "Sum", *SUMS)),
    "roads after their counts": "5 10\n" + text(([i, j, WAYS[i][j]] for i, j in PAIRS), " "),
    "DIMACS": "c a graph\np sp 5 10\n" + text((["a", i + 1, j + 1, WAYS[i][j]] for i, j in PAIRS), " "),
    "ragged lists": f"d = {[row[k:] for k, row in enumerate(WAYS)]}",
}


@pytest.mark.parametrize("form", WITH_NAMES | WITHOUT_NAMES)
def test_distances_in_any_form_are_read_without_a_doubt(form):
    found = reading((WITH_NAMES | WITHOUT_NAMES)[form])
    assert (found.instance, found.doubts) == (FIVE, [])
    assert form in WITHOUT_NAMES or list(found.instance.city_names) == NAMES


@pytest.mark.parametrize("picked", [None, "A1:F6", "B2:F6", "f6:b2", "$B$2:$F$6", "A:F", "Ways!B2:F6", "Ways"])
def test_columns_in_another_order_are_matched_whichever_cells_are_picked(picked):
    book = workbook(Ways=named(WINDY.tolist(), [3, 0, 4, 2, 1]), Notes=[["made in", 2024]])
    assert reading(book, cells=picked).instance == Cities(distances=WINDY)


def test_any_rectangle_can_be_read_as_each_answer_whatever_stands_round_it():
    book = workbook(Working=WORKING)
    with pytest.raises(Question) as question:
        reading(book)
    assert [offer.choices["holds"] for offer in question.value.offers] == ["items", "places", "roads", "distances"]
    with pytest.raises(InputError, match="is square") as error:
        reading(book, holds="distances")
    assert error.value.offers == [Offer(cells=...)]
    assert reading(book, cells="C4:G8").instance == FIVE
    assert reading(book, cells="D4:F6", holds="distances").instance.distances[0].tolist() == [0, 31, 24]
    assert reading(book, cells="F4:G8", holds="places").instance == Cities(np.array(WAYS)[:, 3:])
    items = reading(book, cells="C4:H8", profit="H", weights=["C", 4], capacities=[40, 50]).instance
    assert items == Instance(SUMS, WAYS[:2], [40, 50])


@pytest.mark.parametrize(("picked", "cause"), [("B2", "no range"), ("Z50:Z60", "no values"), ("Wais!A1:B2", "'Ways'")])
def test_a_wrong_range_gets_its_cause(picked, cause):
    with pytest.raises(InputError, match=cause):
        reading(workbook(Ways=named()), cells=picked)


def test_cells_that_spoil_a_table_bring_the_offer_of_its_block():
    sheet = "item,profit,weight\na,3,2\nb,4,5\ncapacity,,6\n\nbest so far,3\n"
    with pytest.raises(InputError) as error:
        reading(sheet)
    assert reading(sheet, **error.value.offers[-1].choices).instance == Instance([3, 4], [2, 5], 6)


@pytest.mark.parametrize(
    ("data", "word"),
    [
        (text(beside(named(), "Demand", 3, 1, 4, 1, 5)), "'Demand'"),
        (text([*named(), ["Fir", 3, 1, 4, 1, 5]]), "'Fir'"),
        (text(named()).replace("Cedar", "Ceder", 1), "'Ceder'"),
        (text([*named(), [], *named(WINDY)]), "A1:F6"),
        (text([*WAYS, [], ["best", 72]]), "B7"),
    ],
)
def test_what_is_left_out_of_a_table_of_distances_is_a_doubt(data, word):
    found = reading(data)
    assert found.instance == FIVE
    assert word in found.doubts[0]


@pytest.mark.parametrize(
    ("data", "answer", "other"),
    [
        ("3 9\n10 5\n7 12\n4 3\n", {"holds": "places"}, Cities([(3, 9), (10, 5), (7, 12), (4, 3)])),
        ("x,y,profit,cost\n1,2,9,3\n4,5,8,2\n", None, None),
        ("x,y,pos_z\n0,0,0\n0,3,4\n", {"coordinates": [1, 2, 3]}, Cities(distances=[[0, 5], [5, 0]])),
        ("x1,y1,x2,y2\n0,0,1,1\n0,3,1,9\n", {"layout": "points", "coordinates": [3, 4]}, Cities([(1, 1), (1, 9)])),
        (
            "a,b,km,min\nA,B,7,4\nB,C,2,5\nC,A,3,6\n",
            {"distance": 4},
            Cities(distances=[[0, 4, 6], [4, 0, 5], [6, 5, 0]]),
        ),
    ],
)
def test_a_second_reading_is_offered(data, answer, other):
    if answer is None:  # the likelier reading lacks its capacity, and the other is whole
        with pytest.raises(Question):
            reading(data)
    else:
        assert Offer(**answer) in offers(reading(data))
        assert reading(data, **answer).instance == other


def test_sites_with_a_budget_are_items_and_their_coordinates_are_a_doubt():
    found = reading("site,x,y,profit,cost\na,1,2,9,3\nb,4,5,8,2\nbudget,,,,4\n")
    assert (found.instance, offers(found)[-1]) == (Instance([9, 8], [3, 2], 4), Offer(holds="places"))


def test_a_column_that_has_a_capacity_is_not_dropped_in_silence():
    found = reading("item,profit,weight,slot\na,3,2,1h30\nb,4,5,2h15\ncapacity,,6,3h00\n")
    assert "'slot' has the capacity '3h00'" in found.doubts[0]
    timed = reading("item,profit,time\na,3,1:30\nb,4,0:45\ncapacity,,2:00\n")
    assert timed.instance == Instance([3, 4], [90, 45], 120)


SPARSE = np.array(WAYS, float)
for start, end in [(0, 2), (1, 3), (1, 4)]:
    SPARSE[start, end] = SPARSE[end, start] = np.inf


@pytest.mark.parametrize("mark", ["inf", "", "-", "–", "-1", "∞"])
@pytest.mark.parametrize("has_names", [True, False])
def test_a_mark_closes_a_road(mark, has_names):
    ways = [[mark if way == np.inf else f"{way:g}" for way in row] for row in SPARSE]
    found = reading(text(named(ways) if has_names else ways))
    assert (found.instance, found.doubts) == (Cities(distances=SPARSE), [])
    assert sum(role == "closed roads" for role, _ in found.sketch.marks) == 6
    assert reading(to_csv(found.instance)).instance == found.instance


def test_a_road_that_is_not_listed_is_closed_and_one_listed_once_leads_both_ways():
    roads = text([NAMES[i], NAMES[j], SPARSE[i, j]] for i, j in PAIRS if SPARSE[i, j] < np.inf)
    cities = reading(roads).instance
    order = [cities.city_names.index(name) for name in NAMES]
    np.testing.assert_array_equal(cities.distances[np.ix_(order, order)], SPARSE)
    assert np.isfinite(reading(roads, ways="one").instance.distances).sum() == 5 + 7
    mixed = roads + "Birch,Ash,12\n"
    assert Offer(ways="both") in offers(reading(mixed))
    assert reading(mixed, ways="both").instance == cities


def test_zeros_between_cities_that_are_no_twins_are_a_doubt():
    zeros = text(np.where(np.inf == SPARSE, 0, SPARSE).tolist())
    assert offers(reading(zeros)) == [Offer(closed=0)]
    assert reading(zeros, closed=0).instance == Cities(distances=SPARSE)
    assert not reading("0,0,5,7\n0,0,5,7\n5,5,0,3\n7,7,3,0\n").doubts


def changed(rows, change):
    book = openpyxl.load_workbook(io.BytesIO(workbook(Sheet=rows)))
    change(book.active)
    book.save(out := io.BytesIO())
    return out.getvalue()


KIT = cells("item,profit,weight\na,3,2\nb,4,5\nc,5,5\ncapacity,,6")


@pytest.mark.parametrize("rows", [KIT, named(), cells("n,x,y\na,1,2\nb,3,4\nc,5,7")], ids=["items", "table", "places"])
@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda sheet: sheet.__setitem__("C4", "=C3*2"), "a formula with no stored value"),
        (lambda sheet: sheet.merge_cells("C3:C4"), "merged"),
        (lambda sheet: sheet.__setitem__("C4", "#DIV/0!"), "#DIV/0!"),
    ],
    ids=["formula", "merged", "error"],
)
def test_a_cell_without_a_value_is_neither_called_empty_nor_a_closed_road(rows, change, cause):
    with pytest.raises(InputError, match=cause) as error:
        reading(changed(rows, change))
    assert "empty" not in str(error.value)


def test_hidden_rows_are_a_doubt_in_every_kind_of_workbook():
    old = xlwt.Workbook()
    sheet = old.add_sheet("Sheet")
    for r, row in enumerate(KIT):
        for c, value in enumerate(row):
            sheet.write(r, c, value)
    sheet.row(2).hidden = True
    old.save(xls := io.BytesIO())
    xlsx = changed(KIT, lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True))
    texts = [["" if cell is None else str(cell) for cell in row] for row in KIT]
    for book in (xls.getvalue(), xlsx, ods(texts, hidden=2)):
        assert offers(reading(book)) == [Offer(skip=[3])]
        shown = reading(book, skip=[3])
        assert (shown.instance, shown.doubts) == (Instance([3, 5], [2, 5], 6), [])


def test_offers_are_data_so_a_files_own_text_is_never_taken_for_one():
    with pytest.raises(InputError) as caught:
        reading("item,profit,weight\nskip=9,x,2\nb,4,5\ncapacity,,6\n")
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.offers == [Offer(skip=2)]
    assert all("(skip=9)" in word(error) for word in (str, as_flags, as_controls))
    assert as_flags(error).endswith("--skip 2.")
