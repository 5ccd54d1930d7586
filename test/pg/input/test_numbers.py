"""Wide and fine numbers against rational arithmetic."""

import math
from decimal import Decimal
from fractions import Fraction
from itertools import combinations
from random import Random

import networkx
import pytest

import terms
from exhaustive import DRAWS, EXACT_DRAWS, NumberCase, cut_value, expected_rows, subsets

CLOSE = 1 + Fraction(1, 10**9)
TIES = "ties may be missing"


@pytest.mark.parametrize("draw", DRAWS)
def test_minimize(db, draw):
    rounded = 0
    for seed in range(80):
        case = NumberCase(db, seed, draw, hyper=seed % 4 == 0)
        cost, limit = "amount" if seed % 3 == 0 else None, case.random.randint(1, 7)
        values = {s: case.cut(s) + (case.total(s) if cost else 0) for s in case.sets(bool(cost))}
        expected = expected_rows(values, lambda s: len(s) <= limit)
        query = "SELECT * FROM ssfm_minimize('edges', %s, 'vertices', %s)"
        rows, notices = db.notices(query, f"count(*) <= {limit}", cost)
        if not any(TIES in notice for notice in notices):
            assert rows == expected, seed
            continue
        rounded += 1
        assert rows
        for _, value, size, members in rows:
            assert value == values[frozenset(map(int, members))] and size <= limit
            assert value <= expected[0][1] * CLOSE
    assert (rounded == 0) == (draw in EXACT_DRAWS)


@pytest.mark.parametrize("draw", DRAWS)
def test_extreme_sets(db, draw):
    found = 0
    for seed in range(80):
        case = NumberCase(db, seed, draw)
        values = {s: case.cut(s) for s in case.sets()}
        inner = {s: min(values[t] for t in subsets(s) if t != s) for s in values if len(s) > 1}
        rows = db.run("SELECT * FROM ssfm_extreme_sets('edges', NULL, 'vertices')")
        sets = {row[0]: frozenset(map(int, row[-1])) for row in rows}
        slack = 1 if draw in EXACT_DRAWS else CLOSE
        assert {s for s in inner if values[s] * slack < inner[s]} <= set(sets.values()), seed
        assert len(set(sets.values())) == len(rows)
        for set_id, parent_id, value, margin, _, _ in rows:
            s = sets[set_id]
            assert value == values[s] < inner[s] <= values[s] + Fraction(margin) <= inner[s] * slack
            around = [number for number, t in sets.items() if s < t]
            assert parent_id == min(around, key=lambda number: len(sets[number]), default=None)
        found += len(rows)
    assert found > 50


@pytest.mark.parametrize("draw", DRAWS)
def test_frontier(db, draw):
    for seed in range(50):
        case = NumberCase(db, seed, draw)
        query = "SELECT * FROM ssfm_frontier('edges', 'sum(amount)', NULL, 'vertices')"
        rows = [(Fraction(b), Fraction(v), frozenset(map(int, s))) for b, v, _, s in db.run(query)]
        slack = 1 if draw in EXACT_DRAWS else CLOSE
        assert all((budget, value) == (case.total(s), case.cut(s)) for budget, value, s in rows)
        assert all(a[0] < b[0] and a[1] > b[1] for a, b in zip(rows, rows[1:]))
        for s in case.sets():
            assert any(b <= case.total(s) and v <= case.cut(s) * slack for b, v, _ in rows), seed


@pytest.mark.parametrize("draw", DRAWS)
def test_distance(db, draw):
    for seed in range(50):
        case = NumberCase(db, seed, draw, connected=True)
        graph = networkx.MultiGraph([(*ends, {"weight": weight}) for ends, weight in case.edges])
        far = dict(networkx.all_pairs_dijkstra_path_length(graph))
        values = {s: max(far[a][b] for a in s for b in graph if b not in s) for s in case.sets()}
        rows = db.run("SELECT * FROM ssfm_minimize_distance('edges', 'count(*) <= 3')")
        assert rows == expected_rows(values, lambda s: len(s) <= 3), seed


def literal(fraction):
    return str(Decimal(fraction.numerator) / fraction.denominator)


@pytest.mark.parametrize("draw", DRAWS)
def test_terms_on_their_bounds(db, draw):
    """Each bound is the measure of some set, so the last digit decides."""
    unweighted = "SELECT source, target FROM edges"
    for seed in range(60):
        case = NumberCase(db, seed, draw)
        values = {s: cut_value([(ends, 1) for ends, _ in case.edges], s) for s in case.sets(True)}
        sample, strict = case.random.choice(list(values)), seed % 2

        def spread(s):
            return max(case.amounts[v] for v in s) - min(case.amounts[v] for v in s)

        for text, measure in [("sum(amount)", case.total), ("max(amount) - min(amount)", spread)]:
            bound = measure(sample)
            limits = f"{text} {'<' if strict else '<='} {literal(bound)}"
            query = "SELECT * FROM ssfm_minimize(%s, %s, 'vertices', '0')"
            expected = expected_rows(values, lambda s: (measure(s), strict) < (bound, 1))
            assert db.run(query, unweighted, limits) == expected, (seed, limits)

        everything, bound = frozenset(case.amounts), case.total(sample)
        limits = f"sum(amount) {'>' if strict else '>='} {literal(bound)}"
        rows = db.run("SELECT excluded FROM ssfm_maximal(%s, %s, 'vertices')", unweighted, limits)
        expected = expected_rows(
            values, lambda s: s != everything and (bound, strict) < (case.total(everything - s), 1)
        )
        assert rows == [row[3:] for row in expected], (seed, limits)


