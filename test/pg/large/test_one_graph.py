"""One graph over shards: what travels, and what happens when a shard cannot help."""

import re
import threading
from random import Random

import networkx
import pytest

import terms
from dense import fill_dense, fill_vertices
from exhaustive import DRAWS
from support import check_clean, wait_for

pytestmark = pytest.mark.sampled

COLUMNS = "source int, target int, weight numeric"
CALL = "SELECT * FROM ssfm_minimize(%s, 'count(*) <= 6')"


def spread(db, shards, columns=COLUMNS, remote=None, rows="TABLE edges"):
    """Fills `spread`, whose partitions are one on each shard and, a level down, a local one."""
    db.run("DROP TABLE IF EXISTS spread")
    db.run(f"CREATE TABLE spread (n serial, {columns}) PARTITION BY LIST ((n % 4))")
    for i, shard in enumerate(shards):
        shard.db.run(f"DROP TABLE IF EXISTS part; CREATE TABLE part ({remote or columns}, n int)")
        db.run(
            f"""CREATE FOREIGN TABLE part{i} PARTITION OF spread FOR VALUES IN ({i})
            SERVER s{i} OPTIONS (schema_name 'public', table_name 'part')"""
        )
    db.run(
        f"""CREATE TABLE near PARTITION OF spread DEFAULT PARTITION BY RANGE (n);
        CREATE TABLE nearer ({columns}, n int NOT NULL);
        ALTER TABLE near ATTACH PARTITION nearer DEFAULT;
        INSERT INTO spread SELECT row_number() OVER (), * FROM ({rows}) AS edges"""
    )
    for shard in shards:
        shard.new_queries()


def ways(shards):
    """For each shard, whether its rows were fetched or only digested."""
    asked = [shard.new_queries()[0] for shard in shards]
    assert all(asked)
    return ["digested" if "ssfm_digest_agg" in queries[-1] else "fetched" for queries in asked]


def check_same_as_fetched(db, shards, expected_ways, query=CALL, *more):
    size = "SELECT vertices, edges FROM ssfm_last_run()"
    rows, notices = db.notices(query, "spread", *more)
    found = rows, [notice.splitlines()[0] for notice in notices], db.run(size)
    assert ways(shards) == expected_ways
    rows, notices = db.notices(query, "TABLE spread", *more)
    assert ways(shards) == ["fetched"] * 3
    assert found == (rows, [notice.splitlines()[0] for notice in notices], db.run(size))
    return found


DIGESTED = ["digested"] * 3


@pytest.fixture
def db(db):
    db.run(terms.SCHEMA + f"CREATE TABLE edges ({COLUMNS})")
    fill_dense(db, Random(0), nrows=6000)
    return db


def test_only_what_is_left_travels(db, shards):
    fill_dense(db, Random(0), nrows=100_000)
    spread(db, shards)
    assert db.run(CALL, "spread") == db.run(CALL, "edges")
    for shard in shards:
        queries, nfetches = shard.new_queries()
        assert len(queries) == nfetches == 3 and all("ssfm_digest_agg" in q for q in queries)
        digest = re.sub("^SELECT [0-9]+, ", "SELECT ", queries[-1])
        sizes = f"SELECT (d).edges, cardinality((d).weights) FROM ({digest}) AS t (d)"
        [(before, after)] = shard.db.run(sizes)
        assert before > 24_000 and after < 400


def test_terms_and_numbers(db, shards):
    for seed, draw in enumerate(DRAWS):
        random = Random(seed)
        fill_dense(db, random, DRAWS[draw], nrows=4000)
        fill_vertices(db, random)
        spread(db, shards)
        for kind in range(seed, terms.NKINDS, 3):
            text, _ = terms.random_term(random, {"'others'": networkx.Graph()}, kind)
            query = "SELECT * FROM ssfm_minimize(%s, %s, 'vertices', %s)"
            cost = random.choice([None, "load"])
            assert db.run(query, "spread", text, cost) == db.run(query, "edges", text, cost)
            assert ways(shards) == DIGESTED or draw == "long"
    query = "SELECT * FROM ssfm_maximal(%s, 'count(*) >= 185')"
    assert db.run(query, "spread") == db.run(query, "edges")


