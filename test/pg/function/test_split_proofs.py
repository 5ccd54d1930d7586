"""The proofs that no split exists: each is made before any search, and none is ever false."""

from collections import Counter
from decimal import Decimal
from functools import lru_cache
from itertools import combinations, product
from random import Random

import pytest

import terms
from exhaustive import DRAWS, FLOAT_DRAWS, Case, subsets

CHECK_VIOLATION = "23514"
NO_EDGES = "SELECT 0 AS source, 0 AS target WHERE false"
RING = "SELECT i AS source, (i + 1) % 600 AS target FROM generate_series(0, 599) AS i"
CLIQUE = "SELECT ARRAY(SELECT generate_series(0, 39)) AS members"


def cause_of(error):
    """Of a refusal that claims a proof."""
    assert error.pgcode == CHECK_VIOLATION and "effort" not in str(error), error
    claim, cause = error.diag.message_primary.split(": ")
    assert claim in ("no split exists", "no placement exists")
    return cause


# The edges, a term, the fewest parts that it allows, and what is counted to show that.
CROWDS = [
    (RING, "count(*) <= 7", 86, "total 600, and 85 parts hold at most 595"),
    (RING, "sum(40) <= 100", 300, "599 vertices as large as 40, and 299 parts hold at most 598"),
    (RING, "sum(11) <= 120", 60, "591 vertices as large as 11, and 59 parts hold at most 590"),
    (RING, "sum(id / 300 * 0.6::float8) < 1", 300, "300 vertices as large as 0.6"),
    (RING, "max(id) - min(id) < 2", 300, "300 vertices of which no two fit in one window"),
    (RING, "max(id * 1e40 + 0.1) - min(id * 1e40) < 5e40", 120, "120 vertices of which no two"),
    (RING, "count(DISTINCT id / 4) <= 2", 75, "150 distinct values, and 74 parts hold at most 148"),
    (RING, "count_per(id / 25) <= 2", 13, "25 vertices that share a value"),
    (RING, "count_per(0) FILTER (WHERE id < 9) <= 1", 9, "9 vertices that share a value"),
    (RING, "disjoint(ARRAY[id / 5, -1 - id % 100])", 6, "6 vertices that share a value"),
    (RING, "acyclic(id / 6, id / 6 + 1)", 6, "6 vertices that depend on each other"),
    (RING, "linearly_independent(ARRAY[1, id])", 300, "599 vertices that depend on each other"),
    (RING, "clique()", 300, "300 vertices of which no two are adjacent"),
    (CLIQUE, "independent()", 40, "40 vertices that are all adjacent"),
    (CLIQUE, "max_degree() <= 4", 8, "7 parts hold at most 35"),
    (CLIQUE, "forest()", 20, "19 parts hold at most 38"),
    (CLIQUE, "outerplanar()", 14, "13 parts hold at most 39"),
    (CLIQUE, "planar()", 10, "9 parts hold at most 36"),
]


@pytest.mark.parametrize("edges, term, least, words", CROWDS, ids=[row[1] for row in CROWDS])
def test_counting_shows_the_fewest_parts(db, edges, term, least, words):
    error = db.error("SELECT ssfm_partition(%s, %s, parts => %s)", edges, term, least - 1)
    assert cause_of(error) in ("the parts are too few", "the parts cannot hold the total")
    assert term in error.diag.message_detail and words in error.diag.message_detail
    assert f'Raise "parts" to at least {least},' in error.diag.message_hint


@pytest.mark.parametrize("term", ["max(id) - min(id) < 2", "count_per(id / 300) <= 1"])
def test_counting_is_set_against_lower_limits(db, term):
    error = db.error("SELECT ssfm_partition(%s, %s)", RING, f"count(*) >= 3 AND {term}")
    assert "need at least 300 parts, and the lower ones allow at most 200" in cause_of(error)


def test_an_infinite_limit_is_named(db):
    parts = "SELECT 1 AS id, '-infinity'::float8 AS cap"
    error = db.error("SELECT ssfm_assign(%s, 'count(*) <= part.cap', parts => %s)", RING, parts)
    assert error.pgcode == CHECK_VIOLATION and "minus infinity" in str(error)


def test_the_hint_has_the_best_bound_that_is_known(db):
    error = db.error("SELECT ssfm_partition(%s, 'sum(40) <= 100', parts => 200)", RING)
    assert cause_of(error) == "the parts cannot hold the total"
    assert 'Raise "parts" to at least 300,' in error.diag.message_hint


