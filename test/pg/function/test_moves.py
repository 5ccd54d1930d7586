"""ssfm_moves: each wave is replayed, and small cases are set beside exhaustive search."""

import re
from dataclasses import replace
from decimal import Decimal
from random import Random

import networkx
import pytest

import migrations as m
import terms
from support import some_of

UNITS = [1, Decimal("0.1"), Decimal("3e-40"), Decimal("7e50"), Decimal("0.33333333333333333333")]
SWAP = "SELECT * FROM (VALUES (1, 'a', 'b', 5), (2, 'b', 'a', 7.5)) AS t (id, now, next, gb)"
THREE = "SELECT * FROM (VALUES ('a', 'x'), ('b', 'x'), ('c', 'y')) AS t (id, zone)"


def order(db, migration, store=True):
    """The moves, once they are replayed; or the refusal."""
    if store:
        migration.store(db.cursor)
    moves, error = db.outcome(m.CALL, *migration.arguments)
    assert error is None or error.pgcode == "23514", (migration, error)
    assert error or m.first_fault(migration, moves) is None, (migration, moves)
    return moves, error


def call(vertices, *arguments):
    places = "".join(", %s" for _ in arguments)
    return f"SELECT * FROM ssfm_moves(%s, 'now', 'next'{places})", vertices, *arguments


def test_the_replay_notices_faults():
    swap = m.rings(2, 2, 1)
    safe = [(1, 0, 0, 2), (2, 1, 1, 0), (3, 0, 2, 1)]
    assert m.first_fault(swap, safe) is None and m.fewest_moves(swap) == 3
    assert "not safe" in m.first_fault(swap, [(1, 0, 0, 2), (1, 1, 1, 0), (2, 0, 2, 1)])
    assert "not safe" in m.first_fault(replace(swap, at_once=m.few(0)), safe)
    assert "finish" in m.first_fault(swap, safe[:2])
    assert "cannot go" in m.first_fault(swap, [(1, 0, 1, 2)])
    assert m.fewest_moves(m.rings(2, 2, 0)) is None


def test_small_cases_take_the_fewest_moves(db):
    kinds = set()
    for seed in range(some_of(600)):
        random = Random(seed)
        migration = m.tight(random, random.randint(2, 6), random.randint(3, 4), UNITS[seed % 5])
        fewest, (moves, _) = m.fewest_moves(migration), order(db, migration)
        assert fewest == (None if moves is None else len(moves)), seed
        kinds.add(None if fewest is None else fewest > migration.nmovers)
    assert kinds == {None, False, True}


def test_larger_cases_in_any_order_of_rows(db):
    nstopovers = 0
    for seed in range(some_of(200)):
        random = Random(seed)
        migration = m.tight(random, random.randint(10, 150), random.randint(3, 20), UNITS[seed % 5])
        migration.is_under_or = seed % 3 == 0 and not any(x.by_zone for x in migration.limits)
        moves, error = order(db, migration)
        for table in ("movers", "places"):
            db.run(
                f"CREATE INDEX scramble ON {table} (hashint4(id)); CLUSTER {table} USING scramble"
            )
            db.run("DROP INDEX scramble")
        again, other_error = order(db, migration, store=False)
        assert (again, str(other_error)) == (moves, str(error))
        nstopovers += len(moves) - migration.nmovers if moves else 0
    assert nstopovers > 0


@pytest.mark.parametrize("kind", range(terms.NKINDS))
def test_each_term_on_the_parts_and_on_the_waves(term_db, kind):
    db, nordered = term_db, 0
    query = "SELECT vertices.*, start, finish, one FROM movers JOIN vertices USING (id)"
    for seed in range(some_of(30)):
        random = Random(1000 * kind + seed)
        rows = [terms.random_vertex(random, id) for id in range(6)]
        graph = networkx.gnp_random_graph(6, 0.6, seed)
        graph.add_edge(0, 1)
        db.fill("vertices", [tuple(row.values()) for row in rows])
        db.fill("others", list(graph.edges))
        term = dict([terms.random_term(random, {"'others'": graph}, kind)])
        migration = m.tight(random, 6, 3)
        migration = replace(migration, limits=[], at_once={})
        migration.store(db.cursor)
        for vertex, row in zip(migration.vertices, rows):
            vertex.update(row)
        migration = replace(migration, **{"at_once" if seed % 2 else "others": term})
        moves, error = db.outcome(m.CALL.replace("'movers'", "%s"), query, *migration.arguments)
        assert error is None or error.pgcode == "23514", error
        assert error or m.first_fault(migration, moves) is None, migration
        assert m.fewest_moves(migration) == (None if error else len(moves)), migration
        nordered += error is None
    assert nordered > 0


