"""A hunt for splits that are refused, or dear, though a cheap one was planted."""

import io
import math
import time
from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import accumulate
from random import Random
from statistics import median
from typing import Any, Callable, Optional

import psycopg2

SHAPES = ("grid", "random", "power law", "ring")
SLACKS = (0, 1, 3, 10)
# What a varied case may have beside its terms, and how often.
FEATURES = {"no edges": 0.1, "zeros": 0.25, "unequal": 0.25, "start": 0.35, "connected": 0.12}


class Case:
    """Parts are runs of the graph's own order if it is `related` to them, and else at random."""

    def __init__(self, seed: int, largest: int, varied: bool = False) -> None:
        self.random = random = Random(seed)
        wanted = round(math.exp(random.uniform(math.log(100), math.log(largest))))
        self.nparts = round(math.exp(random.uniform(math.log(2), math.log(min(256, wanted / 8)))))
        self.slack, self.shape = random.choice(SLACKS), random.choice(SHAPES)
        self.related = random.random() < 0.5
        self.features = {
            name for name, odds in FEATURES.items() if varied and random.random() < odds
        }
        if "connected" in self.features:
            self.features.discard("no edges")
            self.related = True
        self.draw_parts(wanted)
        self.edges = [edge for v in range(self.n) for edge in self.draw_edges(v)]
        self.place = list(range(self.n))  # the parts are runs of places
        if not self.related:
            random.shuffle(self.place)
        self.columns: dict[str, list[Any]] = {}
        self.limits: dict[str, list[int]] = {}  # the parts' columns
        self.conflicts: list[tuple[int, int]] = []
        self.draw_terms()
        self.most_moved = self.draw_start() if "start" in self.features else None

    def draw_parts(self, wanted: int) -> None:
        shares = [
            self.random.randint(1, 3) if "unequal" in self.features else 2
            for _ in range(self.nparts)
        ]
        self.sizes = [wanted * share // (2 * self.nparts) for share in shares]
        self.first = [0, *accumulate(self.sizes)]
        self.n = self.first[-1]
        self.run_of = [part for part, size in enumerate(self.sizes) for _ in range(size)]

    def part(self, v: int) -> int:
        return self.run_of[self.place[v]]

    def draw_edges(self, v: int) -> list[tuple[int, int]]:
        width = math.isqrt(self.n)
        if "no edges" in self.features:
            return []
        if self.shape == "grid":
            ends = [v + 1] * ((v + 1) % width > 0) + [v + width]
        elif self.shape == "ring":
            ends = [(v + 1) % self.n, (v + 2) % self.n]
        else:
            ends = [self.draw_end(v, 1 if self.shape == "random" else 3) for _ in range(4)]
        if (
            "connected" in self.features
            and v + 1 < self.first[self.run_of[v] + 1]
            and v + 1 not in ends
        ):
            ends.append(v + 1)
        return [(v, end) for end in ends if v != end < self.n]

    def draw_end(self, v: int, power: int) -> int:
        run = self.run_of[v] if self.random.random() < 0.85 else self.random.randrange(self.nparts)
        return self.first[run] + int(self.sizes[run] * self.random.random() ** power)

    def draw_terms(self) -> None:
        """Connected parts get one limit on their size, as districts do."""
        names = [name for name in TERMS if self.n <= 2000 or name not in READ_WHOLE_PARTS]
        if "connected" in self.features:
            self.names = [self.random.choice(["count", "sum", "range"])]
        else:
            self.names = sorted(self.random.sample(names, self.random.randint(1, 2)))
        terms = [TERMS[name](self) for name in self.names]
        self.text = " AND ".join(terms + ["connected()"] * ("connected" in self.features))

    def draw_start(self) -> Optional[int]:
        """Some vertices start in another part. Half the time, only so many may move."""
        share, start = self.random.uniform(0.01, 0.2), [*map(self.part, range(self.n))]
        moved = self.random.sample(range(self.n), math.ceil(share * self.n))
        for v in moved:
            start[v] = (start[v] + self.random.randrange(1, self.nparts)) % self.nparts
        self.columns["start"] = start
        if self.random.random() < 0.5:
            return None
        self.features.add("max_moved")
        return len(moved)

    def loose(self, limit: int) -> int:
        return limit * (100 + self.slack) // 100

    def column(self, values: list[Any]) -> str:
        name = f"c{len(self.columns)}"
        self.columns[name] = values
        return name

    def limit(self, by_size: Callable[[int], int]) -> str:
        if "unequal" not in self.features:
            return str(by_size(self.sizes[0]))
        name = f"l{len(self.limits)}"
        self.limits[name] = [*map(by_size, self.sizes)]
        return f"part.{name}"

    def amounts(self, draw: Callable[[], float]) -> str:
        """A column, of which each planted part has 1000 for each vertex, less at most 1."""
        drawn, totals = [draw() for _ in range(self.n)], [0.0] * self.nparts
        for v in range(self.n):
            is_first = self.place[v] == self.first[self.part(v)]
            if "zeros" in self.features and not is_first and self.random.random() < 0.4:
                drawn[v] = 0
            totals[self.part(v)] += drawn[v]
        scales = [1000 * size / total for size, total in zip(self.sizes, totals)]
        return self.column([int(x * scales[self.part(v)]) for v, x in enumerate(drawn)])

    def sums(self, count: int, draw: Callable[[], float]) -> str:
        most = self.limit(lambda size: self.loose(1000 * size))
        return " AND ".join(f"sum({self.amounts(draw)}) <= {most}" for _ in range(count))

    def between(self) -> str:
        least = self.limit(lambda size: 1999 * size - self.loose(1000 * size))
        most = self.limit(lambda size: self.loose(1000 * size))
        return f"sum({self.amounts(self.random.random)}) BETWEEN {least} AND {most}"

    def window(self) -> str:
        name = self.column([100 * self.part(v) + self.random.randrange(100) for v in range(self.n)])
        return f"max({name}) - min({name}) < {self.loose(100)}"

    def distinct(self) -> str:
        count = self.random.choice([1, 3, 30])
        codes = [self.random.randrange(count) * self.nparts + self.part(v) for v in range(self.n)]
        return f"count(DISTINCT {self.column(codes)}) <= {self.loose(count)}"

    def groups(self) -> list[Optional[int]]:
        """Each has one vertex in each part, but for the slack."""
        count = max(self.sizes)
        turns = [self.random.randrange(count) for _ in range(self.nparts)]
        return [
            (self.place[v] + turns[self.part(v)]) % count
            if self.random.randrange(100) >= self.slack
            else None
            for v in range(self.n)
        ]

    def ports(self) -> str:
        pairs = zip(self.groups(), self.groups())
        arrays = [
            [2 * port + i for i, port in enumerate(pair) if port is not None] for pair in pairs
        ]
        return f"disjoint({self.column(['{%s}' % ','.join(map(str, a)) for a in arrays])}::int[])"

    def shaped(self, term: str) -> str:
        """The conflicts are all between parts."""
        while len(self.conflicts) < self.n * min(self.nparts, 8) * 50 // self.loose(100):
            a, b = self.random.randrange(self.n), self.random.randrange(self.n)
            if self.part(a) != self.part(b):
                self.conflicts.append((a, b))
        return term.format("'conflicts'")


TERMS: dict[str, Callable[[Case], str]] = {
    "count": lambda case: f"count(*) <= {case.limit(case.loose)}",
    "sum": lambda case: case.sums(1, case.random.random),
    "three sums": lambda case: case.sums(3, case.random.random),
    "heavy sums": lambda case: case.sums(3, lambda: case.random.paretovariate(1)),
    "range": Case.between,
    "window": Case.window,
    "distinct": Case.distinct,
    "count_per": lambda case: f"count_per({case.column(case.groups())}) <= 1",
    "disjoint": Case.ports,
    "independent": lambda case: case.shaped("independent({})"),
    "max_degree": lambda case: case.shaped("max_degree({}) <= 1"),
    "forest": lambda case: case.shaped("forest({})"),
    "bipartite": lambda case: case.shaped("bipartite({})"),
}
READ_WHOLE_PARTS = ("forest", "bipartite")


@dataclass
class Finding:
    seed: int
    case: str
    terms: str
    slack: int
    n: int
    seconds: float
    ratio: Optional[float]  # the cut over the planted one; None if it was refused


def store(cursor: Any, table: str, columns: str, rows: list[Any]) -> None:
    text = "".join("\t".join(map(str, row)) + "\n" for row in rows)
    cursor.execute(f"DROP TABLE IF EXISTS {table}; CREATE UNLOGGED TABLE {table} ({columns})")
    cursor.copy_expert(f"COPY {table} FROM STDIN (NULL 'None')", io.StringIO(text))


def tables(case: Case) -> list[tuple[str, str, list[Any]]]:
    """Each one's name, columns and rows. The ids are shuffled, so their order tells nothing."""
    name = case.random.sample(range(case.n), case.n)
    kinds = [f"{c} {'text' if isinstance(x[0], str) else 'int'}" for c, x in case.columns.items()]
    limits = ", ".join(f"{column} int" for column in ["id", *case.limits])
    return [
        (table, "source int, target int", [(name[a], name[b]) for a, b in pairs])
        for table, pairs in (("edges", case.edges), ("conflicts", case.conflicts))
    ] + [
        ("vertices", ", ".join(["id int", *kinds]), [*zip(name, *case.columns.values())]),
        ("parts", limits, [*zip(range(case.nparts), *case.limits.values())]),
    ]


def query_for_cut(case: Case) -> str:
    text = case.text.replace("'", "''")
    if not case.features & {"unequal", "start"}:
        call = f"ssfm_partition('edges', '{text}', 'vertices', {case.nparts})"
        return f"SELECT sum(value) / 2 FROM {call}"
    start = ", start => 'start'" if "start" in case.features else ""
    moved = f", max_moved => 'count(*) <= {case.most_moved}'" if case.most_moved else ""
    return f"""
        WITH plan AS MATERIALIZED (
            SELECT array_agg(part::int ORDER BY id::int) AS part
            FROM ssfm_assign('edges', '{text}', 'vertices', 'parts'{start}{moved}))
        SELECT (SELECT count(*) FROM edges WHERE part[source + 1] <> part[target + 1]) FROM plan"""


def try_case(cursor: Any, seed: int, largest: int, varied: bool = False) -> Finding:
    case = Case(seed, largest, varied)
    for table in tables(case):
        store(cursor, *table)
    ratio, begun = None, time.perf_counter()
    try:
        cursor.execute(query_for_cut(case))
        cut = float(cursor.fetchone()[0])
    except psycopg2.errors.CheckViolation as error:
        assert " exists" not in str(error), (seed, error)
        cut = None
    seconds = time.perf_counter() - begun
    if cut is not None:
        ratio = max(cut, 1) / max(sum(case.part(a) != case.part(b) for a, b in case.edges), 1)
    kind = f"{case.shape}{'' if case.related else ', unrelated'}, {case.n} in {case.nparts}"
    terms = ", ".join([" and ".join(case.names), *sorted(case.features)])
    return Finding(seed, kind, terms, case.slack, case.n, seconds, ratio)


def usual_seconds(findings: list[Finding], n: int) -> float:
    """The median of the successes that are nearest in size."""
    found = sorted((f for f in findings if f.ratio), key=lambda f: abs(math.log(f.n / n)))
    return median(f.seconds for f in found[:15])


def summarize(findings: list[Finding]) -> list[tuple[str, int, int, int, str]]:
    """By slack: the cases, those refused, those over 1.05 of the planted cut, and their terms."""
    by_slack = defaultdict(list)
    for finding in findings:
        by_slack[finding.slack].append(finding)
    rows = []
    for slack, some in sorted(by_slack.items()):
        refused = [f.terms for f in some if f.ratio is None]
        dear = [f.terms for f in some if f.ratio is not None and f.ratio > 1.05]
        worst = "; ".join(f"{terms} ({n})" for terms, n in Counter(refused + dear).most_common(4))
        rows.append((f"{slack}%", len(some), len(refused), len(dear), worst))
    return rows
