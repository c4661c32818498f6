import datetime
import io

import openpyxl
import pytest

from engine import InputError, Instance
from engine.files import read_bytes
from engine.files.reading import examine

TWO = Instance([1250.5, 80, 45], [[3.5, 1.5, 2], [12, 14, 3]], [5, 20])
ONE = Instance([1250.5, 80, 45], [3.5, 1.5, 2], 5)
HEAD = "item,profit,weight,labour\n"
ITEMS = "tent,1250.5,3.5,12\nbag,80,1.5,14\nstove,45,2,3\n"
LIMITS = "capacity,,5,20\n"
CLEAN = HEAD + ITEMS + LIMITS
SMALL = "item,profit,weight\ntent,1250.5,3.5\nbag,80,1.5\nstove,45,2\n"


def read(text, **options):
    (instance,) = read_bytes(text if isinstance(text, bytes) else text.encode(), "kit.csv", **options)
    return instance


def columns(text, heading, *cells):
    """The table with one more column."""
    lines = text.splitlines()
    added = [heading, *cells] + [""] * len(lines)
    return "".join(f"{line},{cell}\n" for line, cell in zip(lines, added, strict=False))


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(out := io.BytesIO())
    return out.getvalue()


def cells(text):
    return [[float(c) if c[:1].isdigit() else c or None for c in line.split(",")] for line in text.splitlines()]


SAME_AS_CLEAN = {
    "clean": CLEAN,
    "capitals": CLEAN.replace(HEAD, HEAD.upper()).replace("capacity", "CAPACITY:"),
    "spaces": CLEAN.replace(",", " , "),
    "title and empty rows": "Profit plan, 2024\nRows,3\n\n" + HEAD + "\n" + ITEMS + ",,,\n" + LIMITS,
    "units row": HEAD + ",EUR,kg,h\n" + ITEMS + LIMITS,
    "two header rows": "item,profit,resources,\n,,weight,labour\n" + ITEMS + LIMITS,
    "total": HEAD + ITEMS + "Total,1375.5,7,29\n" + LIMITS,
    "unlabelled total": HEAD + ITEMS + ",1375.5,7,29\n" + LIMITS,
    "average": HEAD + ITEMS + "Average,458.5,2.33,9.67\n" + LIMITS,
    "footnote": CLEAN + "Source: the shop\n",
    "capacities first": HEAD + LIMITS + ITEMS,
    "capacities above": "Capacities,5,20\n" + HEAD + ITEMS,
    "capacities unaligned": HEAD + ITEMS + "Capacity,5,20\n",
    "capacities with a zero profit": HEAD + ITEMS + "Limit,0,5,20\n",
    "capacities by name": "Labour limit: 20\nMax weight = 5\n" + HEAD + ITEMS,
    "capacities by name below": HEAD + ITEMS + "Max labour,20\nMax weight,5\n",
    "capacities in a second table": HEAD + ITEMS + "\nresource,capacity\nlabour,20\nweight,5\n",
    "capacities down a column": columns(HEAD + ITEMS, "capacity", 5, 20),
    "a column for each capacity": columns(columns(HEAD + ITEMS, "max labour", 20, 20, 20), "WeightLimit", 5),
    "capacities in the headings": "item,profit,weight (max 5),labour <= 20\n" + ITEMS,
    "ratio": columns(CLEAN, "profit/weight", 357.3, 53.3, 22.5),
    "numbers without a capacity": columns(CLEAN, "shelf", 4, 9, 2),
    "notes": columns(CLEAN, "remarks", "new", "", "lent"),
    "index": ",item,profit,weight,labour\n0,tent,1250.5,3.5,12\n1,bag,80,1.5,14\n2,stove,45,2,3\n3,capacity,,5,20\n",
    "profit last": "weight,labour,profit,item\n3.5,12,1250.5,tent\n1.5,14,80,bag\n2,3,45,stove\n5,20,,capacity\n",
    "currency and units": HEAD + 'tent,"$1,250.50",3.5 kg,12h\nbag,$80,1.5kg,14 h\nstove,45,2 KG,3 h\n' + LIMITS,
    "German": "Name;Wert;Gewicht;Arbeit\ntent;1.250,50 €;3,5;12\nbag;80 €;1,5;14\nstove;45 €;2;3\nKapazität;;5;20\n",
    "French": "nom\tvaleur\tpoids\tx1\ntent\t1\u202f250,5\t3,5\t12\nbag\t80\t1,5\t14\nstove\t45\t2\t3\nmax\t\t5\t20",
    "Markdown": "".join(f"| {line.replace(',', ' | ')} |\n" for line in (HEAD + "-,-,-,-\n" + ITEMS + LIMITS).split()),
    "aligned with spaces": (HEAD + ITEMS + "capacity,5,20").replace(",", "   "),
    "an item in each column": ",tent,bag,stove,capacity\nprofit,1250.5,80,45,\nweight,3.5,1.5,2,5\nlabour,12,14,3,20\n",
}


