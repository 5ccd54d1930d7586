"""Every function and term against exhaustive search, through SQL."""

import math
from collections import Counter
from decimal import Decimal
from itertools import combinations
from random import Random

import networkx
import pytest

import terms
from exhaustive import (
    CASE_TABLES,
    DRAWS,
    EXACT_DRAWS,
    Case,
    cut_value,
    expected_rows,
    minimal_minimizers,
    random_edges,
    subsets,
)

TABLES = """
CREATE TABLE f (members int[] PRIMARY KEY, value float8);
CREATE FUNCTION f(int[]) RETURNS float8 LANGUAGE plpgsql STABLE
    AS 'BEGIN RETURN (SELECT value FROM f WHERE members = $1); END';
CREATE FUNCTION d(int[], int[]) RETURNS numeric LANGUAGE plpgsql STABLE AS $$ BEGIN
    RETURN (SELECT coalesce(max(weight), 0) FROM nets WHERE members && $1 AND members && $2);
END $$;
"""


@pytest.fixture
def db(db):
    db.run(terms.SCHEMA + CASE_TABLES + TABLES)
    return db


@pytest.mark.parametrize("kind", range(terms.NKINDS))
def test_each_term(db, kind):
    decisive = 0
    for seed in range(1000 * kind, 1000 * kind + 40):
        # With costs of 0 the whole graph is the best answer, so the term is always asked.
        case = Case(db, seed)
        text, feasible = case.constraint(kind)
        cost = "0" if seed % 2 else None
        values = case.values(whole=bool(cost))
        expected = expected_rows(values, feasible)
        query = "SELECT * FROM ssfm_minimize('edges', %s, 'vertices', %s)"
        assert db.run(query, text, cost) == expected, (seed, text)
        decisive += expected != expected_rows(values, lambda members: True)

    # Small random graphs are nearly all planar. test_obstructions covers that term.
    assert decisive > 0 or text.startswith("planar")


@pytest.mark.parametrize("hyper", [False, True])
def test_combined_terms_and_costs(db, hyper):
    for seed in range(400):
        case = Case(db, seed, hyper)
        text, feasible = case.constraint()
        cost = "load / 4" if seed % 3 == 0 else None

        def value(members):
            costs = sum(case.rows[v]["load"] / 4 for v in members) if cost else 0
            return cut_value(case.edges, members) + costs

        rows = db.run("SELECT * FROM ssfm_minimize(%s, %s, 'vertices', %s)", case.table, text, cost)
        assert rows == expected_rows(case.values(value, bool(cost)), feasible), (seed, text)


@pytest.mark.parametrize(
    "obstruction, allowed_by",
    [
        (networkx.complete_graph(5), []),
        (networkx.complete_bipartite_graph(3, 3), []),
        (networkx.complete_graph(4), ["planar"]),
        (networkx.complete_bipartite_graph(2, 3), ["planar", "series_parallel"]),
    ],
    ids=["K5", "K3,3", "K4", "K2,3"],
)
def test_obstructions(db, obstruction, allowed_by):
    """The obstruction hangs on one light edge, so it is the answer if its shape is allowed."""
    for seed in range(8):
        random, graph = Random(seed), obstruction.copy()
        for _ in range(seed % 4):
            ends = random.choice(list(graph.edges))
            graph.remove_edge(*ends)
            networkx.add_path(graph, [ends[0], len(graph), ends[1]])
        edges = [(ends, random.randint(2, 4)) for ends in graph.edges] + [((0, len(graph)), 1)]
        case = Case(db, seed, outside=False, edges=edges)
        values = {s: value for s, value in case.values().items() if len(graph) not in s}
        for shape in ("planar", "outerplanar", "series_parallel"):
            limits = f"{shape}() AND every(id < {len(graph)})"
            rows = db.run("SELECT * FROM ssfm_minimize('edges', %s)", limits)
            check = terms.SHAPES[shape + "({})"]
            assert rows == expected_rows(values, lambda s: check(graph.subgraph(s)))
            assert (rows[0][2] == len(graph)) == (shape in allowed_by)


def test_shapes_of_larger_graphs(db):
    """With costs of 0, a connected graph is its own answer exactly if it has the shape."""
    verdicts = Counter()
    for seed in range(300):
        random = Random(seed)
        n = random.randint(6, 60)
        graph = networkx.Graph((v, random.randrange(max(0, v - 4), v)) for v in range(1, n))
        for _ in range(random.randint(0, n)):
            v = random.randrange(1, n)
            graph.add_edge(v, random.randrange(max(0, v - 3 - seed % 6), v))
        db.fill("edges", [(*ends, 1) for ends in graph.edges])
        for shape, check in terms.SHAPES.items():
            query = "SELECT min(value) = 0 FROM ssfm_minimize('edges', %s, vertex_cost => '0')"
            assert db.value(query, shape.format("")) == check(graph), (seed, shape)
            verdicts[shape, check(graph)] += 1
    assert len(verdicts) >= 2 * len(terms.SHAPES) - 2


