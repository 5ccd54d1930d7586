"""Tables as people have them: one test for each row of that table in docs/input.md."""

from decimal import Decimal

import pytest

PATH = [(1, 2, 5), (2, 3, 1)]
ENDS_OF_PATH = [(1, ["1", "2"]), (1, ["3"])]


def solve(db, edges="edges", limits=None, vertices=None):
    return db.notices(
        "SELECT value, members FROM ssfm_minimize(%s, %s, %s)", edges, limits, vertices
    )


def refusal(db, edges="edges", limits=None, vertices=None):
    error = db.error("SELECT ssfm_minimize(%s, %s, %s)", edges, limits, vertices)
    return error.pgcode, error.diag.message_primary


def make_edges(db, columns, rows=PATH):
    db.run(f"DROP TABLE IF EXISTS edges; CREATE TABLE edges ({columns})")
    db.fill("edges", rows)


@pytest.fixture
def grid(db):
    """The table's own `id` runs against the key that the edges reference."""
    db.run(
        """CREATE TABLE bus (id serial UNIQUE, bus_i int PRIMARY KEY, load int);
        INSERT INTO bus (bus_i, load) VALUES (3, 90), (2, 90), (1, 10);
        CREATE TABLE branch (here int REFERENCES bus, there int REFERENCES bus, weight int,
                             gid serial PRIMARY KEY);
        CREATE VIEW branch_view AS TABLE branch; CREATE VIEW bus_view AS TABLE bus"""
    )
    db.fill("branch", PATH)
    return db


def test_ends_by_foreign_keys(grid):
    rows, [notice] = solve(grid, "branch")
    assert rows == ENDS_OF_PATH
    assert '"here" of "edges" as source' in notice and '"there" of "edges" as target' in notice
    grid.run("ALTER TABLE branch ADD via int REFERENCES bus")
    code, message = refusal(grid, "branch")
    assert code == "42702" and '"here" and "there", or "here" and "via"' in message
    grid.run("ALTER TABLE branch RENAME here TO src; ALTER TABLE branch RENAME there TO dst")
    assert solve(grid, "branch")[0] == ENDS_OF_PATH


@pytest.mark.parametrize(
    "names",
    """src,dst "from","to" start,"end" u,v fbus,tbus bus0,bus1 node1,node2 source_id,target_id
    from_node,to_node from_bus,to_bus "FromNodeId","ToNodeId" """.split(),
)
def test_ends_by_usual_names(db, names):
    make_edges(db, names.replace(",", " int, ") + " int, weight int")
    rows, [notice] = solve(db)
    assert rows == ENDS_OF_PATH and all(name.strip('"') in notice for name in names.split(","))


def test_ends_by_count_and_in_doubt(db):
    make_edges(db, "caller int, callee int", [row[:2] for row in PATH])
    rows, [notice] = solve(db)
    assert rows == [(1, ["1"]), (1, ["3"])] and "caller" in notice
    assert "whole header line" in refusal(db, 'SELECT 1 AS "source;target"')[1]
    assert refusal(db, "SELECT 1 AS caller, 2 AS weight")[0] == "42703"
    code, message = refusal(db, "SELECT 1 AS src, 2 AS dst, 3 AS u, 4 AS v")
    assert code == "42702" and '"src" and "dst", or "u" and "v"' in message


@pytest.mark.parametrize("edges", ["branch", "branch_view", "SELECT * FROM branch WHERE gid > 0"])
@pytest.mark.parametrize("vertices", ["bus", "bus_view", "SELECT bus_i AS id, * FROM bus"])
def test_key_that_the_edges_reference(grid, edges, vertices):
    rows, [notice] = solve(grid, edges, "sum(load) <= 50", vertices)
    assert rows == [(5, ["1"])] and ("bus_i" in notice or "AS id" in vertices)


