"""Splits on parallel workers: the same rows with any number, and nothing left after a fault."""

import os
import re
import shutil
import threading
import time
from collections import deque
from random import Random

import networkx
import pytest

import goals
import terms
from support import SCRATCH, Cluster, some_of, wait_for

MESH = """
CREATE TABLE edges AS
SELECT v AS source, t AS target, 1 + (v * 37 + t * 11) % 50 AS weight
FROM generate_series(0, {side} * {side} - 1) AS v,
     unnest(ARRAY[(v + {side}) % ({side} * {side}), v - v % {side} + (v + 1) % {side}]) AS t;
CREATE TABLE nodes AS SELECT DISTINCT source AS id, source % 7 AS load, 0 AS part FROM edges;
CREATE FUNCTION anything(int[]) RETURNS boolean LANGUAGE sql AS 'SELECT cardinality($1) < 99';
"""
SPLIT = "SELECT * FROM ssfm_partition('edges', parts => 5, effort => 6)"
ENDLESS = "SELECT count(*) FROM ssfm_partition('edges', parts => 5, effort => 1000000)"
WORKERS = "SELECT pid FROM pg_stat_activity WHERE leader_pid = %s"


def allow(db, nworkers, leader_works=True):
    db.run(
        f"""SET max_parallel_workers_per_gather = {nworkers}; SET parallel_setup_cost = 0;
        SET parallel_leader_participation = {leader_works}; SET client_min_messages = debug1;
        SET min_parallel_table_scan_size = '1GB'; SET jit = off"""
    )


def observe(db, query, *parameters):
    """The rows or the error's text, how many workers started, and how many units they ran."""
    notices = db.connection.notices = deque()
    rows, error = db.outcome(query, *parameters)
    assert not [notice for notice in notices if notice.startswith("WARNING")]
    found = re.search(r"ssfm: (\d+) workers ran (\d+) of", "".join(notices))
    return (rows if error is None else str(error), *map(int, found.groups() if found else (0, 0)))


def units_of_workers(db, query, *parameters):
    """Checks that they change neither the rows nor the goals' bounds."""
    results, nunits = [], 0
    for nworkers, leader_works in ((0, True), (1, True), (3, True), (3, False)):
        allow(db, nworkers, leader_works)
        result, nstarted, count = observe(db, query, *parameters)
        assert nstarted <= nworkers
        results.append((result, db.run("SELECT * FROM ssfm_last_goals()")))
        nunits += count
    assert results == results[:1] * 4, (query, parameters)
    return nunits


def mesh(db, side=40):
    db.run(MESH.format(side=side))
    allow(db, 0)
    return db.run(SPLIT)


@pytest.mark.parametrize("batch", range(2))
def test_goals_get_the_same_rows(db, batch):
    db.run(goals.SCHEMA)
    seeds, nshared = range(9000 + 100 * batch, 9000 + 100 * batch + some_of(25)), 0
    for seed in seeds:
        case = goals.Case(seed, n=Random(seed).choice([25, 30]))
        case.store(db)
        nshared += units_of_workers(db, *case.call(effort=5)) > 0
    assert nshared >= len(seeds) / 2


def fill_terms(db, random):
    rows = [tuple(terms.random_vertex(random, id).values()) for id in range(30)]
    db.run(terms.SCHEMA + "CREATE TABLE edges (source int, target int, weight numeric)")
    db.fill("vertices", rows)
    db.fill("edges", [(*random.sample(range(30), 2), random.random()) for _ in range(90)])
    db.fill("others", [random.sample(range(30), 2) for _ in range(90)])


def test_terms_get_the_same_rows(db):
    random, kinds = Random(1), set()
    fill_terms(db, random)
    graphs = {"": networkx.Graph(), "'others'": networkx.Graph()}
    for kind in [*range(terms.NKINDS)] * some_of(2):
        term = terms.random_term(random, graphs, kind)[0]
        text = f"count(*) <= 12 AND ({term} OR count(*) <= 1)" if kind % 2 else term
        query = "SELECT * FROM ssfm_partition('edges', %s, 'vertices', effort => 3)"
        if units_of_workers(db, query, f"count(*) <= 12 AND ({text})") > 0:
            assert "satisfies" not in term
            kinds.add(kind)
    assert len(kinds) >= terms.NKINDS - 5