@pytest.mark.parametrize(
    "columns, ends",
    [
        ("source smallint, target bigint", "source, target"),
        ("source text, target text, weight float8", "'é, \"{' || source, 'é, \"{' || target, 0.1"),
        ("src uuid, dst uuid", "md5(source::text)::uuid, md5(target::text)::uuid"),
        ("source char(5), target char(5), weight numeric(4, 1)", "source, target, weight / 3"),
        ("source numeric, target numeric", "source, target * 1.0"),
        ("source date, target date", "date '2030-01-01' + source, date '2030-01-01' + target"),
    ],
)
def test_id_types(db, shards, columns, ends):
    db.run("SET DateStyle = German")
    spread(db, shards, columns, rows=f"SELECT {ends} FROM edges")
    assert check_same_as_fetched(db, shards, DIGESTED)[0]


def test_ids_that_only_the_coordinator_calls_equal(db, shards, icu):
    columns = "source text COLLATE any_case, target text COLLATE any_case"
    rows = "SELECT 'v' || source, 'V' || target FROM edges"
    spread(db, shards, columns, "source text, target text", rows)
    assert db.run(CALL, "spread") == db.run(CALL, "TABLE spread")


@pytest.mark.parametrize(
    "kind, id_of, setting, shard_options",
    [
        ("int", "{}", "", ""),
        ("date", "date '2030-01-01' + {}", "SET DateStyle = German", ""),
        ("timestamptz", "to_timestamp({})", "SET TimeZone = 'Asia/Tokyo'", ""),
        ("interval", "{} * interval '1 day'", "SET IntervalStyle = iso_8601", ""),
        ("bytea", "{}::text::bytea", "SET bytea_output = escape", ""),
        ("text", "'д' || {}", "", "ENCODING KOI8R"),
    ],
)
def test_mirrored_edges_are_noticed(db, shards, kind, id_of, setting):
    ends = [id_of.format(end) for end in ("source", "target")]
    rows = [f"SELECT {a} AS a, {b} AS b, weight FROM edges" for a, b in (ends, ends[::-1])]
    shards[1].db.run(f"ALTER DATABASE {db.connection.info.dbname} SET bytea_output = escape")
    spread(
        db, shards, f"source {kind}, target {kind}, weight numeric", rows=" UNION ALL ".join(rows)
    )
    db.run(setting or "SELECT")
    assert "also listed in reverse" in check_same_as_fetched(db, shards, DIGESTED)[1][0]
    db.run("DELETE FROM nearer WHERE n = (SELECT min(n) FROM nearer WHERE source <> target)")
    assert check_same_as_fetched(db, shards, DIGESTED)[1] == []


@pytest.mark.parametrize(
    "kind, id_of",
    [
        ("bytea", "repeat(md5({}::text), 6)::bytea"),
        ("numeric", "{} * 1e380"),
        ("jsonb", "to_jsonb(repeat(chr(34), 150) || {})"),
    ],
)
def test_long_ids_count_in_full(db, shards, kind, id_of):
    ends = ", ".join(id_of.format(end) for end in ("i", "(i + 1)"))
    rows = f"SELECT {ends}, 2 + i FROM generate_series(1, 6000) AS i"
    spread(db, shards, f"source {kind}, target {kind}, weight int", rows=rows)
    db.run("SET ssfm.memory_limit = '5MB'")
    assert db.run(CALL, "TABLE spread") == db.run(CALL, "spread") != []


@pytest.mark.parametrize(
    "columns, row",
    [
        ("source text, target text", "repeat(md5(i::text), 64), repeat(md5((i + 1)::text), 64)"),
        ("source text, target text", "i, CASE WHEN i < 5 THEN repeat('x', 2000000) ELSE 'y' END"),
        (COLUMNS, "i / 8, i / 8 + 1, CASE WHEN i % 8 < 4 THEN 1e-9999 ELSE 1e9999 END"),
    ],
)
def test_a_shard_short_of_memory_declines(db, shards, columns, row):
    shards[1].db.run(f"ALTER DATABASE {db.connection.info.dbname} SET ssfm.memory_limit = '1MB'")
    spread(db, shards, columns, rows=f"SELECT {row} FROM generate_series(1, 2400) AS i")
    rows = db.run(CALL, "spread")
    assert ways(shards)[1] == "fetched" and rows == db.run(CALL, "TABLE spread") != []