def test_maximal(db):
    for seed in range(300):
        case = Case(db, seed, hyper=seed % 4 == 0)
        text, check = terms.combination(case.random, lambda: terms.random_kept_term(case.random))

        def feasible(excluded):
            return excluded != case.listed and check([case.rows[v] for v in case.listed - excluded])

        rows = db.run("SELECT * FROM ssfm_maximal(%s, %s, 'vertices')", case.table, text)
        expected = expected_rows(case.values(), feasible)
        assert rows == [(i, v, len(case.listed) - size, s) for i, v, size, s in expected], seed


def test_extreme_sets(db):
    nested = 0
    for seed in range(300):
        case = Case(db, seed)
        text, feasible = case.constraint() if seed % 3 else (None, lambda members: True)
        values = case.values()
        margins = {
            s: min(values[t] for t in subsets(s) if t != s) - values[s]
            for s in values
            if len(s) > 1
        }
        sets = [s for s in margins if margins[s] > 0 and feasible(s)]
        sets.sort(key=lambda s: (min(s), -len(s)))
        expected = []
        for number, s in enumerate(sets, 1):
            parent = max((i for i, t in enumerate(sets, 1) if s < t), default=None)
            members = list(map(str, sorted(s)))
            expected.append((number, parent, values[s], margins[s], len(s), members))
            nested += parent is not None
        assert db.run("SELECT * FROM ssfm_extreme_sets('edges', %s, 'vertices')", text) == expected
    assert nested > 30


def frontier_rows(values, spent):
    rows = []
    for limit in sorted(set(spent.values())):
        least, sets = minimal_minimizers(values, lambda s: spent[s] <= limit)
        if not rows or least < rows[-1][1]:
            rows.append((limit, least, len(sets[0]), list(map(str, sets[0]))))
    return rows


def test_frontier(db):
    for seed in range(300):
        case = Case(db, seed, hyper=seed % 3 == 0)
        text, feasible = case.constraint() if seed % 4 else (None, lambda members: True)
        budget = "sum(load)" if seed % 2 else "count(*)"
        values = {s: value for s, value in case.values().items() if feasible(s)}
        spent = {s: sum(case.rows[v]["load"] if seed % 2 else 1 for v in s) for s in values}
        query = "SELECT * FROM ssfm_frontier(%s, %s, %s, 'vertices')"
        assert db.run(query, case.table, budget, text) == frontier_rows(values, spent), seed


@pytest.mark.parametrize("draw", DRAWS)
def test_frontier_of_many_rows(db, draw):
    """Cheap vertices cost most of the budget, so the rows come from the hierarchy."""
    db.run("CREATE TABLE costly (id int, load int)")
    nlong = 0
    for seed in range(30):
        random = Random(seed)
        edges = [(pins, weight * DRAWS[draw](random)) for pins, weight in random_edges(random, 9)]
        edges += [((v, 9), DRAWS[draw](random)) for v in range(9)]
        values = {s: cut_value(edges, s) for s in subsets(range(9))}
        ranked = sorted(range(9), key=lambda v: -values[frozenset([v])])
        loads = {v: rank + random.randint(0, 1) for rank, v in enumerate(ranked)}
        db.fill("edges", [(*pins, weight) for pins, weight in edges])
        db.fill("costly", list(loads.items()))
        rows = db.run("SELECT * FROM ssfm_frontier('edges', 'sum(load)', NULL, 'costly')")
        expected = frontier_rows(values, {s: sum(map(loads.get, s)) for s in values})
        if draw in EXACT_DRAWS:
            assert rows == expected, seed
        for limit, least, *_ in expected:
            _, value, _, members = [row for row in rows if row[0] <= limit][-1]
            assert value == values[frozenset(map(int, members))] <= least * Decimal("1.000000001")
        nlong += len(rows) > 4
    assert nlong > 5


def test_distance(db):
    for seed in range(200):
        random = Random(seed)
        n = random.randint(3, 8)
        pairs = [(v, random.randrange(v)) for v in range(1, n)]
        pairs += [random.sample(range(n), 2) for _ in range(n)]
        case = Case(db, seed, edges=[(ends, Decimal(random.randint(0, 4)) / 10) for ends in pairs])
        graph = networkx.MultiGraph([(*ends, {"weight": weight}) for ends, weight in case.edges])
        far = dict(networkx.all_pairs_dijkstra_path_length(graph))
        values = case.values(lambda s: max(far[a][b] for a in s for b in case.everything - s))
        text, feasible = case.constraint()
        rows = db.run("SELECT * FROM ssfm_minimize_distance('edges', %s, 'vertices')", text)
        assert rows == expected_rows(values, feasible), seed


