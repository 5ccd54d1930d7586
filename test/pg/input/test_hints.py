"""Each hint is followed, and must then give the right answer."""

import re

import pytest

from support import REPOSITORY

TABLES = """
CREATE TABLE edges AS SELECT * FROM (VALUES (1, 2, 5), (2, 3, 1)) AS t (source, target, weight);
CREATE TABLE sites AS SELECT source AS name, 40 AS load FROM edges UNION ALL SELECT 3, 90;
"""
RIGHT = [(1, ["1", "2"]), (1, ["3"])]
QUERY = "SELECT value, members FROM ssfm_minimize(%s, %s, %s)"


@pytest.fixture
def db(db):
    db.run(TABLES)
    return db


def hint_of(db, *arguments):
    error = db.error(QUERY, *arguments)
    return error.diag.message_hint if error else db.connection.notices[-1].split("HINT:")[1]


def pasted_query(db, hint):
    return db.value("SELECT " + re.search(r"E?'SELECT.*'", hint, re.DOTALL)[0])


@pytest.mark.parametrize("as_table", [False, True])
@pytest.mark.parametrize(
    "edges",
    [
        "SELECT source AS a, target AS b, weight FROM edges",
        "SELECT 7 AS id, weight AS cost, source AS a, target AS b FROM edges",
        "SELECT 'it''s \\' AS note, source AS \"From Me\", target AS b, weight AS calls FROM edges",
        "SELECT source AS tagret, target AS source, weight FROM edges",
        "SELECT source AS src, target AS dst, 0 AS u, 0 AS v, weight FROM edges",
        "SELECT 7 AS gid, 'x' AS note, source, target, weight AS capacity FROM edges",
        "SELECT source, target, weight * interval '1 s' AS delay FROM edges",
        "SELECT source, target, 9 AS cost, 9 AS reverse_cost, weight AS capacity FROM edges",
        "SELECT ARRAY[source, target] AS members, weight AS calls FROM edges",
        "TABLE edges UNION ALL SELECT target, source, weight FROM edges",
    ],
)
def test_queries_for_edges(db, edges, as_table):
    if as_table:
        db.run(f'CREATE TABLE "My edges" AS {edges}')
    hint = hint_of(db, '"My edges"' if as_table else edges, None, None)
    assert db.notices(QUERY, pasted_query(db, hint), None, None) == (RIGHT, [])


def test_queries_for_vertices(db):
    followed = pasted_query(db, hint_of(db, "edges", "sum(load) <= 80", "sites"))
    assert db.run(QUERY, "edges", "sum(load) <= 80 AND every(name > 0)", followed) == RIGHT[:1]
    db.run(
        """ALTER TABLE sites ADD UNIQUE (name), ADD id serial UNIQUE;
        ALTER TABLE edges ADD FOREIGN KEY (source) REFERENCES sites (name),
                          ADD FOREIGN KEY (target) REFERENCES sites (id)"""
    )
    followed = pasted_query(db, hint_of(db, "edges", "sum(load) <= 80", "sites"))
    assert db.run(QUERY, "edges", "sum(load) <= 80", followed) == RIGHT[:1]


def with_weight(expression):
    return f"SELECT source, target, {expression} AS weight FROM edges"


@pytest.mark.parametrize(
    "spoiled, pattern",
    [
        ("weight || ',0'", r"replace\(weight, ',', '\.'\)"),
        ("'0,00' || weight", r"replace\(weight, ',', ''\)"),
        ("replace(weight::text, '1', ' ')", r"coalesce\(.*'1'\)"),
    ],
)
def test_expressions_for_weights(db, spoiled, pattern):
    expression = re.search(pattern, hint_of(db, with_weight(spoiled), None, None))[0]
    followed = with_weight(expression).replace("edges", f"({with_weight(spoiled)}) AS t")
    assert db.run(QUERY, followed, None, None) == RIGHT


