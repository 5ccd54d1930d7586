"""Goals for maps: travel, depots, like regions, the most regions, and whole counties."""

from pathlib import Path
from statistics import mean
from typing import Any, Optional

import numpy as np
from scipy import optimize, sparse
from scipy.spatial import Delaunay

import report
from database import Database
from districts import is_connected_split
from fleet_year import Reals
from goals import LONG, Reached, assign, by_instance
from graphs import Graph, Integers
from planted import store
from rival_calls import call_rival


class Map:
    """Cells on a unit square. Half of them crowd around towns, and their people vary."""

    def __init__(self, seed: int, n: int) -> None:
        self.random = random = np.random.default_rng(seed)
        towns = random.uniform(0.15, 0.85, (6, 2))[random.integers(0, 6, n // 2)]
        crowded = 1 - abs(1 - abs(random.normal(towns, 0.08)))
        self.places = np.vstack([crowded, random.random((n - n // 2, 2))]).round(6)
        self.people = 1 + random.lognormal(4, 0.6, n).round()
        self.calls = 1 + (self.people * np.exp(0.1 * self.field(1) - 1)).round()
        corners = np.sort(Delaunay(self.places).simplices)
        self.edges = np.unique(corners[:, [0, 1, 0, 2, 1, 2]].reshape(-1, 2), axis=0)

    def field(self, noise: float) -> Reals:
        """Smooth waves with noise, standardized."""
        waves = self.places @ self.random.normal(0, 5, (2, 12)) + self.random.uniform(0, 7, 12)
        values = np.cos(waves).sum(axis=1) / 6**0.5 + self.random.normal(0, noise, len(waves))
        return np.asarray((values - values.mean()) / values.std())

    def store(self, database: Database, **more: Any) -> None:
        columns = {"x": self.places[:, 0], "y": self.places[:, 1]}
        columns |= {"people": self.people, "calls": self.calls, **more}
        kinds = ", ".join(f"{name} float8" for name in columns)
        rows = [*zip(range(len(self.places)), *columns.values())]
        store(database.cursor, "cells", f"id int, {kinds}", rows)
        store(database.cursor, "borders", "source int, target int", self.edges.tolist())

    def assign(self, database: Database, arguments: str) -> tuple[Reached, Integers]:
        found = assign(database, f"'borders', {arguments}")
        part = np.array(database.run("SELECT array_agg(part::int ORDER BY id) FROM plan")[0])
        graph = Graph(np.column_stack([self.edges, np.ones(len(self.edges), int)]))
        if not is_connected_split(graph, part):
            raise SystemExit("a part is in pieces")
        return found, part


def least_travel(costs: Reals, loads: list[Reals]) -> float:
    """The linear programme's, with each load within 5% of an even share and no word of pieces."""
    n, k = costs.shape
    shares = sparse.vstack([sparse.kron(load * k / load.sum(), sparse.eye(k)) for load in loads])
    limits = np.repeat([1.05, -0.95], shares.shape[0])
    once = sparse.kron(sparse.eye(n), np.ones(k))
    rows = sparse.vstack([shares, -shares])
    return float(
        optimize.linprog(costs.ravel(), rows, limits, once, np.ones(n), method="highs-ipm").fun
    )


def travel(database: Database, seed: int, n: int, k: int, names: list[str]) -> tuple[float, float]:
    """Depots stand in cells, spread out as people are."""
    county = Map(seed, n)
    depots = county.places[county.random.choice(n, k, replace=False)]
    for _ in range(2):
        nearest = np.linalg.norm(county.places[:, None] - depots, axis=2).argmin(axis=1)
        depots = np.array([county.places[nearest == i].mean(axis=0) for i in range(k)])
    county.store(database)
    store(database.cursor, "depots", "id int, x float8, y float8", [*zip(range(k), *depots.T)])
    loads = [getattr(county, name) for name in names]
    terms = ["connected()"] + [
        f"sum({name}) BETWEEN {0.95 * load.sum() / k} AND {1.05 * load.sum() / k}"
        for name, load in zip(names, loads)
    ]
    goal = "sum(people * sqrt((x - part.x) ^ 2 + (y - part.y) ^ 2))"
    call = f"'{' AND '.join(terms)}', 'cells', 'depots', objective => '{goal}'"
    found, _ = county.assign(database, call)
    costs = county.people[:, None] * np.linalg.norm(county.places[:, None] - depots, axis=2)
    return found.values[0] / least_travel(costs, loads), found.seconds


def run_travel(database: Database, seeds: range, sizes: tuple[int, ...] = (3000, 30_000)) -> None:
    report.table("Travel to depots", "Cells", "Balanced on", "Over the bound", "Most seconds")
    for n in sizes:
        for names in (["people"], ["people", "calls"]):
            some = seeds if n < 10_000 else seeds[:2]
            found = [travel(database, seed, n, (8, 20, 12)[seed % 3], names) for seed in some]
            ratios = ", ".join(f"{ratio:.3f}" for ratio, _ in found)
            report.row(n, " and ".join(names), ratios, max(seconds for _, seconds in found))


def run_depots(database: Database, folder: Path, seconds: float) -> None:
    report.table("Choosing depots", "Instance", "Cost", "Over the record, %")
    points, records, gaps = (
        by_instance(folder / "points.csv"),
        by_instance(folder / "records.csv"),
        [],
    )
    for name, (instance,) in by_instance(folder / "instances.csv").items():
        rows = [[point[key] for key in ("id", "x", "y", "demand")] for point in points[name]]
        store(database.cursor, "points", "id int, x int, y int, demand int", rows)
        distance = "floor(sqrt((x - part.x) ^ 2 + (y - part.y) ^ 2))"
        goals = f"excess(parts_used() <= {instance['p']}), sum({distance})"
        call = f"NULL, 'sum(demand) <= {instance['capacity']}', 'points', 'points'"
        excess, cost = assign(database, f"{call}, objective => '{goals}', {LONG}", seconds).values
        gaps.append(100 * (cost / float(records[name][0]["value"]) - 1) if excess == 0 else np.inf)
        report.row(name, int(cost), f"{gaps[-1]:.2f}")
    print(f"\nOver the records: {mean(gaps):.2f}% on average.")


def scatter(values: Reals, part: Integers) -> float:
    return float(
        sum(values[part == own].var(axis=0).sum() * (part == own).sum() for own in set(part))
    )


REGIONS = [
    (400, 5, 1, 0.3),
    (900, 8, 3, 0.3),
    (900, 20, 2, 0.1),
    (1500, 10, 5, 0.7),
    (2000, 6, 2, 0.3),
]


def run_regions(database: Database, seed: int) -> None:
    headings = "Cells", "Regions", "Columns", "Over Ward's", "Over SKATER's", "Seconds", "SKATER's"
    report.table("Regions that are alike inside: scatter", *headings)
    for n, k, ncolumns, noise in REGIONS:
        county = Map(seed + n + k, n)
        columns = {f"a{i}": county.field(noise).round(4) for i in range(ncolumns)}
        values = np.column_stack([*columns.values()])
        county.store(database, **columns)
        call = f"'connected()', 'cells', '{k}', objective => 'scatter({', '.join(columns)})'"
        found, part = county.assign(database, call)
        peers = [call_rival(name, [0], county.edges, values, k)[0] for name in ("ward", "skater")]
        ratios = [f"{scatter(values, part) / scatter(values, labels):.3f}" for labels, _ in peers]
        report.row(n, k, ncolumns, *ratios, found.seconds, peers[-1][1])


def run_most_regions(database: Database, seed: int) -> None:
    report.table(
        "The most regions above a floor", "Cells", "ssfm", "Bound", "max-p", "Seconds", "max-p's"
    )
    for n, cells_each in ((200, 5), (400, 3), (400, 12), (600, 20), (900, 6)):
        county = Map(seed + n + cells_each, n)
        floor = round(cells_each * county.people.mean())
        county.store(database)
        terms = f"connected() AND sum(people) >= {floor}"
        call = f"'{terms}', 'cells', 'any', objective => 'parts_used() DESC'"
        found, _ = county.assign(database, call)
        values = np.column_stack([county.people, county.calls])
        labels, seconds = call_rival("max_p", [0], county.edges, values, floor)[0]
        report.row(
            n,
            int(found.values[0]),
            int(found.bounds[0] or 0),
            len(set(labels)),
            found.seconds,
            seconds,
        )


def bisected(county: Map, cells: Integers, count: int) -> list[Integers]:
    """So many blocks with like numbers of people, by straight cuts."""
    if count == 1:
        return [cells]
    spread = county.places[cells].std(axis=0) + county.random.normal(0, 0.01, 2)
    cells = cells[np.argsort(county.places[cells] @ (spread**4))]
    shares = np.cumsum(county.people[cells]) / county.people[cells].sum()
    middle = int(np.searchsorted(shares, count // 2 / count))
    return bisected(county, cells[:middle], count // 2) + bisected(
        county, cells[middle:], count - count // 2
    )


def grown_counties(county: Map, district: Integers, count: int, nsplit: int) -> Integers:
    """They grow from random cells, and only `nsplit` of them may cross into a second district."""
    n = len(district)
    first = np.unique(district, return_index=True)[1]
    seeds = np.union1d(first, county.random.choice(n, count - len(first), replace=False))
    inner = county.edges[district[county.edges[:, 0]] == district[county.edges[:, 1]]]
    lengths = np.linalg.norm(np.subtract(*county.places[inner.T]), axis=1)
    matrix = sparse.csr_matrix((lengths, inner.T), (n, n))
    label = sparse.csgraph.dijkstra(matrix, False, seeds, True, min_only=True)[2]
    across = county.edges[district[county.edges[:, 0]] != district[county.edges[:, 1]]]
    joined: set[int] = set()
    for one, other in label[county.random.permutation(across)]:
        if len(joined) < 2 * nsplit and not joined & {one, other}:
            joined |= {one, other}
            label[label == other] = one
    return np.asarray(label)


def planted_districts(seed: int, n: int, k: int) -> tuple[Map, Integers]:
    """The first map whose straight cuts leave each district in one piece."""
    while True:
        county, district, seed = Map(seed, n), np.zeros(n, int), seed + 1000
        for i, cells in enumerate(bisected(county, np.arange(n), k)):
            district[cells] = i
        if is_connected_split(
            Graph(np.column_stack([county.edges, np.ones(len(county.edges), int)])), district
        ):
            return county, district


def run_counties(database: Database, seed: int) -> None:
    headings = "Cells", "Districts", "Counties", "Tolerance, %", "Planted splits", "Ours", "Seconds"
    report.table("Districts that keep counties whole", *headings)
    for n, k, ncounties, nsplit, tolerance in [
        (2000, 4, 40, 0, 2), (2000, 8, 60, 3, 2), (3000, 6, 30, 2, 1),
        (5000, 12, 100, 6, 1), (5000, 16, 80, 10, 5), (10_000, 8, 100, 4, 0.5),
    ]:  # fmt: skip
        county, district = planted_districts(seed + n + k, n, k)
        label = grown_counties(county, district, ncounties + nsplit, nsplit)
        county.store(database, county=label)
        totals, even = np.bincount(district, county.people), county.people.sum() / k
        least, most = min(*totals, even * (1 - tolerance / 100)), max(
            *totals, even * (1 + tolerance / 100)
        )
        terms = f"connected() AND sum(people) BETWEEN {least} AND {most}"
        found, _ = county.assign(
            database, f"'{terms}', 'cells', '{k}', objective => 'splits(county), cut()'"
        )
        planted = len({*zip(label, district)}) - len({*label})
        report.row(
            n, k, len({*label}), str(tolerance), planted, int(found.values[0]), found.seconds
        )


def run(database: Database, data: Optional[Path]) -> None:
    run_travel(database, range(91, 97))
    if data is not None:
        run_depots(database, data / "records/pmedcap", 10)
    run_regions(database, 81)
    run_most_regions(database, 81)
    run_counties(database, 81)
