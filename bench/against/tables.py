"""The steps that fill a server's tables: a statement, or rows to copy."""

import csv
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterable, Optional, Union

import numpy as np
from numpy.typing import NDArray

from database import binary_rows
from graphs import Graph

IDS = ("id", "source", "target", "edge", "vertex")


@dataclass(frozen=True)
class Rows:
    table: str
    columns: str
    data: bytes
    options: str


Step = Union[str, Rows]


def create(table: str, query: str) -> Step:
    return f"CREATE UNLOGGED TABLE {table} AS {query}"


def edges(graph: Graph, weights: Optional[NDArray[Any]] = None, table: str = "edges") -> Step:
    """With the graph's own weights, or these, which are integers or floats of 64 bits."""
    weights = graph.edges[:, 2] if weights is None else weights
    kind = "float8" if weights.dtype == np.float64 else "bigint"
    data = binary_rows(np.column_stack([graph.edges[:, :2], weights.view(np.int64)]))
    return Rows(table, f"source bigint, target bigint, weight {kind}", data, "FORMAT binary")


def vertices(count: int, *columns: str) -> Step:
    """Ids from 0, each with a load of 1 to 100 and any further columns."""
    listed = ", ".join(["id", "1 + floor(100 * random())::int AS load", *columns])
    return create("vertices", f"SELECT {listed} FROM generate_series(0::bigint, {count - 1}) id")


def listed(table: str, columns: str, rows: Iterable[Iterable[Any]]) -> Step:
    text = "".join("\t".join(map(str, row)) + "\n" for row in rows)
    return Rows(table, columns, text.encode(), "NULL 'None'")


def from_csv(table: str, file: Path) -> Step:
    """The first row decides whether a column holds numbers."""
    with file.open(newline="", encoding="utf-8") as stream:
        first = next(csv.DictReader(stream))
    columns = []
    for name, value in first.items():
        number = "bigint" if name in IDS else "numeric"
        columns.append(f'"{name}" {number if re.fullmatch(r"-?[0-9.]+", value) else "text"}')
    return Rows(table, ", ".join(columns), file.read_bytes(), "FORMAT csv, HEADER")
