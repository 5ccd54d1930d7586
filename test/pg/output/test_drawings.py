"""Drawings, as Graphviz renders them."""

from xml.etree import ElementTree

import pytest

from support import REPOSITORY, command

GRID = """SELECT v AS source, v + step AS target
    FROM generate_series(0, {0} * {0} - 1) AS v, unnest(ARRAY[1, {0}]) AS step
    WHERE v + step < {0} * {0} AND (step > 1 OR mod(v + 1, {0}) > 0)"""
CLIQUE = """SELECT a AS source, b AS target
    FROM generate_series(0, {0} - 1) AS a, generate_series(0, a - 1) AS b"""
NETS = "SELECT ARRAY[i, i + 1, i / 2, i / 3, i / 5] AS members FROM generate_series(0, {0}) AS i"
RED = "#c62828"


def labels_in(svg):
    return sorted(text.text for text in ElementTree.fromstring(svg).iterfind(".//{*}text"))


def render(db, call, *parameters):
    return command("dot", "-Tsvg", input=db.value(f"SELECT {call}", *parameters))


def line_colours(svg):
    lines = ElementTree.fromstring(svg).iterfind(".//{*}g[@class='edge']/{*}path")
    return [line.get("stroke") for line in lines]


def test_odd_ids_stay_text_in_a_drawing(db):
    ids = ['a"]; x -- y [label="', "\\N\\G\\", "<b>bold</b>", "&lt; &#65;", "{|}", "graph", "é"]
    db.run("CREATE TABLE edges AS SELECT 'hub' AS source, unnest(%s) AS target", ids)
    drawing = db.value("SELECT ssfm_dot('edges', %s, 2)", ids[:1])
    labels = labels_in(command("dot", "-Tsvg", input=drawing))
    assert labels == sorted(ids + ["hub", "1 member, cut value 1 over 1 edge"] + ["1"] * len(ids))


@pytest.mark.parametrize("encoding", ["UTF8", "SQL_ASCII"])
def test_labels_are_whole_characters_that_svg_allows(new_database, encoding):
    db, odd = new_database(f"ENCODING {encoding}"), "a\uffff\ufffeb"
    db.run("CREATE EXTENSION ssfm")
    db.run("CREATE TABLE edges AS SELECT %s AS source, %s AS target", "x" + "é" * 70, odd)
    labels = labels_in(
        command("dot", "-Tsvg", input=db.value("SELECT ssfm_dot('edges', %s)", [odd]))
    )
    assert labels[2:] == ["a\ufffd\ufffdb", "x" + "é" * 59 + "..."]


@pytest.mark.parametrize(
    "encoding, names",
    [
        ("UTF8", ["Zürich & Köln", "&#252;ü", "\u07ff", '\U0001f600 <b>"\\N" &amp; ]]>', "表示"]),
        ("SQL_ASCII", ["Zürich", "\U00020bb7"]),
        ("LATIN1", ["Zürich", "Ã¼"]),
        ("WIN1251", ["Москва", "№"]),
        ("EUC_JP", ["表示", "ｱ"]),
    ],
)
def test_drawings_are_ascii_and_render_the_text(new_database, encoding, names):
    db = new_database(f"ENCODING {encoding}")
    db.run("CREATE EXTENSION ssfm")
    db.run("CREATE TABLE edges AS SELECT 'hub' AS source, unnest(%s) AS target", names)
    db.run("SET client_encoding = %s", "LATIN1" if encoding == "UTF8" else encoding)
    legend = {f"{name} (1)" for name in names}
    for call, expected in [
        ("ssfm_dot('edges', '{hub}')", {*names}),
        ("ssfm_draw('edges', 'id')", {*names, *legend}),
        (
            "ssfm_draw('edges', 'id', x => 'length(id)', y => 'hashtext(id) / 1e9')",
            {*names, *legend},
        ),
    ]:
        drawing = db.value(f"SELECT {call}")
        assert drawing.isascii()
        assert expected <= set(labels_in(command("dot", "-Tsvg", input=drawing)))


@pytest.mark.parametrize(
    "encoding, spelling, shown",
    [("SQL_ASCII", r"Z\xfcr\xe9", "Züré"), ("WIN1252", r"\x81\x80", "\ufffd€")],
)
def test_bytes_that_are_no_character(new_database, encoding, spelling, shown):
    db = new_database(f"ENCODING {encoding}")
    db.run("CREATE EXTENSION ssfm")
    edges = f"SELECT 'hub' AS source, E'{spelling}' AS target"
    assert shown in labels_in(render(db, "ssfm_dot(%s, '{hub}')", edges))


def test_long_numbers_are_rounded_and_marked(db):
    for number, shown in [
        ("482.692997492992977892", "≈482.693"),
        ("1234567.8901", "1234567.8901"),
        ("1234567.890123", "≈1234568"),
        ("0.99999999999999", "≈1"),
        ("0.000123456789012", "≈0.000123457"),
        ("2.5e-30", "2.5e-30"),
        ("1e40 + 1e-40", "≈1e40"),
        ("123456789012345.5", "≈1.23457e14"),
    ]:
        edge = f"SELECT 1 AS source, 2 AS target, {number} AS weight"
        hyperedge = f"SELECT ARRAY[1, 2, 3] AS members, {number} AS weight"
        for call, edges, heading in [
            ("ssfm_dot(%s, '{1}')", edge, "1 member"),
            ("ssfm_dot(%s, '{1}')", hyperedge, "1 member"),
            ("ssfm_draw(%s, 'id')", edge, "2 parts"),
        ]:
            labels = labels_in(render(db, call, edges))
            assert {shown, f"{heading}, cut value {shown} over 1 edge"} <= set(labels)
    for label, shown in [("-id / 3.0", "≈-0.666667"), ("id + 1e15", "1000000000000002")]:
        assert shown in labels_in(render(db, "ssfm_draw(%s, 'id', NULL, %s)", edge, label))


