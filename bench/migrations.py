"""Inputs for ssfm_moves, a replay of its waves, and the best order by trying all."""

from collections import Counter, defaultdict, deque
from dataclasses import dataclass, field
from itertools import groupby
from random import Random
from typing import Any, Callable, Iterable, Optional

from planted import store

Row = dict[str, Any]
Move = tuple[int, int, Optional[int], int]  # wave, id, source, target
Check = Callable[[list[Row]], bool]
CALL = """SELECT wave, id::int, source::int, target::int
    FROM ssfm_moves('movers', 'start', 'finish', %s, 'places', %s)"""


@dataclass(frozen=True)
class Limit:
    """On each part or zone: a sum of `column`, or its count per value. Parts have the bound."""

    column: str
    per_value: bool = False
    by_zone: bool = False

    @property
    def bound(self) -> str:
        return f"{'zone' if self.by_zone else 'most'}_{self.column}"

    def __str__(self) -> str:
        over = " OVER (PARTITION BY part.zone)" if self.by_zone else ""
        return (
            f"{'count_per' if self.per_value else 'sum'}({self.column}){over} <= part.{self.bound}"
        )

    def use(self, vertex: Row) -> tuple[Any, Any]:
        return (vertex[self.column], 1) if self.per_value else (None, vertex[self.column])


@dataclass
class Migration:
    """Vertices and parts are numbered from 0. A start past the parts is drained."""

    vertices: list[Row]
    parts: list[Row]
    limits: list[Limit]
    others: dict[str, Check] = field(default_factory=dict)  # further terms on each part
    at_once: dict[str, Check] = field(default_factory=dict)
    is_under_or: bool = False  # the limits are written so that they do not look like sums

    def store(self, cursor: Any, types: Optional[dict[str, str]] = None) -> None:
        for table, rows in (("movers", self.vertices), ("places", self.parts)):
            known = dict.fromkeys(["id", "start", "finish"], "int") | (types or {})
            columns = ", ".join(f"{name} {known.get(name, 'numeric')}" for name in rows[0])
            store(cursor, table, columns, [row.values() for row in rows])

    @property
    def arguments(self) -> list[Optional[str]]:
        limits = [f"{limit}{' OR count(*) <= 0' * self.is_under_or}" for limit in self.limits]
        terms = [*limits, *self.others], self.at_once
        return [" AND ".join(f"({term})" for term in some) or None for some in terms]

    @property
    def nmovers(self) -> int:
        return sum(vertex["start"] != vertex["finish"] for vertex in self.vertices)

    def holder(self, limit: Limit, part: Optional[int]) -> Any:
        if part is None or part >= len(self.parts):
            return None
        return self.parts[part]["zone" if limit.by_zone else "id"]

    def fit_limits(self, slack: Callable[[Limit], Any], ends: Iterable[str]) -> None:
        """Sets each bound to what its holder has at those ends, and some more."""
        for limit in self.limits:
            most: dict[Any, Any] = defaultdict(int)
            for end in ends:
                totals = Replay(self, end).totals[limit]
                for (holder, _), total in totals.items():
                    most[holder] = max(most[holder], total)
            bounds: dict[Any, Any] = {}
            for part in self.parts:
                own = self.holder(limit, part["id"])
                part[limit.bound] = bounds.setdefault(own, most[own] + slack(limit))


class Replay:
    """Keeps what each holder has of each limit, and how many of those totals are too high."""

    def __init__(self, migration: Migration, end: str = "start") -> None:
        self.migration = migration
        self.at = [vertex[end] for vertex in migration.vertices]
        self.totals: dict[Limit, Counter[Any]] = {limit: Counter() for limit in migration.limits}
        self.over: Counter[Any] = Counter()
        for id, part in enumerate(self.at):
            self.count(id, part, None, 1)

    def count(self, id: int, part: Optional[int], other: Optional[int], sign: int) -> None:
        """In `part`, for a vertex that counts in `other` anyway."""
        for limit, totals in self.totals.items():
            holder = self.migration.holder(limit, part)
            if part is None or holder in (None, self.migration.holder(limit, other)):
                continue
            key, amount = limit.use(self.migration.vertices[id])
            bound = self.migration.parts[part].get(limit.bound, 0)
            self.over[limit, holder] -= totals[holder, key] > bound
            totals[holder, key] += sign * amount
            self.over[limit, holder] += totals[holder, key] > bound

    def is_safe(self, moves: dict[int, int]) -> bool:
        """Whether these vertices may go to these parts at the same time."""
        migration, rows = self.migration, self.migration.vertices
        for id, target in moves.items():
            self.count(id, target, self.at[id], 1)
        safe = not any(
            self.over[limit, migration.holder(limit, target)]
            for id, target in moves.items()
            for limit in migration.limits
            if migration.holder(limit, target) != migration.holder(limit, self.at[id])
        )
        for id, target in moves.items():
            self.count(id, target, self.at[id], -1)
        return (
            safe
            and all(check([rows[id] for id in moves]) for check in migration.at_once.values())
            and all(
                check([row for id, row in enumerate(rows) if part in (self.at[id], moves.get(id))])
                for check in migration.others.values()
                for part in set(moves.values())
            )
        )

    def move(self, id: int, target: Optional[int]) -> None:
        self.count(id, target, self.at[id], 1)
        self.count(id, self.at[id], target, -1)
        self.at[id] = target


