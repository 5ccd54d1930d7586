"""The tests in C, which need no server."""

import pytest

from support import REPOSITORY, command

CORE_TESTS = REPOSITORY / "build/core_tests"
NAMES = command(CORE_TESTS).split()


@pytest.mark.parametrize("name", NAMES)
def test_core(name):
    command(CORE_TESTS, name)


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
def test_core_under_sanitizers(name):
    command(REPOSITORY / "build/sanitized/core_tests", name)
