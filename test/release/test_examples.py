"""The examples, run as a user would run them."""

import re
import subprocess
from xml.etree import ElementTree

import pytest

from support import REPOSITORY, build_client, command, wait_for

EXAMPLES = REPOSITORY / "examples"


def test_the_demo_leads_with_the_cheapest_set(db):
    first_file = re.search(r"examples/(\w+\.sql)", (REPOSITORY / "scripts/demo").read_text())[1]
    printed = db.psql("--file", EXAMPLES / first_file)
    assert re.search(r"ssfm_\w+", printed)[0] == "ssfm_minimize"
    groups = re.findall(r"\| (\{.*\})", printed)
    assert groups == ["{port,smelter}", "{dam,mill,village}", "{heat,power}", "{waves,wind}"]


def test_each_term(db):
    db.psql("--file", EXAMPLES / "terms.sql")
    db.run("SET search_path = pg_catalog")
    expected = """1abcd 11c 5cd 5cd 6ab 5cd 12d 5cd 6ab 5cd 1abcd 6ab 5cd
        1abcd 11c 6ab 5cd 5cd 5cd 5cd 1abcd 5cd 5cd 6ab 5cd"""
    found = db.run("SELECT value, translate(sets, '{,}', '') FROM public.answers")
    assert [f"{value}{members}" for value, members in found] == expected.split()


def test_the_demos_county(db):
    db.psql("--file", EXAMPLES / "county.sql")
    drawing = db.value("SELECT ssfm_draw('borders', 'territory', 'areas', x => 'x', y => 'y')")
    svg = command("dot", "-Tsvg", input=drawing)
    assert "7 parts, cut value" in svg and svg.count("<ellipse") == 900


def test_streets(db):
    db.psql("--file", EXAMPLES / "streets.sql")
    assert db.run("SELECT value, size FROM ssfm_pockets('streets', 'count(*) <= 500') LIMIT 1") == [
        (2, 120)
    ]


def test_the_demos_bad_week(db):
    printed = db.psql("--file", EXAMPLES / "rebalance.sql")
    assert re.search(r"20 \| +15 \| +15", printed)
    assert re.findall(r"(\d) \| (\d) +\| (\w) +\| (\w)", printed) == [
        tuple("14bc"),
        tuple("22ab"),
        tuple("34ca"),
    ]


def test_territories_and_the_readmes_map(db, tmp_path):
    printed = db.psql("--file", EXAMPLES / "territories.sql", cwd=tmp_path)
    rows = db.run(
        """SELECT workload, ST_Covers(shape, place), GeometryType(shape), ST_Area(shape)
        FROM territories JOIN depots ON id = depot"""
    )
    mean = db.value("SELECT sum(workload) FROM districts") / 8
    assert [row[1:3] for row in rows] == [(True, "POLYGON")] * 8
    assert all(0.97 <= row[0] / mean <= 1.03 for row in rows)
    assert sum(row[3] for row in rows) == pytest.approx(
        db.value("SELECT ST_Area(shape) FROM county"), abs=0.01
    )
    travel, bound = map(int, re.search(r"(\d+) \| +(\d+)", printed).groups())
    assert bound <= travel <= 1.01 * bound
    for folder in (tmp_path, REPOSITORY / "docs"):
        shapes = [
            shape.tag.split("}")[1]
            for shape in ElementTree.parse(folder / "territories.svg").getroot()
        ]
        assert shapes == ["path"] * 8 + ["circle"] * 8


def test_libpq_client(db, tmp_path):
    program = build_client("libpq_client", tmp_path)
    db.psql("--file", EXAMPLES / "demo.sql")

    def run(*arguments):
        done = subprocess.run(
            [program, *arguments], env=db.environment, capture_output=True, text=True
        )
        return done.returncode, done.stdout + done.stderr

    assert run("lines", "4") == (0, "120\t{port,smelter}\n")
    assert run("nothing", "4") == (2, "there is no such table\n")
    assert run("lines", "4 OR true")[0] == 2
    db.run("UPDATE lines SET weight = -1 WHERE source = 'port'")
    message = 'bad data: column "weight" of "edges" is negative for edge (port, smelter)\n'
    assert run("lines", "4") == (2, message)


@pytest.mark.slow
def test_scheduled_job(new_cluster):
    settings = {"shared_preload_libraries": "pg_cron", "cron.use_background_workers": "on"}
    db = new_cluster().start(**settings)
    db.run("CREATE EXTENSION ssfm")
    db.psql("--file", EXAMPLES / "demo.sql", "--file", EXAMPLES / "scheduled_job.sql")
    query = "SELECT value, members FROM weakest_pockets"
    assert db.run(query) == [(160, ["dam", "mill", "village"])]
    assert db.error("DROP TABLE lines").pgcode == db.error("DROP TABLE sites").pgcode == "2BP01"
    db.psql("--file", EXAMPLES / "place_tenants.sql")
    db.run("INSERT INTO copies VALUES (700, 700, 1, 1)")
    db.run("SELECT cron.alter_job(jobid, '* * * * *') FROM cron.job")
    db.run("UPDATE sites SET load_mw = 100 WHERE id = 'smelter'")
    db.run("UPDATE cron.job SET active = false WHERE jobname = 'apply a wave'")
    wait_for(lambda: db.run("SELECT 1 FROM moves WHERE copy = 700"), seconds=200)
    db.run("UPDATE cron.job SET active = jobname <> 'rebalance'")
    wait_for(lambda: db.value("SELECT shard FROM copies WHERE id = 700"), seconds=200)
    assert db.run("SELECT * FROM cron.job_run_details WHERE status = 'failed'") == []
    wait_for(lambda: db.run(query) == [(120, ["port", "smelter"])], seconds=200)


