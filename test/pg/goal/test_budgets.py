"""Soft limits under max_moved, on fleets whose least excess is known."""

from random import Random

import pytest

CALL = """SELECT * FROM ssfm_assign('calls', %s, 'tenants', 'shards', 'shard', max_moved => %s,
    objective => 'excess(sum(gb) <= part.gb) + 10 * excess(sum(cpu) <= part.cpu), cut()')"""


def removed(db, tenants, shards, budget, hard=None):
    db.run(
        """CREATE TABLE tenants (id int, gb int, cpu int, shard int);
        CREATE TABLE shards (id int, gb int, cpu int);
        CREATE VIEW calls AS SELECT a.id AS source, b.id AS target
            FROM tenants a JOIN tenants b ON b.id = a.id + 1"""
    )
    db.fill("tenants", [(id, *tenant) for id, tenant in enumerate(tenants)])
    db.fill("shards", [(id, *shard) for id, shard in enumerate(shards)])
    db.run(CALL, hard, budget)
    return db.value("SELECT before - after FROM ssfm_last_goals() WHERE priority = 1")


def crowd(random, count, shard):
    sizes = (1 + int(random.lognormvariate(2, 1.2)) for _ in range(count))
    return [(gb, random.randint(0, 5), shard) for gb in sizes]


def totals(tenants):
    return sum(gb for gb, _, _ in tenants), sum(cpu for _, cpu, _ in tenants)


@pytest.mark.parametrize("nshards", [10, 300])
def test_a_count_of_moves_goes_to_the_largest(db, nshards):
    """Half the shards are to be drained, and only the last has room."""
    random = Random(nshards)
    tenants = [t for shard in range(nshards // 2) for t in crowd(random, 6000 // nshards, shard)]
    shards = [(0, 0)] * (nshards - 1) + [totals(tenants)]
    best = sum(sorted(gb + 10 * cpu for gb, cpu, _ in tenants)[-40:])
    assert removed(db, tenants, shards, "count(*) <= 40") >= 0.99 * best


def test_a_sum_of_moves_goes_to_the_densest(db):
    tenants = [t for shard in range(4) for t in crowd(Random(shard), 800, shard)]
    best, left = 0, 1000
    for gb, cpu, _ in sorted(tenants, key=lambda tenant: -tenant[1] / tenant[0]):
        best, left = best + min(left, gb) / gb * (gb + 10 * cpu), max(left - gb, 0)
    assert removed(db, tenants, [(0, 0)] * 4 + [totals(tenants)], "sum(gb) <= 1000") >= 0.99 * best


def test_small_tenants_make_way_for_large_ones(db):
    """The one shard with disk to spare has no cores, until its busy little tenants leave."""
    tenants = [(40, 1, 0)] * 1000 + [(1, 2, 1)] * 20 + [(10, 0, 1)] * 1000 + [(10, 0, 2)] * 1000
    shards = [(39_000, 1000), (20_000, 40), (10_020, 1000)]
    assert removed(db, tenants, shards, "sum(gb) <= 1013") >= 0.97 * 1000


@pytest.mark.parametrize("hard", [None, "sum(gb) <= greatest(1.2 * part.gb, 3000)"])
def test_a_tenant_that_has_outgrown_its_shard_displaces_others(db, hard):
    crowds = [crowd(Random(shard), 250, shard) for shard in range(1, 13)]
    shards = [(2400, 0)] + [(totals(own)[0] + 250, 2 * totals(own)[1]) for own in crowds]
    tenants = [(3000, 0, 0)] + [tenant for own in crowds for tenant in own]
    assert removed(db, tenants, shards, "sum(gb) <= 5800", hard) >= 0.97 * 600
