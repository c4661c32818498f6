"""The textbook family on tours does as well as Stützle's own program, with as many tours."""

from statistics import fmean

import pytest
from click.testing import CliRunner

from dashboard.cli.reproduce import reproduce
from engine import load_instance, solve
from engine.published.results import tables
from engine.studies.reproduction.experiments import EXPERIMENTS, design


@pytest.fixture(autouse=True)
def tsplib(shared, monkeypatch):
    monkeypatch.setenv("ANTLAB_LIBRARY", str(shared / "instances" / "tsplib"))


@pytest.mark.slow
@pytest.mark.parametrize("entry", tables()["acotsp"], ids=lambda entry: f"{entry.subject} {entry.setting}")
def test_the_mean_length_is_within_2_percent_of_acotsp_s(entry):
    """With runs enough for 2% to be about four standard errors, since another processor may give other runs."""
    runs = max(3, round((3 * entry.sd / (0.02 * entry.values["mean"])) ** 2) * 2)
    cities, tours = load_instance(entry.subject), EXPERIMENTS["acotsp"].evaluations[entry.setting]
    lengths = [solve(cities, entry.setting, seed=seed, evaluations=tours).best_length for seed in range(1, runs + 1)]
    assert fmean(lengths) == pytest.approx(entry.values["mean"], rel=0.02)


def test_a_run_has_acotsp_s_number_of_tours_unless_cycles_are_given():
    plan, _ = design("acotsp", only=["kroA100"])
    assert sorted(case.settings.ants * case.settings.cycles for case in plan.cases) == [10_000] * 4 + [50_000]
    assert {case.settings.cycles for case in design("acotsp", cycles=7)[0].cases} == {7}


@pytest.mark.slow
def test_the_command_prints_lengths_beside_acotsp_s():
    printed = CliRunner().invoke(reproduce, ["acotsp", "--runs", "1", "--only", "eil51", "--workers", "1"]).stdout
    ours = solve(load_instance("eil51"), "ant-system", seed=1, cycles=10_000 // 51).best_length
    assert "ant-system: mean length" in printed
    assert next(line for line in printed.splitlines() if line.startswith("eil51")).split()[1:3] == [
        "453.5",
        f"{ours:.1f}",
    ]


def test_the_figures_for_mmas_are_those_of_runs_that_shared_no_process():
    means = {entry.subject: entry.values["mean"] for entry in tables()["acotsp"] if entry.setting == "mmas"}
    assert means == {"eil51": 428.1, "berlin52": 7542, "kroA100": 22010.3}
