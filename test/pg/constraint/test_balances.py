"""Totals that are compared with each other, against the same words in a HAVING clause."""

from random import Random

import pytest

RING = "SELECT id AS source, id % 24 + 1 AS target FROM generate_series(1, 24) AS id"
BALANCES = [
    "sum(a) {} sum(b)",
    "sum(a) {} count(*)",
    "count(note) {} sum(b)",
    "count(*) FILTER (WHERE a > 1) {} count(*) FILTER (WHERE b > 1)",
    "sum(a) FILTER (WHERE id > 0) {} sum(b) - 1",
    "sum(a) - sum(b) {} 1",
    "2 {} sum(a) + sum(b)",
    "sum(a) + 1 {} sum(b) - (count(*) - sum(a))",
    "1 - sum(a) {} sum(b) * -1",
    "sum(a) {} 0.5 * sum(b) + count(*)",
    "2 * sum(a) {} (SELECT 4)",
    "sum(a) {} sum(b) + part.slack",
    "sum(b) {} volume()",
]


def test_balances_agree_with_having(db):
    random = Random(1)
    db.run("CREATE TABLE v (id int, g int, a int, b numeric, note text)")
    db.run("CREATE TABLE p AS SELECT id, id % 3 - 1 AS slack FROM generate_series(0, 11) AS id")
    draws = ([-1, 0, 1, 2, 3], [0, 1, 2, 3], [None, "x"])
    db.fill("v", [(i + 1, i // 2, *map(random.choice, draws)) for i in range(24)])
    terms = [term.format(sign) for term in BALANCES for sign in ("<", "<=", "=", ">=", ">")]
    for term in terms + ["sum(a) - sum(b) BETWEEN -1 AND 1"]:
        expected = db.run(
            f"""SELECT g FROM v, LATERAL (SELECT slack FROM p WHERE p.id = g) AS part
            GROUP BY g, slack HAVING {term.replace('volume()', '2 * count(*)')} ORDER BY g"""
        )
        query = "SELECT part::int FROM ssfm_score(%s, 'g', %s, 'v', 'p') WHERE broken = '{}'"
        assert db.run(query, RING, term) == expected, term


def test_a_split_is_in_balance(db):
    vertices = "SELECT id, (id % 6 = 0)::int * 6 AS made, 1 AS used FROM generate_series(1, 24) id"
    query = "SELECT size, value FROM ssfm_partition(%s, %s, %s, 4)"
    for term in ("sum(made) >= sum(used)", "sum(used) <= sum(made)", "sum(made) = count(*)"):
        assert db.run(query, RING, f"{term} AND count(*) <= 7", vertices) == [(6, 2)] * 4, term


@pytest.mark.parametrize(
    "term, holds",
    [
        ("sum(2147483647) > sum(-2147483647)", True),
        ("sum(1e20::float8) = sum(0.5::float8) + sum(1e20 - 0.5)", True),
        ("sum(1e60 + 1e-60) <= sum(1e60)", False),
        ("sum(1) FILTER (WHERE false) >= sum(1) FILTER (WHERE id = 1)", False),
    ],
)
def test_balances_are_exact(db, term, holds):
    assert db.value("SELECT broken = '{}' FROM ssfm_score(%s, '1', %s)", RING, term) == holds


def test_refusals(db):
    for call, term, code in [
        ("ssfm_minimize(%s, %s)", "sum(id) <= sum(2)", "22023"),
        ("ssfm_minimize(%s, %s)", "sum(id) - count(*) >= 0", "22023"),
        ("ssfm_maximal(%s, %s)", "sum(id) >= count(*)", "22023"),
        ("ssfm_assign(%s, start => '1', max_moved => %s)", "sum(id) <= count(*)", "22023"),
        ("ssfm_partition(%s, %s)", "sum(id) <= sum(2) OR count(*) <= 2", "22023"),
        ("ssfm_partition(%s, %s)", "sum(id) * sum(id) <= 9", "22023"),
        ("ssfm_partition(%s, %s)", "sum(id) <= count(DISTINCT id)", "22023"),
        ("ssfm_partition(%s, %s)", "sum(id) <= 'NaN' * count(*)", "22023"),
        ("ssfm_partition(%s, %s)", "sum(id) <= true * count(*)", "42804"),
        ("ssfm_partition(%s, %s)", "sum(id) <= sum(nullif(id, 3))", "22004"),
        ("ssfm_partition(%s, %s)", " AND ".join(["sum(id) <= sum(id)"] * 129), "54001"),
        ("ssfm_partition(%s, %s)", "sum(id) < count(*)", "23514"),
    ]:
        assert db.error(f"SELECT * FROM {call}", RING, term).pgcode == code, term
