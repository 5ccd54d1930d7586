"""Answers on public data, from an independent solver. Needs scripts/test --data=FOLDER."""

from decimal import Decimal
from pathlib import Path

import networkx
import pytest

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
    assert db.run(query.format("ssfm_minimize", 20))[0] == twenty
    assert db.run(query.format("ssfm_extreme_sets", 100))[0][1:] == extreme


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
    load_graph(load, "pegase2869")
    load("pegase2869", "vertices", id="int")
    query = "SELECT shortfall::text, size FROM ssfm_shortfalls('edges', %s, 'vertices')"
    assert db.run(query, "1.25 * load_mw - gen_mw") == []
    assert db.run(query, "1.5 * load_mw - gen_mw") == [("2997.06", 506), ("212.685", 22)]


def test_knapsack_on_a_grid(db, load):
    load("rte6515", "edges", "int", weight="numeric")
    load("rte6515", "vertices", id="int")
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
