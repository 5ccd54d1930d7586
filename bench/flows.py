"""ssfm_separate beside LEMON's Preflow, and ssfm_around against ssfm_separate."""

import statistics

import numpy as np
from scipy.sparse.csgraph import breadth_first_order

import graphs
import peers
import report
from database import Database, Timing
from graphs import Graph, Integers, Makers

SIZES = range(85_000, 1_100_000)


def flow_graphs(real: Makers) -> Makers:
    generated = graphs.generated_graphs()
    names = ("mdual", "torus", "3-regular", "power law, 1M")
    return {
        **real,
        **{name: make for name, make in generated.items() if any(part in name for part in names)},
        "copter2 mesh": lambda: graphs.mesh("copter2"),
        "grid 700 x 700": lambda: graphs.planar_grid(700),
        "path, 1M, random weights": lambda: graphs.reweighted(graphs.path(1_000_000, 1), 1, 1000),
    }


def merged(graph: Graph, sources: Integers, sinks: Integers) -> Graph:
    """The sources become vertex 0, and the sinks vertex 1."""
    name = np.arange(graph.nvertices) + 2
    name[sources], name[sinks] = 0, 1
    ends = name[graph.edges[:, :2]]
    return graphs.from_columns(ends[:, 0], ends[:, 1], graph.edges[:, 2])


def time_call(database: Database, call: str) -> tuple[Timing, float]:
    """Also returns the peak memory, in bytes an edge."""
    timing = database.time(f"SELECT min(value), count(*) FROM terminals, {call}")
    return timing, database.run("SELECT peak_bytes::float8 / edges FROM ssfm_last_run()")[0]


def choose_terminals(database: Database, sources: Integers, sinks: Integers) -> None:
    arrays = ["'{" + ",".join(map(str, ids)) + "}'::text[]" for ids in (sources, sinks)]
    database.create("terminals", f"SELECT {arrays[0]} AS sources, {arrays[1]} AS sinks")


def choices_of_terminals(graph: Graph) -> list[tuple[Integers, Integers]]:
    """The tenths of the graph that are furthest apart, one vertex of each, and the two hubs."""
    hubs = np.argsort(-np.bincount(graph.edges[:, :2].ravel()), kind="stable")
    order = breadth_first_order(graph.matrix(), hubs[0], False, False)
    order = breadth_first_order(graph.matrix(), order[-1], False, False)
    tenth = len(order) // 10
    return [(order[:tenth], order[-tenth:]), (order[:1], order[-1:]), (hubs[:1], hubs[1:2])]


def run(database: Database, makers: Makers) -> None:
    pairs = ["Tenths", "Far pair", "Hubs"]
    report.table("Flows", "Graph", *pairs, "Around", "Around, 100 at most", "Bytes an edge")
    leads = []
    for name, make in makers.items():
        graph = make()
        if len(graph.edges) not in SIZES:
            continue
        database.load(graph)
        choices = choices_of_terminals(graph)
        cells, solves, memory = [], [], []
        for sources, sinks in choices:
            choose_terminals(database, sources, sinks)
            ours, size = time_call(database, "ssfm_separate('edges', sources, sinks)")
            lemon = peers.run_library("preflow", merged(graph, sources, sinks))
            if lemon is not None and lemon[0] != ours.row[0]:
                raise SystemExit(f"{name}: LEMON found {lemon[0]}, and ssfm found {ours.row[0]}")
            leads.append((lemon[1] if lemon else 1000.0 * peers.CAP_SECONDS) / ours.solve_ms)
            cells.append(f"{report.show(ours.solve_ms)} ({report.show(leads[-1])}x)")
            solves.append(ours.solve_ms)
            memory.append(size)
        for limit in ("NULL", "'count(*) <= 100'"):
            chains = []
            for start in (choices[2][0], choices[1][0], choices[0][0][-1:]):
                choose_terminals(database, start, start[:0])
                chain, size = time_call(database, f"ssfm_around('edges', sources, {limit})")
                chains.append(chain.solve_ms)
                memory.append(size)
            cells.append(f"{report.show(max(chains))} ({report.show(max(chains) / solves[0])})")
        for demand in ("hashint8(id) % 1000", "hashint8(id) % 1000 / 10.0 + 20"):
            memory.append(time_call(database, f"ssfm_shortfalls('edges', '{demand}')")[1])
        report.row(name, *cells, max(memory))
    print(f"\nLead over LEMON: least {min(leads):.1f}x, median {statistics.median(leads):.1f}x.")
