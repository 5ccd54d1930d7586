"""Cancels, memory limits and leaks."""

import re
import threading
from collections import deque
from pathlib import Path

import pytest

from support import some_of, wait_for

pytestmark = pytest.mark.sampled

TORUS = """
CREATE TABLE edges AS
SELECT v AS source, t AS target, 50 + (v * 37 + t * 11) % 50 AS weight
FROM generate_series(0, {side} * {side} - 1) AS v,
     unnest(ARRAY[(v + {side}) % ({side} * {side}), v - v % {side} + (v + 1) % {side}]) AS t;
CREATE TABLE vertices AS SELECT DISTINCT source AS id, source % 7 AS load FROM edges;
CREATE VIEW samples AS SELECT source, target, weight, source % 11 * weight AS mixed FROM edges;
CREATE FUNCTION f(int[]) RETURNS int LANGUAGE sql AS 'SELECT 1';
"""

FIRST_ROWS = "'SELECT * FROM edges WHERE greatest(source, target) < 2000'"

CALLS = {
    "minimize": "ssfm_minimize('edges', 'sum(load) <= 100 OR bipartite()', 'vertices')",
    "hypergraph": "ssfm_minimize('SELECT source AS edge, target / 2 AS vertex FROM edges')",
    "planar": "ssfm_minimize('SELECT * FROM edges WHERE target > source', 'planar()', NULL, '0')",
    "maximal": "ssfm_maximal('edges', 'count(*) >= 2')",
    "extreme": "ssfm_extreme_sets('edges')",
    "frontier": "ssfm_frontier('edges')",
    "separate": "ssfm_separate('edges', '{0}', '{5}', 'vertices', '20 * load - 60')",
    "around": "ssfm_around('edges', '{0}', 'every(id < 39000)', 'vertices', 'sum(load)')",
    "shortfalls": "ssfm_shortfalls('edges', '20 * load - 60 + 1e-50', 'vertices')",
    "pockets": "ssfm_pockets('edges', 'sum(load) <= 1000', 'vertices')",
    "partition": "ssfm_partition('edges', 'sum(load) <= 20000', 'vertices')",
    "assign": """ssfm_assign('edges', 'connected() AND count(*) BETWEEN 9000 AND part.id',
        'vertices', 'SELECT generate_series(11000, 11003) AS id',
        '11000 + id / 10000 + (mod(id, 97) = 0)::int')""",
    "goals": """ssfm_assign('edges', 'count_per(id / 2) OVER (PARTITION BY part.id / 2) <= 1',
        'vertices', '5',
        objective => 'excess(sum(load) <= 30000), sum(mod(id, part.id)) + cut()')""",
    "communities": "ssfm_assign('edges', parts => 'any', objective => 'modularity() DESC')",
    "regions": """ssfm_assign('edges', 'connected()', 'vertices', '5',
        objective => 'splits(id / 900) + scatter(load, id)')""",
    "moves": """ssfm_moves('vertices', 'mod(id, 6) + 1', 'mod(id + 1 - 2 * mod(id, 2), 6) + 1',
        'count_per(id / 2) <= 1 AND count(*) <= 6700', '7', 'sum(load) <= 100')""",
    "score": "ssfm_score('edges', 'mod(id, 7)', 'forest() AND connected()', 'vertices')",
    "bottleneck": "ssfm_bottleneck('edges', '{1,2}', NULL, 'vertices', 'load', false)",
    "cut_tree": "ssfm_cut_tree('SELECT * FROM edges WHERE source < 4000')",
    "community": "ssfm_community('edges', '{1}', 'volume() <= 9000 AND forest()')",
    "draw": "ssfm_draw('edges', 'mod(id, 7)', 'vertices', x => 'id', y => 'load')",
    "all_cuts": "ssfm_all_cuts('SELECT source, target FROM edges')",
    "components": "ssfm_components('SELECT source, target FROM edges', 4)",
    "cut_edges": "ssfm_cut_edges('edges', ARRAY(SELECT id::text FROM vertices WHERE load < 3))",
    "dot": "ssfm_dot('edges', ARRAY(SELECT id::text FROM vertices WHERE load < 1))",
    "aggregate": "unnest((SELECT ssfm_minimize_agg(source, target, weight) FROM edges))",
    "gaussian": "ssfm_minimize_information('samples')",
    "discrete": "ssfm_minimize_information('samples', model => 'discrete')",
    "distance": f"ssfm_minimize_distance({FIRST_ROWS})",
    "function": "ssfm_minimize_function('f(int[])', NULL, 'SELECT generate_series(1, 200) AS id')",
}


