"""A second server, with release 0.2.0, to measure this build against."""

import os
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path
from typing import Iterator

from database import REPOSITORY, Database

COMMIT = "686c850"


@contextmanager
def released_server() -> Iterator[Database]:
    scratch, cluster = Path(os.environ["SSFM_SCRATCH"]), str(REPOSITORY / "scripts/cluster")
    stage, host = scratch / "released-stage", str(scratch / "released")
    if not stage.exists():
        with tempfile.TemporaryDirectory() as source:
            archive = subprocess.check_output(["git", "-C", str(REPOSITORY), "archive", COMMIT])
            subprocess.run(["tar", "-x", "-C", source], input=archive, check=True)
            build = ["make", "--silent", "-j2", "-C", source, "install", f"DESTDIR={stage}"]
            subprocess.run(build, check=True, umask=0o022)
        subprocess.run([cluster, "create", host, str(stage)], check=True)
    subprocess.run([cluster, "start", host], check=True)
    try:
        database = Database(host)
        database.run("CREATE EXTENSION IF NOT EXISTS ssfm")
        yield database
    finally:
        subprocess.run([cluster, "stop", host], check=True)
