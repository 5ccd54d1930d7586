"""Graphs past ssfm.memory_limit: the same rows, from a temporary file."""

import re
from random import Random

import networkx
import pytest

import terms
from dense import fill_dense, fill_vertices
from exhaustive import DRAWS, Case, expected_rows
from support import limited, refusal, some_of, temporary_files

pytestmark = pytest.mark.sampled

TINY = "640kB"
COSTS = [None, "load / 4"]
OTHERS = {"'others'": networkx.Graph()}

BULK = """
CREATE TABLE bulk AS
SELECT hashint4(i) & 1023 AS source, hashint4(-i) & 1023 AS target, 1 AS weight
FROM generate_series(1, 200000) AS i
"""


@pytest.mark.parametrize("kind", range(terms.NKINDS))
def test_each_term_as_in_memory(term_db, kind):
    for seed in range(some_of(4)):
        random = Random(100 * kind + seed)
        fill_dense(term_db, random)
        fill_vertices(term_db, random)
        text, _ = terms.random_term(random, OTHERS, kind)
        cost = COSTS[(kind + seed) % 2]
        call = "SELECT * FROM ssfm_minimize('edges', %s, 'vertices', %s)", text, cost
        assert limited(term_db, *call) == term_db.notices(*call), (seed, text)


def test_terms_against_exhaustive_search(term_db):
    """Each edge comes as thousands of rows. Each kind of term goes alone, and then they mix."""
    decisive = 0
    for seed in Random(0).sample(range(4 * terms.NKINDS), some_of(4 * terms.NKINDS)):
        case = Case(term_db, seed)
        text, feasible = case.constraint(seed // 2 if seed < 2 * terms.NKINDS else None, False)
        parts = 10_000
        edges = f"SELECT source, target, weight / {parts} AS weight "
        edges += f"FROM generate_series(1, {parts}), edges"
        query = "SELECT * FROM ssfm_minimize(%s, %s, 'vertices')"
        expected = expected_rows(case.values(), feasible)
        assert limited(term_db, query, edges, text)[0] == expected, (seed, text)
        decisive += expected != expected_rows(case.values(), lambda members: True)
    assert decisive > some_of(terms.NKINDS)


@pytest.mark.parametrize("draw", [draw for draw in DRAWS if draw != "long"])
def test_numbers_as_in_memory(term_db, draw):
    for seed in range(some_of(4)):
        random = Random(seed)
        fill_dense(term_db, random, DRAWS[draw], nrows=60_000)
        fill_vertices(term_db, random)
        calls = [
            "ssfm_minimize('edges', 'count(*) <= 4')",
            f"ssfm_maximal('edges', $${terms.random_kept_term(random)[0]}$$, 'vertices')",
        ]
        for query in (f"SELECT * FROM {call}" for call in calls):
            assert limited(term_db, query, limit="1MB")[0] == term_db.run(query), (seed, query)


@pytest.mark.parametrize(
    "edges",
    [
        "SELECT 'v' || source AS source, 'v' || target AS target FROM edges",
        "SELECT md5(source::text)::uuid AS src, md5(target::text)::uuid AS dst, weight FROM edges",
        "SELECT source * 1e12::bigint AS source, target * 1e12::bigint AS target FROM edges",
        "SELECT source, target, weight AS cost, weight - 2 AS reverse_cost FROM edges",
        "TABLE edges UNION ALL SELECT target, source, weight FROM edges",
        "TABLE edges UNION ALL VALUES (NULL::int, NULL::int, NULL::int), (999, 999, 1)",
    ],
)
def test_inputs_and_notices_as_in_memory(term_db, edges):
    fill_dense(term_db, Random(1), DRAWS["small"], nrows=80_000)
    query = "SELECT * FROM ssfm_minimize(%s, vertex_cost => %s)"
    size = "SELECT vertices, edges FROM ssfm_last_run()"
    for cost in (None, "length(id::text) / 8.0"):
        expected = term_db.notices(query, edges, cost), term_db.run(size)
        assert (limited(term_db, query, edges, cost), term_db.run(size)) == expected
        assert term_db.value("SELECT peak_bytes FROM ssfm_last_run()") <= 640 * 1024


def test_long_weights(term_db):
    fill_dense(term_db, Random(0), nrows=60_000)
    long = "UPDATE edges SET weight = round(1, 60) / (1 + source % 3)"
    query = "SELECT * FROM ssfm_minimize('edges', 'count(*) <= 4')"
    term_db.run(f"{long} WHERE source < 40")
    assert limited(term_db, query)[0] == term_db.run(query)
    term_db.run(long)
    assert "Weights of over 37 digits" in refusal(term_db, "ssfm_minimize('edges')", "1MB")


def test_no_feasible_vertex(db):
    db.run(BULK)
    assert limited(db, "SELECT * FROM ssfm_minimize('bulk', 'count(*) < 1')")[0] == []


def test_a_cut_far_under_every_degree(db):
    """No certificate for the least degree fits, so the bound must come down."""
    db.run(BULK)
    halves = "TABLE bulk UNION ALL SELECT source + 1024, target + 1024, 1 FROM bulk"
    query = "SELECT value, size FROM ssfm_minimize(%s)"
    rows, _ = limited(db, query, halves + " UNION ALL VALUES (0, 1024, 3)", limit="1MB")
    assert rows == [(3, 1024), (3, 1024)]


@pytest.mark.parametrize("kilobytes", [1500, 2300, 3500, 5000, 8000, 12000, 18000])
def test_any_larger_limit_works_too(db, kilobytes):
    db.run(f"{BULK}; SET ssfm.memory_limit = {kilobytes}")
    for weight in ("1", "round(22, 22) / 7", "1 + source / 7e3::float8"):
        edges = f"SELECT source, target, {weight} AS weight FROM bulk UNION ALL VALUES (0, -1, 20)"
        query = "SELECT value, members FROM ssfm_minimize(%s, 'count(*) < 9')"
        assert db.run(query, edges) == [(20, ["-1"])]


def test_a_volatile_query_runs_once(db):
    db.run(BULK + "; CREATE SEQUENCE reads")
    edges = "SELECT source, target, sign(nextval('reads')) AS weight FROM bulk "
    edges += "UNION ALL VALUES (0, -1, 2)"
    assert limited(db, "SELECT members FROM ssfm_minimize(%s, 'count(*) < 9')", edges)[0] == [
        (["-1"],)
    ]
    assert db.value("SELECT last_value FROM reads") == 200000


def test_the_file_is_limited_and_removed(db):
    db.run(BULK + f"; INSERT INTO bulk VALUES (0, -1, 2); SET ssfm.memory_limit = '{TINY}'")
    query = "SELECT * FROM ssfm_minimize('bulk')"
    assert db.error(f"SET LOCAL temp_file_limit = '512kB'; {query}").pgcode == "53400"
    bad = "TABLE bulk UNION ALL VALUES (1, 2, -1)"
    assert db.error("SELECT * FROM ssfm_minimize(%s)", bad).pgcode == "22023"
    db.run("BEGIN")
    assert db.notices(query) == (db.run(query), [])
    assert temporary_files(db) == []
    assert db.notices("COMMIT") == (None, [])


def test_a_graph_that_fits_needs_no_file(db):
    db.run(BULK + "; SET temp_file_limit = 0")
    query = "SELECT * FROM ssfm_minimize('bulk')"
    expected = db.run(query)
    peak = db.value("SELECT peak_bytes FROM ssfm_last_run()")
    assert db.run(f"SET ssfm.memory_limit = {peak // 1024 + 1}; {query}") == expected


def test_timeout_at_any_moment(db):
    db.run(BULK + "; INSERT INTO bulk VALUES (0, -1, 40); SET ssfm.memory_limit = '1MB'")
    query, timeout = "SELECT * FROM ssfm_minimize('bulk')", 1.0
    expected = db.run(query)
    batch = f"SET LOCAL statement_timeout = %s; {query}; SET LOCAL statement_timeout = 0; SELECT 1"
    while error := db.error(batch, round(timeout)):
        assert error.pgcode == "57014" and temporary_files(db) == []
        timeout = timeout * 1.2 + 1
    assert timeout > 1 and db.run(query) == expected


PATH = "SELECT i AS source, i + 1 AS target FROM generate_series(1, {}) AS i"
FLOATS = "SELECT source, target, 1 + 1 / (1.0 + source * target)::float8 AS weight FROM bulk"
NETS = "SELECT ARRAY[source, target, 0] AS members FROM bulk"


@pytest.mark.parametrize(
    "call, reason",
    [
        ("ssfm_minimize('bulk')", "too many edges may lie on a cut of value"),
        (f"ssfm_minimize('{FLOATS}')", "too many edges may lie on a cut of value"),
        (f"ssfm_minimize('{PATH.format(30000)}')", "few edges for each vertex"),
        ("ssfm_minimize('bulk', 'count(*) < 5 OR forest()')", r"forest\(\) needs all the edges"),
        (f"ssfm_minimize('{NETS}')", "A hypergraph cannot be thinned"),
        ("ssfm_extreme_sets('bulk')", "This function needs all the edges"),
        (f"ssfm_separate('{FLOATS}', '{{1}}', '{{2}}')", "This function needs all the edges"),
        ("ssfm_pockets('bulk', 'count(*) <= 9')", "This function needs all the edges"),
        ("ssfm_components('bulk', 300)", "This function needs all the edges"),
        ("ssfm_all_cuts('bulk')", "This function needs all the edges"),
    ],
)
def test_a_refusal_says_why_and_how_much(db, call, reason):
    db.run(BULK)
    detail = refusal(db, call)
    needed = re.search(r"The graph has \d+ edges on \d+ vertices, which may need (\d+ MB)", detail)
    assert re.search(reason, detail) and needed, detail
    db.run(f"SET ssfm.memory_limit = '{needed[1]}'")
    assert db.value(f"SELECT count(*) FROM {call}") > 0


def test_too_many_vertices(db):
    detail = refusal(db, f"ssfm_minimize('{PATH.format(500000)}')")
    assert "the vertices take too much memory" in detail and "So far" in detail
