"""modularity() beside its records, and beside igraph's Leiden."""

from pathlib import Path
from statistics import median
from typing import Optional

import numpy as np

import graphs
import report
from database import Database
from districts import is_connected_split
from goals import assign, by_instance
from graphs import Graph, Integers, Makers
from planted import store
from rival_calls import call_rival

CALL = "'edges', parts => 'any', objective => 'modularity() DESC'"
SEEDS = range(5)


def modularity(graph: Graph, part: Integers) -> float:
    source, target, weight = graph.edges.T
    volumes = np.bincount(np.append(part[source], part[target]), np.append(weight, weight))
    inner = weight[part[source] == part[target]].sum()
    return float(inner / weight.sum() - ((volumes / volumes.sum()) ** 2).sum())


def run_records(database: Database, folder: Path) -> None:
    report.table("Modularity at effort 10", "Graph", "Proved", "Under the record, %", "Seconds")
    edges = by_instance(folder / "edges.csv")
    for name, (record,) in by_instance(folder / "records.csv").items():
        rows = [[edge[key] for key in ("source", "target", "weight")] for edge in edges[name]]
        store(database.cursor, "edges", "source int, target int, weight numeric", rows)
        found = assign(database, f"{CALL}, effort => 10")
        gap = 100 * (1 - found.values[0] / float(record["value"]))
        report.row(name, record["proved"], f"{gap:.4f}", found.seconds)


def communities(database: Database, graph: Graph, seed: int) -> tuple[float, float]:
    database.run(f"SET ssfm.seed = {seed}")
    found = assign(database, CALL)
    database.run("RESET ssfm.seed")
    ids, parts = database.run("SELECT array_agg(id), array_agg(part::int) FROM plan")
    part = np.arange(graph.nvertices) + max(parts) + 1
    part[ids] = parts
    if not is_connected_split(graph, part) or abs(modularity(graph, part) - found.values[0]) > 1e-9:
        raise SystemExit("a community is in pieces, or the value is not its modularity")
    return found.values[0], found.seconds


def run_leiden(database: Database, makers: Makers) -> None:
    """Medians. Our time is the whole query's, and Leiden's that of the search alone."""
    report.table("Modularity at effort 1", "Graph", "Edges", "ssfm", "Leiden", "ms", "Leiden's")
    for name, make in makers.items():
        graph = make()
        seeds = SEEDS if len(graph.edges) < 500_000 else SEEDS[:1]
        database.load(graph)
        ours = [communities(database, graph, seed) for seed in seeds]
        theirs = [
            (modularity(graph, part), s) for part, s in call_rival("leiden", seeds, graph.edges)
        ]
        values = (f"{median(value for value, _ in some):.5f}" for some in (ours, theirs))
        times = (1000 * median(seconds for _, seconds in some) for some in (ours, theirs))
        report.row(name, len(graph.edges), *values, *times)


def run(database: Database, real: Makers, data: Optional[Path]) -> None:
    if data is not None:
        run_records(database, data / "records/modularity")
    large = {
        "power law": lambda: graphs.power_law(1_000_000),
        "clustered": lambda: graphs.clustered(1_000_000, 100_000),
    }
    run_leiden(database, real | large)
