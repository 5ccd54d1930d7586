"""ssfm_bottleneck against exhaustive search, NetworkX and pgRouting."""

from decimal import Decimal
from fractions import Fraction
from itertools import product
from math import inf
from random import Random

import networkx
import pytest

DRAWS = {
    "small": lambda random: random.randint(1, 3),
    "large": lambda random: random.randrange(2**62),
    "thirds": lambda random: Decimal(random.randint(1, 9)) / 3,
    "floats": lambda random: Decimal(repr(random.random() * 10 ** random.randint(-9, 9))),
    "long": lambda random: Decimal(f"{random.randint(1, 3)}e{random.choice([-70, -30, 0, 90])}"),
}
ROADS = """SELECT * FROM (VALUES (1, 'a', 'b', 5, 2), (2, 'b', 'c', -1, 4), (3, 'b', 'c', 3, -1))
    AS t (id, source, target, capacity, reverse_capacity)"""


def exact(number):
    return inf if number == inf else Fraction(number)


class Case:
    """Rows with zero, infinite, closed, parallel and opposed arcs, and what they mean."""

    def __init__(self, db, seed, draw):
        random = Random(seed)
        self.is_split, self.directed = seed % 2 == 1, seed % 3 > 0
        self.ids = random.sample(range(-5, 99), random.randint(2, 5 if self.is_split else 8))
        columns = random.choice([["capacity"], ["capacity", "reverse_capacity"], ["weight"], []])

        def capacity(may_close):
            odd = [0, Decimal("Infinity"), -1 if may_close else 0]
            return random.choice(odd) if random.random() < 0.3 else DRAWS[draw](random)

        rows = [
            (i, *random.choices(self.ids, k=2), *(capacity(c != "weight") for c in columns))
            for i in range(random.randint(1, 3 * len(self.ids)))
        ]
        self.passage = {v: capacity(False) for v in self.ids}
        db.run("DROP TABLE IF EXISTS roads, places; CREATE TABLE places (id int, most numeric)")
        more = "".join(f", {column} numeric" for column in columns)
        db.run(f"CREATE TABLE roads (id int, source int, target int{more})")
        db.fill("roads", [tuple(map(str, row)) for row in random.sample(rows, len(rows))])
        db.fill("places", [(v, str(most)) for v, most in self.passage.items()])
        count = random.randint(1, min(2, len(self.ids) - 1))
        self.sources, self.sinks = self.ids[:count], self.ids[count:]
        self.names_sinks = seed % 5 > 0
        if self.names_sinks:
            del self.sinks[random.randint(1, 2) :]
        self.arcs = [arc for row in rows for arc in self.arcs_of(*row)]
        for v in self.ids if self.is_split else []:
            most = inf if [v] in (self.sources, self.sinks) else exact(self.passage[v])
            self.arcs.append(((v, 0), (v, 1), most, (str(v), None, None, most, None)))

    def arcs_of(self, label, a, b, forward=None, backward=-1):
        forward = (inf if self.is_split else 1) if forward is None else forward
        if not self.directed:
            forward = backward = sum({exact(most) for most in (forward, backward) if most >= 0})
        for tail, head, most in [(a, b, exact(forward)), (b, a, exact(backward))]:
            if most > 0 and a != b:
                row = (None, str(tail), str(head), most, str(label))
                yield (tail, int(self.is_split)), (head, 0), most, row

    def best_rows(self):
        """Those of the smallest cheapest side, or None if no cut is finite."""
        given = {(v, 0) for v in self.sources}
        barred = {(v, int(self.is_split)) for v in self.sinks}
        free = sorted(set(product(self.ids, range(1 + self.is_split))) - given - barred)
        cuts = []
        for picks in product([False, True], repeat=len(free)):
            side = given | {node for node, pick in zip(free, picks) if pick}
            cut = [arc for arc in self.arcs if arc[0] in side and arc[1] not in side and arc[2]]
            if all(arc[2] != inf for arc in cut):
                cuts.append((sum(arc[2] for arc in cut), len(side), [arc[3] for arc in cut]))
        return min(cuts, key=lambda cut: cut[:2])[2] if cuts else None

    def has_path(self, arcs):
        graph = networkx.DiGraph([arc[:2] for arc in arcs if arc[2] > 0])
        graph.add_edges_from(("from", (v, 0)) for v in self.sources)
        graph.add_edges_from(((v, int(self.is_split)), "to") for v in self.sinks)
        return networkx.has_path(graph, "from", "to")


