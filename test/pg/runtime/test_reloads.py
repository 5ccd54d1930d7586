"""A table that another transaction reloads after the snapshot is never read as empty."""

import threading

import pytest

from support import wait_for

ROWS = "VALUES (1, 2, 9), (2, 3, 1), (3, 4, 9)"
COLUMNS = "(source int, target int, weight int)"
TABLES = f"""
DROP SCHEMA IF EXISTS live, staging, retired CASCADE;
CREATE SCHEMA live; CREATE SCHEMA staging; SET search_path = live, public;
CREATE TABLE e {COLUMNS}; CREATE TABLE spare {COLUMNS}; CREATE TABLE staging.e {COLUMNS};
CREATE TABLE split {COLUMNS} PARTITION BY LIST (source);
CREATE TABLE low PARTITION OF split FOR VALUES IN (1, 2);
CREATE TABLE high PARTITION OF split FOR VALUES IN (3);
CREATE TABLE parent {COLUMNS}; CREATE TABLE child () INHERITS (parent);
INSERT INTO e {ROWS}; INSERT INTO split {ROWS}; INSERT INTO child {ROWS};
CREATE VIEW shown AS TABLE e; CREATE MATERIALIZED VIEW stored AS TABLE e;
CREATE UNIQUE INDEX by_source ON e (source); CREATE UNIQUE INDEX ON stored (source);
CREATE FUNCTION listed() RETURNS bigint STABLE LANGUAGE plpgsql
    AS $$ BEGIN RETURN (SELECT count(*) FROM e); END $$;
CREATE FUNCTION few(ids int[]) RETURNS bool STABLE RETURN cardinality(ids) <= listed();
"""
LINE = f"$$SELECT * FROM ({ROWS}) AS t (source, target, weight)$$"
RELOAD = f"TRUNCATE e; INSERT INTO e {ROWS}"
LEVELS = ["READ COMMITTED", "REPEATABLE READ"]


def cut_of(edges):
    return f"SELECT min(value) FROM ssfm_minimize('{edges}')"


@pytest.fixture
def writer(db):
    db.run(TABLES)
    other = db.another()
    other.run("SET search_path = live, public")
    return other


def after_snapshot(db, writer, change, query):
    """The outcome of a query whose transaction took its snapshot before the change."""
    db.run("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1")
    writer.run(change)
    outcome = db.outcome(query)
    db.run("ROLLBACK")
    return outcome


def after_waiting(db, writer, query, release):
    """The outcome of a query that waits for the writer, until that runs `release`."""
    outcomes, pid = [], db.connection.get_backend_pid()
    call = threading.Thread(target=lambda: outcomes.append(db.outcome(query)))
    call.start()
    wait_for(
        lambda: writer.value(f"SELECT count(*) FROM pg_locks WHERE pid = {pid} AND NOT granted")
    )
    writer.run(release)
    call.join()
    return outcomes[0]


def check_refused(outcome, case):
    assert outcome[1] is not None and outcome[1].pgcode == "40001", (case, outcome)


@pytest.mark.parametrize("level", LEVELS)
def test_waiting_for_a_reload(db, writer, level):
    db.run(f"SET default_transaction_isolation = '{level}'")
    for change, edges in [
        (RELOAD, "e"),
        ("ALTER TABLE e ADD COLUMN noise float8 DEFAULT random()", "SELECT * FROM e"),
        ("TRUNCATE high; INSERT INTO high VALUES (3, 4, 9)", "split"),
        (f"DROP TABLE e CASCADE; CREATE TABLE e {COLUMNS}; INSERT INTO e {ROWS}", "e"),
    ]:
        writer.run(f"BEGIN; {change}")
        check_refused(after_waiting(db, writer, cut_of(edges), "COMMIT"), change)
        assert db.value(cut_of(edges)) == 1
    writer.run("BEGIN; TRUNCATE e")
    assert after_waiting(db, writer, cut_of("e"), "ROLLBACK") == ([(1,)], None)


@pytest.mark.parametrize("level", LEVELS)
def test_waiting_for_a_refresh_gives_the_new_rows(db, writer, level):
    db.run(f"SET default_transaction_isolation = '{level}'")
    writer.run("BEGIN; UPDATE e SET weight = 2 * weight; REFRESH MATERIALIZED VIEW stored")
    assert after_waiting(db, writer, cut_of("stored"), "COMMIT") == ([(2,)], None)


def test_a_refreshed_view_is_not_mixed_with_older_tables(db, writer):
    for query in [
        "SELECT * FROM ssfm_minimize('stored', NULL, 'SELECT source AS id FROM e')",
        "SELECT * FROM ssfm_minimize('e', 'independent(''stored'')')",
    ]:
        check_refused(after_snapshot(db, writer, "REFRESH MATERIALIZED VIEW stored", query), query)


