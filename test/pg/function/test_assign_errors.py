"""What ssfm_assign and ssfm_score say. Following a refusal's hint must lead to an answer."""

import pytest

TABLES = """
CREATE TABLE shards (name text PRIMARY KEY, disk int, region text);
INSERT INTO shards VALUES ('a', 30, 'eu'), ('b', 30, 'eu'), ('c', 10, 'us');
CREATE TABLE tenants (id int, disk int, region text, shard text, pin text, team int);
INSERT INTO tenants SELECT id, id, CASE WHEN id > 2 THEN 'eu' ELSE 'us' END,
    CASE WHEN id < 3 THEN 'c' WHEN id < 8 THEN 'a' ELSE 'b' END FROM generate_series(1, 10) AS id;
CREATE TABLE calls AS
SELECT i AS source, i + 1 AS target, 1 AS weight FROM generate_series(1, 9) AS i;
"""
LIMITS = "sum(disk) <= part.disk AND every(region = part.region)"
ASSIGN = (
    "SELECT * FROM ssfm_assign('calls', %s, 'tenants', 'shards', 'shard', 'pin', 'team', NULL, %s)"
)
CUT_AT = "DELETE FROM calls WHERE source IN ({0})"
LINK_AT = "INSERT INTO calls SELECT i, i + 1, 0 FROM unnest(ARRAY[{0}]) AS i"


@pytest.fixture
def fleet(db):
    db.run(TABLES)
    return db


# The limits, what breaks the call, words of the error and of its hint, and what that hint asks for.
REFUSALS = {
    "vertex": (
        LIMITS,
        "UPDATE tenants SET disk = 31 WHERE id = 4",
        ['vertex "4" fits no part', "sum(disk) <= part.disk", "is 31, and the limit is at most 30"],
        "Add a part",
        "INSERT INTO shards VALUES ('d', 31, 'eu')",
    ),
    "region": (
        LIMITS,
        "UPDATE tenants SET region = 'asia' WHERE id IN (5, 6)",
        ['vertex "5" fits no part', 'In part "a"', "every(region = part.region)"],
        "Add a part",
        "INSERT INTO shards VALUES ('d', 11, 'asia')",
    ),
    "group": (
        LIMITS,
        "UPDATE tenants SET team = 1 WHERE id > 6",
        ['group of 4 vertices with "7" fits no part', "Its sum() is 34"],
        "Break up the group",
        "UPDATE tenants SET team = id / 9 WHERE id > 6",
    ),
    "two pins": (
        LIMITS,
        "UPDATE tenants SET team = 1, pin = shard WHERE id IN (3, 9)",
        ['vertices "3" and "9" stay together', 'pinned to "a" and "b"'],
        "Drop one of the pins",
        "UPDATE tenants SET pin = NULL WHERE id = 3",
    ),
    "unlisted pin": (
        LIMITS,
        "UPDATE tenants SET pin = 'z' WHERE id = 3",
        ['vertex "3" is pinned to "z"'],
        "Add that part",
        "INSERT INTO shards VALUES ('z', 3, 'eu')",
    ),
    "crowded pins": (
        LIMITS,
        "UPDATE tenants SET pin = 'a' WHERE id > 6",
        ['part "a" cannot hold', 'vertex "7" and 3 more', "is 34, and the limit is 30"],
        "Pin fewer",
        "UPDATE tenants SET pin = NULL WHERE id = 7",
    ),
    "total": (
        LIMITS,
        "UPDATE shards SET disk = 20 WHERE region = 'eu'",
        ["cannot hold the total", "total 55, and 3 parts hold at most 50"],
        "Add parts",
        "INSERT INTO shards VALUES ('d', 20, 'eu')",
    ),
    "no parts": (
        "true",
        "DELETE FROM shards",
        ["there are no parts"],
        "a row for each part",
        "INSERT INTO shards VALUES ('d')",
    ),
    "floor": (
        "sum(disk) >= 20",
        "SELECT",
        ["too small for the parts", "total 55, and 3 parts need at least 60"],
        "Use fewer parts",
        "DELETE FROM shards WHERE name = 'c'",
    ),
    "depots": (
        "bool_or(id IN (1, 9))",
        "SELECT",
        ["too small for the parts", "total 2, and 3 parts need at least 3"],
        "Use fewer parts",
        "DELETE FROM shards WHERE name = 'c'",
    ),
    "components": (
        "connected()",
        CUT_AT.format("2, 4, 6"),
        ["4 components", 'from vertex "1" to vertex "3"'],
        "edges of weight 0",
        LINK_AT.format(4),
    ),
    "small component": (
        "connected() AND count(*) >= 3",
        CUT_AT.format(8),
        ['component of vertex "9" is under the lower limit', "count(*) >= 3"],
        "edge of weight 0",
        LINK_AT.format(8),
    ),
    "parted group": (
        "connected()",
        CUT_AT.format(5) + "; UPDATE tenants SET team = 1 WHERE id IN (4, 7)",
        ['vertices "4" and "7" must share a part'],
        "edge of weight 0",
        LINK_AT.format(5),
    ),
    "uneven components": (
        "connected() AND count(*) <= 4",
        CUT_AT.format(5),
        ["need at least 4 parts"],
        "Add parts",
        "INSERT INTO shards VALUES ('d')",
    ),
}