def test_drawing_is_bounded_around_a_hub(db):
    star = "SELECT 0 AS source, i AS target, i AS weight FROM generate_series(1, 1000) AS i"
    labels = labels_in(command("dot", "-Tsvg", input=db.value("SELECT ssfm_dot(%s, '{0}')", star)))
    heaviest = [str(i) for i in range(993, 1001)]
    rest = ["0", "992 more neighbours", str(sum(range(993)))]
    assert labels == sorted(2 * heaviest + rest + ["1 member, cut value 500500 over 1000 edges"])


def test_drawing_has_a_colour_for_each_part(db):
    db.psql("--file", REPOSITORY / "examples/demo.sql")
    parts = "ARRAY(SELECT part FROM ssfm_partition('lines', 'count(*) <= 4') AS part)"
    svg = command("dot", "-Tsvg", input=db.value(f"SELECT ssfm_dot('lines', {parts})"))
    colours = {}
    for node in ElementTree.fromstring(svg).iterfind(".//{*}g[@class='node']"):
        colours.setdefault(node.find("{*}path").get("fill"), []).append(node.find("{*}text").text)
    assert sorted(colours.values()) == [
        row[0] for row in db.run(f"SELECT members FROM unnest({parts})")
    ]
    assert "3 parts, cut value 280 over 3 edges" in labels_in(svg)


def test_names_and_labels_stay_text_in_a_split(db):
    names = ['a"]; x', "\\N\\G\\", "<b>bold</b>", "&lt; &#65;", "]]>", "é"]
    db.run(
        """CREATE TABLE places AS
        SELECT i - 1 AS id, name FROM unnest(%s) WITH ORDINALITY AS t (name, i)""",
        names,
    )
    for more in ("", ", 'id', 'id * id'"):
        svg = render(db, f"ssfm_draw(%s, 'name', 'places', 'name'{more})", CLIQUE.format(6))
        assert {*names, *(f"{name} (1)" for name in names)} <= set(labels_in(svg))
    assert set(names) <= set(
        labels_in(render(db, "ssfm_draw(%s, 'name', 'places')", GRID.format(20)))
    )


def test_a_map_has_its_cut_on_top_and_says_what_it_lacks(db):
    call = "ssfm_draw(%s, 'nullif(id / 200, 0)', x => 'nullif(mod(id, 20), 19)', y => 'id / 20')"
    svg = render(db, call, GRID.format(20))
    assert labels_in(svg) == [
        "1 (200)",
        "1 part, cut value 20 over 20 edges",
        "Vertices not drawn, for want of coordinates: 20",
        "no part (200)",
    ]
    colours = line_colours(svg)
    assert colours.count(RED) == 19 and colours[-19:] == [RED] * 19 and len(colours) == 721
    assert db.error("SELECT ssfm_draw(%s, 'id', x => 'id')", GRID.format(2)).pgcode == "22023"


def test_a_large_graph_becomes_its_parts(db):
    labels = labels_in(render(db, "ssfm_draw(%s, 'chr(97 + id::int / 300)')", GRID.format(30)))
    assert labels[:6] == ["(300)"] * 3 + ["3 parts, cut value 60 over 60 edges", "30", "30"]


@pytest.mark.parametrize(
    "edges",
    [GRID.format(150), CLIQUE.format(140), CLIQUE.format(24), NETS.format(5000)],
    ids=range(4),
)
@pytest.mark.parametrize(
    "call",
    [
        "ssfm_draw(%(edges)s, 'mod(id, 5)')",
        "ssfm_draw(%(edges)s, 'id / 2')",
        "ssfm_draw(%(edges)s, 'id / 1000', x => 'mod(id, 150)', y => 'id / 150')",
        "ssfm_dot(%(edges)s, ARRAY(SELECT i::text FROM generate_series(0, 340) AS i))",
        "ssfm_dot(%(edges)s, ARRAY(SELECT i::text FROM generate_series(0, 20) AS i))",
        """ssfm_dot(%(edges)s, ARRAY(SELECT (1, 0, 0, array_agg(i::text))::ssfm_set
            FROM generate_series(0, 9999) AS i GROUP BY i / 50 ORDER BY i / 50))""",
    ],
    ids=range(6),
)
@pytest.mark.sampled
def test_large_drawings_are_bounded_and_render(db, edges, call):
    drawings = []
    for source in (edges, f"SELECT * FROM ({edges}) AS t ORDER BY random()"):
        db.cursor.execute(f"SELECT {call}", {"edges": source})
        drawings += db.cursor.fetchone()
    assert drawings[0] == drawings[1] and len(drawings[0]) < 2_000_000
    assert any(
        "cut value" in label for label in labels_in(command("dot", "-Tsvg", input=drawings[0]))
    )
