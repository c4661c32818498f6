import io
import re

import numpy as np
import pytest

from engine import InputError, Instance, read_instances
from engine.errors import Offer
from engine.files import read_bytes
from engine.files.kinds import layouts
from engine.files.question import Question
from engine.files.reading import examine

TWO = Instance([10, 7, 4.5], [[5, 4, 3], [1, 6, 2]], [8, 7])
ONE = Instance([10, 7, 4.5], [5, 4, 3], 8)
SAC94 = "2 3\n10 7 4.5\n8 7\n5 4 3\n1 6 2\n\n14.5\n"
SINGLE = "3 2 14.5\n10 7 4.5\n5 4 3\n1 6 2\n8 7\n"
MINIZINC = "% data\nN=3;\nM=2;\nz=14.5;\nc=[10, 7, 4.5];\nb=[8, 7];\na=[| 5, 4, 3\n | 1, 6, 2 |];\n"
FILES = [
    ("orlib", "1\n" + SINGLE, TWO, 14.5),
    ("orlib", "1\n" + SINGLE.replace("14.5", "0"), TWO, None),
    ("single", SINGLE, TWO, 14.5),
    ("single", "Values and weights, set 1\n\n" + SINGLE, TWO, 14.5),
    ("single", SINGLE.replace("\n", " "), TWO, 14.5),
    ("single", SINGLE.replace(" ", "\n"), TWO, 14.5),
    ("single", SINGLE.replace("14.5", "5"), TWO, 5),
    ("single", SINGLE.replace("14.5", "999"), TWO, None),
    ("sac94", SAC94, TWO, 14.5),
    ("sac94", SAC94.replace("8 7\n", "8 7 // capacities\n"), TWO, 14.5),
    ("mknap2", f"Example:\n1 1 // m n\n+++++\n problem MINE.DAT\n+++++\n{SAC94}", TWO, 14.5),
    ("pairs", "3 8\n10 5\n7 4\n4.5 3\n", ONE, None),
    ("pairs", "\n3\n8\n\n10 5\n7 4\n4.5 3\n", ONE, None),
    ("pairs", "# value weight\n3 8\n10 5\n7 4\n4.5 3\n", ONE, None),
    ("pairs", "3 8\n10 5\n7 4\n4.5 3\n1 0 1\n", ONE, 14.5),
    ("pairs", "3 8\n10 5\n7 4\n4.5 3\n1 1 1\n", ONE, None),
    ("numbered", "3\n0 10 5\n1 7 4\n2 4.5 3\n8\n", ONE, None),
    ("numbered", "3\n1 10 5\n2 7 4\n3 4.5 3\n8\n", ONE, None),
    ("pisinger", "mine_1\nn 3\nc 8\nz 14.5\ntime 0.00\n1,10,5,1\n2,7,4,0\n3,4.5,3,1\n-----\n", ONE, 14.5),
    ("minizinc", MINIZINC, TWO, 14.5),
    ("minizinc", "M = 2; N = 3; /* b=[1]; */ a = array2d(1..M, 1..N, [5,4,3,1,6,2]); b=[8,7]; c=[10,7,4.5]", TWO, None),
    ("table", "profit\tweight\n10\t5\n7\t4\n4.5\t3\ncapacity\t8\n", ONE, None),
]
SAVED = {
    "plain": str.encode,
    "Windows": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig") + b"\x1a",
    "old Mac": lambda text: text.replace("\n", "\r").encode(),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "tabs": lambda text: re.sub(r"(?<=\d) ", "\t", text).encode(),
}


def read(text, **options):
    return read_bytes(text.encode(), "mine.txt", **options)


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize(("layout", "text", "expected", "best_known"), FILES)
def test_each_layout_is_detected_and_read(layout, text, expected, best_known, saved):
    data = SAVED[saved](text)
    assert examine(data, "").layout == layout
    (instance,) = read_bytes(data, "")
    assert (instance, instance.best_known, instance.proven) == (expected, best_known, False)
    assert read_bytes(data, "", layout=layout) == [expected]


@pytest.mark.parametrize("layout", layouts().values(), ids=lambda layout: layout.name)
def test_a_layouts_example_is_read_by_it(layout):
    (chosen,) = read(layout.example, layout=layout.name)
    assert chosen.n == 3 and isinstance(chosen, Instance) == (layout.holds in ((), ("items",)))
    if not layout.name.startswith("table-"):
        assert (examine(layout.example.encode(), "").layout, read(layout.example)) == (layout.name, [chosen])


