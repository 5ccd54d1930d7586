"""pg_regress, plainly and under Valgrind."""

import pytest

from support import REPOSITORY, SCRATCH, Database, regression_tests


def test_regression(tmp_path):
    regression_tests(Database(), tmp_path)


@pytest.mark.slow
def test_regression_under_valgrind(new_cluster, tmp_path):
    cluster = new_cluster()
    server = cluster.directory / "postgres"
    suppressions = SCRATCH / "valgrind.supp"
    suppressions.write_text((REPOSITORY / "test/support/valgrind.supp").read_text())
    server.write_text(
        f"#!/bin/sh\nexec valgrind --quiet --error-markers=VALGRIND-ERROR,VALGRIND-END "
        f'--suppressions={suppressions} "$PG_BINDIR/postgres" "$@"\n'
    )
    server.chmod(0o755)
    suppressions.chmod(0o644)
    database = cluster.start("-p", server, "--timeout=300", jit="off", autovacuum="off")
    maps = f"/proc/{database.connection.get_backend_pid()}/maps"
    assert "memcheck" in cluster.script("run", "cat", maps)
    regression_tests(database, tmp_path)
    assert "VALGRIND-ERROR" not in cluster.log(), cluster.log().split("VALGRIND-ERROR")[1][:3000]
