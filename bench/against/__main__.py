"""Runs the working tree beside another commit, and fails if it went backwards: on an exact answer
that differs, a call that is 1.5 times slower, a mean cost that is 2% higher, a split that is no
longer found, or a crash. Times are processor time."""

import argparse
import os
import subprocess
import sys
from pathlib import Path
from random import SystemRandom

from against.cases import all_cases
from against.guard import Guard
from against.server import Server
from database import REPOSITORY, Database
from graphs import MESHES
from release import RELEASES, released_server


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bench/run against", description=__doc__)
    add = parser.add_argument
    add("commit", nargs="?", default=[*RELEASES.values()][-1], help="default: the last release")
    add("--seed", type=int, default=SystemRandom().randrange(10**6), help="default: a new one")
    add("--only", default="", metavar="TEXT", help="only the cases with this text in their name")
    add("--data", type=Path, default=os.environ.get("SSFM_DATA") or None, help="real inputs")
    add("--verbose", action="store_true", help="print each case's times and cost ratio")
    arguments = parser.parse_args()
    if arguments.data and not any(arguments.data.glob("*/edges.csv")):
        parser.error(f"there is no {arguments.data}/NAME/edges.csv")
    lookup = ["git", "rev-parse", "--quiet", "--verify", f"{arguments.commit}^{{commit}}"]
    found = subprocess.run(lookup, cwd=REPOSITORY, capture_output=True, text=True)
    arguments.hash = found.stdout.strip() or parser.error(f"there is no commit {arguments.commit}")
    return arguments


def quiet_server(database: Database) -> Server:
    """Nothing but a case's own statements may touch its tables."""
    database.run("ALTER SYSTEM SET autovacuum = off")
    database.run("SELECT pg_reload_conf()")
    return Server(database)


def main() -> int:
    arguments = parse_arguments()
    heading = f"against {arguments.commit}, with --seed {arguments.seed}"
    print(f"The working tree {heading}", flush=True)
    with released_server(arguments.hash) as released:
        guard = Guard(arguments, quiet_server(released), quiet_server(Database()))
        guard.run(all_cases(arguments.data))
    if not arguments.data:
        print("The cases on real data were left out: there is none. See --data.")
    if not MESHES.exists():
        print("The cases on meshes were left out: libmetis-doc's files are missing.")
    print("", *guard.failures, f"{len(guard.failures)} failures {heading}", sep="\n")
    return 1 if guard.failures else 0


if __name__ == "__main__":
    sys.exit(main())
