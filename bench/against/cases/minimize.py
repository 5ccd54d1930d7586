"""The main job, ssfm_minimize, and its aggregates."""

import math
from functools import partial
from pathlib import Path
from random import Random
from typing import Callable, Iterator, Optional

import graphs
from against import tables
from against.case import Call, Case, select, several
from against.shapes import SHAPES, WEIGHTS, Shape, between, draw_graph, generator
from against.shapes import knots, lattice, real_graphs

MINIMIZE = "ssfm_minimize"
NEDGES = 80_000

IDS = {
    "text": "'vertex ' || md5({}::text)",
    "uuid": "md5({}::text)::uuid",
    "sparse": "hashint8extended({}, 0)",
    "numeric": "{} / 8.0",
}
COSTS = ("id % 2", "load", "load / 7.0", "1e12 * (id % 3)")
COLUMNS = (
    "id / 10 % 40 AS kind",
    "date '2020-01-01' + (id / 5 % 300)::int AS day",
    "ARRAY[id % 17, 100 + (id * id) % 101] AS ports",
    "ARRAY[1, id % 7, id * id % 11, id % 13, id % 3, id * id % 17] AS vector",
)
TERMS = {
    "sum": "sum(load) <= 900",
    "sum of fractions": "sum(load / 7.0) < 200",
    "count of values": "count(nullif(id % 3, 0)) <= 9",
    "every": "every(load > 2) AND max(load) <= 98",
    "window": "max(day) - min(day) <= 2",
    "distinct": "count(DISTINCT kind) <= 2",
    "count_per": "count_per(kind) <= 8",
    "acyclic": "acyclic(id % 23, id * id % 19)",
    "disjoint": "disjoint(ports)",
    "linear": "linearly_independent(vector)",
    "clique": "clique()",
    "independent": "independent()",
    "max_degree": "max_degree() <= 3",
    "forest": "forest()",
    "bipartite": "bipartite()",
    "triangle_free": "triangle_free()",
    "planar": "planar()",
    "outerplanar": "outerplanar()",
    "series_parallel": "series_parallel()",
    "satisfies": "satisfies('is_small')",
    "filter and or": "count(*) FILTER (WHERE load > 50) <= 9 OR sum(load) <= 700 AND forest()",
    "volume": "volume() <= 3000",
}
TERMS_SINCE = {"volume": "0.3.0", "count of values": "0.2.0"}
IS_SMALL = "CREATE FUNCTION is_small(ids bigint[]) RETURNS boolean RETURN cardinality(ids) <= 12"

# The members and weight of hyperedge v of n.
HYPEREDGES = {
    "runs": "ARRAY[v, (v + 1) % {n}, (v + 2) % {n}] AS members, 1 + random() / 10 AS weight",
    "random": "ARRAY[v, (v + 1) % {n}, (random() * {n})::int, (random() * {n})::int] AS members",
    "hubs": "ARRAY[v, (v + 1) % {n}, -1 - v % 3] AS members, 100 + (9 * random())::int AS weight",
    "huge": """CASE WHEN v < 4 THEN ARRAY(SELECT generate_series(v, {n} - 1, 1 + v))
               ELSE ARRAY[v, (v + 1) % {n}] END AS members,
               5000 + (999 * random())::int AS weight""",
}


def count_limit(random: Random, nvertices: int) -> Optional[str]:
    most = random.choice([None, between(random, 2, 60), between(random, 20, nvertices / 2)])
    return None if most is None else f"count(*) <= {most}"


def heavy_lattice(dimensions: int, random: Random) -> Call:
    """Strands of heavy edges, under a limit near their length. Its time is erratic in all this."""
    nvertices, length = between(random, 8000, 25_000), random.randint(12, 60)
    others = dimensions - 1
    sides = [length] + [max(3, round((nvertices / length) ** (1 / others)))] * others
    weights = [between(random, 50, 2000)] + [random.randint(1, 3)] * others
    turn, wraps = random.randrange(dimensions), random.random() < 0.8
    sides, weights = sides[turn:] + sides[:turn], weights[turn:] + weights[:turn]
    share = random.uniform(0.5, 1) if random.random() < 0.7 else random.uniform(1, 4)
    query = select(MINIMIZE, "edges", f"count(*) <= {math.floor(share * length)}")
    about = f"a {'torus' if wraps else 'grid'} of sides {sides} and weights {weights}"
    return Call([tables.edges(lattice(sides, weights, wraps))], query, about)


