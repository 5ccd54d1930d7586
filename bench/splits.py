"""ssfm_partition and ssfm_pockets beside METIS. Cuts are worked out here, from the members."""

import csv
from collections import defaultdict
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from typing import Any, Callable, Optional

import numpy as np

import graphs
import planted
import report
from database import SCAN, Database
from graphs import Graph, Integers, Makers
from metis import Metis
from release import RELEASES, released_server

PART_COUNTS = (2, 4, 8, 16, 32, 64, 128)
LIMITS = (50, 100, 200, 500, 1000)
MESHES: Makers = {name: partial(graphs.mesh, name) for name in ("4elt", "copter2", "mdual")}

# Two parts of at most 52% each, at unit weights, from the TILOS leaderboard.
BEST_CIRCUIT_CUTS = {"ibm01": 203, "ibm10": 1283, "ibm14": 1905}


def labelling(call: str) -> str:
    return f"""
        SELECT array_agg(set_id ORDER BY id), array_agg(id ORDER BY id)
        FROM {call}, unnest(members::int[]) AS id"""


def labels(row: tuple[Any, ...], largest: int) -> Integers:
    """By vertex."""
    part = np.zeros(max(row[1]) + 1, dtype=np.int64)
    part[row[1]] = row[0]
    if np.bincount(row[0]).max() > largest:
        raise SystemExit("a part is too large")
    return part


def cut(graph: Graph, part: Integers) -> int:
    source, target, weight = graph.edges.T
    return int(weight[part[source] != part[target]].sum())


def print_times(times: list[tuple[float, float]]) -> None:
    """Each is ours and METIS's."""
    ratios = [ours / theirs for ours, theirs in times]
    slow = max((ours / theirs for ours, theirs in times if ours > 50), default=0)
    print(f"Time: geometric mean {geometric_mean(ratios):.2f}x, worst {max(ratios):.1f}x,", end=" ")
    print(f"and {slow:.1f}x where we take over 50 ms.")


