"""Which column a name in a constraint means."""

import pytest

TABLES = """
CREATE TABLE part AS SELECT id, 2 AS w FROM generate_series(1, 4) AS id;
CREATE TABLE other AS SELECT 3 AS w;
CREATE TABLE bins AS SELECT 'a' AS id, 7 AS w;
CREATE TABLE path AS SELECT id AS source, id + 1 AS target FROM generate_series(1, 3) AS id;
CREATE FUNCTION part(n int, OUT w int, OUT twice int) LANGUAGE sql AS 'SELECT n + 1, 2 * n';
"""
SUBQUERIES = """
SELECT part.w
SELECT max(part.w) FROM part
SELECT max(part.w) FROM public.part TABLESAMPLE SYSTEM (100)
SELECT max(t.w + part.w) FROM part AS t
SELECT part.w FROM other AS part
SELECT part.w FROM (SELECT part.w + 1 AS w) AS part
SELECT max((SELECT part.w)) FROM part
SELECT (SELECT max(part.w) FROM part) + part.w
WITH part AS (SELECT part.w + 2 AS w) SELECT part.w FROM part
WITH part AS (SELECT 1 AS w) SELECT part.w
WITH t AS (SELECT part.w) SELECT max(t.w * part.w) FROM t, part
SELECT max(t.w) FROM part, (SELECT part.w) AS t
SELECT t.w FROM (SELECT (SELECT part.w::int8)) AS t
SELECT max(t.w) FROM part, LATERAL (SELECT part.w) AS t
SELECT max(t.w) FROM LATERAL (SELECT part.w) AS t, part
SELECT max(n) FROM part JOIN generate_series(1, part.w) AS n ON true
SELECT max(part.w) FROM generate_series(1, part.w + 1) AS part (w)
SELECT part.w FROM part(part.w)
SELECT count(*) FROM other JOIN part ON part.w = 2
SELECT count(*) FROM part, other JOIN other AS t ON part.w = 7
SELECT max(j.id + part.w) FROM (part JOIN path ON part.w = 2) AS j
SELECT max(part.w) FROM (other CROSS JOIN path) AS part
SELECT part.w FROM other JOIN other AS t USING (w) AS part
SELECT sum(w) FROM (SELECT part.w FROM part UNION ALL SELECT part.w) AS t
SELECT max(part.w) FROM part WHERE part.w < 3 GROUP BY part.id ORDER BY part.id LIMIT 1
""".strip().splitlines()


def broken(db, limits, vertices=None, parts="bins"):
    return db.value(
        "SELECT broken FROM ssfm_score('path', $$'a'$$, %s, %s, %s)", limits, vertices, parts
    )


def test_part_in_a_subquery_resolves_as_in_sql(db):
    db.run(TABLES)
    for subquery in SUBQUERIES:
        value = db.value(f"SELECT ({subquery}) FROM bins AS part")
        for limits in (f"sum({value} / 4.0) = ({subquery})", f"every({value} = ({subquery}))"):
            assert broken(db, limits) == [], limits
    own = "(SELECT max(part.w) FROM part)"
    assert broken(db, f"sum({own}) FILTER (WHERE id <= {own}) = 4") == []
    assert db.run("SELECT size FROM ssfm_partition('path', %s)", f"count(*) <= {own}") == [
        (2,),
        (2,),
    ]


def test_vertices_named_part(db):
    db.run(TABLES)
    assert broken(db, "sum(part.w) FILTER (WHERE part.id > 1) = part.w - 1", "part") == []
    assert broken(db, "every(part.w = 7 AND w = 2 AND public.part.w = 2)", "part") == []
    assert broken(db, "every(part.w = 2)", "part", None) == []
    for name in ("part", '"Part"'):
        vertices = f"SELECT id, 'a' AS {name} FROM part"
        assert broken(db, "every(part = part.id) AND count(DISTINCT part) = 1", vertices) == []
    error = db.error("SELECT ssfm_score('path', '1', 'count_per(part.w) <= 1', NULL, 'bins')")
    assert error.pgcode == "0A000"


@pytest.mark.parametrize(
    "column, name", [('"Cap"', "cap"), ('" cap "', "CAP"), ('"Count"', "count")]
)
def test_columns_are_found_in_any_letter_case(db, column, name):
    db.run(TABLES)
    vertices, parts = f"SELECT id, 1 AS {column} FROM part", f"SELECT 'a' AS id, 4 AS {column}"
    for limits in [
        f"sum({name}) = part.{name}",
        f"sum(vertices.{name}) = (SELECT part.{name} FROM other)",
        f"every({name} + 3 = part.{name})",
        f"every((SELECT vertices.{name} + 3 = part.{name}))",
    ]:
        assert broken(db, limits, vertices, parts) == [], limits


def test_an_exact_name_comes_first(db):
    db.run(TABLES)
    assert broken(db, "count(*) = part.cap", None, """SELECT 'a' id, 1 "Cap", 4 cap""") == []
    query = "SELECT ssfm_score('path', '1', %s, %s, %s)"
    twins = 'SELECT 1 AS id, 1 AS "Cap", 4 AS "CAP"'
    assert db.error(query, "count(*) = part.cap", None, twins).pgcode == "42702"
    assert db.error(query, "sum(cap) = 1", twins, None).pgcode == "42702"
    inner = f"every((SELECT cap FROM ({twins}) AS t) = part.id)"
    assert db.error(query, inner, 'SELECT 1 AS id, 1 AS "Cap"', twins).pgcode == "42703"
