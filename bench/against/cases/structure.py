"""The other exact functions on graphs. Each meets every shape, and the real graphs."""

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from random import Random
from typing import Callable, Iterator, Optional

import graphs
from against import tables
from against.case import ALL_ROWS, Call, Case, select
from against.shapes import SHAPES, WEIGHTS, between, draw_graph, generator, real_graphs

# A release may change what a drawing shows, and how it is spelled. So drawings are only timed.
IS_DRAWING = "SELECT a::text ~ 'graph.*{.*}' FROM answer a"
REAL = ("pegase9241", "openflights", "ego_facebook", "road_luxembourg", "4elt")


def some_ids(random: Random, first: int, n: int) -> list[int]:
    return list(range(first, first + between(random, 1, n / 20)))


def maximal(random: Random, n: int) -> str:
    return select("ssfm_maximal", "edges", f"count(*) >= {n - between(random, 2, n / 2)}")


def extreme_sets(random: Random, n: int) -> str:
    return select("ssfm_extreme_sets", "edges", f"count(*) <= {between(random, 5, 200)}")


def frontier(random: Random, n: int) -> str:
    budget = random.choice(["count(*)", "sum(load)"])
    return select("ssfm_frontier", "edges", budget, "count(*) <= 200", "vertices")


def separate(random: Random, n: int) -> str:
    sides = some_ids(random, 0, n), some_ids(random, n // 2, n)
    cost = random.choice([None, "(load - 50) / 10"])
    return select("ssfm_separate", "edges", *sides, "vertices", cost)


def around(random: Random, n: int) -> str:
    limit = f"count(*) <= {between(random, 20, n)}"
    return select("ssfm_around", "edges", [random.randrange(n)], limit)


def shortfalls(random: Random, n: int) -> str:
    demand = random.choice(["load - 51", "CASE WHEN id % 100 = 0 THEN -200 ELSE 2 END"])
    return select("ssfm_shortfalls", "edges", demand, "vertices")


def bottleneck(random: Random, n: int) -> str:
    sides = some_ids(random, 0, n), some_ids(random, n // 2, n)
    capacity, directed = random.choice([None, "load"]), random.random() < 0.3
    return select("ssfm_bottleneck", "edges", *sides, "vertices", capacity, directed)


def cut_tree(random: Random, n: int) -> str:
    return select("ssfm_cut_tree", "edges")


def all_cuts(random: Random, n: int) -> str:
    return select("ssfm_all_cuts", "edges", random.randint(1, 10))


def components(random: Random, n: int) -> str:
    """Its strength is near the degrees, where it neither keeps all nor drops all at once."""
    strength = f"(SELECT {random.uniform(0.7, 1.9):.2f} * sum(weight)::numeric / {n} FROM edges)"
    return f"SELECT * FROM ssfm_components('edges', {strength})"


def cut_edges(random: Random, n: int) -> str:
    return select("ssfm_cut_edges", "edges", random.sample(range(n), n // 20))


def score(random: Random, n: int) -> str:
    part = f"id / {between(random, 5, n / 2)}"
    return select("ssfm_score", "edges", part, "sum(load) <= 5000 AND connected()", "vertices")


def dot(random: Random, n: int) -> str:
    return select("ssfm_dot", "edges", some_ids(random, 0, n), random.randint(1, 3))


def dot_of_parts(random: Random, n: int) -> str:
    parts = f"""
        SELECT (min(id), 0, count(*), array_agg(id::text ORDER BY id))::ssfm_set
        FROM vertices GROUP BY id * {random.randint(2, 40)} / {n} ORDER BY min(id)"""
    return f"SELECT * FROM ssfm_dot('edges', ARRAY({parts}))"


def draw(random: Random, n: int) -> str:
    place = random.choice([(), ("id % 100", "id / 100")])
    part = f"id * {random.randint(2, 60)} / {n}"
    return select("ssfm_draw", "edges", part, "vertices", "'vertex ' || id", *place)


@dataclass(frozen=True)
class Job:
    function: str
    query: Callable[[Random, int], str]  # given the number of vertices
    nedges: int = 60_000
    shapes: tuple[str, ...] = tuple(SHAPES)
    real: tuple[str, ...] = REAL
    reading: str = ALL_ROWS
    since: str = "0.1.0"


FEW = ("grid", "hubs", "power law")
JOBS = [
    Job("ssfm_maximal", maximal, shapes=FEW),
    Job("ssfm_extreme_sets", extreme_sets),
    Job("ssfm_frontier", frontier),
    Job("ssfm_separate", separate),
    Job("ssfm_around", around, 40_000),
    Job("ssfm_shortfalls", shortfalls),
    Job("ssfm_bottleneck", bottleneck),
    Job("ssfm_cut_tree", cut_tree, 8000, real=("pegase2869", "openflights")),
    Job("ssfm_all_cuts", all_cuts),
    Job("ssfm_components", components, 40_000),
    Job("ssfm_cut_edges", cut_edges, 80_000, FEW, REAL[:2]),
    Job("ssfm_score", score, 80_000, FEW, REAL[:2]),
    Job("ssfm_dot", dot, 80_000, FEW, REAL[:2], IS_DRAWING),
    Job("ssfm_dot", dot_of_parts, 40_000, ("ring", "cliques"), (), IS_DRAWING, "0.2.0"),
    Job("ssfm_draw", draw, 40_000, FEW, REAL[:2], IS_DRAWING),
]


def call_on(job: Job, edges: tables.Step, n: int, about: str, random: Random) -> Call:
    query = job.query(random, n)
    setup = [edges, tables.vertices(n)] if "vertices" in query else [edges]
    return Call(setup, query, about, job.reading, since=job.since)


def on_shape(job: Job, shape: str, random: Random) -> Call:
    weights = random.choice([*WEIGHTS, "unit", "unit", "near ties"])  # ties make the most work
    graph = draw_graph(random, SHAPES[shape], job.nedges // (3 if "floats" in weights else 1))
    edges = tables.edges(graph, WEIGHTS[weights](generator(random), len(graph.edges)))
    call = call_on(job, edges, graph.nvertices, f"{len(graph.edges)} edges ({weights})", random)
    return replace(call, since="0.2.0") if weights == "wide floats" else call


def on_real(job: Job, read: Callable[[], graphs.Graph], random: Random) -> Call:
    return call_on(job, tables.edges(read()), read().nvertices, "", random)


def cases(data: Optional[Path]) -> Iterator[Case]:
    real = real_graphs(data)
    for job in JOBS:
        for shape in job.shapes:
            yield Case(job.function, f"on {shape}", partial(on_shape, job, shape))
        for name in filter(real.__contains__, job.real):
            yield Case(job.function, f"real {name}", partial(on_real, job, real[name]))
