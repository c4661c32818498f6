"""A kind of problem that exists only here is written and read, with no edit to shared code."""

from dataclasses import dataclass, replace

import pytest

from dashboard.wording.choices import as_flags
from engine.files import kinds, read_bytes
from engine.files.cells import csv_file
from engine.files.layout import Answer, FileKind, Fit, Layout, Writer
from engine.files.question import Question
from engine.files.writing import to_csv


@dataclass(frozen=True)
class Jobs:
    minutes: tuple[int, ...]
    name: str = ""
    replace = replace


def recognise(source):
    return Fit.CERTAIN if source.sample[0].cells == ["job", "takes"] else Fit.NO


def read(source):
    return [Jobs(tuple(int(cell) for row in source.rows() for cell in row.amounts().values()))]


def write(jobs):
    return csv_file([["job", "takes"], *([f"job {k}", str(minutes)] for k, minutes in enumerate(jobs.minutes))])


JOB_FILES = FileKind(
    Jobs,
    answers=[Answer("jobs", "a list of jobs", "jobs")],
    layouts=[Layout("jobs", ("jobs",), "A row for each job", recognise, read, "job,takes\na,3", in_cells=True)],
    writers=[Writer("CSV", "csv", "Download the jobs.", write)],
    size=lambda jobs: [f"{len(jobs.minutes)} jobs"],
)


@pytest.fixture(autouse=True)
def registered():
    kinds.FILE_KINDS.append(JOB_FILES)
    yield
    kinds.FILE_KINDS.remove(JOB_FILES)


def test_it_is_written_and_read_back():
    assert read_bytes(to_csv(Jobs((3, 5, 4))), "day.csv") == [Jobs((3, 5, 4), "day")]


def test_it_joins_the_question_and_can_be_pointed_at():
    sheet = b"notes,,\n,3,\n,5,\n,,9\n"
    with pytest.raises(Question) as question:
        read_bytes(sheet, "day")
    assert "--holds jobs" in as_flags(question.value)
    assert read_bytes(sheet, "day", holds="jobs", cells="B2:B3") == [Jobs((3, 5), "day")]
