"""Figures saved from Python, which Kaleido draws in Chromium."""

import os
import shlex
from xml.etree import ElementTree

import pytest
from PIL import Image

import antlab
from tests.browser import harness
from tests.conftest import require


@pytest.fixture
def offline_chromium(tmp_path, monkeypatch):
    require(harness.chromium() and os.name == "posix", "there is no Chromium, or no shell to start it")
    script = tmp_path / "chromium"
    script.write_text(f'#!/bin/sh\nexec {shlex.join([harness.chromium(), harness.LOOPBACK_ONLY])} "$@"\n')
    script.chmod(0o755)
    monkeypatch.setenv("BROWSER_PATH", str(script))


@pytest.mark.slow
def test_figures_save_as_png_svg_and_pdf_without_a_network(offline_chromium, tmp_path):
    name = "<b>$x$ & y"
    result = antlab.solve(antlab.load_instance("villages").replace(name=name), seed=1, cycles=5)
    curves = antlab.plot_curves(result)
    curves.write_image(tmp_path / "curves.png")
    antlab.plot_solution(result).write_image(tmp_path / "tour.svg")
    antlab.plot_heatmap(result).write_image(tmp_path / "trails.pdf")

    with Image.open(tmp_path / "curves.png") as image:
        assert image.size == (2200, 2 * curves.layout.height)
        assert (0x1F, 0x83, 0xD0) in [colour for _, colour in image.convert("RGB").getcolors(2**24)]
    assert name in "".join(ElementTree.parse(tmp_path / "tour.svg").getroot().itertext())
    assert (tmp_path / "trails.pdf").read_bytes().startswith(b"%PDF")
