"""Builds and times scalar_aco.c, the plain C colony that our speed is measured against."""

import os
import subprocess
from pathlib import Path

import numpy as np

from engine import Instance
from engine.problems.knapsack.relaxation import relax


def build(folder: Path) -> Path:
    """Compile it for the same processor as the kernels."""
    program, source = folder / "scalar_aco", Path(__file__).with_name("scalar_aco.c")
    processor = os.environ.get("NUMBA_CPU_NAME", "native")
    subprocess.run([os.environ.get("CC", "cc"), "-O3", f"-march={processor}", source, "-o", program, "-lm"], check=True)
    return program


def seconds(program: Path, instance: Instance, variant: str, cycles: int) -> float:
    """The CPU time of its cycles, by its own clock."""
    parts = [instance.profits, instance.weights.ravel(), instance.capacities, relax(instance).prices]
    problem = f"{instance.n} {instance.m} " + " ".join(map(str, np.concatenate(parts).tolist()))
    done = subprocess.run(
        [program, variant, str(cycles), "1"], input=problem, capture_output=True, text=True, check=True
    )
    return float(done.stdout.split()[2])
