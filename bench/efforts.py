"""What a higher effort finds, and how much sooner with a worker."""

from pathlib import Path
from statistics import geometric_mean
from typing import Optional

import numpy as np

import goals
import graphs
import report
from database import Database
from splits import kahypar_cuts, load_renumbered

FEW_PARTS = (2, 3, 4, 6, 8)

# The search was tuned on other seeds.
SEEDS = (2_000_001, 2_000_002, 2_000_003)


def cut_with(database: Database, seed: int, arguments: str) -> float:
    query = f"SELECT sum(value) / 2 FROM ssfm_partition('edges', {arguments})"
    return float(database.run(f"SET LOCAL ssfm.seed = {seed}; {query}")[0])


def real_graphs(data: Path, chosen: str) -> list[str]:
    return [name for name in kahypar_cuts(data) if chosen in name and not name.startswith("ibm")]


def run_luck(database: Database, data: Optional[Path], chosen: str) -> None:
    if data is None:
        return
    title = "Cut at effort 1 over the best at effort 10, for three seeds"
    report.table(title, "Graph", *map(str, FEW_PARTS))
    ratios = []
    for name in real_graphs(data, chosen):
        load_renumbered(database, data, name, 0)
        cells = []
        for count in FEW_PARTS:
            best = min(
                cut_with(database, seed, f"parts => {count}, effort => 10") for seed in SEEDS
            )
            ratios += [cut_with(database, seed, f"parts => {count}") / best for seed in SEEDS]
            cells.append(" ".join(f"{ratio:.2f}" for ratio in ratios[-len(SEEDS) :]))
        report.row(name, *cells)
    print(f"\nGeometric mean {geometric_mean(ratios):.3f}, worst {max(ratios):.3f}.", end=" ")
    print(f"Over 1.10: {sum(ratio > 1.1 for ratio in ratios)} of {len(ratios)}.")


def run_walshaw(database: Database, data: Optional[Path]) -> None:
    if data is None:
        return
    report.table("Walshaw's archive at effort 10", "Graph", "Record", "Cuts", "Worst over it")
    edges = goals.by_instance(data / "records/walshaw/edges.csv")
    for name, (record,) in goals.by_instance(data / "records/walshaw/records.csv").items():
        ends = np.array([(int(row["source"]), int(row["target"])) for row in edges[name]])
        database.load(graphs.from_columns(*ends.T))
        arguments = f"'count(*) <= {record['max_size']}', NULL, 2, 10"
        cuts = [int(cut_with(database, seed, arguments)) for seed in SEEDS]
        worst = max(cuts) / int(record["value"])
        report.row(name, record["value"], " ".join(map(str, cuts)), f"{worst:.3f}")


def speedup(database: Database, name: str, call: str) -> float:
    """Of the whole query. The rows must be the same."""
    query = f"SELECT md5(string_agg(rows::text, '')) FROM {call} AS rows"
    alone = database.time(query, 3)
    database.run("SET max_parallel_workers_per_gather = 1")
    helped = database.time(query, 3)
    database.run("SET max_parallel_workers_per_gather = 0")
    if alone.row != helped.row:
        raise SystemExit(f"a worker changes the rows of {call}")
    report.row(name, alone.whole_ms, helped.whole_ms, f"{alone.whole_ms / helped.whole_ms:.2f}")
    return alone.whole_ms / helped.whole_ms


def run_workers(database: Database, data: Optional[Path], chosen: str) -> None:
    """It needs two idle cores."""
    report.table("Effort 8, alone and with one worker", "Call", "Alone", "With one", "Speedup")
    ratios = []
    for name in real_graphs(data, chosen) if data is not None else []:
        assert data is not None
        load_renumbered(database, data, name, 0)
        call = "ssfm_partition('edges', parts => 12, effort => 8)"
        ratios.append(speedup(database, f"{name}, 12 parts", call))
    for name, arguments in goals.ablation_calls(database).items():
        ratios.append(speedup(database, name, f"ssfm_assign({arguments}, effort => 8)"))
    print(f"\nGeometric mean {geometric_mean(ratios):.2f}, least {min(ratios):.2f}.")
