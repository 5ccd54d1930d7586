"""ssfm_pockets: its promises against exhaustive search, and the groups that it must find."""

from fractions import Fraction
from itertools import combinations

import networkx
import pytest

from exhaustive import DRAWS, Case, NumberCase, cut_value, subsets

pytestmark = pytest.mark.sampled


def valid_pockets(vertices, edges, budget, feasible):
    """Every set that may be a row, with its ratio."""
    ratios = {s: Fraction(cut_value(edges, s)) / budget(s) for s in subsets(vertices) if budget(s)}
    graph = networkx.empty_graph(vertices)

    def is_connected(members):
        inside = graph.subgraph(members).copy()
        for pins, weight in edges:
            inside.add_edges_from(combinations(members.intersection(pins) if weight else [], 2))
        return networkx.is_connected(inside)

    return {
        s: ratio
        for s, ratio in ratios.items()
        if len(s) > 1 and 2 * budget(s) <= budget(vertices)
        if all(ratios.get(subset, ratio) >= ratio for subset in subsets(s))
        if feasible(s) and is_connected(s)
    }


def check(rows, valid, edges, budget):
    """Returns whether the first row is the sparsest that exists."""
    sets = [frozenset(map(int, row[-1])) for row in rows]
    assert len(frozenset().union(*sets)) == sum(map(len, sets)) and set(sets) <= set(valid)
    assert rows == [
        (
            i,
            pytest.approx(float(valid[s]), rel=1e-14, abs=0),
            budget(s),
            cut_value(edges, s),
            len(s),
            list(map(str, sorted(s))),
        )
        for i, s in enumerate(sorted(sets, key=lambda s: (valid[s], min(s))), 1)
    ]
    return bool(sets) and valid[sets[0]] == min(valid.values())


@pytest.mark.parametrize("hyper", [False, True])
def test_under_every_term(term_db, hyper):
    outcomes = []
    for seed in range(400):
        case = Case(term_db, seed, hyper, most=9)
        text, feasible = case.constraint()

        def budget(members):
            return Fraction(sum(case.rows[v]["load"] if seed % 2 else 1 for v in members))

        query = "SELECT * FROM ssfm_pockets(%s, %s, 'vertices', %s)"
        rows = term_db.run(query, case.table, text, "sum(load)" if seed % 2 else None)
        valid = valid_pockets(case.listed, case.edges, budget, feasible)
        is_best = check(rows, valid, case.edges, budget)
        outcomes += [is_best] if valid else []
    print(f"{sum(outcomes)} of {len(outcomes)} start with the sparsest")
    assert len(outcomes) > 100 and sum(outcomes) >= 0.9 * len(outcomes)


@pytest.mark.parametrize("draw", DRAWS)
def test_any_numbers(db, draw):
    nrows = 0
    for seed in range(50):
        case = NumberCase(db, seed, draw, hyper=seed % 3 == 0)
        rows = db.run("SELECT * FROM ssfm_pockets('edges', NULL, 'vertices', 'sum(amount)')")
        check(
            rows,
            valid_pockets(frozenset(case.amounts), case.edges, case.total, bool),
            case.edges,
            case.total,
        )
        nrows += len(rows)
    assert nrows > 5


@pytest.mark.parametrize("constraint", [None, "count(*) <= 40", "max(id) - min(id) < 100"])
def test_hung_cliques_and_islands(db, constraint):
    graph = networkx.random_regular_graph(8, 20000, seed=1)
    cliques = [range(20000 + 12 * number, 20012 + 12 * number) for number in range(10)]
    for links, clique in enumerate(cliques):
        graph.add_edges_from(combinations(clique, 2))
        graph.add_edges_from((clique[i], 97 * (10 * links + i)) for i in range(links))
    db.run("CREATE TABLE links (source int, target int)")
    db.fill("links", list(graph.edges))
    rows = db.run(
        "SELECT value, members::int[] FROM ssfm_pockets('links', %s) LIMIT 10", constraint
    )
    assert rows == [(links, list(clique)) for links, clique in enumerate(cliques)]


@pytest.mark.parametrize("rows, budget", [(0, "count(*)"), (1, "count(*)"), (9, "sum(0)")])
def test_no_room_for_a_pocket(db, rows, budget):
    edges = f"SELECT i AS source, i + 1 AS target FROM generate_series(1, {rows}) AS i"
    assert db.run("SELECT * FROM ssfm_pockets(%s, budget => %s)", edges, budget) == []