@pytest.mark.parametrize("name", REFUSALS)
def test_a_proved_refusal_and_its_hint(fleet, name):
    limits, fault, words, hint, cure = REFUSALS[name]
    fleet.run(fault)
    error = fleet.error(ASSIGN, limits, None)
    assert error.pgcode == "23514" and "no placement exists" in error.diag.message_primary
    assert all(word in str(error) for word in words) and hint in error.diag.message_hint, error
    fleet.run(cure)
    assert len(fleet.run(ASSIGN, limits, None)) == 10


def test_forced_moves_past_max_moved(fleet):
    fleet.run("UPDATE shards SET name = 'd' WHERE name = 'b'")
    error = fleet.error(ASSIGN, LIMITS, "sum(disk) <= 26")
    assert "exists" in str(error) and "is 27, and the limit is 26" in error.diag.message_detail
    assert 'Loosen "max_moved"' in error.diag.message_hint
    rows, notices = fleet.notices(ASSIGN, LIMITS, "sum(disk) <= 27")
    assert [row for row in rows if row[2]] == [(str(id), "d", True) for id in (8, 9, 10)]
    assert notices[-2:] == [
        'NOTICE:  part "b" is not in "parts", and is drained\n',
        "NOTICE:  crossing weight 2 before and 2 after; of 10 vertices, 3 move and 0 are new\n",
    ]


def test_a_refusal_without_proof_does_not_claim_one(fleet):
    """No total of these disks is 65, and the splits are too many to try."""
    fleet.run("INSERT INTO tenants (id, shard) SELECT generate_series(11, 39), 'a'")
    fleet.run("UPDATE tenants SET disk = 4 + 2 * (id % 2); UPDATE shards SET disk = 65")
    fleet.run("UPDATE tenants SET disk = 4 WHERE id = 1")
    error = fleet.error(ASSIGN, "sum(disk) <= part.disk", None)
    assert error.diag.message_primary == "found no placement within the limits"
    assert "Its sum() is 66, and the limit is 65" in error.diag.message_detail
    assert "loosen the constraint" in error.diag.message_hint
    assert fleet.run(ASSIGN, "sum(disk) <= part.disk + 1", None)


@pytest.mark.parametrize(
    "arguments, code, message",
    [
        ("NULL", "22004", 'needs "parts", "start" or "pinned"'),
        ("start => 'shard', objective => 'km1'", "22023", "no objective"),
        ("start => 'shard', move_cost => '-disk'", "22023", "move_cost is negative"),
        ("start => 'shard', max_moved => 'count(*) >= 1'", "22023", "not hereditary"),
        ("'count(*) <= part.disk', start => 'shard'", "42P01", "no table of parts"),
        ("'count(*) <= part.ram', parts => 'shards'", "42703", "name, disk, region"),
        ("'max(disk / part.disk) <= 1', parts => 'shards'", "0A000", "cannot stand here"),
        ("'every(part.disk)', parts => 'shards'", "42804", "must be boolean"),
        ("'every(pin = part.name)', parts => 'shards'", "22004", "is null for vertex"),
        ("'count(*) <= nullif(part.disk, 10)', parts => 'shards'", "22004", "null for part c"),
        ("'count(*) >= 1 OR forest()', parts => 'shards'", "22023", "by AND"),
        ("'connected() OR true', parts => 'shards'", "22023", "by AND"),
        ("'sum(-disk) <= 1 OR true', parts => 'shards'", "22023", "by AND"),
        ("'connected() FILTER (WHERE id > 1)', parts => 'shards'", "42601", "Write connected()"),
        ("'max(disk) = 3', parts => 'shards'", "22023", "not hereditary"),
        ("parts => 'VALUES (1), (1)'", "23505", "Give each part one row"),
        ("parts => 'VALUES (1, 2)'", "42703", '"parts" has no column "id"'),
        ("parts => 'VALUES (1)', start => 'shard'", "42804", '"start" holds'),
        ("parts => 'shards', together => 'point(id, 1)'", "42804", "can be sorted"),
    ],
)
def test_bad_arguments(fleet, arguments, code, message):
    error = fleet.error(f"SELECT * FROM ssfm_assign('calls', {arguments}, vertices => 'tenants')")
    assert error.pgcode == code and message in str(error), error


