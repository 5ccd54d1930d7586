"""One graph for each tenant, solved on its shard: the set-up, and the same rows or a refusal."""

import re

import pytest

from support import command

COLUMNS = "tenant int, source {0}, target {0}, weight numeric"
SHARDED = "ssfm_minimize_sharded(source, target, weight, {})"
RELEASED = "ssfm_minimize_agg(source, target, weight, {}::cstring)"


def spread_tenants(db, shards, kind="bigint", id_of="{}"):
    db.run(f"CREATE TABLE calls ({COLUMNS.format(kind)}) PARTITION BY HASH (tenant)")
    for i, shard in enumerate(shards):
        shard.db.run(f"CREATE TABLE calls ({COLUMNS.format(kind)})")
        db.run(
            f"""CREATE FOREIGN TABLE calls{i} PARTITION OF calls
            FOR VALUES WITH (MODULUS 3, REMAINDER {i}) SERVER s{i} OPTIONS (table_name 'calls')"""
        )
    ends = ", ".join(id_of.format(f"hashint4(i * {odd}) & 7") for odd in (3, 5))
    db.run(f"INSERT INTO calls SELECT i / 20, {ends}, 1 + i % 7 FROM generate_series(1, 999) AS i")
    db.run("SET enable_partitionwise_aggregate = on")


def by_tenant(aggregate, table="calls"):
    return f"SELECT tenant, ({aggregate})::text FROM {table} GROUP BY tenant ORDER BY tenant"


def shipped(db, aggregate):
    plan = db.run(f"EXPLAIN (VERBOSE) {by_tenant(aggregate)}")
    return len(re.findall(r"Remote SQL: SELECT[^']*ssfm_minimize_", str(plan)))


def local_rows(db, constraint):
    """As the hint says."""
    aggregate = f"ssfm_minimize_agg(source, target, weight, {constraint})"
    assert "Aggregate on" not in str(db.run(f"EXPLAIN {by_tenant(aggregate, LOCAL)}"))
    return db.run(by_tenant(aggregate, LOCAL))


LOCAL = "(SELECT * FROM calls OFFSET 0) AS fetched"


def allow_released_form(db):
    if db.connection.server_version < 170000:
        db.run("ALTER EXTENSION ssfm ADD TYPE ssfm_set[]")


@pytest.mark.parametrize(
    "kind, id_of, constraints",
    [
        ("bigint", "{}", ["'count(*) <= 3'", "NULL", "'sum(id) <= (SELECT 9) OR forest()'"]),
        ("text", "'v' || ({})", ["$$count_per(right(id, 1) < '4') <= 1 AND max(id) < 'v7'$$"]),
    ],
)
def test_one_setting_is_enough(db, shards, new_database, kind, id_of, constraints):
    spread_tenants(db, shards, kind, id_of)
    db.run(f"CREATE VIEW solved AS {by_tenant(SHARDED.format(constraints[0]))}")
    restored = new_database()
    restored.psql(input=command("pg_dump", env=db.environment))
    restored.run("SET enable_partitionwise_aggregate = on")
    for coordinator in (db, restored):
        for constraint in constraints:
            aggregate = SHARDED.format(constraint)
            assert shipped(coordinator, aggregate) == 3
            assert coordinator.run(by_tenant(aggregate)) == local_rows(db, constraint)
    assert restored.run("TABLE solved") == local_rows(db, constraints[0])
    assert str(restored.run("EXPLAIN TABLE solved")).count("Aggregate on") == 3
    db.run("CREATE SCHEMA elsewhere; ALTER EXTENSION ssfm SET SCHEMA elsewhere")