@pytest.mark.parametrize("text", ["2\n" + SINGLE * 2, SINGLE, SAC94, FILES[11][1], FILES[16][1], MINIZINC])
def test_a_file_cut_off_after_any_word_is_refused(text):
    last = len(text.rstrip().rpartition(" ")[0])
    for end in (k for k in range(last) if text[k].isspace()):
        with pytest.raises(InputError):
            read(text[:end])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2\n" + SINGLE + "3 2 0\n10 7 4.5\n5 4", "Problem 2 of 2: The file is cut off at the weights: it has 2 of 6"),
        (MINIZINC.replace("b=", "d="), "lacks b"),
        (MINIZINC.replace("4, 3\n |", "4\n | 3,"), "Each row of a"),
        (" \n", "empty"),
        ("\x01\x02 binary", "neither a text file nor"),
    ],
)
def test_a_faulty_file_gets_its_cause(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "layout", "cause"),
    [
        ("1\n" + SINGLE + "9\n", "orlib", "left over after problem 1"),
        ("1\n" + SINGLE.replace("6", "six"), "orlib", "Line 5 has 'six'"),
        ("1\n" + SINGLE.replace("6", "-6"), "orlib", "weight of item 1 in resource 1 is negative"),
        (SINGLE.replace("10", "nan"), "single", "profit of item 0 is not a number"),
        ("3\n0 10 5\n1 7 4\n5 4 3\n8\n", "numbered", "numbered in order"),
        ("10 5\n7 4\n4 3\n", "pairs", "cut off"),
    ],
)
def test_a_guessed_layout_is_offered_and_gives_its_cause_only_once_chosen(text, layout, cause):
    with pytest.raises(Question) as question:
        read(text)
    assert Offer(layout=layout) in question.value.offers
    assert cause not in str(question.value)
    with pytest.raises(InputError, match=cause):
        read(text, layout=layout)


def test_where_both_orders_make_sense_the_user_chooses():
    text = "1 2 3 4 5 4 4 4"
    with pytest.raises(InputError, match=r"'single'.* or 'sac94'") as choice:
        read(text)
    assert choice.value.offers == [Offer(layout="single"), Offer(layout="sac94")]
    assert read(text, layout="single") == [Instance([4], [[5], [4]], [4, 4])]
    assert read(text, layout="sac94") == [Instance([3, 4], [4, 4], 5)]


def test_a_chosen_layout_may_have_commas_between_its_numbers():
    assert read("3,8\n10,5\n7,4\n4.5,3\n", layout="pairs") == [ONE]


def test_a_saved_run_is_sent_to_replay():
    with pytest.raises(InputError, match="antlab replay"):
        read('{\n  "format": "antlab-run", "version": 1}')


def test_an_unknown_layout_is_refused():
    with pytest.raises(InputError, match="Did you mean 'orlib'"):
        read(SINGLE, layout="or-lib")


def test_other_capacities_void_the_stated_optimum():
    (instance,) = read(SINGLE, capacities=[9, 9])
    assert (instance.capacities.tolist(), instance.best_known) == ([9, 9], None)


def test_paths_and_open_files_are_read_and_name_their_problems(tmp_path):
    path = tmp_path / "set.txt"
    path.write_text("2\n" + SINGLE * 2)
    assert [instance.name for instance in read_instances(path)] == ["set.00", "set.01"]
    assert read_instances(io.StringIO(SINGLE)) == read_instances(io.BytesIO(SINGLE.encode())) == [TWO]
    for unreadable in (tmp_path, tmp_path / "absent", "nul\0"):
        with pytest.raises(InputError, match="Cannot read"):
            read_instances(unreadable)


def test_numbers_survive_the_seams_between_chunks():
    values = np.random.default_rng(1).integers(1, 10**9, (20_000, 2))
    text = "20000 50\n" + "".join(f"{profit} {weight}\n" for profit, weight in values)
    assert read(text) == [Instance(values[:, 0], values[:, 1], 50)]
    with pytest.raises(InputError, match="Line 20002 has 'end'"):
        read(text + "end", layout="pairs")
