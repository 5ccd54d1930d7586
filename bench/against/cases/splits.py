"""ssfm_partition. Its cost is the total of `value`, and ssfm_score checks its parts."""

import csv
from dataclasses import replace
from functools import partial
from pathlib import Path
from random import Random
from typing import Callable, Iterator, Optional

import graphs
import planted
from against import tables
from against.case import Call, Case, select, several
from against.shapes import SHAPES, WEIGHTS, between, draw_graph, generator, real_graphs

PARTITION = "ssfm_partition"
PLACED = "SELECT unnest(members)::bigint AS id, set_id AS placed FROM answer"
LARGE = ("email_enron", "road_luxembourg", "copter2", "ca_condmat")


def split(setup: list[tables.Step], subject_to: str, nparts: int, default: bool = False) -> Call:
    """If the limit is the `default` one, it is not passed."""
    query = select(PARTITION, "edges", None if default else subject_to, "vertices", nparts)
    placed = f"SELECT * FROM vertices LEFT JOIN ({PLACED}) AS plan USING (id)"
    score = select("ssfm_score", "edges", "placed", subject_to, placed)
    check = f"""
        SELECT bool_and(part IS NOT NULL AND broken = '{{}}') AND count(*) <= {nparts}
               AND sum(value) = (SELECT sum(value) FROM answer)
        FROM ({score}) AS score"""
    return Call(setup, query, reading="SELECT sum(value) FROM answer", check=check)


def largest_part(n: int, nparts: int) -> int:
    return -(-n // nparts) * 103 // 100


def balanced(graph: graphs.Graph, edges: tables.Step, nparts: int) -> Call:
    limit = f"count(*) <= {largest_part(graph.nvertices, nparts)}"
    call = split([edges, tables.vertices(graph.nvertices)], limit, nparts, default=True)
    return replace(call, about=f"{len(graph.edges)} edges")


def on_shape(shape: str, random: Random) -> Call:
    graph = graphs.shuffled(draw_graph(random, SHAPES[shape], 10_000))
    weights = WEIGHTS[random.choice(["unit", "integers", "zeros", "floats"])]
    edges = tables.edges(graph, weights(generator(random), len(graph.edges)))
    return balanced(graph, edges, between(random, 2, min(100, graph.nvertices / 4)))


def on_real(read: Callable[[], graphs.Graph], nparts: Optional[int], random: Random) -> Call:
    return balanced(read(), tables.edges(read()), nparts or between(random, 3, 30))


def stored(random: Random) -> Call:
    graph = graphs.clustered(200_000, 4000, random.getrandbits(32))
    call = balanced(graph, tables.edges(graph), between(random, 2, 20))
    return replace(call, memory="4MB", since="0.3.0")


def with_planted(random: Random) -> Call:
    """With less slack, luck would decide whether a split is found."""
    while (case := planted.Case(random.getrandbits(32), 1000)).slack < 3:
        continue
    call = split([tables.listed(*table) for table in planted.tables(case)], case.text, case.nparts)
    return replace(call, since="0.3.0" if {"range", "count_per"} & {*case.names} else "0.2.0")


def hypergraph(random: Random) -> Call:
    """Small hyperedges of nearby vertices, and a few huge ones."""
    n = between(random, 1500, 4000)
    rows = f"""
        SELECT ARRAY[v, (v + 1 + 30 * random())::int % {n}, (v + 200 * random() ^ 4)::int % {n}]
               AS members FROM generate_series(0, {n - 1}) v
        UNION ALL SELECT array_agg(v) FROM generate_series(0, {n - 1}) v GROUP BY v % 3"""
    nparts = between(random, 2, 100)
    limit = f"count(*) <= {largest_part(n, nparts)}"
    return split([tables.create("edges", rows), tables.vertices(n)], limit, nparts, default=True)


def local_hyperedges(random: Random) -> Call:
    """Each has up to 50 pins, which come to span many small parts."""
    n = between(random, 2000, 3000)
    rows = f"""
        SELECT ARRAY(SELECT (v + 200 * random())::int % {n} FROM generate_series(1, 4 + v % 7 * 8))
               AS members FROM generate_series(0, {n - 1}, 3) v"""
    nparts = between(random, 100, 250)
    limit = f"count(*) <= {largest_part(n, nparts)}"
    return split([tables.create("edges", rows), tables.vertices(n)], limit, nparts, default=True)


def circuit(folder: Path, nparts: int, random: Random) -> Call:
    setup = [tables.from_csv("edges", folder / "pins.csv")]
    setup.append(tables.from_csv("vertices", folder / "vertices.csv"))
    limit = f"sum(area) <= (SELECT greatest(1.05 * sum(area) / {nparts}, max(area)) FROM vertices)"
    return split(setup, limit, nparts)


def connected(random: Random) -> Call:
    graph = draw_graph(random, SHAPES[random.choice(["grid", "geometric", "3-torus"])], 5000)
    nparts = between(random, 2, 20)
    mean = 50.5 * graph.nvertices / nparts
    limit = f"connected() AND sum(load) BETWEEN {0.9 * mean:.0f} AND {1.1 * mean:.0f}"
    call = split([tables.edges(graph), tables.vertices(graph.nvertices)], limit, nparts)
    return replace(call, since="0.3.0")


def districts(folder: Path, row: dict[str, str], random: Random) -> Call:
    setup = [tables.from_csv(name, folder / f"{name}.csv") for name in ("edges", "vertices")]
    limit = f"connected() AND sum(population) BETWEEN {row['least']} AND {row['most']}"
    return replace(split(setup, limit, int(row["parts"])), since="0.3.0")


def real_cases(data: Optional[Path]) -> Iterator[Case]:
    for name, read in real_graphs(data).items():
        for nparts in () if name in LARGE else (2, 6, 40):
            recipe = partial(on_real, read, nparts)
            yield Case(PARTITION, f"{name} in {nparts} parts", recipe, "real")
        count = 2 if name in LARGE else 5
        yield from several(count, PARTITION, name, partial(on_real, read, None), "real")
    if data and (data / "ibm01").exists():
        for nparts in (2, 6):
            recipe = partial(circuit, data / "ibm01", nparts)
            yield Case(PARTITION, f"ibm01 in {nparts} parts", recipe, "real")
    if data and (file := data / "districts/cases.csv").exists():
        for row in csv.DictReader(file.read_text().splitlines()):
            recipe = partial(districts, file.parent / row["name"], row)
            yield Case(PARTITION, row["name"], recipe, "connected")


def cases(data: Optional[Path]) -> Iterator[Case]:
    for shape in SHAPES:
        yield from several(4, PARTITION, shape, partial(on_shape, shape), "balanced")
    yield from several(6, PARTITION, "hyperedges", hypergraph, "balanced")
    yield from several(6, PARTITION, "local hyperedges", local_hyperedges, "many parts")
    yield from several(2, PARTITION, "stored", stored, "balanced")
    yield from several(40, PARTITION, "terms", with_planted, "planted")
    yield from several(20, PARTITION, "drawn", connected, "connected")
    yield from real_cases(data)
