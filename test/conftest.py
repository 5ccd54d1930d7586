"""Fixtures for the tests that drive a server. scripts/test starts it and runs them."""

import itertools
import os

import pytest

import terms
from exhaustive import CASE_TABLES
from support import Cluster, Database, Databases, some_of

names = (f"t{os.getpid()}_{number}" for number in itertools.count())


def pytest_addoption(parser):
    parser.addoption("--all", action="store_true", help="every case, and the slow tests too")
    parser.addoption("--data", help="a folder of real graphs, to check the known answers")
    parser.addoption("--fuzz", type=int, default=1, help="how many seeds each fuzzer runs")


def pytest_configure(config):
    if config.getoption("all"):
        os.environ["SSFM_ALL_CASES"] = "yes"


def quick_ones(variants):
    """Of one test's sets of parameters. A sample is spread evenly over them."""
    if variants[0].get_closest_marker("slow"):
        return []
    count = some_of(len(variants)) if variants[0].get_closest_marker("sampled") else len(variants)
    return [variants[i * len(variants) // count] for i in range(count)]


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    if not config.getoption("all"):
        tests = itertools.groupby(items, lambda item: item.function)
        kept = [item for _, variants in tests for item in quick_ones(list(variants))]
        config.hook.pytest_deselected(items=list(set(items) - set(kept)))
        items[:] = kept


def pytest_generate_tests(metafunc):
    if "fuzz_seed" in metafunc.fixturenames:
        metafunc.parametrize("fuzz_seed", range(metafunc.config.getoption("fuzz")))


def pytest_unconfigure(config):
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    if reporter and not hasattr(config, "workerinput"):
        count = {key: len(reports) for key, reports in reporter.stats.items()}
        failed = count.get("failed", 0) + count.get("error", 0)
        skipped = f", {count['skipped']} skipped" if "skipped" in count else ""
        print(f"{count.get('passed', 0)} passed, {failed} failed{skipped}")


@pytest.fixture(scope="session")
def main_server():
    return Databases(Database())


@pytest.fixture
def new_database(main_server):
    """Makes empty databases on the main server."""
    yield lambda options="": main_server.create(next(names), options)
    main_server.retire()


@pytest.fixture
def db(new_database):
    database = new_database()
    database.run("CREATE EXTENSION ssfm")
    return database


@pytest.fixture
def term_db(db):
    """With the tables that a Case fills."""
    db.run(terms.SCHEMA + CASE_TABLES)
    return db


@pytest.fixture
def icu(db):
    if not db.value("SELECT count(*) FROM pg_collation WHERE collname = 'en-x-icu'"):
        pytest.skip("this server has no ICU")
    db.run(
        "CREATE COLLATION any_case "
        "(provider = icu, locale = 'und-u-ks-level2', deterministic = off)"
    )


@pytest.fixture
def new_cluster():
    """Makes further servers, not yet started."""
    made = []

    def make(**options):
        made.append(Cluster(next(names), **options))
        return made[-1]

    yield make
    for cluster in made:
        cluster.stop()
