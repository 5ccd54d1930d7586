"""A caller's own function: the calls that each kind takes, and the time of one written in SQL."""

import statistics
import subprocess
from collections import defaultdict
from functools import partial
from pathlib import Path
from typing import Any, Callable, Iterable, Optional

import numpy as np
from scipy.sparse.csgraph import breadth_first_order

import graphs
import report
from database import REPOSITORY, Database
from graphs import Graph

KINDS = ("symmetric", "posimodular", "pairwise", "connectivity")
SIZES = (100, 300, 1000)

# The number of elements, and the input of build/calls.
Instance = tuple[int, str]


def words(*parts: Iterable[Any]) -> str:
    return " ".join(str(word) for part in parts for word in part)


def ball(graph: Graph, size: int, by_edges: bool = False) -> Graph:
    """The 2-core of the first vertices that a search reaches, so that no leaf is the answer."""
    graph = graphs.core(graph, 2)
    order = breadth_first_order(graph.matrix(), graph.nvertices // 2, return_predecessors=False)
    reached = np.argsort(order)[graph.edges[:, :2]].max(axis=1)
    count = 20
    while True:
        inside = graph.edges[reached < count]
        if len(inside) > count:
            found = graphs.core(Graph(inside), 2)
            if (len(found.edges) if by_edges else found.nvertices) >= 0.97 * size:
                return found
        count += 1 + count // 50


def groups(n: int, degree: int = 6) -> Graph:
    """Groups of 10 to 40 vertices. One edge in twenty has a random far end."""
    random = np.random.default_rng(n)
    firsts = np.minimum(np.append(0, np.cumsum(random.integers(10, 41, n // 10))), n)
    source = np.arange(n).repeat(degree)
    group = np.searchsorted(firsts, source, side="right")
    near = random.integers(firsts[group - 1], firsts[group])
    target = np.where(random.random(len(source)) < 0.05, random.integers(0, n, len(source)), near)
    return graphs.shuffled(graphs.from_columns(source, target, random.integers(1, 11, len(source))))


def cut(graph: Graph) -> Instance:
    items = ((weight, 2, source, target) for source, target, weight in graph.edges)
    return graph.nvertices, words(["x", graph.nvertices, len(graph.edges)], *items)


def coverage(graph: Graph) -> Instance:
    """A vertex covers its neighbours."""
    items = ((1, len(row), *row) for row in graph.matrix().tolil().rows)
    return graph.nvertices, words(["c", graph.nvertices, graph.nvertices], *items)


def rank(graph: Graph) -> Instance:
    return len(graph.edges), words(["r", len(graph.edges)], graph.edges[:, :2].ravel())


def log_determinant(graph: Graph) -> Instance:
    """The covariances of a Gaussian field on the graph."""
    weights = graph.matrix().toarray() / np.median(graph.edges[:, 2])
    covariance = np.linalg.inv(np.diag(1 + weights.sum(axis=1)) - weights)
    return graph.nvertices, words(["d", graph.nvertices], covariance.ravel())


FAMILIES: dict[str, Callable[[Graph], Instance]] = {
    "coverage": coverage,
    "rank": rank,
    "log determinant": log_determinant,
    "cut": cut,
}


def instances(data: Optional[Path]) -> dict[str, Callable[[int], Instance]]:
    def real(name: str, family: Callable[[Graph], Instance], size: int) -> Instance:
        return family(ball(makers[name](), size, family is rank))

    def clustered(family: Callable[[Graph], Instance], size: int) -> Instance:
        return family(groups(size // 4, 4) if family is rank else groups(size))

    makers = graphs.real_graphs(data, False)
    found: dict[str, Callable[[int], Instance]] = {}
    for label, family in FAMILIES.items():
        found[f"{label}, clustered"] = partial(clustered, family)
        for name in sorted({"ca_condmat", "pegase9241"} & set(makers)):
            found[f"{label}, {name}"] = partial(real, name, family)
    return found


def count_calls(text: str, *arguments: str) -> list[list[str]]:
    command = [str(REPOSITORY / "build/calls"), *arguments]
    output = subprocess.run(command, input=text, text=True, capture_output=True, check=True).stdout
    return [line.split() for line in output.splitlines()]


def run_calls(data: Optional[Path], wanted: str) -> None:
    """The reference engine runs at the least size alone, where it is closest."""
    squares, shares = defaultdict(list), defaultdict(list)
    report.table("A caller's function: calls / n²", "Function", "n", "Limit", *KINDS)
    for name, make in instances(data).items():
        for size in SIZES if wanted in name else ():
            n, text = make(size)
            for limit in (20, n // 2):
                fast = count_calls(text, str(limit))
                report.row(name, n, limit, *(int(line[0]) / n**2 for line in fast))
                for kind, line in zip(KINDS, fast):
                    squares[kind].append(int(line[0]) / n**2)
                slow = count_calls(text, str(limit), "reference") if size == SIZES[0] else []
                for kind, line, expected in zip(KINDS, fast, slow):
                    if line[1:] != expected[1:]:
                        raise SystemExit(f"{name}, {kind}: the engines give {line} and {expected}")
                    shares[kind].append(int(line[0]) / int(expected[0]))
    headings = ["Calls / n², median", "Most", "Share of the reference's, median", "Most"]
    report.table("A caller's function: summary", "Kind", *headings)
    for kind in squares:
        calls, share = squares[kind], shares[kind]
        report.row(kind, statistics.median(calls), max(calls), statistics.median(share), max(share))


CUSTOMERS = """
CREATE OR REPLACE FUNCTION customers(products bigint[]) RETURNS bigint STABLE LANGUAGE plpgsql AS $$
BEGIN
    RETURN (SELECT coalesce(bit_count(bit_or(buyers)), 0) FROM bought WHERE id = ANY (products));
END $$
"""

BOUGHT = """
SELECT source AS id, bit_or(B'1'::bit(1000) >> (target * 1000 / {n})::int) AS buyers
FROM edges GROUP BY 1
"""


def run_sql(database: Database) -> None:
    report.table("A connectivity in SQL", "Vertices", "Calls", "Seconds")
    for n in (200, 1000, 2000):
        database.load(groups(n))
        database.create("bought", BOUGHT.format(n=n))
        database.run(CUSTOMERS)
        timing = database.time(
            "SELECT count(*) FROM ssfm_minimize_function('customers(bigint[])', "
            "'count(*) <= 20', 'bought', 'connectivity')",
            least=1,
        )
        calls = database.run("SELECT oracle_calls FROM ssfm_last_run()")[0]
        report.row(n, calls, timing.whole_ms / 1000)
