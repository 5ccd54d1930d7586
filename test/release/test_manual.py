"""The manual: its examples print what it shows, its links resolve, and its advice works."""

import os
import re

import pytest

from manual import PAGES, check_examples, examples, prose, section
from support import REPOSITORY, command, wait_for

DEMO = REPOSITORY / "examples/demo.sql"
README = REPOSITORY / "README.md"
REFERENCE = REPOSITORY / "docs/reference.md"
OPERATIONS = REPOSITORY / "docs/operations.md"


def by_name(pages):
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@by_name([page for page in PAGES if "```sql" in page.read_text()])
def test_examples_print_what_is_shown(db, page, tmp_path):
    """The README starts from nothing, and the other pages from the demo's tables."""
    if page != README:
        db.psql("--file", DEMO)
    text = page.read_text()
    if "EXTENSION postgis" in text and "SSFM_PRIVATE_SERVER" in os.environ:
        pytest.skip("only Debian's server has PostGIS")
    check_examples(db, text, cwd=tmp_path)
    for query, _ in examples(text):
        for picture in re.findall(r"> (\w+\.svg)", query):
            assert 'class="node"' in (tmp_path / picture).read_text()


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def links(page):
    """The file and the anchor of each link within the project."""
    for target in re.findall(r"\]\((?!https://)([^)]*)\)", prose(page)):
        path, _, anchor = target.partition("#")
        yield (page.parent / path).resolve() if path else page, anchor


@by_name(PAGES)
def test_links_resolve(page):
    for file, anchor in links(page):
        assert file.is_file()
        assert not anchor or anchors(file).count(anchor) == 1, (file.name, anchor)


def test_the_readme_leads_to_every_page():
    assert set(PAGES) - {file for file, _ in links(README)} == {README}


def test_the_reference_has_each_function_with_its_arguments(db):
    installed = db.run(
        """SELECT proname, pg_get_function_identity_arguments(oid) FROM pg_proc
        WHERE proname ~ '^ssfm_(?!agg_|sharded_|constraint|digest)' AND prokind = 'f'"""
    )
    assert len(installed) > 20
    for name, arguments in installed:
        assert name in anchors(REFERENCE)
        (row,) = re.findall(rf"^\| \[`{name}\(.*", REFERENCE.read_text(), re.MULTILINE)
        signatures = re.findall(r"`\w*\((.*?)\)`", row.split(" | ")[0])
        documented = [re.findall(r"(?:^|, )(\w+)", signature) for signature in signatures]
        assert re.findall(r"(?:^|, )(?!OUT )\"?(\w+)", arguments) in documented, name


VIEWS = "".join(query for query, _ in examples(section(OPERATIONS, "Views and restores")))
NAME_IN_VIEW = re.compile(r"'(\w+)'::regclass(?:::text)?")


def restore(source, target, dump_format, folder):
    dump = folder / "dump"
    command("pg_dump", f"--format={dump_format}", f"--file={dump}", env=source.environment)
    if dump_format == "plain":
        target.psql("--file", dump)
    else:
        command("pg_restore", "--dbname", target.options["dbname"], dump, env=target.environment)


@pytest.mark.parametrize("dump_format", ["plain", "custom"])
def test_a_materialized_view_over_another_restores(db, new_database, dump_format, tmp_path):
    db.psql("--file", DEMO, "--command", VIEWS)
    restored = new_database()
    restore(db, restored, dump_format, tmp_path)
    assert restored.run("TABLE pocket") == [(1, 120, 2, ["port", "smelter"])]
    assert restored.run("TABLE calm_pocket") == [(1, 90, 3, ["dam", "mill", "village"])]


@pytest.mark.parametrize("dump_format", ["plain", "custom"])
@pytest.mark.parametrize("place", range(3), ids=["table", "query", "term"])
def test_a_qualified_name_does_not_restore(db, new_database, dump_format, place, tmp_path):
    """So the views' names sort in the unlucky order, and each cast in the manual is needed."""
    name = list(NAME_IN_VIEW.finditer(VIEWS))[place]
    # Later views are left out, since their dependencies would mend the order.
    rest_of_statement = VIEWS[name.end() :].split(";")[0]
    views = f"{VIEWS[:name.start()]}'public.{name[1]}'{rest_of_statement}"
    db.psql("--file", DEMO, "--command", views)
    with pytest.raises(AssertionError, match=f'"{name[1]}" has not been populated'):
        restore(db, new_database(), dump_format, tmp_path)


def test_a_view_follows_its_table(db):
    db.psql("--file", DEMO, "--command", VIEWS)
    assert db.error("DROP MATERIALIZED VIEW rivals").pgcode == "2BP01"
    db.run('ALTER MATERIALIZED VIEW traffic RENAME TO "Odd; name"; SET search_path = pg_catalog')
    for view, value in (("public.pocket", 120), ("public.calm_pocket", 90)):
        assert db.value(f"REFRESH MATERIALIZED VIEW {view}; SELECT value FROM {view}") == value


SHOW_LIMIT = "SHOW ssfm.memory_limit"
COUNT_SETTINGS = "SELECT count(*) FROM pg_settings WHERE name ^@ 'ssfm.'"


def test_a_superuser_sees_the_settings_after_loading(new_cluster):
    admin = new_cluster().start()
    admin.run("CREATE EXTENSION ssfm")
    fresh = admin.another()
    assert fresh.error(SHOW_LIMIT).pgcode == "42704"
    assert fresh.value(COUNT_SETTINGS) == 0
    early = fresh.error("ALTER SYSTEM SET ssfm.memory_limit = '2GB'")
    if fresh.connection.server_version < 170000:
        assert early.pgcode == "42704"
    else:
        assert early is None

    fresh.run("LOAD 'ssfm'")
    assert fresh.value(SHOW_LIMIT) == "4GB"
    assert fresh.value(COUNT_SETTINGS) == 5
    fresh.run("ALTER SYSTEM SET ssfm.memory_limit = '1GB'")
    fresh.run("SELECT pg_reload_conf()")
    wait_for(lambda: admin.another().outcome(SHOW_LIMIT)[0] == [("1GB",)], seconds=20)


def test_a_plain_user_sees_the_settings_after_a_call(db):
    role = db.options["dbname"]
    db.run(f"CREATE ROLE {role} LOGIN")
    user = db.another(user=role)
    for_role = f"ALTER ROLE {role} SET ssfm.progress_interval = '1s'"
    assert user.error(SHOW_LIMIT).pgcode == "42704"
    assert user.error("LOAD 'ssfm'").pgcode == "42501"
    assert user.error(for_role).pgcode == "42501"
    user.run("SET ssfm.memory_limit = '1TB'; SET ssfm.engine = odd; SET ssfm.progress_interval = 5")
    assert user.value(SHOW_LIMIT) == "1TB"

    _, notices = user.notices("SELECT ssfm_last_run()")
    assert [notice.split(":")[0] for notice in notices] == ["WARNING"] * 2
    settings = user.run("SELECT current_setting(name) FROM pg_settings WHERE name ^@ 'ssfm.'")
    assert sorted(settings) == [("0",), ("0",), ("4GB",), ("5ms",), ("auto",)]
    assert user.error(for_role) is None
    assert user.error("ALTER SYSTEM SET ssfm.engine = reference").pgcode == "42501"
