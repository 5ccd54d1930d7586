"""What the search for a split owes beside feasible rows: tight fits, few moves, true notices."""

import re
from collections import Counter, deque
from decimal import Decimal
from itertools import product
from random import Random

import pytest

import fewest_moves
import planted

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
    "added": (
        "id % 6 AS home, 1",
        960,
        "count_per(id / 2) <= 1 AND count_per(id / 24) <= 3",
        8,
        240,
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


@pytest.mark.parametrize("name", OVERLOADS)
def test_max_moved_may_be_the_fewest_moves(db, name):
    columns, n, limits, nparts, least = OVERLOADS[name]
    db.run(f"CREATE TABLE nodes AS SELECT id, {columns} AS gb FROM generate_series(0, {n - 1}) id")
    query = """SELECT count(*) FILTER (WHERE moved)
        FROM ssfm_assign(%s, %s, 'nodes', %s, 'home', max_moved => %s)"""
    parts = f"SELECT generate_series(0, {nparts - 1}) AS id"
    assert db.value(query, NO_EDGES, limits, parts, f"count(*) <= {least}") == least


@pytest.mark.parametrize(
    "seed, largest",
    [(42192, 30_000), (45616, 30_000), (43121, 30_000), (43172, 30_000), (40151, 100_000)],
    ids=["thin parts", "strays in pairs", "copies", "ports", "window"],
)
def test_strays_are_sent_home_with_no_move_to_spare(db, seed, largest):
    finding = planted.try_case(db.cursor, seed, largest, varied=True)
    assert "max_moved" in finding.terms
    assert finding.ratio is not None and finding.ratio <= 1.05


def test_load_passes_through_full_zones_in_few_moves(db):
    fleet = fewest_moves.draw("zones", 203)
    for table in fleet.tables():
        planted.store(db.cursor, *table)
    assert db.value(fleet.query()) <= 1.02 * fleet.fewest_moves()


def shares_of(random, total, count):
    """Unequal whole numbers with that total."""
    drawn = [random.uniform(1, 6) for _ in range(count)]
    shares = [int(total * x / sum(drawn)) for x in drawn]
    return [total - sum(shares[1:]), *shares[1:]]


def store_columns(db, *columns):
    db.run("CREATE TABLE nodes (id int, a int, b int, c int)")
    padded = [*columns, [], []][:3]
    query = "INSERT INTO nodes SELECT * FROM unnest(%s, %s::int[], %s::int[], %s::int[])"
    db.run(query, [*range(len(columns[0]))], *padded)


@pytest.mark.parametrize("seed", range(3))
def test_bins_that_three_items_fill_exactly(db, seed):
    random = Random(seed)
    pairs = [(random.randint(760, 980), random.randint(500, 600)) for _ in range(14)]
    store_columns(db, [size for a, b in pairs for size in (a, b, 2000 - a - b)])
    query = "SELECT count(*) FROM ssfm_partition(%s, 'sum(a) <= 2000', 'nodes', 14)"
    assert db.value(query, NO_EDGES) == 14


@pytest.mark.parametrize("seed", range(3))
def test_bins_that_are_nearly_full_of_three_sums(db, seed):
    random = Random(seed)
    store_columns(db, *([x for _ in range(24) for x in shares_of(random, 490, 5)] for _ in "abc"))
    limits = " AND ".join(f"sum({column}) <= 500" for column in "abc")
    assert (
        db.value("SELECT count(*) FROM ssfm_partition(%s, %s, 'nodes', 24)", NO_EDGES, limits) == 24
    )


@pytest.mark.parametrize("floor", [0, 0.97], ids=["rooms", "ranges"])
@pytest.mark.parametrize("seed", range(4))
def test_spans_of_days_go_to_servers_of_three_sizes(db, seed, floor):
    """The days come in runs, each of which fills one server to within 3%."""
    random = Random(seed)
    rooms = random.choices([400, 900, 1500], k=60)
    runs = [shares_of(random, room, room // 100) for room in rooms]
    days = [
        100 * i + day for i, run in enumerate(runs) for day in random.sample(range(100), len(run))
    ]
    store_columns(db, days, [gb for run in runs for gb in run])
    db.run("CREATE TABLE servers (id int, room int)")
    db.fill("servers", list(enumerate(sorted(rooms))))
    limits = "max(a) - min(a) < 103 AND sum(b) <= part.room * 1.03"
    limits += f" AND sum(b) >= part.room * {floor}" if floor else ""
    query = f"""WITH parts AS (
            SELECT part::int AS id, max(a) - min(a) AS span, sum(b) AS gb, count(*)
            FROM ssfm_assign(%s, %s, 'nodes', 'servers') AS plan
            JOIN nodes ON nodes.id = plan.id::int GROUP BY part)
        SELECT bool_and(span < 103 AND gb BETWEEN room * {floor} AND room * 1.03), sum(count)
        FROM servers JOIN parts USING (id)"""
    assert db.run(query, NO_EDGES, limits) == [(True, len(days))]


@pytest.mark.parametrize(
    "seed, largest",
    [(52191, 100_000), (61309, 20_000), (40349, 100_000), (66073, 30_000)],
    ids=["whole values", "pieces given up", "annealed", "through a leaf"],
)
def test_a_start_that_no_repair_mends_is_rescued(db, seed, largest):
    assert planted.try_case(db.cursor, seed, largest, varied=True).ratio is not None


@pytest.mark.parametrize("seed", range(6))
def test_connected_parts_within_windows_that_the_edges_hide(db, seed):
    """Each run of 40 ids is a tree, and most edges join two runs."""
    random = Random(seed)
    trees = [(v, random.randrange(v // 40 * 40, v)) for v in range(240) if v % 40 > 0]
    db.run("CREATE TABLE links (source int, target int)")
    db.fill("links", trees + [tuple(random.sample(range(240), 2)) for _ in range(480)])
    query = "SELECT members::int[] FROM ssfm_partition('links', %s, parts => 6)"
    found = db.run(query, "max(id) - min(id) < 40 AND connected()")
    assert sorted(found) == [([*range(v, v + 40)],) for v in range(0, 240, 40)]


@pytest.mark.parametrize("seed", range(3))
def test_bins_of_four_items_with_two_percent_to_spare(db, seed):
    random = Random(seed)
    store_columns(db, *([x for _ in range(24) for x in shares_of(random, 980, 4)] for _ in "abc"))
    limits = " AND ".join(f"sum({column}) <= 1000" for column in "abc")
    query = "SELECT count(*) FROM ssfm_partition(%s, %s, 'nodes', 24)"
    assert db.value(query, NO_EDGES, limits) == 24


def test_lower_limits_leave_time_to_place_those_in_conflict(db):
    assert planted.try_case(db.cursor, 70131, 100_000, varied=True).ratio == 1


def test_a_part_that_is_short_draws_from_afar(db):
    assert planted.try_case(db.cursor, 51096, 100_000, varied=True).ratio == 1


def test_rings_that_fill_the_parts_exactly_stay_whole(db):
    """That is bin packing, so a few may be missed: half as many as release 0.3.0 misses."""
    rings = """SELECT g * 100 + i AS source, g * 100 + (i + 1) % size AS target
        FROM unnest(ARRAY{}) WITH ORDINALITY AS t (size, g), generate_series(0, size - 1) AS i"""
    query = "SELECT sum(value) FROM ssfm_partition(%s, parts => %s)"
    ncut = 0
    for seed in range(100, 200):
        random = Random(seed)
        pairs = [(random.randint(3, 10), random.randint(3, 10)) for _ in range(2 + seed % 4)]
        sizes = [size for a, b in pairs for size in (a, b, 24 - a - b)]
        random.shuffle(sizes)
        ncut += db.value(query, rings.format(sizes), len(pairs)) > 0
    assert ncut <= 8


@pytest.mark.parametrize("seed", range(2))
def test_many_small_districts_within_one_percent(db, seed):
    """Each row of the grid is one."""
    random = Random(seed)
    store_columns(db, [x for _ in range(25) for x in shares_of(random, 10_000, 14)])
    grid = """SELECT id AS source, id + step AS target FROM nodes, unnest('{1,14}'::int[]) step
        WHERE id + step < 350 AND (step > 1 OR id % 14 < 13)"""
    limits = "connected() AND sum(a) BETWEEN 9900 AND 10100"
    assert db.value("SELECT count(*) FROM ssfm_partition(%s, %s, 'nodes', 25)", grid, limits) == 25


def test_an_open_count_does_not_stop_at_the_first_that_works(db):
    """No part can hold two cliques, and one is too small alone. Eight parts are best."""
    ring = """SELECT c * 8 + i AS source, c * 8 + j AS target
        FROM generate_series(0, 11) c, generate_series(0, 7) i, generate_series(i + 1, 7) j
        UNION ALL SELECT c * 8, (c + 1) % 12 * 8 + 1 FROM generate_series(0, 11) c"""
    query = "SELECT sum(value) FROM ssfm_partition(%s, 'count(*) BETWEEN 9 AND 15', parts => %s)"
    assert db.value(query, ring, None) < min(db.value(query, ring, n) for n in (7, 9, 10))


@pytest.mark.parametrize(
    "limits",
    [
        "max(id) - min(id) <= 4 AND count(*) >= 2",
        "count_per(id / 5) <= 1 AND count(*) >= 2",
        "count(DISTINCT id / 6) <= 1 AND count(*) >= 3 AND connected()",
        "independent('SELECT i / 30 AS source, i % 30 AS target FROM generate_series(0, 899) i"
        " WHERE i / 30 < i % 30 AND i / 150 = i % 30 / 5') AND count(*) >= 2",
        "sum(CASE id WHEN 0 THEN -1 ELSE 1 END) <= 5",
    ],
)
def test_an_open_count_with_lower_limits_grows_as_the_terms_need(db, limits):
    path = "SELECT i AS source, i + 1 AS target FROM generate_series(0, 28) i"
    query = "SELECT count(*) FROM ssfm_partition(%s, %s, 'SELECT generate_series(0, 29) AS id')"
    assert db.value(query, path, limits) >= 5


def test_an_open_count_packs_many_parts_with_copies_apart(db):
    query = """SELECT count(*) FROM ssfm_partition(%s, 'count(*) <= 20 AND count_per(id / 3) <= 1',
        'SELECT generate_series(0, 23999) AS id')"""
    assert db.value(query, NO_EDGES) == 1200


def store_quadrants(db):
    """A grid of 40 by 40, with a third of each quadrant in each of three zones."""
    db.run(
        """CREATE TABLE nodes AS SELECT id, id % 40 / 20 + id / 800 * 2 AS home, id % 3 AS zone
            FROM generate_series(0, 1599) id;
        CREATE TABLE links AS SELECT id AS source, id + step AS target
            FROM nodes, unnest('{1,40}'::int[]) step
            WHERE id + step < 1600 AND (step > 1 OR id % 40 < 39)"""
    )


def test_a_start_gives_up_whole_values(db):
    store_quadrants(db)
    query = """SELECT count(*) FILTER (WHERE moved) FROM ssfm_assign('links',
        'count(DISTINCT zone) <= 2', 'nodes', start => 'home', max_moved => 'count(*) <= 560')"""
    assert 532 <= db.value(query) <= 560


def test_an_added_part_is_compact_with_no_move_to_spare(db):
    """Each quadrant must give up 49. A corner of 7 by 7 from each adds 56 to the cut of 80."""
    store_quadrants(db)
    query = """WITH plan AS MATERIALIZED (
            SELECT id::int, part FROM ssfm_assign('links', 'count(*) <= 351', 'nodes',
                'SELECT generate_series(0, 4) AS id', 'home', max_moved => 'count(*) <= 196'))
        SELECT count(*) FROM links, plan a, plan b
        WHERE (source, target) = (a.id, b.id) AND a.part <> b.part"""
    assert db.value(query) <= 1.05 * 136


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


def moves_to_meet(db, limits, nparts):
    query = """SELECT count(*) FILTER (WHERE moved)
        FROM ssfm_assign(%s, %s, 'nodes', %s, 'a', move_cost => '1')"""
    return db.value(query, NO_EDGES, limits, f"SELECT generate_series(0, {nparts - 1}) AS id")


@pytest.mark.parametrize("seed", range(3))
def test_topics_are_evened_out_by_the_fewest_moves(db, seed):
    """Each topic must have 4 in each part, so just those over that must move."""
    random = Random(seed)
    homes = [random.randrange(14) for _ in range(18 * 4 * 80)]
    topics = [v // (18 * 4) for v in range(len(homes))]
    store_columns(db, homes, topics)
    fewest = sum(max(count - 4, 0) for count in Counter(zip(homes, topics)).values())
    assert moves_to_meet(db, "count(*) <= 320 AND count_per(b) <= 4", 18) == fewest


def test_a_part_with_too_many_values_gives_up_the_rarest(db):
    """Each part has ten members of each of its 30 values, and 20 strays."""
    values = [v // 10 for v in range(6000)]
    homes = [value // 30 for value in values]
    strays = range(0, 6000, 15)
    for v in strays:
        homes[v] = (homes[v] + 1 + v // 15 % 19) % 20
    store_columns(db, homes, values)
    assert moves_to_meet(db, "count(DISTINCT b) <= 30", 20) == len(strays)


@pytest.mark.parametrize("seed", range(3))
def test_three_sums_fit_with_a_twentieth_of_a_vertex_to_spare(db, seed):
    """Only swaps of vertices that are nearly alike lead there."""
    random = Random(seed)
    store_columns(
        db, *([x for _ in range(40) for x in shares_of(random, 60_000, 60)] for _ in range(3))
    )
    limits = " AND ".join(f"sum({column}) <= 60050" for column in "abc")
    query = "SELECT count(*) FROM ssfm_partition(%s, %s, 'nodes', 40)"
    assert db.value(query, NO_EDGES, limits) == 40


@pytest.mark.parametrize("length, count", [(10, 3), (3, 10), (40, 25)])
def test_an_open_count_gives_each_component_a_connected_part(db, length, count):
    paths = f"""SELECT i AS source, i + 1 AS target
        FROM generate_series(0, {length * count - 1}) i WHERE i % {length} < {length - 1}"""
    query = "SELECT count(*), sum(value) FROM ssfm_partition(%s, %s)"
    assert db.run(query, paths, "connected() AND count(*) >= 2") == [(count, 0)]
    halves = f"connected() AND count(*) BETWEEN {length // 3} AND {length * 2 // 3}"
    assert db.run(query, paths, halves) == [(2 * count, 2 * count)]


@pytest.mark.parametrize("floor", ["sum(a) >= 0", "sum(a - 1) >= 0", "sum(-a) <= 0"])
@pytest.mark.parametrize("most", [241, 299])
def test_a_floor_that_is_easy_to_meet_leaves_enough_parts(db, floor, most):
    store_columns(db, [v % 10 for v in range(600)])
    path = "SELECT id AS source, id + 1 AS target FROM nodes WHERE id < 599"
    query = "SELECT count(*), sum(value) FROM ssfm_partition(%s, %s, 'nodes')"
    assert db.run(query, path, f"count(*) <= {most} AND {floor}") == [(3, 4)]
