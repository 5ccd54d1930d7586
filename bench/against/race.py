"""Runs a case on both servers at once, as often as its verdict needs."""

import math
import os
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Optional

from against.case import Call, Case
from against.server import CANCELLED, Outcome, Server
from against.verdicts import NOTICED_MS, Result, Run

CAP_MS = 2500
MOST_REPEATS = 20
# Quick calls are repeated for about this long: at first, and to confirm that they are slow.
FIRST_MS, CONFIRMING_MS = 1.5 * NOTICED_MS, 400
POLL_SECONDS = 0.01
CORES = sorted(os.sched_getaffinity(0))


def patience_ms(call: Call, old: Optional[Outcome]) -> float:
    """How long the working tree may take. Finding a split may take longer than refusing did."""
    if old is not None and old.error == CANCELLED:
        return CAP_MS
    if old is None or (old.error and not call.refused):
        return 2 * CAP_MS
    return min(2.5 * old.ms + 200, 2 * CAP_MS)


def run_once(pool: ThreadPoolExecutor, old: Server, new: Server, call: Call, repeats: int) -> Run:
    old.reset()
    new.reset()
    before, after = (pool.submit(server.call, call, repeats) for server in (old, new))
    cores = [CORES[0], CORES[-1]]
    while wait([before, after], POLL_SECONDS).not_done:
        # On shared hardware, one core can be half as fast as another for seconds. So they trade.
        cores.reverse()
        old.move_to(cores[0])
        new.move_to(cores[1])
        if not before.done():
            old.cap(CAP_MS)
        if not after.done():
            new.cap(patience_ms(call, before.result() if before.done() else None))
    run = Run(before.result(), after.result(), repeats)
    reading = pool.submit(old.read, run.old, call.reading, "SELECT true")
    new.read(run.new, call.reading, call.check)
    reading.result()
    return run


def repeats_for(run: Run, ms: float) -> int:
    return math.ceil(ms * run.repeats / max(run.old.ms, run.new.ms, 1))


def race(old: Server, new: Server, case: Case, call: Call) -> Result:
    """A call that is too quick to judge is repeated, and one that seems slow is run again."""
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(Server.load, (old, new), [call.setup] * 2))
        runs = [run_once(pool, old, new, call, 1)]
        if runs[0].comparable and max(runs[0].old.ms, runs[0].new.ms) <= NOTICED_MS:
            repeats = min(repeats_for(runs[0], FIRST_MS), MOST_REPEATS)
            runs.append(run_once(pool, old, new, call, repeats))
        if runs[-1].slow:
            runs.append(run_once(pool, old, new, call, repeats_for(runs[-1], CONFIRMING_MS)))
    return Result(case, f"{call.about}\n{call.query}".strip(), call.refused, runs)
