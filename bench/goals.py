"""Goals for placements: public records, and generated fleets beside HiGHS."""

import csv
import time
from collections import defaultdict
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from random import Random
from statistics import mean
from typing import Any, Optional

import numpy as np
from scipy import optimize, sparse

import report
from database import Database
from planted import store

LONG = "effort => 1000000"
FITS = "sum(gb) <= part.gb AND sum(cpu) <= part.cpu"
ZONES = ("a", "b", "c")


@dataclass
class Reached:
    values: list[float]
    bounds: list[Optional[float]]
    seconds: float


def assign(database: Database, arguments: str, limit: float = 0, table: str = "plan") -> Reached:
    database.run(f"SET ssfm.time_limit = '{limit}s'; DROP TABLE IF EXISTS {table}")
    begun = time.perf_counter()
    database.run(
        f"CREATE UNLOGGED TABLE {table} AS SELECT id::int, part FROM ssfm_assign({arguments})"
    )
    seconds = time.perf_counter() - begun
    database.run("RESET ssfm.time_limit")
    goals = "array_agg(after::float8 ORDER BY priority), array_agg(bound::float8 ORDER BY priority)"
    values, bounds = database.run(f"SELECT {goals} FROM ssfm_last_goals()")
    return Reached(values, bounds, seconds)


def by_instance(path: Path) -> dict[str, list[dict[str, str]]]:
    found = defaultdict(list)
    with open(path) as stream:
        for row in csv.DictReader(stream):
            found[row["instance"]].append(row)
    return found


def run_assignment(database: Database, folder: Path, seconds: float, chosen: str = "") -> None:
    report.table(
        "Generalized assignment",
        "Instance",
        "Cost",
        "Over the record, %",
        "Bound under it, %",
        "Seconds",
    )
    agents, pairs, gaps = by_instance(folder / "agents.csv"), by_instance(folder / "pairs.csv"), []
    for name, (record,) in by_instance(folder / "records.csv").items():
        if chosen not in name:
            continue
        jobs = defaultdict(list)
        for pair in sorted(pairs[name], key=lambda pair: int(pair["agent"])):
            jobs[pair["job"]].append(pair)
        rows = [
            (job, *("{%s}" % ",".join(pair[key] for pair in own) for key in ("cost", "size")))
            for job, own in jobs.items()
        ]
        store(database.cursor, "jobs", "id int, cost int[], size int[]", rows)
        rows = [(agent["agent"], agent["capacity"]) for agent in agents[name]]
        store(database.cursor, "agents", "id int, capacity int", rows)
        call = "NULL, 'sum(size[part.id]) <= part.capacity', 'jobs', 'agents'"
        found = assign(database, f"{call}, objective => 'sum(cost[part.id])', {LONG}", seconds)
        best = float(record["value"])
        gaps.append(100 * (found.values[0] / best - 1))
        under = 100 * (1 - (found.bounds[0] or 0) / best)
        report.row(name, int(found.values[0]), f"{gaps[-1]:.2f}", f"{under:.2f}", found.seconds)
    print(f"\nOver the records: {mean(gaps):.2f}% on average, {max(gaps):.2f}% at worst.")


def run_packing(database: Database, folder: Path, seconds: float) -> None:
    report.table(
        "Vector packing", "Instance", "Bins", "Best heuristic", "Record", "Bound", "Seconds"
    )
    items, records = by_instance(folder / "items.csv"), by_instance(folder / "records.csv")
    for name, (instance,) in by_instance(folder / "instances.csv").items():
        loads = [f"w{i + 1}" for i in range(int(instance["dimensions"]))]
        rows = [[item[key] for key in ("id", *loads)] for item in items[name]]
        store(database.cursor, "items", ", ".join(f"{key} int" for key in ("id", *loads)), rows)
        limits = " AND ".join(f"sum({load}) <= {instance['capacity']}" for load in loads)
        call = f"NULL, '{limits}', 'items', 'any', objective => 'parts_used()', {LONG}"
        found, (record,) = assign(database, call, seconds), records[name]
        known = record["best_heuristic"], record["value"]
        report.row(name, int(found.values[0]), *known, int(found.bounds[0] or 0), found.seconds)


