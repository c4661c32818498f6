import csv
import re

import numpy as np
import pytest

from engine import InputError, Instance, read_instances
from engine.files import read_bytes
from engine.files.question import Question
from engine.files.writing import to_csv
from engine.library import by_name, sample_names
from engine.problems.tour.cities import Cities
from tests.engine.files.test_layouts import SAVED
from tests.engine.files.test_tables import cells, workbook

FOUR = Cities([(12, 30), (40, 8.5), (25, 41), (7, 19)])
GLOBE = Cities([(59.5, 10.75), (41.9, 12.5), (-33.5, -70.75)], metric="great-circle")
WAYS = Cities(distances=[[0, 3, 4, 7], [3, 0, 5, 6.5], [4, 5, 0, 2], [7, 6.5, 2, 0]])
XY = "12 30\n40 8.5\n25 41\n7 19\n"
NUMBERED = "1 12 30\n2 40 8.5\n3 25 41\n4 7 19\n"
NAMED = "Ash,12,30\nSt Max,40,8.5\nCap Ferret,25,41\nDell,7,19\n"
MATRIX = "0,3,4,7\n3,0,5,6.5\n4,5,0,2\n7,6.5,2,0\n"
LABELLED = ",P,V,W,X\nP,0,3,4,7\nV,3,0,5,6.5\nW,4,5,0,2\nX,7,6.5,2,0\n"
TSPLIB = f"NAME : p4\nTYPE : TSP\nDIMENSION : 4\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n{NUMBERED}EOF\n"
ROUNDED = FOUR.replace(metric="EUC_2D")
FILES = [
    (XY, FOUR),
    ("4\n" + XY, FOUR),
    ("4\n" + NUMBERED, FOUR),
    (NUMBERED + "EOF\n", FOUR),
    ("# my cities\n" + XY, FOUR),
    (XY.replace(" ", ","), FOUR),
    (XY.replace(".", ","), FOUR),
    (XY.replace(" ", ";").replace(".", ","), FOUR),
    (re.sub(r"(.+) (.+)", r"(\1, \2)", XY), FOUR),
    ("x y\n" + XY, FOUR),
    ("# x y\n" + XY, FOUR),
    ("ID X_coord Y_coord\n" + NUMBERED, FOUR),
    ("Our round\n\nName,X (km),Y (km)\n" + NAMED + "\nSource: the map\n", FOUR),
    ("Ash 12 30\nNew Birch 40 8.5\nCedar 25 41\nDell 7 19\n", FOUR),
    (NAMED.replace("Cap ", "").replace("Max", "Ives"), FOUR),
    ("y,score,x\n30,1,12\n8.5,5,40\n41,2,25\n19,2,7\n", FOUR),
    ("0 0\n3 4\n", Cities([(0, 0), (3, 4)])),
    ("Lng,Name,Lat,People\n10.75,a,59.5,7\n12.5,b,41.9,8\n-70.75,c,-33.5,9\n", GLOBE),
    ("Stadt;Breite;Länge\na;59,5;10,75\nb;41,9;12,5\nc;-33,5;-70,75\n", GLOBE),
    ("city,lat,lon\na,59°30'N,10°45'E\nb,41.9° N,12.5° E\nc,33°30'S,70.75 W\n", GLOBE),
    (MATRIX, WAYS),
    ("4\n" + MATRIX.replace(",", " "), WAYS),
    ("a,b,c,d\n" + MATRIX, WAYS),
    ("1,2,3,4\n" + MATRIX, WAYS),
    (MATRIX.replace(",", ";").replace(".", ","), WAYS),
    (MATRIX.replace("0", "9999"), WAYS),
    (MATRIX.replace("0", "inf"), WAYS),
    (LABELLED, WAYS),
    ("Distances in km\n" + LABELLED.replace("0", "-") + "Source: the map\n", WAYS),
    (LABELLED.translate(str.maketrans("PVWX", "0123")), WAYS),
    ("0\n3 0\n4 5 0\n7 6.5 2 0\n", WAYS),
    (",a,b,c,d\na,,3,4,7\nb,,,5,6.5\nc,,,,2\nd,,,,\n", WAYS),
    ("0 1 2\n3 0 4\n5 6 0\n", Cities(distances=[[0, 1, 2], [3, 0, 4], [5, 6, 0]])),
    (TSPLIB, ROUNDED),
    (
        TSPLIB.replace(" : ", ":").replace("SECTION", "SECTION:").replace("TSP", "TSP (by me)").replace("EOF", ""),
        ROUNDED,
    ),
    (TSPLIB.replace(NUMBERED, "3 7 19\n0 12 30\n2 25 41\n1 4e1 8.5\n"), ROUNDED),
]


