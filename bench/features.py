"""The cost of each constraint term, of extreme sets, and of the other objectives."""

import io
from pathlib import Path
from typing import Optional

import numpy as np

import graphs
import report
from database import Database, summary

ATTRIBUTES = """
SELECT id, load, id % 50 AS region, timestamp '2030-01-01' + load * interval '1 day' AS built,
       id * 7 % 1009 AS tail, id * 13 % 1013 AS head, ARRAY[id % 5003, 6000 + id % 4999] AS ports,
       ARRAY[1, id % 7, id % 11, id % 13, id % 17, id % 19] AS vector
FROM vertices
"""

TERMS = """
count(*) <= 100; sum(load) <= 5000; every(load > 2); count(DISTINCT region) <= 5; max(load) <= 98;
max(built) - min(built) <= '30 days'; count_per(region) <= 2; acyclic(tail, head);
linearly_independent(vector); disjoint(ports); clique(); independent(); triangle_free(); forest();
bipartite(); max_degree() <= 3; planar(); outerplanar(); series_parallel()
"""


def run_terms(database: Database) -> None:
    terms = [term.strip() for term in TERMS.split(";")]
    solves = []
    for nedges in (1_000_000, 10_000_000):
        database.load(graphs.power_law(nedges))
        database.create("attributes", ATTRIBUTES)
        queries = [summary("ssfm_minimize", "edges", term, "attributes") for term in terms]
        solves.append([database.time(query).solve_ms for query in queries])
    report.table("Terms", "Term", "Solve, 1M", "Against count(*)", "Solve, 10M", "Growth")
    for term, small, large in zip(terms, *solves):
        report.row(f"`{term}`", small, small / solves[0][0], large, large / small)


def run_extreme(database: Database, makers: graphs.Makers) -> None:
    headings = ["Sets", "Whole", "Against ssfm_minimize"]
    report.table("Extreme sets", "Graph", *headings, "Whole, 100 at most", headings[-1])
    for name, make in makers.items():
        database.load(make())
        cells: list[report.Cell] = []
        for limit in (None, "count(*) <= 100"):
            minimize = database.time(summary("ssfm_minimize", "edges", limit))
            extreme = database.time(summary("ssfm_extreme_sets", "edges", limit))
            cells += [] if limit else [extreme.row[1]]
            cells += [extreme.whole_ms, extreme.whole_ms / minimize.whole_ms]
        report.row(name, *cells)


def keep_two_core(database: Database) -> None:
    """Drops each cell and net with fewer than two pins, until none is left."""
    before = None
    while (count := database.run("SELECT count(*) FROM pins")[0]) != before:
        before = count
        for column in ("vertex", "edge"):
            lonely = f"SELECT {column} FROM pins GROUP BY 1 HAVING count(*) < 2"
            database.run(f"DELETE FROM pins WHERE {column} IN ({lonely})")
    database.run("DELETE FROM cells WHERE NOT EXISTS (SELECT FROM pins WHERE vertex = id)")
    database.run("VACUUM (FULL, ANALYZE) pins, cells")


def run_hypergraph(database: Database, data: Optional[Path]) -> None:
    if data is None or not (data / "ibm14").exists():
        return
    report.table("Hypergraphs", "Input", "Scan", "Solve", "Whole", "Whole / scan")
    options = "FORMAT csv, HEADER"
    database.copy("pins", "edge int, vertex int", (data / "ibm14/pins.csv").read_bytes(), options)
    database.copy("cells", "id int, area int", (data / "ibm14/vertices.csv").read_bytes(), options)
    for name in ("ibm14", "ibm14, 2-core"):
        scan = database.time("SELECT max(edge), max(vertex) FROM pins").whole_ms
        for limit in ("sum(area) <= 1000", "sum(area) <= 100000", "sum(area) <= 10000000"):
            timing = database.time(summary("ssfm_minimize", "pins", limit, "cells"))
            whole = timing.whole_ms
            report.row(f"{name}, `{limit}`", scan, timing.solve_ms, whole, whole / scan)
        keep_two_core(database)


def load_samples(database: Database, ncolumns: int) -> None:
    """2,000 rows. Each column mixes its own noise with two of ncolumns / 10 hidden factors."""
    random = np.random.default_rng(5)
    factors = random.normal(size=(2000, ncolumns // 10))
    mixed = factors[:, random.integers(0, ncolumns // 10, (2, ncolumns))].sum(axis=1)
    text = io.BytesIO()
    np.savetxt(text, mixed + random.normal(size=mixed.shape), "%.6f", ",")
    columns = ", ".join(f"c{column} float8" for column in range(ncolumns))
    database.copy("samples", columns, text.getvalue(), "FORMAT csv")


def compare_engines(database: Database, name: str, query: str, with_reference: bool) -> None:
    fast = database.time(query)
    if not with_reference:
        return report.row(name, fast.whole_ms, "not run", "")
    database.run("SET ssfm.engine = reference")
    reference = database.time(query)
    database.run("RESET ssfm.engine")
    if abs(reference.row[0] - fast.row[0]) > 1e-8 or reference.row[1:] != fast.row[1:]:
        raise SystemExit(f"{name}: the engines disagree: {fast.row} and {reference.row}")
    report.row(name, fast.whole_ms, reference.whole_ms, reference.whole_ms / fast.whole_ms)


def run_objectives(database: Database) -> None:
    report.table("Other objectives", "Input", "Whole", "Reference engine", "Lead")
    for size in (100, 500):
        load_samples(database, size)
        query = summary("ssfm_minimize_information", "samples", f"count(*) <= {size // 2}")
        compare_engines(database, f"Gaussian, {size} columns", query, size == 100)
    for size in (300, 3000):
        database.load(graphs.power_law(5 * (size - 1)))
        query = summary("ssfm_minimize_distance", "edges", f"count(*) <= {size // 2}")
        compare_engines(database, f"distance, {size:,} vertices", query, size == 300)