@pytest.mark.parametrize("edges", ["split", "SELECT source, target, weight FROM parent"])
def test_a_column_that_was_filled_in_after_the_snapshot(db, writer, edges):
    table = edges.split()[-1]
    change = f"""ALTER TABLE {table} ADD better int DEFAULT 0; UPDATE {table} SET better = weight;
        ALTER TABLE {table} DROP weight; ALTER TABLE {table} RENAME better TO weight"""
    check_refused(after_snapshot(db, writer, change, cut_of(edges)), change)
    change = f"ALTER TABLE {table} RENAME source TO x; ALTER TABLE {table} RENAME target TO source;"
    change += f"ALTER TABLE {table} RENAME x TO target"
    check_refused(after_snapshot(db, writer, change, cut_of(edges)), change)
    assert db.value(cut_of(edges)) == 1


@pytest.mark.parametrize("own", [RELOAD, "ALTER TABLE e ADD noise float8 DEFAULT random()"])
def test_a_reload_between_declare_and_fetch(db, writer, own):
    db.run(f"BEGIN; DECLARE c CURSOR FOR {cut_of('e')}; {own}")
    assert db.error("FETCH c").pgcode == "55000"


def test_a_table_is_checked_once_however_many_plans_read_it(db, writer):
    db.run(
        """CREATE FUNCTION weight_at(i int) RETURNS int STABLE LANGUAGE sql
        AS 'SELECT weight FROM split WHERE source = 1 + i % 3'"""
    )
    path = "SELECT i AS source, i + 1 AS target FROM generate_series(1, 2000) AS i"
    scans = "SELECT seq_scan + idx_scan FROM pg_stat_xact_sys_tables WHERE relname = 'pg_inherits'"
    db.run("BEGIN")
    before = db.value(scans)
    assert db.run("SELECT value FROM ssfm_minimize(%s, 'sum(weight_at(id)) <= 1')", path) == [(1,)]
    assert 0 < db.value(scans) - before < 50


def test_a_reload_that_ends_before_the_table_is_opened(db, writer):
    writer.run("SELECT pg_advisory_lock(1)")
    query = cut_of("e' || pg_advisory_xact_lock(1)::text || '")
    release = f"BEGIN; {RELOAD}; COMMIT; SELECT pg_advisory_unlock(1)"
    check_refused(after_waiting(db, writer, query, release), query)


def test_the_hinted_lock_waits_for_the_rows(db, writer):
    for level in LEVELS:
        writer.run(f"BEGIN; {RELOAD}")
        query = f"BEGIN ISOLATION LEVEL {level}; LOCK e IN ACCESS SHARE MODE; {cut_of('e')}"
        assert after_waiting(db, writer, query, "COMMIT") == ([(1,)], None)
        db.run("COMMIT")


def test_every_way_to_read_a_table(db, writer):
    ids = "'SELECT source AS id FROM e'"
    for call in [
        "ssfm_minimize('shown')",
        "ssfm_minimize('WITH w AS MATERIALIZED (TABLE e) TABLE w')",
        "ssfm_cut_edges('e', '{1}')",
        "ssfm_bottleneck('e', '{1}')",
        f"ssfm_minimize({LINE}, NULL, {ids})",
        f"ssfm_assign({LINE}, parts => {ids})",
        f"ssfm_moves({ids}, 'id', '0')",
        "ssfm_minimize_information('e', model => 'discrete')",
        f"ssfm_minimize({LINE}, 'independent(''e'')')",
        f"ssfm_minimize({LINE}, 'count(*) <= (SELECT count(*) FROM e)')",
        f"ssfm_minimize({LINE}, 'every(id IN (SELECT source FROM e))')",
        f"ssfm_minimize({LINE}, 'count(*) <= listed()')",
        f"ssfm_minimize({LINE}, 'satisfies(''few'')')",
        "(SELECT ssfm_minimize_agg(1, 2, 1, 'count(*) <= (SELECT count(*) FROM e)')) AS t",
    ]:
        check_refused(after_snapshot(db, writer, RELOAD, f"SELECT * FROM {call}"), call)
        assert db.run(f"SELECT * FROM {call}"), call


