"""ssfm_partition: its promises, and how often it equals exhaustive search."""

from fractions import Fraction
from functools import lru_cache
from math import inf
from random import Random

import networkx
import pytest

import planted
import terms
from exhaustive import DRAWS, Case, NumberCase, cut_value, subsets
from support import some_of

pytestmark = pytest.mark.sampled

PATH = "SELECT i AS source, i + 1 AS target FROM generate_series(1, 9) AS i"
CHECK_VIOLATION = "23514"


def checked_total(rows, vertices, feasible, value):
    parts = [frozenset(map(int, row[3])) for row in rows]
    assert sorted(v for part in parts for v in part) == sorted(vertices)
    assert all(map(feasible, parts))
    assert rows == [
        (number, value(part), len(part), list(map(str, sorted(part))))
        for number, part in enumerate(sorted(parts, key=min), 1)
    ]
    return sum(map(value, parts))


def least_total(vertices, values, most):
    """`values` has the feasible sets."""

    @lru_cache(None)
    def least(rest, most):
        if not rest or most == 0:
            return inf if rest else 0
        first = min(rest)
        totals = [
            (v, least(rest - s, most - 1)) for s, v in values.items() if first in s and s <= rest
        ]
        return min((v + other for v, other in totals if other != inf), default=inf)

    return least(frozenset(vertices), most)


@pytest.mark.parametrize("hyper", [False, True])
def test_mixed_constraints_against_exhaustive_search(term_db, hyper):
    outcomes = []
    for seed in range(some_of(600)):
        case = Case(term_db, seed, hyper, most=9)
        text, feasible = case.constraint()
        most = case.random.choice([None, None, 2, 3, 4])
        call = ("SELECT * FROM ssfm_partition(%s, %s, 'vertices', %s)", case.table, text, most)
        unfit = [v for v in sorted(case.listed) if not feasible([v])]
        if unfit:
            assert f'vertex "{unfit[0]}" breaks' in str(term_db.error(*call)), (seed, text)
            continue
        values = {s: cut_value(case.edges, s) for s in subsets(case.listed) if feasible(s)}
        best = least_total(case.listed, values, most or 9)
        error = term_db.error(*call)
        if error:
            assert error.pgcode == CHECK_VIOLATION and most is not None, (seed, text)
            assert best == inf or "exists" not in str(error), (seed, text)
            outcomes.append(best == inf)
            continue
        rows = term_db.run(*call)
        assert len(rows) <= (most or 9)
        total = checked_total(rows, case.listed, values.__contains__, values.get)
        if len(rows) > 1:
            outcomes.append(total == best)
    print(f"{sum(outcomes)} of {len(outcomes)} equal exhaustive search")
    assert len(outcomes) > some_of(150) and sum(outcomes) >= 0.95 * len(outcomes)


@pytest.mark.parametrize("draw", DRAWS)
def test_any_numbers(db, draw):
    for seed in range(25):
        case = NumberCase(db, seed, draw, hyper=seed % 3 == 0)
        chosen = [max(case.amounts, key=case.amounts.get), seed % 4]
        limit = db.value(
            "SELECT sum(amount::text::numeric) FROM vertices WHERE id = ANY(%s)", chosen
        )
        query = "SELECT * FROM ssfm_partition('edges', %s, 'vertices', NULL, %s)"
        totals = [
            checked_total(
                db.run(query, f"sum(amount) <= {limit}", effort),
                case.amounts,
                lambda part: case.total(part) <= Fraction(limit),
                case.cut,
            )
            for effort in (1, 3)
        ]
        assert totals[1] <= totals[0], seed


def load_graph(db, graph):
    db.run("DROP TABLE IF EXISTS links; CREATE TABLE links (source int, target int)")
    db.fill("links", list(graph.edges))
    return lambda part: networkx.cut_size(graph, part)


@pytest.mark.parametrize("kind", range(terms.NKINDS))
def test_each_term_on_several_levels(term_db, kind):
    """Also in two orders of the rows. Vertices that are infeasible alone are left out."""
    graph = networkx.random_geometric_graph(1300, 0.04, seed=kind)
    case = Case(term_db, kind, outside=False, edges=[(pins, 1) for pins in graph.edges])
    text, feasible = case.constraint(kind)
    fit = [v for v in case.listed if feasible([v])]
    term_db.run("DELETE FROM vertices WHERE id <> ALL(%s::int[])", fit)
    for call in ("ssfm_partition", "ssfm_pockets"):
        first, second = (
            term_db.run(
                f"SELECT * FROM {call}(%s, %s, %s)",
                f"SELECT * FROM edges ORDER BY {order}",
                f"({text}) AND count(*) <= 400",
                f"SELECT * FROM vertices ORDER BY {order}",
            )
            for order in ("1, 2", "2 DESC, 1 DESC")
        )
        assert first == second, text
        assert all(feasible(list(map(int, row[-1]))) for row in first), text
        if call == "ssfm_partition":
            checked_total(
                first, fit, lambda part: len(part) <= 400, lambda s: networkx.cut_size(graph, s)
            )


