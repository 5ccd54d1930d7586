"""Connected parts and lower limits: districts, islands, and METIS's contiguous splits."""

import csv
from pathlib import Path
from typing import Callable, Optional

import numpy as np
import psycopg2
from scipy.sparse.csgraph import connected_components

import graphs
import report
from database import Database
from graphs import Graph, Integers, Makers
from metis import Metis
from placements import Placement, even_limit, split_afresh, summarize
from splits import PART_COUNTS, cut


def is_connected_split(graph: Graph, part: Integers) -> bool:
    source, target, _ = graph.edges.T
    inner = np.vstack([graph.edges[part[source] == part[target]], [len(part) - 1] * 3])
    npieces = connected_components(Graph(inner).matrix(), directed=False)[0]
    return bool(npieces == len(np.unique(part)))


def load_folder(database: Database, folder: Path) -> None:
    for table in ("edges", "vertices"):
        data = (folder / f"{table}.csv").read_bytes()
        names = data.split(b"\n", 1)[0].decode().split(",")
        columns = [f"{name} {'int' if name in 'id source target' else 'numeric'}" for name in names]
        database.copy(table, ", ".join(columns), data, "FORMAT csv, HEADER")


def try_split(database: Database, terms: str, nparts: int, effort: int) -> Optional[float]:
    """The cut, if there is a split. ssfm_score would share the checks that the search has."""
    call = f"ssfm_partition('edges', '{terms}', 'vertices', {nparts}, {effort})"
    try:
        database.create("plan", f"SELECT set_id, unnest(members::int[]) AS id, value FROM {call}")
    except psycopg2.errors.CheckViolation:
        return None
    having = terms.replace("connected() AND ", "")
    legal = f"SELECT 1 FROM plan JOIN vertices USING (id) GROUP BY set_id HAVING {having}"
    assert database.run(f"SELECT count(*) FROM ({legal}) AS parts")[0] == nparts
    parts = "SELECT DISTINCT set_id, value FROM plan"
    return float(database.run(f"SELECT sum(value) / 2 FROM ({parts}) AS parts")[0])


def solve_seconds(database: Database) -> float:
    return float(database.run("SELECT solve_ms / 1000 FROM ssfm_last_run()")[0])


def run_districts(database: Database, data: Optional[Path], chosen: str) -> None:
    report.table("Districts at effort 10", "State", "Parts", "Cut", "Published", "Seconds")
    if data is None:
        return
    with (data / "districts/cases.csv").open() as stream:
        rows = [row for row in csv.DictReader(stream) if chosen in row["name"]]
    for row in rows:
        load_folder(database, data / "districts" / row["name"])
        terms = f"connected() AND sum(population) BETWEEN {row['least']} AND {row['most']}"
        found = try_split(database, terms, int(row["parts"]), 10)
        cut: report.Cell = "none" if found is None else int(found)
        seconds: report.Cell = "" if found is None else solve_seconds(database)
        report.row(row["name"], row["parts"], cut, row["best_connected"], seconds)


def run_islands(database: Database, data: Optional[Path]) -> None:
    """Each island has half of an even share of the load, at least."""
    report.table("Islands that supply themselves: cut", "Grid", *map(str, range(2, 9)))
    for name in ("ieee118", "pegase2869") if data else ():
        load_folder(database, Path(str(data)) / name)
        total, cells = database.run("SELECT sum(load_mw) FROM vertices")[0], []
        for nparts in range(2, 9):
            least = int(total / nparts / 2)
            terms = f"connected() AND sum(gen_mw - load_mw) >= 0 AND sum(load_mw) >= {least}"
            found = try_split(database, terms, nparts, 1)
            cells.append("none" if found is None else f"{found:,.0f}")
        report.row(name, *cells)


def try_terms(database: Database, nparts: int, terms: str) -> Optional[Placement]:
    try:
        return split_afresh(database, nparts, f"'{terms}'")
    except psycopg2.errors.CheckViolation:
        return None


def run_connected(database: Database, makers: Makers) -> None:
    """On largest components. A star marks a split of METIS's that is in pieces or too uneven."""
    title = "Connected parts: cut over gpmetis -contig's, and time over ours without"
    report.table(title, "Graph", *map(str, PART_COUNTS))
    cuts, times, nmissed = [], [], 0
    for name, make in makers.items():
        graph = graphs.largest_component(make())
        metis, cells = Metis(graph), []
        database.load(graph)
        for nparts in [count for count in PART_COUNTS if count * 10 <= graph.nvertices]:
            largest = even_limit(graph.nvertices, nparts)
            ours = try_terms(database, nparts, f"connected() AND count(*) <= {largest}")
            theirs = metis.split(nparts, 1, "-contig").part
            is_legal = is_connected_split(graph, theirs) and np.bincount(theirs).max() <= largest
            star = "" if is_legal else "*"
            if ours is None:
                nmissed += is_legal
                cells.append(f"none{star}")
                continue
            assert is_connected_split(graph, ours.part)
            cuts.append(cut(graph, ours.part) / cut(graph, theirs))
            times.append(ours.solve_ms / split_afresh(database, nparts).solve_ms)
            cells.append(f"{cuts[-1]:.2f}{star} ({times[-1]:.1f}x)")
        report.row(name, *cells)
    summarize("Cut", cuts)
    summarize("Time", times)
    print(f"\nRefused where METIS has a legal split: {nmissed}.")


def run_floors(database: Database, makers: Makers) -> None:
    title = "Sizes within 3% either way: cut over that with the upper limit alone"
    report.table(title, "Graph", *map(str, PART_COUNTS))
    ratios = []
    for name, make in makers.items():
        graph, cells = make(), []
        database.load(graph)
        for nparts in [count for count in PART_COUNTS if count * 10 <= graph.nvertices]:
            least, most = graph.nvertices // nparts * 97 // 100, even_limit(graph.nvertices, nparts)
            ours = split_afresh(database, nparts, f"'count(*) BETWEEN {least} AND {most}'")
            ratios.append(cut(graph, ours.part) / cut(graph, split_afresh(database, nparts).part))
            cells.append(f"{ratios[-1]:.2f}")
        report.row(name, *cells)
    summarize("Cut", ratios)


def run_growth(database: Database) -> None:
    report.table("Connected parts within 3% either way, 16 parts", "Graph", "ms", "10x", "Growth")
    kinds: dict[str, Callable[[int], graphs.Graph]] = {
        "grid of 40,000": lambda scale: graphs.planar_grid(int((40_000 * scale) ** 0.5)),
        "power law of 20,000": lambda scale: graphs.power_law(100_000 * scale),
    }
    for name, make in kinds.items():
        times = []
        for scale in (1, 10):
            graph = make(scale)
            database.load(graph)
            least, most = graph.nvertices // 16 * 97 // 100, even_limit(graph.nvertices, 16)
            terms = f"'connected() AND count(*) BETWEEN {least} AND {most}'"
            times.append(split_afresh(database, 16, terms).solve_ms)
        report.row(name, *times, times[1] / times[0])
