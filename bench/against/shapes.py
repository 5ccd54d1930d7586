"""Graphs of about a given number of edges, and weights for them, drawn at random."""

import math
from functools import cache, partial
from pathlib import Path
from random import Random
from typing import Any, Callable, Optional, Sequence

import numpy as np
from numpy.typing import NDArray

import graphs
from graphs import Graph, from_columns

Shape = Callable[[Random, int], Graph]


def generator(random: Random) -> np.random.Generator:
    return np.random.default_rng(random.getrandbits(64))


def between(random: Random, least: float, most: float) -> int:
    """Each order of magnitude is as likely."""
    return round(math.exp(random.uniform(math.log(least), math.log(most))))


def lattice(sides: Sequence[int], weights: Sequence[int], wraps: bool) -> Graph:
    """Each direction has its own weight."""
    edges = graphs.torus(tuple(sides)).edges
    edges[:, 2] = np.resize(weights, len(edges))
    return Graph(edges if wraps else edges[edges[:, 0] < edges[:, 1]])


def even_lattice(dimensions: int, wraps: bool, random: Random, nedges: int) -> Graph:
    side = (nedges / dimensions) ** (1 / dimensions)
    sides = [max(3, round(side * random.uniform(0.8, 1.25))) for _ in range(dimensions)]
    return lattice(sides, [1] * dimensions, wraps)


def band(random: Random, nedges: int) -> Graph:
    width = random.randint(2, 8)
    source = np.arange(nedges) // width
    return from_columns(source, source + 1 + np.arange(nedges) % width)


def regular(random: Random, nedges: int) -> Graph:
    degree = random.randint(3, 8)
    return graphs.regular(nedges // degree * 2, degree)


def cliques(random: Random, nedges: int) -> Graph:
    size = random.randint(5, 20)
    return graphs.ring_of_cliques(max(3, 2 * nedges // size**2), size)


def hubs(random: Random, nedges: int) -> Graph:
    """A ring, all of whose vertices are linked to each of a few hubs."""
    count = random.randint(1, 3)
    rim = np.arange(nedges // (count + 1))
    targets = [np.roll(rim, 1)] + [np.full_like(rim, len(rim) + hub) for hub in range(count)]
    return from_columns(np.tile(rim, count + 1), np.concatenate(targets))


def knots(random: Random, nedges: int) -> Graph:
    """Heavy paths with chords, each tied to others by four light edges.

    All tie for the least value, so the constraint alone decides which are the answer.
    """
    numbers = generator(random)
    sizes = numbers.integers(2, 25, nedges // 40 * 2)
    firsts, knot = np.cumsum(sizes) - sizes, np.arange(len(sizes)).repeat(sizes)
    inner = np.flatnonzero(knot[:-1] == knot[1:])
    chords = numbers.choice(inner, len(inner) // 2)
    ties = graphs.regular(len(sizes), 4).edges[:, :2]
    source, target = (
        firsts[knots] + numbers.integers(0, sizes[knots])
        for knots in (ties[:, 0], np.append(ties[:, 1], knot[chords]))
    )
    weight = np.repeat([1, 100], [len(ties), len(chords) + len(inner)])
    return from_columns(np.r_[source, chords, inner], np.r_[target, inner + 1], weight)


SHAPES: dict[str, Shape] = {
    "ring": lambda random, m: graphs.torus((m,)),
    "ladder": lambda random, m: graphs.ladder(m // 3),
    "band": band,
    "grid": partial(even_lattice, 2, False),
    "torus": partial(even_lattice, 2, True),
    "3-torus": partial(even_lattice, 3, True),
    "regular": regular,
    "complete": lambda random, m: from_columns(*graphs.clique(math.isqrt(2 * m)).T),
    "cliques": cliques,
    "hubs": hubs,
    "power law": lambda random, m: graphs.power_law(m, random.randint(2, 8)),
    "clustered": lambda random, m: graphs.clustered(m, m // 8, random.getrandbits(32)),
    "geometric": lambda random, m: graphs.largest_component(
        graphs.geometric(m, m // 6, random.getrandbits(32))
    ),
}

WEIGHTS: dict[str, Callable[[np.random.Generator, int], NDArray[Any]]] = {
    "unit": lambda random, m: np.ones(m, np.int64),
    "integers": lambda random, m: random.integers(1, 101, m),
    "near ties": lambda random, m: random.integers(10_000, 11_000, m),
    "ramp": lambda random, m: 10 * m + np.arange(m),
    "zeros": lambda random, m: random.integers(0, 4, m),
    "floats": lambda random, m: 1 + random.random(m),
    "wide": lambda random, m: 10 ** random.integers(0, 16, m),
    "wide floats": lambda random, m: 10 ** random.uniform(-40, 40, m),
}


def draw_graph(random: Random, shape: Shape, nedges: int) -> Graph:
    return shape(random, round(nedges * random.uniform(0.8, 1.2)))


@cache
def read_connected(file: Path) -> Graph:
    read = graphs.mesh(file.stem) if file.suffix == ".graph" else graphs.read_graph(file)
    return graphs.largest_component(read)


def real_graphs(data: Optional[Path]) -> dict[str, Callable[[], Graph]]:
    """The largest component of each."""
    files = {file.parent.name: file for file in sorted(data.glob("*/edges.csv"))} if data else {}
    files |= {name: graphs.MESHES / f"{name}.graph" for name in ("4elt", "copter2")}
    return {name: partial(read_connected, file) for name, file in files.items() if file.exists()}
