"""A coordinator and three shards, each a real server on a private socket."""

import itertools
import os

import pytest

from support import Cluster, Database

numbers = itertools.count()


class Shard:
    def __init__(self, cluster, name, options):
        self.cluster, self.host = cluster, str(cluster.directory)
        Database(host=self.host).run(f"CREATE DATABASE {name} TEMPLATE template0 {options}")
        self.db = Database(host=self.host, dbname=name)
        self.db.run("CREATE EXTENSION ssfm")
        self.new_queries()

    def new_queries(self):
        """What postgres_fdw has asked since the last call, and in how many fetches."""
        log = self.cluster.log()
        lines, self.read = log[getattr(self, "read", 0) :].splitlines(), len(log)
        queries = [after.strip() for line, after in zip(lines, lines[1:]) if "DECLARE" in line]
        return queries, sum("statement: FETCH" in line for line in lines)


@pytest.fixture(scope="module")
def shard_clusters():
    clusters = [Cluster(f"s{os.getpid()}_{next(numbers)}") for _ in range(3)]
    for cluster in clusters:
        cluster.start(log_statement="all")
    yield clusters
    for cluster in clusters:
        cluster.stop()


@pytest.fixture
def shard_options():
    """For CREATE DATABASE. A test may parametrize it."""
    return ""


@pytest.fixture
def shards(shard_clusters, shard_options, db):
    """Known to `db` as the servers s0, s1 and s2."""
    name = db.connection.info.dbname
    made = [Shard(cluster, name, shard_options) for cluster in shard_clusters]
    db.run("CREATE EXTENSION postgres_fdw")
    for number, shard in enumerate(made):
        db.run(
            f"""CREATE SERVER s{number} FOREIGN DATA WRAPPER postgres_fdw
                OPTIONS (host %s, dbname %s, extensions 'ssfm', async_capable 'true',
                         batch_size '5000');
            CREATE USER MAPPING FOR PUBLIC SERVER s{number}
                OPTIONS (user 'postgres', password_required 'false')""",
            shard.host,
            name,
        )
    return made
