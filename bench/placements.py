"""ssfm_assign beside Scotch and METIS. Costs are worked out here, from the rows."""

from dataclasses import dataclass
from statistics import geometric_mean, median
from typing import Iterator, Optional

import numpy as np
import psycopg2

import graphs
import report
from database import Database
from graphs import Graph, Integers, Makers
from metis import Metis
from scotch import Scotch
from splits import cut

PART_COUNTS = (8, 64)

# In units of the start's cut for each vertex. The first is the default.
MOVE_COSTS = {"low": 0.1, "middling": 1.0, "high": 10.0}


@dataclass
class Placement:
    part: Integers
    solve_ms: float


@dataclass
class Ratio:
    """Our cost over a peer's."""

    value: float
    is_scotch: bool

    def __str__(self) -> str:
        return f"{self.value:.2f}{'' if self.is_scotch else '*'}"


def store(database: Database, **columns: Integers) -> None:
    """Fills `vertices`. A column's -1 is NULL."""
    rows = np.column_stack([np.arange(len(next(iter(columns.values())))), *columns.values()])
    text = "\n".join(",".join(map(str, row)) for row in rows.tolist())
    names = ", ".join(f"{name} bigint" for name in ("id", *columns))
    database.copy("vertices", names, text.encode(), "FORMAT csv, NULL '-1'")


def assign(database: Database, nparts: int, subject_to: Optional[str], **more: str) -> Placement:
    more = {"parts": f"SELECT generate_series(0, {nparts - 1})", **more}
    named = "".join(f", {name} => %({name})s" for name in more)
    database.cursor.execute(
        f"SELECT array_agg(part::int) FROM ssfm_assign('edges', %(limits)s, 'vertices'{named})",
        {"limits": subject_to, **more},
    )
    part = np.array(database.cursor.fetchall()[0][0])
    return Placement(part, database.run("SELECT solve_ms FROM ssfm_last_run()")[0])


def split_afresh(database: Database, nparts: int, terms: str = "NULL", on: str = "") -> Placement:
    """With ssfm_partition."""
    call = f"ssfm_partition({on or repr('edges')}, {terms}, 'vertices', {nparts})"
    query = f"SELECT array_agg(set_id - 1 ORDER BY id) FROM {call}, unnest(members::int[]) AS id"
    part = np.array(database.run(query)[0])
    return Placement(part, database.run("SELECT solve_ms FROM ssfm_last_run()")[0])