def test_an_owner_who_is_no_superuser(db, shards):
    spread_tenants(db, shards)
    role = f"owner_{db.connection.info.dbname}"
    db.run(
        f"""DROP EXTENSION ssfm; CREATE ROLE {role}; GRANT ALL ON SCHEMA public TO {role};
        GRANT ALL ON DATABASE {db.connection.info.dbname} TO {role}; GRANT ALL ON calls TO {role};
        SET ROLE {role}; CREATE EXTENSION ssfm"""
    )
    assert shipped(db, SHARDED.format("'count(*) <= 3'")) == 3
    db.run(f"RESET ROLE; DROP OWNED BY {role}; DROP ROLE {role}")


def test_the_released_form_still_ships(db, shards):
    spread_tenants(db, shards)
    allow_released_form(db)
    aggregate = RELEASED.format("'sum(id % 3) <= 2'")
    assert shipped(db, aggregate) == 3
    assert db.run(by_tenant(aggregate)) == local_rows(db, "'sum(id % 3) <= 2'")


EVERYWHERE = """
CREATE TABLE limits AS SELECT {} AS most;
CREATE TABLE conflicts AS SELECT {} AS source, 0 AS target;
CREATE FUNCTION few(bigint[]) RETURNS boolean IMMUTABLE RETURN cardinality($1) <= {};
CREATE FUNCTION heft(bigint) RETURNS bigint IMMUTABLE RETURN $1 * {};
"""

UNPORTABLE = {
    "count(*) <= (SELECT most FROM limits)": 'table "limits"',
    "count(*) <= (SELECT most FROM public.limits)": 'table "limits"',
    "every(id NOT IN (SELECT source FROM public.conflicts))": 'table "conflicts"',
    "independent('public.conflicts')": "the name in independent()",
    "satisfies('few')": "the name in satisfies()",
    "sum(heft(id)) <= 9": "function heft()",
    "sum(public.heft(id)) <= 9": "function public.heft()",
    "count_per(to_char(to_timestamp(id * 9999), 'DD')) <= 1": "function to_char",
    "max(to_timestamp(id * 9999)) <= '1970-01-01 12:00'": "type timestamp with time zone",
    "every(date '01/02/2030' + id::int < '01/06/2030')": "type date",
    "count(*) <= length(current_setting('TimeZone'))": "function current_setting",
    "count(*) <= length(current_user)": "the current time, user or database",
    "count(*) <= 9 * random()": "function random",
}


def test_what_could_differ_on_a_shard_is_refused(db, shards):
    spread_tenants(db, shards)
    allow_released_form(db)
    db.run(EVERYWHERE.replace("{}", "3") + "SET TimeZone = 'Asia/Tokyo'")
    for shard in shards:
        shard.db.run(EVERYWHERE.replace("{}", "1"))
    for text, reason in UNPORTABLE.items():
        constraint = f"$${text}$$"
        assert shipped(db, RELEASED.format(constraint)) == 3
        for query in [
            by_tenant(RELEASED.format(constraint)),
            by_tenant(SHARDED.format(constraint)),
            by_tenant(SHARDED.format(constraint), LOCAL),
        ]:
            error = db.error(query)
            assert error.pgcode == "0A000" and reason in error.diag.message_primary, query
            assert "OFFSET 0" in error.diag.message_hint
        assert len(local_rows(db, constraint)) == 50


def test_ids_that_a_shard_prints_otherwise_are_refused(db, shards):
    spread_tenants(db, shards, "timestamptz", "to_timestamp({})")
    allow_released_form(db)
    for aggregate in (RELEASED, SHARDED):
        error = db.error(by_tenant(aggregate.format("'true'")))
        assert error.pgcode == "0A000" and "depends on settings" in error.diag.message_primary
    assert len(local_rows(db, "'true'")) == 50


def test_a_constraint_that_is_no_text(db):
    assert db.error("SELECT ssfm_minimize_sharded(1, 2, 3, 4)").pgcode == "42804"
    sets = "SELECT ssfm_minimize_sharded(1, 2, 3, 'count(*) < 2'::varchar)"
    assert db.run(f"SELECT members FROM unnest(({sets}))") == [(["1"],), (["2"],)]
