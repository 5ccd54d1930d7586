"""Wherever values are matched, grouped or ordered, the answer or the error is that of plain SQL."""

from itertools import product

import pytest

PATH = "SELECT id AS source, id + 1 AS target FROM generate_series(1, 3) AS id"
COLUMNS = ["plain", "bytes", "loose", "folded"]
NAMES = COLUMNS + ["plain COLLATE any_case", 'loose COLLATE "C"', "loose || bytes", "lower(bytes)"]
NAMES += ["""CASE WHEN plain COLLATE "C" > '' THEN loose END"""]


@pytest.fixture(autouse=True)
def tables(db, icu):
    db.run("CREATE EXTENSION citext")
    for table, words in [("v", ["a", "A", "B", "c"]), ("p", ["a", "b"])]:
        db.run(
            f"""CREATE TABLE {table} AS SELECT id::int, w AS plain, w COLLATE "C" AS bytes,
                w COLLATE any_case AS loose, w::citext AS folded
            FROM unnest(%s) WITH ORDINALITY AS t (w, id)""",
            words,
        )


def result(db, query, *parameters):
    rows, error = db.outcome(query, *parameters)
    return rows if error is None else error.pgcode


def holds(db, term, parts=None):
    query = "SELECT broken = '{}' FROM ssfm_score(%s, '1', %s, 'v', %s)"
    return result(db, query, PATH, term, parts)


def test_names_find_their_parts_as_a_join_does(db):
    """A name is read in the type of the key."""
    for name, key in product(NAMES + ["'A'"], COLUMNS):
        parts = f"SELECT {key} AS key FROM p"
        joined = f"({name})::{'citext' if key == 'folded' else 'text'} = key"
        expected = result(
            db, f"SELECT id, key::text FROM v JOIN ({parts}) AS p ON {joined} ORDER BY id"
        )
        query = """SELECT id::int, part FROM ssfm_assign(%s, 'true', 'v', %s, %s,
            max_moved => 'true', move_cost => '9') WHERE NOT moved ORDER BY 1"""
        assert result(db, query, PATH, parts, name) == expected, (name, key)
        query = "SELECT sum(size) FROM ssfm_score(%s, %s, NULL, 'v', %s) WHERE part IN ('a', 'b')"
        sizes = expected if isinstance(expected, str) else [(len(expected),)]
        assert result(db, query, PATH, name, parts) == sizes, (name, key)


def test_pins_and_starts_each_have_their_own_collation(db):
    query = "SELECT part, moved FROM ssfm_assign(%s, 'true', 'v', %s, %s, %s) WHERE id = '3'"
    pin = "CASE id WHEN 3 THEN {} END"
    parts = "SELECT loose FROM p"
    assert db.run(query, PATH, parts, 'loose COLLATE "C"', pin.format("plain")) == [("b", True)]
    assert result(db, query, PATH, parts, "plain", pin.format('plain COLLATE "C"')) == "23514"
    assert db.run(query, PATH, "SELECT plain FROM p", "loose", pin.format("loose")) == [
        ("b", False)
    ]
    assert result(db, query, PATH, "SELECT plain FROM v", "loose", None) == "23505"


def test_pins_and_starts_without_a_table(db):
    query = "SELECT NOT moved FROM ssfm_assign(%s, 'true', 'v', NULL, %s, %s) WHERE id = '2'"
    for start, pin in product(NAMES, NAMES[:-2] + ["'a'"]):
        pin = pin.replace("plain", "lower(plain)").replace("loose", "lower(loose)")
        equal = f"SELECT ({start})::{{0}} = ({pin})::{{0}} FROM v WHERE id = 2"
        expected = result(db, equal.format("text"))
        if "folded" in start + pin and not isinstance(expected, str):
            expected = result(db, equal.format("citext"))
        assert result(db, query, PATH, start, pin) == expected, (start, pin)


def test_values_are_grouped_as_by_group_by(db):
    information = """SELECT min(value)
        FROM ssfm_minimize_information($$SELECT {} AS a, id FROM v$$, model => 'discrete')"""
    for name in NAMES:
        groups = result(db, f"SELECT count(*) FROM v GROUP BY {name}")
        if groups == "42P21":
            merges = distinct = "42P22"
        else:
            merges, distinct = [(len(groups) == 3,)], [(len(groups) == 4,)]
        for term in (f"count_per({name}) <= 1", f"disjoint(ARRAY[{name}])"):
            assert holds(db, term) == distinct, term
        for term in ("", " FILTER (WHERE id > 0)"):
            assert holds(db, f"count(DISTINCT {name}){term} = 3") == merges, name
        for query in [
            f"SELECT count(*) = 3 FROM ssfm_score($${PATH}$$, $${name}$$, NULL, 'v')",
            f"SELECT ssfm_draw($${PATH}$$, $${name}$$, 'v') ~ '3 parts'",
            f"""SELECT count(DISTINCT part) = 1 FROM ssfm_assign(
                $${PATH}$$, 'true', 'v', 'p', 'least(id, 2)', NULL, $${name}$$, '9')
            WHERE id < '3'""",
        ]:
            assert result(db, query) == merges, query
        # A column that has no collation is compared by its bytes.
        merges = [(False,)] if groups == "42P21" else merges
        for query in [
            f"""SELECT count(*) = 1 FROM ssfm_cut_edges(
                $$SELECT {name} AS edge, id AS vertex FROM v$$, '{{1}}')""",
            f"SELECT ({information.format(name)}) < ({information.format('id')})",
            f"""SELECT count(*) = 3 FROM ssfm_minimize(
                $$SELECT {name} AS source, {name} AS target FROM v$$)""",
            f"SELECT cardinality(ssfm_minimize_agg({name}, {name})) = 3 FROM v",
        ]:
            assert result(db, query) == merges, query


