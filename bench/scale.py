"""What a whole query costs: against a scan, by id type, in memory, and at the small end."""

import re
import subprocess
import threading
import time
from pathlib import Path
from typing import Optional

from psycopg2.extensions import QueryCanceledError

import graphs
import report
from cuts import minimize_three_ways
from database import SCAN, Database, summary

MINIMIZE = summary("ssfm_minimize", "edges")


def private_memory(pid: int) -> int:
    return 1024 * int(Path(f"/proc/{pid}/status").read_text().split("RssAnon:")[1].split()[0])


def measure_memory(query: str) -> tuple[int, int]:
    """peak_bytes, and the growth of a fresh backend's private resident memory."""
    database = Database()
    database.run("SELECT ssfm_last_run()")
    before = peak = private_memory(database.pid)
    solve = threading.Thread(target=database.run, args=(query,))
    solve.start()
    while solve.is_alive():
        peak = max(peak, private_memory(database.pid))
        time.sleep(0.001)
    return database.run("SELECT peak_bytes FROM ssfm_last_run()")[0], peak - before


def run_scale(database: Database) -> None:
    headings = ["Scan", "Whole", "Whole / scan", "Size limit / scan", "Knapsack / scan"]
    report.table("Power-law graphs", "Edges", *headings, "peak_bytes / edge", "Resident / edge")
    wholes = []
    for nedges in (1_000_000, 10_000_000):
        database.load(graphs.power_law(nedges))
        scan = database.time(SCAN).whole_ms
        times = [timing.whole_ms for timing in minimize_three_ways(database)]
        memory = [size / nedges for size in measure_memory(MINIMIZE)]
        report.row(nedges, scan, times[0], *(ms / scan for ms in times), *memory)
        wholes.append(times[0])
    print(f"\nTen times the edges takes {wholes[1] / wholes[0]:.1f} times as long.")


def run_types(database: Database) -> None:
    report.table("Id and weight types, 1M edges", "Columns", "Whole", "Against bigint")
    database.load(graphs.power_law(1_000_000))
    base = database.time(MINIMIZE).whole_ms
    report.row("bigint", base, 1.0)
    for name, end, weight in [
        ("text ids", "'tenant-' || {}", "weight"),
        ("uuid ids", "md5({}::text)::uuid", "weight"),
        ("sparse bigint ids", "{} * 1000003", "weight"),
        ("numeric weights", "{}", "round(weight / 7.0, 3)"),
        ("float weights, two decimals", "{}", "weight / 100::float8"),
        ("float weights, random()", "{}", "random()"),
    ]:
        columns = f"{end.format('source')} AS source, {end.format('target')} AS target"
        database.create("typed", f"SELECT {columns}, {weight} AS weight FROM edges")
        whole = database.time(summary("ssfm_minimize", "typed")).whole_ms
        report.row(name, whole, whole / base)


def pgbench_microseconds(query: str) -> float:
    command = ["pgbench", "--no-vacuum", "--time=1", "--file=-"]
    output = subprocess.check_output(command, input=query, text=True)
    return 1e6 / float(re.findall(r"tps = ([\d.]+)", output)[0])


def run_latency(database: Database) -> None:
    report.table("A graph of 100 edges", "Query", "Microseconds", "Against the scan")
    database.load(graphs.power_law(100))
    queries = {
        "scan": SCAN,
        "unconstrained": "SELECT * FROM ssfm_minimize('edges')",
        "size limit": "SELECT * FROM ssfm_minimize('edges', 'count(*) <= 20')",
    }
    rounds = [[pgbench_microseconds(query) for query in queries.values()] for _ in range(5)]
    medians = [sorted(times)[2] for times in zip(*rounds)]
    for name, median in zip(queries, medians):
        report.row(name, median, median / medians[0])


def cancel_delay(database: Database, query: str, after_ms: float) -> Optional[float]:
    """Milliseconds from the timeout to the error, or None if the query finished first."""
    database.run(f"SET statement_timeout = {round(after_ms)}")
    start = time.perf_counter()
    try:
        database.run(query)
        return None
    except QueryCanceledError:
        return 1000 * (time.perf_counter() - start) - round(after_ms)
    finally:
        database.connect()


def report_cancels(database: Database, name: str, query: str) -> None:
    start = time.perf_counter()
    database.run(query)
    whole = 1000 * (time.perf_counter() - start)
    attempts = [cancel_delay(database, query, whole * (step + 0.5) / 12) for step in range(12)]
    delays = sorted(delay for delay in attempts if delay is not None)
    report.row(name, whole, len(delays), delays[len(delays) // 2], delays[-1])


def run_cancel(database: Database) -> None:
    report.table("Cancelling at 10M edges", "Call", "Whole", "Cancels", "Median", "Longest")
    database.load(graphs.power_law(10_000_000))
    members = "ARRAY(SELECT generate_series(0, 20000)::text)"
    for name, query in {
        "ssfm_minimize": MINIMIZE,
        "ssfm_extreme_sets": summary("ssfm_extreme_sets", "edges"),
        "ssfm_frontier": summary("ssfm_frontier", "edges", "sum(load)", "forest()", "vertices"),
        "ssfm_minimize, thinning": f"SET LOCAL ssfm.memory_limit = '400MB'; {MINIMIZE}",
        "ssfm_separate": summary("ssfm_separate", "edges", "{0}", "{1}"),
        "ssfm_around": summary("ssfm_around", "edges", "{0}"),
        "ssfm_shortfalls": summary("ssfm_shortfalls", "edges", "5 * load - 250", "vertices"),
        "ssfm_all_cuts": summary("ssfm_all_cuts", "edges"),
        "ssfm_components": summary("ssfm_components", "edges", "200"),
        "ssfm_pockets": summary("ssfm_pockets", "edges", "count(*) <= 100"),
        "ssfm_partition": summary("ssfm_partition", "edges", None, None, "2"),
        "ssfm_cut_edges": f"SELECT count(*) FROM ssfm_cut_edges('edges', {members})",
        "ssfm_dot": f"SELECT length(ssfm_dot('edges', {members}))",
        "ssfm_minimize_agg": "SELECT cardinality(ssfm_minimize_agg(source, target)) FROM edges",
    }.items():
        report_cancels(database, name, query)
    database.load(graphs.planar_grid(387))
    planar = summary("ssfm_minimize", "edges", "planar()", None, "0")
    report_cancels(database, "planar() on a set of 149,769 vertices", planar)
