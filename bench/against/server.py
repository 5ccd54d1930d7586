"""One server's side of a case. All times are its backend's processor time, in milliseconds."""

import io
import os
import signal
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional

import psycopg2

from against.case import Call
from against.tables import Step
from database import Database

CANCELLED, CRASHED = "57014", "crash"
# A backend that goes on for this long after a cancel, or that stalls, counts as a crash.
DEAF_MS = 3000
STALLED_SECONDS = 120

SETTINGS = f"""
    SET search_path = input, public; SET client_min_messages = error; SET jit = off;
    SET synchronize_seqscans = off; SET work_mem = '64MB'; SET default_toast_compression = lz4;
    SET statement_timeout = '{2 * STALLED_SECONDS}s'"""
FUNCTIONS = """
    SELECT array_agg(DISTINCT proname::text)
    FROM pg_proc JOIN pg_depend ON objid = pg_proc.oid AND classid = 'pg_proc'::regclass
         JOIN pg_extension ON refobjid = pg_extension.oid AND extname = 'ssfm'
    WHERE proname !~ '^ssfm_(agg_|sharded_|constraint|digest)'"""


@dataclass
class Outcome:
    ms: float
    error: Optional[str] = None  # a SQLSTATE, or CRASHED
    message: str = ""
    value: Any = None  # what the call's reading gave
    legal: bool = True  # what its check gave

    @property
    def ended(self) -> bool:
        return self.error not in (CANCELLED, CRASHED)


def statement(call: Call, repeats: int) -> str:
    """The last of the repeats leaves its rows in `answer`."""
    loop = f"""
        DO $loop$ BEGIN FOR i IN 2..{repeats} LOOP
            BEGIN EXECUTE $call$ {call.query} $call$; EXCEPTION WHEN OTHERS THEN NULL; END;
        END LOOP; END $loop$;"""
    return f"""
        SET LOCAL ssfm.memory_limit = '{call.memory}'; {loop if repeats > 1 else ''}
        CREATE UNLOGGED TABLE answer AS {call.query}"""


class Server:
    def __init__(self, database: Database) -> None:
        self.database = database
        self.functions: set[str] = set(database.run(FUNCTIONS)[0])
        query = "SELECT extversion FROM pg_extension WHERE extname = 'ssfm'"
        self.version: str = database.run(query)[0]
        self.earlier_ms = self.backend_ms = 0.0
        self.reset()

    def understands(self, call: Call) -> bool:
        return [*map(int, self.version.split("."))] >= [*map(int, call.since.split("."))]

    def spent_ms(self) -> float:
        """By all of its backends so far."""
        with suppress(OSError, IndexError):  # a backend that crashed keeps its last reading
            words = Path(f"/proc/{self.database.pid}/schedstat").read_text().split()
            self.backend_ms = int(words[0]) / 1e6
        return self.earlier_ms + self.backend_ms

    def reconnect(self) -> None:
        """After a crash, that has to wait for the server's recovery."""
        self.earlier_ms, self.backend_ms = self.spent_ms(), 0.0
        self.database.connection.close()
        deadline = time.monotonic() + STALLED_SECONDS
        while True:
            try:
                self.database.connect()
                self.database.run(f"{SETTINGS}; SELECT ssfm_last_run()")
                return
            except psycopg2.OperationalError:
                if time.monotonic() > deadline:
                    raise
                time.sleep(0.2)

    def load(self, setup: list[Step]) -> None:
        """In a new backend and an empty schema, so that no case depends on those before it."""
        self.reconnect()
        run = self.database.run
        run("DROP SCHEMA IF EXISTS input CASCADE; CREATE SCHEMA input")
        for step in setup:
            if isinstance(step, str):
                run(step)
            else:
                run(f"CREATE UNLOGGED TABLE {step.table} ({step.columns})")
                copy = f"COPY {step.table} FROM STDIN ({step.options})"
                self.database.cursor.copy_expert(copy, io.BytesIO(step.data), 1 << 20)
        tables = run("SELECT string_agg(tablename, ',') FROM pg_tables WHERE schemaname = 'input'")
        if tables[0]:
            run(f"VACUUM (FREEZE) {tables[0]}")

    def reset(self) -> None:
        """Starts the clocks of a call."""
        self.start_ms, self.start_seconds = self.spent_ms(), time.monotonic()
        self.cancelled_ms: Optional[float] = None

    def call_ms(self) -> float:
        return self.spent_ms() - self.start_ms

    def call(self, call: Call, repeats: int) -> Outcome:
        try:
            self.database.run(statement(call, repeats))
            return Outcome(self.call_ms())
        except psycopg2.Error as error:
            crashed = self.database.connection.closed or error.pgcode in (None, "XX000")
            code = CRASHED if crashed else error.pgcode
            return Outcome(self.call_ms(), code, str(error).partition("\n")[0])

    def move_to(self, core: int) -> None:
        with suppress(ProcessLookupError):
            os.sched_setaffinity(self.database.pid, [core])

    def cap(self, most_ms: float) -> None:
        """Called from another thread, again and again, while a call runs."""
        ms = self.call_ms()
        deaf = self.cancelled_ms is not None and ms > self.cancelled_ms + DEAF_MS
        if deaf or time.monotonic() > self.start_seconds + STALLED_SECONDS:
            with suppress(ProcessLookupError):
                os.kill(self.database.pid, signal.SIGKILL)
        elif ms > most_ms and self.cancelled_ms is None:
            self.cancelled_ms = ms
            with suppress(psycopg2.Error):  # it may just have crashed
                self.database.connection.cancel()

    def read(self, outcome: Outcome, reading: str, check: str) -> None:
        if outcome.error is not None:
            return
        try:
            outcome.value = self.database.run(reading)[0]
            outcome.legal = self.database.run(check)[0] is True
            self.database.run("DROP TABLE answer")
        except psycopg2.Error as error:
            outcome.error, outcome.message = CRASHED, f"in reading its rows: {str(error).strip()}"
