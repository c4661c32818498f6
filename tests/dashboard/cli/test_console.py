"""The command's output in the encodings that Windows gives to a pipe or a file."""

import json
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from dashboard.cli import main

pytestmark = pytest.mark.portability

README = (Path(__file__).parents[3] / "README.md").read_text("utf-8")
TABLE = "name,profit,weight\n水筒,5,1\nZoë,4,1\nχάρτης,3,1\nanvil,1,9\ncapacity,,3\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "遠足.csv").write_text(TABLE, "utf-8")
    return tmp_path


def antlab(line, charset="cp1252"):
    return CliRunner(charset=charset).invoke(main, line.split(), catch_exceptions=False)


@pytest.mark.parametrize("charset", ["cp1252", "cp437", "cp1251", "cp932"])
@pytest.mark.parametrize("command", ["", *main.commands])
def test_help_is_readable(command, charset):
    done = antlab(f"{command} --help", charset)
    assert done.exit_code == 0 and "Usage:" in done.stdout and "\\u" not in done.stdout


def test_names_keep_the_letters_that_can_be_shown_and_give_the_codes_of_the_rest():
    assert r"items: \u6c34\u7b52, Zoë, \u03c7\u03ac" in antlab("solve 遠足.csv").stdout
    assert "items: 水筒, Zoë, χάρτης" in antlab("solve 遠足.csv", "utf-8").stdout


def test_an_error_spells_out_its_greek():
    done = antlab("solve picnic --tau-min 7")
    assert done.exit_code == 2 and "above taumax" in done.stderr


def test_files_and_json_keep_every_name(folder):
    assert json.loads(antlab("solve 遠足.csv --json --save 結果.json").stdout)["instance"] == "遠足"
    assert "水筒" in antlab("replay 結果.json", "utf-8").stdout
    assert antlab("study 遠足.csv --runs 1 --cycles 2 --out 結果.db --csv runs.csv --workers 1").exit_code == 0
    assert "遠足" in (folder / "runs.csv").read_text("utf-8")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux lets a file's name hold any bytes")
def test_a_file_name_that_is_not_text_stops_nothing(folder):
    name = os.fsdecode(b"caf\xe9.csv")
    (folder / name).write_text(TABLE, "utf-8")
    done = antlab(f"study {name} --runs 1 --cycles 2 --out {name}.db --csv runs.csv --workers 1", "utf-8")
    assert r"caf\udce9" in done.stdout and r"caf\udce9" in (folder / "runs.csv").read_text("utf-8")


@pytest.mark.slow
def test_the_readmes_solve_and_study_finish_with_their_output_in_a_pipe():
    def run(command, *more):
        words = shlex.split(re.search(rf"^antlab ({command} .*)", README, re.MULTILINE)[1], comments=True)
        env = os.environ | {"PYTHONIOENCODING": "cp1252", "PYTHONPATH": os.pathsep.join(sys.path)}
        script = "from dashboard.cli import main; main()"
        done = subprocess.run(
            [sys.executable, "-c", script, *words, *more], capture_output=True, encoding="cp1252", env=env
        )
        assert done.returncode == 0, done.stderr
        return done

    assert "best profit" in run("solve").stdout
    study = run("study", "--cycles", "20")
    rows = [line for line in study.stdout.splitlines() if re.match(r"edge-ak alpha=\d \|", line)]
    assert len(rows) == 3 and "30/30" in study.stderr and "\\u" not in study.stdout + study.stderr