@pytest.fixture
def torus(db):
    db.run(TORUS.format(side=200))
    return db


@pytest.mark.parametrize("name", CALLS)
def test_timeout_at_any_moment(torus, name):
    """Timeouts rise until the call gets through, so that they fall in each of its phases."""
    query = f"SELECT count(*) FROM {CALLS[name]}"
    expected = torus.run(query)
    timeout, ncancelled = 1.0, 0
    # The last two statements catch a timeout that fires just as the query ends.
    batch = "SET LOCAL statement_timeout = %s; {}; SET LOCAL statement_timeout = 0; SELECT 1"
    while error := torus.error(batch.format(query), round(timeout)):
        assert error.pgcode == "57014"
        timeout, ncancelled = timeout * (1 + 1 / some_of(5)) + 1, ncancelled + 1
    assert ncancelled > 0
    assert torus.run(query) == expected


@pytest.mark.parametrize(
    "engine, call",
    [
        ("reference", "ssfm_minimize('edges')"),
        ("reference", "ssfm_extreme_sets('edges')"),
        ("reference", f"ssfm_minimize_distance({FIRST_ROWS})"),
        (
            "reference",
            "ssfm_minimize_function('f(int[])', NULL, 'SELECT generate_series(1, 999) AS id')",
        ),
        (
            "auto",
            "ssfm_minimize_function('f(int[])', NULL, 'SELECT generate_series(1, 2000) AS id')",
        ),
    ],
)
def test_cancel_stops_a_long_solve(torus, engine, call):
    """Left alone, each of these would run for far longer."""
    pid, errors = torus.connection.get_backend_pid(), []
    torus.run(f"SET ssfm.engine = {engine}")
    solve = threading.Thread(target=lambda: errors.append(torus.error(f"SELECT * FROM {call}")))
    solve.start()
    watcher = torus.another()
    running = "SELECT state = 'active' AND now() - query_start > '0.5 s' FROM pg_stat_activity"
    wait_for(lambda: watcher.value(f"{running} WHERE pid = {pid}"))
    watcher.run(f"SELECT pg_cancel_backend({pid})")
    solve.join(60)
    assert [error.pgcode for error in errors] == ["57014"]


def test_progress_notices(torus):
    notices = torus.connection.notices = deque()
    torus.run("SET ssfm.progress_interval = 1; SET ssfm.engine = reference")
    torus.run(f"SELECT * FROM ssfm_minimize({FIRST_ROWS})")
    assert any("solving" in n and "% done, best value so far" in n for n in notices)
    assert any("listing" in notice for notice in notices)
    notices.clear()
    torus.run("SET ssfm.progress_interval = 0")
    torus.run(f"SELECT * FROM ssfm_minimize({FIRST_ROWS})")
    assert not notices


@pytest.mark.parametrize("name", CALLS)
def test_memory_limit(torus, name):
    query = f"SELECT count(*) FROM {CALLS[name]}"
    if name == "function":
        query = query.replace("NULL", "'count_per(repeat(id::text, 9999)) <= 1'")
    expected = torus.run(query)
    limit, nrefused = 64, 0
    while error := torus.error(f"SET LOCAL ssfm.memory_limit = {limit}; {query}"):
        assert error.pgcode == "54000" and f"ssfm.memory_limit ({limit} kB)" in str(error)
        limit, nrefused = limit * 2, nrefused + 1
    assert nrefused > 0
    assert torus.value("SELECT coalesce(peak_bytes, 0) FROM ssfm_last_run()") <= 1024 * limit
    assert torus.run(query) == expected


SHAPES = {
    "path": "i AS source, i + 1 AS target FROM generate_series(0, 9999) AS i",
    "pairs": "2 * i AS source, 2 * i + 1 AS target FROM generate_series(0, 9999) AS i",
    "dense": "i / 15 AS source, hashint4(i) & 1023 AS target FROM generate_series(0, 15000) AS i",
    "triples": """i AS edge, hashint4(i * 3 + j) & 4095 AS vertex
        FROM generate_series(0, 4000) AS i, generate_series(1, 3) AS j""",
    "nets": """ARRAY(SELECT hashint4(i * 999 + j) & 2047 FROM generate_series(1, 500) AS j)
        AS members FROM generate_series(0, 20) AS i""",
}