@pytest.mark.parametrize("form", SAME_AS_CLEAN)
def test_a_table_as_people_save_it_equals_the_clean_one(form):
    instance = read(SAME_AS_CLEAN[form])
    assert (instance, instance.item_names) == (TWO, ("tent", "bag", "stove"))


@pytest.mark.parametrize(
    "text",
    [
        columns(SMALL, "capacity", 5),
        columns(SMALL, "Max. capacity", 5, 5, 5),
        columns(columns(columns(SMALL, ""), "Capacity"), "5"),
        columns(columns(SMALL, "", "", "Capacity"), "", "", 5),
        columns(SMALL, "capacity", 5, 0, 0),
        "# capacity: 5\n" + SMALL,
        "Truck capacity,5\n" + SMALL,
        "A knapsack with capacity 5\n" + SMALL,
        SMALL + "\nKnapsack capacity,5\n",
        SMALL + "Capacity = 5 kg\n",
        SMALL.replace("weight", "price") + "Budget,,5\n",
        "profit,weight\n1250.5,3.5\n80,1.5\n45,2\ncapacity,5\n",
        "values,1250.5,80,45\nweights,3.5,1.5,2\ncapacity,5\n",
    ],
)
def test_one_capacity_is_found_wherever_it_stands(text):
    assert read(text) == ONE


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEAD + ITEMS, "no capacity for 'weight', 'labour'"),
        (HEAD + ITEMS + "capacity,,,20\n", "no capacity for 'weight'"),
        (columns(HEAD + ITEMS, "capacity", 5), "Each column of weights needs one capacity"),
        (columns(SMALL, "capacity", 5, 6, 7), "Each column of weights needs one capacity"),
        ("Max weight: 6\n" + CLEAN, "two capacities"),
        ("Max mass: 5\nMax staff: 20\n" + HEAD + ITEMS, "Name each capacity after its column"),
        (HEAD + ITEMS + "capacity,9,5,20\n", "has a profit"),
        (columns(CLEAN.replace("profit", "foo"), "bar", 7, 5, 9), "None of .* is known as the profit"),
        (columns(CLEAN, "value", 1, 2, 3), "'profit', 'value' could be the profit"),
        (CLEAN.replace("1.5", "-1.5"), r"Row 3 \(bag\): 'weight' is negative"),
        (CLEAN.replace("1.5", ""), r"Row 3 \(bag\): 'weight' is empty"),
        (CLEAN.replace("80", "NaN"), r"Row 3 \(bag\): 'profit' is 'NaN'"),
        (CLEAN.replace("80", "inf"), r"Row 3 \(bag\): 'profit' is 'inf'"),
        (CLEAN.replace("80", "8²"), "mixes units"),
        (CLEAN.replace("80", "1e16"), "profit of item 'bag' is too large"),
        (CLEAN.replace("1250.5,3.5,12", "n/a,n/a,n/a"), r"Row 2 \(tent\)"),
        (CLEAN.replace("45,2,3", ",,"), r"Row 4 \(stove\): 'profit' is empty"),
        (CLEAN.replace("3.5", "3,5"), "Row 2 has more cells than there are headings"),
        (CLEAN.replace("3.5", "3.5 kg").replace("1.5", "1500 g"), "'weight' mixes units: 'kg' and 'g'"),
        (CLEAN.replace("80", "80k"), "'profit' mixes units"),
        ("Capacity (kg),5\n" + SMALL.replace("weight", "weight (g)"), "mixes units"),
        (CLEAN.replace("stove", '"stove'), "Line 4 has a quotation mark"),
        (HEAD + ITEMS + "Total,9,9,9\n" + LIMITS, "not the sum"),
        (HEAD + ITEMS + "Yhteensä,1375.5,7,29\n" + LIMITS, "is the sum of the items before it"),
        (CLEAN + CLEAN, "repeats the headings"),
        (HEAD + LIMITS, "finds no such two"),
        (CLEAN.replace("tent,1250.5", "red cap,"), r"Row 2 \(red cap\): 'profit' is empty"),
        (CLEAN.replace("stove,45,2,3", "Max,45,2,"), r"Row 4 \(Max\): 'labour' is empty"),
        (HEAD + ITEMS + "Min,45,1.5,3\n" + LIMITS, "is the Min of the items before it"),
        ("Budget 2024\n" + SMALL, "no capacity"),
        ("Capacity planning\nYear,2024\n" + SMALL, "no capacity"),
        ("Max items: 2\n" + CLEAN, "'Max items:' names no resource"),
        ('profit,weight\n9,"1,250"\n8,"2,500"\ncapacity,3\n', 'Choose decimal="."'),
    ],
)
def test_a_faulty_or_ambiguous_table_gets_its_cause(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    "name", ["Max", "Budget airline", "Total Recall", "Value pack", "3M", "#1", "cap", "Count", "used"]
)
def test_an_item_named_like_a_keyword_is_an_item(name):
    instance = read(CLEAN.replace("stove", name))
    assert (instance, instance.item_names[2]) == (TWO, name)


