"""antlab as users install it: in a clean venv, away from the checkout."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from uv import find_uv_bin

from tests.browser.harness import serving
from tests.conftest import require

ROOT = Path(__file__).parents[2]


def uv(*words, cwd):
    subprocess.run([find_uv_bin(), "--quiet", *map(str, words)], cwd=cwd, check=True)


@pytest.fixture(scope="module")
def venv(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    uv("venv", "--python", sys.executable, folder, cwd=folder)
    return folder


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_install_runs_the_dashboard_with_its_samples_lessons_and_scripts(visit, venv, tmp_path, source):
    if source == "wheel":
        uv("build", "--wheel", "--out-dir", tmp_path, ROOT, cwd=tmp_path)
        (package,) = tmp_path.glob("*.whl")
    else:
        require((ROOT / ".git").exists(), "this is not a git checkout")
        package = f"git+{ROOT.as_uri()}"
    uv("pip", "install", "--python", venv, "--reinstall-package", "antlab", package, cwd=tmp_path)
    antlab = str(venv / ("Scripts" if os.name == "nt" else "bin") / "antlab")
    (site,) = venv.glob("**/site-packages")
    before = sorted(path for path in site.rglob("*") if "__pycache__" not in path.parts)

    if source == "wheel":  # the other is built by the same rules, so it need only hold the page's files
        command = [antlab, "--no-browser", "--port", "{port}"]
        with serving(command=command, cwd=tmp_path, env={"PYTHONPATH": ""}) as server:
            lab = visit(server.url).open(lesson="one-ant")
            lab.press("Different baskets")
            lab.press("Show the answer")
            lab.shows("As you predicted")
    assert (site / "dashboard/live/static/view.js").exists() and (site / "dashboard/.streamlit/config.toml").exists()
    solved = subprocess.check_output([antlab, "solve", "picnic", "--json"], cwd=tmp_path)
    assert json.loads(solved)["best_profit"] == 26
    assert "alaya-2004" in subprocess.check_output([antlab, "reproduce"], cwd=tmp_path, text=True)
    # So a read-only install works: nothing is written into it, compiled kernels included.
    assert sorted(path for path in site.rglob("*") if "__pycache__" not in path.parts) == before
    assert not list(site.rglob("*.nbi"))


def test_with_nowhere_to_keep_compiled_kernels_it_still_solves(tmp_path):
    (tmp_path / "file").touch()
    code = "from engine import *; print(solve(load_instance('picnic'), 'aka3', seed=1).best_profit)"
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "file" / "cache")}
    assert subprocess.check_output([sys.executable, "-c", code], env=environment, text=True).strip() == "26.0"
