"""One problem, written in the many ways that people write it. Each must give that problem, or a question."""

import json

import pytest

from engine import InputError, Instance
from engine.files.choices import FileChoices
from engine.files.reading import examine
from engine.problems.tour.cities import Cities

NAMES, P, W = ["kite", "drum", "globe", "chess", "radio", "skates"], [41, 17, 35, 12, 26, 33], [8, 3, 7, 2, 5, 6]
KIT = Instance(P, W, 16)


def rows(pattern):
    """A line for each item. The pattern may use k (from 1), name, p, w and x, which marks the taken items."""
    items = zip(NAMES, P, W, [1, 1, 0, 0, 1, 0], strict=True)
    return "".join(pattern.format(k=k, name=n, p=p, w=w, x=x) + "\n" for k, (n, p, w, x) in enumerate(items, 1))


def line(values, between=" "):
    return between.join(map(str, values))


TABLE = "item,value,weight\n" + rows("{name},{p},{w}")
MARKED = "item,value,weight,in bag?\n" + rows("{name},{p},{w},{x}")
ACROSS = f"Item,{line(NAMES, ',')},{{}}\nProfit,{line(P, ',')},{{}}\nWeight,{line(W, ',')},{{}}\n"
RECORDS = [{"name": name, "weight": w, "value": p} for name, p, w in zip(NAMES, P, W, strict=True)]
READ = {
    # Rows that are no items
    "used": TABLE + "Used,84,16\nLimit,,16\n",
    "used and slack": TABLE + "Weight used,,16\nSlack,,0\nCapacity,,16\n",
    "an unsolved model": MARKED.replace(",1\n", ",0\n") + "Selected,0,0,0\nCapacity,,16\n",
    "a total of the taken": MARKED + "Total,84,16,3\nCapacity,,16\n",
    "the taken under any name": MARKED + "Mitgenommen,84,16,\nCapacity,,16\n",
    "the taken without a name": MARKED.replace(",1\n", ",yes\n").replace(",0\n", ",no\n") + ",84,16\nCapacity,,16\n",
    "a total first": TABLE.replace("\n", "\nTotal selected,84,16\n", 1) + "Capacity,,16\n",
    "a solver's columns": ACROSS.format("LHS,,RHS", "84,,", "16,<=,16") + "Take,1,1,0,0,1,0\n",
    "a solver's total": ACROSS.format("Total,Available", "84,", "16,16") + "Decision,1,1,0,0,1,0\n\nTotal profit,84\n",
    "a solver's sums without headings": ACROSS.format(",,", "84,,", "16,<=,16") + "x,1,1,0,0,1,0\n",
    "a sign between used and limit": MARKED + "Sum,84,16\n,,<=\nMax,,16\n",
    "columns of products": "item,value,weight,take,total value,total weight\n"
    + rows("{name},{p},{w},0,0,0")
    + "capacity,,16\n",
    "a loss in brackets": TABLE + "stall,(9),1\ncapacity,,16\n",
    # Costs
    "price under a budget": "Budget: $16\ngift,price,joy\n" + rows("{name},${w},{p}"),
    "cost before its return": "Fund limit,16\nproject,Investment,Expected return\n".replace("Fund limit", "Budget")
    + rows("{name},{w},{p}"),
    "price and rating": "game,price,rating\n" + rows("{name},{w},{p}") + "budget,16,\n",
    "price named by its limit": "Max price: 16\nfood,protein,price\n" + rows("{name},{p},{w}"),
    "price as what is earned": "loot,weight,price\n" + rows("{name},{w},{p}") + "capacity,16,\n",
    "a German price": "Artikel;Preis;Spaß\n" + rows("{name};{w},00 €;{p}") + "Budget;16,00 €;\n",
    "unknown headings": "thing,sugar,fun\n" + rows("{name},{w},{p}") + "limit,16,\n",
    # Units that agree
    "one unit in two spellings": "Max time: 16 hours\ntask,value,time (h)\n" + rows("{name},{p},{w}"),
    "thousands on both sides": "Budget ($000): 16\nplan,NPV,cost ($k)\n" + rows("{name},{p},{w}"),
    "a budget in the column's thousands": "plan,NPV,cost (in thousands)\n" + rows("{name},{p},{w}") + "budget,,16\n",
    "a sentence": "The capacity of the bag is 16 kg\n" + TABLE,
    # Capacities under other names
    "a truck": TABLE + "Truck,,16\n",
    "a bound without a name": TABLE + ",,<=16\n",
    "the knapsack first": TABLE.replace("\n", "\nKnapsack,-,16\n", 1),
    "a symbol above": "W,16\n" + TABLE,
    # Headings
    "Italian": "oggetti;pesi;valori\n" + rows("{name};{w};{p}") + "capacità;16;\n",
    "German plurals": "Dinge;Gewichte;Werte\n" + rows("{name};{w};{p}") + "Kapazität;16;\n",
    "French plurals": "objets;poids;utilités\n" + rows("{name};{w};{p}") + "capacité;16;\n",
    "Portuguese": "itens,pesos,lucros\n" + rows("{name},{w},{p}") + "capacidade,16,\n",
    "Russian": "№;Масса, кг;Цена\n" + rows("{k};{w};{p}") + "Грузоподъёмность;16;\n",
    "one of each": "item,value,weight,qty\n" + rows("{name},{p},{w},1") + "capacity,,16\n",
    # Blocks beside the table
    "settings to the right": "item,value,weight,,Settings,\n"
    + rows("{name},{p},{w},,,").replace(",,,", ",,Capacity,16", 1).replace(",,,", ",,Ants,20", 1),
    "a solution to the right": "item,value,weight,,item,value,weight\n"
    + rows("{name},{p},{w}").replace("\n", ",,kite,41,8\n", 1)
    + "capacity,,16\n",
    "notes to the left": "Capacity,16,,item,value,weight\n" + rows(",,,{name},{p},{w}").replace(",,", "Year,2024,", 1),
    "a spacer inside": "item,value,,weight\n" + rows("{name},{p},,{w}") + "capacity,,,16\n",
    # Bare numbers
    "capacity, count": "16 6\n" + rows("{p} {w}"),
    "capacity and count on lines": "16\n6\n" + rows("{p} {w}"),
    "capacity last": "6\n" + rows("{p} {w}") + "16\n",
    "capacity last, no count": rows("{p} {w}") + "16\n",
    "capacity first, no count": "16\n" + rows("{p}\t{w}"),
    "an optimum in the first line": "6 16 88\n" + rows("{p} {w}"),
    "an optimum last, weight first": "6 16\n" + rows("{w} {p}") + "88\n",
    "numbered under a header": "6 16\n" + rows("{k} {p} {w}"),
    "named under a header": "6\n16\n" + rows("{name} {p} {w}"),
    "semicolons": "6;16\n" + rows("{p};{w}"),
    "commas and spaces": "6, 16\n" + rows("{p}, {w}"),
    "a spreadsheet's empty cells": "6,\n16,\n" + rows("{p},{w}"),
    "lists under a header": f"6 16\n{line(P)}\n{line(W)}\n",
    "lists, then the capacity": f"{line(P, ',')}\n{line(W, ',')}\n16\n",
    # Named values
    "a tutorial's Python": f"# data\nval = {P}\nwt = {W}\nW = 16\nn = len(val)\nprint(knapSack(W, wt, val, n))\n",
    "a whole script": f"import numpy as np\nMAX_ITER = 100\nprofits = np.array({P})  # euros\nweights = np.array(\n"
    f"  {W}\n)\nmax_weight = 16\nfor i in range(6):\n    best[i] = max(best[i], profits[i] * 2)\n",
    "C": f"int n = 6, W = 16;\nint value[] = {{{line(P, ', ')}}};\nint weight[6] = {{{line(W, ', ')}}};\n",
    "Java": f"int[] values = new int[] {{{line(P, ',')}}};\nint[] weights = {{{line(W, ',')}}};\nint capacity = 16;",
    "R": f"profit <- c({line(P, ', ')})\nweight <- c({line(W, ', ')})\ncap <- 16\n",
    "MATLAB": f"v = [{line(P)}]; % values\nw = [{line(W, '; ')}];\nC = 16;\n",
    "lists without brackets": f"Capacity: 16\nWeights: {line(W, ', ')}\nValues: {line(P, ', ')}\n",
    "lists under their names": f"capacity:\n16\n\nprofits:\n{line(P)}\n\nweights:\n{line(W, chr(10))}\n",
    "dictionaries": f"weights = {dict(zip(NAMES, W, strict=True))}\n"
    f"values = {dict(zip(NAMES[::-1], P[::-1], strict=True))}\nknapsack_size = 16\n",
    "Python's records": f"items = {RECORDS}\ncapacity = 16\n",
    "OR-Tools": f"values = {P}\nweights = [{W}]\ncapacities = [16]\n",
    "JSON lists": json.dumps({"n": 6, "names": NAMES, "profits": P, "weights": W, "capacity": 16}, indent=2),
    "JSON by name": json.dumps({"maxWeight": 16, "items": {r["name"]: r for r in RECORDS}}),
    "JSON in a wrapper": json.dumps({"problem": {"title": "Toys", "knapsack": {"capacity": 16}, "objects": RECORDS}}),
    "JSON with a row for each item": json.dumps({"profits": P, "weights": [[w] for w in W], "capacities": [16]}),
    "JSON with text for numbers": json.dumps({"limit": "16", "value": list(map(str, P)), "cost": list(map(str, W))}),
    "YAML": "---\ncapacity: 16\nitems:\n" + rows("  - name: {name}\n    weight: {w}\n    value: {p}"),
    "YAML lists": "capacity: 16\nvalues:\n" + rows("  - {p}") + "weights:\n" + rows("  - {w}"),
    "a record on each line": "Max weight: 16 kg\n" + rows("Item {k}: weight = {w} kg, value = ${p}"),
    "records with spaces": rows("name={name} weight={w} value={p}") + "capacity=16\n",
    "records between rules": "security van capacity: 16\n" + rows("=\n bag {k}:\n  weight: {w}.0\n  value: {p}"),
    "INI": "[knapsack]\ncapacity = 16\n" + rows("[item{k}]\nWeight = {w}\nProfit = {p}"),
    "records with decimal commas": "Kapazität: 16,0\n" + rows("Name: {name}\nGewicht: {w},0\nWert: {p}\n"),
    "MiniZinc with a capital N": f"N = 6;\nCapacity = 16;\nvalue = {P};\nsize = {W};\n",
}
ASKED = {
    "grams and kilograms": ("Capacity: 0.016 kg\n" + TABLE.replace("weight", "weight_g"), {"capacities": 16}),
    "hours in the label": ("Max hours: 0.25\ntask,value,minutes\n" + rows("{name},{p},{w}"), {"capacities": 16}),
    "units in the cells": ("item,value,weight\n" + rows("{name},{p},{w} lb") + "capacity,,7 kg\n", {"capacities": 16}),
    "millions": ("Budget,16000000\nplan,NPV,cost (€m)\n" + rows("{name},{p},{w}"), {"capacities": 16}),
    "a budget with a scale": ("Budget: $0.016k\nplan,NPV,cost\n" + rows("{name},{p},{w}"), {"capacities": 16}),
    "only costs": ("item,weight,cost\n" + rows("{name},{w},{p}") + "capacity,16,\n", {"profit": "cost"}),
    "tuples": (f"items = {list(zip(NAMES, W, P, strict=True))}\ncapacity = 16\n", {"profit": 3}),
    "lists of unknown names": (f"a = {W}\nz = {P}\ncapacity = 16\n", {"profit": "z"}),
    "a formula": (f"values = {P}\nweights = {W}\ncapacity = 2 * 8\n", {"capacities": 16}),
    "JSON without a capacity": (json.dumps(RECORDS), {"capacities": 16}),
    "a total that is none": (TABLE + "Total,99,9\ncapacity,,16\n", {"skip": 8}),
    "a grid": (rows("{k} {w} {p} 2024"), {"profit": 3, "weights": 2, "capacities": 16}),
    "a grid under other numbers": ("7 7 7 7\n" + rows("{w} {p}"), {"skip": 1, "profit": 2, "capacities": 16}),
    "a grid on its side": (f"{line(W)}\n{line(P)}\n", {"layout": "table-turned", "profit": 2, "capacities": 16}),
}