def test_a_mark_that_could_be_either_is_asked_for():
    text = "profit;weight\n1.250;3\n80;4\ncapacity;5\n"
    with pytest.raises(InputError, match=r"1\.25 with a decimal point and 1250 with a decimal comma"):
        read(text)
    assert read(text, layout="table-point").profits[0] == 1.25
    assert read(text, layout="table-comma").profits[0] == 1250
    assert read(text.replace(";4", ";4,5")).profits[0] == 1250
    assert read(text.replace(";4", ";4.5")).profits[0] == 1.25
    assert read(text.replace(";", ",")).profits[0] == 1.25
    assert read(text.replace(";", ",").replace("1.250", '"1,250"')).profits[0] == 1250
    assert read(text.replace("1.250", "$1,250")).profits[0] == 1250


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("café crème", "cp1252"),
        ("Палатка для похода", "cp1251"),
        ("キャンプ用のテント", "cp932"),
        ("帐篷 ⛺", "utf-32"),
    ],
)
def test_names_survive_their_encoding(name, encoding):
    assert read(CLEAN.replace("tent", name).encode(encoding)).item_names[0] == name


def test_a_stray_byte_in_utf8_spoils_no_name():
    data = CLEAN.replace("tent", "café").encode().replace(b"bag", "thé".encode("cp1252"))
    assert read(data).item_names[:2] == ("café", "thé")
    assert examine(data, "").document.code_page == "cp1252"


def test_capacities_given_apart_supply_or_replace_the_tables():
    assert read(HEAD + ITEMS, capacities=[5, 20]) == read(CLEAN.replace("5,20", "1,1"), capacities=(5, 20)) == TWO
    with pytest.raises(InputError, match="needs one capacity"):
        read(HEAD + ITEMS, capacities=[5])


def test_without_headings_the_capacity_must_show_which_column_is_the_weight():
    assert read("a,60,1\nb,90,2\n", capacities=2) == read("1;60\n2;90\n", capacities=2)
    assert read("a,1,60\nb,2,90\n", capacities=2) == Instance([60, 90], [1, 2], 2)
    with pytest.raises(InputError, match="no header row to say which column is the profit"):
        read("a,3,4\nb,4,2\n", capacities=5)


def test_roles_can_be_corrected():
    columns = examine(CLEAN.encode(), "kit.csv").sketch(0).columns
    assert columns == {
        "names": [0],
        "profit": [1],
        "weights": [2, 3],
        "quantity": [],
    }
    assert read(CLEAN, weights="weight") == read(CLEAN, weights=[3]) == ONE
    swapped = read(CLEAN, profit="LABOUR", weights="profit", capacities=100, names="none")
    assert (swapped, swapped.item_names[0]) == (Instance([12, 14, 3], [1250.5, 80, 45], 100), "item 0")


def test_a_workbook_reads_as_its_csv_wherever_the_table_lies():
    offset = [[], *([None, *row] for row in cells(CLEAN))]
    assert read(workbook(Notes=[["Made in", 2024]], Kit=offset)) == TWO
    assert read(workbook(Kit=cells(HEAD + ITEMS), Capacities=[["labour", 20], ["weight", 5]])) == TWO


def test_each_sheet_with_a_table_is_a_problem():
    found = read_bytes(workbook(A=cells(CLEAN), B=cells(SMALL + "capacity,,5")), "kit.xlsx")
    assert (found, [instance.name for instance in found]) == ([TWO, ONE], ["A", "B"])


def test_a_workbooks_numbers_are_taken_as_it_shows_them():
    rows = [["profit", "weight"], [1.125, 0.1 + 0.7], ["capacity", 1]]
    assert read(workbook(Kit=rows)) == Instance([1.125], [0.8], 1)


def test_a_number_that_became_a_date_is_refused():
    rows = cells(CLEAN)
    rows[2][2] = datetime.date(2024, 5, 1)
    with pytest.raises(InputError, match=r"Row 3 \(bag\): 'weight' is '2024-05-01"):
        read(workbook(Kit=rows))


def test_a_damaged_workbook_is_refused():
    with pytest.raises(InputError, match="damaged"):
        read(workbook(Kit=cells(CLEAN))[:-100])
