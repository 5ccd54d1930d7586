"""ssfm_partition and ssfm_pockets beside METIS. Cuts are worked out here, from the members."""

from functools import partial
from pathlib import Path
from statistics import geometric_mean
from typing import Any, Callable, Optional

import numpy as np

import graphs
import report
from database import SCAN, Database
from graphs import Graph, Integers, Makers
from metis import Metis

PART_COUNTS = (2, 4, 8, 16, 32, 64, 128)
LIMITS = (50, 100, 200, 500, 1000)
MESHES: Makers = {name: partial(graphs.mesh, name) for name in ("4elt", "copter2", "mdual")}

# Two parts of at most 52% each, at unit weights, from the TILOS leaderboard.
BEST_CIRCUIT_CUTS = {"ibm01": 203, "ibm10": 1283, "ibm14": 1905}


def labelling(call: str) -> str:
    return f"""
        SELECT array_agg(set_id ORDER BY id), array_agg(id ORDER BY id)
        FROM {call}, unnest(members::int[]) AS id"""


def labels(row: tuple[Any, ...], largest: int) -> Integers:
    """By vertex."""
    part = np.zeros(max(row[1]) + 1, dtype=np.int64)
    part[row[1]] = row[0]
    if np.bincount(row[0]).max() > largest:
        raise SystemExit("a part is too large")
    return part


def cut(graph: Graph, part: Integers) -> int:
    source, target, weight = graph.edges.T
    return int(weight[part[source] != part[target]].sum())


def run_partition(database: Database, makers: Makers) -> None:
    report.table("Splits: cut and time over METIS's", "Graph", *map(str, PART_COUNTS))
    cuts, times = [], []
    for name, make in makers.items():
        graph = make()
        metis, cells = Metis(graph), []
        database.load(graph)
        for count in PART_COUNTS:
            if count * 10 > graph.nvertices:
                cells.append("")
                continue
            ours = database.time(labelling(f"ssfm_partition('edges', parts => {count})"))
            theirs = metis.split(count, 3)
            part = labels(ours.row, -(-graph.nvertices // count) * 103 // 100)
            cuts.append(cut(graph, part) / cut(graph, theirs.part))
            times.append(ours.solve_ms / theirs.milliseconds)
            cells.append(f"{cuts[-1]:.2f} ({times[-1]:.1f}x)")
        report.row(name, *cells)
    print(f"\nCut: geometric mean {geometric_mean(cuts):.3f}, worst {max(cuts):.3f}.", end=" ")
    print(f"Time: geometric mean {geometric_mean(times):.1f}x.")


def run_circuits(database: Database, data: Optional[Path]) -> None:
    report.table("Circuits at effort 10", "Circuit", "Cut", "Over the best published", "Solve")
    for name, best in BEST_CIRCUIT_CUTS.items():
        if data is None or not (data / name).exists():
            continue
        file = data / name / "pins.csv"
        database.copy("pins", "edge int, vertex int", file.read_bytes(), "FORMAT csv, HEADER")
        edge, vertex = np.loadtxt(file, dtype=np.int64, delimiter=",", skiprows=1).T
        largest = len(np.unique(vertex)) * 52 // 100
        call = f"ssfm_partition('pins', 'count(*) <= {largest}', NULL, 2, 10)"
        ours = database.time(labelling(call))
        side = labels(ours.row, largest)[vertex]
        ncut = len(np.intersect1d(edge[side == 1], edge[side == 2]))
        report.row(name, ncut, f"{ncut / best:.3f}", ours.solve_ms)


def run_large(database: Database, chosen: str) -> None:
    kinds: dict[str, Callable[[int], Graph]] = {
        "grid": lambda nedges: graphs.planar_grid(int((nedges / 2) ** 0.5)),
        "power law": graphs.power_law,
        "10-regular": lambda nedges: graphs.regular(nedges // 5, 10),
    }
    report.table("Large splits, 16 parts", "Graph", "1M edges", "10M edges", "Growth", "Peak MB")
    for name, make in kinds.items():
        if chosen not in name:
            continue
        times = []
        for nedges in (1_000_000, 10_000_000):
            database.load(make(nedges))
            query = "SELECT sum(value) FROM ssfm_partition('edges', parts => 16)"
            times.append(database.time(query).whole_ms)
        peak = database.run("SELECT peak_bytes >> 20 FROM ssfm_last_run()")[0]
        report.row(name, *times, times[1] / times[0], peak)


def run_pockets(database: Database, makers: Makers) -> None:
    """On largest components, since an island's ratio is 0."""
    report.table("Pockets: five best ratios over the baseline's", "Graph", *map(str, LIMITS))
    scores = []
    for name, make in makers.items():
        graph = graphs.largest_component(make())
        metis, cells = Metis(graph), []
        database.load(graph)
        for limit in LIMITS:
            theirs = metis.pockets(limit, 5)
            database.cursor.execute(
                f"SELECT members::int[] FROM ssfm_pockets('edges', 'count(*) <= {limit}') LIMIT 5"
            )
            ours = [metis.ratio(np.array(row[0])) for row in database.cursor]
            solve_ms = database.run("SELECT solve_ms FROM ssfm_last_run()")[0]
            if theirs:
                shared = min(len(ours), len(theirs))
                scores.append(geometric_mean(ours[:shared]) / geometric_mean(theirs[:shared]))
            rows = f", {len(ours)} rows to {len(theirs)}" if min(len(ours), len(theirs)) < 5 else ""
            cells.append(f"{scores[-1]:.2f} ({solve_ms:,.0f} ms{rows})" if theirs else rows[2:])
        report.row(name, *cells)
    print(f"\nGeometric mean {geometric_mean(scores):.3f}, worst {max(scores):.3f}.\n")
    database.load(graphs.regular_with_cliques())
    scan = database.time(SCAN).whole_ms
    for limit_text in ("'count(*) <= 100'", "NULL"):
        found = database.time(
            f"SELECT count(*) FROM ssfm_pockets('edges', {limit_text}) "
            "WHERE size = 15 AND members[1]::int >= 200000"
        )
        print(f"Hung cliques, {limit_text}: {found.row[0]} of 20", end=" ")
        print(f"in {found.whole_ms / scan:.0f} scans.")
