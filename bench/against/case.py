"""A case is a name, and a way to draw an input and a call from a source of random numbers."""

from dataclasses import dataclass, field, replace
from random import Random
from typing import Callable, Optional, Union

from against.tables import Step

# These read the table `answer`, which holds the call's rows in their order.
ALL_ROWS = (
    "SELECT count(*) || ' rows, ' || md5(coalesce(string_agg(a::text, ''), '')) FROM answer a"
)

Argument = Union[None, bool, int, str, list[int]]


@dataclass(frozen=True)
class Call:
    setup: list[Step]
    query: str
    about: str = ""  # what was drawn, for a reader
    reading: str = ALL_ROWS  # one value: what must be equal, or for a best-effort call its cost
    check: str = "SELECT true"  # whether the working tree's rows keep their promises
    refused: bool = False  # it has no answer
    memory: str = "4GB"
    since: str = "0.1.0"  # the first version that understands its arguments


Draw = Callable[[Random], Call]


@dataclass(frozen=True)
class Case:
    function: str
    title: str
    recipe: Draw = field(compare=False)
    family: Optional[str] = None  # best-effort cases whose costs are averaged; None if exact

    @property
    def name(self) -> str:
        return f"{self.function}: {self.family + ', ' if self.family else ''}{self.title}"

    def draw(self, seed: int) -> Call:
        """The input depends only on the seed and the name, even where SQL's random() makes it."""
        random = Random(f"{seed} {self.name}")
        call = self.recipe(random)
        if f"{self.function}(" not in call.query:
            raise ValueError(f"{self.name} does not call its function")
        return replace(call, setup=[f"SELECT setseed({random.random()})", *call.setup])


def several(
    count: int, function: str, title: str, recipe: Draw, family: Optional[str] = None
) -> list[Case]:
    return [Case(function, f"{title} {number:02}", recipe, family) for number in range(count)]


def literal(value: Argument) -> str:
    if isinstance(value, list):
        return literal("{%s}" % ",".join(map(str, value)))
    if isinstance(value, str):
        return "'%s'" % value.replace("'", "''")
    return "NULL" if value is None else str(value)


def select(function: str, *arguments: Argument, **named: Argument) -> str:
    words = [*map(literal, arguments), *(f"{key} => {literal(x)}" for key, x in named.items())]
    return f"SELECT * FROM {function}({', '.join(words)})"