def run_partition(database: Database, makers: Makers) -> None:
    report.table("Splits: cut and time over METIS's", "Graph", *map(str, PART_COUNTS))
    cuts, times = [], []
    for name, make in makers.items():
        graph = make()
        metis, cells = Metis(graph), []
        database.load(graph)
        for count in PART_COUNTS:
            if count * 10 > graph.nvertices:
                cells.append("")
                continue
            ours = database.time(labelling(f"ssfm_partition('edges', parts => {count})"))
            theirs = metis.split(count, 3)
            part = labels(ours.row, -(-graph.nvertices // count) * 103 // 100)
            cuts.append(cut(graph, part) / cut(graph, theirs.part))
            times.append((ours.solve_ms, theirs.milliseconds))
            cells.append(f"{cuts[-1]:.2f} ({ours.solve_ms / theirs.milliseconds:.1f}x)")
        report.row(name, *cells)
    print(f"\nCut: geometric mean {geometric_mean(cuts):.3f}, worst {max(cuts):.3f}.")
    print_times(times)


def run_circuits(database: Database, data: Optional[Path]) -> None:
    report.table("Circuits at effort 10", "Circuit", "Cut", "Over the best published", "Solve")
    for name, best in BEST_CIRCUIT_CUTS.items():
        if data is None or not (data / name).exists():
            continue
        file = data / name / "pins.csv"
        database.copy("pins", "edge int, vertex int", file.read_bytes(), "FORMAT csv, HEADER")
        edge, vertex = np.loadtxt(file, dtype=np.int64, delimiter=",", skiprows=1).T
        largest = len(np.unique(vertex)) * 52 // 100
        call = f"ssfm_partition('pins', 'count(*) <= {largest}', NULL, 2, 10)"
        ours = database.time(labelling(call))
        side = labels(ours.row, largest)[vertex]
        ncut = len(np.intersect1d(edge[side == 1], edge[side == 2]))
        report.row(name, ncut, f"{ncut / best:.3f}", ours.solve_ms)


def load_renumbered(database: Database, data: Path, name: str, seed: int) -> Optional[Graph]:
    """A graph of mt_kahypar.csv, with any fractions in thousandths; or None for a circuit."""
    random = np.random.default_rng(seed)
    if name in BEST_CIRCUIT_CUTS:
        pins = np.loadtxt(data / name / "pins.csv", dtype=np.int64, delimiter=",", skiprows=1)
        pins[:, 1] = random.permutation(pins[:, 1].max() + 1)[pins[:, 1]] if seed else pins[:, 1]
        text = "\n".join(f"{edge},{vertex}" for edge, vertex in pins.tolist())
        database.copy("edges", "edge int, vertex int", text.encode(), "FORMAT csv")
        return None
    folder, _, core = name.partition(" ")
    file = data / folder / "edges.csv"
    graph = MESHES[name]() if name in MESHES else graphs.read_core(file, int(core[:-5] or 0))
    if seed:
        graph.edges[:, :2] = random.permutation(graph.nvertices)[graph.edges[:, :2]]
    database.load(graph)
    return graph


def kahypar_cuts(data: Path) -> dict[str, dict[int, str]]:
    """By graph and number of parts."""
    cuts: dict[str, dict[int, str]] = defaultdict(dict)
    with (data / "mt_kahypar.csv").open() as stream:
        for row in csv.DictReader(stream):
            cuts[row["graph"]][int(row["parts"])] = row["cut"]
    return cuts


def run_kahypar(database: Database, data: Optional[Path], chosen: str) -> None:
    """The search was tuned on other graphs, and on the circuits with other numbers of parts."""
    if data is None:
        return
    title = "Cut over Mt-KaHyPar's, and time over METIS's, under three numberings"
    report.table(title, "Graph", "3", "12", "100")
    ratios: dict[str, list[float]] = {"Graphs": [], "Circuits": []}
    times = []
    for name, theirs in kahypar_cuts(data).items():
        cells = dict.fromkeys(theirs, "")
        for seed in range(3) if chosen in name else []:
            graph = load_renumbered(database, data, name, seed)
            metis = Metis(graph) if graph is not None else None
            for count, known in theirs.items():
                query = f"SELECT sum(value) FROM ssfm_partition('edges', parts => {count})"
                ours = database.time(query, 2 if metis else 1)
                unit = (2000 if "." in known else 2) if metis else 1
                ratio = float(ours.row[0]) / unit / float(known)
                ratios["Graphs" if metis else "Circuits"].append(ratio)
                cells[count] += f" {ratio:.2f}"
                if metis:
                    times.append((ours.solve_ms, metis.split(count, 3).milliseconds))
                    cells[count] += f" ({times[-1][0] / times[-1][1]:.1f}x)"
        if chosen in name:
            report.row(name, *map(str.strip, cells.values()))
    for kind, found in ratios.items():
        if found:
            print(f"\n{kind}: geometric mean {geometric_mean(found):.3f}, worst {max(found):.3f}.")
    if times:
        print_times(times)


def run_planted(database: Database) -> None:
    """The search was tuned on seeds under 81,000."""
    headings = "Slack", "Cases", "Refused", "Over 1.05", "Most often"
    report.table("Planted splits, up to 100,000 vertices", *headings)
    seeds = range(90_000, 90_400)
    findings = [planted.try_case(database.cursor, seed, 100_000, varied=True) for seed in seeds]
    for row in planted.summarize(findings):
        report.row(*row)
    report.table("Refusals", "Seed", "Case", "Terms", "Slack", "Seconds", "A success of its size")
    for one in findings:
        if one.ratio is None:
            usual = planted.usual_seconds(findings, one.n)
            report.row(one.seed, one.case, one.terms, one.slack, one.seconds, usual)


def run_large(database: Database, chosen: str) -> None:
    kinds: dict[str, Callable[[int], Graph]] = {
        "grid": lambda nedges: graphs.planar_grid(int((nedges / 2) ** 0.5)),
        "power law": graphs.power_law,
        "10-regular": lambda nedges: graphs.regular(nedges // 5, 10),
    }
    headings = ["1M edges", "10M edges", "Peak MB", "Over 0.2.0: time", "Cut", "Peak"]
    report.table("Large splits, 16 parts", "Graph", *headings)
    query = "SELECT sum(value)::float8 FROM ssfm_partition('edges', parts => 16)"

    def measure(server: Database, graph: Graph) -> tuple[float, float, int]:
        server.load(graph)
        timing = server.time(query)
        peak = server.run("SELECT peak_bytes >> 20 FROM ssfm_last_run()")[0]
        return timing.whole_ms, timing.row[0], peak

    with released_server(RELEASES["0.2.0"]) as released:
        for name, make in kinds.items():
            if chosen not in name:
                continue
            small, large = measure(database, make(1_000_000)), make(10_000_000)
            new, old = measure(database, large), measure(released, large)
            ratios = (f"{ours / theirs:.2f}" for ours, theirs in zip(new, old))
            report.row(name, small[0], new[0], new[2], *ratios)


def run_pockets(database: Database, makers: Makers) -> None:
    """On largest components, since an island's ratio is 0."""
    report.table("Pockets: five best ratios over the baseline's", "Graph", *map(str, LIMITS))
    scores = []
    for name, make in makers.items():
        graph = graphs.largest_component(make())
        metis, cells = Metis(graph), []
        database.load(graph)
        for limit in LIMITS:
            theirs = metis.pockets(limit, 5)
            database.cursor.execute(
                f"SELECT members::int[] FROM ssfm_pockets('edges', 'count(*) <= {limit}') LIMIT 5"
            )
            ours = [metis.ratio(np.array(row[0])) for row in database.cursor]
            solve_ms = database.run("SELECT solve_ms FROM ssfm_last_run()")[0]
            if theirs:
                shared = min(len(ours), len(theirs))
                scores.append(geometric_mean(ours[:shared]) / geometric_mean(theirs[:shared]))
            rows = f", {len(ours)} rows to {len(theirs)}" if min(len(ours), len(theirs)) < 5 else ""
            cells.append(f"{scores[-1]:.2f} ({solve_ms:,.0f} ms{rows})" if theirs else rows[2:])
        report.row(name, *cells)
    print(f"\nGeometric mean {geometric_mean(scores):.3f}, worst {max(scores):.3f}.\n")
    database.load(graphs.regular_with_cliques())
    scan = database.time(SCAN).whole_ms
    for limit_text in ("'count(*) <= 100'", "NULL"):
        found = database.time(
            f"SELECT count(*) FROM ssfm_pockets('edges', {limit_text}) "
            "WHERE size = 15 AND members[1]::int >= 200000"
        )
        print(f"Hung cliques, {limit_text}: {found.row[0]} of 20", end=" ")
        print(f"in {found.whole_ms / scan:.0f} scans.")