@pytest.mark.parametrize(
    "term, words",
    [
        ("count(DISTINCT id / 60) <= part.id", "10 distinct values, and 5 parts hold at most 6"),
        ("count_per(id / 7) <= part.id", "7 vertices that share a value"),
        ("sum(100) <= 11999 + part.id / 3 * 100", "and 5 parts hold at most 596"),
    ],
)
def test_counting_heeds_the_limit_of_each_part(db, term, words):
    parts = "SELECT generate_series(-1, 3) AS id"
    error = db.error("SELECT ssfm_assign(%s, %s, parts => %s)", RING, term, parts)
    assert cause_of(error) == "the parts are too few" and words in error.diag.message_detail


def test_one_part_needs_no_search(db):
    error = db.error("SELECT ssfm_partition(%s, 'forest() OR count(*) < 9', parts => 1)", RING)
    assert cause_of(error) == "one part cannot hold all the vertices"


def fewest_parts(vertices, feasible):
    sets = [members for members in subsets(vertices) if feasible(members)]

    @lru_cache(None)
    def fewest(rest):
        first = min(rest, default=None)
        return rest and 1 + min(fewest(rest - s) for s in sets if first in s and s <= rest) or 0

    return fewest(frozenset(vertices))


def test_the_fewest_parts_against_exhaustive_search(term_db):
    causes = Counter()
    for seed in range(8 * terms.NKINDS):
        case = Case(term_db, seed, hyper=seed % 3 == 0, most=7)
        text, feasible = case.constraint(seed % terms.NKINDS)
        if not all(feasible([v]) for v in case.listed):
            continue
        least = fewest_parts(case.listed, feasible)
        call = "SELECT ssfm_partition(%s, %s, 'vertices', %s)", case.table, text
        assert term_db.error(*call, least) is None, (seed, text)
        if least > 1:
            error = term_db.error(*call, least - 1)
            causes[cause_of(error)] += 1
            assert f"at least {least}," in error.diag.message_hint, (seed, text)
    assert causes["the parts are too few"] > 40, causes


class Fleet:
    """A few vertices and parts with numbers of one draw, and every placement of them."""

    def __init__(self, db, seed):
        self.db, self.random = db, Random(seed)
        self.draw = list(DRAWS)[seed % len(DRAWS)] if seed % 2 else "small"
        self.n, self.nparts = self.random.randint(3, 6), self.random.randint(2, 3)
        self.load = [self.number() * self.random.choice([1] * 15 + [-1]) for _ in range(self.n)]
        self.fee = [self.number() for _ in range(self.n)]
        self.planted = self.random.choices(range(self.nparts), k=self.n)
        self.placements = list(product(range(self.nparts), repeat=self.n))

    def number(self):
        return DRAWS[self.draw](self.random) if self.random.random() < 0.85 else Decimal(0)

    def loads(self, placement):
        parts = range(self.nparts)
        return [sum(x for x, p in zip(self.load, placement) if p == part) for part in parts]

    def store(self, limits, places):
        """`places` is an integer for each vertex."""
        kind = "float8" if self.draw in FLOAT_DRAWS else "numeric"
        self.db.run(
            f"""DROP TABLE IF EXISTS nodes, shards; CREATE TABLE shards (id int, bound numeric);
            CREATE TABLE nodes (id int, load {kind}, fee {kind}, place int)"""
        )
        self.db.fill("nodes", list(zip(range(self.n), self.load, self.fee, places)))
        self.db.fill("shards", list(enumerate(limits)))

    def refusal(self, limits, start=None, max_moved=None):
        query = "SELECT ssfm_assign(%s, %s, 'nodes', 'shards', %s, max_moved => %s)"
        return self.db.error(query, NO_EDGES, limits, start, max_moved)

    def check(self, exists, error, causes):
        """Only numbers that the search must round leave a refusal without a proof."""
        is_proved = error is not None and "found no" not in str(error)
        assert exists == (error is None) if self.draw == "small" else not (exists and is_proved)
        if is_proved:
            causes[cause_of(error)] += 1


ELIGIBILITY = {
    "every(place >> part.id & 1 = 1)": lambda place, part: place >> part & 1,
    "max(place / 3) <= part.id": lambda place, part: place // 3 <= part,
    "min(place % 3) >= part.id AND every(place <> part.id + 4)": (
        lambda place, part: place % 3 >= part and place != part + 4
    ),
}


def test_eligible_parts_against_exhaustive_search(db):
    causes = Counter()
    for seed in range(300):
        fleet = Fleet(db, seed)
        text, allows = list(ELIGIBILITY.items())[seed % 3]
        places = [
            fleet.random.choice([place for place in range(9) if allows(place, part)])
            for part in fleet.planted
        ]
        caps = [max(load, 0) for load in fleet.loads(fleet.planted)]
        if fleet.random.random() < 0.7:
            poorer, richer = fleet.random.sample(range(fleet.nparts), 2)
            shift = min(fleet.number(), caps[poorer])
            caps[poorer], caps[richer] = caps[poorer] - shift, caps[richer] + shift
        fleet.store(caps, places)
        exists = any(
            all(map(allows, places, placement))
            and all(load <= cap for load, cap in zip(fleet.loads(placement), caps))
            for placement in fleet.placements
        )
        fleet.check(exists, fleet.refusal(f"sum(load) <= part.bound AND {text}"), causes)
    assert causes["some vertices are too much for the parts that they may enter"] > 10, causes


