"""ssfm_all_cuts against ssfm_minimize, and ssfm_components against a scan and NetworkX."""

import signal
import statistics
import time
from typing import Any, Optional

import networkx
import numpy as np

import graphs
import report
from database import SCAN, Database
from graphs import Graph, Makers

SIZES = range(50_000, 1_100_000)
NETWORKX_SECONDS = 10
NETWORKX_STRENGTH = 3


def strengths(database: Database) -> list[int]:
    """The least cut, just above it, and the quartiles and top of the degrees."""
    least = int(database.run("SELECT min(value) FROM ssfm_minimize('edges')")[0])
    degrees = database.run(
        """SELECT percentile_disc('{0.25, 0.5, 0.75, 0.99}'::float8[]) WITHIN GROUP (ORDER BY d)
        FROM (SELECT sum(weight)::bigint AS d FROM edges, unnest(ARRAY[source, target]) AS v
              GROUP BY v) AS degrees"""
    )[0]
    return sorted({max(least, 1), least + 1, degrees[1] // 2 + 1, *degrees})


def run(database: Database, makers: Makers) -> None:
    headings = ["All cuts", "Over ssfm_minimize", "Scans", "Components, scans at worst", "Strength"]
    report.table("Connectivity", "Graph", *headings)
    ratios = []
    for name, make in makers.items():
        graph = make()
        if len(graph.edges) not in SIZES:
            continue
        database.load(graphs.largest_component(graph))
        scan = database.time(SCAN).whole_ms
        minimize = database.time("SELECT count(*) FROM ssfm_minimize('edges')")
        cuts = database.time("SELECT count(*) FROM ssfm_all_cuts('edges', 2)")
        ratios.append(cuts.solve_ms / minimize.solve_ms)
        worst, strength = max(
            (database.time(f"SELECT count(*) FROM ssfm_components('edges', {k})", 2).whole_ms, k)
            for k in strengths(database)
        )
        report.row(name, cuts.solve_ms, ratios[-1], cuts.whole_ms / scan, worst / scan, strength)
    print(f"\nAll cuts over ssfm_minimize: median {statistics.median(ratios):.1f}.")


def time_networkx(graph: Graph) -> Optional[tuple[list[list[int]], float]]:
    def stop(*_: Any) -> None:
        raise TimeoutError

    simple = networkx.Graph(graph.edges[:, :2].tolist())
    signal.signal(signal.SIGALRM, stop)
    signal.alarm(NETWORKX_SECONDS)
    start = time.perf_counter()
    try:
        sets = list(networkx.k_edge_subgraphs(simple, NETWORKX_STRENGTH))
    except TimeoutError:
        return None
    finally:
        signal.alarm(0)
    return sorted(sorted(s) for s in sets if len(s) > 1), 1000 * (time.perf_counter() - start)


def run_networkx(database: Database, makers: Makers) -> None:
    """On the simple, unweighted graph, which is all that NetworkX takes."""
    report.table(f"Components at strength {NETWORKX_STRENGTH}", "Graph", "Whole", "NetworkX")
    for name, make in makers.items():
        graph = graphs.from_columns(*np.unique(np.sort(make().edges[:, :2]), axis=0).T)
        database.load(graph)
        query = f"SELECT members::int[] FROM ssfm_components('edges', {NETWORKX_STRENGTH})"
        ours, theirs = database.time(query).whole_ms, time_networkx(graph)
        database.cursor.execute(query)
        if theirs is not None and theirs[0] != [row[0] for row in database.cursor]:
            raise SystemExit(f"{name}: NetworkX found other components")
        report.row(name, ours, theirs[1] if theirs else f">{1000 * NETWORKX_SECONDS:,}")
