"""A hunt for splits that are refused, or dear, though a cheap one was planted."""

import io
import math
from collections import Counter, defaultdict
from dataclasses import dataclass
from random import Random
from typing import Any, Callable, Optional

import psycopg2

SHAPES = ("grid", "random", "power law", "ring")
SLACKS = (0, 1, 3, 10)


class Case:
    """Parts are runs of the graph's own order if it is `related` to them, and else at random."""

    def __init__(self, seed: int, largest: int) -> None:
        self.random = random = Random(seed)
        wanted = round(math.exp(random.uniform(math.log(100), math.log(largest))))
        self.nparts = round(math.exp(random.uniform(math.log(2), math.log(min(256, wanted / 8)))))
        self.size = wanted // self.nparts
        self.n = self.size * self.nparts
        self.slack, self.shape = random.choice(SLACKS), random.choice(SHAPES)
        self.related = random.random() < 0.5
        self.edges = [edge for v in range(self.n) for edge in self.draw_edges(v)]
        self.place = list(range(self.n))  # a vertex's part is its place over the size
        if not self.related:
            random.shuffle(self.place)
        self.columns: dict[str, list[Any]] = {}
        self.conflicts: list[tuple[int, int]] = []
        names = [name for name in TERMS if self.n <= 2000 or name not in READ_WHOLE_PARTS]
        self.names = sorted(random.sample(names, random.randint(1, 2)))
        self.text = " AND ".join(TERMS[name](self) for name in self.names)

    def part(self, v: int) -> int:
        return self.place[v] // self.size

    def draw_edges(self, v: int) -> list[tuple[int, int]]:
        random, width = self.random, math.isqrt(self.n)
        if self.shape == "grid":
            ends = [v + 1] * ((v + 1) % width > 0) + [v + width]
        elif self.shape == "ring":
            ends = [(v + 1) % self.n, (v + 2) % self.n]
        else:
            power = 1 if self.shape == "random" else 3
            ends = [
                (v // self.size if random.random() < 0.85 else random.randrange(self.nparts))
                * self.size
                + int(self.size * random.random() ** power)
                for _ in range(4)
            ]
        return [(v, end) for end in ends if v != end < self.n]

    def loose(self, limit: int) -> int:
        return limit * (100 + self.slack) // 100

    def column(self, values: list[Any]) -> str:
        name = f"c{len(self.columns)}"
        self.columns[name] = values
        return name

    def amounts(self, draw: Callable[[], float]) -> tuple[str, int]:
        """A column, and about what each planted part has of it."""
        drawn, totals = [draw() for _ in range(self.n)], [0.0] * self.nparts
        for v, amount in enumerate(drawn):
            totals[self.part(v)] += amount
        whole = [int(1000 * self.size * x / totals[self.part(v)]) for v, x in enumerate(drawn)]
        return self.column(whole), 1000 * self.size

    def sums(self, count: int, draw: Callable[[], float]) -> str:
        columns = [self.amounts(draw) for _ in range(count)]
        return " AND ".join(f"sum({name}) <= {self.loose(total)}" for name, total in columns)

    def between(self) -> str:
        name, total = self.amounts(self.random.random)
        most = self.loose(total)
        return f"sum({name}) BETWEEN {2 * total - most - self.size} AND {most}"

    def window(self) -> str:
        name = self.column([100 * self.part(v) + self.random.randrange(100) for v in range(self.n)])
        return f"max({name}) - min({name}) < {self.loose(100)}"

    def distinct(self) -> str:
        count = self.random.choice([1, 3, 30])
        codes = [self.random.randrange(count) * self.nparts + self.part(v) for v in range(self.n)]
        return f"count(DISTINCT {self.column(codes)}) <= {self.loose(count)}"

    def groups(self) -> list[Optional[int]]:
        """Each has one vertex in each part, but for the slack."""
        turns = [self.random.randrange(self.size) for _ in range(self.nparts)]
        return [
            (self.place[v] + turns[self.part(v)]) % self.size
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
    "count": lambda case: f"count(*) <= {case.loose(case.size)}",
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
    ratio: Optional[float]  # the cut over the planted one; None if it was refused


def store(cursor: Any, table: str, columns: str, rows: list[Any]) -> None:
    text = "".join("\t".join(map(str, row)) + "\n" for row in rows)
    cursor.execute(f"DROP TABLE IF EXISTS {table}; CREATE UNLOGGED TABLE {table} ({columns})")
    cursor.copy_expert(f"COPY {table} FROM STDIN (NULL 'None')", io.StringIO(text))


def tables(case: Case) -> list[tuple[str, str, list[Any]]]:
    """Each one's name, columns and rows. The ids are shuffled, so their order tells nothing."""
    name = case.random.sample(range(case.n), case.n)
    kinds = [f"{c} {'text' if isinstance(x[0], str) else 'int'}" for c, x in case.columns.items()]
    return [
        (table, "source int, target int", [(name[a], name[b]) for a, b in pairs])
        for table, pairs in (("edges", case.edges), ("conflicts", case.conflicts))
    ] + [("vertices", ", ".join(["id int", *kinds]), [*zip(name, *case.columns.values())])]


def try_case(cursor: Any, seed: int, largest: int) -> Finding:
    case = Case(seed, largest)
    for table in tables(case):
        store(cursor, *table)
    ratio = None
    try:
        query = "SELECT sum(value) / 2 FROM ssfm_partition('edges', %s, 'vertices', %s)"
        cursor.execute(query, (case.text, case.nparts))
        planted = sum(case.part(a) != case.part(b) for a, b in case.edges)
        ratio = float(cursor.fetchone()[0]) / planted
    except psycopg2.errors.CheckViolation as error:
        assert " exists" not in str(error), (seed, error)
    kind = f"{case.shape}{'' if case.related else ', unrelated'}, {case.n} in {case.nparts}"
    return Finding(seed, kind, " and ".join(case.names), case.slack, ratio)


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
