"""Answers on public data, from an independent solver. Needs scripts/test --data=FOLDER."""

import re
from decimal import Decimal
from pathlib import Path

import networkx
import pytest

from manual import last_query, section
from support import REPOSITORY

CHEAPEST = REPOSITORY / "docs/cheapest.md"

# Value and sets at count(*) <= 1; value, sets and members at 20; extreme sets and members at 100.
GRAPHS = {
    "ieee118": ((135, 1), (135, 1, 1), (3, 6)),
    "pegase2869": ((244, 1), (244, 1, 1), (634, 1682)),
    "rte6515": ((20, 1), (20, 1, 1), (1572, 4233)),
    "pegase9241": ((Decimal("4.227"), 1), (Decimal("4.227"), 1, 1), (2845, 8359)),
    "openflights": ((1, 31), (0, 6, 26), (10, 39)),
    "email_eu_core": ((1, 95), (1, 95, 95), (0, 0)),
    "ego_facebook": ((1, 75), (1, 75, 75), (0, 0)),
    "ca_condmat": ((1, 2373), (0, 565, 1749), (691, 2387)),
    "email_enron": ((1, 11211), (0, 1064, 2996), (1261, 4070)),
    "road_luxembourg": ((1, 3939), (1, 4053, 4876), (128, 1381)),
}


@pytest.fixture
def load(request, db):
    data = request.config.getoption("--data") or pytest.skip("no --data folder")

    def load_table(name, file, column_type="numeric", **types):
        with open(Path(data) / name / f"{file}.csv") as stream:
            names = stream.readline().strip().split(",")
            columns = ", ".join(f"{name} {types.get(name, column_type)}" for name in names)
            db.run(f'CREATE TABLE "{file}" ({columns})')
            db.cursor.copy_expert(f'COPY "{file}" FROM STDIN (FORMAT csv)', stream)

    return load_table


@pytest.mark.parametrize("name", GRAPHS)
def test_graph(db, load, name):
    load_graph(load, name)
    single, twenty, extreme = GRAPHS[name]
    query = "SELECT min(value), count(*), coalesce(sum(size), 0) FROM {}('edges', 'count(*) <= {}')"
    assert db.run(query.format("ssfm_minimize", 1))[0][:2] == single
    assert db.run(f"SELECT min(value), count(*), sum(size) FROM ({readme_call()}) AS s") == [twenty]
    assert db.run(query.format("ssfm_extreme_sets", 100))[0][1:] == extreme


def readme_call():
    readme = (REPOSITORY / "README.md").read_text()
    assert re.search(r"ssfm_\w+", readme)[0] == "ssfm_minimize"
    return last_query(readme)


def test_the_readmes_first_call_is_the_one_with_known_answers():
    """Runs without the data too."""
    assert readme_call() == "SELECT * FROM ssfm_minimize('edges', 'count(*) <= 20')"


def load_grid(load, name):
    load_graph(load, name)
    load(name, "vertices", id="int")


def load_graph(load, name):
    load(name, "edges", "text" if name == "openflights" else "int", weight="numeric")


@pytest.mark.parametrize(
    "name, member, other, value, size",
    [
        ("openflights", "JFK", "SYD", 368, 3206),
        ("openflights", "ANC", "LHR", 36, 116),
        ("ieee118", "100", "12", 724, 12),
    ],
)
def test_separate(db, load, name, member, other, value, size):
    load_graph(load, name)
    query = "SELECT value, size FROM ssfm_separate('edges', %s, %s)"
    assert db.run(query, [member], [other]) == [(value, size)]


@pytest.mark.parametrize(
    "name, member, chain",
    [
        (
            "openflights",
            "ANC",
            "1:118 2:112 7:92 11:84 13:81 19:75 26:69 37:63 39:62 62:52 89:42 116:36 3231:0",
        ),
        ("openflights", "PPT", "1:75 5:67 16:46 18:43 27:34 3231:0"),
        ("rte6515", "4647", "1:2186 2:910 8:167"),
        ("ieee118", "100", "1:1175 11:759 12:724"),
    ],
)
def test_around(db, load, name, member, chain):
    load_graph(load, name)
    query = "SELECT string_agg(size || ':' || value, ' ') FROM ssfm_around('edges', %s)"
    assert db.value(query, [member]) == chain


def test_shortfalls(db, load):
    load_grid(load, "pegase2869")
    query = "SELECT shortfall::text, size FROM ssfm_shortfalls('edges', %s, 'vertices')"
    assert db.run(query, "1.25 * load_mw - gen_mw") == []
    assert db.run(query, "1.5 * load_mw - gen_mw") == [("2997.06", 506), ("212.685", 22)]


def test_knapsack_on_a_grid(db, load):
    load_grid(load, "rte6515")
    query = "SELECT * FROM ssfm_minimize('edges', 'sum(load_mw) <= 500', 'vertices')"
    rows = db.run(query)
    assert [(value, size) for _, value, size, _ in rows] == [(20, 1)]
    db.run("SET ssfm.engine = reference")
    assert db.run(query) == rows


@pytest.mark.parametrize(
    "name, dropped, model, limit, bits, column",
    [
        ("breast_cancer", "diagnosis", "gaussian", 15, 1.005017976, "smoothness_se"),
        ("mushroom", "veil_type", "discrete", 11, 0.168697579, "gill_attachment"),
    ],
)
def test_information(db, load, name, dropped, model, limit, bits, column):
    load(name, "table", "float8" if model == "gaussian" else "text", diagnosis="text")
    db.run(f'ALTER TABLE "table" DROP COLUMN {dropped}')
    query = "SELECT value, members FROM ssfm_minimize_information('\"table\"', %s, model => %s)"
    rows = db.run(query, f"count(*) <= {limit}", model)
    assert rows == [(pytest.approx(bits, abs=1e-9), [column])]


