"""Connections, throwaway clusters and commands."""

import os
import subprocess
import time
from collections import deque
from pathlib import Path

import psycopg2
from psycopg2.extras import execute_values

REPOSITORY = Path(__file__).resolve().parents[2]
SCRATCH = Path(os.environ["SSFM_SCRATCH"])


def command(*words, **options):
    """Returns the output, and fails the test with it if the command fails."""
    done = subprocess.run(list(map(str, words)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout[-4000:] + done.stderr[-4000:]
    return done.stdout


def build_client(name, folder):
    """Compiles one of the examples in C."""
    source, include = (
        REPOSITORY / f"examples/{name}.c",
        command("pg_config", "--includedir").strip(),
    )
    command(
        "cc", "-Wall", "-Wextra", "-Werror", source, f"-I{include}", "-lpq", "-o", folder / name
    )
    return folder / name


def some_of(count):
    """How many of a long run of cases to try: a fifth, or all under scripts/test --all."""
    return count if "SSFM_ALL_CASES" in os.environ else (count + 4) // 5


def wait_for(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.05)
    return result


def check_clean(error, case):
    """Any error must have a SQLSTATE of its own. Returns whether there is none."""
    assert error is None or error.pgcode not in (None, "XX000"), (case, error)
    return error is None


class Database:
    def __init__(self, **options):
        self.options = options
        self.connection = psycopg2.connect(client_encoding="UTF8", **options)
        self.connection.autocommit = True
        self.cursor = self.connection.cursor()

    def another(self, **options):
        return Database(**{**self.options, **options})

    @property
    def environment(self):
        info = self.connection.info
        return {**os.environ, "PGHOST": info.host, "PGDATABASE": info.dbname}

    def run(self, query, *parameters):
        self.cursor.execute(query, parameters or None)
        return self.cursor.fetchall() if self.cursor.description else None

    def value(self, query, *parameters):
        return self.run(query, *parameters)[0][0]

    def outcome(self, query, *parameters):
        """The rows and the error, of which one is None."""
        try:
            return self.run(query, *parameters), None
        except psycopg2.Error as error:
            return None, error

    def error(self, query, *parameters):
        return self.outcome(query, *parameters)[1]

    def notices(self, query, *parameters):
        """The rows, and the notices that came with them."""
        del self.connection.notices[:]
        return self.run(query, *parameters), list(self.connection.notices)

    def fill(self, table, rows):
        self.run(f"DELETE FROM {table}")
        execute_values(self.cursor, f"INSERT INTO {table} VALUES %s", rows)

    def psql(self, *arguments, **options):
        words = ["psql", "--no-psqlrc", "--quiet", "--set=ON_ERROR_STOP=1", *arguments]
        return command(*words, env=self.environment, **options)


class Databases:
    """Makes and drops the databases of one server."""

    def __init__(self, admin):
        self.admin, self.in_use, self.retired = admin, [], []

    def create(self, name, options):
        self.admin.run(f"CREATE DATABASE {name} TEMPLATE template0 {options}")
        self.in_use.append(name)
        return self.admin.another(dbname=name)

    def retire(self):
        """DROP DATABASE sleeps while a backend exits, so each is dropped one test later."""
        for name in self.retired:
            self.admin.run(f"DROP DATABASE {name} WITH (FORCE)")
        self.retired, self.in_use = self.in_use, []
        self.admin.run(
            "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = ANY (%s)",
            self.retired,
        )


class Cluster:
    def __init__(self, name, stage=SCRATCH / "stage"):
        self.directory = SCRATCH / name
        self.script("create", self.directory, stage)

    @staticmethod
    def script(*arguments):
        return command(REPOSITORY / "scripts/cluster", *arguments)

    def start(self, *pg_ctl_options, **settings):
        with open(self.directory / "data/postgresql.conf", "a") as file:
            file.writelines(f"{name} = '{value}'\n" for name, value in settings.items())
        self.script("start", self.directory, *pg_ctl_options)
        return Database(host=str(self.directory))

    def start_as_standby_of(self, primary):
        data = self.directory / "data"
        options = ["--write-recovery-conf", "--checkpoint=fast", "--no-sync"]
        self.script("run", "rm", "-r", data)
        self.script("run", "pg_basebackup", "--host", primary.directory, "--pgdata", data, *options)
        replica = self.start()
        assert replica.value("SELECT pg_is_in_recovery()")
        return replica

    def stop(self):
        self.script("stop", self.directory)

    def log(self):
        return (self.directory / "log").read_text(errors="replace")


def regression_tests(database, output, *options):
    """Runs pg_regress through the Makefile."""
    settings = f"EXTRA_REGRESS_OPTS=--outputdir={output} {' '.join(options)}"
    words = ["make", "-C", REPOSITORY, "installcheck", settings]
    done = subprocess.run(words, env=database.environment, capture_output=True, text=True)
    differences = output / "regression.diffs"
    assert done.returncode == 0, differences.read_text() if differences.exists() else done


def limited(db, query, *parameters, limit="640kB"):
    """The rows and the other notices, from a call that must have used a temporary file."""
    db.connection.notices = deque()
    settings = "SET LOCAL log_temp_files = 0; SET LOCAL client_min_messages = log"
    rows = db.run(f"{settings}; SET LOCAL ssfm.memory_limit = '{limit}'; {query}", *parameters)
    notices = [n for n in db.connection.notices if not n.startswith("LOG")]
    assert any("temporary file" in notice for notice in db.connection.notices)
    db.connection.notices = []
    return rows, notices


def refusal(db, call, limit="2MB"):
    error = db.error(f"SET LOCAL ssfm.memory_limit = '{limit}'; SELECT count(*) FROM {call}")
    assert error.pgcode == "54000"
    return error.diag.message_detail


def temporary_files(db):
    return db.run(
        "SELECT name FROM pg_ls_tmpdir() WHERE name LIKE 'pgsql_tmp' || pg_backend_pid() || '.%%'"
    )
