"""Runs examples/place_tenants.sql for a year, and replays each week's queue."""

import subprocess
import time
from dataclasses import dataclass

import numpy as np

import migrations as m
import report
from database import REPOSITORY, Database
from fleet_year import NEW, QUIET_WEEKS, TOLERANCE, Year
from graphs import Integers
from planted import store


@dataclass
class Week:
    seconds: float
    nmoves: int
    excess: float
    cut: float
    share: float = 1  # of the excess that the linear programme removes
    share_with_whole: float = 1  # the same where that may not split the largest tenant


def owners(year: Year) -> Integers:
    """A tenth of the tenants are pairs of copies."""
    return np.where(year.id % 20 == 1, year.id - 1, year.id)


def store_fleet(database: Database, year: Year, shard: Integers) -> None:
    shards = [(i, i % 3, *size, year.is_draining[i]) for i, size in enumerate(year.size)]
    places = [None if own == NEW else own for own in shard]
    database.run("TRUNCATE shards, copies, copy_calls, moves, goal_history")
    for table, rows in (
        ("shards", shards),
        ("copies", [*zip(year.id, owners(year), *year.load.T, places)]),
        ("copy_calls", year.calls.tolist()),
    ):
        store(database.cursor, "staged", f"LIKE {table}", rows)
        database.run(f"INSERT INTO {table} TABLE staged; ANALYZE {table}")


def replay_queue(database: Database, year: Year, start: Integers) -> tuple[Integers, int]:
    """Where the copies end up, and the number of moves."""
    database.cursor.execute("SELECT wave, copy, source::int, target::int FROM moves ORDER BY wave")
    moves = [
        (wave, int(np.searchsorted(year.id, id)), source, target)
        for wave, id, source, target in database.cursor
    ]
    finish = start.copy()
    for _, index, _, target in moves:
        finish[index] = target
    cents = np.round(100 * year.load[:, 0]).astype(int).tolist()
    vertices = [
        {"start": None if one == NEW else one, "finish": other, "gb": gb, "tenant": tenant}
        for one, other, gb, tenant in zip(start.tolist(), finish, cents, owners(year).tolist())
    ]
    disks = np.round(100 * np.maximum(year.size, year.totals(start))[:, 0])
    parts = [{"id": i, "zone": i % 3, "most_gb": x, "zone_tenant": 1} for i, x in enumerate(disks)]
    spent = year.fees[(finish != start) & (start != NEW)].sum()
    fault = m.first_fault(m.Migration(vertices, parts, [m.GB, m.COPIES]), moves)
    if fault or NEW in finish or spent > year.budget + 1e-6:
        raise SystemExit(fault or "a copy has no shard, or the budget is overspent")
    return finish, len(moves)


def run_job(database: Database, year: Year, start: Integers) -> tuple[Integers, Week]:
    store_fleet(database, year, start)
    begun = time.perf_counter()
    database.run(
        f"CALL rebalance('{'count(*)' if year.by_count else 'sum(disk_gb)'} <= {year.budget}')"
    )
    seconds = time.perf_counter() - begun
    finish, nmoves = replay_queue(database, year, start)
    ends = finish[np.searchsorted(year.id, year.calls[:, :2])]
    cut = year.calls[ends[:, 0] != ends[:, 1], 2].sum()
    return finish, Week(seconds, nmoves, year.excess(finish), cut)


def run_year(database: Database, year: Year) -> list[Week]:
    """The first is the first placement, and the last a fresh plan for the last week."""
    year.shard, first = run_job(database, year, year.shard)
    weeks = [first]
    for number in range(1, 53):
        year.next_week(number)
        unaided, least = year.least_excess(0), year.least_excess(year.budget)
        finish, week = run_job(database, year, year.shard)
        if week.excess - least > TOLERANCE * unaided + 1e-6:
            week.share = week.share_with_whole = (unaided - week.excess) / (unaided - least)
        if week.share < 0.97:
            least = year.least_excess_with_whole(int(year.load[:, 0].argmax()))
            week.share_with_whole = (unaided - week.excess) / (unaided - least)
        year.shard = finish
        weeks.append(week)
    return [*weeks, run_job(database, year, np.full(len(year.id), NEW))[1]]


# A seed, the share that may move in a week, and whether that is of the copies and not of the data.
YEARS = [(61, 0.02, False), (62, 0.02, False), (63, 0.01, False), (64, 0.01, True)]


def run(database: Database) -> None:
    database.run("CREATE DATABASE weekly")
    job = Database(name="weekly")
    job.run("CREATE EXTENSION ssfm")
    example = REPOSITORY / "examples/place_tenants.sql"
    subprocess.run(["psql", "-Xq", "weekly", "-f", example], check=True, capture_output=True)
    report.table(
        "52 weeks of 20,000 tenants",
        "Budget a week",
        "Most seconds",
        "Weeks with excess left",
        "Least share of the bound",
        "Weeks under 0.97",
        "Least with the largest whole",
        "Moves in quiet weeks",
        "Last cut / a fresh plan's",
    )
    for seed, share, by_count in YEARS:
        weeks = run_year(job, Year(seed, 20_000, 40, share, by_count))
        report.row(
            f"{share:.0%} of the {'copies' if by_count else 'data'}",
            max(week.seconds for week in weeks),
            sum(1 for week in weeks if week.excess > 1e-6),
            f"{min(week.share for week in weeks):.3f}",
            sum(1 for week in weeks if week.share < 0.97),
            f"{min(week.share_with_whole for week in weeks):.3f}",
            ", ".join(str(weeks[i].nmoves) for i in QUIET_WEEKS),
            f"{weeks[52].cut / weeks[53].cut:.3f}",
        )
    job.connection.close()
    database.run("DROP DATABASE weekly WITH (FORCE)")
