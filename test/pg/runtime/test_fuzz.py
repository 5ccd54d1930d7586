"""Seeded nonsense for all that ssfm parses. scripts/test --fuzz=N runs N times as much."""

import re
from decimal import Decimal
from random import Random

import terms
from support import check_clean, some_of


def fuzzed_expression(random, depth):
    leaves = """id load share region built seen vector ports vertices vertices.* * 0 1 -1 2.5 1e400
        1e-400 9223372036854775807 NULL true '' 'x' 'NaN' 'infinity' '{}' '{NULL}' '{{1},{2}}'
        'others' 'small_total' 'a.b.c.d' '"' '(' $1 DEFAULT now() ROW() ARRAY[]::int[]
        'é'""".split()
    forms = """{} + {};{} - {};{} / {};{} || {};{} = {};{} < {};-{};({})::float4;({})::text;
        ({})::interval;({})::numeric[];({})::xid;({})::json;({})::regproc;({})::cstring;({})[1];
        ({}).*;ARRAY[{}, {}];ROW({}, {});(SELECT {});(SELECT max({}));(SELECT {} FROM others);
        {} COLLATE "C";{} IN ({}, {});coalesce({}, {});sum({});grouping({});unnest({});
        rank() OVER (ORDER BY {});CASE WHEN {} THEN {} END;EXISTS (SELECT {});x => {}""".split(
        ";"
    )
    if depth == 0 or random.random() < 0.55:
        return random.choice(leaves[:8] if random.random() < 0.4 else leaves)
    return (
        random.choice(forms).strip().format(*(fuzzed_expression(random, depth - 1) for _ in "abc"))
    )


def fuzzed_constraint(random, depth=2):
    forms = """count(*){f} <= {};count(DISTINCT {}){f} < {};sum({}){f} <= {};{} >= sum({});
        every({}){f};max({}){f} <= {};min({}) > {};max({0}){f} - min({0}) <= {1};
        max({}) - min({}) < {};bool_or({});
        count_per({}){f} <= {};acyclic({}, {}){f};linearly_independent({}){f};disjoint({}){f};
        planar({}){f};forest(){f};max_degree() <= {};satisfies({}){f};sum({}) >= {};{}"""
    if depth > 0 and random.random() < 0.2:
        join = random.choice(["({}) AND ({})", "{} OR {}", "NOT {}"])
        return join.format(*(fuzzed_constraint(random, depth - 1) for _ in "ab"))
    condition = f" FILTER (WHERE {random.choice(['id < 3', fuzzed_expression(random, 1)])})"
    parts = [fuzzed_expression(random, 2) for _ in "abc"]
    text = (
        random.choice(forms.split(";")).strip().format(*parts, f=random.choice(["", "", condition]))
    )
    cut = random.randrange(len(text))
    return text[:cut] + text[cut + random.randint(1, 4) :] if random.random() < 0.05 else text


def test_constraints(db, fuzz_seed):
    random = Random(fuzz_seed)
    db.run(terms.SCHEMA)
    db.fill("vertices", [tuple(terms.random_vertex(random, v).values()) for v in range(6)])
    db.fill("others", [(v, (v + step) % 6) for v in range(6) for step in (1, 2)])
    calls = ["ssfm_minimize('others', %s, 'vertices')"] * 4 + [
        "ssfm_minimize('others', %s)",
        "ssfm_maximal('others', %s, 'vertices')",
        "ssfm_frontier('others', %s, NULL, 'vertices')",
        "ssfm_partition('others', %s, 'vertices')",
        "(SELECT ssfm_minimize_sharded(source, target, 1, %s) FROM others) AS t",
    ]
    accepted = 0
    for _ in range(some_of(40000)):
        text = fuzzed_constraint(random)
        accepted += check_clean(db.error("SELECT * FROM " + random.choice(calls), text), text)
    assert accepted > some_of(300)


def fuzzed_goal(random, depth=2):
    forms = """cut(){w};value;fanout({e});sum({p}){f};count(*){f};count({p}){w};parts_used(){w};
        parts_used({p});max({x});min({x});variance({x} / {p});max({p} * {x});{x};
        excess({x} <= {p});excess({x} BETWEEN {e} AND {p});excess(count_per({e}){w} <= {p});
        excess(count(DISTINCT {e}){w} > {e});excess({c});{e};splits({e}){w};
        scatter({e}, {p});scatter({e}, weight => {e});modularity();modularity({e})"""
    joins = "{} + {};{} - {};{e} * ({});({}) / {e};-{};{}, {};{} DESC;excess({} < {e})"

    def of_part():
        own = ["part.id", "part.id - 2", "id * part.id", "moved::int", "part.*", "part.none", "3"]
        return random.choice([*own, fuzzed_expression(random, 1)])

    window = random.choice(["", "", "", f" OVER (PARTITION BY {of_part()})", " OVER ()", " OVER w"])
    condition = random.choice(["", "", " FILTER (WHERE moved)", f" FILTER (WHERE {of_part()} > 1)"])
    amount = random.choice(["count(*)", f"sum({of_part()})", "volume()", "value()"])
    fields = dict(p=of_part(), w=window, f=condition, x=amount + window)
    fields.update(c=fuzzed_constraint(random), e=random.choice(["2", fuzzed_expression(random, 1)]))
    if depth > 0 and random.random() < 0.3:
        inner = (fuzzed_goal(random, depth - 1) for _ in "ab")
        return random.choice(joins.split(";")).format(*inner, **fields)
    text = random.choice(forms.split(";")).strip().format(**fields)
    cut = random.randrange(len(text))
    return text[:cut] + text[cut + random.randint(1, 4) :] if random.random() < 0.05 else text


