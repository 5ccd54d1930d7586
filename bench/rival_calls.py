"""Calls rivals.py in an environment of its own, since Debian has no spopt."""

import pickle
import subprocess
from typing import Any, Iterable

import numpy as np

from database import REPOSITORY
from graphs import Integers

ENVIRONMENT = REPOSITORY / "build/rivals"


def call_rival(name: str, seeds: Iterable[int], *arguments: Any) -> list[tuple[Integers, float]]:
    """For each seed, its labels and its seconds. Only plain lists pass between the two Pythons."""
    if not ENVIRONMENT.exists():
        create = "micromamba create --quiet --yes --override-channels --channel conda-forge"
        packages = ["spopt", "python-igraph", "scikit-learn"]
        subprocess.run([*create.split(), "--prefix", str(ENVIRONMENT), *packages], check=True)
    plain = [x.tolist() if isinstance(x, np.ndarray) else x for x in arguments]
    done = subprocess.run(
        [ENVIRONMENT / "bin/python", "-I", REPOSITORY / "bench/rivals.py"],
        input=pickle.dumps((name, list(seeds), plain)),
        stdout=subprocess.PIPE,
        check=True,
    )
    return [(np.array(labels), seconds) for labels, seconds in pickle.loads(done.stdout)]
