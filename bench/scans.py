"""ssfm_minimize against a scan of its table, and its solve against that of release 0.2.0."""

import statistics
from pathlib import Path
from typing import Optional

import graphs
import report
from database import SCAN, Database, summary
from graphs import Makers
from release import RELEASES, released_server

MINIMIZE = summary("ssfm_minimize", "edges")
SCATTERED = "hashint8extended(source, 1) AS source, hashint8extended(target, 1) AS target, weight"
CORES = {"ego_facebook": 10, "email_enron": 10, "ca_condmat": 5}
TURNS = 5
HARD_GRAPHS: Makers = {
    "random 4-regular": lambda: graphs.regular(100_000, 4),
    "heavy torus 40 x 10 x 10 x 10": lambda: graphs.tubes((40, 10, 10, 10), 900, False),
    "heavy torus 241 x 210, uneven": lambda: graphs.tubes((241, 210), 50, True),
}


def report_scans(database: Database, name: str) -> None:
    """The two queries take turns, so that a slow spell of the machine falls on both."""
    turns = [(database.time(SCAN, 1), database.time(MINIMIZE, 1)) for _ in range(TURNS)]
    figures = [
        (scan.whole_ms, call.solve_ms, call.whole_ms, call.whole_ms / scan.whole_ms)
        for scan, call in turns
    ]
    medians: list[float] = [statistics.median(column) for column in zip(*figures)]
    report.row(name, *medians[:-1], f"{medians[-1]:.2f}")


def run_scans(database: Database, makers: Makers) -> None:
    report.table("The whole query, in scans", "Graph", "Scan", "Solve", "Whole", "Scans")
    for name, make in makers.items():
        graph = make()
        database.load(graph)
        report_scans(database, name)
        if name.startswith("power law"):
            database.create("scattered", f"SELECT {SCATTERED} FROM edges")
            database.run("DROP TABLE edges; ALTER TABLE scattered RENAME TO edges")
            report_scans(database, f"{name}, with random 64-bit ids")


def run_cores(database: Database, data: Optional[Path]) -> None:
    report.table("Solves on shuffled cores", "Graph", "Edges", "0.2.0", "This build", "Ratio")
    with released_server(RELEASES["0.2.0"]) as released:
        for name, degree in CORES.items() if data else ():
            graph = graphs.shuffled(graphs.read_core(Path(data or "", name, "edges.csv"), degree))
            released.load(graph)
            database.load(graph)
            turns = [(released.time(MINIMIZE), database.time(MINIMIZE)) for _ in range(TURNS)]
            if any(old.row != new.row for old, new in turns):
                raise SystemExit(f"{name}: the answers differ")
            old, new = (statistics.median(t.solve_ms for t in side) for side in zip(*turns))
            cells = (f"{figure:.2f}" for figure in (old, new, new / old))
            report.row(f"{name}, {degree}-core", len(graph.edges), *cells)
