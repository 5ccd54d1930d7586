"""What the search for a split owes beside feasible rows: few moves, and true progress notices."""

import re
from collections import deque
from decimal import Decimal
from itertools import product
from random import Random

import pytest

NO_EDGES = "SELECT 0 AS source, 0 AS target WHERE false"
PAIRS = """SELECT a.id AS source, b.id AS target, {} AS weight FROM nodes AS a, nodes AS b
    WHERE a.id % 100 IN (2, 6) AND (b.id, b.home) = (a.id + 1, a.home)"""

# Columns over ids, their number, the parts' limits and number, and the fewest moves that meet them.
OVERLOADS = {
    "one large": ("id / 9 AS home, CASE id WHEN 0 THEN 90 ELSE 5 END", 10, "sum(gb) <= 115", 2, 1),
    "swaps": (
        "id / 10 AS home, CASE WHEN id < 10 THEN 9 ELSE 4 END",
        50,
        "sum(gb) <= 50 AND count(*) = 10",
        5,
        16,
    ),
    "drained": (
        "(id / 3 + id % 3) % 8 AS home, 1",
        672,
        "count(*) <= 96 AND count_per(id / 3) <= 1",
        7,
        84,
    ),
    "few large": (
        "id / 100 AS home, CASE id % 100 WHEN 50 THEN 60 ELSE 1 END",
        1000,
        "sum(gb) <= 130",
        20,
        10,
    ),
}


@pytest.mark.parametrize("name", OVERLOADS)
@pytest.mark.parametrize(
    "edges, move_cost",
    [(NO_EDGES, None), (PAIRS.format(1), "0"), (PAIRS.format("1 / (a.id + 1)::float8"), None)],
    ids=["no edges", "whole", "floats"],
)
def test_free_moves_are_not_wasted(db, name, edges, move_cost):
    columns, n, limits, nparts, least = OVERLOADS[name]
    db.run(f"CREATE TABLE nodes AS SELECT id, {columns} AS gb FROM generate_series(0, {n - 1}) id")
    query = """SELECT count(*) FILTER (WHERE moved)
        FROM ssfm_assign(%s, %s, 'nodes', %s, 'home', move_cost => %s)"""
    parts = f"SELECT generate_series(0, {nparts - 1}) AS id"
    assert db.value(query, edges, limits, parts, move_cost) == least


def test_of_equal_costs_the_fewest_moves_win(db):
    """Against exhaustive search, with move costs that are often 0 and often tie."""
    db.run("CREATE TABLE nodes (id int, gb int, fee int, home int)")
    db.run("CREATE TABLE links (source int, target int)")
    query = """SELECT part::int FROM ssfm_assign('links', %s, 'nodes', 'VALUES (0), (1), (2)',
        'home', move_cost => 'fee')"""
    for seed in range(60):
        random = Random(seed)
        sizes, fees, homes = (random.choices(pool, k=6) for pool in ([1, 2], [0, 0, 1, 2], [0, 1]))
        links = [random.sample(range(6), 2) for _ in range(seed % 4 + 1)]
        most = sum(sizes) // 3 + 2
        db.fill("nodes", list(zip(range(6), sizes, fees, homes)))
        db.fill("links", list(map(tuple, links)))

        def rank(split):
            paid = [fee for fee, home, part in zip(fees, homes, split) if home != part]
            return sum(split[a] != split[b] for a, b in links) + sum(paid), len(paid)

        def fits(split):
            return all(sum(x for x, p in zip(sizes, split) if p == q) <= most for q in range(3))

        found = [part for part, in db.run(query, f"sum(gb) <= {most}")]
        assert rank(found) == min(map(rank, filter(fits, product(range(3), repeat=6)))), seed


def best_values(db, query):
    db.connection.notices = notices = deque()
    db.run("SET ssfm.progress_interval = 1")
    rows = db.run(query)
    found = [re.search(r"% done, best value so far (\S+)", notice) for notice in notices]
    return rows, [Decimal(match[1]) for match in found if match], "".join(notices)


MESH = """CREATE TABLE mesh AS SELECT i AS source, (i + step) % 1500 AS target, 0.125 AS weight
    FROM generate_series(0, 1499) AS i, unnest('{1,37}'::int[]) AS step"""


@pytest.mark.parametrize(
    "arguments",
    ["parts => 7", "'count(*) <= 200 AND connected()'", "'count_per(id / 3) <= 2', parts => 3"],
)
def test_progress_gives_the_total_value_of_a_split(db, arguments):
    db.run(MESH)
    query = f"SELECT sum(value) FROM ssfm_partition('mesh', {arguments}, effort => 4)"
    [(total,)], values, _ = best_values(db, query)
    assert values == sorted(values, reverse=True) and all(4 * value % 1 == 0 for value in values)
    assert total <= values[-1] <= total * Decimal("1.1")


def test_progress_gives_the_crossing_weight_of_a_placement(db):
    db.run(MESH)
    query = "SELECT count(*) FROM ssfm_assign('mesh', start => 'id % 5', effort => 4)"
    _, values, notices = best_values(db, query)
    before, after = map(
        Decimal, re.search(r"weight (\S+) before and (\S+) after", notices).groups()
    )
    assert max(values) <= before and abs(values[-1] - after) <= after / 10
