"""Markdown tables, printed a row at a time."""

from typing import Union

Cell = Union[str, int, float]


def show(cell: Cell) -> str:
    if isinstance(cell, float):
        return f"{cell:,.0f}" if cell >= 100 else f"{cell:.2g}" if cell < 1 else f"{cell:.1f}"
    return f"{cell:,}" if isinstance(cell, int) else cell


def row(*cells: Cell) -> None:
    print("| " + " | ".join(map(show, cells)) + " |", flush=True)


def table(title: str, *headings: str) -> None:
    print(f"\n### {title}\n")
    row(*headings)
    print("|---" + "|--:" * (len(headings) - 1) + "|")
