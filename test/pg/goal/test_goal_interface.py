"""The language of goals, their defaults, ssfm_last_goals and the two settings."""

import pytest

TABLES = """
CREATE TABLE shards (id, zone, gb, price) AS
    VALUES ('a', 'east', 100, 10), ('b', 'east', 100, 7),
        ('c', 'west', 200, 19), ('d', 'west', 50, 0);
CREATE TABLE tenants (id, gb, team, shard) AS
    VALUES (1, 60, 1, 'a'), (2, 50, 1, 'a'), (3, 40, 1, 'c'), (4, 30, 2, 'b'), (5, 20, 2, 'b');
CREATE TABLE crowd AS
    SELECT id, 1 + mod(hashint4(id) & 1023, 97) AS gb FROM generate_series(1, 300) id;
CREATE TABLE calls AS SELECT id AS source, 1 + mod(id * step, 300) AS target
    FROM crowd, unnest('{7,11,19}'::int[]) AS step"""
ASSIGN = "SELECT * FROM ssfm_assign(NULL, %s, 'tenants', 'shards', objective => %s)"
LAST = "SELECT priority, goal, before, after, bound FROM ssfm_last_goals()"


@pytest.fixture(autouse=True)
def tables(db):
    db.run(TABLES)


@pytest.mark.parametrize(
    "goal, code, place",
    [
        ("", "22023", ""),
        ("cut(), spread()", "42883", "spread"),
        ("cut() + 1", "22023", "1"),
        ("cut() * parts_used()", "22023", "cut"),
        ("cut(), max(gb)", "42601", "gb"),
        ("excess(connected())", "42601", "connected"),
        ("excess(max(gb) <= 3)", "42601", "gb"),
        ("cut() * part.price", "0A000", "part."),
        ("cut() / 0", "22012", "0"),
        ("max(sum(gb) / part.price)", "22012", "part."),
        ("sum(nullif(part.price, 7) * gb)", "22004", "nullif"),
        ("sum(part.zone)", "42804", "part."),
        ("cut() OVER (ORDER BY part.zone)", "42601", "(ORDER"),
        ("excess(sum(gb) OVER (PARTITION BY part.zone) <= part.gb)", "22023", "part.gb"),
        ("excess(sum(gb) >= 'infinity')", "22023", "'inf"),
        ("parts_used(price)", "42703", "price"),
        ("excess(sum(gb) / part.gb <= 1)", "22023", "sum"),
        ("sum(gb * part.price / sum(gb) OVER ())", "42803", "gb"),
        ("sum(max(part.price))", "42803", "max"),
        ("sum(generate_series(part.gb, part.gb))", "42803", "generate"),
        ("cut(), " * 8 + "value", "54001", "value"),
    ],
)
def test_an_error_points_at_its_place(db, goal, code, place):
    error = db.error(ASSIGN, None, goal)
    assert error.pgcode == code and error.diag.message_hint
    assert int(error.diag.internal_position) == goal.index(place) + 1


def test_last_goals_are_those_of_the_latest_call_that_succeeded(db):
    assert db.run(LAST) == []
    call = "SELECT * FROM ssfm_assign(NULL, NULL, 'tenants', 'shards', 'shard', objective => %s)"
    _, notices = db.notices(call, " parts_used()  desc,max( sum(gb) ) ASC ")
    rows = [(1, "parts_used()  desc", 3, 4, 4), (2, "max( sum(gb) ) ASC", 110, 60, 60)]
    assert db.run(LAST) == rows
    assert "desc is 3 before and 4 after, with a bound of 4; max(" in notices[0]
    assert db.error(ASSIGN, "sum(gb) <= 1", "cut") and db.run(LAST) == rows


@pytest.mark.parametrize("goal, sizes", [("CUT", {1, 2}), ("cut()", {1, 2}), ("2 * cut()", {5})])
def test_only_a_crossing_weight_brings_even_counts(db, goal, sizes):
    path = "SELECT id AS source, id + 1 AS target FROM generate_series(1, 4) id"
    query = "SELECT count(*) FROM ssfm_assign(%s, parts => '3', objective => %s) GROUP BY part"
    assert {size for size, in db.run(query, path, goal)} == sizes


def test_an_open_count_keeps_the_numbers_of_the_start_and_fills_the_gaps(db):
    call = "SELECT part FROM ssfm_assign(NULL, 'count(*) <= 1', 'tenants', 'any', %s)"
    rows = db.run(call, "(ARRAY[2, 70, 0, NULL, NULL])[id]")
    assert [part for part, in rows] == ["2", "70", "1", "3", "4"]
    assert db.error(call, "shard").pgcode == "42804"


