"""One graph for each tenant, solved on its shard: the set-up, and the same rows or a refusal."""

import re

import pytest

from support import command

pytestmark = pytest.mark.sampled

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
    "every(chr(id::int + 60) < 'a')": "default collation",
    "max(chr(id::int + 60)) < 'a'": "default collation",
    "count_per(upper(chr(id::int + 228))) <= 1": "default collation",
    "every(least(chr(id::int + 60), 'a') = 'a')": "default collation",
    "every((chr(id::int + 60), 1) < ('a', 1))": "default collation",
    "count(*) <= (SELECT ascii(x) FROM unnest('{a,B}'::text[]) x ORDER BY x LIMIT 1)": "collation",
    "every(length((id / 7::float8)::text) <= 16)": "the text of type double precision",
    "every(length(int8send(id)::text) <= 18)": "the text of type bytea",
    "every((nullif(id, 3) = NULL) IS NOT TRUE)": '"= NULL"',
    "every(id::text <> 'a''b\\d')": "a backslash",
    "count(('{NULL}'::text[])[id]) <= 0": "NULL in an array",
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


@pytest.mark.parametrize("shard_options", ["LOCALE_PROVIDER icu ICU_LOCALE 'en'"])
def test_a_shard_with_another_collation(icu, db, shards):
    spread_tenants(db, shards)
    query = by_tenant(SHARDED.format("$$every(chr(id::int + 60) < 'a')$$"))
    assert db.error(query).pgcode == "0A000"
    for text in [
        "every(chr(id::int + 60) < 'a' COLLATE \"C\")",
        "count_per(left(id::text || 'x', 1)) <= 1 AND every(id::text NOT LIKE E'\\x34%')",
    ]:
        assert db.run(by_tenant(SHARDED.format(f"$${text}$$"))) == local_rows(db, f"$${text}$$")


@pytest.mark.parametrize("shard_options", ["ENCODING KOI8R"])
@pytest.mark.parametrize(
    "id_of, constraint, is_refused",
    [
        ("chr(1072 + ({}))", "NULL", True),
        ("chr(97 + ({}))", "$$every(id < 'д')$$", True),
        ("chr(97 + ({}))", "$$sum(octet_length(chr(ascii(id) + 100))) <= 4$$", True),
        ("chr(97 + ({}))", "$$every(id < 'e')$$", False),
    ],
)
def test_a_shard_with_another_encoding(db, shards, id_of, constraint, is_refused):
    spread_tenants(db, shards, 'text COLLATE "C"', id_of)
    query = by_tenant(SHARDED.format(constraint))
    if is_refused:
        error = db.error(query)
        assert error.pgcode == "0A000" and "encoding" in error.diag.message_primary
    else:
        assert db.run(query) == local_rows(db, constraint)


@pytest.mark.parametrize(
    "declared, constraint, argument, plans",
    [
        ("(int)", "'count(*) <= 3'::text", "0", ["generic"]),
        ("(int)", "format('count(*) <= %s', 3)", "0", ["generic"]),
        ("(int)", "'count(*) <= ' || $1", "3", ["custom"]),
        ("(int)", "format('count(*) <= %L', $1)", "3", ["custom"]),
        ("(int)", "(SELECT format('count(*) <= %L', $1))", "3", ["custom", "generic"]),
        *(
            (declared, "$1", "'count(*) <= 3'", ["custom", "generic"])
            for declared in ("", "(text)", "(varchar)")
        ),
        ("(text)", "$1::cstring", "'count(*) <= 3'", ["custom"]),
    ],
)
def test_built_and_passed_constraints_ship(db, shards, declared, constraint, argument, plans):
    spread_tenants(db, shards)
    db.run(f"PREPARE solve {declared} AS {by_tenant(SHARDED.format(constraint))}")
    for plan in plans:
        db.run(f"SET plan_cache_mode = force_{plan}_plan")
        assert str(db.run(f"EXPLAIN EXECUTE solve ({argument})")).count("Aggregate on") == 3
        assert db.run(f"EXECUTE solve ({argument})") == local_rows(db, "'count(*) <= 3'")


def test_a_constraint_for_each_tenant(db, shards):
    spread_tenants(db, shards)
    constraint = "format('count(*) <= %s', 1 + tenant % 3)"
    assert db.run(by_tenant(SHARDED.format(constraint))) == local_rows(db, constraint)


@pytest.mark.parametrize(
    "kind, id_of", [("timestamptz", "to_timestamp({})"), ("bytea", "int4send({})")]
)
def test_ids_that_a_shard_prints_otherwise_are_refused(db, shards, kind, id_of):
    spread_tenants(db, shards, kind, id_of)
    allow_released_form(db)
    for aggregate in (RELEASED, SHARDED):
        error = db.error(by_tenant(aggregate.format("'true'")))
        assert error.pgcode == "0A000" and "depends on settings" in error.diag.message_primary
    assert len(local_rows(db, "'true'")) == 50


def test_a_constraint_that_is_no_text(db):
    assert db.error("SELECT ssfm_minimize_sharded(1, 2, 3, 4)").pgcode == "42804"
    sets = "SELECT ssfm_minimize_sharded(1, 2, 3, 'count(*) < 2'::varchar)"
    assert db.run(f"SELECT members FROM unnest(({sets}))") == [(["1"],), (["2"],)]