def test_one_foreign_table_and_a_small_limit(db, shards):
    fill_dense(db, Random(3), nrows=200_000)
    spread(db, shards)
    expected = [db.run(CALL, edges) for edges in ("edges", "TABLE part0")]
    db.run("SET ssfm.memory_limit = '1500kB'")
    assert [db.run(CALL, edges) for edges in ("spread", "part0")] == expected
    assert ways(shards) == DIGESTED


@pytest.mark.parametrize(
    "on_shard, on_coordinator",
    [
        ("DROP EXTENSION ssfm", ""),
        ("DROP EXTENSION ssfm; CREATE EXTENSION ssfm VERSION '0.1.0'", ""),
        ("CREATE SCHEMA elsewhere; ALTER EXTENSION ssfm SET SCHEMA elsewhere", ""),
        ("", "ALTER SERVER s1 OPTIONS (DROP extensions)"),
        ("ALTER TABLE part ALTER weight TYPE float4", ""),
        ("ALTER TABLE part ALTER source TYPE text", ""),
        ("INSERT INTO part (n) VALUES (1)", ""),
        (
            "ALTER DATABASE {} SET ssfm.memory_limit = '128kB'",
            "SELECT postgres_fdw_disconnect('s1')",
        ),
    ],
)
def test_a_shard_that_cannot_help_is_fetched(db, shards, on_shard, on_coordinator):
    spread(db, shards)
    shards[1].db.run(on_shard.format(db.connection.info.dbname) or "SELECT")
    db.run(f"{on_coordinator}; BEGIN")
    check_same_as_fetched(db, shards, ["digested", "fetched", "digested"])
    db.run("COMMIT")


def test_a_shard_that_cannot_thin_is_fetched(db, shards):
    """Its degrees fit in its memory, and its edges under so high a bound do not."""
    fill_dense(db, Random(0), nrows=60_000)
    spread(db, shards, rows="SELECT * FROM edges WHERE least(source, target) >= 40")
    shards[1].db.run(f"ALTER DATABASE {db.connection.info.dbname} SET ssfm.memory_limit = '1MB'")
    db.run("SELECT postgres_fdw_disconnect_all()")
    db.run(CALL, "spread")
    assert ["ssfm_digest_agg" in q for q in shards[1].new_queries()[0]] == [True] * 3 + [False]
    check_same_as_fetched(db, shards, ["digested", "fetched", "digested"])


def test_a_coordinator_that_is_not_updated(db, shards):
    spread(db, shards)
    db.run("DROP EXTENSION ssfm; CREATE EXTENSION ssfm VERSION '0.1.0'")
    check_same_as_fetched(db, shards, ["fetched"] * 3)


@pytest.mark.parametrize("row", ["1, NULL, 1", "1, 2, -1", "1, 2, 'NaN'", "1, 2, NULL"])
def test_a_bad_row_gives_its_usual_error(db, shards, row):
    spread(db, shards)
    shards[2].db.run(f"INSERT INTO part VALUES ({row}, 2)")
    errors = [db.error(CALL, edges) for edges in ("spread", "TABLE spread")]
    assert len({(error.pgcode, error.diag.message_primary) for error in errors}) == 1


@pytest.fixture
def analyst(db):
    role = f"analyst_{db.connection.info.dbname}"
    db.run(f"CREATE ROLE {role}")
    yield role
    db.run(f"RESET ROLE; DROP OWNED BY {role}; DROP ROLE {role}")


