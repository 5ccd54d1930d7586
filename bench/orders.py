"""ssfm_moves: its speed on 100,000 moves, and small cases beside exhaustive search."""

import time
from dataclasses import replace
from random import Random
from typing import Callable, Optional

from psycopg2.errors import CheckViolation

import migrations as m
import report
from database import Database

N = 100_000


def order(database: Database, migration: m.Migration) -> tuple[Optional[list[m.Move]], float]:
    """The moves, once they are replayed, and the seconds."""
    migration.store(database.cursor)
    begun = time.perf_counter()
    try:
        database.cursor.execute(m.CALL, migration.arguments)
    except CheckViolation:
        return None, time.perf_counter() - begun
    seconds, moves = time.perf_counter() - begun, database.cursor.fetchall()
    if fault := m.first_fault(migration, moves):
        raise SystemExit(fault)
    return moves, seconds


def large_cases(random: Random) -> dict[str, Callable[[], m.Migration]]:
    def fleet(spare: float, *limits: m.Limit, nparts: int = 40) -> m.Migration:
        return m.reshuffle(random, N, nparts, [m.GB, m.CPU, *limits], spare)

    by_part = m.one_per("start") | m.one_per("finish")
    return {
        "40 parts, 10% to spare": lambda: fleet(0.1),
        "0.1% to spare": lambda: fleet(0.001),
        "nothing to spare at the fuller end": lambda: fleet(0),
        "8 at once": lambda: replace(fleet(0.01), at_once=m.few(8)),
        "500 GB at once": lambda: replace(fleet(0.01), at_once=m.at_most("gb", 500)),
        "one in and one out of each part": lambda: replace(fleet(0.01), at_once=by_part),
        "copies in different zones": lambda: fleet(0.05, m.COPIES, m.ZONE_GB),
        "the same, 8 at once": lambda: replace(fleet(0.05, m.COPIES), at_once=m.few(8)),
        "ten kinds, each limited": lambda: fleet(0.01, m.KINDS),
        "a limit under OR": lambda: replace(fleet(0.001), is_under_or=True),
        "5,000 parts, 5% to spare": lambda: fleet(0.05, nparts=5000),
        "50,000 swaps, 10 spare parts": lambda: m.rings(N, 2, 10),
        "one ring, 1 spare part": lambda: m.rings(N, N, 1),
        "50,000 swaps, no room": lambda: m.rings(N, 2, 0),
    }


def run_large(database: Database, seed: int, chosen: str = "") -> None:
    report.table("100,000 moves", "Case", "Extra moves", "Waves", "Seconds")
    for name, make in large_cases(Random(seed)).items():
        if chosen in name:
            moves, seconds = order(database, make())
            if moves is None:
                report.row(name, "refused", "", seconds)
            else:
                report.row(name, len(moves) - N, moves[-1][0], seconds)


def run_small(database: Database, seeds: range) -> None:
    rows = {kind: [0, 0, 0] for kind in ("one with no stopover", "one with stopovers", "none")}
    direct, indirect, impossible = rows.values()
    for seed in seeds:
        random = Random(seed)
        migration = m.tight(random, random.randint(4, 8), random.randint(3, 4))
        fewest, (moves, _) = m.fewest_moves(migration), order(database, migration)
        row = impossible if fewest is None else direct if fewest == migration.nmovers else indirect
        row[0] += 1
        row[1] += moves is not None
        row[2] += moves is not None and len(moves) == fewest
    report.table("Small cases", "Exhaustive search finds", "Cases", "Ordered", "In fewest moves")
    for kind, row in rows.items():
        report.row(kind, *row)


def run(database: Database) -> None:
    run_large(database, 71)
    run_small(database, range(50_000, 52_000))
