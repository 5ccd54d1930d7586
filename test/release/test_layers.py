"""The layer check must be able to fail."""

import subprocess

import pytest

from support import REPOSITORY


@pytest.mark.parametrize(
    "includes, complaint",
    [
        ({"cut/a.c": "core/b.h", "pg/d.c": "postgres.h", "core/b.h": "core/c.h"}, ""),
        ({"cut/a.c": "postgres.h"}, "server headers"),
        ({"cut/a.c": "pg/d.h"}, "server headers"),
        ({"core/b.c": "core/c.h", "core/c.c": "core/b.h"}, "files include each other"),
        ({"core/b.c": "cut/a.h", "cut/e.c": "core/c.h"}, "folders include each other"),
    ],
)
def test_layer_check(tmp_path, includes, complaint):
    for name in ("cut/a.h", "core/b.h", "core/c.h", "pg/d.h", *includes):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(f'#include "{includes[name]}"\n' if name in includes else "")
    script = REPOSITORY / "scripts/check-layers"
    done = subprocess.run([script, tmp_path], capture_output=True, text=True)
    assert complaint in done.stderr and bool(done.returncode) == bool(complaint)
