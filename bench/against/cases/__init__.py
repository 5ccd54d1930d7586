"""Every case. To add one, write a function from a Random to a Call, and list it in its file."""

from pathlib import Path
from typing import Optional

from against.case import Case
from against.cases import groups, minimize, objectives, placements, refusals, splits, structure


def all_cases(data: Optional[Path]) -> list[Case]:
    files = (minimize, objectives, structure, refusals, splits, placements, groups)
    cases: list[Case] = [case for file in files for case in file.cases(data)]
    if len({case.name for case in cases}) < len(cases):
        raise ValueError("two cases have one name")
    return cases
