"""A second server, with a release or any other commit, to measure this build against."""

import os
import subprocess
from contextlib import contextmanager
from pathlib import Path
from typing import Iterator

from database import REPOSITORY, Database

SCRIPTS = REPOSITORY / "scripts"
# Each version's commit, oldest first.
RELEASES = dict(line.split() for line in (SCRIPTS / "releases").read_text().splitlines())


@contextmanager
def released_server(commit: str) -> Iterator[Database]:
    scratch, cluster = Path(os.environ["SSFM_SCRATCH"]), SCRIPTS / "cluster"
    stage, host = scratch / f"stage-{commit[:12]}", scratch / commit[:12]
    if not host.exists():
        subprocess.run([SCRIPTS / "stage-release", commit, stage], check=True)
        subprocess.run([cluster, "create", host, stage], check=True)
    subprocess.run([cluster, "start", host], check=True)
    try:
        database = Database(str(host))
        database.run("CREATE EXTENSION IF NOT EXISTS ssfm")
        yield database
    finally:
        subprocess.run([cluster, "stop", host], check=True)
