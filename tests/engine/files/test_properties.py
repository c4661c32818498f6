import csv
import io
import re
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine import InputError, Instance
from engine.files import read_bytes
from engine.files.cells import as_text
from engine.files.kinds import layouts
from engine.files.knapsack.writing import to_orlib
from engine.files.writing import to_csv
from engine.problems.tour.cities import Cities
from tests.engine.files.test_layouts import FILES
from tests.engine.files.test_tables import CLEAN, SAME_AS_CLEAN, cells, workbook

MISLEADING = [
    *("capacity", "Total", "profit", "item", "value", "ratio", "id", "max 5", "Capacity: 5", "weight (g)", "w <= 3"),
    *("=1+1", "@a", "-2", "'", "'a", "12", "1,5", "# a", 'a"b', "a;1;2", "a\t1\t2", "a\n1 2", "N=1;", "<b>", "```"),
    *("a\nproblem x.dat\nb", "5 kg", "---"),
]
names = st.sampled_from(MISLEADING) | st.text(
    st.characters(categories=["Lu", "Nd", "Po"], max_codepoint=255), min_size=1
)
numbers = st.integers(0, 3) | st.integers(0, 10**12) | st.floats(0, 1e9) | st.integers(0, 9999).map(lambda k: k / 1000)


@st.composite
def instances(draw):
    n, m = draw(st.integers(1, 5)), draw(st.integers(1, 3))

    def some(things, count):
        return draw(st.lists(things, min_size=count, max_size=count))

    weights = [some(numbers, n) for _ in range(m)]
    return Instance(
        some(numbers, n), weights, some(numbers, m), item_names=some(names, n), resource_names=some(names, m)
    )


@settings(max_examples=150)
@given(instances())
def test_both_downloads_read_back_equal(instance):
    assert read_bytes(to_orlib(instance), "a") == [instance]
    (back,) = read_bytes(to_csv(instance), "a")
    assert (back.item_names, back.resource_names) == (instance.item_names, instance.resource_names)
    for numbers in ("profits", "weights", "capacities"):  # a table keeps 15 digits
        assert getattr(back, numbers) == pytest.approx(getattr(instance, numbers), rel=1e-14, abs=0)


def test_an_item_that_equals_the_sum_of_the_others_reads_back():
    instance = Instance([1, 2, 3, 6], [1, 2, 3, 6], 7)
    assert read_bytes(to_csv(instance), "a") == [instance]


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", " =1", "＝1"])
def test_a_name_never_starts_a_formula(name):
    written = to_csv(Instance([1], [1], 1, item_names=[name], resource_names=[name]))
    header, item, _ = csv.reader(io.StringIO(written.decode("utf-8-sig")))
    assert header[2] == item[0] == as_text(name) == "'" + name


def test_harmless_cells_are_left_alone():
    assert [as_text(cell) for cell in ("tent", -1.5, None)] == ["tent", -1.5, None]


PIECES = ["", " ", "\n", ",", ";", "\t", '"', "0", "-1", "1e999", "nan", "9" * 30, "1.5", "²", "٣", "é", "\0", "[", "|"]


@st.composite
def damaged(draw):
    text = draw(st.sampled_from([text for _, text, *_ in FILES] + list(SAME_AS_CLEAN.values())))
    parts = re.findall(r"[\w.]+|[^\w.]", text)
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(parts)))
        parts[start : start + draw(st.sampled_from([0, 1, 1, 4, 12, 999]))] = [
            draw(st.sampled_from(PIECES + MISLEADING))
        ]
    return "".join(parts).encode(draw(st.sampled_from(["utf-8", "utf-16", "cp1252"])), "replace")


def check_instance_or_input_error(data, **options):
    with suppress(InputError):
        found = read_bytes(data, "a", **options)
        assert found and all(isinstance(instance, Instance | Cities) for instance in found)


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@settings(max_examples=600)
@given(damaged() | st.binary(), st.none() | st.sampled_from(list(layouts())), st.sampled_from([None, [5], [5, 20]]))
def test_any_text_gives_instances_or_an_input_error(data, layout, capacities):
    check_instance_or_input_error(data, layout=layout, capacities=capacities)


@settings(max_examples=40)
@given(st.integers(0, 4), st.integers(0, 3), st.none() | st.booleans() | st.floats() | st.datetimes() | names)
def test_any_cell_in_a_workbook_gives_instances_or_an_input_error(row, column, value):
    rows = cells(CLEAN)
    rows[row][column] = value
    check_instance_or_input_error(workbook(Kit=rows))
