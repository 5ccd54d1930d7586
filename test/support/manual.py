"""Reads the manual's pages, so that tests run the very text that a user sees."""

import re

from support import REPOSITORY

PAGES = [REPOSITORY / "README.md", *sorted(REPOSITORY.glob("docs/*.md"))]


def examples(text):
    """Each SQL block, with its output: the text block that follows it, or else nothing."""
    return re.findall(r"```sql\n(.*?)```\n(?:\n```text\n(.*?)```)?", text, re.DOTALL)


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)


def section(page, heading):
    """The text from that heading to the next."""
    return re.search(rf"^#+ {heading}\n(.*?)(?=^#|\Z)", page.read_text(), re.M | re.S)[1]


def last_query(text):
    """The statement that ends the first SQL block."""
    return examples(text)[0][0].rstrip(";\n").split(";")[-1].strip()
