"""The small files in tests/fixtures/cases, each of which stands for a kind. expected.csv says what it must give."""

import csv
import warnings
from pathlib import Path

import pytest

from engine import InputError, read_instances
from engine.problems.optima import with_optimum

CASES = Path(__file__).parents[2] / "fixtures" / "cases"
ROWS = list(csv.DictReader((CASES / "expected.csv").read_text("utf-8").splitlines()))
# What the message or the warning must offer, and the keywords that take up the offer.
ANSWERS = {
    "weight-first-plausible.in": ("profit=2", {"profit": 2}),
    "minutes-and-hours.csv": ("capacities=300", {"capacities": 300}),
    "thousands.csv": ("capacities=100", {"capacities": 100}),
    "index-rows.txt": ("profit=3", {"profit": 3}),
}
REFUSALS = {"model.lp": "LP format", "ampl-data.dat": "AMPL", "problem-per-line.dat": "2 rows of 15 numbers"}


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["file"])
def test_a_case_gives_what_it_must(row):
    file, given = CASES / row["file"], {"capacities": 15} if "capacity 15" in row["why"] else {}
    if file.name in REFUSALS:
        with pytest.raises(InputError, match=REFUSALS[file.name]):
            read_instances(file)
        assert "refuse" in row["must"]
        return
    if file.name in ANSWERS:
        offer, answer = ANSWERS[file.name]
        with (pytest.warns if row["must"] == "say" else pytest.raises)(
            (UserWarning if row["must"] == "say" else InputError), match=offer
        ):
            read_instances(file, **given)
        assert row["must"] in ("say", "read or ask")
        given |= answer
    (instance,) = read_instances(file, **given)
    assert (instance.n, with_optimum(instance).best_known) == (int(row["items"] or instance.n), int(row["best_profit"]))


def test_python_tells_the_reading_on_request_and_is_quiet_when_there_is_no_doubt(capsys):
    with warnings.catch_warnings(action="error"):
        read_instances(CASES / "loss-making.csv", verbose=True)
        read_instances(CASES / "comma-pairs.txt", profit=1)
    printed = capsys.readouterr().out
    assert all(part in printed for part in ("5 items", "profit is 'NPV'", "'cost' with capacity 10", "'kiosk'"))


def test_a_file_for_each_list(tmp_path):
    together = read_instances([CASES / f"kit_{part}.txt" for part in "wcp"])
    assert together == read_instances(CASES / "kit_w.txt") == read_instances(CASES / "assignments.txt")
    assert together[0].name == "kit"
    (tmp_path / "values.csv").write_bytes(b"value\r\n30\r\n14,5\r\n")
    with pytest.raises(InputError, match="a list of items"):
        read_instances(tmp_path / "values.csv")
    (tmp_path / "weights.csv").write_bytes("6;3".encode("utf-16"))
    assert read_instances(tmp_path / "values.csv", capacities=7)[0].profits.tolist() == [30, 14.5]
    with pytest.raises(InputError, match="one list of the same problem"):
        read_instances([CASES / "kit_p.txt", CASES / "bags.txt"])
