"""Installation, names, snapshots, standbys, concurrency and dumps."""

import html
import subprocess
import threading
import time
from random import Random

import pytest

from support import REPOSITORY, command, wait_for

VALLEY = [(1, 160, 3, ["dam", "mill", "village"])]
POCKET = "SELECT * FROM ssfm_minimize('public.lines', 'sum(load_mw) <= 500', 'public.sites')"


def load_demo(db):
    db.psql("--file", REPOSITORY / "examples/demo.sql")


def test_a_plain_user_installs_in_any_schema(new_database):
    admin = new_database()
    name = admin.options["dbname"]
    admin.run(f"CREATE ROLE {name} LOGIN; GRANT CREATE ON DATABASE {name} TO {name}")
    user = admin.another(user=name)
    user.run('CREATE SCHEMA "odd; ""one"""; CREATE EXTENSION ssfm SCHEMA "odd; ""one"""')
    edges = "SELECT 1 AS source, 2 AS target"
    assert user.value('SELECT count(*) FROM "odd; ""one""".ssfm_minimize(%s)', edges) == 2

    # Set before the library loads, the limit is only a placeholder, and must not take effect.
    fresh = user.another()
    fresh.run("SET ssfm.memory_limit = '1TB'")
    fresh.run('SELECT "odd; ""one""".ssfm_last_run()')
    assert fresh.value("SHOW ssfm.memory_limit") == "4GB"

    admin.run("CREATE SCHEMA moved; ALTER EXTENSION ssfm SET SCHEMA moved")
    assert admin.value("SELECT cardinality(moved.ssfm_minimize_agg(1, 2))") == 2
    user.run("DROP EXTENSION ssfm")


@pytest.mark.parametrize("encoding, word", [("UTF8", "жé"), ("LATIN1", "éß"), ("EUC_JP", "表示")])
def test_odd_names(new_database, encoding, word):
    db = new_database(f"ENCODING {encoding}")
    table, column = f'"{word} "";--"."SELECT 1"', f'"{word}.x y"'
    ids = [f"{word}'", '"{,}', "NULL", " \\"]
    db.run(f'CREATE EXTENSION ssfm; CREATE SCHEMA "{word} "";--"')
    db.run(f'CREATE TABLE {table} ("SOURCE" text, "Target" text, "Id" text, {column} text)')
    db.fill(table, [(ids[i], ids[(i + 1) % 4], ids[i], "x" * (1 + 9 * i)) for i in range(4)])
    name = db.value("SELECT %s::regclass::text", table)
    query = "SELECT members FROM ssfm_minimize(%s, %s, %s)"
    assert db.run(query, name, f"sum(length({column})) <= 1", name) == [(ids[:1],)]
    edges = db.run("SELECT source, target FROM ssfm_cut_edges(%s, %s)", name, ids[:1])
    assert edges == [(ids[0], ids[3]), (ids[0], ids[1])]
    assert word in html.unescape(db.value("SELECT ssfm_dot(%s, %s)", name, ids[:1]))

    limits = f"every({column} <> '{word}') AND count(*) > 1"
    position = db.error(query, name, limits, name).diag.internal_position
    assert int(position) == 1 + limits.index("count")


def test_long_and_compressed_ids(db):
    db.run("CREATE TABLE edges (source text, target text)")
    db.run(
        "INSERT INTO edges SELECT repeat('x', 5000 * i), repeat('x', 5000 * i + 5000) "
        "FROM generate_series(0, 99) i"
    )
    rows = db.run("SELECT length(members[1]) FROM ssfm_minimize('edges', 'every(length(id) > -1)')")
    assert rows == [(0,), (500000,)]


def test_one_snapshot(db):
    """A writer commits while the call waits between reading its vertices and its edges."""
    load_demo(db)
    writer, pid = db.another(), db.connection.get_backend_pid()
    writer.run("SELECT pg_advisory_lock(1)")
    vertices = "SELECT sites.* FROM sites, pg_advisory_xact_lock_shared(1) AS wait"
    limits = "sum(load_mw) <= (SELECT max(load_mw) FROM sites)"
    query = f"SELECT * FROM ssfm_minimize('lines', '{limits}', %s)"
    rows = []
    call = threading.Thread(target=lambda: rows.extend(db.run(query, vertices)))
    call.start()
    waiting = f"SELECT count(*) FROM pg_locks WHERE NOT granted AND pid = {pid}"
    wait_for(lambda: writer.value(waiting))
    writer.run("UPDATE lines SET weight = 1; UPDATE sites SET load_mw = 9999 WHERE id = 'east'")
    writer.run("SELECT pg_advisory_unlock(1)")
    call.join()
    assert rows == VALLEY
    assert db.run(query, vertices) != VALLEY


def test_the_inner_query_may_use_workers(db):
    db.run(
        "CREATE TABLE edges AS SELECT i AS source, i + 1 AS target FROM generate_series(1, 50000) i"
    )
    db.run(
        """CREATE FUNCTION in_worker(int) RETURNS bool LANGUAGE plpgsql PARALLEL SAFE
        AS $$ BEGIN RETURN pg_backend_pid() <> current_setting('test.leader')::int; END $$"""
    )
    db.run("SELECT set_config('test.leader', pg_backend_pid()::text, false)")
    db.run("SET parallel_setup_cost = 0; SET parallel_tuple_cost = 0")
    db.run("SET min_parallel_table_scan_size = 0; SET parallel_leader_participation = off")
    edges = "SELECT * FROM edges WHERE in_worker(source)"
    assert db.run("SELECT members::int[] FROM ssfm_minimize(%s)", edges) == [([1],), ([50001],)]


