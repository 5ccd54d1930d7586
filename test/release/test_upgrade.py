"""A database made by each release answers the same with this one."""

import re

import pytest

from release import RELEASES
from support import REPOSITORY, SCRATCH, command

pytestmark = pytest.mark.skipif(not (REPOSITORY / ".git").exists(), reason="not a git checkout")

CALLS = [
    "ssfm_minimize('public.lines', 'sum(load_mw) <= 500', 'public.sites', vertex_cost => '0.5')",
    "ssfm_maximal('public.lines', 'sum(load_mw) >= 2000', vertices => 'public.sites')",
    "ssfm_extreme_sets(edges => 'public.lines')",
    "ssfm_frontier('public.lines', budget => 'sum(load_mw)', vertices => 'public.sites')",
    "ssfm_cut_edges('public.lines', members => '{dam,mill}')",
    "ssfm_dot('public.lines', '{dam}', radius => 2)",
    "ssfm_minimize_information('TABLE public.lines', model => 'discrete')",
    "ssfm_minimize_distance('public.lines', subject_to => 'count(*) <= 2')",
    "ssfm_minimize_function('public.flat(text[])'::text::regprocedure, NULL, 'public.sites')",
    "(SELECT pg_typeof(peak_bytes)::text FROM ssfm_last_run()) AS t",
    *(
        f"(SELECT ssfm_minimize_agg(source, target{rest}) FROM lines) AS t"
        for rest in ("", ", weight", ", weight, 'count(*) < 3'", ", weight, 'true'::cstring")
    ),
]

# What each update adds. A split's rows may improve, so only its promises are compared.
ADDED_CALLS = {
    "0.2.0": [
        "ssfm_separate('public.lines', '{dam}', '{port}')",
        "ssfm_around('public.lines', '{dam}')",
        "ssfm_shortfalls('public.lines', 'load_mw', 'public.sites')",
        "(SELECT min(ratio) FROM ssfm_pockets('public.lines')) AS t",
        "(SELECT count(*), sum(size) FROM ssfm_partition('public.lines', parts => 3)) AS t",
        "ssfm_all_cuts('public.lines')",
        "ssfm_components('public.lines', 400)",
        "ssfm_dot('public.lines', (SELECT array_agg(found) FROM public.kept))",
        *(
            f"unnest((SELECT ssfm_minimize_sharded(source, target, weight, {text}) FROM lines))"
            for text in ("'count(*) < 3'", "format('count(*) < %s', 3)", "NULL")
        ),
        "(SELECT (ssfm_digest_agg(1, 2, 3, '{23,-1,23,-1,23,-1}', 5, 999)).*) AS t",
    ],
    "0.3.0": [
        "(SELECT ssfm_constraint_send(ssfm_constraint_cast('true'))::text AS sent,"
        " textin(ssfm_constraint_out(ssfm_constraint_in('true')))) AS t",
        "(SELECT count(*) FROM ssfm_assign('public.lines', parts => 'VALUES (1), (2)')) AS t",
        "ssfm_score('public.lines', 'load_mw > 200', 'connected()', 'public.sites')",
        "ssfm_bottleneck('public.lines', '{dam}', directed => false)",
        "ssfm_cut_tree('public.lines')",
        "ssfm_community('public.lines', '{dam}')",
        "ssfm_draw('public.lines', 'load_mw > 200', 'public.sites')",
    ],
    "0.4.0": [
        "(SELECT count(*) FROM ssfm_assign(vertices => 'public.sites', parts => '2',"
        " objective => 'max(sum(load_mw))')) AS plan,"
        " LATERAL (SELECT * FROM ssfm_last_goals() WHERE plan.count > 0 OFFSET 0) AS goals",
        "ssfm_moves('public.sites', 'load_mw > 200', 'load_mw > 400', at_once => 'count(*) <= 2')",
    ],
}

# It crashed 0.2.0, and the new library alone must cure that.
RESCANNED_DIGEST = """SET LOCAL enable_sort = off;
SELECT (SELECT count(*) FROM (
    SELECT ssfm_digest_agg(i, i + 1, 1, '{23,-1,23,-1,23,-1}', 3, 100000) AS digest
    FROM generate_series(1, 1000) AS i GROUP BY i % 2 OFFSET 0) AS s WHERE (digest).edges > n)
FROM generate_series(1, 3) AS n"""

