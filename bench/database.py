"""A connection to the throwaway server, and the timing of queries on it."""

import io
import os
import statistics
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional

import numpy as np
import psycopg2

from graphs import Graph, Integers

REPOSITORY = Path(__file__).resolve().parent.parent
SCAN = "SELECT max(source), max(target), max(weight) FROM edges"
COPY_HEADER = b"PGCOPY\n\xff\r\n\0" + bytes(8)


@dataclass
class Timing:
    whole_ms: float
    solve_ms: float
    row: tuple[Any, ...]


def summary(function: str, *arguments: Optional[str]) -> str:
    """A query that builds all of a function's rows, and returns their value, count and size."""
    quoted = ["NULL" if text is None else f"$q${text}$q$" for text in arguments]
    call = f"{function}({', '.join(quoted)})"
    return f"SELECT min(value), count(*), sum(cardinality(members)) FROM {call}"


def binary_rows(numbers: Integers) -> bytes:
    """The rows in COPY's binary format, each number as 8 bytes."""
    field, width = np.dtype([("length", ">i4"), ("value", ">i8")]), numbers.shape[1]
    rows = np.empty(len(numbers), [("count", ">i2"), ("fields", field, (width,))])
    rows["count"] = width
    rows["fields"]["length"] = 8
    rows["fields"]["value"] = numbers
    return COPY_HEADER + rows.tobytes() + b"\xff\xff"


def prepare_server() -> None:
    """Gives the server room to cache the largest table."""
    cluster, directory = str(REPOSITORY / "scripts/cluster"), os.environ["PGHOST"]
    Database().run("ALTER SYSTEM SET shared_buffers = '4GB'")
    subprocess.run([cluster, "stop", directory], check=True)
    subprocess.run([cluster, "start", directory], check=True)


class Database:
    def __init__(self, host: Optional[str] = None, name: Optional[str] = None) -> None:
        self.host, self.name = host, name
        self.connect()

    def connect(self) -> None:
        self.connection = psycopg2.connect(
            host=self.host, dbname=self.name, options="-c max_parallel_workers_per_gather=0"
        )
        self.connection.autocommit = True
        self.cursor = self.connection.cursor()
        self.pid: int = self.connection.get_backend_pid()

    def run(self, query: str) -> tuple[Any, ...]:
        self.cursor.execute(query)
        return tuple(self.cursor.fetchone() or ()) if self.cursor.description else ()

    def create(self, table: str, query: str) -> None:
        self.run(f"DROP TABLE IF EXISTS {table}; CREATE UNLOGGED TABLE {table} AS {query}")
        self.run(f"VACUUM (FREEZE, ANALYZE) {table}")

    def copy(self, table: str, columns: str, data: bytes, options: str) -> None:
        self.run(f"DROP TABLE IF EXISTS {table}; CREATE UNLOGGED TABLE {table} ({columns})")
        self.cursor.copy_expert(f"COPY {table} FROM STDIN ({options})", io.BytesIO(data), 1 << 20)
        self.run(f"VACUUM (FREEZE, ANALYZE) {table}")

    def load(self, graph: Graph) -> None:
        """Fills `edges`, and `vertices` with a load of 1 to 100 each."""
        data = binary_rows(graph.edges)
        self.copy("edges", "source bigint, target bigint, weight bigint", data, "FORMAT binary")
        self.create(
            "vertices",
            "SELECT id, 1 + id * 37 % 100 AS load "
            f"FROM generate_series({graph.first_allowed}::bigint, {graph.nvertices - 1}) AS id",
        )

    def time(self, query: str, least: int = 5) -> Timing:
        """Medians of `least` to 25 runs after a warm-up; a run of over 5 s is not repeated."""
        wholes: list[float] = []
        solves: list[float] = []
        while len(wholes) <= least or (len(wholes) < 26 and sum(wholes) < 500):
            start = time.perf_counter()
            row = self.run(query)
            wholes.append(1000 * (time.perf_counter() - start))
            solves.append(self.run("SELECT solve_ms FROM ssfm_last_run()")[0] or 0.0)
            if wholes[0] > 5000:
                return Timing(wholes[0], solves[0], row)
        return Timing(statistics.median(wholes[1:]), statistics.median(solves[1:]), row)