@pytest.mark.parametrize(
    "subject_to, max_moved",
    [
        ("sum(load) <= part.id * 3 AND every(region <> 'a' OR part.id > 1)", None),
        ("count(*) <= 9 AND max(share) <= 0.4 + part.id / 10.0", None),
        ("count(*) <= 9 AND max(share) - min(share) <= 0.5 + part.id / 10.0", None),
        ("count(*) <= 9 AND max(id + 1e-60 * tail) - min(id + 1e-60 * tail) <= 20 + part.id", None),
        ("sum(load + 1e-60 * tail) <= 2 + part.id + 1e-70", None),
        ("count(*) <= 9 AND (sum(load * part.id) <= 9 OR count(*) <= 2)", None),
        ("count(*) <= 9 AND (sum(load) <= part.id OR count_per(region) <= part.id)", None),
        ("count(*) <= 9 AND count(DISTINCT tail) <= 3 + part.id", None),
        ("connected() AND count(*) BETWEEN 5 AND 9", None),
        ("connected('others') AND count(*) <= 9", None),
        ("count(*) <= 9", "sum(load) <= 5 AND count_per(region) <= 3 AND acyclic(tail, id + 9)"),
    ],
)
def test_limits_by_part_get_the_same_rows(db, subject_to, max_moved):
    fill_terms(db, Random(2))
    query = """SELECT * FROM ssfm_assign('edges', %s, 'vertices', '4', 'mod(id, 4) + 1',
        max_moved => %s, effort => 4)"""
    assert units_of_workers(db, query, subject_to, max_moved) > 0


def test_a_long_search_and_a_hypergraph_get_the_same_rows(db):
    mesh(db, 28)
    nets = "SELECT source / 2 AS edge, target AS vertex FROM edges"
    for edges, effort in (("edges", 80), (nets, 4)):
        query = "SELECT * FROM ssfm_partition(%s, parts => 7, effort => %s)"
        assert units_of_workers(db, query, edges, effort) >= effort


def test_more_effort_is_never_worse(db):
    mesh(db)
    allow(db, 2)
    query = "SELECT sum(value) FROM ssfm_partition('edges', parts => 11, effort => %s)"
    cuts = [db.value(query, effort) for effort in range(1, 13)]
    assert cuts == sorted(cuts, reverse=True) and cuts[-1] < cuts[0]


def test_inside_other_statements(db):
    expected = mesh(db)
    allow(db, 2, leader_works=False)
    update = f"""UPDATE nodes SET part = set_id FROM ({SPLIT}) AS split, unnest(members) AS member
        WHERE id = member::int RETURNING part"""
    rows, _, nunits = observe(db, update)
    assert len(rows) == 1600 and nunits == 6
    assert db.run("SELECT count(*) FROM nodes GROUP BY part ORDER BY part") == [
        (size,) for _, _, size, _ in expected
    ]
    db.run("BEGIN ISOLATION LEVEL SERIALIZABLE; SAVEPOINT first; DELETE FROM nodes")
    db.run(f"DECLARE parts CURSOR FOR {SPLIT}")
    assert observe(db, "FETCH 2 FROM parts")[::2] == (expected[:2], 6)
    assert db.run("FETCH ALL FROM parts") == expected[2:]
    db.run("CREATE TEMPORARY TABLE edges AS TABLE edges")
    assert observe(db, SPLIT)[::2] == (expected, 6)
    db.run("COMMIT")


def test_it_runs_alone_where_it_must(db):
    expected = mesh(db)
    allow(db, 2)
    query = """SELECT count(*) FROM ssfm_partition('SELECT * FROM edges WHERE source < 80',
        'satisfies(''anything'')', effort => 3)"""
    assert observe(db, query) == ([(2,)], 0, 0)
    db.run("SET max_parallel_workers = 0; SET parallel_leader_participation = off")
    assert observe(db, SPLIT) == (expected, 0, 0)
    db.run("RESET max_parallel_workers; SET parallel_setup_cost = 1e9")
    assert observe(db, SPLIT) == (expected, 0, 0)


def test_the_memory_limit_covers_all_processes(db):
    mesh(db, 100)
    peaks, counts = [], set()
    for megabytes in (7, 10, 14, 18, 64):
        db.run(f"SET ssfm.memory_limit = '{megabytes}MB'")
        allow(db, 0)
        expected = db.run(SPLIT)
        alone = db.value("SELECT peak_bytes FROM ssfm_last_run()")
        allow(db, 3)
        rows, nstarted, _ = observe(db, SPLIT)
        peaks.append(db.value("SELECT peak_bytes FROM ssfm_last_run()"))
        assert rows == expected and peaks[-1] <= megabytes << 20
        counts.add(nstarted)
    assert counts == {0, 1, 2} and peaks[-1] > 1.5 * alone


@pytest.mark.parametrize("leader_works", [True, False])
def test_workers_give_way_when_memory_runs_out(db, leader_works):
    """The estimate knows nothing of this term's states. The leader may need the parcel's room."""
    db.run(
        """CREATE TABLE items AS SELECT id, ARRAY(SELECT id % 200 * 300 + generate_series(1, 300))
            AS ports FROM generate_series(1, 400) AS id;
        CREATE TABLE edges AS SELECT id AS source, id * 7 % 400 + 1 AS target FROM items"""
    )
    query = """SELECT * FROM ssfm_partition('edges',
        'count(*) <= 4 AND (disjoint(ports) OR count(*) <= 2)', 'items', effort => 2)"""
    allow(db, 0)
    expected = db.run(query)
    alone = db.value("SELECT peak_bytes >> 10 FROM ssfm_last_run()")
    allow(db, 1, leader_works)
    for kilobytes in (alone + 1, alone + 1000):
        db.run(f"SET ssfm.memory_limit = {kilobytes}")
        assert observe(db, query)[:2] == (expected, 1)


