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
    report.table("Departments of email_eu_core: F1", "Limit", "ssfm", "PageRank")
    known = read_departments(data)
    members = np.random.default_rng(9).choice(len(known), 5 * MEMBERS, replace=False)
    orders = {member: rankings(matrix, member) for member in members}
    for limit in (*LIMITS, None):
        scores = []
        for member in members:
            most = limit or int((known == known[member]).sum())
            found = database.run(call(member, most)), best_prefix(matrix, orders[member], most)
            scores.append([f1_score(known, member, row[1]) for row in found])
        report.row(limit or "its size", *(f"{mean:.3f}" for mean in np.mean(scores, axis=0)))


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
    database.load(graphs.power_law(1_000_000))
    ours_on_large = database.time(call(0, 500))
    scans = ours_on_large.whole_ms / database.time(SCAN).whole_ms
    print(f"\nA million edges under a limit of 500 take {scans:.1f} table scans.")
