"""Leaves out each mechanism of the search for a split in turn. The build must allow that."""

from collections import defaultdict
from itertools import count, islice
from pathlib import Path
from random import Random
from statistics import geometric_mean
from typing import Callable, Iterator, Optional

import psycopg2

import fewest_moves
import graphs
import planted
import report
from against import tables
from against.case import Call, select
from against.cases import placements, splits
from against.server import Server
from database import Database

# As the search names them. The others are needed for a feasible plan, or for a proof.
MECHANISMS = [
    *("merging", "growing", "sorting by value", "bridges", "insertion"),
    *("waves", "shedding", "repair", "jet", "fm", "trades", "chains", "flows"),
    *("tries", "crossing", "recombining", "annealing"),
]
ONLY_VALUE = "SELECT * FROM answer"
CUT = """SELECT count(*) FROM edges, answer a, answer b
    WHERE (source, target) = (a.id::int, b.id::int) AND a.part <> b.part"""


def with_terms(seed: int) -> Call:
    case = planted.Case(seed, 2000, varied=True)
    setup: list[tables.Step] = [tables.listed(*table) for table in planted.tables(case)]
    return Call(setup, planted.query_for_cut(case), reading=ONLY_VALUE)


def planted_where(suits: Callable[[planted.Case], bool], ncases: int) -> Iterator[Call]:
    seeds = (seed for seed in count(50_100) if suits(planted.Case(seed, 2000, varied=True)))
    return map(with_terms, islice(seeds, ncases))


def has_unrelated_windows(case: planted.Case) -> bool:
    """Its edges tell nothing of the values that belong together."""
    return "window" in case.names and not case.related and "start" not in case.features


def has_few_moves(case: planted.Case) -> bool:
    """Connected parts on a grid, with no move to spare."""
    return case.shape == "grid" and {"connected", "max_moved"} <= case.features


def without_edges(kind: str, seed: int) -> Call:
    fleet = fewest_moves.draw(kind, seed)
    return Call([tables.listed(*t) for t in fleet.tables()], fleet.query(), reading=ONLY_VALUE)


def grid(width: int, height: int) -> tables.Step:
    edges = f"""SELECT id AS source, id + step AS target
        FROM generate_series(0, {width * height - 1}) id, unnest(ARRAY[1, {width}]) step
        WHERE id + step < {width * height} AND (step > 1 OR id % {width} < {width - 1})"""
    return tables.create("edges", edges)


def with_far_pins(seed: int) -> Call:
    """Each connected part has a pin on two opposite sides of a grid."""
    random = Random(seed)
    side, nparts = 12 * random.randint(2, 4), random.choice([2, 3, 4])
    cells = f"generate_series(0, {side**2 - 1}) id"
    pin = f"""CASE WHEN id % {side} IN (0, {side - 1}) AND id / {side} % {side // nparts} = 2
        THEN id / {side**2 // nparts} END"""
    limit = f"connected() AND count(*) <= {side**2 // nparts * 1.1}"
    call = select("ssfm_assign", "edges", limit, f"SELECT id FROM {cells}", pinned=pin)
    return Call([grid(side, side)], call, reading=CUT)


