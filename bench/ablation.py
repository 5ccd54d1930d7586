"""Leaves out each mechanism of the search for a split in turn. The build must allow that."""

from collections import defaultdict
from pathlib import Path
from random import Random
from statistics import geometric_mean
from typing import Iterator, Optional

import psycopg2

import fewest_moves
import planted
import report
from against import tables
from against.case import Call, select
from against.cases import placements, splits
from against.server import Server
from database import Database

# As the search names them. The others are needed for a feasible plan, or for a proof.
MECHANISMS = """bisection, merging, growing, sorting by value, bridges,
insertion, waves, shedding, repair, annealing, jet, fm, chains, crossing""".replace(
    "\n", " "
).split(
    ", "
)
ONLY_VALUE = "SELECT * FROM answer"


def with_terms(seed: int) -> Call:
    case = planted.Case(seed, 2000, varied=True)
    setup: list[tables.Step] = [tables.listed(*table) for table in planted.tables(case)]
    return Call(setup, planted.query_for_cut(case), reading=ONLY_VALUE)


def without_edges(kind: str, seed: int) -> Call:
    fleet = fewest_moves.draw(kind, seed)
    return Call([tables.listed(*t) for t in fleet.tables()], fleet.query(), reading=ONLY_VALUE)


def with_far_pins(seed: int) -> Call:
    """Each connected part has a pin on two opposite sides of a grid."""
    random = Random(seed)
    side, nparts = 12 * random.randint(2, 4), random.choice([2, 3, 4])
    cells = f"generate_series(0, {side**2 - 1}) id"
    edges = f"""SELECT id AS source, id + step AS target FROM {cells}, unnest(ARRAY[1, {side}]) step
        WHERE id + step < {side**2} AND (step > 1 OR id % {side} < {side - 1})"""
    pin = f"""CASE WHEN id % {side} IN (0, {side - 1}) AND id / {side} % {side // nparts} = 2
        THEN id / {side**2 // nparts} END"""
    limit = f"connected() AND count(*) <= {side**2 // nparts * 1.1}"
    call = select("ssfm_assign", "edges", limit, f"SELECT id FROM {cells}", pinned=pin)
    cut = """SELECT count(*) FROM edges, answer a, answer b
        WHERE (source, target) = (a.id::int, b.id::int) AND a.part <> b.part"""
    return Call([tables.create("edges", edges)], call, reading=cut)


def calls(data: Optional[Path]) -> Iterator[tuple[str, Call]]:
    """The search was tuned on other seeds."""
    for case in [*splits.cases(data), *placements.cases(data)][::4]:
        if case.family != "planted":
            yield str(case.family), case.draw(500)
    yield from (("planted", with_terms(seed)) for seed in range(50_000, 50_060))
    yield from (("far pins", with_far_pins(seed)) for seed in range(4))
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
