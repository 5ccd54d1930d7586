"""Seeded graphs with many rows for each vertex, which thinning can shrink."""

import terms

BULK = 150
HUNG = 40


def fill_dense(db, random, draw=lambda random: 1, table="edges", nrows=40_000):
    """A dense bulk with small groups hung on it. The groups have the low ids, as terms expect."""
    hung = random.sample(range(HUNG), HUNG)
    edges, weights = [], [draw(random) for _ in range(8)]
    while hung:
        size = random.randint(1, 6)
        group, hung = hung[:size], hung[size:]
        for _ in range(len(group) * random.randint(3, 6) if len(group) > 1 else 0):
            edges.append((*random.sample(group, 2), random.choice(weights)))
        for _ in range(random.randint(2, 3)):
            edges.append((random.choice(group), HUNG + random.randrange(BULK), weights[0]))
    db.fill(table, edges)
    db.run(
        f"""SELECT setseed({random.random()});
        INSERT INTO {table}
        SELECT {HUNG} + floor(random() * {BULK}), {HUNG} + floor(random() * {BULK}),
            (%s::numeric[])[1 + i %% 8] FROM generate_series(1, {nrows}) AS i""",
        weights,
    )


def fill_vertices(db, random):
    """The last endpoint is left outside."""
    rows = [tuple(terms.random_vertex(random, v).values()) for v in range(HUNG + BULK - 1)]
    db.fill("vertices", random.sample(rows, len(rows)))
    db.fill("others", [random.sample(range(HUNG), 2) for _ in range(300)])
