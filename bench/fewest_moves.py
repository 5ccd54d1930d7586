"""Rebalancing without edges, beside the fewest moves by a minimum-cost flow."""

from dataclasses import dataclass
from random import Random
from typing import Any, Callable

import networkx

import planted
import report
from database import Database


@dataclass
class Fleet:
    """A vertex has a start, a value that `count_per` limits, and a zone that it may need."""

    subject_to: str
    rows: list[tuple[int, int, int, int]]
    rooms: list[int]
    most_per_value: int
    nzones: int = 1

    def tables(self) -> list[tuple[str, str, list[Any]]]:
        parts = [(part, room, part % self.nzones) for part, room in enumerate(self.rooms)]
        return [
            ("edges", "source int, target int", []),
            ("vertices", "id int, start int, value int, zone int", self.rows),
            ("parts", "id int, room int, zone int", parts),
        ]

    def query(self) -> str:
        call = f"'edges', '{self.subject_to}', 'vertices', 'parts', 'start', move_cost => '1'"
        return f"SELECT count(*) FILTER (WHERE moved) FROM ssfm_assign({call})"

    def fewest_moves(self) -> int:
        """Each vertex flows through its value in some part, and on through that part."""
        network = networkx.DiGraph()
        network.add_node("sink", demand=len(self.rows))
        for part, room in enumerate(self.rooms):
            network.add_edge(("part", part), "sink", capacity=room)
        for v, start, value, zone in self.rows:
            network.add_node(v, demand=-1)
            for part in range(len(self.rooms)):
                if zone < 0 or (part - zone) % self.nzones < 2:
                    network.add_edge(v, (value, part), weight=part != start)
                    network.add_edge((value, part), ("part", part), capacity=self.most_per_value)
        return int(networkx.min_cost_flow_cost(network))


APART = "count(*) <= part.room AND count_per(value) <= {}"


def replicas(random: Random, before: int, after: int, n: int) -> Fleet:
    """Three copies of each value, apart."""
    homes = [part for _ in range(n // 3) for part in random.sample(range(before), 3)]
    rows = [(v, home, v // 3, -1) for v, home in enumerate(homes)]
    return Fleet(APART.format(1), rows, [-(-len(rows) // after)] * after, 1)


def topics(random: Random, before: int, after: int, n: int) -> Fleet:
    """Each topic must be as even as it can."""
    each = random.randint(1, 6)
    rows = [(v, random.randrange(before), v // (each * after), -1) for v in range(n)]
    return Fleet(APART.format(each), rows, [-(-n // after)] * after, each)


def zones(random: Random, before: int, after: int, n: int) -> Fleet:
    """Each may be in its zone or the next, so that load must pass through parts that are full."""
    nzones = min(after, random.randint(4, 8))
    homes = [v % after for v in range(n)]
    needs = [(home - random.randrange(2)) % nzones for home in homes]
    starts = [
        (home - 1) % after
        if home % nzones != need and home % after < after // 2 and random.random() < 0.5
        else home
        for home, need in zip(homes, needs)
    ]
    rows = [(v, starts[v], v, needs[v]) for v in range(n)]
    near = f"every((part.zone - zone + {nzones}) % {nzones} < 2)"
    return Fleet(f"count(*) <= part.room AND {near}", rows, [-(-n // after)] * after, 1, nzones)


KINDS: dict[str, Callable[[Random, int, int, int], Fleet]] = {
    "replicas": replicas,
    "topics": topics,
    "zones": zones,
}


def draw(kind: str, seed: int) -> Fleet:
    """Nodes are added, or for one seed in four some are drained."""
    random = Random(seed)
    before = random.randint(6, 30)
    after = before + (random.randint(1, 6) if seed % 4 else -random.randint(1, 2))
    return KINDS[kind](random, before, after, random.choice([300, 1000, 3000, 6000]))


def run(database: Database) -> None:
    """The search was tuned on seeds under 400."""
    report.table("Moves over the fewest", "Kind", "Cases", "Mean", "Worst")
    for kind in KINDS:
        ratios = []
        for seed in range(600, 624):
            fleet = draw(kind, seed)
            for table in fleet.tables():
                planted.store(database.cursor, *table)
            ratios.append(database.run(fleet.query())[0] / fleet.fewest_moves())
        report.row(kind, len(ratios), f"{sum(ratios) / len(ratios):.3f}", f"{max(ratios):.3f}")
