"""Kernels that are kept on disk never give a stale number, and a damaged file costs only time."""

import json
import os
import subprocess
import sys
from pathlib import Path

import llvmlite
import numba
import numpy as np
import pytest

import rcfem
from rcfem.compiled import digest, inlined, inner
from rcfem.sections.stresses import integrate

# Each kernel takes one thing from a file in another folder.
PARTS = """
from typing import NamedTuple
import numpy as np
from rcfem.compiled import inner

SCALE, SHIFT, DEEP, UNUSED = 2.0, 3.0, 4.0, 5.0
TABLE = np.array([6.0])

class Pair(NamedTuple):
    first: float; second: float

@inner
def helper(x):
    return x + DEEP
"""
KERNELS = """
from rcfem.compiled import kernel
from toy.other import parts
from toy.other.parts import SCALE, TABLE, helper

@kernel
def constant(x):
    return x * SCALE

@kernel
def attribute(x):
    return x + parts.SHIFT

@kernel
def table(x):
    return x * TABLE[0]

@kernel
def nested(x):
    return helper(x)

@kernel
def field(pair):
    return pair.first
"""
PROGRAM = """
import json
from toy import kernels
from toy.other.parts import Pair
found, compiled = {}, []
for name in ("constant", "attribute", "table", "nested", "field"):
    function = getattr(kernels, name)
    found[name] = function(Pair(first=7.0, second=8.0) if name == "field" else 1.0)
    compiled += [name] * len(function.stats.cache_misses)
print(json.dumps([found, compiled]))
"""
VALUES = {"constant": 2.0, "attribute": 4.0, "table": 6.0, "nested": 5.0, "field": 7.0}


@pytest.fixture
def run(tmp_path):
    """Runs a small package in a new process, and gives its values and what it had to compile."""
    (tmp_path / "toy" / "other").mkdir(parents=True)
    (tmp_path / "toy" / "kernels.py").write_text(KERNELS)
    environment = os.environ | {
        "PYTHONPATH": os.pathsep.join([str(tmp_path), str(Path(rcfem.__file__).parents[1])]),
        "NUMBA_CACHE_DIR": str(tmp_path / "cache"),
    }

    def with_parts(parts=PARTS):
        (tmp_path / "toy" / "other" / "parts.py").write_text(parts)
        words = [sys.executable, "-B", "-c", PROGRAM]
        done = subprocess.run(words, env=environment, capture_output=True, text=True)
        assert (done.returncode, done.stderr) == (0, "")
        return tuple(json.loads(done.stdout))

    return with_parts


def test_a_kernel_is_compiled_again_just_if_something_that_it_uses_has_changed(run):
    assert run() == (VALUES, list(VALUES))
    assert run("# A remark.\n" + PARTS.replace("5.0", "50.0")) == (VALUES, [])
    changed = PARTS.replace("2.0, 3.0, 4.0", "20.0, 30.0, 40.0").replace("6.0", "60.0")
    changed = changed.replace("first: float; second: float", "second: float; first: float")
    values = {"constant": 20.0, "attribute": 31.0, "table": 60.0, "nested": 41.0, "field": 7.0}
    assert run(changed) == (values, list(VALUES))
    assert run(PARTS.replace("x + DEEP", "x - DEEP")) == (VALUES | {"nested": -3.0}, ["nested"])


def test_a_damaged_file_is_compiled_and_written_again(run, tmp_path):
    run()
    paths = sorted((tmp_path / "cache").rglob("*.nb?"))
    whole = [path.read_bytes() for path in paths]
    damaged = [
        b"",
        whole[1][: len(whole[1]) // 2],
        whole[2][:1000] + bytes(1000) + whole[2][2000:],
        bytes(len(whole[3])),
        whole[0],
    ]
    for path, content in zip(paths, damaged, strict=False):
        path.write_bytes(content)
    assert run() == (VALUES, list(VALUES))
    assert run() == (VALUES, [])


def test_kernels_are_kept_beside_the_source_or_not_at_all_if_no_cache_can_be_made(run, tmp_path):
    for blocked in (tmp_path / "cache", beside := tmp_path / "toy" / "__pycache__"):
        blocked.write_text("a file in the folder's place")
    assert run() == (VALUES, list(VALUES))
    beside.unlink()
    assert run() == (VALUES, list(VALUES))
    assert run() == (VALUES, [])


@pytest.mark.parametrize("library", [numba, llvmlite, np])
def test_another_version_of_a_library_gives_another_digest(library, monkeypatch):
    before = digest.kernel_digest(integrate.py_func, (), "processor")
    monkeypatch.setattr(digest, "_toolchain", digest._toolchain.__wrapped__)
    assert digest.kernel_digest(integrate.py_func, (), "processor") == before
    monkeypatch.setattr(library, "__version__", "0.1")
    assert digest.kernel_digest(integrate.py_func, (), "processor") != before


def test_a_function_is_compiled_alike_whoever_calls_it_first():
    @inner
    def product(a, b):
        return a * b

    @inlined
    def caller(a):
        return product(a, a) + a

    assert numba.njit(lambda a: caller(a))(3.0) == 12.0
    (compiled,) = product.overloads.values()
    function = compiled.library.get_function(compiled.fndesc.llvm_func_name)
    assert "alwaysinline" not in str(function)
