"""Kinds of input that invite a slow solve, at two sizes, and the hunt for more."""

import subprocess

from psycopg2.errors import QueryCanceled

import report
from database import REPOSITORY, Database

# Some cliffs show only at one size, since that decides the first sources.
HUNTED_EDGES = (20_000, 100_000, 300_000)
HUNTED_ROWS = 10
CAP_MS = 40_000
LIMIT = "'count(*) <= 50'"


def lattice(across: str, down: str, wraps: bool) -> str:
    return f"""
        SELECT v AS source, target, weight
        FROM (SELECT sqrt({{n}})::int AS s) AS side, generate_series(0, s * s - 1) AS v,
             LATERAL (VALUES (v / s * s + (v + 1) % s, {across}), ((v + s) % (s * s), {down}))
                 AS link (target, weight)
        WHERE {wraps} OR target > v"""


def chain(columns: str) -> str:
    return f"SELECT {columns} FROM generate_series(0, {{n}} - 1) AS v"


def ring_of_hyperedges(npins: int) -> str:
    pins = ", ".join(f"(v + {step}) % {{n}}" for step in range(npins))
    return chain(f"ARRAY[{pins}] AS members, 1 + random() / 10 AS weight")


RIM = "10000 + 1024 * random()"
SIMILARITY = """
    WITH points AS MATERIALIZED (
        SELECT v, point(v % 3 * 6 + radius * cosd(angle), radius * sind(angle)) AS place
        FROM (SELECT v, sqrt(-2 * ln(1 - random())) AS radius, 360 * random() AS angle
              FROM generate_series(1, sqrt({n})::int) AS v) AS polar)
    SELECT a.v AS source, b.v AS target,
           (1e9 * exp(-((a.place <-> b.place) ^ 2) / 2))::bigint AS weight
    FROM points AS a, points AS b WHERE a.v < b.v"""

# The table, its smaller size n, the function, and its arguments after `edges`.
KINDS = {
    "strands on a torus": (lattice("1", "1000", True), 3600, "minimize", LIMIT),
    "strands on a grid": (lattice("1", "1000", False), 200_000, "extreme_sets", LIMIT),
    "tiny costs": (
        lattice("1000", "1000", True),
        10_000,
        "minimize",
        f"{LIMIT}, vertex_cost => 'hashint4(id) & 1'",
    ),
    "a hyperedge over a ring": (
        chain(f"ARRAY[v, (v + 1) % {{n}}] AS members, ({RIM})::int AS weight")
        + " UNION ALL "
        + chain("array_agg(v), 5000"),
        5000,
        "minimize",
        LIMIT,
    ),
    **{
        f"float hyperedges of {npins}": (ring_of_hyperedges(npins), 100_000, "minimize", LIMIT)
        for npins in (3, 4, 5)
    },
    "similarities": (SIMILARITY, 1_000_000, "extreme_sets", "NULL"),
    "wheel": (
        chain(f"v AS source, (v + 1) % {{n}} AS target, ({RIM})::int AS weight")
        + " UNION ALL "
        + chain("v, -1, 5000"),
        200_000,
        "extreme_sets",
        LIMIT,
    ),
    "band": (
        chain(
            "v AS source, v + d AS target, (exp(-d * d / 8.0) * 100 * (" + RIM + "))::int AS weight"
        )
        + ", generate_series(1, 5) AS d",
        20_000,
        "extreme_sets",
        LIMIT,
    ),
    "heavy-tailed band": (
        chain(
            "v AS source, v + d AS target, "
            "(exp(-d * d / 8.0) * 10000 / (1 - random()) ^ 0.7)::bigint AS weight"
        )
        + ", generate_series(1, 5) AS d",
        20_000,
        "extreme_sets",
        LIMIT,
    ),
    "rising ring": (
        chain("v AS source, (v + 1) % {n} AS target, 10 * {n} + v AS weight"),
        100_000,
        "extreme_sets",
        LIMIT,
    ),
    "a row for each vertex": (
        chain("v + 1 AS source, 0 AS target, 50 * {n} - v AS weight"),
        20_000,
        "frontier",
        "'sum(id)', 'every(id > 0)'",
    ),
}


def in_scans(database: Database, query: str, scan_ms: float) -> report.Cell:
    database.run(f"SET statement_timeout = {CAP_MS}")
    try:
        return database.time(query, 2).whole_ms / scan_ms
    except QueryCanceled:
        return f">{CAP_MS / scan_ms:.0f}"
    finally:
        database.run("RESET statement_timeout")


def run_cliffs(database: Database, chosen: str) -> None:
    report.table("Hard kinds", "Kind", "Function", "Rows", "Scans", "At ten times the size")
    for name, (table, size, function, arguments) in KINDS.items():
        if chosen not in name:
            continue
        counts, scans = [], []
        for n in (size, 10 * size):
            database.run("SELECT setseed(0.25)")
            database.create("hard", table.format(n=n))
            columns = "max(members)" if "members" in table else "max(source), max(target)"
            scan = database.time(f"SELECT count(*), {columns}, max(weight) FROM hard")
            counts.append(scan.row[0])
            query = f"SELECT count(*) FROM ssfm_{function}('hard', {arguments})"
            scans.append(in_scans(database, query, scan.whole_ms + 1))
        report.row(name, f"`ssfm_{function}`", counts[0], *scans)


def run_hunt() -> None:
    for nedges in HUNTED_EDGES:
        command = [str(REPOSITORY / "build/hunt"), str(nedges)]
        lines = subprocess.check_output(command, text=True).splitlines()
        ticks = [int(line.split("|")[2].strip(" >")) for line in lines[2:]]
        print(f"\n### The slowest of {len(ticks)} kinds, at {nedges:,} edges\n")
        print("\n".join(lines[: 2 + HUNTED_ROWS]))
        print(f"\nMedian {ticks[len(ticks) // 2]} ticks an edge;", end=" ")
        print(f"{sum(count > 500 for count in ticks)} kinds take over 500.")
