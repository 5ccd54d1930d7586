"""Reads the manual's pages, so that tests run the very text that a user sees."""

import re

from support import REPOSITORY

PAGES = [REPOSITORY / "README.md", *sorted(REPOSITORY.glob("docs/*.md"))]


def examples(text):
    """Each SQL block, with its output: the text block that follows it, or else nothing."""
    return re.findall(r"```sql\n(.*?)```\n(?:\n```text\n(.*?)```)?", text, re.DOTALL)


def trimmed(text):
    return [line.rstrip() for line in text.strip("\n").splitlines()]


def check_examples(db, text, **options):
    assert len(examples(text)) == text.count("```sql") > 0
    for query, output in examples(text):
        printed = db.psql("--pset=footer=off", input=query, **options)
        assert trimmed(printed) == trimmed(output), query


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text(), flags=re.DOTALL)


def section(page, heading):
    """The text from that heading to the next."""
    return re.search(rf"^#+ {heading}\n(.*?)(?=^#|\Z)", page.read_text(), re.M | re.S)[1]


def last_query(text):
    """The statement that ends the first SQL block."""
    return examples(text)[0][0].rstrip(";\n").split(";")[-1].strip()
