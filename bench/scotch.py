"""The baselines that rest on scotch_gpart: repartitioning, and fixed vertices."""

import subprocess
import tempfile
from pathlib import Path
from typing import Optional

import numpy as np

from graphs import Graph, Integers


class Scotch:
    def __init__(self, graph: Graph, loads: Integers) -> None:
        matrix = graph.matrix()
        self.folder = tempfile.TemporaryDirectory()
        self.path = Path(self.folder.name)
        arcs = [f"{weight} {head}" for weight, head in zip(matrix.data, matrix.indices)]
        lines = [
            f"{load} {end - start} " + " ".join(arcs[start:end])
            for load, start, end in zip(loads, matrix.indptr, matrix.indptr[1:])
        ]
        header = ["0", f"{len(lines)} {len(arcs)}", "0 011"]
        (self.path / "graph").write_text("\n".join([*header, *lines, ""]))

    def write_map(self, part: Integers) -> Path:
        lines = [f"{vertex} {label}" for vertex, label in enumerate(part)]
        (self.path / "given").write_text("\n".join([str(len(part)), *lines, ""]))
        return self.path / "given"

    def split(self, nparts: int, *options: str) -> Optional[Integers]:
        """None if it fails. A split past its 3% of imbalance still counts."""
        files = [str(self.path / "graph"), str(self.path / "map")]
        command = ["scotch_gpart", str(nparts), *files, "-b0.03", "-Cd", *options]
        if subprocess.run(command, capture_output=True).returncode != 0:
            return None
        rows = np.loadtxt(files[1], dtype=np.int64, skiprows=1)
        part: Integers = rows[np.argsort(rows[:, 0]), 1]
        return part

    def repartition(self, nparts: int, start: Integers, move_cost: float) -> Optional[Integers]:
        """A vertex of a part that is gone has no old part, as far as Scotch knows."""
        old = self.write_map(np.where(start < nparts, start, -1))
        return self.split(nparts, f"-ro{old}", f"-rr{move_cost}")

    def with_pins(self, nparts: int, pinned: Integers) -> Optional[Integers]:
        return self.split(nparts, f"-f{self.write_map(pinned)}")
