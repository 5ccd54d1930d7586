"""Splits whose edges do not fit in memory."""

import time
from typing import Any, Callable

import graphs
import report
import splits
from database import Database
from graphs import Graph

DEFAULT_LIMIT = "4GB"
KINDS: dict[str, Callable[[], Graph]] = {
    "clustered": lambda: graphs.clustered(8_000_000, 400_000),
    "power law": lambda: graphs.power_law(8_000_000, 20),
    "mesh-like": lambda: graphs.geometric(8_000_000, 400_000),
}

HUGE_EDGES, HUGE_VERTICES, HUGE_PARTS = 300_000_000, 5_000_000, 64


def timed(database: Database, query: str) -> tuple[tuple[Any, ...], float, int]:
    """The row, the seconds and the peak in megabytes."""
    start = time.perf_counter()
    row = database.run(query)
    seconds = time.perf_counter() - start
    return row, seconds, database.run("SELECT peak_bytes >> 20 FROM ssfm_last_run()")[0]


def run_limited(database: Database, chosen: str) -> None:
    headings = ["Parts", "Seconds", "Peak MB", "In 128 MB: cut", "Time", "Peak MB"]
    report.table("Splits of 8 million edges on 400,000 vertices", "Graph", *headings)
    for name, make in KINDS.items():
        if chosen not in name:
            continue
        graph = make()
        database.load(graph)
        for nparts in (4, 16, 64):
            query = splits.labelling(f"ssfm_partition('edges', parts => {nparts})")
            largest = -(-graph.nvertices // nparts) * 103 // 100
            (free, *whole), (limited, seconds, peak) = (
                timed(database, f"SET ssfm.memory_limit = '{limit}'; {query}")
                for limit in (DEFAULT_LIMIT, "128MB")
            )
            cuts = [splits.cut(graph, splits.labels(row, largest)) for row in (free, limited)]
            report.row(name, nparts, *whole, f"{cuts[1] / cuts[0]:.3f}", seconds / whole[0], peak)


def planted_edges() -> str:
    """Nine edges in ten stay among the vertices with one remainder."""
    return f"""
        SELECT source, CASE WHEN i % 10 = 0 THEN other
                       ELSE other - other % {HUGE_PARTS} + source % {HUGE_PARTS} END AS target
        FROM (SELECT i, abs(hashint8extended(i, 1) % {HUGE_VERTICES}) AS source,
                     abs(hashint8extended(i, 2) % {HUGE_VERTICES}) AS other
              FROM (SELECT generate_series(1::bigint, {HUGE_EDGES}) AS i) AS series) AS ends"""


def run_huge(database: Database) -> None:
    """Before the rebalancing, the load grows in an eighth of the parts."""
    edges = f"$q${planted_edges()}$q$"
    report.table("300 million edges", "Call", "Seconds", "Peak MB", "Cut", "Moved")
    (planted,), *cost = timed(
        database, f"SELECT sum(value)::bigint / 2 FROM ssfm_score({edges}, 'id % {HUGE_PARTS}')"
    )
    report.row("`ssfm_score` of the planted split", *cost, planted, "")

    _, *cost = timed(
        database,
        f"CREATE TEMP TABLE parts AS SELECT * FROM ssfm_partition({edges}, parts => {HUGE_PARTS})",
    )
    found = database.run("SELECT sum(value)::bigint / 2 FROM parts")[0]
    report.row("`ssfm_partition`", *cost, found, "")

    database.create(
        "placed",
        """SELECT id, set_id AS part, CASE WHEN set_id % 8 = 0 THEN 11 ELSE 10 END AS load
        FROM parts, unnest(members::bigint[]) AS id""",
    )
    limit = database.run(f"SELECT sum(load) * 103 / 100 / {HUGE_PARTS} FROM placed")[0]
    (moved,), *cost = timed(
        database,
        f"""SELECT count(*) FILTER (WHERE moved)
        FROM ssfm_assign({edges}, 'sum(load) <= {limit}', 'placed', start => 'part')""",
    )
    after = database.run("SELECT after FROM ssfm_last_goals()")[0]
    report.row("`ssfm_assign`", *cost, int(after), moved)