@pytest.mark.parametrize("term", ["connected()", "count(*) >= 2", "sum(id - 2) <= 5"])
def test_other_functions_point_to_a_split(fleet, term):
    error = fleet.error("SELECT * FROM ssfm_minimize('calls', %s)", term)
    assert "ssfm_partition" in error.diag.message_hint
    assert fleet.run("SELECT * FROM ssfm_partition('calls', %s)", term.replace("5", "50"))


def test_even_counts_and_parts_from_the_start(fleet):
    rows = fleet.run("SELECT * FROM ssfm_assign('calls', NULL, 'tenants', start => 'shard')")
    assert [row[1] for row in rows] in (list("cccaaaabbb"), list("ccaaaabbbb"))
    assert sum(row[2] for row in rows) == 1


def test_no_vertices_and_no_edges(fleet):
    nothing = "'SELECT * FROM calls WHERE false'"
    assert fleet.run(f"SELECT * FROM ssfm_assign({nothing}, parts => 'shards')") == []
    assert fleet.run(f"SELECT * FROM ssfm_score({nothing}, 'id')") == []
    assert fleet.error(f"SELECT ssfm_assign({nothing}, 'count(*) > 0', parts => 'shards')")
    rows = fleet.run(
        f"SELECT * FROM ssfm_assign({nothing}, %s, 'tenants', 'shards', 'shard')", LIMITS
    )
    assert not any(row[2] for row in rows)


def test_the_key_that_start_references(fleet):
    fleet.run(
        """ALTER TABLE shards ADD id serial; ALTER TABLE shards ADD tags text[] DEFAULT '{eu,us}';
        ALTER TABLE tenants ADD FOREIGN KEY (shard) REFERENCES shards (name)"""
    )
    query = "SELECT part, size, broken FROM ssfm_score('calls', 'shard', %s, 'tenants', 'shards')"
    rows = fleet.run(query, "every(region = ANY (part.tags)) AND count(*) = 3")
    assert rows == [("a", 5, ["count(*) = 3"]), ("b", 3, []), ("c", 2, ["count(*) = 3"])]


def test_privileges_and_row_security_on_parts(fleet):
    role = fleet.value("SELECT current_database() || '_planner'")
    fleet.run(
        f"""CREATE ROLE {role}; GRANT SELECT ON calls, tenants TO {role};
        GRANT SELECT (name, region) ON shards TO {role};
        ALTER TABLE shards ENABLE ROW LEVEL SECURITY;
        CREATE POLICY visible ON shards USING (name <> 'b'); SET ROLE {role}"""
    )
    assert fleet.error(ASSIGN, LIMITS, None).pgcode == "42501"
    assert {row[1] for row in fleet.run(ASSIGN, "every(region = part.region)", None)} == {"a", "c"}
    assert fleet.run("SELECT vertices, edges FROM ssfm_last_run()") == [(10, 9)]


def test_memory_does_not_grow_as_vertices_times_parts(db):
    """Nor with the square of a hyperedge's size, under connected()."""
    db.run(
        "CREATE TABLE pins AS SELECT i / 5000 AS edge, i AS vertex FROM generate_series(0, 19999) i"
    )
    peaks = []
    for nparts in (4, 400):
        parts = f"SELECT i AS id, 19999 + i AS most FROM generate_series(1, {nparts}) AS i"
        limits = "connected() AND count(*) <= 5000 AND max(id) <= part.most"
        assert db.value("SELECT count(*) FROM ssfm_assign('pins', %s, NULL, %s)", limits, parts)
        peaks.append(db.value("SELECT peak_bytes FROM ssfm_last_run()"))
    assert max(peaks) < 20000 * 1000 and peaks[1] < 1.5 * peaks[0]
