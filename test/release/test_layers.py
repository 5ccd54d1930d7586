"""The layer check must be able to fail."""

import re
import subprocess

import pytest

from support import REPOSITORY


def check(tree, complaint):
    for source in tree.glob("*/*.c"):
        code = re.sub("#include.*", "", source.read_text())
        command = ["gcc", "-c", "-x", "c", "-", "-o", source.with_suffix(".o")]
        subprocess.run(command, input=code, text=True, check=True)
    script = REPOSITORY / "scripts/check-layers"
    done = subprocess.run([script, tree], capture_output=True, text=True)
    assert complaint in done.stderr and bool(done.returncode) == bool(complaint)


@pytest.mark.parametrize(
    "includes, complaint",
    [
        ({"exact/a.c": "base/b.h", "pg/d.c": "postgres.h", "base/b.h": "base/c.h"}, ""),
        ({"exact/a.c": "postgres.h"}, "server headers"),
        ({"exact/a.c": "pg/d.h"}, "server headers"),
        ({"base/b.c": "base/c.h", "base/c.c": "base/b.h"}, "files include each other"),
        ({"base/b.c": "exact/a.h", "exact/e.c": "base/c.h"}, "folders include each other"),
        ({"base/b.c": "exact/a.h"}, "base may not use exact"),
    ],
)
def test_layer_check(tmp_path, includes, complaint):
    for name in ("exact/a.h", "base/b.h", "base/c.h", "pg/d.h", *includes):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(f'#include "{includes[name]}"\n' if name in includes else "")
    check(tmp_path, complaint)


@pytest.mark.parametrize(
    "calls, complaint",
    [
        ({"exact/a": "b", "base/b": "host_c", "pg/host_c": "a"}, ""),
        ({"exact/a": "b", "exact/b": "a"}, "files call each other"),
        ({"exact/a": "b", "base/b": "c", "exact/c": "puts"}, "folders call each other"),
    ],
)
def test_call_check(tmp_path, calls, complaint):
    for name, callee in calls.items():
        source = tmp_path / f"{name}.c"
        source.parent.mkdir(exist_ok=True)
        source.with_suffix(".h").write_text("")
        source.write_text(
            f'#include "{name}.h"\n'
            f"int {callee}(const char *);\n"
            f"int {source.stem}(const char *text) {{ return {callee}(text); }}\n"
        )
    check(tmp_path, complaint)