def test_expression_for_padded_ids(db):
    spoiled = "SELECT chr(65279) || source || ' ' AS source, target::text, weight FROM edges"
    trim = re.search(r"btrim\(.*\)", hint_of(db, spoiled, None, None))[0]
    followed = (
        f"SELECT {trim.replace('(x', '(source')} AS source, target, weight FROM ({spoiled}) t"
    )
    assert db.notices(QUERY, followed, None, None) == (RIGHT, [])


NEVER = "'infinity'::date"
EXTRA = "TABLE edges UNION ALL SELECT {}"
MEMBERS = "SELECT {} AS members, weight FROM edges"
ENDS = "SELECT {} AS source, {} AS target, weight FROM edges"

# Words of the hint, the text around the fault, the fault, and what the hint makes of it.
EDGE_HINTS = [
    ("with a WHERE clause", EXTRA, "NULL, 1, 1", "NULL, 1, 1 WHERE false"),
    (
        "with a WHERE clause",
        "SELECT source::text, target::text, weight FROM edges {}",
        "UNION SELECT '', '1', 9",
        "",
    ),
    ("with coalesce()", with_weight("{}"), "nullif(weight, 1)", "coalesce(nullif(weight, 1), 1)"),
    ("at least 0", with_weight("{}"), "-weight", "abs(-weight)"),
    ("without units", with_weight("{}"), "weight || ' MW'", "weight::text"),
    ("Compute a number", with_weight("{}"), "ARRAY[weight]", "(ARRAY[weight])[1]"),
    (
        "array_remove()",
        MEMBERS,
        "ARRAY[source, NULL, target]",
        "array_remove(ARRAY[source, NULL, target], NULL)",
    ),
    (
        "name the columns edge and vertex",
        "SELECT source AS edge, unnest(ARRAY[source, target]) AS {}, weight FROM edges",
        "members",
        "vertex",
    ),
    (
        "weight of its whole edge",
        "SELECT source AS edge, vertex, {} AS weight "
        "FROM edges, unnest(ARRAY[source, target]) vertex",
        "vertex",
        "weight",
    ),
    ("to one type", ENDS.format("source", "{}"), "'0' || target", "('0' || target)::int"),
    ("to one type", ENDS.format("source", "{}"), "to_jsonb(target)", "to_jsonb(target)::int"),
    ("such as text", ENDS.format("to_json(source){0}", "to_json(target){0}"), "", "::text"),
    ("without *", "SELECT {} FROM edges", "weight, *", "weight, source, target"),
    ("without INTO or FOR UPDATE", "TABLE edges {}", "FOR UPDATE", ""),
]

# The same for constraints. Each is then true of every set.
TERM_HINTS = [
    ("Join conditions with AND", "true{} true", ",", " AND"),
    ("write every(...)", "{}(id > 0)", "", "every"),
    ("Write count(*) <= k", "count(*){}", "", " <= 9"),
    ("Write an upper limit", "count(*) {} 9", ">=", "<="),
    ("The terms are", "{}()", "tree", "forest"),
    ("scalar subquery", "count(*) <= {}", "id", "(SELECT max(target) FROM edges)"),
    (
        "Compute it in a scalar subquery",
        "sum({}) <= 99",
        "sum(id)",
        "(SELECT sum(source) FROM edges)",
    ),
    ("with coalesce()", "count(*) <= {}", "NULL", "coalesce(NULL, 9)"),
    ("use 'infinity'", "sum(id) <= {}", "'NaN'", "'infinity'"),
    ("a number on the right", "count(*) <= {}", "true", "9"),
    ("with FILTER (WHERE ...)", "sum(nullif(id, 1)){} <= 9", "", " FILTER (WHERE id <> 1)"),
    ("greatest(x, 0)", "sum({}) <= 9", "id - 2", "greatest(id - 2, 0)"),
    ("Cast it to numeric", "sum(id::text{}) <= 9", "", "::numeric"),
    ("Cast it to numeric", "sum(id::money{}) <= 9", "", "::numeric"),
    ("Cast it to integer", "sum((id > 1){}) <= 9", "", "::integer"),
    ("extract(epoch FROM x)", "sum({}id * interval '1 s')) <= 9", "(", "extract(epoch FROM "),
    ("Write a condition", "every(id{})", "", " > 0"),
    ("Cast it to text.", "count_per(point(id, id){}) <= 1", "", "::text"),
    ("Cast it to text[]", "disjoint(ARRAY[point(id, id)]{})", "", "::text[]"),
    ("as in ARRAY[a, b]", "disjoint({})", "id", "ARRAY[id, -id]"),
    ("Cast both ends", "acyclic(id{}, 'x' || id)", "", "::text"),
    ("same length", "linearly_independent({})", "array_fill(1, ARRAY[id])", "ARRAY[1, id]"),
    ("interval '7 days'", "max(now()) - min(now()) <= {}", "7", "interval '7 days'"),
    (
        "isfinite",
        f"max({NEVER}){{0}} - min({NEVER}){{0}} <= 1",
        "",
        f" FILTER (WHERE isfinite({NEVER}))",
    ),
    ("the same expression", "max(now()) - min({}) <= '1 day'", "id", "now()"),
    (
        "max(e) <= c AND min(e) >= d",
        "max(id::text) {}",
        "- min(id::text) <= 1",
        "<= '3' AND min(id::text) >= '1'",
    ),
    ("Name a table", "forest({})", "1", "'edges'"),
    ("id is a vertex's only column", "sum({}) <= 9", "load", "id"),
]


