"""The tests in C, which need no server and run under the sanitizers."""

import pytest

from support import REPOSITORY, command

CORE_TESTS = REPOSITORY / "build/core_tests"


@pytest.mark.parametrize("name", command(CORE_TESTS).split())
def test_core(name):
    command(CORE_TESTS, name)
