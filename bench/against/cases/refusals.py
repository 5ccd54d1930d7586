"""Calls that have no answer. Their SQLSTATE must stay, and they must not become slow."""

from functools import partial
from pathlib import Path
from random import Random
from typing import Iterator, Optional

from against import tables
from against.case import Call, Case
from against.shapes import SHAPES, draw_graph

ALSO = "'TABLE edges UNION ALL SELECT {}'"
PARTS = "'SELECT id, id % 3 AS zone FROM generate_series(0, 29) id'"

# The function, a title, the arguments for a graph of n vertices, and the first version.
BAD_INPUT = [
    ("minimize", "a negative weight", ALSO.format("0, 1, -1"), "0.1.0"),
    ("minimize", "a NULL id", ALSO.format("0, NULL, 1"), "0.1.0"),
    ("minimize", "a weight of NaN", ALSO.format("0, 1, ''NaN''::float8"), "0.1.0"),
    ("minimize", "a lower limit", "'edges', 'count(*) >= 5'", "0.1.0"),
    ("minimize", "an unknown column", "'edges', 'sum(nothing) <= 5', 'vertices'", "0.1.0"),
    ("minimize", "a negative amount", "'edges', 'sum({n} - 2 - id) <= 5', 'vertices'", "0.1.0"),
    ("minimize", "repeated ids", "'edges', NULL, 'TABLE vertices UNION SELECT 0, 0'", "0.1.0"),
    ("extreme_sets", "a hypergraph", "'SELECT ARRAY[source, 0, 1] members FROM edges'", "0.1.0"),
    ("minimize_distance", "too many vertices", "'SELECT id source, -1 target FROM many'", "0.1.0"),
    ("separate", "an id on both sides", "'edges', ARRAY['1'], ARRAY['1']", "0.2.0"),
    ("around", "an unknown member", "'edges', ARRAY['-1']", "0.2.0"),
    (
        "bottleneck",
        "no finite cut",
        "'SELECT source, target, ''inf''::float8 weight FROM edges', ARRAY['0'], directed => false",
        "0.3.0",
    ),
]
IMPOSSIBLE = [
    ("partition", "too few places", "'edges', 'count(*) <= {n} / 7 - 1', parts => 7", "0.2.0"),
    ("partition", "a vertex too heavy", "'edges', 'sum(load) <= 99', 'vertices'", "0.2.0"),
    ("partition", "room in halves", "'edges', 'sum(7) <= 20', parts => {n} * 2 / 5", "0.2.0"),
    ("partition", "narrow windows", "'edges', 'max(id) - min(id) <= 5', parts => 4", "0.2.0"),
    ("partition", "many values", "'edges', 'count(DISTINCT id / 3) <= 4', parts => 5", "0.2.0"),
    ("partition", "a large group", "'edges', 'count_per(id / 9) <= 1', parts => 8", "0.2.0"),
    ("partition", "neighbours", "'edges', 'independent()', parts => 1", "0.2.0"),
    ("partition", "high floors", "'edges', 'count(*) >= {n} / 5 + 1', parts => 5", "0.3.0"),
    (
        "assign",
        "a crowded zone",
        "'edges', 'count(*) <= {n} / 25 AND every(greatest(id % 4 - 1, 0) = part.zone)', "
        f"'vertices', {PARTS}",
        "0.3.0",
    ),
    (
        "assign",
        "too few moves",
        f"'edges', NULL, 'vertices', {PARTS}, 'id % 20', max_moved => 'count(*) <= {{n}} / 4'",
        "0.3.0",
    ),
    (
        "assign",
        "too many pins",
        f"'edges', NULL, 'vertices', {PARTS}, pinned => 'nullif(id % 2, 1)'",
        "0.3.0",
    ),
]


def refusal(query: str, nedges: int, since: str, random: Random) -> Call:
    shape = random.choice(["ring", "ladder", "grid"])
    graph = draw_graph(random, SHAPES[shape], nedges)
    setup = [tables.edges(graph), tables.vertices(graph.nvertices)]
    setup.append("CREATE VIEW many AS SELECT generate_series(1, 30000) AS id")
    about = f"{shape}, {graph.nvertices} vertices"
    return Call(setup, query.format(n=graph.nvertices), about, refused=True, since=since)


def cases(data: Optional[Path]) -> Iterator[Case]:
    for listed, nedges in ((BAD_INPUT, 60_000), (IMPOSSIBLE, 4000)):
        for name, title, arguments, since in listed:
            query = f"SELECT * FROM ssfm_{name}({arguments})"
            yield Case(f"ssfm_{name}", f"refuses {title}", partial(refusal, query, nedges, since))
