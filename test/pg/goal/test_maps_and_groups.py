"""splits(), scatter() and modularity(), on planted cases past the exhaustive search."""

from random import Random

import networkx
import pytest

LAST = "SELECT after FROM ssfm_last_goals() ORDER BY priority"
GRID = """
    CREATE TABLE cells AS SELECT id, id % 30 AS x, id / 30 AS y, 1 + id * 7 % 5 AS people
    FROM generate_series(0, 899) AS id;
    CREATE TABLE borders AS SELECT a.id AS source, b.id AS target
    FROM cells a JOIN cells b ON b.id = a.id + 30 OR (b.id = a.id + 1 AND b.x > 0)"""


@pytest.fixture
def grid(db):
    db.run(GRID)
    return db


def assign(db, edges, subject_to, vertices, parts, objective, start=None):
    """The plan and its values."""
    call = "SELECT id::int, part FROM ssfm_assign(%s, %s, %s, %s, %s, objective => %s)"
    plan = dict(db.run(call, edges, subject_to, vertices, parts, start, objective))
    return plan, [value for (value,) in db.run(LAST)]


@pytest.mark.parametrize("scale, offset", [("1", "0"), ("1e-30", "0"), ("1e40", "1e60")])
def test_regions_follow_winding_bands(grid, scale, offset):
    band = f"((y + abs(x - 11) / 2) / 8 * 3 % 5 * {scale} + {offset})"
    nbands = grid.value("SELECT count(DISTINCT (y + abs(x - 11) / 2) / 8) + 1 FROM cells")
    assert assign(grid, "borders", "connected()", "cells", str(nbands), f"scatter({band})")[1] == [
        0
    ]


@pytest.mark.parametrize("ncolumns", [1, 2, 20])
def test_clouds_need_no_edges(db, ncolumns):
    place = "mod(id, 9) * (10 + {0}) + mod(hashint4(id + 1000 * {0}), 100) / 100.0"
    columns = [place.format(i) for i in range(ncolumns)]
    points = "SELECT generate_series(1, 2000) AS id"
    plan, _ = assign(db, None, None, points, "9", f"scatter({', '.join(columns)})")
    assert len({(id % 9, part) for id, part in plan.items()}) == len({*plan.values()}) == 9


def test_the_most_regions_above_a_floor(grid):
    floor = "connected() AND sum(people) >= 30"
    _, (count, _) = assign(
        grid, "borders", floor, "cells", "any", "parts_used() DESC, scatter(x, y)"
    )
    assert count >= 0.95 * 2700 / 30


def test_the_most_regions_on_a_large_map(db):
    db.run(
        GRID.replace("30", "200")
        .replace("899", "39999")
        .replace(" OR (b.id = a.id + 1 AND b.x > 0)", "")
    )
    db.run("INSERT INTO borders SELECT id - 1, id FROM cells WHERE x > 0")
    floor = "connected() AND sum(people) >= 150"
    _, (count,) = assign(db, "borders", floor, "cells", "any", "parts_used() DESC")
    assert count >= 0.95 * 120_000 / 150


def test_scatter_opens_parts_above_a_floor(grid):
    squares = 900 * 2 * (5**2 - 1) / 12
    _, (value,) = assign(
        grid, "borders", "connected() AND count(*) >= 25", "cells", "any", "scatter(x, y)"
    )
    assert value <= 1.15 * squares


@pytest.mark.parametrize("terms", [None, "connected()", "count(*) <= 400"])
@pytest.mark.parametrize("price, side", [(1, 3), (400, 15)])
def test_depots_open_where_they_pay(grid, terms, price, side):
    """A depot in the middle of each square of that side is one plan."""
    sites = "SELECT * FROM cells WHERE x % 3 = 1 AND y % 3 = 1"
    goal = f"{price} * parts_used() + sum(abs(x - part.x) + abs(y - part.y))"
    by_squares = price * 900 / side**2 + 900 * (side**2 - 1) / (2 * side)
    assert assign(grid, "borders", terms, "cells", sites, goal)[1][0] <= 1.01 * by_squares


def test_counties_stay_whole_where_they_can(grid):
    """The shortest borders would be straight, and these counties are not."""
    county = "x / 5 * 10 + (y + x % 5) % 30 / 5"
    _, values = assign(
        grid, "borders", "count(*) BETWEEN 150 AND 150", "cells", "6", f"splits({county}), cut()"
    )
    assert values[0] == 0


def test_teams_without_edges_stay_whole(db):
    people = "SELECT id, 'team ' || mod(id * 37, 200) AS team FROM generate_series(1, 2000) AS id"
    assert assign(db, None, "count(*) <= 260", people, "8", "splits(team)")[1] == [0]
    assign(db, None, "count(*) <= 7", people, "any", "splits(team)")
    assert db.run("SELECT after, bound FROM ssfm_last_goals()") == [(200, 200)]


def test_depots_are_chosen_at_the_middles_of_their_towns(db):
    towns = "SELECT id, id / 9 * 20 + id % 3 AS x, id / 3 % 3 AS y FROM generate_series(0, 71) id"
    goals = "excess(parts_used() <= 8), sum(abs(x - part.x) + abs(y - part.y))"
    assert assign(db, None, None, towns, towns, goals)[1] == [0, 8 * 12]


def store_graph(db, graph):
    db.run("CREATE TABLE edges (source int, target int)")
    db.fill("edges", list(graph.edges))


def sets_of(plan):
    return [{id for id in plan if plan[id] == part} for part in {*plan.values()}]


