"""Random constraints, each with a checker that shares nothing with the product's."""

from collections import Counter
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import combinations

import networkx

SCHEMA = """
CREATE TABLE vertices (id int, load numeric, share float8, region text, built date, seen timestamp,
                       tail int, head bigint, vector numeric[], ports text[]);
CREATE TABLE others (source bigint, target bigint);
CREATE FUNCTION small_total(bigint[]) RETURNS boolean LANGUAGE sql
    AS 'SELECT sum(id) <= 12 FROM unnest($1) AS id';
CREATE FUNCTION large_total(int[]) RETURNS boolean LANGUAGE sql
    AS 'SELECT coalesce(sum(id), 0) >= 12 FROM unnest($1) AS id';
"""


def random_vertex(random, number):
    return {
        "id": number,
        "load": Decimal(random.randint(0, 9)) / 10,
        "share": Decimal(random.randint(-3, 6)) / 10,
        "region": random.choice("abcd"),
        "built": date(2030, 1, random.randint(1, 9)),
        "seen": datetime(2030, 1, 1) + timedelta(hours=12 * random.randint(0, 8)),
        "tail": random.randint(0, 7),
        "head": random.randint(0, 7),
        "vector": [Decimal(random.choice([0, 0, 1, -1, 2])) / 2 for _ in range(4)],
        "ports": random.choices("abcdefghijklmnop", k=random.randint(1, 2)),
    }


def rank(vectors):
    rows, count = [list(map(Fraction, vector)) for vector in vectors], 0
    while rows:
        row = rows.pop()
        pivot = next((i for i, entry in enumerate(row) if entry), None)
        if pivot is not None:
            count += 1
            rows = [[a - r[pivot] / row[pivot] * b for a, b in zip(r, row)] for r in rows]
    return count


def is_forest(graph):
    components = networkx.number_connected_components(graph)
    return graph.number_of_edges() == len(graph) - components


def is_planar(graph):
    return networkx.check_planarity(graph)[0]


def is_outerplanar(graph):
    return is_planar(networkx.compose(graph, networkx.Graph(("apex", v) for v in graph)))


def is_series_parallel(graph):
    graph = networkx.Graph(graph)
    while thin := [v for v, degree in graph.degree if degree <= 2]:
        graph.add_edges_from(combinations(list(graph[thin[0]]), 2))
        graph.remove_node(thin[0])
    return len(graph) == 0


SHAPES = {
    "clique({})": lambda graph: all(graph.has_edge(*pair) for pair in combinations(graph, 2)),
    "independent({})": lambda graph: graph.number_of_edges() == 0,
    "triangle_free({})": lambda graph: not any(networkx.triangles(graph).values()),
    "forest({})": is_forest,
    "bipartite({})": networkx.is_bipartite,
    "planar({})": is_planar,
    "outerplanar({})": is_outerplanar,
    "series_parallel({})": is_series_parallel,
}


def column(rows, name):
    return [row[name] for row in rows]


def window(name):
    return lambda rows: max(column(rows, name)) - min(column(rows, name)) if rows else None


def is_disjoint(rows):
    return all(not set(a) & set(b) for a, b in combinations(column(rows, "ports"), 2))


def tenths(low, high):
    return [Decimal(number) / 10 for number in range(low, high + 1)]


