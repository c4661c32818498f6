"""The toy kind of problem gets a file of its own, with no edit to shared code."""

import pytest

from dashboard.session.instance_editor import InstanceEditor
from dashboard.wording.choices import as_flags
from engine import load_instance
from engine.files import kinds, read_bytes
from engine.files.cells import csv_file
from engine.files.layout import Answer, FileKind, Fit, Layout, Writer
from engine.files.question import Question
from engine.files.writing import to_csv
from tests.toy_problem import People, from_dict, random_people, registered


def recognise(source):
    return Fit.CERTAIN if source.sample[0].at(0) == "seats" else Fit.NO


def read(source):
    (seats,), *harmony = ([int(cell) for cell in row.amounts().values()] for row in source.rows())
    return [from_dict({"harmony": harmony, "seats": seats, "name": ""})]


def write(people):
    return csv_file([["seats", str(people.seats)], *(map(str, row) for row in people.harmony)])


PEOPLE_FILES = FileKind(
    People,
    answers=[Answer("people", "a table of people", "harmony")],
    layouts=[Layout("harmony", ("people",), "Seats, then harmonies", recognise, read, "seats,1\n0,3\n3,0")],
    writers=[Writer("CSV", "csv", "Download the harmonies.", write)],
    size=lambda people: [f"{people.n} people"],
)


@pytest.fixture(autouse=True)
def with_its_files():
    kinds.FILE_KINDS.append(PEOPLE_FILES)
    with registered():
        yield
    kinds.FILE_KINDS.remove(PEOPLE_FILES)


def test_it_is_written_and_read_back_in_python_and_on_the_page():
    people = random_people()
    assert read_bytes(to_csv(people), "club.csv") == [people]
    editor = InstanceEditor(load_instance("picnic"))
    editor.open("club.csv", to_csv(people))
    assert (editor.instance, editor.instance.name, editor.kind) == (people, "club", "committee")
    assert editor.file.holds == "people"


def test_it_joins_the_question_and_can_be_pointed_at():
    sheet = b"notes,1,,7\n,0,3,8\n,3,0,9\n,5,6,4\n"
    with pytest.raises(Question) as question:
        read_bytes(sheet, "club")
    assert "--holds people" in as_flags(question.value)
    assert read_bytes(sheet, "club", holds="people", cells="B1:C3") == [People(((0, 3), (3, 0)), 1)]