class Fleet:
    """Sizes are lognormal. Most calls stay within a team, and the shards are 60% full."""

    def __init__(self, seed: int, n: int) -> None:
        random = Random(seed)
        self.tenants: list[tuple[Any, ...]] = []
        for id in range(n):
            gb = random.lognormvariate(2, 1.3)
            cpu = gb**0.5 * random.lognormvariate(0, 0.8)
            place = random.randrange(100), random.randrange(100)
            self.tenants.append((id, round(gb + 0.1, 1), round(cpu, 2), *place, id // 2))
        order, self.calls = random.sample(range(n), n), []
        for _ in range(5 * n):
            at = random.randrange(n)
            near = (
                at // 100 * 100 + random.randrange(100)
                if random.random() < 0.9
                else random.randrange(n)
            )
            self.calls.append((order[at], order[near], random.randint(1, 9)))
        shares = np.array(
            [
                [size * random.uniform(0.7, 1.3) for _ in "ab"]
                for size in random.choices([1, 2, 4], k=40)
            ]
        )
        self.loads = np.array([tenant[1:3] for tenant in self.tenants])
        self.rooms = np.round(shares / shares.sum(axis=0) * self.loads.sum(axis=0) / 0.6)
        self.prices = [round(100 * own.sum() * random.uniform(0.7, 1.3)) for own in shares]
        self.places = [(random.randrange(100), random.randrange(100)) for _ in shares]

    def store(self, database: Database) -> None:
        columns = "id int, gb numeric, cpu numeric, x int, y int, customer int"
        store(database.cursor, "tenants", columns, self.tenants)
        store(database.cursor, "calls", "source int, target int, weight int", self.calls)
        rows = [
            (i, *self.rooms[i], self.prices[i], *self.places[i], ZONES[i % 3]) for i in range(40)
        ]
        columns = "id int, gb numeric, cpu numeric, price int, x int, y int, zone text"
        store(database.cursor, "shards", columns, rows)

    def cheapest_shards(self) -> float:
        """Of those with room for the totals, which no placement can beat."""
        enough = optimize.LinearConstraint(self.rooms.T, lb=self.loads.sum(axis=0))
        found = optimize.milp(
            self.prices, constraints=enough, integrality=1, bounds=optimize.Bounds(0, 1)
        )
        return float(found.fun)

    def least_travel(self) -> float:
        """The linear programme's, over near shards, and then others until none would gain."""
        at = np.array([tenant[3:5] for tenant in self.tenants])
        costs = abs(at[:, None] - np.array(self.places)).sum(axis=2) * self.loads[:, 1:]
        n, is_listed = len(costs), costs <= np.sort(costs)[:, 3:4]
        is_listed[np.arange(n), np.arange(n) % 40] = is_listed[
            np.arange(n), np.arange(n) * 7 // 40 % 40
        ] = True
        while True:
            tenant, shard = np.nonzero(is_listed)
            pair = np.arange(len(tenant))
            loads = [sparse.csr_matrix((self.loads[tenant, i], (shard, pair))) for i in (0, 1)]
            found = optimize.linprog(
                costs[tenant, shard], sparse.vstack(loads), 0.7 * self.rooms.T.ravel(),
                sparse.csr_matrix((np.ones(len(pair)), (tenant, pair))), np.ones(n),
                method="highs-ipm",
            )  # fmt: skip
            reduced = costs - self.loads @ found.ineqlin.marginals.reshape(2, 40)
            gains = (reduced < found.eqlin.marginals[:, None] - 1e-6) & ~is_listed
            if not gains.any():
                return float(found.fun)
            is_listed |= gains & (reduced <= np.sort(reduced)[:, 2:3])


EVEN = f"NULL, '{FITS}', 'tenants', 'shards', objective => 'max(sum(gb) / part.gb)'"
SOFT = "'calls', NULL, 'tenants', 'shards', objective => 'excess(sum(gb) <= 0.65 * part.gb), cut()'"
HARD = "'calls', 'sum(gb) <= 0.65 * part.gb', 'tenants', 'shards', objective => 'cut'"
CHEAPEST = f"NULL, '{FITS}', 'tenants', 'shards', objective => 'parts_used(part.price)'"
NEAR = f"""NULL, '{FITS.replace("part.", "0.7 * part.")}', 'tenants', 'shards',
    objective => 'sum(cpu * (abs(x - part.x) + abs(y - part.y)))'"""
APART = """'calls',
    'sum(gb) <= 0.65 * part.gb AND count_per(customer) OVER (PARTITION BY part.zone) <= 1',
    'tenants', 'shards', objective => 'cut'"""


def cut_by_zones_first(database: Database) -> float:
    zones = "SELECT zone AS id, sum(gb) AS gb FROM shards GROUP BY zone"
    limits = "sum(gb) <= 0.64 * part.gb AND count_per(customer) <= 1"
    assign(database, f"'calls', '{limits}', 'tenants', '{zones}'", table="zoned")
    tenants = "SELECT tenants.*, part AS own_zone FROM tenants JOIN zoned USING (id)"
    limits = "sum(gb) <= 0.65 * part.gb AND every(own_zone = part.zone)"
    return assign(database, f"'calls', '{limits}', '{tenants}', 'shards'").values[0]


def run_fleets(database: Database, seeds: range) -> None:
    report.table("Fleets of 20,000 tenants, at effort 1", "Goal", "Over", "Ratios", "Most seconds")
    rows: dict[tuple[str, str], list[tuple[float, float]]] = defaultdict(list)
    for seed in seeds:
        fleet = Fleet(seed, 20_000)
        fleet.store(database)
        even, soft = assign(database, EVEN), assign(database, SOFT)
        if soft.values[0] > 0:
            raise SystemExit("a soft limit that can be met is not")
        for goal, rival, found, best in (
            ("even load", "its bound", even, even.bounds[0] or 0),
            (
                "cut after a soft limit",
                "under the hard limit",
                soft,
                assign(database, HARD).values[0],
            ),
            ("cheapest shards", "HiGHS's", assign(database, CHEAPEST), fleet.cheapest_shards()),
            (
                "a price for each pair",
                "the linear programme",
                assign(database, NEAR),
                fleet.least_travel(),
            ),
            (
                "copies in different zones",
                "zones first",
                assign(database, APART),
                cut_by_zones_first(database),
            ),
        ):
            rows[goal, rival].append((found.values[-1] / best, found.seconds))
    for names, some in rows.items():
        report.row(*names, ", ".join(f"{ratio:.4f}" for ratio, _ in some), max(s for _, s in some))


def run_scale(database: Database, seeds: range) -> None:
    """A search that meets its bound ends early, so one fleet's ratio is partly luck."""
    report.table("200,000 tenants over 20,000", "Goal", "Time in all", "By fleet", "Memory")
    calls = {
        "even load": EVEN,
        "soft limit": SOFT,
        "cheapest": CHEAPEST,
        "pairs": NEAR,
        "zones": APART,
    }
    costs = defaultdict(list)
    for seed, n in product(seeds, (20_000, 200_000)):
        Fleet(seed, n).store(database)
        for name, call in calls.items():
            seconds = assign(database, call).seconds
            costs[name].append((seconds, database.run("SELECT peak_bytes FROM ssfm_last_run()")[0]))
    for name, some in costs.items():
        small, large = np.array(some[::2]), np.array(some[1::2])
        in_all = large.sum(axis=0) / small.sum(axis=0)
        each = ", ".join(f"{ratio:.1f}" for ratio in (large / small)[:, 0])
        report.row(name, in_all[0], each, in_all[1])
    report.table("Time limits on 200,000 tenants", "Goal", "Limit", "Reading", "Seconds")
    for name, limit in (("even load", 1), ("soft limit", 2), ("zones", 25), ("pairs", 12)):
        seconds = assign(database, f"{calls[name]}, {LONG}", limit).seconds
        report.row(
            name, limit, database.run("SELECT load_ms / 1000 FROM ssfm_last_run()")[0], seconds
        )
    many = "SELECT id, 1 + mod(hashint4(id), 1000) ^ 2 AS gb FROM generate_series(1, 1000000) id"
    found = assign(database, f"vertices => '{many}', parts => '1000', objective => 'max(sum(gb))'")
    over = 100 * (found.values[0] / (found.bounds[0] or 0) - 1)
    print(f"\nA million on 1,000 parts: {over:.4f}% over the bound, in {found.seconds:.0f} s.")


METHODS = [
    "groups first",
    "spending",
    "pricing",
    "siting",
    "renewing",
    "tightening",
    "restarting",
    "annealing",
]


def ablation_calls(database: Database) -> dict[str, str]:
    """The arguments of calls with many kinds of goal, on a fleet that it stores."""
    started = "SELECT *, id / 3 % 40 AS shard FROM tenants"
    drift = f"'calls', '{FITS}', '{started}', 'shards', 'shard'"
    spread = "variance(sum(gb)) + variance(sum(cpu))"
    mixed = "cut() OVER (PARTITION BY part.zone) + sum(cpu * abs(x - part.x)) / 30"
    sites = "parts_used(part.price) + sum(cpu * abs(x - part.x))"
    budget = f"NULL, NULL, '{started}', 'shards', 'shard', max_moved => 'count(*) <= 30'"
    calls = {
        "cheapest": CHEAPEST,
        "pairs": NEAR,
        "pairs and a cut": f"'calls', '{FITS}', 'tenants', 'shards', objective => '{mixed}'",
        "pairs and shards": f"NULL, '{FITS}', 'tenants', 'shards', objective => '{sites}'",
        "zones": APART,
        "soft limit": SOFT,
        "worst part": f"'calls', '{FITS}', 'tenants', 'shards', objective => 'max(value())'",
        "two variances": f"NULL, NULL, 'tenants', '40', objective => '{spread}'",
        "a budget": f"{budget}, objective => 'excess(sum(gb) <= 0.65 * part.gb)'",
        "from a start": f"{drift}, objective => 'cut() + 20 * parts_used(part.price)'",
    }
    Fleet(11, 2000).store(database)
    return calls


def run_ablation(database: Database) -> None:
    """The build must allow that. Enumerating is for inputs too small to show here."""
    calls = ablation_calls(database)
    report.table("Goals on 2,000 tenants: the last one's value without a method", "Without", *calls)
    usual = [assign(database, call).values[-1] for call in calls.values()]
    for method in METHODS:
        database.run(f"SET ablation.without = '{method}'")
        values = [assign(database, call).values[-1] for call in calls.values()]
        report.row(method, *(f"{value / best:.3f}" for value, best in zip(values, usual)))
    database.run("RESET ablation.without")


def run_records(database: Database, data: Optional[Path]) -> None:
    if data is None:
        return
    run_assignment(database, data / "records/gap", 10)
    run_packing(database, data / "records/vectorpack", 10)