HUNGRY_CALLS = [
    "minimize('shape', 'count(*) <= 50 AND planar()')",
    "extreme_sets('shape', 'count(*) <= 50')",
    "frontier('shape', 'sum(id % 9)', 'count(*) <= 9')",
    "around('shape', '{2}', 'count(*) <= 50')",
    "shortfalls('shape', 'id % 7 - 3')",
    "pockets('shape', 'count(*) <= 20', budget => 'sum(id % 9 / 7.0)')",
    "partition('shape', 'count(*) <= 10')",
    "partition('shape', 'count_per(id % 50) <= 1 AND max(id) - min(id) < 5000')",
    "all_cuts('shape')",
    "components('shape', 3)",
    "minimize_distance('SELECT * FROM shape WHERE target < 999')",
]


@pytest.mark.parametrize("weight", ["1 + i % 100", "exp(-(i % 100)::float8)"])
@pytest.mark.parametrize("shape", SHAPES)
def test_the_suggested_limit_is_enough(db, shape, weight):
    db.run(f"CREATE TABLE shape AS SELECT {weight} AS weight, {SHAPES[shape]}")
    nrefused = 0
    for call in HUNGRY_CALLS:
        query = f"SELECT count(*) FROM ssfm_{call}"
        error = db.error(f"SET LOCAL ssfm.memory_limit = '900kB'; {query}")
        if needed := re.search(r"The graph has .* may need (\d+ MB)", str(error)):
            nrefused += 1
            error = db.error(f"SET LOCAL ssfm.memory_limit = '{needed[1]}'; {query}")
            assert error is None or error.pgcode != "54000", call
    assert nrefused >= 4


def backend_memory(db):
    """Resident private bytes, which unlike the memory contexts include the planarity library's."""
    status = Path(f"/proc/{db.connection.get_backend_pid()}/status").read_text()
    return 1024 * int(status.split("RssAnon:")[1].split()[0])


def test_memory_is_flat_over_many_calls(db):
    db.run(TORUS.format(side=4))
    calls = [
        "ssfm_minimize('edges', 'planar() AND sum(load) <= (SELECT 99)', 'vertices', '0')",
        "ssfm_minimize('edges', 'sum(load - 1) <= 9', 'vertices')",
        "ssfm_minimize('edges', 'sum(lod) <= 9', 'vertices')",
        "ssfm_minimize('SELECT source, target, weight / (source - 9) AS weight FROM edges')",
        "ssfm_minimize_function('f(int[])', NULL, 'SELECT generate_series(1, 4) AS id')",
        *(
            CALLS[name]
            for name in (
                "extreme",
                "frontier",
                "around",
                "shortfalls",
                "dot",
                "aggregate",
                "gaussian",
            )
        ),
    ]

    def call_all(times):
        for _ in range(times):
            failed = [bool(db.error(f"SELECT * FROM {call}")) for call in calls]
            assert sum(failed) == 3
        return backend_memory(db)

    warm = call_all(100)
    assert call_all(1000) - warm < 500_000


@pytest.mark.parametrize("limits", ["count(*) <= ", "sum(lod) <= "])
def test_memory_is_flat_within_one_statement(db, limits):
    db.run(TORUS.format(side=4))
    db.run(
        """CREATE FUNCTION used() RETURNS numeric LANGUAGE sql
            AS 'SELECT sum(total_bytes) FROM pg_backend_memory_contexts';
        CREATE FUNCTION attempt(text) RETURNS SETOF ssfm_set LANGUAGE plpgsql AS $$ BEGIN
            RETURN QUERY SELECT * FROM ssfm_minimize('edges', $1, 'vertices');
        EXCEPTION WHEN undefined_column THEN RETURN NEXT NULL::ssfm_set;
        END $$"""
    )
    call = "attempt(%s || i)" if "lod" in limits else "ssfm_minimize('edges', %s || i, 'vertices')"
    query = f"""SELECT max(used()) FILTER (WHERE i = 1000), max(used()) FILTER (WHERE i = 10000)
                FROM generate_series(1, 10000) AS i, LATERAL {call}"""
    early, late = db.run(query, limits)[0]
    assert late - early < 300_000