@pytest.fixture
def tenants(db):
    db.psql("--file", EXAMPLES / "many_graphs.sql")
    return db


def check_tenants(db, view="cheapest_by_tenant"):
    """A ring costs its link, and a service that is not on the link costs 20."""
    expected = []
    for tenant in range(1, 1001):
        link = 1 + tenant % 30
        sets = (
            [[0, 1, 2, 3, 4], [5, 6, 7, 8, 9]] if link < 20 else [[v] for v in range(10) if v % 5]
        )
        expected += [(tenant, min(link, 20), members) for members in sets]
    query = f"SELECT tenant, value, members::int[] FROM {view} ORDER BY tenant, set_id"
    assert db.run(query) == expected


def plan_of(db, query, options="ANALYZE"):
    return "\n".join(line for (line,) in db.run(f"EXPLAIN ({options}) {query}"))


def test_aggregate_when_the_hash_table_spills(tenants):
    tenants.run("SET work_mem = '64kB'; SET enable_sort = off")
    assert "Disk Usage" in plan_of(tenants, "TABLE cheapest_by_tenant")
    check_tenants(tenants)


def test_aggregate_in_parallel_workers(tenants):
    force = (
        "force_parallel_mode"
        if tenants.connection.server_version < 160000
        else "debug_parallel_query"
    )
    tenants.run(f"SET {force} = on")
    assert "Workers Launched: 1" in plan_of(tenants, "TABLE cheapest_by_tenant")
    check_tenants(tenants)

    tenants.run("CREATE FUNCTION few(int[]) RETURNS bool LANGUAGE sql RETURN cardinality($1) < 6")
    sets = "ssfm_minimize_agg(source, target, weight, %s)"
    query = f"SELECT cardinality({sets}) FROM calls WHERE tenant = 1"
    assert tenants.error(query, "satisfies('few')").pgcode == "25000"
    assert tenants.error(query, "every(few(ARRAY[id]))").pgcode == "25000"
    tenants.run("ALTER FUNCTION few PARALLEL SAFE")
    assert (
        tenants.value(query, "satisfies('few') AND count(*) <= (SELECT count(*) FROM calls)") == 2
    )


def test_shards(new_cluster, tenants):
    shards = [new_cluster().start() for _ in range(2)]
    hosts = [shard.connection.info.host for shard in shards]
    for shard in shards:
        shard.psql("--file", EXAMPLES / "shard.sql")
    coordinator = new_cluster().start()
    variables = [f"--set=first_host={hosts[0]}", f"--set=second_host={hosts[1]}"]
    coordinator.psql(*variables, "--file", EXAMPLES / "coordinator.sql")
    coordinator = coordinator.another()
    coordinator.fill("calls", tenants.run("TABLE calls"))
    coordinator.run("ANALYZE calls")

    plan = plan_of(
        coordinator, "TABLE cheapest_by_tenant", "ANALYZE, VERBOSE, COSTS OFF, TIMING OFF"
    )
    assert len(re.findall(r"Remote SQL: SELECT tenant, \S*ssfm_minimize_sharded\(", plan)) == 2
    travelled = list(map(int, re.findall(r"Foreign Scan.*rows=(\d+)", plan)))
    assert travelled == [
        shard.value("SELECT count(DISTINCT tenant) FROM calls") for shard in shards
    ]
    assert sum(travelled) == 1000

    unnested = "(SELECT tenant, found.* FROM cheapest_by_tenant, unnest(sets) AS found) AS t"
    check_tenants(coordinator, unnested)
    assert coordinator.run(f"SELECT * FROM {unnested} ORDER BY 1, 2") == tenants.run(
        "SELECT * FROM cheapest_by_tenant ORDER BY 1, 2"
    )
    assert coordinator.value("SELECT vertices FROM ssfm_last_run()") is None

    built = "SELECT * FROM cheapest_within(5) ORDER BY 1"
    assert plan_of(coordinator, built).count("Aggregate on") == 2
    assert coordinator.run(built) == coordinator.run("TABLE cheapest_by_tenant ORDER BY 1")

    overall = tenants.run("SELECT * FROM ssfm_minimize('calls', 'count(*) <= 5')")
    assert coordinator.run("TABLE cheapest_overall") == overall
    assert "view cheapest_overall depends" in coordinator.error("DROP TABLE calls").pgerror

    # A query on foreign tables serves as plain input too.
    one_tenant = "SELECT * FROM calls WHERE tenant = 1"
    assert coordinator.value("SELECT min(value) FROM ssfm_minimize(%s)", one_tenant) == 2