def test_every_set_of_classes_is_weighed(db):
    """Each pair of 4 parts holds its own vertices, and three parts cannot hold theirs."""
    pairs = [1 << a | 1 << b for a, b in combinations(range(3), 2)]
    rows = [*pairs * 11, 0b1100, 0b1111]
    db.run("CREATE TABLE nodes AS SELECT * FROM unnest(%s) WITH ORDINALITY AS t (mask, id)", rows)
    query = "SELECT ssfm_assign(%s, %s, 'nodes', 'SELECT generate_series(0, 3) AS id')"
    limits = "every(mask >> part.id & 1 = 1) AND sum(0.5) <= {}"
    error = db.error(query, NO_EDGES, limits.format(5.4))
    assert cause_of(error) == "some vertices are too much for the parts that they may enter"
    assert error.diag.message_detail == (
        'Vertex "1" and 32 more may enter only parts "0", "1", "2". For the term '
        "sum(0.5) <= 5.4, they total 16.5, and there is room for 16.2."
    )
    assert db.error(query, NO_EDGES, limits.format(5.5)) is None


@pytest.mark.parametrize("sign", ["<=", ">="])
def test_moves_against_exhaustive_search(db, sign):
    causes = Counter()
    for seed in range(150):
        fleet = Fleet(db, seed)
        homes = fleet.random.choices([0] * 6 + [1, 1, 2, 3, None], k=fleet.n)
        bounds = [max(x, 0) if sign == "<=" else x for x in fleet.loads(fleet.planted)]
        fee = ["fee", "abs(load)", "1"][seed % 3]
        fees = [fleet.fee, map(abs, fleet.load), [1] * fleet.n][seed % 3]
        fees = list(zip(fees, homes))
        least = min(
            sum(x for (x, home), part in zip(fees, placement) if home not in (None, part))
            for placement in fleet.placements
            if all(
                load <= bound if sign == "<=" else load >= bound
                for load, bound in zip(fleet.loads(placement), bounds)
            )
        )
        fleet.store(bounds, homes)
        for comparison in ("<=", "<") if least > 0 else ("<=",):
            moved = f"sum({fee}) {comparison} {Decimal(least):f}"
            error = fleet.refusal(f"sum(load) {sign} part.bound", "place", moved)
            fleet.check(comparison == "<=", error, causes)
    assert causes['the limits need more moves than "max_moved" allows'] > 20, causes


@pytest.mark.parametrize(
    "limits, moved, least, words",
    [
        ("sum(gb) <= 70", "sum(gb)", 72, "over by 72 in all"),
        ("sum(gb) <= 70", "count(*)", 12, "over by 72 in all"),
        ("count(*) >= 20", "sum(gb * 0.5)", 20, "short by 40 in all"),
        ("every(gb = 1 OR part.id > 3)", "count(*)", 16, "The set of those 16"),
    ],
)
def test_the_moves_that_a_start_needs(db, limits, moved, least, words):
    """Four of six parts start with 56 small vertices and 4 large ones each."""
    db.run(
        """CREATE TABLE nodes AS SELECT id, id / 60 AS home, 1 + 7 * (id % 15 = 0)::int AS gb
        FROM generate_series(0, 239) AS id"""
    )
    query = """SELECT ssfm_assign(%s, %s, 'nodes', 'SELECT generate_series(0, 5) AS id', 'home',
        max_moved => %s)"""
    error = db.error(query, NO_EDGES, limits, f"{moved} < {least}")
    assert "max_moved" in cause_of(error) and words in error.diag.message_detail
    assert db.error(query, NO_EDGES, limits, f"{moved} <= {least}") is None


@pytest.mark.parametrize(
    "call",
    [
        "ssfm_partition(%s, 'sum(w) <= 12', %s, 3)",
        "ssfm_partition(%s, 'sum(w) BETWEEN 12 AND 13 AND count(*) <= 5', %s)",
        "ssfm_partition(%s, 'sum(w - 6) = 0 AND count(*) <= 2', %s)",
        "ssfm_assign(%s, 'sum(w) = 12', %s, 'VALUES (1), (2), (3)')",
    ],
)
def test_trying_every_split_is_a_proof(db, call):
    vertices = "SELECT * FROM unnest('{5,5,5,5,8,8}'::int[]) WITH ORDINALITY AS t (w, id)"
    assert "breaks a limit" in cause_of(db.error(f"SELECT {call}", NO_EDGES, vertices))