def coverage_table(case):
    """The weight of the edges that a set touches, less loads, for every set."""
    ids = sorted(case.listed)
    return {
        frozenset(s): sum(weight for ends, weight in case.edges if set(ends) & set(s))
        - sum(case.rows[v]["load"] for v in s)
        + 5
        for size in range(len(ids) + 1)
        for s in combinations(ids, size)
    }


@pytest.mark.parametrize("engine", ["auto", "reference"])
@pytest.mark.parametrize(
    "kind", ["symmetric", "crossing", "posimodular", "pairwise", "connectivity"]
)
def test_callers_functions(db, kind, engine):
    db.run(f"SET ssfm.engine = {engine}")
    for seed in range(100):
        case = Case(db, seed, hyper=True, outside=kind == "posimodular", most=7)
        text, feasible = case.constraint(own_edges=False)
        if kind == "pairwise":
            values = case.values(lambda s: max(cut_value([edge], s) for edge in case.edges))
        elif kind == "connectivity":
            g, whole = coverage_table(case), frozenset(case.listed)
            values = case.values(lambda s: g[s] + g[whole - s] - g[whole] - g[frozenset()])
            db.fill("f", [(sorted(s), value) for s, value in g.items()])
        else:
            # Less a constant, with f still 0 on the empty set, a cut is only crossing submodular.
            shift = 1000 if kind == "crossing" else 0
            values = case.values(lambda s: cut_value(case.edges, s) - shift, kind == "posimodular")
            for s in values if kind == "posimodular" else []:
                values[s] += sum(case.rows[v]["load"] for v in s) / 4
            db.fill("f", [(sorted(s), value) for s, value in values.items()])
        expected = [(i, float(v), size, s) for i, v, size, s in expected_rows(values, feasible)]
        if kind == "connectivity":
            # It is a difference of rounded numbers.
            expected = [(i, pytest.approx(v, abs=1e-12), size, s) for i, v, size, s in expected]
        query = "SELECT * FROM ssfm_minimize_function(%s, %s, 'vertices', %s, %s)"
        function = "d(int[], int[])" if kind == "pairwise" else "f(int[])"
        arguments = (function, text, kind.replace("crossing", "symmetric"))
        assert db.run(query, *arguments, False) == expected, seed
        one = db.run(query, *arguments, True)
        assert len(one) == min(1, len(expected))
        assert all(row[1:] in [other[1:] for other in expected] for row in one)


def test_discrete_information(db):
    db.run("CREATE TABLE samples (" + ", ".join(f'"{v}" text' for v in range(6)) + ")")
    for seed in range(100):
        random = Random(seed)
        case = Case(db, seed, outside=False, edges=[((0, 5), 1)])
        samples = []
        for _ in range(random.randint(2, 40)):
            row = [random.choice([None, "x", "y"])]
            for _ in range(5):
                row.append(row[-1] if random.random() < 0.6 else random.choice([None, "x"]))
            samples.append(row)
        db.fill("samples", samples)

        def entropy(s):
            counts = Counter(tuple(row[v] for v in s) for row in samples).values()
            return -sum(c * math.log2(c / len(samples)) for c in counts) / len(samples)

        whole = entropy(case.listed)
        values = case.values(lambda s: round(entropy(s) + entropy(case.listed - s) - whole, 9))
        text, feasible = case.constraint(own_edges=False)
        if "others" in text:
            text = text.replace("'others'", "'SELECT source::text, target::text FROM others'")
        columns = ", ".join(name for name in case.rows[0] if name != "id")
        query = "SELECT * FROM ssfm_minimize_information('samples', %s, %s, 'discrete')"
        rows = db.run(query, text, f"SELECT id::text, {columns} FROM vertices")
        expected = expected_rows(values, feasible)
        assert rows == [(i, pytest.approx(v, abs=1e-8), size, s) for i, v, size, s in expected]


def test_row_order_does_not_matter(db):
    calls = [
        "ssfm_minimize(%(edges)s, 'count(*) <= 3')",
        "ssfm_extreme_sets(%(edges)s)",
        "ssfm_frontier(%(edges)s)",
        "ssfm_separate(%(edges)s, '{0}', '{1}')",
        "ssfm_around(%(edges)s, '{0}')",
        "ssfm_shortfalls(%(edges)s, '(id & 3) * 3 - 5')",
        "ssfm_pockets(%(edges)s)",
        "ssfm_partition(%(edges)s, parts => 4)",
        "ssfm_cut_edges(%(edges)s, '{0,1}')",
        "ssfm_dot(%(edges)s, '{0,1}', 2)",
        "ssfm_minimize_information(%(edges)s)",
        "ssfm_minimize_information(%(edges)s, model => 'discrete')",
    ]
    for seed in range(20):
        Case(db, seed, edges=random_edges(Random(seed), 30))
        for call in calls:
            orders = [f"'SELECT * FROM edges ORDER BY {key}'" for key in ("1, 2", "3 DESC, 2, 1")]
            first, second = (db.run("SELECT * FROM " + call % {"edges": e}) for e in orders)
            assert first == second, (seed, call)