# The text, with {f} where a FILTER goes; the measure of some rows, None if they have none; bounds.
MEASURES = [
    ("count(*){f}", len, range(1, 7)),
    ("sum(load){f}", lambda rows: sum(column(rows, "load")), tenths(0, 30)),
    ("sum(load::float8){f}", lambda rows: sum(column(rows, "load")), tenths(0, 30)),
    ("count(DISTINCT region){f}", lambda rows: len(set(column(rows, "region"))), [1, 2, 3]),
    (
        "count(DISTINCT nullif(region, 'a')){f}",
        lambda rows: len(set(column(rows, "region")) - {"a"}),
        [0, 1, 2],
    ),
    (
        "count_per(nullif(tail / 3, 0)){f}",
        lambda rows: max(
            Counter(r["tail"] // 3 for r in rows if r["tail"] > 2).values(), default=0
        ),
        [0, 1, 2],
    ),
    ("max(share){f}", lambda rows: max(column(rows, "share"), default=None), tenths(2, 6)),
    ("max(share){f} - min(share){f}", window("share"), tenths(0, 8)),
    ("max(built){f} - min(built){f}", lambda rows: rows and window("built")(rows).days, range(8)),
    ("max(seen){f} - min(seen){f}", window("seen"), [timedelta(days=days) for days in range(4)]),
    (
        "count_per(region){f}",
        lambda rows: max(Counter(column(rows, "region")).values(), default=0),
        [1, 2, 3],
    ),
]

PREDICATES = [
    ("every(load < 0.8){f}", lambda rows: all(row["load"] < Decimal("0.8") for row in rows)),
    ("bool_and(region <> 'a'){f}", lambda rows: "a" not in column(rows, "region")),
    ("min(built){f} >= '2030-01-02'", lambda rows: all(row["built"].day >= 2 for row in rows)),
    ("2 < min(tail){f}", lambda rows: all(row["tail"] > 2 for row in rows)),
    ("disjoint(ports){f}", is_disjoint),
    ("linearly_independent(vector){f}", lambda rows: rank(column(rows, "vector")) == len(rows)),
    (
        "acyclic(tail, head){f}",
        lambda rows: is_forest(networkx.MultiGraph([(r["tail"], r["head"]) for r in rows])),
    ),
    ("satisfies('small_total'){f}", lambda rows: sum(column(rows, "id")) <= 12),
]

NKINDS = len(MEASURES) + len(PREDICATES) + len(SHAPES) + 1


def at_most(random, text, measure, bounds):
    bound, strict = random.choice(bounds), random.random() < 0.3
    literal = f"interval '{bound.days} days'" if isinstance(bound, timedelta) else str(bound)
    literal = f"(SELECT {literal})" if random.random() < 0.2 else literal
    equal = "" if strict else "="

    def check(rows):
        value = measure(rows)
        return value in (None, []) or value < bound or (value == bound and not strict)

    return random.choice([f"{text} <{equal} {literal}", f"{literal} >{equal} {text}"]), check


def shape_term(random, number, graphs):
    argument, graph = random.choice(list(graphs.items()))

    def induced(rows):
        return graph.subgraph(column(rows, "id")).copy()

    if number == len(SHAPES):

        def degree(rows):
            return max((degree for _, degree in induced(rows).degree), default=0)

        return at_most(random, f"max_degree({argument}){{f}}", degree, range(4))
    text, check = list(SHAPES.items())[number]
    return text.format(argument) + "{f}", lambda rows: check(induced(rows))


def random_term(random, graphs, kind=None):
    """`graphs` maps a shape's argument to its graph. The checker takes the members' rows."""
    kind = random.randrange(NKINDS) if kind is None else kind
    if kind < len(MEASURES):
        text, check = at_most(random, *MEASURES[kind])
    elif kind < len(MEASURES) + len(PREDICATES):
        text, check = PREDICATES[kind - len(MEASURES)]
    else:
        text, check = shape_term(random, kind - len(MEASURES) - len(PREDICATES), graphs)
    if random.random() < 0.75:
        return text.format(f=""), check
    filtered = text.format(f=" FILTER (WHERE nullif(region, 'c') <> 'd')")
    return filtered, lambda rows: check([row for row in rows if row["region"] in "ab"])


def random_kept_term(random):
    count = random.randint(1, 7)
    return random.choice(
        [
            (f"count(*) >= {count}", lambda rows: len(rows) >= count),
            (f"{count} < count(*)", lambda rows: len(rows) > count),
            (
                "count(*) FILTER (WHERE tail < 4) >= 1.5",
                lambda rows: sum(row["tail"] < 4 for row in rows) >= 2,
            ),
            (f"sum(load) > {count} / 2.0", lambda rows: 2 * sum(column(rows, "load")) > count),
            ("count(DISTINCT region) >= 3", lambda rows: len(set(column(rows, "region"))) >= 3),
            (
                "count(DISTINCT tail) FILTER (WHERE head < 5) > 2",
                lambda rows: len({row["tail"] for row in rows if row["head"] < 5}) > 2,
            ),
            (
                "count(DISTINCT nullif(region, 'a')) >= 2",
                lambda rows: len(set(column(rows, "region")) - {"a"}) >= 2,
            ),
            ("bool_or(region = 'a')", lambda rows: "a" in column(rows, "region")),
            ("satisfies('large_total')", lambda rows: sum(column(rows, "id")) >= 12),
        ]
    )


def combination(random, make_term, depth=2):
    if depth == 0 or random.random() < 0.4:
        return make_term()
    parts = [combination(random, make_term, depth - 1) for _ in range(2)]
    word, join = random.choice([(" AND ", all), (" OR ", any)])
    text = word.join(f"({text})" for text, _ in parts)
    return text, lambda rows: join(check(rows) for _, check in parts)
