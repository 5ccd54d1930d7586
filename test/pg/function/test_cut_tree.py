"""ssfm_cut_tree against exhaustive search, and against single flows on larger graphs."""

from fractions import Fraction
from itertools import combinations
from random import Random

import networkx
import pytest

from exhaustive import DRAWS, NumberCase, cut_value, subsets

pytestmark = pytest.mark.sampled

SHAPES = {
    "sparse": lambda seed: networkx.gnm_random_graph(400, 520, seed),
    "hubs": lambda seed: networkx.powerlaw_cluster_graph(300, 2, 0.8, seed),
    "grid": lambda seed: networkx.grid_2d_graph(6, 70),
    "ring": lambda seed: networkx.cycle_graph(1500),
    "path": lambda seed: networkx.path_graph(500),
    "caves": lambda seed: networkx.relaxed_caveman_graph(50, 6, 0.1, seed),
}
WEIGHTS = {
    "equal": lambda random, i: 1,
    "few": lambda random, i: random.randint(0, 3),
    "scales": lambda random, i: random.randint(1, 10 ** random.randint(0, 19)),
    "rising": lambda random, i: 1 + i,
}


def read_tree(db):
    """Checks that each row's subtree has its value, so no pair's cut is above the tree's."""
    rows = db.run("SELECT id::int, parent::int, value FROM ssfm_cut_tree('edges')")
    edges = db.run("SELECT source, target, weight::text::numeric FROM edges")
    edges = [({a, b}, Fraction(weight)) for a, b, weight in edges]
    tree = networkx.empty_graph([row[0] for row in rows], networkx.DiGraph)
    tree.add_weighted_edges_from((parent, v, Fraction(value)) for v, parent, value in rows[1:])
    assert list(tree) == sorted(set().union(*(pins for pins, _ in edges)))
    assert rows[0][1:] == (None, None) and networkx.is_arborescence(tree)
    for _, v, value in list(tree.edges(data="weight"))[:: 1 + len(rows) // 100]:
        assert cut_value(edges, networkx.descendants(tree, v) | {v}) == value
    return rows, tree.to_undirected(), edges


@pytest.mark.parametrize("draw", DRAWS)
def test_every_pair_equals_exhaustive_search(db, draw):
    for seed in range(40):
        NumberCase(db, seed, draw, hyper=False)
        _, tree, edges = read_tree(db)
        cuts = {side: cut_value(edges, side) for side in subsets(set(tree))}
        for a, b in combinations(tree, 2):
            path = networkx.shortest_path(tree, a, b)
            least = min(tree.edges[step]["weight"] for step in zip(path, path[1:]))
            assert least == min(v for side, v in cuts.items() if a in side and b not in side), seed


@pytest.mark.parametrize("shape", SHAPES)
def test_larger_graphs_equal_single_flows(db, shape):
    db.run("CREATE TABLE edges (source int, target int, weight numeric)")
    for seed, weight in enumerate(WEIGHTS.values()):
        random = Random(seed)
        pairs = networkx.convert_node_labels_to_integers(SHAPES[shape](seed)).edges
        edges = [(a, b, weight(random, i)) for i, (a, b) in enumerate(pairs)]
        db.fill("edges", edges)
        rows, _, _ = read_tree(db)
        wrong = """SELECT count(*) FROM ssfm_cut_tree('edges') AS tree
            WHERE CASE WHEN parent IS NOT NULL THEN value <> (
                SELECT value FROM ssfm_separate('edges', ARRAY[tree.id], ARRAY[parent])) END"""
        assert db.value(wrong) == 0, seed
        db.fill("edges", [(b, a, w) for a, b, w in random.sample(edges, len(edges))])
        assert read_tree(db)[0] == rows, seed


def test_no_edges_and_hypergraphs(db):
    query = "SELECT * FROM ssfm_cut_tree(%s)"
    assert db.run(query, "SELECT 1 AS source, 2 AS target LIMIT 0") == []
    assert db.run(query, "SELECT 1 AS source, 1 AS target") == [("1", None, None)]
    assert db.error(query, "SELECT ARRAY[1, 2] AS members").pgcode == "0A000"
