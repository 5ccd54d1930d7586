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
    check(tmp_path, complaint)


@pytest.mark.parametrize(
    "calls, complaint",
    [
        ({"cut/a": "b", "core/b": "host_c", "pg/host_c": "a"}, ""),
        ({"cut/a": "b", "cut/b": "a"}, "files call each other"),
        ({"cut/a": "b", "core/b": "c", "cut/c": "puts"}, "folders call each other"),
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