@pytest.mark.parametrize("words, text, fault, cure", EDGE_HINTS)
def test_words_for_edges(db, words, text, fault, cure):
    assert words in hint_of(db, text.format(fault), None, None)
    assert db.run(QUERY, text.format(cure), None, None) == RIGHT


@pytest.mark.parametrize("words, text, fault, cure", TERM_HINTS)
def test_words_for_constraints(db, words, text, fault, cure):
    assert words in hint_of(db, "edges", text.format(fault), None)
    assert db.run(QUERY, "edges", text.format(cure), None) == RIGHT


def test_words_for_functions(db):
    assert "from integer[] to boolean" in hint_of(db, "edges", "satisfies('fine')", None)
    db.run("CREATE FUNCTION fine(bigint[]) RETURNS boolean RETURN NULL::boolean")
    assert "coalesce()" in hint_of(db, "edges", "satisfies('fine')", None)
    db.run("CREATE FUNCTION fine(numeric[]) RETURNS boolean RETURN coalesce(NULL, true)")
    assert "its argument type" in hint_of(db, "edges", "satisfies('fine')", None)
    assert db.run(QUERY, "edges", "satisfies('fine(numeric[])')", None) == RIGHT
    db.run("CREATE FUNCTION dated(date[]) RETURNS boolean RETURN true")
    assert "as integer[]" in hint_of(db, "edges", "satisfies('dated')", None)
    db.run("CREATE FUNCTION dated(integer[]) RETURNS boolean RETURN true")
    assert db.run(QUERY, "edges", "satisfies('dated')", None) == RIGHT


def test_words_for_the_aggregate(db):
    query = "SELECT (ssfm_minimize_agg(source, target, weight){})[1].value FROM ({}) AS t"
    both_ways = EXTRA.format("target, source, weight FROM edges")
    _, [notice] = db.notices(query.format("", both_ways))
    assert db.value(query.format(re.search(r" FILTER \(.*\)", notice)[0], both_ways)) == 1
    with_null = EXTRA.format("1, NULL, 1")
    assert "FILTER" in db.error(query.format("", with_null)).diag.message_hint
    assert db.value(query.format(" FILTER (WHERE target IS NOT NULL)", with_null)) == 1


def test_a_null_limit_is_an_error_in_the_manuals_example(db):
    db.run(
        re.search(r"PREPARE .*?;", (REPOSITORY / "docs/operations.md").read_text(), re.DOTALL)[0]
    )
    assert db.run("EXECUTE cheapest ('edges', 1)") == RIGHT[1:]
    assert db.error("EXECUTE cheapest ('edges', NULL)").pgcode == "22004"
