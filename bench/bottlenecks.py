"""ssfm_bottleneck beside LEMON's Preflow and pgr_maxFlow, and ssfm_cut_tree beside GomoryHu."""

import statistics
import time
from typing import Callable

import numpy as np

import flows
import graphs
import peers
import report
from database import Database
from graphs import Graph, Integers, Makers

PASSAGE = "1 + id * 37 % 100"
AMPLE = 10**12


def one_way(graph: Graph) -> Graph:
    """Each direction of each edge gets a capacity of its own, and one in fifty is closed."""
    random = np.random.default_rng(7)
    ends = np.vstack([graph.edges[:, :2], graph.edges[:, 1::-1]])
    arcs = np.column_stack([ends, random.integers(1, 101, len(ends))])
    arcs[random.random(len(arcs)) < 0.02, 2] = 0
    return Graph(arcs)


def for_lemon(graph: Graph, sources: Integers, sinks: Integers, is_split: bool) -> Graph:
    """The flow is from node 0 to node 1. A vertex with a capacity is two nodes."""
    source, target, capacity = graph.edges.T
    if not is_split:
        return flows.merged(graph, sources, sinks)
    ids = np.arange(graph.nvertices)
    passage = 1 + ids * 37 % 100
    for terminals in (sources, sinks):
        if len(terminals) == 1:
            passage[terminals] = AMPLE
    edges = np.column_stack([2 * source + 1, 2 * target, capacity])
    vertices = np.column_stack([2 * ids, 2 * ids + 1, passage])
    return flows.merged(Graph(np.vstack([edges, vertices])), 2 * sources, 2 * sinks + 1)


def time_pgrouting(database: Database, total: int) -> float:
    arcs = "SELECT row_number() OVER () AS id, source, target, weight AS capacity FROM edges"
    query = f"SELECT pgr_maxFlow('{arcs}', sources::bigint[], sinks::bigint[]) FROM terminals"
    database.run("CREATE EXTENSION IF NOT EXISTS pgrouting CASCADE")
    start = time.perf_counter()
    if database.run(query)[0] != total:
        raise SystemExit("pgRouting disagrees")
    return 1000 * (time.perf_counter() - start)


def run_bottlenecks(database: Database, makers: Makers) -> None:
    pairs = ["Tenths", "Far pair", "Hubs"]
    headings = [*pairs, *(f"{pair}, vertices" for pair in pairs), "pgRouting", "Bytes an arc"]
    report.table("Bottlenecks: solve time, and lead over LEMON", "Graph", *headings)
    leads = []
    for name, make in makers.items():
        graph = one_way(make())
        if len(graph.edges) not in flows.SIZES:
            continue
        database.load(graph)
        cells = []
        memory: list[float] = []
        for passage in ("NULL", f"'{PASSAGE}'"):
            for sources, sinks in flows.choices_of_terminals(graph):
                flows.choose_terminals(database, sources, sinks)
                call = f"ssfm_bottleneck('edges', sources, sinks, NULL, {passage})"
                ours = database.time(f"SELECT coalesce(sum(capacity), 0) FROM terminals, {call}", 3)
                memory += database.run("SELECT peak_bytes::float8 / edges FROM ssfm_last_run()")
                network = for_lemon(graph, sources, sinks, passage != "NULL")
                lemon = peers.run_library("directed", network)
                if lemon is not None and lemon[0] != ours.row[0]:
                    raise SystemExit(f"{name}: LEMON found {lemon[0]}, and ssfm {ours.row[0]}")
                leads.append((lemon[1] if lemon else 1000.0 * peers.CAP_SECONDS) / ours.solve_ms)
                cells.append(f"{report.show(ours.solve_ms)} ({report.show(leads[-1])}x)")
                if len(cells) == len(pairs):
                    over_pgrouting = time_pgrouting(database, ours.row[0]) / ours.whole_ms
        report.row(name, *cells, f"{report.show(over_pgrouting)}x", max(memory))
    print(f"\nLead over LEMON: least {min(leads):.1f}x, median {statistics.median(leads):.1f}x.")


def run_tree_growth(database: Database) -> None:
    kinds: dict[str, Callable[[int], Graph]] = {
        "weighted grid": lambda m: graphs.reweighted(
            graphs.planar_grid(int((m / 2) ** 0.5)), 1, 100
        ),
        "power law": graphs.power_law,
    }
    headings = ["10,000 edges", "100,000", "Growth", "1,000,000", "Growth"]
    report.table("Cut trees: the whole query", "Graph", *headings)
    for name, make in kinds.items():
        times = []
        for nedges in (10_000, 100_000, 1_000_000):
            database.load(make(nedges))
            times.append(database.time("SELECT sum(value) FROM ssfm_cut_tree('edges')", 3).whole_ms)
        report.row(name, times[0], times[1], times[1] / times[0], times[2], times[2] / times[1])


def run_trees(database: Database, makers: Makers) -> None:
    """All cut trees of a graph have the same values, so their sums must agree."""
    report.table("Cut trees", "Graph", "Solve", "Whole query", "Lead over LEMON", "Bytes an edge")
    leads = []
    for name, make in makers.items():
        graph = make()
        database.load(graph)
        ours = database.time("SELECT sum(value) FROM ssfm_cut_tree('edges')", 3)
        memory = database.run("SELECT peak_bytes::float8 / edges FROM ssfm_last_run()")[0]
        lemon = peers.run_library("tree", graph)
        if lemon is not None and lemon[0] != ours.row[0]:
            raise SystemExit(f"{name}: LEMON found {lemon[0]}, and ssfm {ours.row[0]}")
        leads.append((lemon[1] if lemon else 1000.0 * peers.CAP_SECONDS) / ours.solve_ms)
        lead = f"{'' if lemon else 'over '}{report.show(leads[-1])}x"
        report.row(name, ours.solve_ms, ours.whole_ms, lead, memory)
    print(f"\nLead over LEMON: least {min(leads):.1f}x, median {statistics.median(leads):.1f}x.")