def test_edges_may_be_left_out(db):
    assert db.run("SELECT size FROM ssfm_partition(vertices => 'crowd', parts => 1)") == [(300,)]
    assert db.error("SELECT * FROM ssfm_assign(parts => '2')").pgcode == "22004"
    assert db.error("SELECT * FROM ssfm_score(vertices => 'crowd')").pgcode == "22004"


def test_a_score_lists_a_broken_term_on_each_part_of_its_group(db):
    terms = ["sum(gb) OVER (PARTITION BY part.zone) <= 150", "sum(gb * part.price) <= 760"]
    call = "SELECT broken FROM ssfm_score(NULL, 'shard', %s, 'tenants', 'shards')"
    assert db.run(call, " AND ".join(terms)) == [(terms,), (terms[:1],), ([],), ([],)]


@pytest.mark.parametrize(
    "term, cause",
    [
        ("count_per(team) OVER (PARTITION BY part.zone) <= 1", "groups of parts are too few"),
        ("sum(gb) OVER (PARTITION BY part.zone) <= 99", "groups of parts cannot hold"),
        ("sum(gb + part.price) <= 49", "parts cannot hold"),
    ],
)
def test_a_term_on_groups_or_pairs_has_a_proof(db, term, cause):
    assert cause in db.error(ASSIGN, term, "cut").diag.message_primary


def test_pairs_may_stand_under_or_and_in_a_balance(db):
    db.run(ASSIGN, "sum(gb * part.price) <= 350 OR count(*) <= 0", "max(count(*)) DESC")
    assert db.run(LAST)[0][3] == 5
    db.run(ASSIGN, "sum(part.price) - 2 * count(*) FILTER (WHERE moved) >= 0", "sum(part.price)")
    assert db.run(LAST)[0][3] == 35


def test_a_column_of_the_vertices_or_a_subquery_hides_moved(db):
    call = "SELECT * FROM ssfm_assign(NULL, NULL, %s, '2', objective => %s)"
    db.run(call, "SELECT id, 7 AS moved FROM tenants", "sum(moved)")
    assert db.run(LAST)[0][3] == 35
    db.run(call, "tenants", "sum((SELECT moved FROM (VALUES (3)) AS t (moved)))")
    assert db.run(LAST)[0][3] == 15


def test_pairs_are_evaluated_once_for_each_value_and_not_at_all_past_the_limit(db):
    db.run("CREATE SEQUENCE evaluations")
    db.run(ASSIGN, None, "sum(0 * nextval('evaluations') + gb * length(part.zone))")
    assert db.value("SELECT last_value FROM evaluations") == 5 * 2
    call = "SELECT * FROM ssfm_assign(NULL, NULL, %s, '10000', objective => %s)"
    vertices = "SELECT generate_series(1, 10001) AS id"
    error = db.error(call, vertices, "sum(nextval('evaluations') + id * part.id)")
    assert error.pgcode == "54000" and "10001 vertices" in error.diag.message_detail
    assert db.value("SELECT last_value FROM evaluations") == 5 * 2


@pytest.mark.parametrize("parts, code", [("0", "22023"), ("9" * 30, "54000")])
def test_a_number_of_parts_has_limits(db, parts, code):
    assert db.error("SELECT * FROM ssfm_assign(NULL, NULL, 'tenants', %s)", parts).pgcode == code


@pytest.mark.parametrize("goal", ["cut", "variance(sum(gb)) + cut()"])
def test_each_seed_is_a_search_of_its_own(db, goal):
    call = """SET ssfm.seed = %s;
        SELECT * FROM ssfm_assign('calls', NULL, 'crowd', '6', objective => %s)"""
    plans = [db.run(call, seed, goal) for seed in (0, -5, 0)]
    assert plans[0] == plans[2] != plans[1]


def test_a_time_limit_ends_a_search_that_would_not(db):
    db.run("SET ssfm.time_limit = '1s'; SET statement_timeout = '1min'")
    for call in ("ssfm_partition('calls', parts => 6", "ssfm_assign('calls', parts => '6'"):
        rows, notices = db.notices(f"SELECT * FROM {call}, effort => 2000000000)")
        assert len(rows) in (6, 300) and "ssfm.time_limit has stopped" in notices[0]


