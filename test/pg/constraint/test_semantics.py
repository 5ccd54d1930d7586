"""Where a constraint must mean what the same words mean in SQL."""

import pytest

PAIR = "SELECT 1 AS source, 2 AS target"


def members(db, edges, limits, vertices=None, cost=None):
    query = "SELECT members FROM ssfm_minimize(%s, %s, %s, %s)"
    return [found for (found,) in db.run(query, edges, limits, vertices, cost)]


@pytest.mark.parametrize(
    "ids, limits, expected",
    [
        ('COLLATE "en-x-icu"', "max(id) <= 'a'", "a"),
        ('COLLATE "en-x-icu"', "every(id <= 'a')", "a"),
        ('COLLATE "en-x-icu"', """max(id) <= 'a' COLLATE "C" """, "Ba"),
        ("::text", """max(id) <= 'a' COLLATE "en-x-icu" """, "a"),
        ('COLLATE "C"', """max(id) <= 'a'::text COLLATE "en-x-icu" """, "a"),
        ("::text", """max(id) <= (SELECT 'a' COLLATE "en-x-icu")""", "a"),
        ("::text", """min(id COLLATE "en-x-icu") > 'a'""", "B"),
        ('COLLATE "en-x-icu"', "satisfies('early')", "a"),
    ],
)
def test_collations(db, icu, ids, limits, expected):
    db.run(
        "CREATE FUNCTION early(text[]) RETURNS bool LANGUAGE plpgsql "
        "AS $$ BEGIN RETURN 'a' >= ALL ($1); END $$"
    )
    edges = f"SELECT 'B' {ids} AS source, 'a' {ids} AS target"
    assert members(db, edges, limits) == [[name] for name in expected]


@pytest.mark.parametrize(
    "limits", ["acyclic(a COLLATE any_case, b)", "acyclic(a, b COLLATE any_case)"]
)
def test_either_operand_gives_acyclic_its_collation(db, icu, limits):
    vertices = "SELECT * FROM (VALUES (1, 'x', 'X'), (2, 'x', 'y')) AS t (id, a, b)"
    assert members(db, PAIR, limits, vertices) == [["2"]]
    assert members(db, PAIR, "acyclic(a, b)", vertices) == [["1"], ["2"]]


def test_citext_against_text(db):
    db.run("CREATE SCHEMA types; CREATE EXTENSION citext SCHEMA types")
    edges = "SELECT 'a'::types.citext AS source, 'c'::types.citext AS target"
    assert members(db, edges, "max(id) <= 'b'::text") == [["a"]]


@pytest.mark.parametrize("digits", [-15, 0, 1])
def test_display_settings(db, digits):
    db.run("SET extra_float_digits = %s", digits)
    vertices = "SELECT 1 AS id, 1234567::real AS r"
    for limits, feasible in [
        ("min(r) >= 1234569", False),
        ("min(r) >= 1234567", True),
        ("min(r) >= 1234568::real", False),
        ("sum(r) <= 1234567", True),
        ("max(0.3::real) <= 0.3", True),
    ]:
        assert bool(members(db, PAIR, limits, vertices)) == feasible, limits
    close = "SELECT 0.3::float8 AS source, 0.1::float8 + 0.2 AS target"
    assert members(db, close, None) == [["0.3"], ["0.30000000000000004"]]
    db.run("CREATE FUNCTION short(ids text[]) RETURNS bool RETURN ids = '{0.3}'")
    assert members(db, close, "satisfies('short')") == [["0.3"]]


@pytest.mark.parametrize(
    "term", ["sum(id){} <= 9", "acyclic(id, id + 1){}", "count(id){} <= 9", "forest(){}"]
)
def test_a_filter_is_evaluated_once(db, term):
    db.run("CREATE SEQUENCE calls")
    path = "SELECT i AS source, i + 1 AS target FROM generate_series(1, 49) i"
    assert members(db, path, term.format(" FILTER (WHERE nextval('calls') % 2 = 0)"))
    assert db.value("SELECT currval('calls')") == 50


def test_count_skips_nulls(db):
    vertices = "SELECT * FROM (VALUES (1, NULL), (2, 'x')) AS t (id, note)"
    assert members(db, PAIR, "count(note) <= 0", vertices) == [["1"]]
    assert members(db, PAIR, "count(ROW(note)) <= 0", vertices) == []
    assert members(db, PAIR, "count(1) <= 1", vertices, "0") == [["1"], ["2"]]
    query = "SELECT excluded FROM ssfm_maximal(%s, 'count(note) >= 1', %s)"
    assert db.run(query, PAIR, vertices) == [(["1"],)]
    query = "SELECT budget, members FROM ssfm_frontier(%s, 'count(note)', NULL, %s)"
    assert db.run(query, PAIR, vertices) == [(0, ["1"])]


def test_functions_with_defaults(db):
    db.run("CREATE FUNCTION lacks(ids int[], v int = 1 + 1) RETURNS bool RETURN v <> ALL (ids)")
    assert members(db, PAIR, "satisfies('lacks')") == [["1"]]
    assert members(db, PAIR, "satisfies('lacks(int[], int)')") == [["1"]]
    db.run("CREATE FUNCTION lacks(ids int[]) RETURNS bool RETURN 1 <> ALL (ids)")
    assert members(db, PAIR, "satisfies('lacks')") == [["2"]]
    db.run("CREATE FUNCTION flat(ids int[], level int = 7) RETURNS int RETURN level")
    query = "SELECT min(value) FROM ssfm_minimize_function('flat(int[], int)', NULL, %s)"
    assert db.value(query, "VALUES (1), (2)") == 7


def test_infinite_intervals(db):
    if db.connection.server_version < 170000:
        pytest.skip("intervals are finite before PostgreSQL 17")
    query = "SELECT ssfm_minimize(%s, %s)"
    error = db.error(query, PAIR, "max('infinity'::interval) - min('infinity'::interval) <= '1 s'")
    assert "is infinite for vertex" in error.diag.message_primary
    error = db.error(query, f"{PAIR}, 'infinity'::interval AS weight", None)
    assert "is infinite for edge" in error.diag.message_primary
    far = "(2 * id - 3) * interval '178000000 years'"
    assert members(db, PAIR, f"max({far}) - min({far}) < 'infinity'", cost="0") == [["1", "2"]]
    assert members(db, PAIR, f"max({far}) - min({far}) <= '-infinity'") == []