@pytest.mark.parametrize(
    "edges, change",
    [
        ("e", "TRUNCATE e"),
        ("e", "ALTER TABLE e SET UNLOGGED"),
        (
            "e",
            "DROP VIEW shown; DROP MATERIALIZED VIEW stored; ALTER TABLE e ALTER weight TYPE int8",
        ),
        (
            "e",
            f"INSERT INTO spare {ROWS}; ALTER TABLE e RENAME TO x; ALTER TABLE spare RENAME TO e",
        ),
        ("e", "ALTER TABLE e RENAME TO x; ALTER TABLE staging.e SET SCHEMA live"),
        ("e", "ALTER SCHEMA live RENAME TO retired; ALTER SCHEMA staging RENAME TO live"),
        ("shown", f"INSERT INTO spare {ROWS}; CREATE OR REPLACE VIEW shown AS TABLE spare"),
        ("split", f"TRUNCATE split; INSERT INTO split {ROWS}"),
        ("split", "DROP TABLE high; CREATE TABLE high PARTITION OF split FOR VALUES IN (3)"),
        ("split", "ALTER TABLE split DETACH PARTITION low"),
        ("split", "ALTER TABLE split ATTACH PARTITION spare DEFAULT"),
        ("parent", f"TRUNCATE child; INSERT INTO child {ROWS}"),
        ("parent", "ALTER TABLE child NO INHERIT parent"),
        ("parent", "DROP TABLE child; ANALYZE parent"),
    ],
)
def test_changes_that_hide_rows(db, writer, edges, change):
    check_refused(after_snapshot(db, writer, change, cut_of(edges)), change)


def test_frozen_rows_are_not_mixed_with_older_ones(db, writer):
    db.run("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1")
    script = "SET search_path = live; BEGIN; TRUNCATE e; COPY e FROM STDIN (FREEZE);\n"
    writer.psql(input=script + "1\t2\t7\n\\.\nCOMMIT;")
    check_refused(db.outcome(cut_of("e")), script)


def test_harmless_changes(db, writer):
    for edges, change in [
        ("e", "ANALYZE e"),
        ("e", "VACUUM FREEZE e"),
        ("e", "VACUUM FULL e"),
        ("e", "CLUSTER e USING by_source"),
        ("e", "REINDEX TABLE e"),
        ("e", "CREATE INDEX ON e (target)"),
        ("e", "GRANT SELECT ON e TO PUBLIC; GRANT USAGE ON SCHEMA live TO PUBLIC"),
        ("e", "ALTER TABLE e ADD COLUMN note text DEFAULT 'none'"),
        ("e", "GRANT SELECT (weight) ON e TO PUBLIC; ALTER TABLE e ALTER weight SET NOT NULL"),
        ("e", f"DELETE FROM e; INSERT INTO e {ROWS}; TRUNCATE spare"),
        ("shown", "GRANT SELECT ON shown TO PUBLIC"),
        ("stored", "REFRESH MATERIALIZED VIEW CONCURRENTLY stored"),
        ("split", "VACUUM FULL split"),
        ("split", "ALTER TABLE low RENAME TO lower"),
        (
            "split",
            "CREATE TABLE rest PARTITION OF split DEFAULT; INSERT INTO rest VALUES (4, 5, 0)",
        ),
        ("SELECT * FROM split WHERE source < 3", "TRUNCATE high"),
    ]:
        assert after_snapshot(db, writer, change, cut_of(edges)) == ([(1,)], None), change


def test_a_transactions_own_changes(db, writer):
    for own in [
        RELOAD,
        "ALTER TABLE e SET UNLOGGED",
        "SAVEPOINT s; TRUNCATE e; ROLLBACK TO s",
        f"CREATE TEMP TABLE e {COLUMNS}; {RELOAD}",
        f"INSERT INTO spare {ROWS}; ALTER TABLE e RENAME TO x; ALTER TABLE spare RENAME TO e",
    ]:
        outcome = after_snapshot(db, writer, "GRANT ALL ON e TO PUBLIC", f"{own}; {cut_of('e')}")
        assert outcome == ([(1,)], None), own
    assert after_snapshot(db, writer, RELOAD, f"{RELOAD}; {cut_of('e')}") == ([(1,)], None)
    for own in ["INSERT INTO e VALUES (4, 5, 1)", "ALTER TABLE e SET (fillfactor = 50)"]:
        check_refused(after_snapshot(db, writer, RELOAD, f"{own}; {cut_of('e')}"), own)
    db.run(f"BEGIN; DECLARE c CURSOR FOR {cut_of('later')}; ALTER TABLE e RENAME TO later")
    assert db.value("FETCH c") == 1


def test_other_queries_are_left_alone(db, writer):
    assert db.value(cut_of("e")) == 1
    assert after_snapshot(db, writer, RELOAD, "SELECT count(*) FROM e") == ([(0,)], None)
