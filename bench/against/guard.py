"""Runs the cases within the budget, and collects the failures."""

import argparse
import shlex
import time

from against import summary, verdicts
from against.case import Case
from against.race import race
from against.server import Server
from against.verdicts import Result

# What the cases may take on two idle cores. The rest of 8 minutes is for two cold builds.
BUDGET_SECONDS = 310


class Guard:
    def __init__(self, arguments: argparse.Namespace, old: Server, new: Server) -> None:
        self.arguments, self.old, self.new = arguments, old, new
        self.results: list[Result] = []
        self.failures: list[str] = []
        self.seconds = 0.0  # our own processor time, and the slower server's in each case

    def fail(self, only: str, reason: str, about: str = "") -> None:
        given = self.arguments
        command = ["bench/run", "against", given.hash[:7], "--seed", str(given.seed)]
        command += ["--data", str(given.data)] if given.data else []
        lines = [f"FAILED {only} - {reason}", *(line[:200] for line in about.splitlines())]
        self.failures.append("\n    ".join([*lines, shlex.join([*command, "--only", only])]))
        print(lines[0], flush=True)

    def run_case(self, case: Case) -> None:
        start = time.process_time()
        call = case.draw(self.arguments.seed)
        if not self.old.understands(call):
            return
        starts = [(server, server.spent_ms()) for server in (self.old, self.new)]
        result = race(self.old, self.new, case, call)
        self.seconds += max(server.spent_ms() - ms for server, ms in starts) / 1000
        self.seconds += time.process_time() - start
        self.results.append(result)
        if self.arguments.verbose:
            print(summary.line(result), flush=True)
        if fault := verdicts.fault(result):
            self.fail(case.name, fault, result.about)

    def run(self, cases: list[Case]) -> None:
        for function in verdicts.uncalled(self.new.functions, cases):
            self.failures.append(f"FAILED {function} - no case in bench/against/cases calls it")
        chosen = [case for case in cases if self.arguments.only in case.name]
        for case in chosen:
            if self.seconds > BUDGET_SECONDS:
                self.failures.append(f"FAILED - out of time, from {case.name} on")
                break
            if case.function in self.old.functions:
                self.run_case(case)
        if not self.results:
            self.failures.append("FAILED - no case was run")
        for start, fault in verdicts.cost_faults(self.results).items():
            self.fail(start, fault)
        summary.print_tables(self.results)
        print(
            f"\nRan {len(self.results)} of {len(chosen)} cases, in {self.seconds:.0f} s of the "
            f"{BUDGET_SECONDS} allowed. Processor time: {self.old.spent_ms() / 1000:.0f} s for "
            f"{self.arguments.commit}, {self.new.spent_ms() / 1000:.0f} s for the working tree."
        )