def with_prices(seed: int) -> Call:
    """Each vertex has a price for each part, as edges to pins, and the parts are nearly full."""
    random = Random(seed)
    n, nparts = random.choice([100, 200, 400]), random.choice([5, 10, 20])
    sizes = [(random.randint(1, 100), random.randint(1, 100)) for _ in range(n)]
    pins = [(n + part, 0, 0, part) for part in range(nparts)]
    prices = [(v, pin[0], random.randint(1, sum(sizes[v]))) for v in range(n) for pin in pins]
    setup: list[tables.Step] = [
        tables.listed("edges", "source int, target int, weight int", prices),
        tables.listed(
            "vertices",
            "id int, a int, b int, pin int",
            [(v, *sizes[v], None) for v in range(n)] + [*pins],
        ),
    ]
    most = [sum(column) * 1.02 // nparts for column in zip(*sizes)]
    limit = "sum(a) <= {} AND sum(b) <= {}".format(*most)
    call = select("ssfm_assign", "edges", limit, "vertices", pinned="pin")
    missed = """SELECT sum(best - weight) FROM answer, (
            SELECT *, max(weight) OVER (PARTITION BY source) AS best FROM edges) AS prices
        WHERE (source, target) = (id::int, part::int + {})"""
    return Call(setup, call, reading=missed.format(n))


def with_strays(seed: int) -> Call:
    """Connected strips, two cells wide. Some cells start elsewhere, and only so many may move."""
    random = Random(seed)
    length, nparts = random.randint(30, 80), random.randint(5, 20)
    starts = [v // (2 * length) for v in range(2 * length * nparts)]
    strays = random.sample(range(len(starts)), len(starts) // 8)
    for v in strays:
        starts[v] = (starts[v] + random.randrange(1, nparts)) % nparts
    cells = tables.listed("cells", "id int, home int", enumerate(starts))
    limit = f"connected() AND count(*) <= {2.1 * length}"
    moved = f"count(*) <= {len(strays)}"
    call = select("ssfm_assign", "edges", limit, "cells", start="home", max_moved=moved)
    return Call([grid(length, 2 * nparts), cells], call, reading=CUT)


def on_a_mesh(name: str, nparts: int) -> Call:
    query = f"SELECT sum(value) FROM ssfm_partition('edges', parts => {nparts})"
    return Call([tables.edges(graphs.mesh(name))], query, reading=ONLY_VALUE)


def calls(data: Optional[Path]) -> Iterator[tuple[str, Call]]:
    """The search was tuned on other seeds."""
    for case in [*splits.cases(data), *placements.cases(data)][::3]:
        if case.family != "planted":
            yield str(case.family), case.draw(500)
    yield from (("planted", with_terms(seed)) for seed in range(50_000, 50_060))
    yield from (("windows", call) for call in planted_where(has_unrelated_windows, 8))
    yield from (("few moves", call) for call in planted_where(has_few_moves, 16))
    yield from (("far pins", with_far_pins(seed)) for seed in range(4))
    yield from (("strays", with_strays(seed)) for seed in range(6))
    yield from (("prices", with_prices(seed)) for seed in range(100, 112))
    yield from (("meshes", on_a_mesh(name, k)) for name in ("4elt", "mdual") for k in (4, 7, 16))
    for kind in fewest_moves.KINDS:
        yield from (("no edges", without_edges(kind, seed)) for seed in range(500, 503))


def cost_without(database: Database, call: Call, mechanism: str) -> Optional[float]:
    """None if it is refused."""
    database.run(f"DROP TABLE IF EXISTS answer; SET ablation.without = '{mechanism}'")
    try:
        database.run(f"CREATE TABLE answer AS {call.query}")
    except psycopg2.errors.CheckViolation:
        return None
    return max(float(database.run(call.reading)[0]), 1)


def run(database: Database, data: Optional[Path]) -> None:
    server = Server(database)
    ratios: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    refused: dict[str, int] = defaultdict(int)
    ncases = 0
    for family, call in calls(data):
        server.load(call.setup)
        if (usual := cost_without(database, call, "")) is None:
            continue
        ncases += 1
        for mechanism in MECHANISMS:
            if (cost := cost_without(database, call, mechanism)) is None:
                refused[mechanism] += 1
            else:
                ratios[mechanism][family].append(cost / usual)
    headings = "Without", "Refused", "Mean cost", "Worst", "Worst family", "Its mean"
    report.table(f"Ablation, on {ncases} cases that the whole search solves", *headings)
    for mechanism in MECHANISMS:
        every = [ratio for some in ratios[mechanism].values() for ratio in some]
        mean, family = max((geometric_mean(x), name) for name, x in ratios[mechanism].items())
        costs = f"{geometric_mean(every):.3f}", f"{max(every):.2f}", family, f"{mean:.3f}"
        report.row(mechanism, refused[mechanism], *costs)