def weighted(shape: str, weights: str, random: Random) -> Call:
    graph = draw_graph(random, SHAPES[shape], NEDGES // (3 if "floats" in weights else 1))
    mixed = random.random() < 0.3
    graph = graphs.shuffled(graph) if mixed else graph
    edges = tables.edges(graph, WEIGHTS[weights](generator(random), len(graph.edges)))
    query = select(MINIMIZE, "edges", count_limit(random, graph.nvertices))
    about = f"{len(graph.edges)} edges{', shuffled' * mixed}"
    return Call([edges], query, about, since="0.2.0" if weights == "wide floats" else "0.1.0")


def any_shape(random: Random, nedges: int) -> tuple[graphs.Graph, str]:
    shape = random.choice([*SHAPES])
    graph = graphs.reweighted(draw_graph(random, SHAPES[shape], nedges), 1000, 1100)
    return graph, f"{shape}, {len(graph.edges)} edges"


def with_ids(spelling: str, random: Random) -> Call:
    graph, about = any_shape(random, NEDGES // 2)
    ends = [f"{spelling.format(end)} AS {end}" for end in ("source", "target")]
    edges = tables.create("edges", f"SELECT {', '.join(ends)}, weight FROM plain")
    query = select(MINIMIZE, "edges", count_limit(random, graph.nvertices))
    return Call([tables.edges(graph, table="plain"), edges], query, about)


def with_costs(cost: str, random: Random) -> Call:
    graph, about = any_shape(random, NEDGES // 2)
    query = select(MINIMIZE, "edges", count_limit(random, graph.nvertices), "vertices", cost)
    return Call([tables.edges(graph), tables.vertices(graph.nvertices)], query, about)


def with_term(name: str, shape: Shape, random: Random) -> Call:
    graph = draw_graph(random, shape, NEDGES // 2)
    setup = [tables.edges(graph), tables.vertices(graph.nvertices, *COLUMNS), IS_SMALL]
    query = select(MINIMIZE, "edges", TERMS[name], "vertices")
    return Call(setup, query, since=TERMS_SINCE.get(name, "0.1.0"))


def hypergraph(columns: str, random: Random) -> Call:
    n = between(random, 10_000, 40_000)
    rows = f"SELECT {columns.format(n=n)} FROM generate_series(0, {n - 1}) v"
    query = select(MINIMIZE, "edges", count_limit(random, n))
    return Call([tables.create("edges", rows)], query, f"{n} hyperedges")


def thinned(function: str, subject_to: str, random: Random) -> Call:
    """Many rows for each vertex, and cliques that hang on by a few."""
    n = between(random, 2000, 5000)
    ends = generator(random).integers(0, n, (2, 400_000))
    cliques = f"""
        INSERT INTO edges SELECT c + a, CASE WHEN a < b THEN c + b ELSE c - {n} + a END, 1
        FROM generate_series({n}, {n + 80}, 20) c,
             generate_series(0, 19) a, generate_series(0, 19) b
        WHERE a < b OR (a = b AND a < 3)"""
    setup = [tables.edges(graphs.from_columns(*ends)), cliques]
    memory = f"{random.randint(3, 8)}MB"
    query = select(function, "edges", subject_to)
    return Call(setup, query, f"{n} vertices in {memory}", memory=memory, since="0.2.0")


def by_reference(random: Random) -> Call:
    graph, about = any_shape(random, 1500)
    query = select(MINIMIZE, "edges", count_limit(random, graph.nvertices))
    return Call([tables.edges(graph), "SET ssfm.engine = reference"], query, about)


def as_published(file: Path, limit: int, random: Random) -> Call:
    query = select(MINIMIZE, "edges", f"count(*) <= {limit}")
    return Call([tables.from_csv("edges", file)], query)


def real_core(read: Callable[[], graphs.Graph], random: Random) -> Call:
    """Without its leaves, a real graph has no answer that can be seen at a glance."""
    graph = graphs.core(read(), 2)
    query = select(MINIMIZE, "edges", f"count(*) <= {between(random, 5, graph.nvertices / 2)}")
    return Call([tables.edges(graph)], query)


def aggregated(function: str, arguments: str, size: int, random: Random) -> Call:
    graph, about = any_shape(random, size)
    copies = f"""
        SELECT tenant, source, target, weight + (20 * random())::int AS weight
        FROM generate_series(1, {NEDGES // size}) tenant, plain"""
    query = f"SELECT tenant, {function}({arguments}) FROM edges GROUP BY tenant ORDER BY tenant"
    return Call([tables.edges(graph, table="plain"), tables.create("edges", copies)], query, about)


def last_run(random: Random) -> Call:
    graph, about = any_shape(random, NEDGES)
    query = f"""
        SELECT sets, (ssfm_last_run()).vertices, (ssfm_last_run()).edges
        FROM (SELECT count(*) AS sets FROM {MINIMIZE}('edges')) AS solved"""
    return Call([tables.edges(graph)], query, about)


def last_goals(random: Random) -> Call:
    graph, about = any_shape(random, NEDGES)
    query = """
        SELECT priority, goal, bound
        FROM (SELECT count(*) FROM ssfm_assign('edges', parts => '4', objective => 'max(count(*))'))
            AS placed, LATERAL (SELECT placed.count, * FROM ssfm_last_goals() OFFSET 0) AS goals"""
    return Call([tables.edges(graph)], query, about)


def drawn_cases() -> Iterator[Case]:
    for dimensions in (2, 3, 4):
        title = f"heavy lattice in {dimensions} dimensions"
        yield from several(16, MINIMIZE, title, partial(heavy_lattice, dimensions))
    for shape in SHAPES:
        for weights in WEIGHTS:
            yield Case(MINIMIZE, f"{shape} ({weights})", partial(weighted, shape, weights))
    for name, spelling in IDS.items():
        yield from several(2, MINIMIZE, f"{name} ids", partial(with_ids, spelling))
    for cost in COSTS:
        yield from several(3, MINIMIZE, f"vertex cost {cost},", partial(with_costs, cost))
    for name in TERMS:
        for title, make in (("knots", knots), ("a torus", SHAPES["torus"])):
            yield Case(MINIMIZE, f"term {name} on {title}", partial(with_term, name, make))
    for name, columns in HYPEREDGES.items():
        yield from several(3, MINIMIZE, f"hyperedges, {name}", partial(hypergraph, columns))
    yield from several(3, MINIMIZE, "thinned", partial(thinned, MINIMIZE, "count(*) <= 50"))
    yield from several(2, MINIMIZE, "reference engine", by_reference)
    yield Case("ssfm_maximal", "thinned", partial(thinned, "ssfm_maximal", "count(*) >= 1500"))
    yield Case("ssfm_last_run", "sizes", last_run)
    yield Case("ssfm_last_goals", "even counts", last_goals)
    limited = "source, target, weight, 'count(*) <= 10'"
    for function, arguments, size in [
        ("ssfm_minimize_agg", "source, target", 60),
        ("ssfm_minimize_agg", "source, target, weight", 20_000),
        ("ssfm_minimize_agg", limited, 100),
        ("ssfm_minimize_agg", limited + "::cstring", 2000),
        ("ssfm_minimize_sharded", limited, 100),
        ("ssfm_minimize_sharded", limited, 20_000),
    ]:
        yield Case(function, f"groups of {size}", partial(aggregated, function, arguments, size))


def cases(data: Optional[Path]) -> Iterator[Case]:
    yield from drawn_cases()
    for name, read in real_graphs(data).items():
        yield Case(MINIMIZE, f"real {name}, 2-core", partial(real_core, read))
    files = [*data.glob("*/edges.csv"), *data.glob("ibm[01][01]/pins.csv")] if data else []
    for file in sorted(files):
        for limit in (20, 1000):
            title = f"real {file.parent.name}, at most {limit}"
            yield Case(MINIMIZE, title, partial(as_published, file, limit))
