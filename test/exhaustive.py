"""Answers by trying every set, and seeded inputs to try them on."""

from decimal import Decimal, getcontext
from itertools import combinations


getcontext().prec = 100


def subsets(items):
    items = sorted(items)
    sizes = range(1, len(items) + 1)
    return [frozenset(chosen) for size in sizes for chosen in combinations(items, size)]


def cut_value(edges, members):
    """Each edge is its pins and its weight."""
    return sum(weight for pins, weight in edges if 0 < len(members & set(pins)) < len(set(pins)))


def minimal_minimizers(values, feasible):
    """`values` is by set. Returns the least value of a feasible set, and the minimal such sets."""
    least, found = None, []
    for members in sorted(values, key=lambda members: (values[members], len(members))):
        if found and values[members] > least:
            break
        if not any(smaller <= members for smaller in found) and feasible(members):
            least = values[members]
            found.append(members)
    return least, sorted(map(sorted, found))


def expected_rows(values, feasible):
    least, sets = minimal_minimizers(values, feasible)
    return [(i, least, len(found), list(map(str, found))) for i, found in enumerate(sets, 1)]


def random_edges(random, n, hyper=False):
    """Planted groups, with ties, zero weights and parallel edges."""
    order = random.sample(range(n), n)
    size = random.randint(2, n - 1)
    unit = random.choice([Decimal(1), Decimal("0.1")])
    edges = []
    for start in range(0, n, size):
        group = order[start : start + size]
        for _ in range(len(group) * random.randint(1, 4) if len(group) > 1 else 0):
            pins = random.sample(group, random.randint(2, min(len(group), 4)) if hyper else 2)
            edges.append((pins, unit * random.randint(1, 3)))
    for _ in range(random.randint(1, n)):
        edges.append((random.sample(order, 3 if hyper else 2), unit * random.randint(0, 2)))
    return edges
