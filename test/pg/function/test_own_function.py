"""What a caller's function is asked, how often, and in how much memory."""

from random import Random

import pytest

import terms
from exhaustive import CASE_TABLES, Case

KINDS = ["symmetric", "posimodular", "pairwise", "connectivity"]
CALL = "SELECT * FROM ssfm_minimize_function(%s, %s, %s, %s)"
RING = """
CREATE FUNCTION ring(ids int[]) RETURNS bigint LANGUAGE plpgsql AS $$
BEGIN
    RETURN (SELECT 2 * count(*) FROM unnest(ids) AS id WHERE (id + 1) % {n} <> ALL (ids));
END $$"""
CUTS = """
CREATE FUNCTION leaving(a int[]) RETURNS bigint STABLE LANGUAGE plpgsql AS $$ BEGIN
    RETURN (SELECT coalesce(sum(weight), 0) FROM edges
            WHERE (source = ANY (a)) <> (target = ANY (a)));
END $$;
CREATE FUNCTION across(a int[], b int[]) RETURNS bigint STABLE LANGUAGE plpgsql AS $$ BEGIN
    RETURN (SELECT coalesce(sum(weight), 0) FROM edges
            WHERE source = ANY (a) AND target = ANY (b) OR source = ANY (b) AND target = ANY (a));
END $$;
"""


def last_run(db, column):
    return db.value(f"SELECT {column} FROM ssfm_last_run()")


@pytest.mark.parametrize("n", [35, 50, 80])
@pytest.mark.parametrize("kind", KINDS)
def test_calls_are_counted_and_fewer_than_the_papers(db, n, kind):
    db.run(
        f"""CREATE TEMP SEQUENCE calls;
        CREATE FUNCTION complete(int[]) RETURNS bigint LANGUAGE sql
            AS $$ SELECT 0 * nextval('calls') + cardinality($1) * ({n} - cardinality($1)) $$;
        CREATE FUNCTION complete(int[], int[]) RETURNS bigint LANGUAGE sql
            AS $$ SELECT 0 * nextval('calls') + cardinality($1) * cardinality($2) $$"""
    )
    function = "complete(int[], int[])" if kind == "pairwise" else "complete(int[])"
    vertices = f"SELECT generate_series(1, {n}) AS id"
    calls = {}
    for engine in ("auto", "reference"):
        db.run(f"SET ssfm.engine = {engine}; ALTER SEQUENCE calls RESTART")
        assert len(db.run(CALL, function, "count(*) < 20", vertices, kind)) == n
        calls[engine] = last_run(db, "oracle_calls")
        assert calls[engine] == db.value("SELECT currval('calls')")
    assert n**2 < calls["reference"] <= n**3
    assert n < calls["auto"] < calls["reference"]


@pytest.mark.parametrize("kind", KINDS)
def test_cuts_equal_ssfm_minimize(db, kind):
    """Enough vertices are feasible for the fast engine to take every kind."""
    db.run(terms.SCHEMA + CASE_TABLES + CUTS)
    function = "across(int[], int[])" if kind == "pairwise" else "leaving(int[])"
    for seed in range(12):
        random = Random(seed)
        ring = [((v, (v + 1) % 44), random.randint(0, 3)) for v in range(44)]
        chords = [(random.sample(range(44), 2), random.randint(1, 4)) for _ in range(40)]
        case = Case(db, seed, outside=False, edges=ring + chords)
        text, _ = case.constraint(own_edges=False)
        text = f"({text}) AND count(*) < 44"
        cuts = db.run("SELECT * FROM ssfm_minimize('edges', %s, 'vertices')", text)
        factor = 2 if kind == "connectivity" else 1
        expected = [(i, factor * value, size, members) for i, value, size, members in cuts]
        assert db.run(CALL, function, text, "vertices", kind) == expected, (seed, text)


def test_reused_values_stay_within_the_memory_limit(db):
    db.run(RING.format(n=70))
    arguments = ("ring(int[])", None, "SELECT generate_series(0, 69) AS id", "symmetric")
    rows = db.run(CALL, *arguments)
    assert len(rows) == 70
    calls, peak = last_run(db, "oracle_calls"), last_run(db, "peak_bytes")
    limit_kb = (peak - 70 * 70 * 12) // 1024
    db.run(f"SET ssfm.memory_limit = {limit_kb}")
    assert db.run(CALL, *arguments) == rows
    assert last_run(db, "peak_bytes") <= 1024 * limit_kb
    assert last_run(db, "oracle_calls") > calls


@pytest.mark.parametrize("ids", ["id * 7919 % 101 - 50", "md5(id::text)", "md5(id::text)::uuid"])
def test_sets_arrive_in_id_order(db, ids):
    db.run(
        """CREATE FUNCTION sorted_rank(ids anyarray) RETURNS int LANGUAGE plpgsql AS $$
        BEGIN
            ASSERT ids = ARRAY(SELECT id FROM unnest(ids) AS id ORDER BY id);
            RETURN least(cardinality(ids), 5);
        END $$"""
    )
    vertices = f"SELECT {ids} AS id FROM generate_series(1, 30) AS id"
    rows = db.run(CALL, "sorted_rank(anyarray)", None, vertices, "connectivity")
    assert [row[1:3] for row in rows] == [(1, 1)] * 30