VERSION = "SELECT extversion FROM pg_extension WHERE extname = 'ssfm'"

STORED = """
CREATE FUNCTION flat(text[]) RETURNS int RETURN 1;
CREATE TABLE kept AS SELECT found, ARRAY[found] AS several FROM ssfm_minimize('lines') AS found;
"""

CATALOG = """
SELECT pg_describe_object(classid, objid, 0), obj_description(objid, classid::regclass::text),
       (SELECT to_jsonb(p) - '{oid,proowner,prorettype,proargtypes,proargdefaults}'::text[]
               || to_jsonb(pg_get_function_arguments(oid) || pg_get_function_result(oid))
        FROM pg_proc p WHERE p.oid = objid),
       (SELECT to_jsonb(a) FROM pg_aggregate a WHERE aggfnoid = objid)
FROM pg_depend JOIN pg_extension e ON e.oid = refobjid AND extname = 'ssfm' AND deptype = 'e'
ORDER BY 1
"""


def create_views(db, prefix, calls):
    for number, call in enumerate(calls):
        db.run(f"CREATE VIEW {prefix}_{number} AS SELECT * FROM {call}")


def answers(db, prefix="view"):
    names = "SELECT relname FROM pg_class WHERE relname ~ %s ORDER BY 1"
    return [
        db.run(f"SELECT t::text FROM {name} AS t")
        for (name,) in db.run(names, f"^{prefix}_[0-9]|^kept")
    ]


@pytest.mark.slow
@pytest.mark.parametrize("version", RELEASES)
def test_upgrade(db, new_cluster, version):
    stage, commit = SCRATCH / f"stage-{version}", RELEASES[version]
    command(REPOSITORY / "scripts/stage-release", commit, stage)
    scripts = list(stage.glob("**/ssfm--*.sql"))
    assert any(script.name.endswith(f"{version}.sql") for script in scripts)
    for script in scripts:
        assert script.read_bytes() == (REPOSITORY / "sql" / script.name).read_bytes()

    cluster = new_cluster(stage=stage)
    old = cluster.start()
    old.run("CREATE EXTENSION ssfm")
    assert old.value(VERSION) == version
    old.psql(input=command("git", "-C", REPOSITORY, "show", f"{commit}:examples/demo.sql"))
    old.run(STORED)
    create_views(old, "view", sum((c for v, c in ADDED_CALLS.items() if v <= version), CALLS))
    expected = answers(old)
    assert all(expected)
    dumps = [command("pg_dump", env=old.environment)]
    old.run("CHECKPOINT")
    cluster.stop()

    new = cluster.start(extension_destdir=SCRATCH / "stage")
    assert answers(new) == expected
    assert f"{SCRATCH}/stage/" in new.value("SELECT pg_read_file('/proc/self/maps')")
    assert version == "0.1.0" or new.run(RESCANNED_DIGEST) == [(2,)] * 3
    new.run("ALTER EXTENSION ssfm UPDATE")
    assert new.value(VERSION) == db.value(VERSION)
    assert answers(new) == expected
    assert new.run(CATALOG) == db.run(CATALOG)
    create_views(new, "later", sum(ADDED_CALLS.values(), []))
    later = answers(new, "later")
    assert all(later)
    script = "".join(path.read_text() for path in REPOSITORY.glob("sql/ssfm--*--*.sql"))
    added = re.findall(r"CREATE (?:FUNCTION|AGGREGATE) (\w+)\((?!internal)", script)
    assert [name for name in added if f"{name}(" not in str(ADDED_CALLS)] == []

    for number, dump in enumerate([*dumps, command("pg_dump", env=new.environment)]):
        new.run(f"CREATE DATABASE restored_{number}")
        restored = new.another(dbname=f"restored_{number}")
        restored.psql(input=dump)
        assert answers(restored) == expected
        assert restored.run(CATALOG) == db.run(CATALOG)
    assert answers(restored, "later") == later
