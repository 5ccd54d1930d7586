"""Runs the benchmarks and prints Markdown tables. Times are medians, in milliseconds."""

import argparse
from pathlib import Path
from typing import Callable

import ablation
import bottlenecks
import cliffs
import communities
import connectivity
import cuts
import districts
import efforts
import features
import fewest_moves
import flows
import functions
import goals
import graphs
import maps
import modularity
import orders
import placements
import scale
import scans
import spilling
import splits
import thinning
import weekly_job
from database import Database, prepare_server

SUITES = """cuts cliffs hunt flows bottlenecks trees tree-growth connectivity networkx
partition kahypar luck walshaw workers planted fewest-moves ablation circuits large communities
records fleets fleet-growth goal-ablation job orders maps modularity
drift changes unequal weeks upkeep districts islands connected floors growth pockets scale
types latency terms extreme hypergraph objectives calls functions cancel thinning shards huge
spilling huge-split scans cores""".split()


def parse_arguments() -> argparse.Namespace:
    guard = "To compare this build with a release, see bench/run against --help."
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__, epilog=guard)
    parser.add_argument("suites", nargs="*", help=f"any of: {' '.join(SUITES)} (default: all)")
    parser.add_argument("--data", type=Path, help="real graphs, as NAME/edges.csv under DATA")
    parser.add_argument("--graphs", default="", help="only graphs with this text in their name")
    parser.add_argument("--peers", default="lemon,igraph,pgrouting", help="default: %(default)s")
    arguments = parser.parse_args()
    if not set(arguments.suites) <= set(SUITES):
        parser.error(f"the suites are: {' '.join(SUITES)}")
    return arguments


def main() -> None:
    arguments = parse_arguments()

    def chosen(makers: graphs.Makers) -> graphs.Makers:
        return {name: make for name, make in makers.items() if arguments.graphs in name}

    for_cuts = graphs.real_graphs(arguments.data, True) | graphs.generated_graphs()
    real = graphs.real_graphs(arguments.data, False)
    for_splits = chosen(real | splits.MESHES)
    for_extreme = real | {
        "power law, 1M": lambda: graphs.power_law(1_000_000),
        "path, weights 1 to 4,000": lambda: graphs.path(4000, 1),
    }
    suites: dict[str, Callable[[Database], None]] = {
        "cuts": lambda database: cuts.run(database, chosen(for_cuts), arguments.peers.split(",")),
        "cliffs": lambda database: cliffs.run_cliffs(database, arguments.graphs),
        "hunt": lambda database: cliffs.run_hunt(),
        "flows": lambda database: flows.run(database, chosen(flows.flow_graphs(real))),
        "bottlenecks": lambda database: bottlenecks.run_bottlenecks(
            database, chosen(flows.flow_graphs(real))
        ),
        "trees": lambda database: bottlenecks.run_trees(database, chosen(real)),
        "tree-growth": bottlenecks.run_tree_growth,
        "connectivity": lambda database: connectivity.run(database, chosen(for_cuts)),
        "networkx": lambda database: connectivity.run_networkx(database, chosen(real)),
        "partition": lambda database: splits.run_partition(database, for_splits),
        "kahypar": lambda database: splits.run_kahypar(database, arguments.data, arguments.graphs),
        "luck": lambda database: efforts.run_luck(database, arguments.data, arguments.graphs),
        "walshaw": lambda database: efforts.run_walshaw(database, arguments.data),
        "workers": lambda database: efforts.run_workers(database, arguments.data, arguments.graphs),
        "planted": splits.run_planted,
        "fewest-moves": fewest_moves.run,
        "ablation": lambda database: ablation.run(database, arguments.data),
        "records": lambda database: goals.run_records(database, arguments.data),
        "fleets": lambda database: goals.run_fleets(database, range(41, 46)),
        "fleet-growth": lambda database: goals.run_scale(database, range(41, 44)),
        "goal-ablation": goals.run_ablation,
        "job": weekly_job.run,
        "orders": orders.run,
        "maps": lambda database: maps.run(database, arguments.data),
        "modularity": lambda database: modularity.run(database, chosen(real), arguments.data),
        "drift": lambda database: placements.run_drift(database, for_splits),
        "changes": lambda database: placements.run_changes(database, for_splits),
        "unequal": lambda database: placements.run_unequal(database, for_splits),
        "weeks": lambda database: placements.run_weeks(database, for_splits),
        "upkeep": placements.run_large,
        "districts": lambda database: districts.run_districts(
            database, arguments.data, arguments.graphs
        ),
        "islands": lambda database: districts.run_islands(database, arguments.data),
        "connected": lambda database: districts.run_connected(database, for_splits),
        "floors": lambda database: districts.run_floors(database, for_splits),
        "growth": districts.run_growth,
        "circuits": lambda database: splits.run_circuits(database, arguments.data),
        "large": lambda database: splits.run_large(database, arguments.graphs),
        "pockets": lambda database: splits.run_pockets(database, chosen(real)),
        "communities": lambda database: communities.run(database, chosen(real), arguments.data),
        "scans": lambda database: scans.run_scans(database, chosen(for_cuts | scans.HARD_GRAPHS)),
        "cores": lambda database: scans.run_cores(database, arguments.data),
        "scale": scale.run_scale,
        "types": scale.run_types,
        "latency": scale.run_latency,
        "terms": features.run_terms,
        "extreme": lambda database: features.run_extreme(database, chosen(for_extreme)),
        "hypergraph": lambda database: features.run_hypergraph(database, arguments.data),
        "objectives": features.run_objectives,
        "calls": lambda database: functions.run_calls(arguments.data, arguments.graphs),
        "functions": functions.run_sql,
        "cancel": scale.run_cancel,
        "thinning": thinning.run_limits,
        "shards": thinning.run_shards,
        "huge": thinning.run_huge,
        "spilling": lambda database: spilling.run_limited(database, arguments.graphs),
        "huge-split": spilling.run_huge,
    }
    prepare_server()
    for name in arguments.suites or SUITES:
        suites[name](Database())


if __name__ == "__main__":
    main()