@pytest.mark.parametrize("draw", DRAWS)
def test_linear_independence(db, draw):
    db.run("CREATE TABLE vectors (id int, vector numeric[])")
    path = "SELECT i AS source, i + 1 AS target FROM generate_series(0, 1) AS i"
    verdicts = set()
    for seed in range(40):
        random = Random(seed)
        vectors = [[DRAWS[draw](random) * random.choice([1, -1]) for _ in "xyz"] for _ in "ab"]
        nudge = [0, 0, DRAWS[draw](random) * (seed % 2)]
        vectors.append([3 * a - b + c for a, b, c in zip(*vectors, nudge)])
        db.fill("vectors", list(enumerate(vectors)))
        query = "SELECT max(size) = 3 FROM ssfm_minimize(%s, %s, 'vectors', '0')"
        independent = terms.rank(vectors) == 3
        assert bool(db.value(query, path, "linearly_independent(vector)")) == independent, seed
        verdicts.add(independent)
    assert verdicts == {False, True}


def test_one_division_keeps_its_tie(db):
    edges = """SELECT source, target, w * (1.0 / 7) AS weight
               FROM (VALUES (1, 2, 1), (1, 3, 1), (2, 3, 90), (3, 4, 2)) t (source, target, w)"""
    query = "SELECT members::int[] FROM ssfm_minimize(%s)"
    assert db.notices(query, edges) == ([([1],), ([4],)], [])


def test_heavy_grid_with_small_costs(db):
    """Any proper subset cuts an edge, and so costs more than all the vertices do."""
    db.run("CREATE TABLE v AS SELECT id, random() / 1000 AS c FROM generate_series(0, 3599) id")
    edges = """SELECT id AS source, (id + step) % 3600 AS target, 1000 AS weight
               FROM v, unnest('{1,60}'::int[]) AS step"""
    rows = db.run("SELECT value, size FROM ssfm_minimize(%s, NULL, 'v', 'c')", edges)
    assert rows == db.run("SELECT sum(c::text::numeric), count(*) FROM v")


def test_rounding_is_mentioned_once_for_all_groups(db):
    query = """SELECT ssfm_minimize_agg(i, i + 1, 10::numeric ^ (50 * i))
               FROM generate_series(0, 1) AS i, generate_series(1, 5) AS g GROUP BY g"""
    rows, notices = db.notices(query)
    assert len(rows) == 5 and len(notices) == 1 and TIES in notices[0]


def test_nearly_dependent_columns_tie(db):
    """The rows are closed under rotating the groups, so every pair has the same information."""
    for seed in range(40):
        random = Random(seed)
        ngroups, noise = random.randint(2, 5), 10 ** -random.uniform(1, 4.5)
        rows = []
        for _ in range(random.choice([12, 200])):
            pairs = [(x := random.gauss(3, 1), x + random.gauss(0, noise)) for _ in range(ngroups)]
            rows += [sum(pairs[i:] + pairs[:i], ()) for i in range(ngroups)]
        names = [[f"a{i}", f"b{i}"] for i in range(ngroups)]
        columns = ", ".join(f"{name} float8" for pair in names for name in pair)
        db.run(f"DROP TABLE IF EXISTS samples; CREATE TABLE samples ({columns})")
        db.fill("samples", rows)
        for engine in ("auto", "reference"):
            db.run("SET ssfm.engine = %s", engine)
            query = "SELECT members FROM ssfm_minimize_information('samples', 'count(*) <= 2')"
            assert db.run(query) == [(pair,) for pair in names], (seed, engine)


def test_quantities_in_two_units(db):
    samples = """SELECT 20 + 10 * sin(i) AS c, round((68 + 18 * sin(i))::numeric, 2) AS f,
                        9 * cos(i * i) AS km, round((9 * cos(i * i) / 1.609)::numeric, 2) AS mi
                 FROM generate_series(1, 200) i"""
    rows = db.run("SELECT value, members FROM ssfm_minimize_information(%s)", samples)
    assert [members for _, members in rows] == [["c", "f"], ["km", "mi"]]
    assert all(math.isclose(a, b, abs_tol=1e-7) for (a, _), (b, _) in combinations(rows, 2))
