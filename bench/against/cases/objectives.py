"""Information, distance, and functions of one's own."""

from functools import partial
from pathlib import Path
from random import Random
from typing import Iterator, Optional

from against import tables
from against.case import Call, Case, literal, select
from against.shapes import SHAPES, WEIGHTS, draw_graph, generator

INFORMATION, OWN = "ssfm_minimize_information", "ssfm_minimize_function"
# The last digits of a float depend on the order of its sums.
ROUNDED = """
    SELECT string_agg(concat(set_id, ' ', round(value::numeric, 6), ' ', members), '; ')
    FROM answer"""

CUT = "SELECT coalesce(sum(weight), 0) FROM edges WHERE"
LEAVING = f"{CUT} (source = ANY (a)) <> (target = ANY (a))"
# Each kind's arguments and body.
OBJECTIVES = {
    "symmetric": ("a bigint[]", LEAVING),
    "posimodular": ("a bigint[]", f"SELECT ({LEAVING}) + 9 * cardinality(a)"),
    "connectivity": ("a bigint[]", f"{CUT} source = ANY (a) OR target = ANY (a)"),
    "pairwise": (
        "a bigint[], b bigint[]",
        f"{CUT} source = ANY (a) AND target = ANY (b) OR source = ANY (b) AND target = ANY (a)",
    ),
}


def information(model: str, ncolumns: int, nrows: int, random: Random) -> Call:
    """Each column is one of a few hidden factors, with noise."""
    numbers = generator(random)
    factors = numbers.integers(0, 3, (nrows, 6))[:, numbers.integers(0, 6, ncolumns)]
    noise = numbers.random(factors.shape)
    samples = factors + (noise if model == "gaussian" else noise < 0.05)
    columns = ", ".join(f"c{number} float8" for number in range(ncolumns))
    limit = f"count(*) <= {random.randint(2, ncolumns // 2)}"
    query = select(INFORMATION, "samples", limit, model=model)
    return Call([tables.listed("samples", columns, samples.tolist())], query, reading=ROUNDED)


def real_information(file: Path, unused: str, model: str, random: Random) -> Call:
    setup = [tables.from_csv("samples", file), f"ALTER TABLE samples DROP {unused}"]
    query = select(INFORMATION, "samples", f"count(*) <= {random.randint(3, 11)}", model=model)
    return Call(setup, query, reading=ROUNDED)


def distance(shape: str, weights: str, random: Random) -> Call:
    graph = draw_graph(random, SHAPES[shape], 1500)
    edges = tables.edges(graph, WEIGHTS[weights](generator(random), len(graph.edges)))
    limit = f"count(*) <= {random.randint(2, 20)}"
    return Call([edges], select("ssfm_minimize_distance", "edges", limit))


def own(kind: str, random: Random) -> Call:
    graph = draw_graph(random, SHAPES["regular"], 60)
    edges = tables.edges(graph, WEIGHTS["integers"](generator(random), len(graph.edges)))
    arguments, body = OBJECTIVES[kind]
    function = f"""
        CREATE FUNCTION objective({arguments}) RETURNS bigint STABLE LANGUAGE sql
        AS {literal(body)}"""
    signature = f"objective({', '.join(['bigint[]'] * arguments.count('[]'))})"
    query = select(OWN, signature, f"count(*) <= {random.randint(2, 12)}", "vertices", kind)
    setup = [edges, tables.vertices(graph.nvertices), function]
    return Call(setup, query, reading=ROUNDED, since="0.4.0" if kind == "connectivity" else "0.1.0")


def with_lookups(random: Random) -> Call:
    """A query on a partitioned table runs for each vertex."""
    graph = draw_graph(random, SHAPES["grid"], 20_000)
    partitions = "".join(
        f"CREATE TABLE t{k} PARTITION OF t FOR VALUES IN ({k});" for k in range(100)
    )
    lookup = f"""
        CREATE TABLE t (k bigint, x int) PARTITION BY LIST (k); {partitions}
        INSERT INTO t SELECT k, 1 + k % 3 FROM generate_series(0, 99) k;
        CREATE FUNCTION x_of(id bigint) RETURNS int STABLE LANGUAGE sql
        AS 'SELECT x FROM t WHERE k = id % 100'"""
    return Call(
        [tables.edges(graph), lookup], select("ssfm_minimize", "edges", "sum(x_of(id)) <= 5")
    )


def cases(data: Optional[Path]) -> Iterator[Case]:
    yield Case("ssfm_minimize", "a function that reads a table", with_lookups)
    for model, ncolumns, nrows in [
        ("gaussian", 120, 400),
        ("gaussian", 12, 10_000),
        ("discrete", 30, 1000),
        ("discrete", 8, 20_000),
    ]:
        recipe = partial(information, model, ncolumns, nrows)
        yield Case(INFORMATION, f"{model}, {ncolumns} columns", recipe)
    real = [("breast_cancer", "diagnosis", "gaussian"), ("mushroom", "veil_type", "discrete")]
    for name, unused, model in real:
        if data and (file := data / name / "table.csv").exists():
            yield Case(INFORMATION, f"real {name}", partial(real_information, file, unused, model))
    for shape, weights in [("ring", "unit"), ("grid", "floats"), ("hubs", "integers")]:
        recipe = partial(distance, shape, weights)
        yield Case("ssfm_minimize_distance", f"{shape} ({weights})", recipe)
    for kind in OBJECTIVES:
        yield Case(OWN, kind, partial(own, kind))
