"""ssfm_community beside the best prefix of personalized PageRank."""

import csv
import statistics
from pathlib import Path
from typing import Any, Optional

import numpy as np
from scipy.sparse import tril

import graphs
import report
from database import SCAN, Database
from graphs import Integers, Makers

SOCIAL = ("ca_condmat", "ego_facebook", "email_enron", "email_eu_core")
DAMPINGS = np.array([0.5, 0.7, 0.85, 0.9, 0.95])
LIMITS = (30, 100, 500)
MEMBERS = 20
NEIGHBOURLY_MEMBERS = 100


def rankings(matrix: Any, member: int) -> list[Integers]:
    """For each damping: the member, and then the other vertices by falling rank over degree."""
    degree = np.asarray(matrix.sum(axis=1), dtype=float)
    rank = np.zeros((len(degree), len(DAMPINGS)))
    for _ in range(120):
        rank = matrix @ (rank / degree) * DAMPINGS
        rank[member] += 1 - DAMPINGS
    rank[member] = np.inf
    orders = np.argsort(-rank / degree, axis=0, kind="stable").T
    return [order[ranks[order] > 0] for order, ranks in zip(orders, rank.T)]


def best_prefix(matrix: Any, orders: list[Integers], limit: int) -> tuple[float, Integers]:
    """Of those with at most half of the volume."""
    degree = np.asarray(matrix.sum(axis=1)).ravel()
    found = []
    for order in (order[:limit] for order in orders):
        volume = np.cumsum(degree[order])
        inner = np.cumsum(np.asarray(tril(matrix[order][:, order]).sum(axis=1)).ravel())
        ratios = np.where(2 * volume <= degree.sum(), 1 - 2 * inner / volume, np.inf)
        found.append((float(ratios.min()), order[: int(ratios.argmin()) + 1]))
    return min(found, key=lambda prefix: prefix[0])


def read_departments(data: Path) -> Integers:
    """In the numbering of graphs.read_graph."""
    ends = np.loadtxt(data / "email_eu_core/edges.csv", int, delimiter=",", skiprows=1)[:, :2]
    with (data / "email_eu_core/vertices.csv").open(newline="") as stream:
        known = {int(row["id"]): int(row["department"]) for row in csv.DictReader(stream)}
    return np.array([known[v] for v in np.unique(ends[ends[:, 0] != ends[:, 1]])])


def f1_score(departments: Integers, member: int, found: Integers) -> float:
    alike = departments == departments[member]
    return float(2 * alike[found].sum() / (alike.sum() + len(found)))


def call(member: int, limit: int) -> str:
    arguments = f"'edges', '{{{member}}}', 'count(*) <= {limit}'"
    return f"SELECT ratio, members::int[] FROM ssfm_community({arguments})"


def compare_with_departments(database: Database, matrix: Any, data: Path) -> None:
    title = "Departments of email_eu_core: F1, and share of PageRank's conductance"
    report.table(title, "Limit", "ssfm", "PageRank", "Conductance")
    known = read_departments(data)
    members = np.random.default_rng(9).choice(len(known), 5 * MEMBERS, replace=False)
    orders = {member: rankings(matrix, member) for member in members}
    for limit in (*LIMITS, None):
        scores, shares = [], []
        for member in members:
            most = limit or int((known == known[member]).sum())
            found = database.run(call(member, most)), best_prefix(matrix, orders[member], most)
            scores.append([f1_score(known, member, row[1]) for row in found])
            if found[0][0] > 0 and found[1][0] > 0:
                shares.append(found[0][0] / found[1][0])
        means = *np.mean(scores, axis=0), statistics.geometric_mean(shares)
        report.row(limit or "its size", *(f"{mean:.3f}" for mean in means))


def count_deserted(database: Database, makers: Makers) -> None:
    """Of the members whose neighbours all fit within the limit."""
    report.table("Members who keep under a quarter of their neighbours", "Graph", *map(str, LIMITS))
    for name in (name for name in SOCIAL if name in makers):
        graph = makers[name]()
        matrix = graph.matrix()
        database.load(graph)
        members = np.random.default_rng(10).choice(graph.nvertices, NEIGHBOURLY_MEMBERS, False)
        neighbours = {member: matrix[[member]].indices for member in members}
        cells = []
        for limit in LIMITS:
            kept = [
                np.isin(friends, database.run(call(member, limit))[1]).mean()
                for member, friends in neighbours.items()
                if len(friends) < limit
            ]
            cells.append(f"{sum(share < 0.25 for share in kept)} of {len(kept)}")
        report.row(name, *cells)


def count_worse_than_alone(database: Database) -> None:
    """By count and with uneven weights, a member alone is often hard to beat."""
    graph = graphs.power_law(2000, links=2)
    graph.edges[:, 2] = 10 ** np.random.default_rng(11).integers(0, 4, len(graph.edges))
    database.load(graph)
    [worse] = database.run(
        f"""SELECT count(*) FROM generate_series(0, {NEIGHBOURLY_MEMBERS - 1}) AS id,
            ssfm_community('edges', ARRAY[id::text], 'count(*) <= 5', budget => 'count(*)')
        WHERE value > budget * (SELECT sum(weight) FROM edges WHERE id IN (source, target))"""
    )
    print(f"\nBy count, {worse} of {NEIGHBOURLY_MEMBERS} sets have a higher ratio than the member.")


def run(database: Database, makers: Makers, data: Optional[Path]) -> None:
    """A set that nothing leaves has no ratio to compare, and is left out."""
    report.table("Communities: share of PageRank's conductance", "Graph", *map(str, LIMITS))
    shares: list[float] = []
    for name in (name for name in SOCIAL if name in makers):
        graph = makers[name]()
        matrix = graph.matrix()
        database.load(graph)
        members = np.random.default_rng(8).choice(graph.nvertices, MEMBERS, replace=False)
        orders = {member: rankings(matrix, member) for member in members}
        cells = []
        for limit in LIMITS:
            ours = [database.run(call(member, limit))[0] for member in members]
            theirs = [best_prefix(matrix, orders[member], limit)[0] for member in members]
            some = [a / b for a, b in zip(ours, theirs) if a > 0 and b > 0]
            shares += some
            cells.append(f"{statistics.geometric_mean(some):.3f}")
        report.row(name, *cells)
        if name == SOCIAL[-1] and data is not None:
            print(f"\nGeometric mean: {statistics.geometric_mean(shares):.3f}.")
            compare_with_departments(database, matrix, data)
    count_deserted(database, makers)
    count_worse_than_alone(database)
    database.load(graphs.power_law(1_000_000))
    ours_on_large = database.time(call(0, 500))
    scans = ours_on_large.whole_ms / database.time(SCAN).whole_ms
    print(f"\nA million edges under a limit of 500 take {scans:.1f} table scans.")