def first_fault(migration: Migration, moves: list[Move]) -> Optional[str]:
    replay = Replay(migration)
    for number, (wave, some) in enumerate(groupby(moves, lambda move: move[0]), 1):
        own = list(some)
        targets = {id: target for _, id, _, target in own}
        if wave != number or len(targets) < len(own):
            return f"wave {wave} is out of order, or has a vertex twice"
        for _, id, source, target in own:
            if replay.at[id] != source or source == target or target >= len(migration.parts):
                return f"in wave {wave}, vertex {id} cannot go from {source} to {target}"
        if not replay.is_safe(targets):
            return f"wave {wave} is not safe"
        for id, target in targets.items():
            replay.move(id, target)
    is_done = replay.at == [vertex["finish"] for vertex in migration.vertices]
    return None if is_done else "a vertex is not at its finish"


def fewest_moves(migration: Migration) -> Optional[int]:
    """A search of all placements, by single moves. Any safe wave can be taken apart into those."""
    replay = Replay(migration)
    finish = tuple(vertex["finish"] for vertex in migration.vertices)
    distance, queue = {tuple(replay.at): 0}, deque([tuple(replay.at)])
    while queue and finish not in distance:
        here = queue.popleft()
        for id, part in enumerate(here):
            if replay.at[id] != part:
                replay.move(id, part)
        for id in range(len(here)):
            for target in range(len(migration.parts)):
                there = (*here[:id], target, *here[id + 1 :])
                if there not in distance and replay.is_safe({id: target}):
                    distance[there] = distance[here] + 1
                    queue.append(there)
    return distance.get(finish)


def at_most(column: str, bound: Any) -> dict[str, Check]:
    """For `at_once`. A vertex that is larger goes alone."""
    text = f"sum({column}) <= {bound} OR count(*) <= 1"
    return {text: lambda rows: len(rows) == 1 or sum(row[column] for row in rows) <= bound}


def few(count: int) -> dict[str, Check]:
    return {f"count(*) <= {count}": lambda rows: len(rows) <= count}


def one_per(column: str) -> dict[str, Check]:
    def check(rows: list[Row]) -> bool:
        values = [row[column] for row in rows if row[column] is not None]
        return len(set(values)) == len(values)

    return {f"count_per({column}) <= 1": check}


GB, CPU, ONE = Limit("gb"), Limit("cpu"), Limit("one")
ZONE_GB, COPIES = Limit("gb", by_zone=True), Limit("tenant", per_value=True, by_zone=True)
KINDS = Limit("kind", per_value=True)


def tight(random: Random, n: int, nparts: int, unit: Any = 1) -> Migration:
    """Little room, so most need care. Some starts are new, drained or over their limits."""
    limits = [GB] + [x for x in (CPU, ONE, ZONE_GB, COPIES, KINDS) if random.random() < 0.2]
    odd_starts = [None, nparts] if random.random() < 0.3 else []
    largest, stays = random.choice([1, 4, 9, 30]), random.choice([0, 0, 0.3])
    least = random.choice([0, 1, (largest + 1) // 2])
    finishes = random.choices(range(nparts - random.randint(0, 1)), k=n)
    starts = random.sample(finishes, n) if random.random() < 0.8 else [0] * n
    vertices = []
    for id, (start, finish) in enumerate(zip(starts, finishes)):
        today = finish if random.random() < stays else random.choice([start] * 8 + odd_starts)
        gb, cpu = random.randint(least, largest), random.randint(0, 5)
        sizes = {"gb": unit * gb, "cpu": cpu, "one": 1, "tenant": id // 2, "kind": id % 3}
        vertices.append({"id": id, "start": today, "finish": finish, **sizes})
    parts = [{"id": id, "zone": id % 3} for id in range(nparts)]
    migration = Migration(vertices, parts, limits)
    spare = random.choice([0, 0.3, 0.7])

    def slack(limit: Limit) -> Any:
        if limit.column != "gb":
            return random.randint(0, 4 if limit is CPU else 1)
        return unit * random.randint(0, round(spare * largest))

    migration.fit_limits(slack, random.choice([["finish"], ["start", "finish"]]))
    for limit in limits:
        if not limit.by_zone:
            parts[-1][limit.bound] += (unit * largest if limit is GB else 5) * random.randint(0, 1)
    migration.at_once = random.choice(
        [{}, {}, few(2), at_most("gb", unit * largest), one_per("start") | one_per("finish")]
    )
    return migration


def reshuffle(random: Random, n: int, nparts: int, limits: list[Limit], spare: float) -> Migration:
    """Every vertex moves. A part has that share more than it needs at either end."""
    vertices: list[Row] = []
    for id in range(n):
        gb = min(1000, 1 + int(random.lognormvariate(2, 1.3)))
        cpu = 1 + int(gb**0.5 * random.lognormvariate(0, 0.8))
        sizes = {"gb": gb, "cpu": cpu, "one": 1, "tenant": id // 2, "kind": id % 10}
        ends = random.sample(range(nparts), 2)
        while id % 2 and any(
            part % 3 == vertices[-1][end] % 3 for part, end in zip(ends, ("start", "finish"))
        ):
            ends = random.sample(range(nparts), 2)
        vertices.append({"id": id, "start": ends[0], "finish": ends[1], **sizes})
    migration = Migration(vertices, [{"id": id, "zone": id % 3} for id in range(nparts)], limits)

    def slack(limit: Limit) -> int:
        total = n / 10 if limit.per_value else sum(vertex[limit.column] for vertex in vertices)
        return 0 if limit is COPIES else int(spare * total / (3 if limit.by_zone else nparts))

    migration.fit_limits(slack, ["start", "finish"])
    return migration


def rings(n: int, length: int, nspares: int) -> Migration:
    """Parts of one vertex each, which pass it on in rings."""
    vertices = [
        {"id": id, "start": id, "finish": id - id % length + (id + 1) % length, "one": 1}
        for id in range(n)
    ]
    return Migration(vertices, [{"id": id, "most_one": 1} for id in range(n + nspares)], [ONE])
