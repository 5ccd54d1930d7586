"""ssfm_assign, ssfm_score and the terms for whole splits, against an independent checker."""

from fractions import Fraction
from random import Random

import pytest

from exhaustive import cut_value
from problems import NAMES, Problem
from support import some_of

CHECK_VIOLATION = "23514"
SHUFFLED = "SELECT * FROM {} AS t ORDER BY md5(t::text)"


def solve(problem, **options):
    """The split, whose promises are checked; or the error."""
    call = problem.call(**options)
    rows, error = problem.db.outcome(*call)
    if error:
        assert error.pgcode == CHECK_VIOLATION, (error, call)
        assert not problem.is_feasible(problem.start), call
        return None, error
    split = problem.read(rows)
    assert problem.is_feasible(split), call
    if problem.is_feasible(problem.start):
        assert split == problem.start or problem.cost(split) < problem.cost(problem.start), call
    return split, None


@pytest.mark.parametrize("first", [0, 300])
def test_small_cases_against_exhaustive_search(db, first):
    outcomes, nproved = [], 0
    for seed in range(first, first + some_of(300)):
        random = Random(seed)
        problem = Problem(db, seed, random.randint(3, 6), random.randint(1, 3), seed % 2 == 0)
        best = min(map(problem.cost, problem.feasible_splits()), default=None)
        split, error = solve(problem)
        if error and " exists" in str(error):
            assert best is None, (seed, error)
            nproved += 1
        if best is not None:
            outcomes.append(not error and problem.cost(split) == best)
    print(f"{sum(outcomes)} of {len(outcomes)} equal exhaustive search; {nproved} proofs")
    assert (
        len(outcomes) > some_of(200)
        and sum(outcomes) >= 0.97 * len(outcomes)
        and nproved > some_of(10)
    )


@pytest.mark.parametrize("n, seeds", [(30, range(100)), (150, range(100, 150)), (1500, range(12))])
def test_planted_cases_keep_every_promise(db, n, seeds):
    missed, seeds = [], seeds[: some_of(len(seeds))]
    for seed in seeds:
        problem = Problem(db, seed, n, 2 + seed % 5)
        split, error = solve(problem)
        assert split == solve(problem, order=SHUFFLED)[0], seed
        if error:
            assert " exists" not in str(error), (seed, error)
            missed.append(seed)
        elif seed % 3 == 0:
            assert problem.cost(solve(problem, effort=2)[0]) <= problem.cost(split), seed
    print("missed", missed)
    assert len(missed) <= len(seeds) / 10


def partition_with_terms(problem, nparts):
    call = "SELECT * FROM ssfm_partition('links', %s, 'nodes', %s)", problem.text, nparts
    rows, error = problem.db.outcome(*call)
    if error:
        assert error.pgcode == CHECK_VIOLATION, (error, call)
        return None, error
    number = {str(NAMES[problem.id_type](v)): v for v in range(problem.n)}
    rows = [(row[1], tuple(map(number.get, row[3]))) for row in rows]
    assert sorted(v for _, members in rows for v in members) == list(range(problem.n))
    for value, members in rows:
        assert not problem.broken(members, 0) and value == cut_value(problem.edges, set(members))
    return rows, None


def splits_of(items):
    if not items:
        yield []
    for rest in splits_of(items[1:]) if items else ():
        yield [(items[0],), *rest]
        for at, part in enumerate(rest):
            yield [*rest[:at], (items[0], *part), *rest[at + 1 :]]


def test_partition_with_terms_for_whole_splits(db):
    found, best = [], []
    for seed in range(400):
        random = Random(seed)
        nparts = random.randint(2, 3)
        problem = Problem(db, seed, random.randint(4, 7), nparts, seed % 3 == 0, named=False)
        if not problem.part_constraints:
            continue
        given = nparts if seed % 4 else None
        is_exact = given and any(
            not text.startswith("connected") for text in problem.part_constraints
        )
        counts = [given] if is_exact else range(1, 1 + (given or problem.n))
        totals = [
            sum(cut_value(problem.edges, set(part)) for part in split)
            for split in splits_of(range(problem.n))
            if len(split) in counts and not any(problem.broken(part, 0) for part in split)
        ]
        rows, error = partition_with_terms(problem, given)
        assert len(rows) in counts if rows else not totals or " exists" not in str(error), seed
        if totals:
            found.append(not error)
            best.append(not error and sum(value for value, _ in rows) == min(totals))
    print(f"of {len(found)}, {sum(found)} are found and {sum(best)} are the best")
    assert len(found) > 150 and sum(found) >= 0.97 * len(found) and sum(best) >= 0.9 * len(best)


@pytest.mark.parametrize("n", [40, 1200])
def test_planted_splits_with_terms_for_whole_splits(db, n):
    problems = [(seed, 2 + seed % 6) for seed in range(2400 // (n + 60) + 8)]
    found = [
        partition_with_terms(Problem(db, seed, n, nparts, named=False), nparts)[0] is not None
        for seed, nparts in problems
    ]
    assert sum(found) >= 0.9 * len(found)


def test_score_against_the_checker(db):
    nbroken = 0
    for seed in range(200):
        problem = Problem(db, seed, 8 + seed % 30, 1 + seed % 4, unfair=True)
        homes, expected = [row["home"] for row in problem.rows], []
        for part in [*range(problem.nparts + 1), None]:
            members = tuple(v for v in range(problem.n) if homes[v] == part)
            rows = [problem.rows[v] for v in members]
            if part == problem.nparts:
                broken = [t for t, check in problem.terms if "part." in t or not check(rows, 0)]
            else:
                broken = [] if part is None else problem.broken(members, part)
            name = None if part is None else str(NAMES[problem.key_type](part))
            value = Fraction(cut_value(problem.edges, set(members)))
            pieces = problem.pieces(rows, problem.graphs[""])
            if members or part in range(problem.nparts):
                expected.append((name, value, len(members), pieces, broken))
                nbroken += len(broken)
        query = "SELECT * FROM ssfm_score('links', 'home', %s, 'nodes', 'shards')"
        assert db.run(query, problem.text) == expected, seed
    assert nbroken > 100


def test_score_equals_plain_sql(db):
    db.run(
        """CREATE TABLE calls AS
        SELECT i % 300 AS source, i * i % 299 AS target, 1 / i::float8 AS weight
            FROM generate_series(1, 2000) AS i;
        CREATE TABLE tenants AS SELECT id, id % 17 * 1.5 AS disk, 's' || id * id % 11 AS shard
            FROM generate_series(0, 299) AS id"""
    )
    scored = db.run("SELECT * FROM ssfm_score('calls', 'shard', 'sum(disk) <= 640', 'tenants')")
    assert [(*row[:3], row[4]) for row in scored] == db.run(
        """SELECT shard, (SELECT sum(weight::text::numeric) FROM calls, tenants a, tenants b
                          WHERE (a.id, b.id) = (source, target)
                            AND (a.shard = t.shard) <> (b.shard = t.shard)),
               count(*), CASE WHEN sum(disk) > 640 THEN '{sum(disk) <= 640}' ELSE '{}'::text[] END
        FROM tenants AS t GROUP BY shard ORDER BY shard COLLATE "C" """
    )
    assert 0 < sum(len(row[4]) for row in scored) < len(scored)