def reading(text, **choices):
    return examine(text.encode(), "kit", FileChoices(**choices)).reading(0)


@pytest.mark.parametrize("way", READ)
def test_it_is_read_without_help(way):
    assert reading(READ[way]).instance == KIT


@pytest.mark.parametrize("way", ASKED)
def test_a_question_names_the_choice_that_settles_it(way):
    text, answer = ASKED[way]
    with pytest.raises(InputError) as question:
        reading(text)
    offered = {keyword for offer in question.value.offers for keyword in offer.choices}
    assert offered & {"holds", *answer}
    assert reading(text, **answer).instance == KIT


@pytest.mark.parametrize("heading", ["Qty", "copies", "In stock", "Max quantity", "available", "Anzahl", "number"])
def test_copies_become_items_unless_told_otherwise(heading):
    text = f"item,value,weight,{heading}\na,9,4,2\nb,5,3,1\nc,2,1,2\ncapacity,,8\n"
    copied = reading(text).instance
    assert (copied, copied.item_names[1]) == (Instance([9, 9, 5, 2, 2], [4, 4, 3, 1, 1], 8), "a (2 of 2)")
    assert reading(text, quantity="none").instance.n == 3


@pytest.mark.parametrize(
    ("text", "doubt", "answer"),
    [
        ("6 100\n" + rows("{p} {w}0"), "profit=2", {"profit": 2}),
        ("item,price,calories\n" + rows("{name},{w},{p}") + "\nCapacity: 16\n", "profit=", {"profit": "calories"}),
        (TABLE + "Used,17,3\ncapacity,,16\n", "skip=8", {"skip": 8}),
        ("item,value,weight,k\n" + rows("{name},{p},{w},2") + "capacity,,16\n", "quantity=4", {"quantity": 4}),
        ("Capacity: 16000\n" + TABLE, "capacities=", {"capacities": 16}),
    ],
)
def test_where_two_readings_are_possible_the_other_is_offered(text, doubt, answer):
    first, second = reading(text), reading(text, **answer)
    assert doubt in first.doubts[0] and first.instance != second.instance and not second.doubts