def test_the_room_that_a_refusal_names_is_enough(db):
    pattern = r'[Pp]art "(\d+)" needs (\S+) more under the term sum\((\w+)\)( OVER)?'
    nrefused = 0
    for seed in range(some_of(400)):
        random = Random(seed)
        migration = m.tight(random, random.randint(4, 12), random.randint(2, 4), UNITS[seed % 2])
        migration.limits = [limit for limit in migration.limits if not limit.per_value]
        for part in migration.parts:
            part["most_gb"] = max(0, part["most_gb"] - random.choice([0, 0, 1]))
        moves, error = order(db, migration)
        if moves is not None:
            continue
        nrefused += 1
        for _ in range(2 * len(migration.limits)):
            for part, amount, column, over in re.findall(pattern, error.diag.message_detail):
                limit = m.Limit(column, by_zone=bool(over))
                for row in migration.parts:
                    if migration.holder(limit, row["id"]) == migration.holder(limit, int(part)):
                        row[limit.bound] += Decimal(amount)
            was_stall = "wait" in error.diag.message_primary
            moves, error = order(db, migration)
            assert moves is not None or not was_stall, seed
            if moves is not None:
                break
        assert moves is not None, seed
    assert nrefused > 5


def test_independent_swaps_share_their_waves(db):
    for nspares, nwaves in ((200, 3), (50, 12), (1, 600)):
        moves, _ = order(db, m.rings(400, 2, nspares))
        assert (len(moves), moves[-1][0]) == (600, nwaves)


def test_waves_are_full(db):
    fleet = m.reshuffle(Random(1), 2000, 10, [m.GB, m.CPU], 0.05)
    assert order(db, replace(fleet, at_once=m.few(8)))[0][-1][0] == 250
    busiest = max(
        sum(vertex[end] == part for vertex in fleet.vertices)
        for end in ("start", "finish")
        for part in range(10)
    )
    moves, _ = order(db, replace(fleet, at_once=m.one_per("start") | m.one_per("finish")))
    assert len(moves) == 2000 and moves[-1][0] <= 1.1 * busiest


def test_copies_stop_over_only_where_they_swap_zones(db):
    fleet = m.reshuffle(Random(2), 3000, 12, [m.GB, m.COPIES], 0.3)
    zones = [(vertex["start"] % 3, vertex["finish"] % 3) for vertex in fleet.vertices]
    nswaps = sum(one == other[::-1] for one, other in zip(zones[::2], zones[1::2]))
    moves, _ = order(db, fleet)
    assert len(moves) == 3000 + nswaps and moves[-1][0] < 30


def test_a_swap(db):
    assert db.run(*call(SWAP)) == [(1, "1", "a", "b"), (1, "2", "b", "a")]
    moves = db.run(*call(SWAP, "sum(gb) <= 10", THREE))
    assert [move[0] for move in moves] == [1, 2, 3] and moves[0][3] == moves[2][2] == "c"
    error = db.error(*call(SWAP, "sum(gb) <= 10"))
    assert (error.pgcode, error.diag.message_primary, error.diag.message_detail) == (
        "23514",
        'found no safe order: parts "a", "b" wait for room',
        'Part "a" needs 2.5 more under the term sum(gb) <= 10 to take vertex "2".',
    )