def read(text, **options):
    (found,) = read_bytes(text if isinstance(text, bytes) else text.encode(), "mine", **options)
    return found


@pytest.mark.parametrize(("text", "expected"), FILES)
def test_cities_as_people_write_them_however_they_are_saved(text, expected):
    assert {way: read(save(text)) for way, save in SAVED.items()} == dict.fromkeys(SAVED, expected)


def test_cities_in_a_workbook_keep_their_names():
    assert read(workbook(Notes=[["Made in", 2024]], Map=cells("city,x,y\n" + NAMED))).city_names[1] == "St Max"
    assert read(workbook(Map=cells(LABELLED))) == WAYS and read(LABELLED).city_names == tuple("PVWX")


@pytest.mark.parametrize("side", ["UPPER", "LOWER"])
@pytest.mark.parametrize("diagonal", ["", "_DIAG"])
@pytest.mark.parametrize("by", ["ROW", "COL"])
def test_a_triangle_in_every_order(side, diagonal, by):
    pairs = [(a, b) if by == "ROW" else (b, a) for a in range(4) for b in range(4)]
    listed = [WAYS.distances[i, j] for i, j in pairs if (i == j and diagonal) or (i < j if side == "UPPER" else i > j)]
    head = f"DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {side}{diagonal}_{by}\nEDGE_WEIGHT_SECTION\n"
    assert read(head + " ".join(map(str, listed))) == WAYS


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TSPLIB.replace("4 7 19\nEOF\n", ""), "City 4 is missing.* cut off"),
        (TSPLIB.replace(" 19\nEOF\n", ""), "cut off"),
        (TSPLIB.replace("2 40 8.5\n", ""), "City 2 is missing"),
        (TSPLIB.replace("8.5", "8.5.1"), "Line 7 has '8.5.1'"),
        (TSPLIB.replace(": 4", ": 3"), "left over"),
        (TSPLIB.replace(": 4", ": 3001"), "limit of 3,000 cities"),
        (TSPLIB.replace("EOF", "FIXED_EDGES_SECTION\n1 2\n-1"), "fixed edge"),
        (TSPLIB.replace("TSP", "CVRP"), "type CVRP"),
        (TSPLIB.replace("EUC_2D", "XRAY1"), "EDGE_WEIGHT_TYPE XRAY1 is one of TSPLIB's"),
        ("TYPE: TOUR\nTOUR_SECTION\n1\n2\n-1\n", "a tour but no cities"),
        ("name,x,y\n" + NAMED.replace("8.5", ""), "Row 3: 'y' is empty"),
        ("name,x,y\n" + NAMED.replace("12,30", ","), "Row 2: 'x' is empty"),
        ("name,x,y\n" + NAMED.replace("7,19", ","), "Row 5: 'x' is empty"),
        ("name,x,y\n" + NAMED.replace("8.5", "?"), r"Row 3: 'y' is '\?'"),
        ("name,x,y\n" + NAMED.replace("8.5", "8,5"), "Row 3 has more cells"),
        ("x;y\n1.250;2\n3;4\n", "thousands or decimals"),
        ("x,y\n" + "1,2\n" * 3001, "limit of 3,000 cities"),
        ("".join(f"{k % 97} {k % 89}\n" for k in range(30_000)), "limit of 3,000 cities"),
        ("0" + ",1" * 3000 + "\n1,0" + ",1" * 2999, "limit of 3,000 cities"),
        (LABELLED.replace("4,5,0", "4,-5,0"), "from city 'W' to city 'V' is negative"),
        ("<travellingSalesmanProblemInstance><vertex/><vertex>", "cut off"),
    ],
    ids=lambda value: value[:40],
)
def test_faulty_cities_get_their_cause(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "holds", "cause"),
    [
        ("5\n" + XY, "places", "number 5, but 4 cities follow"),
        (MATRIX[:-10], "distances", "A1:D3 span 3 rows and 4 columns"),
        ("a,b,c\n17,2,3\n40,5,6\n", "places", "Say which two"),
        ("a,b\n17,2\n3,40\n", "roads", "no such three"),
    ],
)
def test_a_file_is_blamed_only_once_the_user_has_said_what_it_holds(text, holds, cause):
    with pytest.raises(Question):
        read(text)
    with pytest.raises(InputError, match=cause):
        read(text, holds=holds)