def segments(cluster):
    return sorted(os.listdir(cluster.directory / "data/pg_dynshmem"))


@pytest.fixture
def own_server(new_cluster):
    """Its shared memory is in files, where a leak would show."""
    cluster = new_cluster()
    db = cluster.start(dynamic_shared_memory_type="mmap")
    db.run("CREATE EXTENSION ssfm")
    return cluster, db


@pytest.mark.parametrize(
    "fault, code",
    [
        ("SELECT pg_cancel_backend({leader})", "57014"),
        ("SELECT pg_cancel_backend({worker})", "57014"),
        ("SELECT pg_terminate_backend({worker})", "57P01"),
        ("SELECT pg_terminate_backend({leader})", None),
    ],
)
def test_a_fault_leaves_nothing_behind(own_server, fault, code):
    cluster, db = own_server
    expected, watcher, errors = mesh(db), db.another(), []
    leader, without_session = db.connection.get_backend_pid(), segments(cluster)
    allow(db, 2)
    db.run(SPLIT)
    before = segments(cluster)
    call = threading.Thread(target=lambda: errors.append(db.error(ENDLESS)))
    call.start()
    wait_for(lambda: len(watcher.run(WORKERS, leader)) == 2)
    assert len(segments(cluster)) > len(before)
    time.sleep(0.1)
    watcher.run(fault.format(leader=leader, worker=watcher.value(WORKERS, leader)))
    call.join(60)
    assert errors[0] is not None
    wait_for(lambda: not watcher.run(WORKERS, leader))
    wait_for(lambda: segments(cluster) == (before if code else without_session))
    if code:
        assert errors[0].pgcode == code
        assert observe(db, SPLIT)[:2] == (expected, 2)
    assert not re.search("WARNING|PANIC|terminated by signal", cluster.log())


def test_a_cancel_at_any_moment_can_be_caught(own_server):
    """The handler must find its own subtransaction on top, and no parallel mode."""
    cluster, db = own_server
    expected = mesh(db)
    allow(db, 2)
    db.run(SPLIT)
    before = segments(cluster)
    block = f"""DO $$ BEGIN
        UPDATE nodes SET part = part + 1;
        BEGIN DELETE FROM nodes; PERFORM * FROM ({ENDLESS}) AS call;
        EXCEPTION WHEN query_canceled THEN UPDATE nodes SET part = part + 1; END; END $$"""
    ncaught = 0
    for timeout in range(2, 60, 25 // some_of(10)):
        db.run("UPDATE nodes SET part = 0")
        error = db.error(f"SET LOCAL statement_timeout = {timeout}; {block}")
        assert error is None or error.pgcode == "57014"
        assert db.run("SELECT DISTINCT part FROM nodes") == [(0 if error else 2,)]
        assert segments(cluster) == before
        ncaught += error is None
    assert ncaught > 0 and db.run(SPLIT) == expected
    assert not re.search("WARNING|PANIC|terminated by signal", cluster.log())


def test_a_time_limit_stops_the_workers_too(db):
    mesh(db)
    for leader_works in (True, False):
        allow(db, 2, leader_works)
        rows, _, nunits = observe(db, f"SET LOCAL ssfm.time_limit = 500; {ENDLESS}")
        assert rows == [(5,)] and nunits > 0


def test_shared_memory_is_short(own_server):
    """A limit on the size of files fails the segment as a full /dev/shm does."""
    cluster, db = own_server
    expected = mesh(db, 100)
    db.run("VACUUM")
    db.run("CHECKPOINT")
    allow(db, 2)
    assert observe(db, SPLIT)[:2] == (expected, 2)
    before = segments(cluster)
    Cluster.script("run", "prlimit", f"--pid={db.connection.get_backend_pid()}", "--fsize=300000")
    db.run("BEGIN")
    assert observe(db, SPLIT) == observe(db, SPLIT) == (expected, 0, 0)
    db.run("COMMIT")
    assert segments(cluster) == before and not re.search("ERROR|WARNING", cluster.log())


def test_on_a_standby(own_server, new_cluster):
    primary, db = own_server
    expected, standby = mesh(db), new_cluster()
    replica = standby.start_as_standby_of(primary)
    allow(replica, 2, leader_works=False)
    assert observe(replica, SPLIT)[::2] == (expected, 6)


@pytest.mark.skipif("SSFM_PRIVATE_SERVER" in os.environ, reason="its library is shared")
def test_a_replaced_library_gets_no_workers(new_cluster):
    stage = shutil.copytree(SCRATCH / "stage", SCRATCH / f"stage{os.getpid()}")
    db = new_cluster(stage=stage).start()
    db.run("CREATE EXTENSION ssfm")
    expected = mesh(db)
    allow(db, 2)
    assert observe(db, SPLIT)[:2] == (expected, 2)
    os.utime(next(stage.rglob("ssfm.so")), (0, 0))
    assert observe(db, SPLIT) == (expected, 0, 0)
