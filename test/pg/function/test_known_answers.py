"""Answers on public data, from an independent solver. Needs scripts/test --data=FOLDER."""

from decimal import Decimal
from pathlib import Path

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
    load(name, "edges", "text" if name == "openflights" else "int", weight="numeric")
    single, twenty, extreme = GRAPHS[name]
    query = "SELECT min(value), count(*), coalesce(sum(size), 0) FROM {}('edges', 'count(*) <= {}')"
    assert db.run(query.format("ssfm_minimize", 1))[0][:2] == single
    assert db.run(query.format("ssfm_minimize", 20))[0] == twenty
    assert db.run(query.format("ssfm_extreme_sets", 100))[0][1:] == extreme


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
