"""The benchmark's graphs. Vertices are numbered from 0, and weights are integers."""

import csv
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any, Callable, Optional

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

Integers = NDArray[np.int64]

MESHES = Path("/usr/share/doc/libmetis-dev/examples/graphs")
CORES = {"ego_facebook": 10, "email_enron": 10, "ca_condmat": 10, "email_eu_core": 10}


@dataclass
class Graph:
    edges: Integers  # a row an edge: source, target, weight
    first_allowed: int = 0  # earlier vertices are excluded from answers

    @property
    def nvertices(self) -> int:
        return int(self.edges[:, :2].max()) + 1

    def matrix(self) -> Any:
        """Sparse and symmetric, with parallel edges added up."""
        source, target, weight = self.edges.T
        matrix = coo_matrix((weight, (source, target)), shape=(self.nvertices,) * 2).tocsr()
        return matrix + matrix.T


Makers = dict[str, Callable[[], Graph]]


def from_columns(source: ArrayLike, target: ArrayLike, weight: ArrayLike = 1) -> Graph:
    edges = np.column_stack(np.broadcast_arrays(source, target, weight)).astype(np.int64)
    edges = edges[edges[:, 0] != edges[:, 1]]
    edges[:, :2] = np.unique(edges[:, :2], return_inverse=True)[1].reshape(-1, 2)
    return Graph(edges)


def power_law(nedges: int, links: int = 5) -> Graph:
    """Each vertex links to some earlier ones, with the odds of preferential attachment.

    Ids and rows are shuffled, so that nothing is gained from their order.
    """
    random = np.random.default_rng(1)
    source = 1 + np.arange(nedges) // links
    target = (source * random.random(nedges) ** 2).astype(np.int64)
    name = random.permutation(source[-1] + 1)
    rows = random.permutation(nedges)
    return from_columns(name[source[rows]], name[target[rows]], random.integers(1, 101, nedges))


