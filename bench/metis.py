"""The baselines that rest on gpmetis: its own split, and pockets cut from its parts."""

import math
import re
import statistics
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Iterable

import numpy as np
from scipy.sparse.csgraph import connected_components

from database import REPOSITORY
from graphs import Graph, Integers

# The pocket baseline splits into parts of these shares of the limit.
PART_SIZES = (0.97, 0.75, 0.5, 0.25)


@dataclass
class Split:
    part: Integers
    milliseconds: float


class Metis:
    def __init__(self, graph: Graph) -> None:
        self.graph, self.matrix = graph, graph.matrix()
        self.folder = tempfile.TemporaryDirectory()
        self.file = Path(self.folder.name) / "graph"
        first, heads, weights = self.matrix.indptr, self.matrix.indices + 1, self.matrix.data
        arcs = [f"{head} {weight}" for head, weight in zip(heads, weights)]
        lines = [" ".join(arcs[start:end]) for start, end in zip(first, first[1:])]
        self.file.write_text("\n".join([f"{len(lines)} {len(arcs) // 2} 001", *lines, ""]))

    def split(self, nparts: int, runs: int = 1, *options: str) -> Split:
        """Its partitioning time is the median of the runs. It is printed in whole milliseconds."""
        command = ["gpmetis", "-ufactor=30", *options, str(self.file), str(nparts)]
        reports = "".join(subprocess.check_output(command, text=True) for _ in range(runs))
        seconds = statistics.median(map(float, re.findall(r"Partitioning:\s+([\d.]+)", reports)))
        part = np.loadtxt(f"{self.file}.part.{nparts}", dtype=np.int64)
        return Split(part, max(1000 * seconds, 1.0))

    def split_unequally(self, shares: Iterable[float]) -> Integers:
        lines = [f"{part} = {share}\n" for part, share in enumerate(shares)]
        self.file.with_name("shares").write_text("".join(lines))
        return self.split(len(lines), 1, f"-tpwgts={self.file.with_name('shares')}").part

    def sparsest_pieces(self, part: Integers) -> list[Integers]:
        edges = self.file.with_name("edges")
        self.graph.edges.tofile(edges)
        command = [str(REPOSITORY / "build/sparsest"), str(edges)]
        lines = subprocess.check_output(command, input="\n".join(map(str, part)), text=True)
        pieces = []
        for line in lines.splitlines():
            subset = np.array(line.split(), dtype=np.int64)
            piece = connected_components(self.matrix[subset][:, subset], directed=False)[1]
            pieces += [subset[piece == number] for number in np.nonzero(np.bincount(piece) > 1)[0]]
        return pieces

    def ratio(self, members: Integers) -> float:
        rows = self.matrix[members]
        return float(rows.sum() - rows[:, members].sum()) / len(members)

    def pockets(self, limit: int, count: int) -> list[float]:
        """The lowest ratios of disjoint sets."""
        largest = min(limit, self.graph.nvertices // 2)
        pieces = []
        for share in PART_SIZES:
            split = self.split(math.ceil(self.graph.nvertices / (largest * share)))
            pieces += [piece for piece in self.sparsest_pieces(split.part) if len(piece) <= largest]
        taken = np.zeros(self.graph.nvertices, dtype=bool)
        ratios: list[float] = []
        for piece in sorted(pieces, key=self.ratio):
            if len(ratios) < count and not taken[piece].any():
                taken[piece] = True
                ratios.append(self.ratio(piece))
        return ratios
