import csv

import pytest
from click.testing import CliRunner

from dashboard.cli.reproduce import reproduce
from dashboard.cli.study import study
from engine import InputError, solve
from engine.library import by_name
from engine.studies.reproduction.experiments import EXPERIMENTS

pytestmark = pytest.mark.portability

TWO_PROBLEMS = "2\n3 1 0\n5 4 3\n4 3 2\n5\n3 1 0\n1 2 9\n4 3 2\n5\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def run(command, line):
    return CliRunner().invoke(command, line.split(), catch_exceptions=False)


def test_a_study_prints_its_table_writes_its_files_and_resumes(folder):
    (folder / "[red]two.txt").write_text(TWO_PROBLEMS)
    line = "cb-5x100 [red]two.txt --vary beta=0,5 --runs 6 --cycles 5 --out s.db --csv runs.csv --ioh i.csv --workers 1"
    first = run(study, line)
    assert "clearly worse: loses 100% of pairings" in first.stdout
    assert "β had no effect" in first.stdout  # in the two tiny problems, the first pick decides all
    assert first.stdout.count("[red]two") == 2
    rows = list(csv.DictReader((folder / "runs.csv").read_text("utf-8").splitlines()))
    assert len(rows) == 3 * 2 * 6
    assert list(rows[0])[:5] == ["instance", "variant", "seed", "beta", "best_profit"]
    assert float(rows[0]["best_profit"]) == solve(by_name("cb-5x100"), seed=1, beta=0, cycles=5).best_profit
    assert (folder / "i.csv").read_text("utf-8").startswith("evaluations,")

    again = run(study, line)
    assert again.stdout == first.stdout and again.stderr.endswith("\n36 of 36 runs are in s.db already.\n")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("--out s.db --vary alpha", "such as alpha=0,1,2"),
        ("--out s.db --vary alpha=1,,2", "alpha must be a number"),
        ("--out s.db --vary tau-min=7", "is above"),
        ("--out s.db --csv ./s.db", "named twice"),
        ("--out s.db --csv two.txt", "named twice"),
        ("--out s.db --csv nowhere/runs.csv", "folder does not exist"),
        ("--out s.db --index 2", "no problem 2"),
    ],
)
def test_a_slip_is_refused_before_any_run(folder, line, message):
    (folder / "two.txt").write_text(TWO_PROBLEMS)
    with pytest.raises(InputError, match=message):
        run(study, f"two.txt --runs 2 {line}")
    assert [path.name for path in folder.iterdir()] == ["two.txt"]


def test_reproduce_lists_every_table():
    listed = run(reproduce, "").stdout
    assert all(name in listed for name in EXPERIMENTS)


@pytest.mark.slow
def test_reproduce_prints_ours_beside_the_paper(orlib):
    printed = run(reproduce, "ke-2010-1 --runs 2 --only 5.100.01 --workers 1").stdout
    ours = sum(solve(by_name("5.100.01"), "dmmas", seed=seed).best_profit for seed in (1, 2)) / 2
    line = next(line for line in printed.splitlines() if line.startswith("5.100.01"))
    assert line.split()[1:3] == ["24,273.0", f"{ours:,.1f}"]


def test_reproduce_says_how_to_get_the_benchmarks(folder, monkeypatch):
    monkeypatch.setenv("ANTLAB_LIBRARY", str(folder))
    with pytest.raises(InputError, match="antlab fetch"):
        run(reproduce, "alaya-2004-1")


def test_switching_each_part_off_prints_one_table_for_all_instances():
    out = run(study, "cb-5x100 cb-10x100 --switch-off --runs 4 --evaluations 60 --out s.db --workers 1").stdout
    assert out.count("edge-ak with each part switched off, at equal evaluations") == 1
    assert "pays" in next(line for line in out.splitlines() if "without the heuristic" in line)
