"""The archive, the Debian package and a clone each install elsewhere, and run the README."""

import json
import os
import re
import shutil
import tempfile
from pathlib import Path

import pytest

from manual import check_examples
from support import REPOSITORY, SCRATCH, command

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not (REPOSITORY / ".git").exists(), reason="not a git checkout"),
]

VERSION = re.search(r"default_version = '(.*)'", (REPOSITORY / "ssfm.control").read_text())[1]
PATH = "SELECT * FROM (VALUES (1, 2, 5), (2, 3, 1)) AS e (source, target, weight)"


ASSIGN = """SELECT array_agg(id ORDER BY id) FROM ssfm_assign(%s, 'count(*) <= 2',
    parts => 'VALUES (1), (2)')
GROUP BY part ORDER BY 1"""


@pytest.fixture
def stage():
    directory = Path(tempfile.mkdtemp(dir=SCRATCH))
    directory.chmod(0o755)
    return directory


def check_installation(new_cluster, stage):
    db = new_cluster(stage=stage).start()
    db.run("CREATE EXTENSION ssfm")
    assert db.run("SELECT members::int[] FROM ssfm_minimize(%s)", PATH) == [([1, 2],), ([3],)]
    assert db.run("SELECT value, members FROM ssfm_separate(%s, '{1}', '{3}')", PATH) == [
        (1, ["1", "2"])
    ]
    assert db.run(ASSIGN, PATH) == [(["1", "2"],), (["3"],)]
    check_examples(db, (REPOSITORY / "README.md").read_text())
    db.run("SET parallel_setup_cost = 0; SET client_min_messages = debug1")
    notices = db.notices("SELECT count(*) FROM ssfm_partition('edges', parts => 4, effort => 2)")[1]
    assert any("1 workers ran" in notice for notice in notices)
    assert str(stage) in db.value("SELECT pg_read_file('/proc/self/maps')")
    return db


def test_archive(new_cluster, stage, tmp_path):
    """It is built without the planarity library, which must work too."""
    command("make", "-C", REPOSITORY, "dist")
    command("unzip", "-q", REPOSITORY / f"build/ssfm-{VERSION}.zip", "-d", tmp_path)
    source = tmp_path / f"ssfm-{VERSION}"
    meta = json.loads((source / "META.json").read_text())
    assert meta["version"] == meta["provides"]["ssfm"]["version"] == VERSION
    assert meta["prereqs"]["runtime"]["requires"]["PostgreSQL"] == ">= 15.1.0, < 19.0.0"
    assert (source / meta["provides"]["ssfm"]["file"]).exists()

    command("make", "-C", source, "install", "PLANARITY=no", "COPT=-Werror -O0", f"DESTDIR={stage}")
    shutil.rmtree(source)
    error = check_installation(new_cluster, stage).error(
        "SELECT ssfm_minimize(%s, 'planar()')", PATH
    )
    assert error.pgcode == "0A000" and "libplanarity-dev" in error.diag.message_hint


def test_debian_package(new_cluster, stage, tmp_path):
    package = command(REPOSITORY / "scripts/package").strip()
    depends = command("dpkg-deb", "--field", package, "Depends")
    assert f"postgresql-{os.environ['PG_MAJOR']}" in depends and "libplanarity" in depends
    assert "postgresql-15" not in depends or "postgresql-15 (>= 15.1)" in depends

    # A copy of the system's list of packages lets dpkg check those dependencies.
    for directory in ("updates", "info"):
        (tmp_path / directory).mkdir()
    shutil.copy("/var/lib/dpkg/status", tmp_path)
    (tmp_path / "info/format").write_text("1\n")
    places = [f"--instdir={stage}", f"--admindir={tmp_path}", f"--log={tmp_path}/log"]
    command("dpkg", *places, "--force-not-root", "--force-bad-path", "--install", package)
    check_installation(new_cluster, stage)


def test_clone(new_cluster, stage, tmp_path):
    command("git", "clone", "--quiet", REPOSITORY.as_uri(), tmp_path / "ssfm")
    typed = "\\copy lines FROM stdin\ndam\teast\t7\n\\.\nSELECT 'loaded', count(*) FROM lines;"
    typed += "SELECT 'parts', count(*) FROM ssfm_partition('lines', parts => 3);"
    typed += "SELECT 'placed', count(DISTINCT part)"
    typed += " FROM ssfm_assign('lines', parts => 'VALUES (1), (2)');"
    printed = command(
        tmp_path / "ssfm/scripts/demo", "--shell", input=typed, env={**os.environ, "COPT": "-O0"}
    )
    assert "{port,smelter}" in printed and "{dam,mill,village}" in printed
    assert re.search(r"loaded +\| +12", printed) and re.search(r"parts +\| +3", printed)
    assert re.search(r"placed +\| +2", printed)
    command("make", "-C", tmp_path / "ssfm", "install", "COPT=-O0", f"DESTDIR={stage}")
    shutil.rmtree(tmp_path / "ssfm")
    check_installation(new_cluster, stage)
