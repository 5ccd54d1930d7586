"""ssfm_assign. Its cost is the weight between parts, plus the price of its moves."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from random import Random
from typing import Callable, Iterator, Optional

import graphs
from against import tables
from against.case import Argument, Call, Case, select, several
from against.shapes import SHAPES, between, draw_graph, real_graphs

ASSIGN = "ssfm_assign"
FITS = "sum(load) <= part.room"
PLAN = "SELECT v.*, part AS placed, moved FROM vertices v LEFT JOIN answer a ON a.id::bigint = v.id"

Scenario = Callable[[graphs.Graph, Random], Call]


def assign(
    graph: graphs.Graph,
    nparts: int,
    subject_to: str = FITS,
    promise: str = "count(*) > 0",
    share: str = "1",
    **named: Argument,
) -> Call:
    """Parts have room by their `share`, with 8% to spare. Today's parts are runs of ids."""
    room = f"ceil(1.08 * (SELECT sum(load) FROM vertices) * ({share}) / sum({share}) OVER ()) + 100"
    parts = f"SELECT id, id % 2 AS zone, {room} AS room FROM generate_series(0, {nparts - 1}) id"
    today = f"id * {nparts} / {graph.nvertices} AS today"
    setup = [tables.edges(graph), tables.vertices(graph.nvertices, today)]
    setup.append(tables.create("parts", parts))
    query = select(ASSIGN, "edges", subject_to, "vertices", "parts", **named)
    score = select("ssfm_score", "edges", "placed::int", subject_to, PLAN, "parts")
    moves = f"SELECT coalesce(sum({named.get('move_cost', 0)}), 0) FROM ({PLAN}) plan WHERE moved"
    check = f"""
        SELECT bool_and(part IS NOT NULL AND broken = '{{}}')
               AND (SELECT {promise} FROM ({PLAN}) plan)
        FROM ({score}) AS score"""
    cost = f"SELECT sum(value) / 2 + ({moves}) FROM ({score}) AS score"
    return Call(setup, query, f"{len(graph.edges)} edges, {nparts} parts", cost, check)


def unequal(graph: graphs.Graph, random: Random) -> Call:
    return assign(graph, between(random, 2, 40), share="1 + id % 3")


def zoned(graph: graphs.Graph, random: Random) -> Call:
    limit = f"{FITS} AND every(id % 50 > 1 OR id % 2 = part.zone)"
    return assign(graph, between(random, 4, 20), limit)


def pinned(graph: graphs.Graph, random: Random) -> Call:
    promise = "every(id % 60 > 0 OR placed::int = today)"
    pins = "CASE WHEN id % 60 = 0 THEN today END"
    return assign(graph, between(random, 2, 20), promise=promise, pinned=pins)


def grouped(graph: graphs.Graph, random: Random) -> Call:
    promise = "count(DISTINCT (id / 3, placed)) = count(DISTINCT id / 3)"
    return assign(graph, between(random, 2, 20), promise=promise, together="id / 3")


def resized(graph: graphs.Graph, random: Random) -> Call:
    cost = random.choice(["1", "load / 50.0"])
    return assign(graph, between(random, 3, 40), share="2 + id % 2", start="today", move_cost=cost)


def drained(graph: graphs.Graph, random: Random) -> Call:
    start = "CASE WHEN id % 11 = 0 THEN -1 ELSE today END"
    return assign(graph, between(random, 3, 40), start=start, move_cost="1")


def few_moves(graph: graphs.Graph, random: Random) -> Call:
    most = graph.nvertices // random.randint(4, 8)
    promise = f"count(*) FILTER (WHERE placed::int <> today) <= {most}"
    limit, nparts = f"count(*) <= {most}", between(random, 3, 12)
    return assign(graph, nparts, promise=promise, start="today", move_cost="0.1", max_moved=limit)


def no_edges(graph: graphs.Graph, random: Random) -> Call:
    """Only the moves cost anything."""
    call = resized(graph, random)
    return replace(call, setup=[*call.setup, "TRUNCATE edges"])


SCENARIOS: dict[str, list[Scenario]] = {
    "placing": [unequal, zoned, pinned, grouped],
    "rebalancing": [resized, drained, few_moves, no_edges],
}


def on_shape(scenario: Scenario, random: Random) -> Call:
    shape = random.choice(["grid", "regular", "power law", "clustered", "geometric"])
    return scenario(draw_graph(random, SHAPES[shape], 7000), random)


def on_real(scenario: Scenario, read: Callable[[], graphs.Graph], random: Random) -> Call:
    return scenario(read(), random)


def ordered(at_once: Optional[str], random: Random) -> Call:
    """Its cost is its moves, and then its waves. Its own tests replay them."""
    n, nparts = between(random, 2000, 30_000), between(random, 3, 60)
    ends = (
        f"mod(hashint8(id + {salt}) & 65535, {nparts}) AS {name}"
        for salt, name in ((n, "now"), (2 * n, "next"))
    )
    fullest = (
        "SELECT max(total) FROM (SELECT sum(load) AS total FROM vertices GROUP BY {}) AS parts"
    )
    limit = f"sum(load) <= greatest(({fullest.format('now')}), ({fullest.format('next')}))"
    query = select("ssfm_moves", "vertices", "now", "next", limit, None, at_once)
    arrivals = "SELECT DISTINCT ON (id) id::bigint, target::int FROM answer ORDER BY id, wave DESC"
    check = f"""SELECT every(coalesce(target, now) = next)
        FROM vertices LEFT JOIN ({arrivals}) AS arrivals USING (id)"""
    cost = "SELECT count(*) + max(wave) FROM answer"
    return Call([tables.vertices(n, *ends)], query, f"{n} vertices, {nparts} parts", cost, check)


def cases(data: Optional[Path]) -> Iterator[Case]:
    real = real_graphs(data)
    for at_once in (None, "count(*) <= 8", "count_per(now) <= 1 AND count_per(next) <= 1"):
        yield from several(
            3, "ssfm_moves", at_once or "all at once", partial(ordered, at_once), "orders"
        )
    for family, scenarios in SCENARIOS.items():
        for scenario in scenarios:
            title = scenario.__name__.replace("_", " ")
            yield from several(10, ASSIGN, title, partial(on_shape, scenario), family)
            if "email_eu_core" in real:
                recipe = partial(on_real, scenario, real["email_eu_core"])
                yield Case(ASSIGN, f"{title} on email_eu_core", recipe, family)
