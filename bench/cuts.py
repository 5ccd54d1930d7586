"""ssfm_minimize beside its peers, on every graph."""

import statistics
from dataclasses import dataclass
from typing import Optional

import peers
import report
from database import REPOSITORY, SCAN, Database, Timing, summary
from graphs import Graph, Makers
from plot import plot

LARGE = 50_000


def minimize_three_ways(database: Database, always_listed: bool = False) -> list[Timing]:
    """Unconstrained, with a size limit, and with a knapsack."""
    listed = "vertices" if always_listed else None
    forms = [(None, listed), ("count(*) <= 20", listed), ("sum(load) <= 1000", "vertices")]
    return [database.time(summary("ssfm_minimize", "edges", *form)) for form in forms]


@dataclass
class Peer:
    name: str
    hopeless_from: float = float("inf")

    def time(self, database: Database, graph: Graph, value: int) -> Optional[float]:
        """Milliseconds; infinity past the cap; None if it was not run."""
        work = graph.nvertices * len(graph.edges)
        if work >= self.hopeless_from:
            return None
        if self.name == "pgrouting":
            outcome = peers.run_pgrouting(database)
        else:
            outcome = peers.run_library(self.name, graph)
        if outcome is None:
            # The other two run Stoer and Wagner's algorithm, whose time follows this product.
            if self.name != "lemon":
                self.hopeless_from = 2 * work
            return float("inf")
        if outcome[0] != value:
            raise SystemExit(f"{self.name} found {outcome[0]}, and ssfm found {value}")
        return outcome[1]


def show_peer(ms: Optional[float], ours_ms: float) -> str:
    if ms is None:
        return "not run"
    capped = min(ms, 1000.0 * peers.CAP_SECONDS)
    sign = ">" if capped < ms else ""
    return f"{sign}{report.show(capped)} ({sign}{report.show(capped / ours_ms)}x)"


def run(database: Database, makers: Makers, peer_names: list[str]) -> None:
    chosen = [Peer(name) for name in ("lemon", "igraph", "pgrouting") if name in peer_names]
    against_lemon = []
    headings = ["Graph", "Edges", "Solve", "Solve, size", "Solve, knapsack", "Scan", "Whole"]
    report.table("Minimum cuts", *headings, *(peer.name for peer in chosen))
    for name, make in makers.items():
        graph = make()
        database.load(graph)
        scan = database.time(SCAN)
        free, sized, knapsack = minimize_three_ways(database, graph.first_allowed > 0)
        if min(sized.row[0], knapsack.row[0]) < free.row[0]:
            raise SystemExit(f"{name}: a constraint lowered the value")
        cells = []
        for peer in chosen:
            ms = peer.time(database, graph, free.row[0])
            cells.append(
                show_peer(ms, free.whole_ms if peer.name == "pgrouting" else free.solve_ms)
            )
            if peer.name == "lemon" and ms is not None and len(graph.edges) >= LARGE:
                capped = min(ms, 1000.0 * peers.CAP_SECONDS)
                against_lemon.append((name, free.solve_ms, capped, capped < ms))
        solves = (free.solve_ms, sized.solve_ms, knapsack.solve_ms)
        report.row(name, len(graph.edges), *solves, scan.whole_ms, free.whole_ms, *cells)
    if against_lemon:
        leads = [lemon / ours for _, ours, lemon, _ in against_lemon]
        print(f"\nLead over LEMON from {LARGE:,} edges: least {min(leads):.1f}x, ", end="")
        print(f"median {statistics.median(leads):.1f}x.")
        plot(against_lemon, REPOSITORY / "build/performance.svg")