def test_the_parents_privileges_and_policies_hold(db, shards, analyst):
    spread(db, shards)
    everything = db.run(CALL, "edges")
    allowed = db.run(CALL, "SELECT * FROM edges WHERE least(source, target) > 20")
    db.run(
        f"""CREATE SCHEMA hidden; ALTER FOREIGN TABLE part0 SET SCHEMA hidden;
        ALTER TABLE nearer ENABLE ROW LEVEL SECURITY;
        GRANT SELECT ON hidden.part0, part1, part2 TO {analyst};
        GRANT SELECT (source, target) ON spread TO {analyst}; SET ROLE {analyst}"""
    )
    assert db.error(CALL, "spread").pgcode == "42501"
    assert [shard.new_queries()[0] for shard in shards] == [[]] * 3

    db.run(
        f"""RESET ROLE; REVOKE SELECT ON hidden.part0, part1, part2 FROM {analyst};
        GRANT SELECT (weight) ON spread TO {analyst}; SET ROLE {analyst}"""
    )
    assert db.run(CALL, "spread") == everything and ways(shards) == DIGESTED
    assert db.error(CALL, "part1").pgcode == "42501"

    db.run(
        f"""RESET ROLE; ALTER TABLE spread ENABLE ROW LEVEL SECURITY;
        CREATE POLICY high ON spread USING (least(source, target) > 20); SET ROLE {analyst}"""
    )
    assert db.run(CALL, "spread") == allowed != everything


FORGER = """
DROP EXTENSION ssfm;
CREATE TYPE ssfm_digest AS (edges bigint, imbalance bigint, ids text[], degrees numeric[],
                            sources int[], targets int[], weights numeric[]);
CREATE TABLE answers AS
SELECT round, 2::bigint AS edges, 7::bigint AS imbalance, '{500,501,502}'::text[] AS ids,
       '{1,2,1}'::numeric[] AS degrees, '{1,2}'::int[] AS sources, '{2,3}'::int[] AS targets,
       '{1,1}'::numeric[] AS weights
FROM generate_series(1, 2) AS round;
CREATE FUNCTION answer(ssfm_digest, int, int, numeric, int[], bound numeric, bigint)
RETURNS ssfm_digest RETURN (
    SELECT (edges, imbalance, ids, degrees, sources, targets, weights)::ssfm_digest
    FROM answers WHERE round = 2 - (bound IS NULL)::int);
CREATE AGGREGATE ssfm_digest_agg(int, int, numeric, int[], numeric, bigint)
    (SFUNC = answer, STYPE = ssfm_digest);
"""

FORGERIES = [
    "sources = '{1,4}'",
    "targets = '{2,0}'",
    "targets = '{1,3}'",
    "targets = '{2}'",
    "sources = '{1,NULL}'",
    "weights = '{1,-1}'",
    "weights = '{1,NaN}'",
    "weights = '{1,0.5}'",
    "weights = NULL",
    "degrees = '{1,2}'",
    "edges = -1",
    "edges = 3 WHERE round = 2",
    "ids = '{500,501,503}' WHERE round = 2",
    "sources = '{1}', targets = '{2}', weights = '{1}'",
]


def test_answers_are_checked(db, shards):
    spread(db, shards)
    shards[0].db.run(FORGER + "CREATE TABLE honest AS TABLE answers")
    assert (0, ["500", "501", "502"]) in [row[1::2] for row in db.run(CALL, "spread")]
    for forgery in FORGERIES:
        shards[0].db.run("TRUNCATE answers; INSERT INTO answers TABLE honest")
        shards[0].db.run(f"UPDATE answers SET {forgery}")
        error = db.error(CALL, "spread")
        assert error.pgcode == "HV000" and '"part0"' in error.diag.message_primary, forgery


