"""No argument may write or lock rows, at any depth."""

QUERIES = [
    "SELECT * FROM (TABLE e FOR UPDATE) AS t",
    "WITH w AS (TABLE e FOR KEY SHARE) TABLE w",
    "TABLE e UNION ALL (TABLE e FOR NO KEY UPDATE)",
    "SELECT * FROM e WHERE id IN (SELECT id FROM e FOR SHARE)",
    "SELECT * FROM (SELECT DISTINCT * FROM e FOR UPDATE) AS t",
    "SELECT * FROM (WITH w AS (DELETE FROM e RETURNING *) TABLE w) AS t",
    "TABLE e UNION ALL (WITH w AS (UPDATE e SET id = 2 RETURNING *) TABLE w)",
    "SELECT * FROM (SELECT * INTO copy FROM e) AS t",
    "TABLE locking",
    "SELECT * FROM inlined()",
]
CALLS = [
    "ssfm_minimize(%s)",
    "ssfm_minimize('e', NULL, %s)",
    "ssfm_assign('e', parts => %s)",
    "ssfm_minimize_information(%s, model => 'discrete')",
    "ssfm_minimize('e', format('independent(%%L)', %s))",
    "ssfm_minimize('e', format('count(*) <= (SELECT count(*) FROM (%%s) AS q)', %s))",
    "ssfm_minimize('e', vertex_cost => format('(SELECT count(*) FROM (%%s) AS q)', %s))",
]


def test_locks_and_writes_are_refused(db):
    db.run(
        """CREATE TABLE e AS SELECT 1 AS id, 1 AS source, 2 AS target;
        CREATE VIEW locking AS TABLE e FOR UPDATE;
        CREATE FUNCTION inlined() RETURNS SETOF e STABLE LANGUAGE sql AS 'TABLE e FOR UPDATE'"""
    )
    for call in CALLS:
        for query in QUERIES:
            error = db.error(f"SELECT * FROM {call}", query)
            assert error.pgcode == "22023" and "only read" in str(error), (call, query)
    assert db.error("SELECT ssfm_minimize('locking')").pgcode == "22023"
    assert db.run("SELECT size FROM ssfm_minimize('TABLE e FOR READ ONLY')") == [(1,), (1,)]
