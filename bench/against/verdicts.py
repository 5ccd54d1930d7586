"""What counts as going backwards."""

from collections import defaultdict
from dataclasses import dataclass
from statistics import geometric_mean
from typing import Iterable, Optional

from against.case import Case
from against.server import CANCELLED, CRASHED, Outcome

SLOWER = 1.5
NOTICED_MS = 50
DEARER = 1.02
# A cost of 0 has no ratio. And one lucky case must not pay for many that got worse.
LEAST_COST_RATIO, MOST_COST_RATIO = 0.5, 10.0
NO_SPLIT = "23514"


@dataclass
class Run:
    old: Outcome
    new: Outcome
    repeats: int = 1

    @property
    def comparable(self) -> bool:
        """Whether both did the same job, or the working tree was stopped short of it."""
        return self.old.ended and self.new.error in (self.old.error, CANCELLED)

    @property
    def ratio(self) -> float:
        return max(self.new.ms, 1) / max(self.old.ms, 1)

    @property
    def slow(self) -> bool:
        return self.comparable and self.new.ms > NOTICED_MS and self.ratio >= SLOWER


@dataclass
class Result:
    case: Case
    about: str
    refused: bool  # the call has no answer
    runs: list[Run]

    @property
    def timed(self) -> Run:
        """The longest run. If it is slow, so was the one before it."""
        return self.runs[-1]

    @property
    def cost_ratio(self) -> Optional[float]:
        old, new = self.runs[-1].old.value, self.runs[-1].new.value
        if self.case.family is None or old is None or new is None:
            return None
        ratio = 1.0 if old == new else float(new) / float(old) if old else MOST_COST_RATIO
        return min(max(ratio, LEAST_COST_RATIO), MOST_COST_RATIO)


def shown(outcome: Outcome) -> str:
    return f"{outcome.error} ({outcome.message})" if outcome.error else str(outcome.value)


def answer_fault(result: Result, run: Run) -> Optional[str]:
    old, new, exact = run.old, run.new, result.case.family is None
    if new.error == CRASHED:
        return f"crashed, or could not be cancelled: {new.message}"
    if new.error == CANCELLED:
        return None
    if not new.legal:
        return "its rows break a promise"
    if result.refused and new.error is None:
        return "answered a call that has no answer"
    # This also catches a case with a mistake in it, which both would refuse alike.
    if not result.refused and new.error not in (None, None if exact else NO_SPLIT):
        return f"refused: {shown(new)}"
    if not old.ended:
        return None
    if exact and (old.error, old.value) != (new.error, new.value):
        return f"differs: {shown(old)} became {shown(new)}"
    if old.value is not None and new.value is None:
        return f"no longer answered: {shown(new)}"
    return None


def fault(result: Result) -> Optional[str]:
    for run in result.runs:
        if found := answer_fault(result, run):
            return found
    run = result.timed
    if not run.slow:
        return None
    over = "over " if run.new.error == CANCELLED else ""
    calls = f", for {run.repeats} calls" if run.repeats > 1 else ""
    return f"{over}{run.ratio:.1f} times slower: {run.old.ms:.0f} ms became {run.new.ms:.0f}{calls}"


def mean_costs(results: Iterable[Result]) -> dict[str, float]:
    """Of each function, and of each family of it, by the start of its cases' names."""
    ratios = defaultdict(list)
    for result in results:
        if result.cost_ratio is not None:
            ratios[f"{result.case.function}:"].append(result.cost_ratio)
            ratios[f"{result.case.function}: {result.case.family},"].append(result.cost_ratio)
    return {start: geometric_mean(some) for start, some in ratios.items()}


def cost_faults(results: Iterable[Result]) -> dict[str, str]:
    means = mean_costs(results).items()
    return {start: f"the mean cost is {mean:.3f} times" for start, mean in means if mean >= DEARER}


def uncalled(functions: set[str], cases: Iterable[Case]) -> list[str]:
    return sorted(functions - {case.function for case in cases})
