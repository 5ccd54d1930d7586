"""Runs the unconstrained minimum-cut libraries, each under a time cap."""

import os
import signal
import statistics
import subprocess
import tempfile
import threading
import time
from typing import Callable, Optional

import psycopg2

from database import REPOSITORY, Database
from graphs import Graph

CAP_SECONDS = 30

# The value and the milliseconds, or None past the cap.
Outcome = Optional[tuple[int, float]]


def median_outcome(run: Callable[[], Outcome]) -> Outcome:
    """Of five runs, or of as many as start within the first five seconds."""
    outcomes: list[tuple[int, float]] = []
    start = time.perf_counter()
    while len(outcomes) < 5 and time.perf_counter() - start < 5:
        outcome = run()
        if outcome is None:
            return None
        outcomes.append(outcome)
    return outcomes[0][0], statistics.median(ms for _, ms in outcomes)


def run_library(name: str, graph: Graph) -> Outcome:
    with tempfile.NamedTemporaryFile() as file:
        graph.edges.tofile(file.name)
        command = [str(REPOSITORY / "build/peers"), name, str(graph.nvertices), file.name]

        def run() -> Outcome:
            try:
                value, ms = subprocess.check_output(command, timeout=CAP_SECONDS).split()
            except subprocess.TimeoutExpired:
                return None
            return int(value), float(ms)

        return median_outcome(run)


def reconnect(database: Database) -> None:
    for _ in range(600):
        time.sleep(0.1)
        try:
            return database.connect()
        except psycopg2.OperationalError:
            continue
    raise SystemExit("the throwaway server did not come back")


def run_pgrouting(database: Database) -> Outcome:
    """The solve ignores cancels, so the cap kills its backend. That empties the tables."""
    edges = "SELECT row_number() OVER () AS id, source, target, weight AS cost FROM edges"
    database.run("CREATE EXTENSION IF NOT EXISTS pgrouting CASCADE")

    def run() -> Outcome:
        cap = threading.Timer(CAP_SECONDS, os.kill, (database.pid, signal.SIGKILL))
        start = time.perf_counter()
        cap.start()
        try:
            value = database.run(f"SELECT max(mincut) FROM pgr_stoerWagner('{edges}')")[0]
        except psycopg2.OperationalError:
            reconnect(database)
            return None
        finally:
            cap.cancel()
        return int(value or 0), 1000 * (time.perf_counter() - start)

    return median_outcome(run)
