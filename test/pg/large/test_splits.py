"""Splits past ssfm.memory_limit keep every promise, from temporary files."""

import re
from collections import deque
from fractions import Fraction

import pytest

from exhaustive import cut_value
from problems import NAMES, Problem
from support import limited, refusal, some_of, temporary_files

pytestmark = pytest.mark.sampled

TINY = "1MB"
SHUFFLED = "SELECT * FROM {} AS t ORDER BY md5(t::text)"
OWN_SHAPE = re.compile(r"(?<!volume)\(\)")

# Eight groups by remainder, with one edge in ten anywhere.
GROUPS = """
CREATE TABLE calls AS
SELECT source, CASE WHEN i % 10 = 0 THEN other ELSE other - other % 8 + source % 8 END AS target,
       1 + i % 3 AS weight
FROM generate_series(1, 60000) AS i,
     LATERAL (VALUES (hashint4(i) & 2047, hashint4(-i) & 2047)) AS ends (source, other);
CREATE TABLE tenants AS
SELECT id, 1 + id % 5 AS load, CASE WHEN id % 50 = 0 THEN 0 ELSE id % 8 END AS shard
FROM generate_series(0, 2047) AS id
"""
PARTITION = "ssfm_partition('{}', parts => 8)"
ASSIGN = "ssfm_assign('{}', 'sum(load) <= 800', 'tenants', start => 'shard')"
SCORE = "ssfm_score('{}', 'shard', 'connected() AND volume() <= 30000', 'tenants')"
CALLS = [PARTITION, ASSIGN, SCORE]


@pytest.mark.parametrize(
    "goals, most",
    [
        ("excess(sum(load) <= 800), cut()", 1.05),
        ("cut() + cut() OVER (PARTITION BY part.id / 4)", 1.3),
        ("max(value())", 1.3),
    ],
)
def test_goals_reach_about_as_much_as_in_memory(db, goals, most):
    db.run(GROUPS)
    call = f"ssfm_assign('calls', 'sum(load) <= 900', 'tenants', '8', objective => '{goals}')"
    reached = "SELECT array_agg(after::float8 ORDER BY priority) FROM ssfm_last_goals()"
    db.run(f"SELECT * FROM {call}")
    *earlier, last = db.value(reached)
    limited(db, f"SELECT * FROM {call}", limit="2MB")
    assert db.value(reached)[:-1] == earlier and db.value(reached)[-1] <= most * last


class Crowded(Problem):
    """A graph with some thirty edges at each vertex, and no term that needs them all."""

    def draw_edges(self, hyper):
        self.hyper = False
        self.draw = "small" if self.draw == "long" else self.draw
        edges = super().draw_edges(False)
        if hasattr(self, "has_links"):
            return edges
        self.has_links = True
        parts = [self.members(part) for part in range(self.nparts)] + [range(self.n + 1)]
        pairs = (self.random.sample(self.random.choice(parts), 2) for _ in range(12_000))
        return edges + [(pins, self.number()) for pins in pairs]

    def draw_term(self):
        text, check = super().draw_term()
        return self.draw_term() if OWN_SHAPE.search(text) else (text, check)


def solve(problem, query, *parameters):
    """The rows, or None if the search finds no split. No limit may be met."""
    db = problem.db
    db.connection.notices = deque()
    settings = "SET LOCAL log_temp_files = 0; SET LOCAL client_min_messages = log"
    rows, error = db.outcome(
        f"{settings}; SET LOCAL ssfm.memory_limit = '1200kB'; {query}", *parameters
    )
    assert not error or (error.pgcode == "23514" and " exists" not in str(error)), error
    assert error or any("temporary file" in notice for notice in db.connection.notices)
    assert not any(notice.startswith("WARNING") for notice in db.connection.notices)
    return rows