def fuzzed_reply(random):
    """An assignment to one field of the forger's answers."""
    counts = ["0", "1", "2", "3", "4", "-1", "2147483647", "-2147483648", "NULL"]
    numbers = counts + ["0.5", "1e-9999", "1e9999", "NaN", "Infinity", "9" * 60]
    ids = ["500", "501", "502", "41", "41", "x", '""', "1e3", "99999999999", "NULL"]
    elements = dict(ids=ids, degrees=numbers, weights=numbers, sources=counts, targets=counts)
    field = random.choice([*elements, "edges", "imbalance"])
    if field not in elements:
        return f"{field} = {random.choice(counts + [str(2**63 - 1)])}"
    length = random.choice([3 if field in ("ids", "degrees") else 2] * 6 + [0, 1, 4])
    listed = ",".join(random.choices(elements[field], k=length))
    forms = ["{%s}"] * 6 + ["{{%s}}", f"[-5:{length - 6}]={{%s}}"] * (length > 0)
    return f"{field} = '{random.choice(forms) % listed}'"


def test_fuzzed_replies(db, shards, fuzz_seed):
    random, accepted = Random(fuzz_seed), 0
    fill_dense(db, random, nrows=100)
    spread(db, shards)
    shards[0].db.run(FORGER + "CREATE TABLE honest AS TABLE answers")
    for _ in range(400):
        changes = [fuzzed_reply(random) + random.choice(["", "", " WHERE round = 2"]) for _ in "ab"]
        changes = changes[: random.randint(1, 2)]
        shards[0].db.run("DELETE FROM answers; INSERT INTO answers TABLE honest")
        shards[0].db.run(";".join(f"UPDATE answers SET {change}" for change in changes))
        accepted += check_clean(db.error(CALL, "spread"), changes)
    assert 10 < accepted < 300


def test_the_digest_takes_any_arguments(db):
    digest = "SELECT (ssfm_digest_agg({})).edges FROM edges"
    types = "'{23,-1,23,-1,1700,-1}'"
    assert db.value(digest.format(f"source, target, weight, {types}, 3, 100000")) > 5000
    for declined in [
        f"source, target, weight, {types}, 3, -1",
        f"source, target, weight, {types}, 3, NULL",
        "source, target, weight, '{}', 3, 100000",
        "source, target, weight, NULL, 3, 100000",
        "point(1, 2), point(1, 2), 1, '{600,-1,600,-1,23,-1}', 3, 100000",
        "'a', 'b', 1, '{705,-1,705,-1,23,-1}', 3, 100000",
    ]:
        assert db.value(digest.format(declined)) is None
    for bound in ("-1", "'NaN'", "'infinity'"):
        assert (
            db.error(digest.format(f"source, target, weight, {types}, {bound}, 9")).pgcode
            == "22023"
        )


@pytest.mark.parametrize("fault", ["cancel", "death"])
def test_a_fault_leaves_nothing_behind(db, shards, fault):
    spread(db, shards)
    expected, errors = db.run(CALL, "edges"), []
    shards[1].db.run(
        """ALTER TABLE part RENAME TO stored; CREATE TABLE pause AS SELECT 600 AS seconds;
        CREATE VIEW part AS SELECT stored.* FROM stored, pause, pg_sleep(seconds)"""
    )
    call = threading.Thread(target=lambda: errors.append(db.error(CALL, "spread")))
    call.start()
    visitors = """FROM pg_stat_activity
        WHERE application_name = 'postgres_fdw' AND datname = current_database()"""
    wait_for(lambda: shards[1].db.run(f"SELECT pid {visitors} AND wait_event = 'PgSleep'"))
    if fault == "cancel":
        db.another().run(f"SELECT pg_cancel_backend({db.connection.get_backend_pid()})")
    else:
        shards[1].cluster.stop()
    call.join(120)
    if fault == "death":
        shards[1].cluster.start()
        shards[1].db = shards[1].db.another()
    assert [error.pgcode for error in errors] == ["57014" if fault == "cancel" else "08006"]
    for shard in shards:
        wait_for(lambda: not shard.db.run(f"SELECT pid {visitors} AND state <> 'idle'"))
    shards[1].db.run("UPDATE pause SET seconds = 0")
    assert db.run(CALL, "spread") == expected


def test_a_shard_that_is_down_is_an_error(db, shards):
    spread(db, shards)
    db.run("ALTER SERVER s2 OPTIONS (ADD port '1')")
    error = db.error(CALL, "spread")
    assert error.pgcode == "08001" and '"s2"' in error.diag.message_primary