@pytest.mark.parametrize("draw", DRAWS)
def test_equals_exhaustive_search(db, draw):
    nfinite = 0
    for seed in range(200):
        case = Case(db, seed, draw)
        rows, error = db.outcome(
            "SELECT * FROM ssfm_bottleneck('roads', %s::text[], %s::text[], 'places', %s, %s)",
            case.sources,
            case.sinks if case.names_sinks else None,
            "most" if case.is_split else None,
            case.directed,
        )
        expected = case.best_rows()
        if expected is None:
            path = list(map(int, error.diag.message_detail.split(": ")[1][:-1].split(" -> ")))
            ample = {(arc[0][0], arc[1][0]) for arc in case.arcs if arc[2] == inf}
            assert path[0] in case.sources and path[-1] in case.sinks, seed
            assert set(zip(path, path[1:])) <= ample, seed
            continue
        nfinite += 1
        assert error is None and len(rows) == len(expected) and set(rows) == set(expected), seed
        assert not case.has_path(arc for arc in case.arcs if arc[3] not in rows), seed
    assert 100 < nfinite < 200


def load_grid(db, seed, side):
    random = Random(seed)
    pairs = networkx.convert_node_labels_to_integers(networkx.grid_2d_graph(side, side)).edges
    rows = [
        (i, a, b, random.randint(0, 99), random.randint(-50, 99)) for i, (a, b) in enumerate(pairs)
    ]
    db.run("DROP TABLE IF EXISTS roads")
    db.run(
        "CREATE TABLE roads (id int, source int, target int, capacity int, reverse_capacity int)"
    )
    db.fill("roads", rows)
    return list(range(side)), list(range(side * side - side, side * side))


def test_totals_equal_pgrouting(db):
    db.run("CREATE EXTENSION pgrouting CASCADE")
    for seed in range(10):
        ends = load_grid(db, seed, 20)
        total = "SELECT sum(capacity) FROM ssfm_bottleneck('roads', %s::text[], %s::text[])"
        flow = db.value("SELECT pgr_maxFlow('SELECT * FROM roads', %s, %s)", *ends)
        assert db.value(total, *ends) == flow > 0


def test_every_kind_of_number_and_order_gives_the_same_cut(db):
    ends = load_grid(db, 0, 40)
    query = "SELECT source, target, id FROM ssfm_bottleneck(%s, %s::text[], %s::text[])"
    found = [
        db.run(
            query,
            f"""SELECT id, source, target, capacity * {unit} AS capacity,
                reverse_capacity * {unit} AS reverse_capacity
                FROM roads ORDER BY md5(id || '{unit}')""",
            *ends,
        )
        for unit in ("1", "0.125::float8", "1e20", "(1e50 + 1e-50)")
    ]
    assert len(found[0]) >= 40 and all(rows == found[0] for rows in found)


@pytest.mark.parametrize("name", ["capacity", "cost"])
def test_undirected_rows_are_read_as_ssfm_separate_reads_them(db, name):
    row = "SELECT 1 AS source, 2 AS target, {1} AS {0}, {2} AS reverse_{0}"
    total = "SELECT coalesce(sum(capacity), 0) FROM ssfm_bottleneck(%s, %s, directed => false)"
    for *costs, value in [(5, 3, 8), (4, 4, 4), (5, -1, 5), (-1, 3, 3), (0, 2, 2), (0.1, 1, "1.1")]:
        query = "SELECT value FROM ssfm_separate(%s, '{1}', '{2}')"
        expected, said = db.notices(query, row.format("cost", *costs))
        assert expected == [(Decimal(value),)] and len(said) == (costs[0] != costs[1])
        for source in ("{1}", "{2}"):
            rows, notices = db.notices(total, row.format(name, *costs), source)
            assert rows == expected
            assert sum("is read as undirected" in notice for notice in notices) == len(said)
    rows, notices = db.notices(total, f"SELECT 1 AS source, 2 AS target, -1 AS {name}", "{1}")
    assert rows == [(0,)] and "is no edge" in notices[-1]