def even_limit(total: int, nparts: int) -> int:
    return -(-total // nparts) * 103 // 100


def cases(database: Database, makers: Makers) -> Iterator[tuple[str, Graph, int, Placement]]:
    """Each graph, loaded, with our own split of it."""
    for name, make in makers.items():
        graph = make()
        for nparts in PART_COUNTS:
            if nparts * 10 <= graph.nvertices:
                database.load(graph)
                yield f"{name}, {nparts}", graph, nparts, split_afresh(database, nparts)


def summarize(what: str, ratios: list[float]) -> None:
    mean = geometric_mean(ratios)
    print(f"\n{what}: geometric mean {mean:.3f}, worst {max(ratios):.3f}, of {len(ratios)}.")


def drifted(graph: Graph, share: float, random: np.random.Generator) -> Graph:
    """That share of the weights is multiplied by a factor from 1/4 to 4."""
    edges = graph.edges.copy()
    chosen = np.nonzero(random.random(len(edges)) < share)[0]
    edges[chosen, 2] = np.ceil(edges[chosen, 2] * 4 ** random.uniform(-1, 1, len(chosen)))
    return Graph(edges)


def run_drift(database: Database, makers: Makers) -> None:
    report.table("After 2% of the weights change", "Graph", "Moved %", "Cut / staying", "Time")
    moved, times = [], []
    for name, graph, nparts, start in cases(database, makers):
        graph = drifted(graph, 0.02, np.random.default_rng(1))
        database.load(graph)
        store(database, start=start.part)
        limit = f"count(*) <= {even_limit(graph.nvertices, nparts)}"
        runs = [assign(database, nparts, limit, start="start") for _ in range(3)]
        fresh_ms = min(split_afresh(database, nparts).solve_ms for _ in range(3))
        moved.append(100 * float(np.mean(runs[0].part != start.part)))
        times.append(min(run.solve_ms for run in runs) / fresh_ms)
        ratio = cut(graph, runs[0].part) / cut(graph, start.part)
        report.row(name, moved[-1], f"{ratio:.3f}", times[-1])
    print(f"\nMoved: median {median(moved):.2f}%, most {max(moved):.1f}%.")
    summarize("Time over a fresh split's", times)


def with_anchors(
    database: Database, graph: Graph, nparts: int, limits: str, cost: float
) -> Optional[Integers]:
    """With ssfm_partition: a vertex for each part, and an edge to each that starts there."""
    n = graph.nvertices
    database.run(f"INSERT INTO vertices SELECT generate_series({n}, {n + nparts - 1}), NULL, 0, 0")
    edges = f"""$$SELECT source, target, weight::numeric FROM edges UNION ALL
        SELECT id, {n} + start, {cost} FROM vertices WHERE start < {nparts}$$"""
    try:
        terms = f"'{limits} AND count(*) FILTER (WHERE id >= {n}) <= 1'"
        label = split_afresh(database, nparts, terms, edges).part
    except psycopg2.errors.CheckViolation:
        return None
    finally:
        database.run(f"DELETE FROM vertices WHERE id >= {n}")
    name: Integers = np.argsort(label[n:])[label[:n]]
    return name


def run_change(database: Database, graph: Graph, start: Integers, change: str) -> list[Ratio]:
    """At each move cost. Scotch has only one load, and fails on some inputs."""
    nparts = int(start.max()) + 1 + {"add": 1, "drain": -1}.get(change, 0)
    load = np.where(start == 0, 3, 2) if change in ("heavier", "two loads") else start * 0 + 1
    disk = np.random.default_rng(2).integers(1, 10, len(start))
    largest = even_limit(int(load.sum()), nparts)
    limits = f"sum(load) <= {largest + largest % 2 * (load.min() - 1)}"
    if change == "two loads":
        limits += f" AND sum(disk) <= {even_limit(int(disk.sum()), nparts)}"
    store(database, start=start, load=load, disk=disk)
    scotch, ratios = Scotch(graph, load), []
    for factor in MOVE_COSTS.values():
        cost = float(f"{factor * cut(graph, start) / len(start):.2g}")
        ours = assign(database, nparts, limits, start="start", move_cost=str(cost)).part
        theirs = scotch.repartition(nparts, start, cost) if change != "two loads" else None
        is_scotch = theirs is not None
        theirs = theirs if is_scotch else with_anchors(database, graph, nparts, limits, cost)
        if theirs is not None:
            totals = [cut(graph, part) + cost * np.sum(part != start) for part in (ours, theirs)]
            ratios.append(Ratio(totals[0] / totals[1], is_scotch))
    return ratios


def run_changes(database: Database, makers: Makers) -> None:
    changes = ("add", "drain", "heavier", "two loads")
    report.table(f"Cut plus move costs over the peer's: {', '.join(MOVE_COSTS)}", "Graph", *changes)
    ratios: list[Ratio] = []
    for name, graph, _, start in cases(database, makers):
        found = [run_change(database, graph, start.part, change) for change in changes]
        report.row(name, *(" ".join(map(str, cell)) for cell in found))
        ratios += [ratio for cell in found for ratio in cell]
    summarize("Over Scotch's", [ratio.value for ratio in ratios if ratio.is_scotch])
    summarize("* Over ssfm_partition with anchors", [r.value for r in ratios if not r.is_scotch])


def run_unequal(database: Database, makers: Makers) -> None:
    """Sizes go 1 to 4. Pins follow METIS's split, or are drawn at random."""
    report.table("Cut over the peer's", "Graph", "Unequal parts", "Pins of a split", "Random pins")
    ratios: list[list[float]] = [[], [], []]
    for name, graph, nparts, _ in cases(database, makers):
        n, metis, random = graph.nvertices, Metis(graph), np.random.default_rng(3)
        shares = (1 + np.arange(nparts) % 4) / (2.5 * nparts)
        rows = ", ".join(f"({i}, {int(np.ceil(n * x) * 1.03)})" for i, x in enumerate(shares))
        parts = f"SELECT * FROM (VALUES {rows}) AS parts (id, size)"
        ours = assign(database, nparts, "count(*) <= part.size", parts=parts).part
        ratios[0].append(cut(graph, ours) / cut(graph, metis.split_unequally(shares)))
        scotch, limit = Scotch(graph, np.ones(n, np.int64)), f"count(*) <= {even_limit(n, nparts)}"
        for column, label in [(1, metis.split(nparts).part), (2, random.integers(0, nparts, n))]:
            pinned = np.where(random.random(n) < 0.05, random.permutation(nparts)[label], -1)
            store(database, pin=pinned)
            ours = assign(database, nparts, limit, pinned="pin").part
            theirs = scotch.with_pins(nparts, pinned)
            assert theirs is not None and np.all((pinned < 0) | (ours == pinned))
            ratios[column].append(cut(graph, ours) / cut(graph, theirs))
        report.row(name, *(f"{column[-1]:.2f}" for column in ratios))
    for what, found in zip(("gpmetis -tpwgts", "Scotch, pins of a split", "Random pins"), ratios):
        summarize(what, found)


def next_week(graph: Graph, random: np.random.Generator) -> Graph:
    """5% of the weights drift, and 0.5% more tenants each take after one that is there."""
    edges, n = drifted(graph, 0.05, random).edges, graph.nvertices
    models = edges[random.integers(0, len(edges), max(n // 200, 1))]
    new = n + np.arange(len(models))
    links = [np.column_stack([new, models[:, end], models[:, 2]]) for end in (0, 1)]
    return Graph(np.vstack([edges, *links]))


def run_weeks(database: Database, makers: Makers) -> None:
    report.table("After thirty weeks with 5% moved at most", "Graph", "Cut / a fresh split's")
    ratios = []
    for name, graph, nparts, start in cases(database, makers):
        part, random = start.part, np.random.default_rng(4)
        for _ in range(30):
            graph = next_week(graph, random)
            n = graph.nvertices
            database.load(graph)
            store(database, start=np.append(part, np.full(n - len(part), -1)))
            limit, most = f"count(*) <= {even_limit(n, nparts)}", f"count(*) <= {n // 20}"
            part = assign(database, nparts, limit, start="start", max_moved=most).part
        ratios.append(cut(graph, part) / cut(graph, split_afresh(database, nparts).part))
        report.row(name, f"{ratios[-1]:.2f}")
    summarize("Over a fresh split's", ratios)


def run_large(database: Database) -> None:
    report.table("A million edges in 256 parts: time over ssfm_partition's", "Call", "Time")
    random, n = np.random.default_rng(5), 100_000
    source = np.arange(1_000_000) // 10
    near = source // 200 * 200 + random.integers(0, 200, len(source))
    target = np.where(random.random(len(source)) < 0.8, near, random.integers(0, n, len(source)))
    database.load(graphs.from_columns(source, target, random.integers(1, 101, len(source))))
    fresh = split_afresh(database, 256)
    store(database, start=fresh.part)
    for name, placement in {
        "no start": assign(database, 256, f"count(*) <= {even_limit(n, 256)}"),
        "no start, even counts": assign(database, 256, None),
        "from a start": assign(database, 256, f"count(*) <= {even_limit(n, 256)}", start="start"),
        "from a start, 16 more parts": assign(database, 272, None, start="start"),
    }.items():
        report.row(name, placement.solve_ms / fresh.solve_ms)