@pytest.mark.parametrize("first", [0, 15])
def test_placements_keep_every_promise(db, first, fuzz_seed):
    missed = []
    for seed in range(30 * fuzz_seed + first, 30 * fuzz_seed + first + some_of(15)):
        problem = Crowded(db, seed, 400, 2 + seed % 5)
        rows = solve(problem, *problem.call())
        assert rows == solve(problem, *problem.call(order=SHUFFLED)), seed
        if rows is None:
            assert not problem.is_feasible(problem.start), seed
            missed.append(seed)
            continue
        split = problem.read(rows)
        assert problem.is_feasible(split), seed
        if problem.is_feasible(problem.start):
            assert split == problem.start or problem.cost(split) < problem.cost(problem.start), seed
        if seed % 5 == 0:
            better = problem.read(solve(problem, *problem.call(effort=2)))
            assert problem.cost(better) <= problem.cost(split), seed
    assert len(missed) <= some_of(2), missed


def test_partitions_keep_every_promise(db, fuzz_seed):
    missed = []
    for seed in range(15 * fuzz_seed, 15 * fuzz_seed + some_of(15)):
        problem = Crowded(db, seed, 400, 2 + seed % 7, named=False)
        nparts = problem.nparts if seed % 3 else None
        query = "SELECT value, members FROM ssfm_partition(%s, %s, %s, %s)"
        rows, shuffled = (
            solve(
                problem, query, order.format("links"), problem.text, order.format("nodes"), nparts
            )
            for order in ("{}", SHUFFLED)
        )
        assert rows == shuffled, seed
        if rows is None:
            missed.append(seed)
            continue
        number = {str(NAMES[problem.id_type](v)): v for v in range(problem.n)}
        parts = [tuple(map(number.get, members)) for _, members in rows]
        assert sorted(sum(parts, ())) == list(range(problem.n)) and len(parts) <= (nparts or 400)
        assert not any(problem.broken(members, 0) for members in parts), seed
        for (value, _), members in list(zip(rows, parts))[:8]:
            assert Fraction(value) == Fraction(cut_value(problem.edges, set(members))), seed
    assert len(missed) <= some_of(2), missed


def test_scores_as_in_memory(db):
    for seed in range(some_of(8)):
        problem = Crowded(db, seed, 300, 1 + seed % 4, unfair=True)
        text = f"{problem.text} AND connected() AND volume() >= 1"
        edges = "SELECT links.* FROM links, generate_series(1, 4)"
        call = "SELECT * FROM ssfm_score(%s, 'home', %s, 'nodes', 'shards')", edges, text
        assert limited(db, *call, limit=TINY) == db.notices(*call), seed


@pytest.mark.parametrize("kilobytes", [1100, 1500, 2300, 3500, 5000, 6500, 8000, 12000])
def test_each_limit_finds_the_groups(db, kilobytes):
    db.run(f"{GROUPS}; SET ssfm.memory_limit = {kilobytes}")
    value = "SELECT sum(value) FROM ssfm_score('calls', '{}', NULL, '{}')"
    planted = db.value(value.format("id % 8", "tenants"))
    assert db.value(f"SELECT sum(value) FROM {PARTITION.format('calls')}") <= planted
    db.run(f"CREATE TABLE placed AS SELECT id::int, part FROM {ASSIGN.format('calls')}")
    assert db.value(value.format("part", "placed")) <= planted
    assert db.value("SELECT max(size) FROM ssfm_partition('calls', 'count(*) <= 10')") == 10


def test_many_rows_on_few_vertices_split_as_in_memory(db):
    db.run(GROUPS)
    edges = "SELECT source % 20 AS source, target % 20 AS target, weight FROM calls"
    query = "SELECT * FROM ssfm_partition(%s, 'count(*) BETWEEN 6 AND 8', parts => 3)"
    assert limited(db, query, edges, limit=TINY) == db.notices(query, edges)


def test_two_terminals_are_exact_or_it_says_so(db):
    db.run(GROUPS)
    query = "SELECT min(value) FROM ssfm_partition('calls', 'count(*) FILTER (WHERE id < 2) <= 1')"
    least = db.run("SELECT value FROM ssfm_separate('calls', '{0}', '{1}')")
    rows, notices = limited(db, query, limit="2MB")
    assert rows >= least and "may not be the least" in notices[0]
    assert db.notices(f"SET ssfm.memory_limit = '7MB'; {query}") == (least, [])


