"""antlab as students install it: away from the checkout, in `dist-packages` as on Colab, beside only ipykernel."""

import json
import os
import re
import shlex
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest
from nbformat.v4 import new_code_cell
from uv import find_uv_bin

from engine.studies.store import Store
from tests.browser.harness import serving
from tests.conftest import require
from tests.notebooks import run_and_check, small_assignment

ROOT = Path(__file__).parents[2]
README = (ROOT / "README.md").read_text("utf-8")
SHIPPED = ["antlab.py", "engine", "dashboard", "sample_instances"]
NO_CHECKOUT = {"PYTHONPATH": ""}
CACHED_HELPER = """
import functools
import antlab

@functools.cache
def weight_of(item):
    return 1 + item

def by_number(instance, ant):
    return [weight_of(item) for item in range(instance.n)]

picnic = antlab.load_instance("picnic")
runs = antlab.study(picnic, heuristic=by_number, runs=1, cycles=1, ants=1, workers=1)
assert runs.best_profit[0] == antlab.solve(picnic, heuristic=by_number, seed=1, cycles=1, ants=1).best_profit
"""


@dataclass
class Install:
    python: Path
    packages: Path

    @property
    def antlab(self):
        return str(self.packages / "bin" / "antlab")


def uv(*words, cwd):
    subprocess.run([find_uv_bin(), "--quiet", *map(str, words)], cwd=cwd, check=True)


def output_of(*command, cwd):
    return subprocess.check_output(command, cwd=cwd, env=os.environ | NO_CHECKOUT, text=True)


def files_in(folder):
    found = (path for path in folder.rglob("*") if path.is_file() and path.suffix != ".pyc")
    return {path.relative_to(folder).as_posix() for path in found}


def readme_arguments(start):
    """The arguments of the README's command that starts so."""
    return shlex.split(re.search(rf"^antlab ({start} .*)", README, re.MULTILINE)[1], comments=True)


@pytest.fixture(scope="module")
def install(tmp_path_factory):
    """One install for all these tests, since each install compiles the kernels anew."""
    folder = tmp_path_factory.mktemp("installed")
    python = folder / "venv" / "bin" / "python"
    packages = folder / "dist-packages"
    uv("venv", "--python", sys.executable, folder / "venv", cwd=folder)
    uv("build", "--wheel", "--out-dir", folder, ROOT, cwd=folder)
    (wheel,) = folder.glob("*.whl")
    uv("pip", "install", "--python", python, "--target", packages, wheel, "ipykernel", cwd=folder)
    (site,) = folder.glob("venv/lib/*/site-packages")
    (site / "system.pth").write_text(str(packages), "utf-8")
    before = files_in(packages)
    yield Install(python, packages)
    # So a read-only install works: nothing is written into it, compiled kernels included.
    assert files_in(packages) == before


def test_the_readmes_commands_and_program_run(install, tmp_path):
    assert "best profit" in output_of(install.antlab, *readme_arguments("solve"), cwd=tmp_path)
    program = re.search(r"```python\n(.*?)```", README, re.DOTALL)[1]
    assert float(output_of(install.python, "-c", program, cwd=tmp_path).split()[0]) > 0
    output_of(install.antlab, *readme_arguments("study"), "--cycles", "20", cwd=tmp_path)
    (study,) = tmp_path.glob("*.db")
    with Store(study) as store:
        assert store.count() == 30
    assert json.loads(output_of(install.antlab, "solve", "picnic", "--json", cwd=tmp_path))["best_profit"] == 26
    assert "alaya-2004" in output_of(install.antlab, "reproduce", cwd=tmp_path)


def test_a_worked_notebook_runs_and_so_does_a_study_with_a_cached_helper(install, tmp_path):
    notebook = small_assignment("1-knapsack-heuristic")
    notebook.cells.append(new_code_cell(CACHED_HELPER))
    run_and_check(notebook, install.python, tmp_path, os.environ | NO_CHECKOUT)


def test_the_dashboard_runs_with_new_rules_and_its_samples_lessons_and_scripts(visit, install, tmp_path):
    output_of(install.antlab, *readme_arguments("new-rules"), cwd=tmp_path)
    command = [install.antlab, *readme_arguments("--rules"), "--no-browser", "--port", "{port}"]
    with serving(command=command, cwd=tmp_path, env=NO_CHECKOUT) as server:
        lab = visit(server.url).open(lesson="one-ant")
        lab.press("Different baskets")
        lab.press("Show the answer")
        lab.shows("As you predicted")


def test_an_install_from_git_has_every_committed_file(tmp_path):
    require((ROOT / ".git").exists(), "this is not a git checkout")
    source = f"git+{ROOT.as_uri()}"
    uv("pip", "install", "--python", sys.executable, "--target", tmp_path, "--no-deps", source, cwd=tmp_path)
    committed = output_of("git", "ls-tree", "-r", "--name-only", "HEAD", *SHIPPED, cwd=ROOT).splitlines()
    assert "dashboard/.streamlit/config.toml" in committed
    assert {"bin/antlab", *committed} <= files_in(tmp_path)


def test_with_nowhere_to_keep_compiled_kernels_it_still_solves(tmp_path):
    (tmp_path / "file").touch()
    code = "from engine import *; print(solve(load_instance('picnic'), 'aka3', seed=1).best_profit)"
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "file" / "cache")}
    assert subprocess.check_output([sys.executable, "-c", code], env=environment, text=True).strip() == "26.0"
