"""Answers by trying every set, and seeded inputs to try them on."""

import math
from decimal import Decimal, getcontext
from fractions import Fraction
from itertools import combinations
from random import Random

import networkx

import terms


getcontext().prec = 5000


def subsets(items):
    items = sorted(items)
    sizes = range(1, len(items) + 1)
    return [frozenset(chosen) for size in sizes for chosen in combinations(items, size)]


def cut_value(edges, members):
    """Each edge is its pins and its weight."""
    return sum(weight for pins, weight in edges if 0 < len(members & set(pins)) < len(set(pins)))


def minimal_minimizers(values, feasible):
    """`values` is by set. Returns the least value of a feasible set, and the minimal such sets."""
    least, found = None, []
    for members in sorted(values, key=lambda members: (values[members], len(members))):
        if found and values[members] > least:
            break
        if not any(smaller <= members for smaller in found) and feasible(members):
            least = values[members]
            found.append(members)
    return least, sorted(map(sorted, found))


def expected_rows(values, feasible):
    least, sets = minimal_minimizers(values, feasible)
    return [(i, least, len(found), list(map(str, found))) for i, found in enumerate(sets, 1)]


def random_edges(random, n, hyper=False):
    """Planted groups, with ties, zero weights and parallel edges."""
    order = random.sample(range(n), n)
    size = random.randint(2, n - 1)
    unit = random.choice([Decimal(1), Decimal("0.1")])
    edges = []
    for start in range(0, n, size):
        group = order[start : start + size]
        for _ in range(len(group) * random.randint(1, 4) if len(group) > 1 else 0):
            pins = random.sample(group, random.randint(2, min(len(group), 4)) if hyper else 2)
            edges.append((pins, unit * random.randint(1, 3)))
    for _ in range(random.randint(1, n)):
        edges.append((random.sample(order, 3 if hyper else 2), unit * random.randint(0, 2)))
    return edges


def printed(number):
    return Decimal(repr(number))


# Numbers as real data has them. The first ones total under 37 digits.
EXACT_DRAWS = {
    "small": lambda random: Decimal(random.randint(1, 3)),
    "random": lambda random: printed(random.random()),
    "division": lambda random: random.randint(1, 9) * round(Decimal(1) / 7, 20),
    "two scales": lambda random: printed(random.choice([1e6, 1e-4 * (2 + random.random())])),
}
DRAWS = {
    **EXACT_DRAWS,
    "kernel": lambda random: printed(math.exp(-((6 * random.gauss(0, 1)) ** 2) / 2)),
    "far scales": lambda random: random.randint(1, 3)
    * Decimal(10) ** random.randrange(-90, 91, 45),
    "long": lambda random: random.randint(1, 4) * round(Decimal(1) / 3, random.choice([2, 60])),
}
FLOAT_DRAWS = ("random", "two scales", "kernel")


class NumberCase:
    """Tables `edges` and `vertices` (id, amount), with numbers from one of the draws."""

    def __init__(self, db, seed, draw, hyper=False, connected=False):
        self.random = random = Random(seed)
        n = random.randint(4, 7)
        shape = random_edges(random, n, hyper)
        shape += [([v, random.randrange(v)], 1) for v in range(1, n) if connected]
        edges = [(pins, DRAWS[draw](random) if weight else 0) for pins, weight in shape]
        amounts = [(v, DRAWS[draw](random) if random.random() < 0.9 else 0) for v in range(n)]
        kind = "float8" if draw in FLOAT_DRAWS else "numeric"
        ends = "members int[]" if hyper else "source int, target int"
        db.run(
            f"""DROP TABLE IF EXISTS edges, vertices; CREATE TABLE edges ({ends}, weight {kind});
            CREATE TABLE vertices (id int, amount {kind})"""
        )
        db.fill("edges", edges if hyper else [(*pins, weight) for pins, weight in edges])
        db.fill("vertices", random.sample(amounts, n))
        self.edges = [(pins, Fraction(weight)) for pins, weight in edges]
        self.amounts = {v: Fraction(amount) for v, amount in amounts}

    def sets(self, whole=False):
        return subsets(self.amounts)[: None if whole else -1]

    def cut(self, members):
        return cut_value(self.edges, members)

    def total(self, members):
        return sum(self.amounts[v] for v in members)


CASE_TABLES = """
CREATE TABLE edges (source int, target int, weight numeric);
CREATE TABLE nets (members int[], weight numeric);
"""


class Case:
    """A seeded input in the tables. The last vertex may be left out of `vertices`."""

    def __init__(self, db, seed, hyper=False, outside=True, edges=None, most=8):
        self.random = random = Random(seed)
        n = 1 + max(max(pins) for pins, _ in edges) if edges else random.randint(4, most)
        self.edges = edges or random_edges(random, n, hyper)
        self.listed = frozenset(range(n - (outside and random.random() < 0.3)))
        self.everything = self.listed.union(*(pins for pins, _ in self.edges))
        self.rows = {v: terms.random_vertex(random, v) for v in self.listed}
        self.table = "nets" if hyper else "edges"
        others = [random.sample(range(n + 1), 2) for _ in range(random.randint(1, 4 * n))]
        own = [pair for pins, _ in self.edges for pair in combinations(pins, 2)]
        self.graphs = {"": networkx.Graph(own), "'others'": networkx.Graph(others)}
        for graph in self.graphs.values():
            graph.add_nodes_from(self.listed)
        db.fill(
            "vertices",
            random.sample([tuple(r.values()) for r in self.rows.values()], len(self.rows)),
        )
        db.fill("others", others)
        db.fill(self.table, self.edges if hyper else [(*pins, w) for pins, w in self.edges])
        db.run("SET ssfm.engine = %s", "reference" if seed % 5 == 4 else "auto")

    def constraint(self, kind=None, own_edges=True):
        graphs = self.graphs if own_edges else {"'others'": self.graphs["'others'"]}
        depth = 2 if kind is None else 0
        text, check = terms.combination(
            self.random, lambda: terms.random_term(self.random, graphs, kind), depth
        )
        return text, lambda members: check([self.rows[v] for v in members])

    def values(self, function=None, whole=False):
        function = function or (lambda members: cut_value(self.edges, members))
        return {s: function(s) for s in subsets(self.listed) if whole or s != self.everything}