def test_with_no_time_left_only_a_feasible_start_is_a_plan(db):
    db.run("SET ssfm.time_limit = 1")
    slow = "SELECT * FROM crowd, pg_sleep(0.02)"
    call = "SELECT bool_or(moved) FROM ssfm_assign('calls', NULL, %s, '2', %s, objective => %s)"
    for goal in ("cut", "max(sum(gb))"):
        error = db.error(call, slow, None, goal)
        assert error.pgcode == "23514" and "time ran out" in str(error)
        assert db.value(call, slow, "1 + mod(id, 2)", goal) is False
    assert db.run("SELECT size FROM ssfm_minimize('calls') LIMIT 1")


def test_more_effort_takes_no_more_memory(db):
    goals = (
        "excess(count(*) <= 49), parts_used(), variance(sum(gb / 7::float8)) + sum(gb * part.id)"
    )
    call = f"ssfm_assign(NULL, NULL, 'crowd', '6', objective => '{goals}', effort => %s)"
    peaks = []
    for effort in (1, 4):
        db.run(f"SELECT * FROM {call}", effort)
        peaks.append(db.value("SELECT peak_bytes FROM ssfm_last_run()"))
    assert peaks[1] < 1.2 * peaks[0]


BARRED = "mod(id + part.id, 3) = 0"
PRICE = "gb * mod(id * part.id, 11)"


@pytest.mark.parametrize("never", ["1e12", "1e30", "1e90"])
@pytest.mark.parametrize(
    "goal, sign",
    [
        (f"sum(CASE WHEN {BARRED} THEN {{}} ELSE {PRICE} END)", 1),
        (f"sum(CASE WHEN {BARRED} THEN -{{}} ELSE -{PRICE} END) DESC", -1),
        (f"{{}} * count(*) FILTER (WHERE {BARRED}) + sum({PRICE})", 1),
    ],
)
def test_a_price_that_says_never_leaves_the_others_apart(db, goal, sign, never):
    db.run(
        "SELECT * FROM ssfm_assign(NULL, NULL, 'crowd', '9', objective => %s)", goal.format(never)
    )
    best = db.value(
        f"""SELECT sum((SELECT min({PRICE.replace('part.id', 'p')}) FROM generate_series(1, 9) p
            WHERE mod(id + p, 3) <> 0)) FROM crowd"""
    )
    after, bound = db.run(LAST)[0][3:]
    assert sign * after == best >= sign * bound


def test_a_part_whose_price_says_never_leaves_the_others_apart(db):
    call = "SELECT * FROM ssfm_assign(NULL, 'count(*) <= 30', 'crowd', '30', objective => %s)"
    db.run(call, "parts_used(CASE WHEN mod(part.id, 3) = 0 THEN 1e90 ELSE part.id END)")
    assert db.run(LAST)[0][3] == 1 + 2 + 4 + 5 + 7 + 8 + 10 + 11 + 13 + 14


def test_a_value_that_no_numeric_holds_is_an_error(db):
    assert db.error(ASSIGN, None, "variance(sum(gb * 1e70000))").pgcode == "22003"


def test_an_open_count_has_a_part_that_is_no_start(db):
    call = "SELECT part FROM ssfm_assign(NULL, %s, %s, 'any', 'id', together => '1')"
    vertices = "SELECT generate_series(1, 2) AS id"
    assert db.run(call, "count(*) FILTER (WHERE NOT moved) <= 0", vertices) == [("3",)] * 2


def test_a_strict_bound_on_the_greatest_count_is_the_next_whole_number(db):
    db.run(ASSIGN, None, "excess(max(count(*)) < 2)")
    assert db.run(LAST)[0][3] == 1


def test_a_divisor_leaves_the_bound_as_close(db):
    call = "SELECT * FROM ssfm_assign(NULL, 'sum(gb) <= 2000', 'crowd', '9', objective => %s)"
    db.run(call, "sum(gb * part.id * sqrt(id)) / 1307")
    after, bound = db.run(LAST)[0][3:]
    assert 1 <= after / bound < 1.01


def test_a_later_goal_improves_on_a_plan_that_no_new_one_matches(db):
    db.run(
        """CREATE TABLE many AS SELECT id, id / 3 AS team FROM generate_series(0, 2999) id;
        CREATE TABLE near AS SELECT id AS source, mod(id + 1 + mod(hashint4(id * step) & 255, 30),
            3000) AS target FROM many, generate_series(1, 3) step;
        SELECT * FROM ssfm_assign(
            'near', 'count_per(team) OVER (PARTITION BY part.zone) <= 1', 'many',
            'SELECT id, mod(id, 3) AS zone FROM generate_series(1, 16) id',
            objective => 'cut() OVER (PARTITION BY part.zone), max(count(*))')"""
    )
    assert db.run(LAST)[1][3] <= 1.25 * 1000 / 5