@pytest.mark.parametrize("n, nparts", [(2, 1), (9, 9), (10, 4), (150, 100), (3000, 7), (3000, 300)])
def test_even_parts(db, n, nparts):
    graph = networkx.barabasi_albert_graph(n, 1 + n // 100 % 3, seed=n)
    value, largest = load_graph(db, graph), -(-n // nparts) * 103 // 100
    totals = []
    for effort in (1, 2, 4):
        rows = db.run(
            "SELECT * FROM ssfm_partition('links', parts => %s, effort => %s)", nparts, effort
        )
        assert len(rows) == nparts
        totals.append(checked_total(rows, graph, lambda part: len(part) <= largest, value))
    assert totals == sorted(totals, reverse=True)


def test_planted_groups_and_multiway_cut(db):
    graph = networkx.planted_partition_graph(6, 400, 0.03, 0.0002, seed=1)
    value = load_graph(db, graph)
    planted = sum(map(value, graph.graph["partition"]))
    rows = db.run("SELECT * FROM ssfm_partition('links', parts => 6)")
    assert checked_total(rows, graph, lambda part: len(part) <= 412, value) <= planted

    # Plain terminals are cheapest to cut off alone, and well-tied ones take their groups along.
    terminals = set(range(0, 2400, 400))
    alone = sum(map(graph.degree, terminals))
    for hubs in (False, True):
        graph.add_edges_from((v - v % 400, v) for v in graph if hubs and v % 400)
        value = load_graph(db, graph)
        rows = db.run(
            "SELECT * FROM ssfm_partition('links', 'count(*) FILTER (WHERE id % 400 = 0) <= 1')"
        )
        total = checked_total(rows, graph, lambda part: len(part & terminals) == 1, value)
        assert total <= (planted if hubs else 2 * alone)


@pytest.mark.parametrize("nparts, size", [(3, 3), (5, 3), (8, 4), (20, 10), (6, 500)])
def test_packings_with_no_slack(db, nparts, size):
    for seed in range(5):
        random, loads = Random(seed), []
        for _ in range(nparts):
            marks = [0, *sorted(random.sample(range(1, 30 * size), size - 1)), 30 * size]
            loads += [end - start for start, end in zip(marks, marks[1:])]
        random.shuffle(loads)
        graph = networkx.gnm_random_graph(len(loads), 2 * len(loads), seed=seed)
        value = load_graph(db, graph)
        db.run("DROP TABLE IF EXISTS nodes; CREATE TABLE nodes (id int, load int)")
        db.fill("nodes", list(enumerate(loads)))
        rows = db.run(
            "SELECT * FROM ssfm_partition('links', %s, 'nodes', %s)",
            f"sum(load) <= {30 * size}",
            nparts,
        )
        checked_total(rows, graph, lambda part: sum(loads[v] for v in part) == 30 * size, value)


@pytest.mark.parametrize(
    "constraint, nparts, feasible",
    [
        ("count(DISTINCT id % 8) <= 2", 4, lambda part: len({v % 8 for v in part}) <= 2),
        ("max(id) - min(id) < 500", 5, lambda part: max(part) - min(part) < 500),
        ("count_per(id / 3) <= 1", 3, lambda part: len({v // 3 for v in part}) == len(part)),
    ],
)
def test_few_splits_are_feasible(db, constraint, nparts, feasible):
    graph = networkx.random_regular_graph(4, 2400, seed=2)
    value = load_graph(db, graph)
    rows = db.run("SELECT * FROM ssfm_partition('links', %s, parts => %s)", constraint, nparts)
    assert len(rows) == nparts
    checked_total(rows, graph, feasible, value)


def test_untied_vertices_share_parts(db):
    query = "SELECT count(*) FROM ssfm_partition(%s, 'count(*) <= 100', %s)"
    assert db.value(query, PATH, "SELECT generate_series(1, 1000) AS id") == 10


@pytest.mark.parametrize(
    "arguments, code, message",
    [
        ("NULL", "22004", 'needs "subject_to" or "parts"'),
        ("parts => 0", "22023", '"parts" must be at least 1'),
        ("parts => 2, effort => 0", "22023", '"effort" must be at least 1'),
        ("parts => 11", "22023", "cannot split 10 vertices into 11 parts"),
        ("'sum(id) <= 8'", CHECK_VIOLATION, 'vertex "9" breaks'),
        ("'count(*) <= 0'", CHECK_VIOLATION, 'vertex "1" breaks'),
        ("'count(*) <= 3', parts => 3", CHECK_VIOLATION, 'Raise "parts" to at least 4'),
        ("'max(id) - min(id) < 2', parts => 3", CHECK_VIOLATION, 'Raise "parts" to at least 5'),
        (
            "'count(*) <= 2 OR count(*) <= 1', 'SELECT generate_series(1, 30) AS id', 3",
            CHECK_VIOLATION,
            "the upper limits need at least 15 parts",
        ),
        (
            "'sum(id) <= 30 OR count(*) <= 1', 'SELECT generate_series(1, 30) AS id', 3",
            CHECK_VIOLATION,
            "found no split into 3 parts; the fewest reached is 16",
        ),
    ],
)
def test_errors(db, arguments, code, message):
    error = db.error(f"SELECT * FROM ssfm_partition('{PATH}', {arguments})")
    assert error.pgcode == code and message in str(error)


def test_a_fickle_test_gives_no_infeasible_row(db):
    db.run("CREATE FUNCTION odd(int[]) RETURNS boolean RETURN cardinality($1) IN (1, 2, 4, 5)")
    load_graph(db, networkx.random_geometric_graph(60, 0.3, seed=1))
    query = "SELECT size FROM ssfm_partition('links', 'satisfies(''odd'')')"
    error = db.error(query)
    assert (
        "refused a subset" in str(error)
        if error
        else {(1,), (2,), (4,), (5,)} >= set(db.run(query))
    )


CHAIN = """SELECT i AS source, i + 1 AS target, CASE WHEN i % 100 = 99 THEN 1 ELSE 100 END AS weight
    FROM generate_series(0, 798) AS i UNION ALL """
CHAIN_CUT = "SELECT sum(value) / 2 FROM ssfm_partition(%s, 'count(*) <= 110', parts => 8)"


@pytest.mark.parametrize(
    "heavy",
    [
        "SELECT 0, 1, 1e18::bigint",
        "SELECT 0, 1, 1e300::float8",
        "SELECT i, i + 1, 10::numeric ^ (9 * i) FROM generate_series(2, 9) AS i",
        "SELECT i, i + 1, 5::numeric ^ i FROM generate_series(1, 30) AS i",
        "SELECT i, i + 1, 1e30 FROM generate_series(0, 798) AS i WHERE i % 100 < 50",
    ],
)
def test_huge_weights_hide_no_others(db, heavy):
    pockets = "SELECT count(*) FROM ssfm_pockets(%s, 'count(*) <= 110') WHERE size = 100"
    assert (db.value(CHAIN_CUT, CHAIN + heavy), db.value(pockets, CHAIN + heavy)) == (7, 8)


def test_a_ramp_of_huge_weights_hides_no_others(db):
    ramp = "SELECT i, i + 1, 5::numeric ^ i FROM generate_series(1, 90) AS i"
    assert db.value(CHAIN_CUT, CHAIN + ramp) == 7


def test_a_huge_weight_that_must_be_cut_hides_no_others(db):
    limits = "count(*) <= 110 AND count(*) FILTER (WHERE id < 0) <= 1"
    split = "SELECT sum(value) / 2 FROM ssfm_partition(%s, %s)"
    assert db.value(split, CHAIN + "SELECT -1, -2, 1e25", limits) == 10**25 + 7


@pytest.mark.parametrize(
    "limits, term, amounts",
    [
        ("count(*) < 9 AND ({}) AND true", "sum(id * 1.5) <= (SELECT 4)", [("sum", 4.5, 4)]),
        ("(({}) and /* ) */ forest())", "every(id < 3)", []),
        ("true AND ({})", "max(id) < 3 OR count(*) < 1", [("max", 3, 3), ("count", 1, 1)]),
        ("{}", "(max(id * 2)) - min(id) <= 2", []),
        ("{}", "count_per(nullif(id < 3, true)) <= 0", [("count_per", 1, 0)]),
    ],
)
def test_an_unfit_vertex_names_its_term(db, limits, term, amounts):
    error = db.error("SELECT * FROM ssfm_partition(%s, %s)", PATH, limits.format(term))
    assert error.diag.message_primary == 'vertex "3" breaks "subject_to" on its own'
    assert error.diag.message_detail == f"It breaks the term {term}." + "".join(
        " Its %s() is %s, and the limit is %s." % amount for amount in amounts
    )


def test_a_shape_that_the_whole_graph_has_costs_one_question(db):
    grid = """SELECT i AS source, i + d AS target FROM generate_series(0, 2499) AS i,
        unnest('{1,50}'::int[]) AS d WHERE d > 1 OR i % 50 < 49"""
    for call, final_checks in (("ssfm_partition", 1), ("ssfm_pockets", 0)):
        assert db.run(f"SELECT size FROM {call}(%s, 'planar()')", grid)
        assert db.value("SELECT constraint_calls FROM ssfm_last_run()") == 1 + final_checks


@pytest.mark.parametrize("hyper", [False, True])
def test_two_terminals_get_the_minimum_cut(db, hyper):
    for seed, draw in enumerate(list(DRAWS) * 8):
        case = NumberCase(db, seed, draw, hyper)
        listed = frozenset(range(len(case.amounts) - seed % 2))
        terminals = "count(*) FILTER (WHERE id < 2) <= 1"
        vertices = f"SELECT id FROM vertices WHERE id < {len(listed)}"
        total = db.value(
            "SELECT sum(value) FROM ssfm_partition('edges', %s, %s)", terminals, vertices
        )
        sides = [side for side in subsets(listed) if side & {0, 1} == {0}]
        assert total == min(case.cut(side) + case.cut(listed - side) for side in sides), seed


def test_two_terminals_in_a_large_graph(db):
    graph = networkx.random_geometric_graph(3000, 0.04, seed=3)
    load_graph(db, graph)
    query = "SELECT value FROM ssfm_partition('links', 'count(*) FILTER (WHERE id < 2) <= 1')"
    assert db.run(query) == [(networkx.edge_connectivity(graph, 0, 1),)] * 2


GRID = """SELECT i AS source, i + d AS target FROM generate_series(0, {0} * {1} - 1) AS i,
    unnest(ARRAY[1, {1}]) AS d WHERE i + d < {0} * {1} AND (d = {1} OR i % {1} < {1} - 1)"""
NETS = "SELECT i % {0} AS edge, i AS vertex FROM generate_series(1, {0} * {1}) AS i"
RINGS = """SELECT g * 100 + i AS source, g * 100 + (i + 1) % size AS target
    FROM unnest('{9,3,11,6,5,14,4,8,12}'::int[]) WITH ORDINALITY AS t (size, g),
         generate_series(0, size - 1) AS i"""


@pytest.mark.parametrize(
    "edges, nparts, cut",
    [
        (GRID.format(1, 600), 50, 49),
        (GRID.format(9, 12), 12, 51),
        (NETS.format(3, 90), 3, 0),
        (NETS.format(5, 2000), 5, 0),
        (RINGS, 3, 0),
    ],
    ids=["path", "tiles", "nets", "huge nets", "rings"],
)
def test_exact_fits(db, edges, nparts, cut):
    assert (
        db.value("SELECT sum(value) / 2 FROM ssfm_partition(%s, parts => %s)", edges, nparts) == cut
    )


def test_one_huge_hyperedge_hides_no_pocket(db):
    pairs = f"SELECT ARRAY[source, target] AS members FROM ({GRID.format(100, 100)}) AS grid"
    huge = " UNION ALL SELECT array_agg(i) FROM generate_series(0, 9999) AS i"
    query = """SELECT avg((value - %s) / size)
        FROM (SELECT * FROM ssfm_pockets(%s, 'count(*) <= 100') LIMIT 20) AS best"""
    assert db.value(query, 1, pairs + huge) * 100 < db.value(query, 0, pairs) * 110


@pytest.mark.parametrize("first", [0, 30])
def test_planted_splits_are_found(db, first):
    """A slice of the benchmark's hunt, where there is some slack."""
    seeds = [seed for seed in range(first, first + 30) if planted.Case(seed, 600).slack >= 3]
    ratios = [planted.try_case(db.cursor, seed, 600).ratio for seed in seeds]
    assert len(ratios) >= 10 and None not in ratios
    assert sum(ratio > 1.05 for ratio in ratios) <= 2, ratios


@pytest.mark.parametrize("term", ["window", "count_per", "two colours"])
def test_a_simple_rule_always_finds_a_split(db, term):
    for seed in range(6):
        random, n, nparts = Random(seed), 900, 2 if term == "two colours" else 5 + 5 * seed
        load_graph(db, networkx.gnm_random_graph(n, 3 * n, seed=seed))
        db.run("DROP TABLE IF EXISTS nodes, rivals; CREATE TABLE nodes (id int, x int, code int)")
        db.run("CREATE TABLE rivals (source int, target int)")
        name = random.sample(range(n), n)
        db.fill("nodes", [(name[v], random.randrange(7 * nparts), v // nparts) for v in range(n)])
        pairs = [(2 * random.randrange(n // 2), 2 * random.randrange(n // 2) + 1) for _ in range(n)]
        db.fill("rivals", [(name[a], name[b]) for a, b in pairs])
        limits = {
            "window": "max(x) - min(x) < 7",
            "count_per": "count_per(code) <= 1",
            "two colours": "independent('rivals')",
        }
        query = "SELECT count(*) FROM ssfm_partition('links', %s, 'nodes', %s)"
        assert db.value(query, limits[term], nparts) == nparts