def clustered(nedges: int, nvertices: int, seed: int = 7) -> Graph:
    """Groups of 50 to 2,000 vertices. One edge in five has a random far end."""
    random = np.random.default_rng(seed)
    firsts = np.append(0, np.cumsum(50 * 40 ** random.random(nvertices // 50)).astype(np.int64))
    firsts = np.append(firsts[firsts < nvertices], nvertices)
    source = random.integers(0, nvertices, nedges)
    group = np.searchsorted(firsts, source, side="right")
    near = random.integers(firsts[group - 1], firsts[group])
    target = np.where(random.random(nedges) < 0.2, random.integers(0, nvertices, nedges), near)
    name = random.permutation(nvertices)
    return from_columns(name[source], name[target], random.integers(1, 11, nedges))


def geometric(nedges: int, nvertices: int, seed: int = 8) -> Graph:
    """Random points in a square, each linked to all within the radius that gives so many edges."""
    points = np.random.default_rng(seed).random((nvertices, 2))
    radius = (2 * nedges / np.pi) ** 0.5 / nvertices
    return from_columns(*KDTree(points).query_pairs(radius, output_type="ndarray").T)


def torus(sides: tuple[int, ...], lightest: int = 1, heaviest: int = 1) -> Graph:
    grid = np.arange(int(np.prod(sides))).reshape(sides)
    target = np.column_stack([np.roll(grid, -1, axis).ravel() for axis in range(len(sides))])
    weight = np.random.default_rng(2).integers(lightest, heaviest + 1, target.size)
    return from_columns(grid.ravel().repeat(len(sides)), target.ravel(), weight)


def tubes(sides: tuple[int, ...], heavy: int, is_uneven: bool) -> Graph:
    """A torus that is heavy along its first side. Uneven weights are up to a tenth more."""
    edges = torus(sides).edges
    weight = np.where(np.arange(len(edges)) % len(sides) == 0, heavy, 1)
    if is_uneven:
        weight = 100 * weight + np.random.default_rng(10).integers(0, 10 * weight)
    return from_columns(edges[:, 0], edges[:, 1], weight)


def planar_grid(side: int) -> Graph:
    grid = np.arange(side * side).reshape(side, side)
    source = np.append(grid[:, :-1], grid[:-1])
    return from_columns(source, np.append(grid[:, 1:], grid[1:]))


def regular(nvertices: int, degree: int) -> Graph:
    """Random cycles through all the vertices, and for an odd degree a random matching."""
    random = np.random.default_rng(3)
    cycles = [random.permutation(nvertices) for _ in range(degree // 2)]
    parts = [np.column_stack([cycle, np.roll(cycle, 1)]) for cycle in cycles]
    parts += [random.permutation(nvertices).reshape(-1, 2)] * (degree % 2)
    return from_columns(*np.vstack(parts).T)


def clique(size: int, first: int = 0) -> Integers:
    pairs: Integers = np.column_stack(np.triu_indices(size, 1)) + first
    return pairs


def regular_with_cliques() -> Graph:
    """Twenty cliques of 15, hung on a 10-regular graph by 3 to 7 edges each."""
    base = 200_000
    random = np.random.default_rng(4)
    parts = [regular(base, 10).edges[:, :2]]
    for number in range(20):
        first, links = base + 15 * number, 3 + number % 5
        parts.append(clique(15, first))
        parts.append(np.column_stack([first + np.arange(links), random.integers(0, base, links)]))
    return from_columns(*np.vstack(parts).T)


def ring_of_cliques(count: int, size: int) -> Graph:
    firsts = size * np.arange(count)
    links = np.column_stack([firsts + 1, np.roll(firsts, -1)])
    return from_columns(*np.vstack([clique(size, first) for first in firsts] + [links]).T)


def ladder(rungs: int) -> Graph:
    rails, left = np.arange(2 * rungs - 2), 2 * np.arange(rungs)
    return from_columns(np.append(rails, left), np.append(rails + 2, left + 1))


def path(nedges: int, lightest: int) -> Graph:
    steps = np.arange(nedges)
    return from_columns(steps, steps + 1, lightest + steps)


def ramp(nvertices: int) -> Graph:
    return Graph(path(nvertices, 10 * nvertices).edges, first_allowed=1)


def reweighted(graph: Graph, lightest: int, heaviest: int) -> Graph:
    weight = np.random.default_rng(6).integers(lightest, heaviest + 1, len(graph.edges))
    return from_columns(graph.edges[:, 0], graph.edges[:, 1], weight)


def shuffled(graph: Graph) -> Graph:
    """Both the ids and the rows."""
    random = np.random.default_rng(9)
    source, target, weight = random.permutation(graph.edges).T
    name = random.permutation(graph.nvertices)
    return from_columns(name[source], name[target], weight)


def mesh(name: str) -> Graph:
    lines = (MESHES / f"{name}.graph").read_text().splitlines()[1:]
    arcs = np.array([(v, int(w)) for v, line in enumerate(lines, 1) for w in line.split()])
    return from_columns(*arcs[arcs[:, 0] < arcs[:, 1]].T)


def read_graph(file: Path) -> Graph:
    with file.open(newline="") as stream:
        rows = list(csv.DictReader(stream))
    ends = np.array([(row["source"], row["target"]) for row in rows])
    if all(end.isdigit() for end in ends.ravel()):
        ends = ends.astype(np.int64)
    numbers = np.unique(ends, return_inverse=True)[1].reshape(-1, 2)
    weights = [Decimal(row.get("weight", 1)) for row in rows]
    scale = 1 if all(weight % 1 == 0 for weight in weights) else 1000
    return from_columns(numbers[:, 0], numbers[:, 1], [int(weight * scale) for weight in weights])


def largest_component(graph: Graph) -> Graph:
    component = connected_components(graph.matrix(), directed=False)[1]
    inside = component[graph.edges[:, 0]] == np.bincount(component).argmax()
    return from_columns(*graph.edges[inside].T)


def core(graph: Graph, degree: int) -> Graph:
    """The largest component of the k-core."""
    edges, before = graph.edges, 0
    while len(edges) != before:
        before = len(edges)
        edges = edges[(np.bincount(edges[:, :2].ravel())[edges[:, :2]] >= degree).all(axis=1)]
    return largest_component(Graph(edges))


def read_core(file: Path, degree: int) -> Graph:
    return core(read_graph(file), degree)


def real_graphs(data: Optional[Path], with_cores: bool) -> Makers:
    makers: Makers = {}
    for file in sorted(data.glob("*/edges.csv")) if data else []:
        name = file.parent.name
        makers[name] = partial(read_graph, file)
        if with_cores:
            degree = CORES.get(name, 2)
            makers[f"{name}, {degree}-core"] = partial(read_core, file, degree)
    return makers


def generated_graphs() -> Makers:
    makers: Makers = {
        "complete, 1,000 vertices": lambda: from_columns(*clique(1000).T),
        "cycle": lambda: torus((100_000,)),
        "ramp": lambda: ramp(100_000),
        "ladder": lambda: ladder(50_000),
        "star": lambda: from_columns(0, np.arange(1, 100_001), 1 + np.arange(100_000) % 100),
        "ring of cliques": lambda: ring_of_cliques(2000, 15),
        "random 3-regular": lambda: regular(100_000, 3),
        "torus 300 x 300": lambda: torus((300, 300)),
        "torus 50 x 50 x 50": lambda: torus((50, 50, 50)),
        "torus 700 x 700, weights 50 to 100": lambda: torus((700, 700), 50, 100),
        "10-regular with 20 cliques": regular_with_cliques,
        "power law, 1M": lambda: power_law(1_000_000),
        "power law, 10M": lambda: power_law(10_000_000),
    }
    return {"mdual mesh": partial(mesh, "mdual"), **makers} if MESHES.exists() else makers