@pytest.mark.parametrize("kind", ["float4", "float8", "numeric", "text"])
def test_minus_infinity_is_no_edge(db, kind):
    def edges(name, closed):
        return f"""SELECT source, target, a::{kind} AS {name}, b::{kind} AS reverse_{name}
            FROM (VALUES (1, 2, '5', '{closed}'), (2, 3, '{closed}', '4'), (1, 3, '2', '2'),
                (1, 3, '{closed}', '{closed}')) AS t (source, target, a, b)"""

    for name, call in [
        ("cost", "ssfm_minimize(%s)"),
        ("cost", "ssfm_minimize(%s, 'clique()')"),
        ("cost", "ssfm_minimize('SELECT 1 AS source, 2 AS target', format('clique(%%L)', %s))"),
        ("cost", "ssfm_minimize_distance(%s)"),
        ("cost", "ssfm_cut_edges(%s, '{1}')"),
        ("cost", "ssfm_bottleneck(%s, '{1}', '{3}')"),
        ("capacity", "ssfm_bottleneck(%s, '{3}', '{2}')"),
        ("capacity", "ssfm_bottleneck(%s, '{1}', '{3}', directed => false)"),
    ]:
        query = f"SELECT * FROM {call}"
        assert db.run(query, edges(name, "-infinity")) == db.run(query, edges(name, "-1")) != []
    weight = f"SELECT 1 AS source, 2 AS target, '-infinity'::{kind} AS weight"
    assert "is negative" in str(db.error("SELECT ssfm_minimize(%s)", weight))


def test_readings(db):
    query = "SELECT source, target, capacity FROM ssfm_bottleneck(%s, '{a}')"
    one_row = "SELECT 'a' AS source, 'b' AS target, "
    assert db.notices(query, one_row + "1 AS weight, 2 AS cost, 3 AS capacity") == (
        [("a", "b", 3)],
        [],
    )
    rows, notices = db.notices(
        query, "SELECT 'b' AS source, 'a' AS target, -1 AS cost, 7 AS reverse_cost"
    )
    assert rows == [("a", "b", 7)] and "is read as the capacity" in notices[0]
    assert db.run(query, one_row + "'-Infinity'::float8 AS capacity") == []
    db.run("CREATE TABLE places (id text PRIMARY KEY); INSERT INTO places VALUES ('a'), ('b')")
    db.run("CREATE TABLE ways (to_id text REFERENCES places, from_id text REFERENCES places)")
    db.fill("ways", [("b", "a")])
    assert db.run(query, "ways") == [("a", "b", 1)]


@pytest.mark.parametrize(
    "edges, arguments, code, message",
    [
        (ROADS, "'{z}', '{c}'", "22023", '"sources" holds "z", which is not a vertex'),
        (ROADS, "'{a}', '{z}'", "22023", '"sinks" holds "z", which is not a vertex'),
        (ROADS, "'{a}', '{c,a}'", "22023", '"a", which is also in "sources"'),
        (ROADS, "'{}'", "22023", '"sources" must hold at least one id'),
        (ROADS, "'{a}', '{}'", "22023", '"sinks" must hold at least one id'),
        (ROADS, "NULL", "22004", '"sources" must hold at least one id'),
        (ROADS, "'{a}', vertex_capacity => '-1'", "22023", "is negative for vertex"),
        ("SELECT ARRAY['a', 'b'] AS members", "'{a}'", "0A000", "is a hypergraph"),
        ("SELECT 1 AS source, 2 AS target, -1 AS weight", "'{1}'", "22023", "is negative"),
        ("SELECT 1 AS source, 2 AS target, NULL::int AS capacity", "'{1}'", "22004", "is null"),
        (
            "SELECT i AS source, i + 1 AS target FROM generate_series(1, 99) AS i",
            "'{1}', '{100}', vertex_capacity => $$'Infinity'::float8$$",
            "22023",
            "25 -> (50 more) -> 76",
        ),
    ],
)
def test_errors(db, edges, arguments, code, message):
    error = db.error(f"SELECT * FROM ssfm_bottleneck(%s, {arguments})", edges)
    assert error.pgcode == code and message in str(error)
