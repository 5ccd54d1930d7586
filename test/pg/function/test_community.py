"""The promises of ssfm_community, and volume() against exhaustive search."""

from fractions import Fraction
from itertools import combinations

import networkx
import pytest

from exhaustive import DRAWS, Case, NumberCase, cut_value, expected_rows


def volume(edges, members):
    return sum(weight * len(members & set(pins)) for pins, weight in edges)


def check_promises(rows, edges, given, feasible, budget, everyone):
    """Returns the set, if there must be one."""
    if not feasible(given) or 2 * budget(given) > budget(everyone):
        assert rows == []
        return None
    [(ratio, spent, value, size, members)] = rows
    found = frozenset(map(int, members))
    assert given <= found <= everyone and feasible(found) and 2 * spent <= budget(everyone)
    assert (spent, value, size) == (budget(found), cut_value(edges, found), len(found))
    assert ratio == (pytest.approx(float(Fraction(value) / Fraction(spent))) if spent else None)
    alone = Fraction(cut_value(edges, given))
    assert Fraction(value) * Fraction(budget(given)) <= alone * Fraction(spent)
    graph = networkx.empty_graph(found)
    for pins, weight in edges:
        graph.add_edges_from(combinations(found.intersection(pins) if weight else [], 2))
    assert all(piece & given for piece in networkx.connected_components(graph))
    return found


@pytest.mark.parametrize("hyper", [False, True])
def test_promises_under_every_term(term_db, hyper):
    ngrown = 0
    for seed in range(250):
        case = Case(term_db, seed, hyper, most=14)
        text, feasible = case.constraint() if seed % 4 else (None, lambda members: True)
        given = set(case.random.sample(sorted(case.listed), 1 + (seed % 3 == 0)))
        name, budget = [(None, lambda s: volume(case.edges, s)), ("count(*)", len)][seed % 5 == 0]
        query = "SELECT * FROM ssfm_community(%s, %s::text[], %s, 'vertices', %s)"
        rows = term_db.run(query, case.table, list(given), text, name)
        found = check_promises(rows, case.edges, given, feasible, budget, case.listed)
        ngrown += found is not None and found > given
        shuffled = f"SELECT * FROM {case.table} ORDER BY random()"
        assert term_db.run(query, shuffled, list(given), text, name) == rows, seed
    assert ngrown > 80


@pytest.mark.parametrize("draw", DRAWS)
def test_volume_with_any_numbers(db, draw):
    for seed in range(30):
        case = NumberCase(db, seed, draw, hyper=seed % 3 == 0)
        everyone = frozenset(case.amounts)
        seen = frozenset(v for v in everyone if seed % 2 or v > 0)
        term = "volume()" if seed % 2 else "volume() FILTER (WHERE id > 0)"

        def budget(members):
            return volume(case.edges, members & seen)

        limit = budget(case.random.choice(case.sets()))
        text = f"{term} <= {limit.numerator * 10**400 // limit.denominator}e-400"
        rows = db.run(
            "SELECT * FROM ssfm_community('edges', '{1}', %s, 'vertices', %s)", text, term
        )
        check_promises(rows, case.edges, {1}, lambda s: budget(s) <= limit, budget, everyone)
        if draw in ("small", "random", "division", "two scales"):
            values = {s: case.cut(s) for s in case.sets()}
            rows = db.run("SELECT * FROM ssfm_minimize('edges', %s, 'vertices')", text)
            assert rows == expected_rows(values, lambda s: budget(s) <= limit), seed


def load_weighted(db, edges):
    db.run("CREATE TABLE edges (source int, target int, weight numeric)")
    db.fill("edges", edges)


@pytest.mark.parametrize(
    "weights, given, expected",
    [
        (["1", "1000", "1"], [1], [1]),
        (["1", "2", "1"], [1], [1, 2]),
        (["1", f"2.{'0' * 60}1", "1"], [1], [1]),
        (["1e-300", "1e300", "1"], [1], [1]),
        (["9", "2", f"3.{'0' * 40}1", "9", "9"], [1, 2], [1, 2]),
        (["9", "2", "2.9", "9", "9"], [1, 2], [1, 2, 3]),
    ],
)
def test_is_never_worse_than_the_members_alone(db, weights, given, expected):
    load_weighted(db, [(v, v + 1, weight) for v, weight in enumerate(weights, 1)])
    edges = [((v, v + 1), Fraction(weight)) for v, weight in enumerate(weights, 1)]
    rows = db.run("SELECT * FROM ssfm_community('edges', %s::text[], budget => 'count(*)')", given)
    everyone = set(range(1, len(weights) + 2))
    found = check_promises(rows, edges, set(given), lambda s: True, len, everyone)
    assert sorted(found) == expected


