"""The files in tests/fixtures/more-cases, which once brought a false cause. expected.csv says what each must give."""

import csv
from pathlib import Path

import pytest

from engine import InputError
from engine.errors import Message, Offer
from engine.files.choices import FileChoices
from engine.files.reading import open_source
from engine.problems.kinds import kind_of
from engine.problems.optima import with_optimum

CASES = Path(__file__).parents[2] / "fixtures" / "more-cases"
ROWS = list(csv.DictReader((CASES / "expected.csv").read_text("utf-8").splitlines()))
# The offer that a question or a doubt must make, and that settles it.
ANSWERS = {
    "no-road-zero.csv": {"closed": 0},
    "lonlat-pl.csv": {"layout": "latlon"},
    "latlon-one-cell.csv": {"layout": "latlon"},
    "points-xyz.csv": {"coordinates": [1, 2, 3]},
}
REFUSALS = {
    "geom.tsp": "GEOM is one of TSPLIB's",
    "ring.hcp": "Hamiltonian cycle",
    "time-windows.txt": "time windows",
    "knapsack-lists-in-cells.xlsx": r"'Weights' is '\[5 4 3 6\]'",
}


def reading(file, **choices):
    return open_source(CASES / file, FileChoices(**choices)).reading(0)


def offers(file):
    try:
        return [offer for doubt in reading(file).doubts for offer in Message(doubt).offers]
    except InputError as error:
        return error.offers


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["file"])
def test_a_case_gives_what_it_must(row):
    file = row["file"]
    if file in REFUSALS:
        assert "refuse" in row["must"]
        with pytest.raises(InputError, match=REFUSALS[file]):
            reading(file)
        return
    if file in ANSWERS:
        assert " or " in row["must"]
        assert Offer(**ANSWERS[file]) in offers(file)
    found = reading(file, **ANSWERS.get(file, {}))
    instance = with_optimum(found.instance)
    assert (kind_of(instance).name, instance.n) == (row["problem"], int(row["n"]))
    assert instance.best_known == pytest.approx(float(row["best"]))
    assert found.doubts or row["must"] != "say"