def test_other_keys_of_vertices(grid):
    _, notices = solve(grid, "branch", None, "SELECT id, load FROM bus")
    assert 'the edges reference column "bus_i"' in notices[0]
    make_edges(grid, "source int, target int, weight int")
    assert solve(grid, "edges", "sum(load) <= 50", "bus") == ([(1, ["3"])], [])
    grid.run("ALTER TABLE bus RENAME id TO number")
    rows, [notice] = solve(grid, "edges", "sum(load) <= 50", "bus")
    assert rows == [(5, ["1"])] and '"bus_i" of "vertices" as id' in notice
    assert solve(grid, vertices="SELECT generate_series(1, 3)")[0] == ENDS_OF_PATH
    grid.run("ALTER TABLE edges ADD FOREIGN KEY (source) REFERENCES bus (number)")
    grid.run("ALTER TABLE edges ADD FOREIGN KEY (target) REFERENCES bus (bus_i)")
    code, message = refusal(grid, vertices="bus")
    assert code == "42702" and '"number" or "bus_i"' in message


def test_edge_ids(grid):
    query = "SELECT id FROM ssfm_cut_edges(%s, '{3}')"
    rows, [notice] = grid.notices(query, "branch")
    assert rows == [("2",)] and '"gid" of "edges" as id' in notice
    for value, shown in [("'{\"a\": 1}'::json", '{"a": 1}'), ("point(1, 2)", "(1,2)")]:
        assert grid.run(query, f"SELECT *, {value} AS id FROM branch") == [(shown,)]
    role = grid.options["dbname"]
    grid.run(f"CREATE ROLE {role}; GRANT SELECT (here, there, weight) ON branch TO {role}")
    grid.run(f"SET ROLE {role}")
    assert grid.run(query, "branch") == [(None,)]


def test_padded_column_names(db):
    make_edges(db, '"\ufeffsource" int, " target" int, "Weight " int')
    db.run('CREATE TABLE v AS SELECT i AS "\ufeffid", i AS " load" FROM generate_series(1, 3) i')
    rows, [notice] = solve(db, "edges", "sum(load) <= 2", "v")
    assert rows == [(5, ["1"])] and '" target"' in notice and '" load"' in notice
    assert solve(db, 'SELECT 1 AS source, 2 AS target, 7 AS " weight", 3 AS weight')[0][0][0] == 3


@pytest.mark.parametrize(
    "weight, value",
    [
        ("' 1.50 '::text", "1.5"),
        ("'+2e-3'::char(9)", "0.002"),
        ("'.5'::varchar", "0.5"),
        ("12.34::money", "12.34"),
        ("interval '1 day 2 minutes 0.5 seconds'", "86520.5"),
        ("interval '1 year'", "31557600"),
    ],
)
def test_weights_that_are_not_numbers(db, weight, value):
    for name in ("weight", "cost"):
        rows, _ = solve(db, f"SELECT 1 AS source, 2 AS target, {weight} AS {name}")
        assert rows[0][0] == Decimal(value)
    assert db.value(f"SELECT (ssfm_minimize_agg(1, 2, {weight}))[1].value") == Decimal(value)


@pytest.mark.parametrize(
    "text, code, cause",
    [
        *(
            (text, "22P02", f'"{text}"')
            for text in ["1,5", "1 000", "1_0", "0x1F", "1e", ".", "$1"]
        ),
        ("", "22P02", "empty"),
        ("-1", "22023", "negative"),
        ("NaN", "22023", "NaN"),
    ],
)
def test_text_that_is_no_weight(db, text, code, cause):
    found, message = refusal(db, f"SELECT 1 AS source, 2 AS target, '{text}'::text AS weight")
    assert found == code and f"is {cause} for edge (1, 2)" in message


def test_unread_columns(grid):
    grid.run(
        """CREATE TABLE edges (line int PRIMARY KEY, source int, target int, via int REFERENCES bus,
            gid int, osm_id bigint, open bool, capacity text, paid money, delay interval, km real);
        INSERT INTO edges VALUES (1, 1, 2)"""
    )
    rows, [notice] = solve(grid)
    assert rows[0][0] == 1 and 'columns "capacity", "paid", "delay", "km" are not read' in notice
    assert solve(grid, "SELECT 7 AS gid, 1 AS source, 2 AS target")[1] == []


