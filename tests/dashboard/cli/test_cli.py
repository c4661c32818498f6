import json
import socket
import threading
from pathlib import Path
from types import SimpleNamespace

import pytest
from click.testing import CliRunner

from dashboard.cli import main
from dashboard.server import start as server
from dashboard.setups.caps import CLASS_VARIABLE
from engine import load_instance, solve

pytestmark = pytest.mark.portability

CASES = Path(__file__).parents[2] / "fixtures" / "cases"


def antlab(*words):
    return CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False)


def test_solve_prints_what_the_function_gives_as_one_json_object():
    done = antlab("solve", "cb-5x100", "--variant", "dmmas", "--seed", 3, "--cycles", 30, "--p-best", 0.5, "--json")
    result, printed = solve(load_instance("cb-5x100"), "dmmas", seed=3, cycles=30, p_best=0.5), json.loads(done.stdout)
    assert (printed["best_profit"], printed["best_items"]) == (result.best_profit, result.best_items)


def test_solve_names_the_items_and_the_gap():
    printed = antlab("solve", "picnic", "--seed", 1).stdout
    assert "best profit 26" in printed and "equal to the optimum" in printed and "sandwiches" in printed


@pytest.mark.parametrize("ending", [["--cycles", 25], ["--time-limit", 0.05], ["--target", 22_000]])
def test_a_saved_run_replays_to_the_same_result(tmp_path, ending):
    solved = antlab("solve", "cb-5x100", "--tau-max", 3, *ending, "--save", tmp_path / "run.json", "--json")
    replayed = antlab("replay", tmp_path / "run.json", "--json")
    assert (replayed.stdout, replayed.stderr) == (solved.stdout, "") and json.loads(solved.stdout)["best_items"]


def test_the_reading_is_shown_and_the_flag_that_it_names_gives_the_other():
    file = CASES / "weight-first-plausible.in"
    usual = antlab("solve", file, "--cycles", 50).stdout
    assert "The profit is column 1." in usual and "Check: " in usual and "choose --profit 2." in usual
    swapped = json.loads(antlab("solve", file, "--profit", 2, "--cycles", 50, "--json").stdout)
    assert (swapped["best_profit"], swapped["reading"][1], swapped["doubts"]) == (232, "The profit is column 2.", [])
    assert "--capacity 300." in antlab("solve", CASES / "minutes-and-hours.csv").stderr


def test_a_file_for_each_list_is_one_problem(tmp_path):
    files = [CASES / f"kit_{part}.txt" for part in "pwc"]
    assert json.loads(antlab("solve", *files, "--cycles", 50, "--json").stdout)["best_profit"] == 46
    told = antlab("study", *files, "--cycles", 2, "--runs", 1, "--workers", 1, "--out", tmp_path / "kit.db")
    assert (told.exit_code, told.stderr.count("Read 5 items")) == (0, 1)


def test_a_table_takes_its_capacities_from_a_flag(tmp_path):
    (tmp_path / "items.csv").write_text("profit,weight\n3,0.1\n3,0.2\n5,0.3\n")
    assert json.loads(antlab("solve", tmp_path / "items.csv", "--capacity", 0.3, "--json").stdout)["best_profit"] == 6


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("solve nowhere.txt", "nowhere.txt"),
        ("solve picnic --tau-min 7", "above τmax"),
        ("solve picnic --alpha much", "alpha must be"),
        ("solve picnic --index 4", "no problem 4"),
        ("solve picnic --capacity a,b", "--capacity takes numbers"),
        ("solve picnic --save nowhere/run.json", "Cannot save"),
        ("replay pyproject.toml", "not a saved run"),
        ("replay nowhere.json", "nowhere.json"),
        ("--prefix a?b", "prefix"),
    ],
)
def test_bad_input_exits_2_with_its_cause_on_standard_error(words, cause):
    done = antlab(*words.split())
    assert (done.exit_code, done.stdout) == (2, "") and cause in done.stderr


def test_a_busy_port_is_refused_if_asked_for_and_passed_over_if_not(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        done = antlab("--port", port)
        monkeypatch.setattr(server, "USUAL_PORT", port)
        assert server.free_port("127.0.0.1", None) > port
    assert done.exit_code == 2 and f"Port {port} is busy" in done.stderr


def test_opening_to_a_class_says_so_and_prints_the_interfaces_addresses(monkeypatch, capsys):
    def interface(address):
        return [SimpleNamespace(family=socket.AF_INET, address=address)]

    interfaces = {"lo": interface("127.0.0.1"), "wifi": interface("192.0.2.7"), "off": interface("192.0.2.8")}
    monkeypatch.setattr("psutil.net_if_addrs", lambda: interfaces)
    monkeypatch.setattr("psutil.net_if_stats", lambda: {n: SimpleNamespace(isup=n != "off") for n in interfaces})
    # Nothing listens: the port, the wait for it and the server are all stand-ins.
    monkeypatch.setattr(server, "free_port", lambda host, port: 8501)
    monkeypatch.setattr(server, "_wait_for", lambda host, port: None)
    monkeypatch.setattr(threading.Thread, "start", threading.Thread.run)
    config = {}
    monkeypatch.setattr("streamlit.App.run", lambda app, config, seen=config: seen.update(config))
    monkeypatch.setenv(CLASS_VARIABLE, "")
    printed = antlab("--host", "0.0.0.0", "--no-browser").stdout
    assert "open to a class" in printed and printed.split("Share:")[1].split() == ["http://192.0.2.7:8501/"]
    assert (config["server.address"], config["server.maxUploadSize"]) == ("0.0.0.0", 5)
