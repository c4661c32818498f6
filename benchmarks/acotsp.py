"""Builds and runs Thomas Stützle's ACOTSP, the program in C that our tours are measured against.

It is under the GPL and no part of antlab. Our figures are for MLopez-Ibanez/ACOTSPQAP at commit 17c40f4.
"""

import re
import shutil
import subprocess
from pathlib import Path


def build(source: Path, folder: Path) -> Path:
    """Compile an archive or a folder of its source in `folder`, and return the program."""
    if source.is_dir():
        shutil.copytree(source, folder / "source")
    else:
        shutil.unpack_archive(source, folder / "source", filter="data")
    home = next((folder / "source").rglob("acotsp.c")).parent
    flags = "OPT_FLAGS=-O3 -march=native -flto -ffast-math"
    subprocess.run(["make", "acotsp", flags], cwd=home, check=True, capture_output=True)
    return home / "acotsp"


def run(program: Path, file: Path, options: str) -> tuple[float, float]:
    """The best length of one run of MAX-MIN, and its CPU seconds by its own clock, which leaves out the set-up."""
    command = [program, "-i", file.resolve(), "--quiet", "--mmas", "-r", "1", *options.split()]
    printed = subprocess.run(command, cwd=program.parent, capture_output=True, text=True, check=True).stdout
    length, seconds = (re.findall(rf"{label} ([\d.]+)", printed)[-1] for label in ("try 0, Best", "t_avgtotal ="))
    return float(length), float(seconds)