def test_cost_columns(db):
    rows, [notice] = solve(db, "SELECT 1 AS source, 2 AS target, 3 AS cost, 4 AS capacity")
    assert rows[0][0] == 3 and '"capacity" is not read' in notice
    make_edges(db, "source int, target int, cost int", PATH + [(3, 4, -1)])
    rows, [notice] = solve(db)
    assert rows == ENDS_OF_PATH and "1 row has a negative cost" in notice
    assert solve(db, "SELECT *, cost AS reverse_cost FROM edges") == (ENDS_OF_PATH, [])


@pytest.mark.parametrize("costs, value", [((7, -1), 7), ((-1, 7), 7), ((7, 2), 9)])
def test_one_way_rows_are_noticed(db, costs, value):
    rows = [(1, 2, *costs), (2, 2, 5, -1), (2, 3, 50, 50.0), (3, 4, -1, -2)]
    make_edges(db, "source int, target int, cost int, reverse_cost numeric", rows)
    rows, [notice] = db.notices("SELECT value FROM ssfm_separate('edges', '{2}', '{1}')")
    assert rows == [(value,)] and "1 row differs between its two directions" in notice
    for call in ("minimize('edges')", "minimize_distance('edges')", "cut_edges('edges', '{1}')"):
        assert "1 row differs" in db.notices(f"SELECT * FROM ssfm_{call}")[1][0]


def test_a_length_is_the_lesser_cost(db):
    rows = [(1, 2, 6, 7), (2, 3, 10, 10), (3, 1, 9, 9)]
    make_edges(db, "source int, target int, cost int, reverse_cost int", rows)
    query = "SELECT value, members::int[] FROM ssfm_minimize_distance('edges')"
    assert db.run(query) == [(9, [1]), (9, [2, 3])]


def test_edges_listed_both_ways(db):
    make_edges(db, "source int, target int, weight numeric", PATH + [(2, 1, 5), (3, 2, 1)])
    rows, [notice] = solve(db)
    assert rows[0][0] == 2 and "also listed in reverse" in notice
    db.run("UPDATE edges SET weight = 1.5 WHERE source = 3")
    assert solve(db)[1] == []
    assert (
        solve(db, "SELECT i AS source, (i + 1) % 3 AS target FROM generate_series(0, 2) i")[1] == []
    )


def test_blank_rows(db):
    blanks = [(None, None, None), ("", "", ""), (" ", None, "")]
    make_edges(db, "source text, target text, weight text", PATH + blanks)
    shapes = ["edges", "SELECT source, target, weight AS cost FROM edges"]
    for edges in shapes:
        rows, [notice] = solve(db, edges)
        assert rows == ENDS_OF_PATH and '3 rows of "edges" are empty' in notice
    rows, [notice] = solve(db, "SELECT source, target FROM edges")
    assert rows == [(1, ["1"]), (1, ["3"])] and "3 rows" in notice
    rows, [notice] = db.notices("SELECT cardinality(ssfm_minimize_agg(source, target)) FROM edges")
    assert rows == [(2,)] and "3 rows" in notice
    pins = "SELECT * FROM (VALUES (1, 1), (1, 2), (NULL, NULL)) AS t (edge, vertex)"
    for edges in (pins, "SELECT ARRAY[1, 2] AS members UNION ALL SELECT NULL"):
        rows, [notice] = solve(db, edges)
        assert len(rows) == 2 and "1 row" in notice
    db.run("INSERT INTO edges VALUES (NULL, NULL, '4')")
    assert refusal(db)[0] == "22004"


@pytest.mark.parametrize(
    "odd, shown",
    [("", '""'), ("a ", '"a "'), ("\uff41", '"\uff41"'), ("\ufeffa", '"<byte-order mark>a"')],
)
def test_odd_ids(db, odd, shown):
    make_edges(db, "source text, target text", [("a", "b"), ("b", odd)])
    rows, [notice] = solve(db)
    assert sorted(members for _, members in rows) == sorted([["a"], [odd]]) and shown in notice
    assert solve(db, "SELECT ' a' AS source, 'b ' AS target")[1] == []