@pytest.mark.parametrize("call", CALLS)
def test_the_query_runs_once_and_mirrors_are_noticed(db, call):
    db.run(GROUPS + "; CREATE SEQUENCE reads")
    edges = "SELECT source, target, sign(nextval(''reads'')) AS weight FROM "
    edges += "(TABLE calls UNION ALL SELECT target, source, weight FROM calls) AS both_ways"
    _, notices = limited(db, f"SELECT count(*) FROM {call.format(edges)}", limit="1500kB")
    assert db.value("SELECT last_value FROM reads") == 120000
    assert sum("also listed in reverse" in notice for notice in notices) == 1


@pytest.mark.parametrize("call", CALLS)
def test_files_are_limited_and_removed(db, call):
    db.run(f"{GROUPS}; SET ssfm.memory_limit = '1500kB'")
    query = f"SELECT * FROM {call.format('calls')}"
    expected, kilobytes, timeout = db.run(query), 64, 1.0
    while error := db.error(f"SET LOCAL temp_file_limit = {kilobytes}; {query}"):
        assert error.pgcode == "53400" and temporary_files(db) == []
        kilobytes = kilobytes * 3 // 2
    batch = f"SET LOCAL statement_timeout = %s; {query}; SET LOCAL statement_timeout = 0; SELECT 1"
    while error := db.error(batch, round(timeout)):
        assert error.pgcode == "57014" and temporary_files(db) == []
        timeout = timeout * 1.5 + 1
    assert kilobytes > 64 and timeout > 1
    db.run("BEGIN")
    assert db.run(query) == expected and temporary_files(db) == []
    assert db.notices("COMMIT") == (None, [])


@pytest.mark.parametrize("call", CALLS)
def test_a_graph_that_fits_needs_no_file(db, call):
    db.run(GROUPS + "; SET temp_file_limit = 0")
    query = f"SELECT * FROM {call.format('calls')}"
    expected = db.run(query)
    peak = db.value("SELECT peak_bytes FROM ssfm_last_run()")
    assert db.run(f"SET ssfm.memory_limit = {peak * 5 // 4 // 1024}; {query}") == expected


def test_foreign_partitions(db, shards):
    db.run(f"{GROUPS}; CREATE TABLE spread (LIKE calls) PARTITION BY LIST ((source % 4))")
    db.run("CREATE TABLE here PARTITION OF spread FOR VALUES IN (3)")
    for number, shard in enumerate(shards):
        shard.db.run("CREATE TABLE calls (source int, target int, weight int)")
        db.run(
            f"""CREATE FOREIGN TABLE there{number} PARTITION OF spread FOR VALUES IN ({number})
            SERVER s{number} OPTIONS (table_name 'calls')"""
        )
    db.run("INSERT INTO spread TABLE calls")
    for call in CALLS:
        local, spread = (
            limited(db, f"SELECT * FROM {call.format(table)}", limit="1500kB")
            for table in ("calls", "spread")
        )
        assert local == spread


NETS = "SELECT ARRAY[source, target, 0] AS members FROM calls"
RING = "SELECT i AS source, (i + 1) % 20000 AS target FROM generate_series(0, 19999) AS i"


@pytest.mark.parametrize(
    "call, reason",
    [
        ("ssfm_partition('calls', 'count(*) <= 300 AND connected()')", "connected() needs all"),
        ("ssfm_score('calls', 'id % 8', 'volume() > 0 AND forest()')", "forest() needs all"),
        (ASSIGN.format("calls")[:-1] + ", max_moved => 'bipartite()')", "bipartite() needs all"),
        (PARTITION.format(NETS), "A hypergraph needs all"),
        (SCORE.format(NETS), "A hypergraph needs all"),
        (PARTITION.format(RING), "the vertices take too much memory"),
    ],
)
def test_a_refusal_says_why_and_how_much(db, call, reason):
    db.run(GROUPS)
    detail = refusal(db, call, "1500kB")
    needed = re.search(r"The graph has \d+ edges on \d+ vertices, which may need (\d+ MB)", detail)
    assert reason in detail and needed, detail
    db.run(f"SET ssfm.memory_limit = '{needed[1]}'")
    assert db.value(f"SELECT count(*) FROM {call}") > 0