@pytest.mark.parametrize(
    "subject_to, nwaves",
    [
        ("count(*) >= 5 AND connected() AND bool_or(gb > 100) AND volume() > 1", 1),
        ("count(DISTINCT gb) >= 3 AND sum(gb - 6) <= -100", 1),
        ("count(*) BETWEEN 1 AND 1", 3),
        ("count(*) = 1", 3),
        ("sum(gb) OVER (PARTITION BY part.zone) <= 1", 1),
        ("count_per(0) OVER (PARTITION BY part.zone) <= 1", 1),
        ("sum(gb) FILTER (WHERE moved) <= 7.5", 1),
        ("sum(gb * CASE part.id WHEN 'a' THEN 1 ELSE 2 END) <= 25", 1),
        ("sum(gb * CASE part.id WHEN 'a' THEN 1 ELSE 2 END) <= 24", 2),
        (
            "sum(gb * CASE part.id WHEN 'a' THEN 1 ELSE 2 END) OVER (PARTITION BY part.zone) <= 25",
            1,
        ),
        (
            "sum(gb * CASE part.id WHEN 'a' THEN 1 ELSE 2 END) OVER (PARTITION BY part.zone) <= 24",
            2,
        ),
        ("sum(gb * length(part.id)) <= 10 OR count(*) <= 0", 3),
        ("sum(gb ^ 60) <= 7.5 ^ 60", 3),
        ("sum(CASE id WHEN 1 THEN 1e-50 ELSE 1 END) <= 1", 3),
        ("sum(CASE id WHEN 1 THEN 1e-50 ELSE 1 END) <= 1 + 1e-50", 1),
    ],
)
def test_which_terms_count(db, subject_to, nwaves):
    assert db.run(*call(SWAP, subject_to, THREE))[-1][0] == nwaves


def test_new_drained_and_unplaced_vertices(db):
    rows = "(1, NULL, 'a'), (2, 'old', 'b'), (3, 'old', 'old'), (4, NULL, NULL), (5, 'a', 'c')"
    vertices = f"SELECT * FROM (VALUES {rows}) AS t (id, now, next)"
    assert db.run(*call(vertices, "count(*) <= 1", THREE)) == [
        (1, "2", "old", "b"),
        (1, "5", "a", "c"),
        (2, "1", None, "a"),
    ]
    assert db.run(*call(f"{vertices} WHERE id IN (3, 4)", "false", THREE)) == []
    assert db.run(*call(f"{vertices} WHERE false", "count(*) <= 1")) == []


@pytest.mark.parametrize("parts", ["3", "any"])
def test_numbered_parts(db, parts):
    vertices = "SELECT id, id AS now, 3 - id AS next FROM generate_series(1, 2) AS id"
    assert db.run(*call(vertices, "count(*) <= 1", parts))[0][3] == "3"


@pytest.mark.parametrize(
    "arguments, code, words",
    [
        ((None,), "22004", '"vertices"'),
        ((SWAP.replace("'b', 5", "NULL, 5"),), "22004", '"finish" is null for vertex "1"'),
        ((SWAP, None, "SELECT 'a' AS id"), "23514", 'bound for "b", which is not in "parts"'),
        ((SWAP, "sum(gb) < 7.5"), "23514", 'Part "a" needs over 0 more'),
        ((SWAP, "every(gb < 6)"), "23514", 'Part "a" would have to break the term every(gb < 6)'),
        ((SWAP, "sum(gb) <= '-infinity'"), "23514", "would have to break"),
        ((SWAP, None, None, "sum(gb) <= 6"), "23514", 'allows vertex "2" in no wave'),
        ((SWAP, None, None, "count(*) >= 1"), "22023", "at_once"),
        ((SWAP, "volume() <= 3"), "22023", "no weighted edges"),
        ((SWAP, None, None, "independent()"), "22023", "no edges to judge by"),
        ((SWAP, "sum(gb) <= part.gb"), "42P01", "no table of parts"),
    ],
)
def test_errors(db, arguments, code, words):
    error = db.error(*call(*arguments))
    assert error.pgcode == code and words in error.pgerror


def test_a_function_that_changes_its_mind(db):
    db.run("CREATE FUNCTION fickle(int[]) RETURNS bool LANGUAGE sql RETURN random() < 0.6")
    m.tight(Random(1), 6, 3).store(db.cursor)
    db.run("SELECT setseed(0.5)")
    for arguments in [("satisfies('fickle')", None), (None, "satisfies('fickle')")] * 40:
        error = db.error(m.CALL, *arguments)
        assert error is None or error.pgcode in ("23514", "22023")