def test_the_karate_clubs_proved_optimum(db):
    store_graph(db, networkx.karate_club_graph())
    db.run("INSERT INTO edges VALUES (3, 3)")
    assert (
        round(assign(db, "edges", None, None, "any", "modularity() DESC")[1][0], 7) * 10**7
        == 4197896
    )


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("subject_to", [None, "count(*) <= 25", "count_per(id % 40) <= 1"])
def test_communities_are_connected_and_good(db, seed, subject_to):
    graph = networkx.gnm_random_graph(400, 500, seed)
    store_graph(db, graph)
    vertices = "SELECT generate_series(0, 399) AS id"
    plan, (value,) = assign(db, "edges", subject_to, vertices, "any", "modularity() DESC")
    assert all(networkx.is_connected(graph.subgraph(members)) for members in sets_of(plan))
    assert float(value) == pytest.approx(networkx.community.modularity(graph, sets_of(plan)))
    if subject_to is None:
        rival = networkx.community.louvain_communities(graph, seed=1)
        assert value >= networkx.community.modularity(graph, rival)
    else:
        call = "SELECT * FROM ssfm_assign('edges', %s, %s, 'any', objective => %s, effort => 8)"
        db.run(call, subject_to, vertices, "modularity() DESC")
        assert value * 100 >= 98 * db.value(LAST)


@pytest.mark.parametrize(
    "subject_to, parts, start",
    [
        (None, "12", None),
        ("count(*) >= 20", "any", None),
        ("connected()", "any", None),
        (None, "any", "1 + (id / 30 + (id % 7 = 0)::int) % 12"),
        (None, "any", "1"),
    ],
)
def test_planted_communities_under_limits_and_from_a_start(db, subject_to, parts, start):
    store_graph(db, networkx.planted_partition_graph(12, 30, 0.4, 0.005, 1))
    plan, _ = assign(db, "edges", subject_to, None, parts, "modularity() DESC", start)
    assert sorted(map(sorted, sets_of(plan))) == [[*range(i, i + 30)] for i in range(0, 360, 30)]


@pytest.mark.parametrize(
    "goal", ["splits(mod(id * id, 31)::text)", "scatter(x, y, weight => people)"]
)
def test_the_order_of_the_rows_does_not_matter(grid, goal):
    shuffled = "SELECT * FROM cells ORDER BY hashint4(id)"
    plans = [assign(grid, None, "count(*) <= 140", rows, "7", goal) for rows in ("cells", shuffled)]
    assert plans[0] == plans[1]


def test_a_tree_is_cut_into_many_tight_connected_parts(db):
    """Planted parts of 20, with few edges beyond a spanning tree."""
    random = Random(3)
    inner = [(v, v - 1 - random.randrange(min(v % 20, 6))) for v in range(2000) if v % 20]
    outer = [(v, random.randrange(max(0, v - 200), v)) for v in range(20, 2000, 4)]
    store_graph(db, networkx.Graph(inner + outer))
    call = (
        "SELECT count(*) FROM ssfm_partition('edges', 'connected() AND count(*) <= 21', NULL, 100)"
    )
    assert db.value(call) <= 100


@pytest.mark.parametrize(
    "goal, code, words",
    [
        ("scatter()", "42601", "not used this way"),
        ("scatter(weight => people)", "42601", "not used this way"),
        ("scatter(x, weight => people, y)", "42601", "not used this way"),
        ("scatter(x, mass => people)", "42601", "not used this way"),
        ("scatter(x) OVER (PARTITION BY part.id)", "42601", "not used this way"),
        ("scatter(x + part.id)", "0A000", "a part's column"),
        ("scatter(x, weight => x - 1)", "22023", "negative"),
        ("scatter(nullif(x, 3))", "22004", "null"),
        ("scatter(x::text)", "42804", "number"),
        ("splits(x, y)", "42601", "not used this way"),
        ("splits(point(x, y))", "42804", "splits()"),
        ("modularity(-1)", "22023", "at least 0"),
        ("modularity(x)", "42703", "x"),
    ],
)
def test_errors(grid, goal, code, words):
    error = grid.error(
        "SELECT * FROM ssfm_assign('borders', NULL, 'cells', '2', objective => %s)", goal
    )
    assert error.pgcode == code and words in error.pgerror


def test_modularity_needs_a_graph(db):
    call = "SELECT * FROM ssfm_assign(%s, parts => '2', objective => 'modularity() DESC')"
    assert db.error(call, "SELECT ARRAY[1, 2, 3] AS members").pgcode == "0A000"
    db.run(call, "SELECT 1 AS source, 2 AS target, 0 AS weight")
    assert db.run(LAST) == [(0,)]


@pytest.mark.parametrize("parts", ["any", "2"])
@pytest.mark.parametrize("edge", ["1, 2, 0", "1, 1, 5", "1, 2, 1 WHERE false"])
def test_a_start_on_a_graph_without_weight(db, edge, parts):
    edges = f"SELECT * FROM (SELECT {edge}) AS edge(source, target, weight)"
    vertices = "SELECT generate_series(1, 2) AS id"
    found = assign(db, edges, None, vertices, parts, "modularity() DESC", "id")
    assert found == ({1: "1", 2: "2"}, [0])


def test_a_soft_limit_on_modularity_is_known_to_be_met(grid):
    assign(grid, "borders", None, "cells", "any", "excess(modularity() >= 0.5)")
    assert grid.run("SELECT after, bound FROM ssfm_last_goals()") == [(0, 0)]


def test_no_hint_suggests_a_filter_for_scatter(grid):
    call = (
        "SELECT * FROM ssfm_assign(NULL, NULL, 'cells', '2', objective => 'scatter(nullif(x, 3))')"
    )
    assert grid.error(call).diag.message_hint == "Supply a default with coalesce()."