def test_text_beside_integers(db):
    make_edges(db, "source text, target text, weight int", [(9, 10, 5), (10, -3, 1)])
    integers = "SELECT unnest(ARRAY[-3, 9, 10]) AS id"
    expected = [(1, ["-3"]), (1, ["9", "10"])]
    for edges, vertices in [
        ("edges", integers),
        (
            "SELECT source::int, target::int, weight FROM edges",
            f"SELECT id::text FROM ({integers}) v",
        ),
        ("SELECT source::int, target::char(5), weight FROM edges", None),
    ]:
        rows, [notice] = solve(db, edges, None, vertices)
        assert rows == expected and "text ids as integers" in notice
    conflict = "independent('SELECT 9 AS source, 10 AS target')"
    assert solve(db, "edges", conflict)[0] == expected[:1]
    for odd in ("09", " 9", "+9", "-0", "9223372036854775808"):
        db.run("UPDATE edges SET source = %s WHERE weight = 5", odd)
        for code, message in (refusal(db, "edges", None, integers), refusal(db, "edges", conflict)):
            assert code == "42804" and f'"{odd}"' in message


@pytest.mark.parametrize("order", ["id", "id DESC", "md5(id::text)"])
@pytest.mark.parametrize(
    "spread", ["i", "i - 3000", "i * 40", "i << 40", "i * i * i", "hashint8extended(i, 0)"]
)
def test_integer_ids_of_any_spread(db, spread, order):
    """A ring, so each id comes twice, and one that is not found again would leave an end."""
    for extremes in ("", "UNION VALUES (-9223372036854775808), (0), (9223372036854775807)"):
        ids = f"SELECT {spread} AS id FROM generate_series(1::bigint, 5000) AS i {extremes}"
        ring = f"""SELECT id AS source, coalesce(lead(id) OVER w, first_value(id) OVER w) AS target
            FROM ({ids}) AS ids WINDOW w AS (ORDER BY md5((id / 2)::text), id) ORDER BY {order}"""
        found = "SELECT strength, members::bigint[] FROM ssfm_components(%s, 2)"
        assert db.run(found, ring) == [(2, sorted(row[0] for row in db.run(ids)))]


def test_char_ids(db):
    rows = [("AMS", "EGLL", 9), ("EGLL", "KJFK", 1), ("KJFK", "CDG", 9)]
    make_edges(db, "source char(4), target char(6), weight int", rows)
    assert solve(db) == ([(1, ["AMS", "EGLL"]), (1, ["CDG", "KJFK"])], [])
    query = "SELECT count(*) FROM ssfm_minimize('edges'), edges WHERE source = ANY (members)"
    assert db.value(query) == 3
    assert db.run("SELECT target FROM ssfm_cut_edges('edges', '{AMS}')") == [("EGLL",)]


def check_one_bob(db, columns):
    for rows in ([("ann", "bob"), ("Bob", "cy")], [("Bob", "cy"), ("ann", "bob")]):
        make_edges(db, columns, rows)
        assert solve(db) == ([(1, ["ann"]), (1, ["cy"])], [])
        assert db.run("SELECT target FROM ssfm_cut_edges('edges', '{ann}')") == [("Bob",)]


def test_case_insensitive_collation(db, icu):
    check_one_bob(db, "source text COLLATE any_case, target text")
    assert (
        db.value(
            "SELECT min(value) FROM unnest((SELECT ssfm_minimize_agg(source, target) FROM edges))"
        )
        == 1
    )
    names = "SELECT unnest(ARRAY['Ann', 'BOB', 'cy']) COLLATE any_case AS id"
    plain = 'SELECT source COLLATE "C", target FROM edges'
    assert solve(db, plain, None, names) == ([(1, ["Ann"]), (1, ["cy"])], [])
    pins = (
        "SELECT e COLLATE any_case AS edge, v AS vertex FROM (VALUES ('x', 1), ('X', 2)) t (e, v)"
    )
    assert solve(db, pins)[0][0][0] == 1


@pytest.mark.parametrize("columns", ["source citext, target text", "source text, target citext"])
def test_citext_beside_text(db, columns):
    db.run("CREATE EXTENSION citext")
    check_one_bob(db, columns)
