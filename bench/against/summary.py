"""A line for a case, and Markdown tables for a whole run."""

from collections import defaultdict
from statistics import geometric_mean

import report
from against.verdicts import Result

HEADINGS = ("Cases", "Not compared", "Seconds", "Mean time ratio", "Worst")


def line(result: Result) -> str:
    run, cost = result.timed, result.cost_ratio
    sides = [f"{side.ms / run.repeats:7.1f} ms {side.error or '':5}" for side in (run.old, run.new)]
    return f"{' '.join(sides)} {'' if cost is None else f'{cost:.3f}':5} {result.case.name}"


def cells(results: list[Result]) -> list[report.Cell]:
    """A case is not compared if the other commit reached the cap, or only one of them refused."""
    ratios = [result.timed.ratio for result in results if result.timed.comparable]
    seconds = sum(run.new.ms for result in results for run in result.runs) / 1000
    times = [f"{geometric_mean(ratios):.2f}", f"{max(ratios):.2f}"] if ratios else ["", ""]
    return [len(results), len(results) - len(ratios), seconds, *times]


def print_tables(results: list[Result]) -> None:
    exact, best_effort = defaultdict(list), defaultdict(list)
    for result in results:
        function, family = result.case.function, result.case.family
        if family is None:
            exact[function].append(result)
        else:
            best_effort[function, ""].append(result)
            best_effort[function, family].append(result)
    if exact:
        report.table("Exact answers and refusals", "Function", *HEADINGS)
    for function, some in exact.items():
        report.row(function, *cells(some))
    if best_effort:
        report.table("Best effort", "Function", *HEADINGS, "Mean cost ratio")
    for (function, family), some in sorted(best_effort.items()):
        if family and len(some) == len(best_effort[function, ""]):
            continue
        costs = [result.cost_ratio for result in some if result.cost_ratio is not None]
        cost = f"{geometric_mean(costs):.3f}" if costs else ""
        report.row(f"{function}, {family}" if family else function, *cells(some), cost)
    for result in results:
        if not result.timed.old.ended:
            print(
                f"\nNot compared, since the other commit did not finish: {result.case.name}", end=""
            )
    print()
