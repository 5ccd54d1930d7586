"""ssfm_separate, ssfm_around and ssfm_shortfalls against exhaustive search, through SQL."""

from fractions import Fraction
from itertools import combinations

import networkx
import pytest

from exhaustive import DRAWS, Case, NumberCase, cut_value, subsets

pytestmark = pytest.mark.sampled

PATH = "SELECT * FROM (VALUES (1, 2, 5), (2, 3, 1), (3, 4, 2)) AS t (source, target, weight)"


def texts(members):
    return list(map(str, sorted(members)))


def smallest_minimizer(sets, value):
    return min(sets, key=lambda s: (value(s), len(s)))


def chain(sets, value, budget):
    """The answers at 0, at each price where two sets tie, and above those, smallest first."""
    points = {(value(s), budget(s)) for s in sets}
    ties = {Fraction(a - c) / (d - b) for a, b in points for c, d in points if d > b and a > c}
    found = {smallest_minimizer(sets, value)}
    for price in ties:
        found.add(smallest_minimizer(sets, lambda s: value(s) + price * budget(s)))
    return sorted(found, key=len)


@pytest.mark.parametrize("draw", DRAWS)
def test_separate_and_shortfalls(db, draw):
    for seed in range(60):
        case = NumberCase(db, seed, draw, hyper=seed % 3 == 0)
        everything = [frozenset(), *case.sets(True)]
        chosen = case.random.sample(list(case.amounts), 4)
        members, others = set(chosen[: seed % 3]), set(chosen[2 : 2 + seed // 3 % 3])

        def cost(s):
            return sum(case.amounts[v] * (2 if v % 2 else -4) for v in s)

        signed = "amount::text::numeric * CASE WHEN id % 2 = 1 THEN 2 ELSE -4 END"
        allowed = [s for s in everything if members <= s and not others & s]
        for text, value in [(None, case.cut), (signed, lambda s: case.cut(s) + cost(s))]:
            best = smallest_minimizer(allowed, value)
            query = "SELECT * FROM ssfm_separate('edges', %s, %s, 'vertices', %s)"
            rows = db.run(query, texts(members), texts(others), text)
            assert rows == ([(1, value(best), len(best), texts(best))] if best else []), seed

        short = smallest_minimizer(everything, lambda s: case.cut(s) + cost(s))
        graph = networkx.empty_graph(short)
        for pins, weight in case.edges:
            graph.add_edges_from(combinations(short.intersection(pins) if weight else [], 2))
        pieces = sorted(
            map(frozenset, networkx.connected_components(graph)),
            key=lambda s: (case.cut(s) + cost(s), min(s)),
        )
        assert db.run("SELECT * FROM ssfm_shortfalls('edges', %s, 'vertices')", f"-({signed})") == [
            (i, -cost(s) - case.cut(s), case.cut(s), len(s), texts(s))
            for i, s in enumerate(pieces, 1)
        ], seed


@pytest.mark.parametrize("draw", DRAWS)
def test_around_with_any_numbers(db, draw):
    for seed in range(15):
        case = NumberCase(db, seed, draw, hyper=seed % 3 == 0)
        table = {s: (case.cut(s), case.total(s)) for s in case.sets(True) if {0, seed % 2} <= s}
        sets = chain(table, lambda s: table[s][0], lambda s: table[s][1])
        query = "SELECT * FROM ssfm_around('edges', %s, NULL, 'vertices', 'sum(amount)')"
        assert db.run(query, texts([0, seed % 2])) == [
            (case.total(s), case.cut(s), len(s), texts(s))
            for s in sets
            if len(s) < len(case.amounts)
        ], seed


@pytest.mark.parametrize("hyper", [False, True])
def test_around_under_every_term(term_db, hyper):
    stopped = 0
    for seed in range(200):
        case = Case(term_db, seed, hyper)
        text, feasible = case.constraint() if seed % 4 else (None, lambda members: True)
        start = case.random.choice(sorted(case.listed))
        free = {v for v in case.listed if feasible({v})} | {start}
        table = {s: Fraction(cut_value(case.edges, s)) for s in subsets(free) if start in s}
        sets = chain(table, table.get, len)
        kept = [s for s in sets if feasible(s) and s != case.everything]
        query = "SELECT * FROM ssfm_around(%s, %s, %s, 'vertices')"
        rows = term_db.run(query, case.table, texts([start]), text)
        assert rows == [(len(s), table[s], len(s), texts(s)) for s in kept], (seed, text)
        stopped += 0 < len(kept) < len(sets) - 1
    assert stopped > 5


@pytest.mark.parametrize(
    "call, code, words",
    [
        ("ssfm_separate(%s, '{1}', '{9}')", "22023", '"others" holds "9", which is not a vertex'),
        ("ssfm_separate(%s, '{1,2}', '{02}')", "22023", '"2", which is also in "members"'),
        ("ssfm_separate(%s, '{1}', '{NULL}')", "22004", '"others" holds a null'),
        ("ssfm_separate(%s, '{one}')", "22P02", '"one"'),
        ("ssfm_separate(%s, '{4}', NULL, 'VALUES (1), (2)')", "22023", 'is not in "vertices"'),
        ("ssfm_around(%s, '{9}')", "22023", '"members" holds "9", which is not a vertex'),
        ("ssfm_around(%s, '{}')", "22023", '"members" must hold at least one id'),
        ("ssfm_around(%s)", "22004", '"members" must hold at least one id'),
        ("ssfm_around(%s, '{1}', budget => 'sum(-id)')", "22023", "negative for vertex"),
        ("ssfm_shortfalls(%s)", "22004", '"demand" must not be null'),
        ("ssfm_shortfalls(%s, 'nullif(id, 2)')", "22004", "demand is null for vertex 2"),
    ],
)
def test_errors(db, call, code, words):
    error = db.error(f"SELECT * FROM {call}", PATH)
    assert error.pgcode == code and words in error.diag.message_primary


def test_ids_of_any_type_feed_the_other_functions(db):
    db.run("CREATE EXTENSION citext")
    for cast in ("md5({}::text)::uuid", "('V' || {})::citext", "{}::char(3)", "{} / 4.0"):
        ends = f"{cast.format('source')} AS source, {cast.format('target')} AS target"
        edges = f"SELECT {ends}, weight FROM ({PATH}) AS t"
        one, four = (db.value(f"SELECT lower(({cast.format(v)})::text)") for v in "14")
        query = "SELECT value, members FROM ssfm_separate(%s, %s, %s)"
        [(value, members)] = db.run(query, edges, [one, one], [four])
        assert db.run("SELECT vertices, edges FROM ssfm_last_run()") == [(4, 3)]
        assert db.run("SELECT value, members FROM ssfm_around(%s, %s)", edges, [one])[1:] == [
            (value, members)
        ]
        assert db.value("SELECT sum(weight) FROM ssfm_cut_edges(%s, %s)", edges, members) == 1
        assert "2 members, cut value 1 " in db.value("SELECT ssfm_dot(%s, %s)", edges, members)
        assert "v1" not in members
