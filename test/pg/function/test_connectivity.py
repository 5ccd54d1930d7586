"""ssfm_all_cuts and ssfm_components through SQL, against exhaustive search and NetworkX."""

from decimal import Decimal
from fractions import Fraction
from itertools import combinations
from random import Random

import networkx
import pytest

from exhaustive import DRAWS, EXACT_DRAWS, NumberCase, cut_value, subsets

pytestmark = pytest.mark.sampled

RING = "SELECT i AS source, (i + 1) % {0} AS target FROM generate_series(0, {0} - 1) AS i"
TOLERANCE = 1 + Fraction(1, 10**9)


def texts(members):
    return list(map(str, sorted(members)))


def own_cut(edges, members):
    inside = [(pins, weight) for pins, weight in edges if members.issuperset(pins)]
    return min(cut_value(inside, part) for part in subsets(members)[:-1])


@pytest.mark.parametrize("draw", DRAWS)
def test_any_numbers(db, draw):
    for seed in range(40):
        case = NumberCase(db, seed, draw, connected=True)
        everything = frozenset(case.amounts)
        least = own_cut(case.edges, everything)
        sides = [s for s in case.sets() if 2 * len(s) < len(everything) + (0 in s)]
        sides = sorted(
            (s for s in sides if case.cut(s) == least), key=lambda s: (-len(s), sorted(s))
        )
        rows = db.run("SELECT * FROM ssfm_all_cuts('edges')")
        assert rows and all(
            least <= row[1] == case.cut(set(map(int, row[3]))) <= least * TOLERANCE for row in rows
        )
        if draw in EXACT_DRAWS:
            assert rows == [(i, least, len(s), texts(s)) for i, s in enumerate(sides, 1)], seed

        own = {s: own_cut(case.edges, s) for s in case.sets(True) if len(s) > 1}
        strength = case.random.choice(list(own.values()))
        if draw not in EXACT_DRAWS:
            strength *= Fraction(999, 1000)
        strong = [s for s in own if own[s] >= strength]
        strong = sorted((s for s in strong if not any(s < other for other in strong)), key=min)
        query = "SELECT * FROM ssfm_components('edges', %s)"
        rows = db.run(query, Decimal(strength.numerator) / strength.denominator)
        assert [(row[0], *row[2:]) for row in rows] == [
            (i, case.cut(s), len(s), texts(s)) for i, s in enumerate(strong, 1)
        ], seed
        slack = 1 if draw in EXACT_DRAWS else TOLERANCE
        assert all(own[s] <= row[1] <= own[s] * slack for s, row in zip(strong, rows)), seed


def load(db, edges):
    db.run("DROP TABLE IF EXISTS links; CREATE TABLE links (source int, target int)")
    db.fill("links", list(edges))


@pytest.mark.parametrize("seed", range(6))
def test_components_as_networkx_has_them(db, seed):
    graph = networkx.random_geometric_graph(150, 0.1 + seed / 100, seed=seed)
    load(db, graph.edges)
    for strength in range(1, 7):
        expected = sorted(
            sorted(s) for s in networkx.k_edge_subgraphs(graph, strength) if len(s) > 1
        )
        rows = db.run("SELECT members::int[] FROM ssfm_components('links', %s)", strength)
        assert [row[0] for row in rows] == expected


def test_cuts_are_the_bridges(db):
    graph = networkx.random_geometric_graph(3000, 0.024, seed=1)
    graph = graph.subgraph(max(networkx.connected_components(graph), key=len))
    load(db, graph.edges)
    query = """SELECT least(source::int, target::int), greatest(source::int, target::int)
        FROM ssfm_all_cuts('links', 10000), ssfm_cut_edges('links', members) ORDER BY 1, 2"""
    assert db.run(query) == sorted(tuple(sorted(ends)) for ends in networkx.bridges(graph)) != []


@pytest.mark.parametrize(
    "graph, count",
    [
        (networkx.complete_graph(60), 60),
        (networkx.circular_ladder_graph(2000), 4000),
        (networkx.ladder_graph(2000), 4 + 1999),
        (networkx.path_graph(5000), 4999),
        (networkx.wheel_graph(2000), 1999),
    ],
    ids=["clique", "prism", "ladder", "path", "wheel"],
)
def test_counts_in_any_row_order(db, graph, count):
    query, results = "SELECT * FROM ssfm_all_cuts('links', 7)", []
    for seed in range(2):
        load(db, Random(seed).sample(list(graph.edges), len(graph.edges)))
        assert f"showing 7 of {count} minimum cuts" in str(db.notices(query)[1])
        results.append(db.run(query))
    assert results[0] == results[1]


def test_a_long_ring_is_counted_and_not_walked(db):
    query = "SELECT size, members[1], members[50000] FROM ssfm_all_cuts(%s, 2)"
    assert db.run(query, RING.format(100000)) == [(50000, "0", "49999"), (50000, "0", "99999")]
    assert "2 of 4999950000" in str(db.notices(query, RING.format(100000))[1])


def test_disconnected(db):
    load(db, [(1, 2), (3, 4), (4, 5), *combinations((6, 7, 8), 2), (9, 9)])
    query = "SELECT value, members::int[] FROM ssfm_all_cuts('links', %s)"
    assert db.run(query, None) == [(0, [3, 4, 5]), (0, [1, 2]), (0, [9])]
    assert "is disconnected" in str(db.notices(query, None)[1])
    assert db.run(query, 0) == []
    query = "SELECT strength, members::int[] FROM ssfm_components('links', %s)"
    assert db.run(query, None) == [(1, [1, 2]), (1, [3, 4, 5]), (2, [6, 7, 8])]
    assert db.run(query, Decimal("1.5")) == [(2, [6, 7, 8])]
    assert db.run(query, 0) == [(0, list(range(1, 10)))]
    assert db.run(query, Decimal("1e100")) == []


@pytest.mark.parametrize(
    "call, code",
    [
        (f"ssfm_all_cuts('{RING.format(4)}', -1)", "22023"),
        (f"ssfm_components('{RING.format(4)}', -0.5)", "22023"),
        (f"ssfm_components('{RING.format(4)}', 'NaN')", "22023"),
        ("ssfm_all_cuts('SELECT ARRAY[1, 2, 3] AS members')", "0A000"),
        ("ssfm_components('SELECT ARRAY[1, 2, 3] AS members')", "0A000"),
    ],
)
def test_errors(db, call, code):
    assert db.error(f"SELECT * FROM {call}").pgcode == code


@pytest.mark.parametrize("function", ["ssfm_all_cuts", "ssfm_components"])
@pytest.mark.parametrize("n", [0, 1])
def test_too_small_for_a_cut(db, function, n):
    assert db.run(f"SELECT * FROM {function}(%s)", RING.format(n)) == []
