"""Seeded placement problems around a planted split, and a checker that shares nothing with ours."""

from collections import Counter
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import product
from random import Random
from uuid import UUID

import networkx

import terms
from exhaustive import DRAWS, FLOAT_DRAWS
from terms import column

# Each keeps the order of the numbers that it names.
NAMES = {
    "int": lambda number: 7 * number - 9,
    "text": lambda number: f"o'{number:04} é\"",
    "uuid": lambda number: str(UUID(int=number * 10**30 + 5)),
    "numeric": lambda number: number + Decimal("0.5"),
}


def total(name):
    return lambda rows: sum(column(rows, name))


def count_per(rows):
    return max(Counter(column(rows, "tail")).values(), default=0)


def extreme(choose, name):
    return lambda rows: choose(column(rows, name), default=None)


def count_regions(rows):
    return len(set(column(rows, "region")) - {"a"})


# The text, with {f} where a FILTER goes; the measure of some rows, None if they have none.
TOTALS = [
    ("count(*){f}", len),
    ("count(nullif(region, 'b')){f}", lambda rows: sum(row["region"] != "b" for row in rows)),
    ("sum(load){f}", total("load")),
    ("sum(amount){f}", total("amount")),
    ("count(DISTINCT nullif(region, 'a')){f}", count_regions),
]
SIGNED = [("sum(share){f}", total("share")), ("sum(balance){f}", total("balance"))]
CEILINGS = [
    ("count_per(tail){f}", count_per),
    ("max(share){f}", extreme(max, "share")),
    ("max(region){f}", extreme(max, "region")),
    ("max(share){f} - min(share){f}", terms.window("share")),
    ("max(amount){f} - min(amount){f}", terms.window("amount")),
    ("max(seen){f} - min(seen){f}", terms.window("seen")),
]


def literal(value):
    if isinstance(value, timedelta):
        return f"interval '{value.total_seconds()} seconds'"
    return f"'{value}'::text" if isinstance(value, str) else f"({Decimal(value):f})"


def simple_graph(edges, vertices):
    pairs = networkx.Graph((a, b) for pins, _ in edges for a in pins for b in pins if a < b)
    pairs.add_nodes_from(vertices)
    return pairs