def test_goals(db, fuzz_seed):
    random = Random(fuzz_seed)
    db.run(terms.SCHEMA)
    db.fill("vertices", [tuple(terms.random_vertex(random, v).values()) for v in range(4)])
    db.fill("others", [(v, (v + 1) % 4) for v in range(4)])
    call = "SELECT * FROM ssfm_assign('others', %s, %s, %s, %s, objective => %s)"
    accepted = 0
    for _ in range(some_of(15000)):
        text, limit = fuzzed_goal(random), re.fullmatch(r"excess\((.*)\)", fuzzed_goal(random, 0))
        vertices = random.choice(["vertices"] * 8 + [None, "SELECT * FROM vertices LIMIT 0"])
        parts = random.choice(["3", "3", "1", "any", "SELECT 1 AS id LIMIT 0", None])
        arguments = limit and limit[1], vertices, parts, random.choice([None, "id"]), text
        accepted += check_clean(db.error(call, *arguments), arguments)
    assert accepted > some_of(1500)


NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
SPACES = " \t\n\r\ufeff\xa0"


def fuzzed_spelling(random):
    pieces = [*"0123456789" * 2, *"+-..eE,_x٣", *SPACES, "NaN", "inf", "9" * 19, "0" * 40, "e9999"]
    return "".join(random.choices(pieces, k=random.randint(0, 6)))


def test_spelled_weights(db, fuzz_seed):
    random, accepted = Random(fuzz_seed), 0
    query = "SELECT (ssfm_minimize_agg(1, 2, %s::text))[1].value::text"
    for _ in range(some_of(5000)):
        text = fuzzed_spelling(random)
        number = NUMBER.fullmatch(text.strip(SPACES))
        error = db.error(query, text)
        if check_clean(error, text):
            accepted += 1
            assert number and Decimal(db.value(query, text)) == Decimal(number[0]), text
        elif number and error.pgcode != "22003":
            assert error.pgcode == "22023" and number[0].startswith("-"), text
    assert accepted > some_of(500)


def test_spelled_ids(db, fuzz_seed):
    random, accepted = Random(fuzz_seed), 0
    query = "SELECT members FROM ssfm_minimize(format('SELECT 77 AS source, %%L AS target', %s))"
    for _ in range(3000):
        extreme = str(random.choice([1, -1]) * 2**63 + random.randint(-2, 2))
        text = random.choice([fuzzed_spelling(random), extreme])
        is_plain = re.fullmatch("0|-?[1-9][0-9]*", text) and -(2**63) <= int(text) < 2**63
        assert check_clean(db.error(query, text), text) == bool(is_plain), text
        if is_plain and text != "77":
            accepted += 1
            assert ([text],) in db.run(query, text)
    assert accepted > 500


VALUES = """i; mod(i, 3); -i; i::int2; i::int8 << 55; i / 7.0; 10.0 ^ (i * 99); 0.1 ^ (i * 9);
    i / 3::float4; 'NaN'::float8; nullif(i, 5); i::text; repeat(i::text, 9999); ''::text;
    i::text::bpchar; i::text::name; i::text::bytea; to_jsonb(i); to_json(i); md5(i::text)::uuid;
    date '2030-01-01' + i; i > 3; i::oid; i::money; i * interval '1 s'; ARRAY[i]; ROW(i);
    point(i, i); int4range(0, i); i::text::tsvector; i::text::cstring;
    i::information_schema.cardinal_number"""


def test_digest_arguments(db, fuzz_seed):
    random, digested = Random(fuzz_seed), 0
    values = [value.strip() for value in VALUES.split(";")]
    types = {v: db.value(f"SELECT pg_typeof({v})::oid FROM abs(1) AS i") for v in values}
    for _ in range(some_of(2500)):
        source, weight = random.choice(values), random.choice(values[: random.choice([11, 99])])
        target = source if random.random() < 0.8 else random.choice(values)
        claimed = [number for v in (source, target, weight) for number in (types[v], -1)]
        if random.random() < 0.2:
            claimed = random.choice([None, claimed[1:], claimed * 2, [claimed[:3]] * 2, [None] * 6])
        bound = random.choice([None, None, "0", "3", "0.5", "1e-9999", "1e9999", "-1", "NaN"])
        most = random.choice([10**6] * 5 + [None, 0, -1, 300, 2**63 - 1])
        target = re.sub(r"\bi\b", "(i + 1)", target)
        query = f"""SET LOCAL ssfm.memory_limit = {random.choice([64, 300, 10**6])};
            SELECT (ssfm_digest_agg({source}, {target}, {weight}, %s::int[], %s, %s)).edges
            FROM generate_series(1, {random.choice([0, 1, 20])}) AS i"""
        error = db.error(query, claimed, bound, most)
        assert error is None or error.pgcode != "54000", query
        if check_clean(error, query):
            digested += db.value(query, claimed, bound, most) is not None
    assert digested > some_of(100)


def test_internal_functions_cannot_be_called(db):
    names = db.run(
        """SELECT proname, pronargs FROM pg_proc
        WHERE proname LIKE 'ssfm%' AND 'internal'::regtype = ANY (proargtypes)"""
    )
    assert len(names) > 8
    for name, count in names:
        for state in ("NULL", "''", "0"):
            call = f"SELECT {name}({', '.join([state] + ['1'] * (count - 1))})"
            assert not check_clean(db.error(call), call)