@pytest.mark.parametrize("draw", DRAWS)
def test_is_never_worse_with_any_numbers(db, draw):
    query = "SELECT * FROM ssfm_community('edges', %s::text[], NULL, 'vertices', 'count(*)')"
    for seed in range(30):
        case = NumberCase(db, seed, draw, hyper=seed % 3 == 0)
        everyone = frozenset(case.amounts)
        given = set(case.random.sample(sorted(everyone), 1 + seed % 2))
        check_promises(db.run(query, list(given)), case.edges, given, lambda s: True, len, everyone)


@pytest.mark.parametrize("hyper", [False, True])
def test_keeps_its_neighbours_beside_a_far_sparser_pocket(db, hyper):
    """One vertex of each group has the only edge into a clique."""
    graph = networkx.planted_partition_graph(20, 20, 0.4, 0.02, seed=2)
    edges = [{a, b, b ^ 1} if hyper else {a, b} for a, b in graph.edges]
    members = range(0, 400, 20)
    for member in members:
        edges += map(set, combinations(range(400 + member, 415 + member), 2))
        edges.append({member, 400 + member})
    db.run("CREATE TABLE edges (edge int, vertex int)")
    db.fill("edges", [(edge, v) for edge, pins in enumerate(edges) for v in pins])
    query = "SELECT members::int[] FROM ssfm_community('edges', %s::text[], 'count(*) <= 30')"
    for member in members:
        found = set(db.value(query, [member]))
        kept = [len(pins & found - {member}) / (len(pins) - 1) for pins in edges if member in pins]
        assert 4 * sum(kept) >= len(kept), member


def test_seldom_merges_groups_to_fill_a_loose_limit(db):
    """Two groups together have a slightly lower ratio than one, as any larger set tends to."""
    graph = networkx.planted_partition_graph(12, 30, 0.5, 0.03, seed=3)
    load_weighted(db, [(*edge, 1) for edge in graph.edges])
    query = "SELECT members::int[] FROM ssfm_community('edges', %s::text[], 'count(*) <= 75')"
    exact = [db.value(query, [v]) == list(range(v - v % 30, v - v % 30 + 30)) for v in graph]
    assert 3 * sum(exact) > 2 * len(exact)


def test_a_hub_gets_a_group_and_not_any_of_its_neighbours(db):
    """No set within the limit holds a quarter of them."""
    cliques = [pair for i in range(20) for pair in combinations(range(10 * i, 10 * i + 10), 2)]
    load_weighted(db, [(*edge, 1) for edge in cliques + [(999, v) for v in range(200)]])
    query = "SELECT members::int[] FROM ssfm_community('edges', '{999}', 'count(*) <= 21')"
    found = db.value(query)
    assert len(found) == 21 and len({v // 10 for v in found}) == 3


def load_caves(db):
    """Groups of 40, and one sparse pocket of 20 that hangs on vertex 0."""
    graph = networkx.planted_partition_graph(30, 40, 0.4, 0.004, seed=1)
    db.run("CREATE TABLE edges (source int, target int)")
    db.fill("edges", [*graph.edges, *combinations(range(5000, 5020), 2), (1, 5000)])


def test_finds_the_planted_group_and_not_a_pocket_nearby(db):
    load_caves(db)
    query = "SELECT members::int[] FROM ssfm_community('edges', %s::text[], 'count(*) <= 40')"
    for member in (0, 2, 77, 1199):
        first = member - member % 40
        assert db.value(query, [member]) == list(range(first, first + 40))


def test_around_points_here(db):
    load_caves(db)
    rows, notices = db.notices("SELECT size FROM ssfm_around('edges', '{77}', 'count(*) <= 40')")
    assert rows == [(1,)] and "ssfm_community" in notices[0]


def test_volume_is_wherever_count_is(db):
    ring = (
        "SELECT i AS source, (i + 1) % 12 AS target, 5 AS weight FROM generate_series(0, 11) AS i"
    )
    for call in [
        "ssfm_partition(%s, '{} BETWEEN 4 * {} AND 4 * {}')",
        "ssfm_maximal(%s, '{} >= 9 * {}')",
        "ssfm_score(%s, 'id / 5', '{} <= 4 * {}')",
        "ssfm_frontier(%s, '{}')",
        "ssfm_pockets(%s, budget => '{}')",
    ]:
        columns = "size, cardinality(broken)" if "score" in call else "size, value"
        query = f"SELECT {columns} FROM {call} ORDER BY 1, 2"
        counted = db.run(query.format("count(*)", 1, 1), ring)
        assert counted and db.run(query.format("volume()", 10, 10), ring) == counted, call
    error = db.error("SELECT ssfm_minimize_distance(%s, 'volume() <= 3')", ring)
    assert error.pgcode == "22023" and "no weighted edges" in str(error)
    db.run("CREATE FUNCTION volume(side int) RETURNS int RETURN side * side * side")
    assert db.value("SELECT count(*) FROM ssfm_minimize(%s, 'count(*) <= volume(1)')", ring) == 12