def test_the_ends_of_acyclic_are_compared_as_by_equals(db):
    for one, other in product(NAMES, NAMES[:-2]):
        other = other.replace("plain", "upper(plain)").replace("loose", "upper(loose)")
        expected = result(db, f"SELECT ({one}) <> ({other}) FROM v WHERE id = 1")
        assert holds(db, f"acyclic({one}, {other}) FILTER (WHERE id = 1)") == expected, (one, other)


def test_deterministic_collations_conflict_only_where_both_are_explicit(db):
    assert holds(db, 'acyclic(plain COLLATE "C", plain COLLATE "en-x-icu")') == "42P21"
    query = "SELECT part, size FROM ssfm_score(%s, 'lower(bytes)', NULL, 'v', %s)"
    parts = 'SELECT plain COLLATE "en-x-icu" FROM p'
    assert db.run(query, PATH, parts) == [("a", 2), ("b", 1), ("c", 1)]


def test_a_mix_of_deterministic_collations_has_an_equality_and_no_order(db):
    mixed = "bytes || (SELECT icu FROM w)"
    db.run("""CREATE TABLE w AS SELECT '' COLLATE "en-x-icu" AS icu""")
    assert result(db, f"SELECT count(DISTINCT {mixed}) FROM v") == "42P21"
    assert holds(db, f"count(DISTINCT {mixed}) = 4") == [(True,)]
    assert db.value("SELECT count(*) FROM ssfm_score(%s, %s, NULL, 'v')", PATH, mixed) == 4
    assert holds(db, f"max({mixed}) <= 'z'") == "42P22"


def test_comparisons_with_a_parts_column(db):
    for name, column in product(NAMES[:-3] + NAMES[-2:], COLUMNS + ["plain COLLATE any_case"]):
        parts = "SELECT 1 AS id, plain, bytes, loose, folded FROM p WHERE id = 2"
        source = "v, (SELECT plain a, bytes b, loose c, folded d FROM p WHERE id = 2) AS part"
        own = column
        for long, short in zip(COLUMNS, "abcd"):
            own = own.replace(long, short)
        for sign, term in [
            ("=", f"every({name} = part.{column})"),
            (">=", f"min({name}) {{}} >= part.{column}"),
            (">=", f"min({name}) {{}} >= (SELECT {column} FROM p WHERE id = 2)"),
        ]:
            bound = f"(SELECT {own})" if "SELECT" in term else own
            expected = result(db, f"SELECT {name} {sign} {bound} FROM {source} WHERE id = 3")
            only = "FILTER (WHERE id = 3)"
            term = term.format(only) if "{}" in term else f"{term} {only}"
            assert holds(db, term, parts) == expected, term


def test_citext_bounds_are_ordered_as_text_beside_text(db):
    parts = "SELECT id, (ARRAY['a', 'B', 'c', 'D'])[id]::citext AS top FROM v"
    query = "SELECT part::int FROM ssfm_score(%s, 'id', %s, 'v', %s) WHERE broken = '{}'"
    for word in "ABCDabcd":
        value = f"""'{word}'::text COLLATE "C" """
        expected = db.run(f"SELECT id FROM ({parts}) AS p WHERE {value} <= top ORDER BY id")
        assert db.run(query, PATH, f"max({value}) <= part.top", parts) == expected, word


@pytest.mark.parametrize(
    "kind, sizes", [("text", [2]), ("text COLLATE any_case", [1, 1]), ("citext", [1, 1])]
)
def test_other_edges_bring_their_equality(db, kind, sizes):
    db.run(f"CREATE TABLE foes (source {kind}, target {kind}); INSERT INTO foes VALUES ('A', 'B')")
    query = "SELECT size FROM ssfm_partition(%s, 'independent(''foes'')')"
    assert db.run(query, "SELECT 'a' AS source, 'b' AS target") == [(size,) for size in sizes]


def test_the_aggregate_joins_its_ends_as_the_function_does(db):
    query = "SELECT cardinality(ssfm_minimize_agg(bytes, loose)) FROM v"
    assert db.value(query) == 3
    assert db.value("SELECT count(*) FROM ssfm_minimize('SELECT bytes, loose FROM v')") == 3