def test_a_row_that_was_left_out_can_be_kept():
    text = TABLE + "Chosen,84,16\ncapacity,,16\n"
    assert "keep=8" in reading(text).facts[-1]
    assert reading(text, keep=8).instance.n == reading(text, keep="chosen").instance.n == 7
    assert reading(text, skip="Drum").instance.n == 5


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (line(range(825_594, 825_618), "\n"), "It has 24 rows of 1 number"),
        ("6 2\n" + rows("{p} {w} {w}") + "16 16\n", "It has 1 row of 2 numbers, then 6 rows of 3"),
        ("3 2\n10 7 4\n5 4 3\n1 6 2\n8 7\n", "then 3 rows of 3 numbers"),
        ("6 2 16\n" + rows("{p} {w} {w}"), "It has 7 rows of 3 numbers"),
        ("Dear all,\nthe homework is due on Friday.\n", "It has 2 rows of text"),
        ("max: 3x + 2y;\nc1: x + y <= 4;\n", "LP format"),
        ("NAME kit\nROWS\n N obj\nCOLUMNS\n x obj 3\nENDATA\n", "MPS format"),
        ("<?xml version='1.0'?>\n<items><item/></items>", "an XML file"),
        (f"values = {P}\nweights = [w * 2 for w in {W}]\ncapacity = 16", "nothing in a file is evaluated"),
        (f"values = {P} * 2\nweights = {W}\ncapacity = 16", "nothing in a file is evaluated"),
        (f"values = {P}\nweights = {W[1:]}\ncapacity = 16", "'weights' has 5 numbers, but another list has 6"),
        (f"n = 7\nvalues = {P}\nweights = {W}\ncapacity = 16", "'n' is 7, but there are 6 items"),
        (f"values = {P}\nweights = {W}\ncapacity = 16\n" * 2, "given 2 times"),
        (json.dumps({"capacity": 16, "items": RECORDS})[:-30], "cut off"),
        (json.dumps({"capacity": 16, "items": [*RECORDS, {"value": 3}]}), "Item 7.*'weight' is empty"),
        ('{"title": "Toys"}', "names no lists or records"),
    ],
    ids=lambda value: value[:30],
)
def test_a_refusal_names_the_real_cause(text, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        reading(text)
    assert "limit" not in str(refusal.value) and ("cut off" in cause or "cut off" not in str(refusal.value))


def test_named_values_with_several_resources_or_problems():
    two = Instance(P, [W, P], [16, 90])
    records = [{"value": p, "weights": [w, p]} for p, w in zip(P, W, strict=True)]
    by_name = [{"value": p, "volume": p, "weight": w} for p, w in zip(P, W, strict=True)]
    assert reading(f"p = {P}; w = [|{line(W, ',')}|{line(P, ',')}|]; capacities = [16, 90];").instance == two
    assert reading(json.dumps({"items": records, "capacities": [16, 90]})).instance == two
    limits = {"items": by_name, "limits": {"weight": 16, "volume": 90}}
    assert reading(json.dumps(limits)).instance == Instance(P, [P, W], [90, 16])
    both = examine(json.dumps([{"capacity": b, "items": RECORDS} for b in (9, 16)]).encode(), "kit")
    assert (len(both.problems), both.instance(1)) == (2, KIT)


@pytest.mark.parametrize(
    "text",
    [
        "cities = [(0, 0), (3, 0), (3, 4)]",
        '{"cities": [{"name": "a", "x": 0, "y": 0}, {"name": "b", "x": 3, "y": 0}, {"name": "c", "x": 3, "y": 4}]}',
        "x = [0, 3, 3]\ny = [0, 0, 4]\n",
        '{"a": [0, 0], "b": [3, 0], "c": [3, 4]}',
        "distances = [[0, 3, 5], [3, 0, 4], [5, 4, 0]]",
        "A: (0, 0)\nB: (3, 0)\nC: (3, 4)\n",
    ],
)
def test_named_values_may_be_cities(text):
    assert reading(text).instance == Cities([(0, 0), (3, 0), (3, 4)])