def test_items_are_not_taken_for_cities():
    assert read("site,x,y,profit,cost\na,1,2,9,3\nb,4,5,8,2\nbudget,,,,4\n") == Instance([9, 8], [3, 2], 4)
    assert isinstance(read("a,60,100\nb,90,140\n", capacities=95), Instance)
    with pytest.raises(Question):
        read("50 995\n94 485\n506 326\n416 248\n")
    with pytest.raises(InputError, match="no capacities"):
        read(TSPLIB, capacities=5)


@pytest.mark.parametrize(
    "cities",
    [
        *map(by_name, sample_names("tour")),
        ROUNDED,
        FOUR.replace(metric="GEO"),
        *(each.replace(city_names=["profit", "=1", "12", "capacity"]) for each in (FOUR, WAYS)),
    ],
    ids=repr,
)
def test_the_csv_reads_back_equal(cities):
    back = read(to_csv(cities))
    assert (back, back.city_names) == (cities, cities.city_names)


def test_every_tsplib_file_gives_its_published_length_and_optimum(shared):
    rows = list(csv.DictReader((shared / "published" / "tsplib.csv").read_text("utf-8").splitlines()))
    assert len(rows) == 79
    for row in rows:
        (cities,) = read_instances(shared / "instances" / "tsplib" / row["file"])
        assert (cities.name, cities.length(np.arange(cities.n)), cities.best_known, cities.proven) == (
            row["file"].partition(".")[0],
            int(row["length_in_file_order"]),
            int(row["optimum"]),
            True,
        )
    with pytest.raises(InputError, match="fixed edge"):
        read_instances(shared / "instances" / "tsplib" / "linhp318.tsp")


def test_a_shuffled_copy_is_recognised_and_an_altered_one_is_not(shared):
    (original,) = read_instances(shared / "instances" / "tsplib" / "br17.atsp")
    order = np.random.default_rng(1).permutation(17)
    shuffled = original.distances[np.ix_(order, order)]
    assert read(to_csv(Cities(distances=shuffled))).name == "br17"
    altered = original.distances.copy()
    altered[0, [1, 3]] = altered[0, [3, 1]]
    assert read(to_csv(Cities(distances=altered))).best_known is None


@pytest.mark.parametrize(
    ("file", "n", "metric", "optimum"),
    [
        ("burma14.xml", 14, None, 3323),
        ("brazil58.xml", 58, None, 25395),
        ("oliver30.txt", 30, "EUC_2D", 420),
        ("tsp_51_1", 51, "euclidean", None),
        ("input_2.csv", 16, "euclidean", None),
        ("chn31.txt", 31, "euclidean", None),
        ("european_latlon.csv", 15, "great-circle", None),
        ("european_cities.csv", 24, None, None),
        ("tour29.csv", 29, None, None),
    ],
)
def test_public_files_of_cities(shared, file, n, metric, optimum):
    (cities,) = read_instances(shared / "instances" / "cities" / file)
    assert (cities.n, cities.metric, cities.best_known) == (n, metric, optimum)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"city,x,y\n{NAMED}Total,84,98.5\n", FOUR),
        ("city,x,y\nAsh,12,30\nElm,40,8.5\nFir,25,41\nTotal,7,19\n", FOUR),
        ("city,lat,lon\na,59.5,10.75\nb,41.9,12.5\nc,(33.5),(70.75)\n", GLOBE),
        (",X,P,V,W\nP,7,0,3,4\nV,6.5,3,0,5\nW,2,4,5,0\nX,0,7,6.5,2\n", WAYS),
        (LABELLED.replace("P,0", "P,n/a"), WAYS),
    ],
)
def test_a_spreadsheets_habits_do_not_move_a_city(text, expected):
    np.testing.assert_array_equal(read_bytes(text.encode(), "map")[0].distances, expected.distances)