class Problem:
    """Fills `links`, `nodes`, `shards` and `others`. Unless `unfair`, a planted split fits."""

    def __init__(self, db, seed, n, nparts, unfair=False, named=True, nterms=None):
        self.db, self.n, self.nparts, self.unfair, self.named = db, n, nparts, unfair, named
        self.random = random = Random(seed)
        self.draw = random.choice(list(DRAWS))
        self.id_type, self.key_type = random.choice(list(NAMES)), random.choice(list(NAMES))
        self.planted = [*range(nparts), *random.choices(range(nparts), k=n)][:n]
        random.shuffle(self.planted)
        self.hyper = random.random() < 0.35
        self.edges, self.others = self.draw_edges(self.hyper), self.draw_edges(False)
        self.graphs = {
            "": simple_graph(self.edges, range(n)),
            "'others'": simple_graph(self.others, range(n)),
        }
        self.rows = [self.draw_vertex(v) for v in range(n)]
        self.part_columns, self.part_constraints = [], []
        self.terms = [self.draw_term() for _ in range(nterms or random.randint(1, 3))]
        self.arguments, self.moving = {}, lambda rows: True
        if named:
            self.draw_arguments()
        self.store()
        self.broken = lru_cache(None)(self.broken)

    def number(self):
        return DRAWS[self.draw](self.random) if self.random.random() < 0.9 else Decimal(0)

    def members(self, part, split=None):
        return [v for v, label in enumerate(split or self.planted) if label == part]

    def draw_edges(self, hyper):
        """Each planted part is connected. Vertex n is outside."""
        random, shape = self.random, []
        for part in range(self.nparts):
            members = self.members(part)
            shape += [[v, random.choice(members[:at])] for at, v in enumerate(members) if at]
        for _ in range(random.randint(1, 2 * self.n)):
            ends = range(self.n + (random.random() < 0.1))
            shape.append(random.sample(ends, random.randint(2, min(self.n, 4)) if hyper else 2))
        return [(pins, self.number()) for pins in shape]

    def draw_vertex(self, v):
        random, planted = self.random, self.planted[v]
        return {
            **terms.random_vertex(random, v),
            "amount": self.number(),
            "balance": random.choice([-1, 1]) * self.number(),
            "fee": self.number(),
            "home": planted,
            "pin": planted if random.random() < min(0.2, 4 / self.n) else None,
            "team": 2 * planted + v % 2 if random.random() < min(0.4, 8 / self.n) else None,
        }

    def by_part(self, values):
        self.part_columns.append(values)
        return f"part.c{len(self.part_columns) - 1}"

    def draw_bound(self, measure, upper):
        """Its text, and its value for each part."""
        found = [measure([self.rows[v] for v in self.members(p)]) for p in range(self.nparts)]
        known = [value for value in found if value is not None] or [measure(self.rows)]
        if known == [None]:
            return "NULL", None
        values = [known[0] if value is None else value for value in found]
        if not isinstance(known[0], (str, timedelta)):
            slack = [0, 0, 1, 2] + [-1] * self.unfair if self.n < 20 else [1, 3]
            unit = Decimal(1 if upper else -1) / (4 if self.n < 20 else 10)
            values = [v + abs(v or 1) * unit * self.random.choice(slack) for v in values]
        if self.named and self.random.random() < 0.6:
            return self.by_part(values), values
        loosest = (max if upper else min)(values)
        return literal(loosest), [loosest] * self.nparts

    def draw_comparison(self, text, measure, sides):
        if self.random.random() < 0.2:
            text = text.format(f=" FILTER (WHERE region <> 'd')")
            whole, measure = measure, lambda rows: whole([r for r in rows if r["region"] != "d"])
        text = text.format(f="")
        low, least = self.draw_bound(measure, False) if ">" in sides else (None, None)
        high, most = self.draw_bound(measure, True) if "<" in sides else (None, None)
        if "NULL" in (low, high):
            return "true", lambda rows, part: True

        def check(rows, part):
            value = measure(rows)
            is_free = not rows and not low
            return value is None or (
                (not low or value >= least[part]) and (not high or is_free or value <= most[part])
            )

        if low and high:
            return f"{text} BETWEEN {low} AND {high}", check
        return f"{text} >= {low}" if low else f"{high} >= {text}", check

    def draw_hereditary_term(self):
        random, kind = self.random, self.random.randrange(8)
        if kind == 0 and self.named:
            regions = [
                {self.rows[v]["region"] for v in self.members(p)} for p in range(self.nparts)
            ]
            name = self.by_part(["".join(sorted(found)) for found in regions])
            text = f"every(region IN (SELECT string_to_table({name}, NULL)))"
            return text, lambda rows, part: set(column(rows, "region")) <= regions[part]
        if kind == 1:
            return self.draw_comparison("min(share){f}", extreme(min, "share"), ">")
        if kind == 2:
            name, graph = random.choice(list(self.graphs.items()))

            def degree(rows):
                return max(dict(graph.subgraph(column(rows, "id")).degree).values(), default=0)

            return self.draw_comparison(f"max_degree({name}){{f}}", degree, "<")
        for _ in range(20 * (kind == 3)):
            text, check = terms.random_term(random, self.graphs)
            parts = [[self.rows[v] for v in self.members(p)] for p in range(self.nparts)]
            if "satisfies" not in text and (self.unfair or all(map(check, parts))):
                return text, lambda rows, part: not rows or check(rows)
        return self.draw_comparison(*random.choice(TOTALS + CEILINGS), "<")

    def draw_term(self):
        kind = self.random.randrange(10)
        text, check = self.draw_term_of(kind)
        if kind < 6 and text != "true":
            self.part_constraints.append(text)
        return text, check

    def draw_term_of(self, kind):
        random = self.random
        if kind < 2:
            name, graph = random.choice(list(self.graphs.items()))
            return f"connected({name})", lambda rows, part: self.pieces(rows, graph) <= 1
        if kind < 4:
            return self.draw_comparison(*random.choice(TOTALS), random.choice([">", "<>"]))
        if kind == 4:
            return self.draw_comparison(*random.choice(SIGNED), random.choice([">", "<>"]))
        if kind == 5:
            depots = {
                self.rows[self.members(p)[0]]["head"] for p in range(min(self.nparts, self.n))
            }
            text = f"bool_or(head IN ({', '.join(map(str, depots))}))"
            return text, lambda rows, part: bool(depots & set(column(rows, "head")))
        if kind == 6:
            (one, first), (other, second) = self.draw_hereditary_term(), self.draw_hereditary_term()
            return f"{one} OR {other}", lambda rows, part: first(rows, part) or second(rows, part)
        return self.draw_hereditary_term()

    def draw_arguments(self):
        random = self.random
        choices = {"start": "home", "pinned": "pin", "together": "team", "move_cost": "fee"}
        self.arguments = {name: text for name, text in choices.items() if random.random() < 0.6}
        self.arguments["objective"] = random.choice(["value", "cut", "fanout"])
        unrest = random.choice([0, 0.1, 0.5])
        for row in self.rows:
            if random.random() < unrest:
                row["home"] = random.choice([None, *range(self.nparts + 1)])
            if self.unfair and random.random() < 0.05:
                row[random.choice(["pin", "team"])] = random.randrange(self.nparts)
        if "start" in self.arguments and random.random() < 0.5:
            text, measure = random.choice(TOTALS + CEILINGS[:1])
            most = measure(self.movers(self.planted)) * (1 if self.n < 20 else 2)
            most = 0 if self.unfair and random.random() < 0.2 else most
            self.arguments["max_moved"] = f"{text.format(f='')} <= {literal(most)}"
            self.moving = lambda rows: measure(rows) <= most

    def store(self):
        db, random, name, key = self.db, self.random, NAMES[self.id_type], NAMES[self.key_type]
        number = "float8" if self.draw in FLOAT_DRAWS else "numeric"
        ends = f"source {self.id_type}, target {self.id_type}"
        shards = " UNION ALL ".join(
            f"SELECT %s::{self.key_type} AS id"
            + "".join(f", {literal(c[part])} AS c{i}" for i, c in enumerate(self.part_columns))
            for part in reversed(range(self.nparts))
        )
        db.run(
            f"""DROP TABLE IF EXISTS links, nodes, shards, others;
            CREATE TABLE links ({f'edge int, vertex {self.id_type}' if self.hyper else ends},
                                weight {number});
            CREATE TABLE others ({ends}); CREATE TABLE shards AS {shards};
            CREATE TABLE nodes (id {self.id_type}, load numeric, share float8, region text,
                built date, seen timestamp, tail int, head bigint, vector numeric[], ports text[],
                amount {number}, balance {number}, fee {number}, home {self.key_type},
                pin {self.key_type}, team int)""",
            *map(key, reversed(range(self.nparts))),
        )
        links = [(*map(name, pins), weight) for pins, weight in self.edges]
        if self.hyper:
            links = [(i, name(v), w) for i, (pins, w) in enumerate(self.edges) for v in pins]
        db.fill("links", links)
        db.fill("others", [tuple(map(name, pins)) for pins, _ in self.others])
        parts = ("home", "pin")
        rows = [
            {**row, "id": name(row["id"]), **{c: key(row[c]) for c in parts if row[c] is not None}}
            for row in random.sample(self.rows, self.n)
        ]
        db.fill("nodes", [tuple(row.values()) for row in rows])

    @property
    def text(self):
        return " AND ".join(f"({text})" for text, _ in self.terms)

    def call(self, effort=1, order="TABLE {}"):
        """The query and its parameters. `order` makes a query of a table's name."""
        named = "".join(f", {name} => %s" for name in self.arguments)
        edges, vertices, parts = map(order.format, ("links", "nodes", "shards"))
        query = f"SELECT * FROM ssfm_assign(%s, %s, %s, %s{named}, effort => {effort})"
        return query, edges, self.text, vertices, parts, *self.arguments.values()

    def read(self, rows):
        """Checks the form of ssfm_assign's rows, and returns the split."""
        part_named = {str(NAMES[self.key_type](part)): part for part in range(self.nparts)}
        split = [part_named[row[1]] for row in rows]
        assert [row[0] for row in rows] == [str(NAMES[self.id_type](v)) for v in range(self.n)]
        assert [row[2] for row in rows] == [a != b for a, b in zip(split, self.start)]
        return split

    @property
    def start(self):
        return column(self.rows, "home") if "start" in self.arguments else [None] * self.n

    def movers(self, split):
        return [row for row, a, b in zip(self.rows, self.start, split) if a not in (None, b)]

    def pieces(self, rows, graph):
        return networkx.number_connected_components(graph.subgraph(column(rows, "id")))

    def broken(self, members, part):
        rows = [self.rows[v] for v in members]
        return [text for text, check in self.terms if not check(rows, part)]

    def is_feasible(self, split):
        rows = list(zip(self.rows, split))
        teams = {(row["team"], part) for row, part in rows if row["team"] is not None}
        return (
            all(part in range(self.nparts) for part in split)
            and ("pinned" not in self.arguments or all(r["pin"] in (None, p) for r, p in rows))
            and ("together" not in self.arguments or len(teams) == len(dict(teams)))
            and not any(self.broken(tuple(self.members(p, split)), p) for p in range(self.nparts))
            and self.moving(self.movers(split))
        )

    def crossing(self, split):
        objective, weight = self.arguments.get("objective", "value"), 0
        for pins, own in self.edges:
            t = len({split[v] if v < self.n else "outside" for v in pins} - {None})
            factor = {"value": Fraction(t, 2), "cut": 1, "fanout": t - 1}[objective]
            weight += Fraction(own) * factor if t > 1 else 0
        return weight

    def cost(self, split):
        movers = self.movers(split)
        if "move_cost" in self.arguments:
            return self.crossing(split) + Fraction(sum(column(movers, "fee")))
        return self.crossing(split) + Fraction(self.crossing(self.start) * len(movers), 10 * self.n)

    def feasible_splits(self):
        return filter(self.is_feasible, map(list, product(range(self.nparts), repeat=self.n)))
