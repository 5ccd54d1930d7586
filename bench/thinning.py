"""One graph past the memory limit, and the same graph over three shards."""

import os
import subprocess
from contextlib import ExitStack
from pathlib import Path

import report
from database import REPOSITORY, Database, summary

NSHARDS = 3
DEFAULT_LIMIT = "4GB"


def random_with_cliques(nedges: int, nvertices: int) -> str:
    """Five cliques of 20 hang on it by three edges each. A series in FROM would be stored."""
    return f"""
        SELECT abs(hashint8extended(i, 1) % {nvertices}) AS source,
               abs(hashint8extended(i, 2) % {nvertices}) AS target, 1::bigint AS weight
        FROM (SELECT generate_series(1::bigint, {nedges}) AS i) AS series
        UNION ALL
        SELECT first + a, CASE WHEN a < b THEN first + b ELSE first - {nvertices} + a END, 1
        FROM generate_series({nvertices}, {nvertices} + 80, 20) AS first,
             generate_series(0, 19) AS a, generate_series(0, 19) AS b
        WHERE a < b OR (a = b AND a < 3)"""


GRAPH = random_with_cliques(6_000_000, 40_000)
EXPECTED = (3, 5, 100)


def time_call(database: Database, edges: str, limit: str, least: int = 5) -> tuple[float, float]:
    """Milliseconds, and the peak in megabytes."""
    database.run(f"SET ssfm.memory_limit = '{limit}'")
    timing = database.time(summary("ssfm_minimize", edges), least)
    if timing.row != EXPECTED:
        raise SystemExit(f"under {limit}, ssfm found {timing.row}")
    return timing.whole_ms, database.run("SELECT peak_bytes FROM ssfm_last_run()")[0] / 2**20


def run_limits(database: Database) -> None:
    report.table("Past the memory limit", "Limit", "Whole", "Over the first", "Peak MB")
    database.create("edges", GRAPH)
    times = []
    for limit in (DEFAULT_LIMIT, "300MB", "100MB", "32MB", "12MB"):
        whole, peak = time_call(database, "edges", limit)
        times.append(whole)
        report.row(limit, whole, f"{whole / times[0]:.2f}", peak)


def start_shard(stack: ExitStack, number: int) -> str:
    scratch, script = Path(os.environ["SSFM_SCRATCH"]), str(REPOSITORY / "scripts/cluster")
    host = str(scratch / f"shard{os.getpid()}_{number}")
    subprocess.run([script, "create", host, str(scratch / "stage")], check=True)
    subprocess.run([script, "start", host], check=True)
    stack.callback(subprocess.check_call, [script, "stop", host])
    shard = Database(host)
    shard.run("CREATE EXTENSION ssfm")
    part = f"SELECT * FROM ({GRAPH}) AS edges WHERE (source + target) % {NSHARDS} = {number}"
    shard.create("edges", part)
    return host


def run_shards(database: Database) -> None:
    report.table("Three shards", "Query", "Whole", "Over the first")
    database.run(
        f"""CREATE EXTENSION postgres_fdw;
        CREATE TABLE spread (source bigint, target bigint, weight bigint)
        PARTITION BY LIST (((source + target) % {NSHARDS}))"""
    )
    with ExitStack() as stack:
        stack.callback(database.run, "DROP TABLE spread; DROP EXTENSION postgres_fdw CASCADE")
        for i in range(NSHARDS):
            database.run(
                f"""CREATE SERVER shard{i} FOREIGN DATA WRAPPER postgres_fdw OPTIONS (
                    host '{start_shard(stack, i)}', extensions 'ssfm', async_capable 'true',
                    fetch_size '10000');
                CREATE USER MAPPING FOR CURRENT_USER SERVER shard{i};
                CREATE FOREIGN TABLE part{i} PARTITION OF spread FOR VALUES IN ({i})
                    SERVER shard{i} OPTIONS (table_name 'edges')"""
            )
        fetch = "SELECT max(source), max(target), max(weight) FROM spread"
        times = {
            "merely fetching the edges": database.time(fetch, 3).whole_ms,
            "`ssfm_minimize` on the fetched edges": time_call(
                database, "TABLE spread", DEFAULT_LIMIT, 3
            )[0],
            "`ssfm_minimize` on the table": time_call(database, "spread", DEFAULT_LIMIT)[0],
            "the same in 32 MB": time_call(database, "spread", "32MB")[0],
        }
    for name, whole in times.items():
        report.row(name, whole, f"{whole / next(iter(times.values())):.2f}")


def run_huge(database: Database) -> None:
    """Needs 8 GB of temporary files."""
    report.table("500 million edges", "Edges", "Vertices", "Whole", "Solve", "Peak MB")
    whole, peak = time_call(database, random_with_cliques(500_000_000, 2_000_000), DEFAULT_LIMIT)
    edges, vertices, solve = database.run("SELECT edges, vertices, solve_ms FROM ssfm_last_run()")
    report.row(edges, vertices, whole, solve, peak)