def test_standby(new_cluster):
    primary, standby = new_cluster(), new_cluster()
    db = primary.start()
    db.run("CREATE EXTENSION ssfm")
    load_demo(db)
    replica = standby.start_as_standby_of(primary)
    assert replica.run(POCKET) == VALLEY

    def after_replay_of(change):
        replica.run("ROLLBACK; BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1")
        db.run(change)
        end = db.value("SELECT pg_current_wal_lsn()")
        wait_for(lambda: replica.value("SELECT pg_last_wal_replay_lsn() >= %s", end))
        return replica.outcome(POCKET)

    assert after_replay_of("VACUUM FULL lines") == (VALLEY, None)
    assert after_replay_of("ALTER TABLE lines ADD noise real DEFAULT random()")[1].pgcode == "40001"


RINGS = """
CREATE EXTENSION ssfm;

-- A chain of 100 rings of 50, whose first link weighs 1. A vertex on no link costs 36.
CREATE TABLE edges AS
SELECT v AS source, v / 50 * 50 + (v + step) % 50 AS target, 9 AS weight
FROM generate_series(0, 4999) AS v, generate_series(1, 2) AS step
UNION ALL SELECT v, v + 51, 1 + v FROM generate_series(0, 4900, 50) AS v;

CREATE TABLE outcomes (correct bool);
CREATE FUNCTION attempt(k int) RETURNS void LANGUAGE plpgsql AS $$ BEGIN
    INSERT INTO outcomes
    SELECT ARRAY[count(*), min(value), sum(size)]::int[]
           = CASE WHEN k < 50 THEN ARRAY[4802, 36, 4802] ELSE ARRAY[1, 1, 50] END
    FROM ssfm_minimize('edges', 'planar() AND count(*) <= ' || k);
EXCEPTION WHEN query_canceled THEN INSERT INTO outcomes VALUES (NULL);
END $$
"""


def test_eight_clients_with_random_cancels(new_cluster):
    cluster, random = new_cluster(), Random(1)
    db = cluster.start()
    db.run(RINGS)
    script = "\\set k 20 + 40 * random(0, 1)\nSELECT attempt(:k);"
    words = ["pgbench", "--no-vacuum", "--client=8", "--transactions=100", "--file=-"]
    clients = "SELECT pid FROM pg_stat_activity WHERE query LIKE 'SELECT attempt%'"
    outcomes = "SELECT count(*) FILTER (WHERE correct), count(*) - count(correct) FROM outcomes"

    # A cancel that falls outside the function ends its client, so it may take several runs.
    for _ in range(100):
        options = {"env": db.environment, "input": script, "text": True, "capture_output": True}
        bench = threading.Thread(target=subprocess.run, args=(words,), kwargs=options)
        bench.start()
        while bench.is_alive():
            for (pid,) in db.run(clients):
                if random.random() < 0.05:
                    db.run(f"SELECT pg_cancel_backend({pid})")
            time.sleep(0.005)
        assert db.value("SELECT count(*) FROM outcomes WHERE NOT correct") == 0
        if min(db.run(outcomes)[0]) >= 100:
            break
    assert min(db.run(outcomes)[0]) >= 100
    assert "terminated by signal" not in cluster.log()


def test_dump_and_restore(db, new_database):
    load_demo(db)
    db.run(f"CREATE VIEW pocket AS {POCKET}")
    db.run("CREATE TABLE kept AS SELECT ROW(p.*)::ssfm_set AS answer FROM pocket AS p")
    db.run("CREATE VIEW whole AS SELECT ssfm_minimize_agg(source, target, weight, NULL) FROM lines")
    db.run(f"CREATE MATERIALIZED VIEW stored AS {POCKET}")
    restored = new_database()
    restored.psql(input=command("pg_dump", env=db.environment))
    for query in ("TABLE pocket", "SELECT (answer).* FROM kept", "TABLE stored"):
        assert restored.run(query) == VALLEY
    assert restored.run("TABLE whole") == db.run("TABLE whole") != []


def test_max_uses_the_types_own_order(db):
    """As text, 'Z' comes before 'b'. As citext it comes after, even off the search path."""
    db.run("CREATE SCHEMA types; CREATE EXTENSION citext SCHEMA types")
    edges = "SELECT 'a'::types.citext AS source, 'Z'::types.citext AS target"
    assert db.run("SELECT members FROM ssfm_minimize(%s, %s)", edges, "max(id) <= 'b'") == [
        (["a"],)
    ]


def test_planarity_refuses_a_set_that_it_could_not_cancel(db):
    grid = """SELECT v AS source, v + step AS target FROM generate_series(0, 159999) AS v,
        unnest('{1,400}'::int[]) AS step WHERE step > 1 OR v % 400 < 399"""
    error = db.error("SELECT size FROM ssfm_minimize(%s, 'planar()', NULL, '0')", grid)
    assert error.pgcode == "54000" and "over 150,000 vertices" in str(error)