def test_pocket(db, load):
    load_graph(load, "ego_facebook")
    assert db.value("SELECT min(ratio) FROM ssfm_pockets('edges', 'count(*) <= 500')") <= 7 / 205


@pytest.mark.parametrize("name", ["ego_facebook", "email_eu_core"])
def test_cuts_are_the_bridges(db, load, name):
    load_graph(load, name)
    graph = networkx.Graph(db.run("SELECT source, target FROM edges"))
    sides = db.run("SELECT members::int[] FROM ssfm_all_cuts('edges', 1000)")
    cuts = [frozenset(*networkx.edge_boundary(graph, side)) for (side,) in sides]
    assert len(cuts) == len(set(cuts)) and set(cuts) == set(map(frozenset, networkx.bridges(graph)))


@pytest.mark.parametrize("name", ["ieee118", "pegase2869", "rte6515"])
def test_the_manuals_table_of_real_grids(db, load, name):
    load_grid(load, name)
    summary = """SELECT size, round(sum(load_mw)), round(value)
        FROM ({} LIMIT 1) AS found JOIN vertices ON id = ANY (members::int[])
        GROUP BY size, value"""
    cheapest = "SELECT * FROM ssfm_minimize('edges', 'count(*) <= 20')"
    pockets = "SELECT * FROM ssfm_pockets('edges', 'count(*) <= 20', 'vertices', 'sum(load_mw)')"
    extreme = """SELECT size, value, members
        FROM ssfm_extreme_sets('edges', 'count(*) <= 20') JOIN vertices ON id = ANY (members::int[])
        GROUP BY size, value, members ORDER BY value / nullif(sum(load_mw), 0)"""
    (row,) = re.findall(rf"^\| {name} (.*)", section(CHEAPEST, "On real grids"), re.MULTILINE)
    shown = tuple(map(int, re.findall(r"\d+", row.replace(",", ""))))
    found = [db.run(summary.format(call))[0] for call in (cheapest, pockets, extreme)]
    assert sum(found, ()) == shown

    # Leaving out the unloaded buses only leads to another single bus.
    loaded = "SELECT size FROM ssfm_minimize('edges', %s, 'vertices')"
    assert db.run(loaded, "count(*) <= 20 AND every(load_mw > 0)") == [(1,)]


def least_island_cut(lines, surplus, pins):
    """A proved lower bound: the optimum of an integer program that lets islands be in pieces."""
    import numpy
    from scipy.optimize import Bounds, LinearConstraint, milp

    # A variable for each bus in each island, and then one for each line that is opened.
    islands = sorted(set(pins.values()))
    pairs = [(bus, island) for bus in surplus for island in islands]
    unit = numpy.eye(len(pairs) + len(lines))
    is_in, is_open = dict(zip(pairs, unit)), unit[-len(lines) :]

    one_island = [sum(is_in[bus, island] for island in islands) for bus in surplus]
    pinned = [is_in[pin] for pin in pins.items()]
    balanced = [sum(surplus[bus] * is_in[bus, island] for bus in surplus) for island in islands]
    opened = [
        is_open[line] - is_in[source, island] + is_in[target, island]
        for line, (source, target, _) in enumerate(lines)
        for island in islands
    ]
    result = milp(
        numpy.array([weight for _, _, weight in lines]) @ is_open,
        constraints=[
            LinearConstraint(one_island + pinned, 1, 1),
            LinearConstraint(balanced + opened, 0),
        ],
        bounds=Bounds(0, 1),
        integrality=1,
        options={"mip_rel_gap": 0},
    )
    assert result.success
    return result.mip_dual_bound


def test_the_manuals_islands_are_optimal_on_ieee118(db, load):
    load_grid(load, "ieee118")
    db.run(
        """CREATE VIEW lines AS TABLE edges;
        CREATE VIEW buses AS SELECT *, CASE WHEN gen_mw = 0 THEN NULL
            WHEN id <= 31 THEN 'a' WHEN id <= 80 THEN 'b' ELSE 'c' END AS island FROM vertices"""
    )
    lines = db.run("SELECT source, target, weight::float8 FROM lines")
    surplus = dict(db.run("SELECT id, (gen_mw - load_mw)::float8 FROM buses"))
    pins = dict(db.run("SELECT id, island FROM buses WHERE island IS NOT NULL"))
    call = last_query(section(REPOSITORY / "docs/territories.md", "Islands of a power grid"))
    islands = {island: set(map(int, buses)) for island, buses in db.run(call)}

    graph = networkx.Graph([line[:2] for line in lines])
    assert networkx.community.is_partition(graph, islands.values())
    assert len(pins) == 19 and all(bus in islands[island] for bus, island in pins.items())
    for buses in islands.values():
        assert len(buses) >= 27 and networkx.is_connected(graph.subgraph(buses))
        assert sum(surplus[bus] for bus in buses) >= 0
    cut = sum(w for a, b, w in lines if not any({a, b} <= buses for buses in islands.values()))
    assert cut == 1611 == pytest.approx(least_island_cut(lines, surplus, pins))

    limits = re.search(r"'(connected.*?)'", call)[1]
    unpinned = "SELECT size FROM ssfm_partition('lines', %s, 'buses', parts => 3) ORDER BY size"
    assert db.run(unpinned, limits) == [(1,), (1,), (116,)]
