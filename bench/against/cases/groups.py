"""ssfm_pockets and ssfm_community. Their cost is the ratio of value to budget.

The ratio alone would reward someone else's group. So a community's counts only down to that of
PageRank's best prefix, and is divided by the share of its member's edges that it keeps, by weight.
"""

from functools import partial
from pathlib import Path
from random import Random
from typing import Callable, Iterator, Optional

import graphs
from against import tables
from against.case import Call, Case, select, several
from against.shapes import SHAPES, between, draw_graph, real_graphs
from communities import best_prefix, rankings

POCKETS, COMMUNITY = "ssfm_pockets", "ssfm_community"
DRAWN = ("grid", "3-torus", "regular", "cliques", "power law", "clustered", "geometric")
REAL = ("pegase9241", "rte6515", "openflights", "email_eu_core", "ego_facebook", "4elt")
# Late pockets are whatever was left. With fewer rows than these, there is no cost to compare.
FIRST_POCKETS = "SELECT avg(ratio) FROM answer WHERE set_id <= 5 HAVING count(*) = 5"

Recipe = Callable[[graphs.Graph, Random], Call]


def promises(most: int) -> str:
    """The first row is feasible, and has the value that it says."""
    return f"""
        SELECT size <= {most} AND value = (SELECT sum(weight) FROM ssfm_cut_edges('edges', members))
        FROM answer UNION ALL SELECT false LIMIT 1"""


def pockets(graph: graphs.Graph, random: Random) -> Call:
    most = between(random, 20, max(20, graph.nvertices / 15))
    budget = random.choice(["count(*)", "sum(load)"])
    query = select(POCKETS, "edges", f"count(*) <= {most}", "vertices", budget)
    setup = [tables.edges(graph), tables.vertices(graph.nvertices)]
    return Call(setup, query, reading=FIRST_POCKETS, check=promises(most))


def community(graph: graphs.Graph, random: Random) -> Call:
    most, member = between(random, 20, graph.nvertices / 4), random.randrange(graph.nvertices)
    query = select(COMMUNITY, "edges", [member], f"count(*) <= {most}")
    matrix = graph.matrix()
    enough = best_prefix(matrix, rankings(matrix, member), most)[0]
    cost = f"""
        SELECT min(greatest(ratio, {enough})) * sum(weight) / sum(weight) FILTER (WHERE is_kept)
        FROM answer, edges, LATERAL (SELECT ARRAY[source, target]::text[] <@ members) AS t(is_kept)
        WHERE {member} IN (source, target)"""
    return Call([tables.edges(graph)], query, reading=cost, check=promises(most))


def on_shape(recipe: Recipe, shape: str, random: Random) -> Call:
    graph = graphs.largest_component(draw_graph(random, SHAPES[shape], 15_000))
    return recipe(graph, random)


def on_real(recipe: Recipe, read: Callable[[], graphs.Graph], random: Random) -> Call:
    return recipe(read(), random)


def cases(data: Optional[Path]) -> Iterator[Case]:
    real = real_graphs(data)
    for function, recipe in ((POCKETS, pockets), (COMMUNITY, community)):
        for shape in DRAWN:
            yield from several(3, function, shape, partial(on_shape, recipe, shape), "ratios")
        for name in filter(real.__contains__, REAL):
            yield from several(2, function, name, partial(on_real, recipe, real[name]), "ratios")
