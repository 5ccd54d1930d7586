"""Seeded mixes of measures, groups and terms, against every plan and against plain SQL."""

from fractions import Fraction
from itertools import product
from random import Random

import pytest

import goals
from support import some_of


@pytest.fixture
def goal_db(db):
    db.run(goals.SCHEMA + "; SET jit = off")
    return db


def compare(left, right):
    """Lists of values, in order. A quotient has 20 digits."""
    for a, b in zip(map(Fraction, left), map(Fraction, right)):
        if abs(a - b) > max(abs(a), abs(b)) / 10**18 + Fraction(1, 10**30):
            return 1 if a > b else -1
    return 0


def solve(db, case, effort=1):
    """The plan and the bounds, once its exact promises are checked; or the error."""
    rows, error = db.outcome(*case.call(effort))
    if error:
        assert error.pgcode == "23514", (case.call(), error)
        return None, error
    plan, start = case.plan_of(rows), case.start()
    texts, before, after, bounds = zip(
        *db.run("SELECT goal, before, after, bound FROM ssfm_last_goals()")
    )
    signs = [sign for _, sign, _ in case.goals]
    assert case.is_feasible(plan), case.call()
    assert list(texts) == [goal.text for goal, *_ in case.goals]
    assert compare(after, case.values_in_sql(db, rows)) == 0, case.call()
    assert (
        compare([s * Fraction(x) for s, x in zip(signs, after)], case.values(plan)) == 0
    ), case.call()
    if len(start) < len(plan):
        assert set(before) == {None}
    else:
        assert compare([s * Fraction(x) for s, x in zip(signs, before)], case.values(start)) == 0
    if case.is_feasible(start):
        price = case.price_of_move()
        assert compare(case.rank(plan, price), case.rank(start, price)) <= 0, case.call()
    return plan, [None if x is None else s * Fraction(x) for s, x in zip(signs, bounds)]


def check_bounds(case, bounds, reached, rivals):
    for i, bound in enumerate(bounds):
        for values in rivals if bound is not None else []:
            if all(compare([a], [b]) <= 0 for a, b in zip(values[:i], reached)):
                assert compare([bound], [values[i]]) <= 0, (i, case.call())


def count_optimal(db, cases):
    """Those with a feasible plan, and those of them where the call found the best."""
    nfeasible = noptimal = 0
    for case in cases:
        case.store(db)
        plan, bounds = solve(db, case)
        feasible = [*filter(case.is_feasible, case.plans())]
        nfeasible += bool(feasible)
        if plan is None:
            assert not feasible or " exists" not in str(bounds), case.call()
            continue
        price = case.price_of_move()
        check_bounds(case, bounds, case.values(plan), [*map(case.values, feasible)])
        best = min(case.rank(other, price) for other in feasible)
        noptimal += compare(case.rank(plan, price), best) == 0
    return nfeasible, noptimal


@pytest.mark.parametrize("batch", range(4))
def test_few_vertices_get_the_best_plan(goal_db, batch):
    seeds = range(1000 * batch, 1000 * batch + some_of(60))
    nfeasible, noptimal = count_optimal(goal_db, map(goals.Case, seeds))
    assert noptimal == nfeasible > len(seeds) / 2


def test_the_search_finds_the_best_plan_of_a_few_free_vertices(goal_db):
    seeds = range(5000, 5000 + some_of(150))
    nfeasible, noptimal = count_optimal(goal_db, (goals.Case(seed, nfixed=21) for seed in seeds))
    assert nfeasible > len(seeds) / 3 and noptimal >= int(0.98 * nfeasible)


@pytest.mark.parametrize("batch", range(2))
def test_larger_cases_keep_the_promises(goal_db, batch):
    seeds, nsolved = range(7000 + 100 * batch, 7000 + 100 * batch + some_of(15)), 0
    for seed in seeds:
        case = goals.Case(seed, n=Random(seed).choice([25, 40, 70]))
        case.store(goal_db)
        plan, bounds = solve(goal_db, case)
        if plan is None:
            continue
        nsolved += 1
        case.store(goal_db, Random(seed))
        assert solve(goal_db, case) == (plan, bounds), case.call()
        better, price = solve(goal_db, case, effort=2)[0], case.price_of_move()
        assert compare(case.rank(better, price), case.rank(plan, price)) <= 0, case.call()
        check_bounds(case, bounds, case.values(plan), [case.values(better)])
    assert nsolved >= len(seeds) / 3


def least_total(prices, most):
    """Over all ways to put at most `most` rows in each column, by their counts so far."""
    totals = {(0,) * len(prices[0]): 0}
    for row in prices:
        earlier, totals = totals, {}
        for (counts, total), (i, price) in product(earlier.items(), enumerate(row)):
            if counts[i] < most:
                more = (*counts[:i], counts[i] + 1, *counts[i + 1 :])
                totals[more] = min(totals.get(more, total + price), total + price)
    return min(totals.values())


def test_huge_prices_of_either_sign_leave_the_bound_true(db):
    call = """SELECT * FROM ssfm_assign(NULL, 'count(*) <= 9', 'priced', '3', objective => %s);
        SELECT after, bound FROM ssfm_last_goals()"""
    seeds, nclose = range(some_of(60)), 0
    db.run("CREATE TABLE priced (id int, price numeric[])")
    for random in map(Random, seeds):
        odds = [10, 2, random.choice([1, 3, 12]), random.choice([0, 1]), random.choice([0, 0, 1])]
        scales = [1, 0, 10 ** random.choice([20, 30, 60]), 10**45, -(10**40)]
        prices = [
            [random.randint(1, 99) * scale for scale in random.choices(scales, odds, k=3)]
            for _ in range(24)
        ]
        sign, goal = random.choice([(1, "sum(price[part.id])"), (-1, "sum(-price[part.id]) DESC")])
        db.run("TRUNCATE priced")
        for id, row in enumerate(prices):
            db.run("INSERT INTO priced VALUES (%s, %s)", id, row)
        after, bound = (sign * int(number) for number in db.run(call, goal)[0])
        best = least_total(prices, 9)
        assert bound <= best <= after
        nclose += 100 * (after - best) <= abs(best)
    assert nclose >= 0.95 * len(seeds)


def test_the_cheapest_parts_for_many_small_vertices_are_those_with_room_for_the_totals(db):
    limits = "sum(gb) <= part.gb AND sum(cpu) <= part.cpu"
    call = """SELECT * FROM ssfm_assign(
            NULL, %s, 'small', 'shards', objective => 'parts_used(part.price)');
        SELECT after FROM ssfm_last_goals()"""
    db.run(
        """CREATE TABLE shards (id int, gb int, cpu int, price int);
        CREATE TABLE small AS
            SELECT id, 1 + mod(id, 3) AS gb, 1 + mod(id / 3, 3) AS cpu
            FROM generate_series(0, 8999) id"""
    )
    for random in map(Random, range(some_of(12))):
        choices = [(0, 0, 0)]
        db.run("TRUNCATE shards")
        for id, size in enumerate(random.choices([800, 1600, 3200], k=18)):
            shard = [round(size * random.uniform(0.7, 1.3)) for _ in range(3)]
            db.run("INSERT INTO shards VALUES (%s, %s, %s, %s)", id, *shard)
            choices += [(a + shard[0], b + shard[1], c + shard[2]) for a, b, c in choices]
        best = min(price for gb, cpu, price in choices if min(gb, cpu) >= 18000)
        assert best <= db.value(call, limits) <= 1.02 * best
