"""Numba's cache follows the code that a kernel calls, and kernels still run if Numba changes its private names."""

import subprocess
import sys
from typing import NamedTuple

import pytest

from sumo_busband.runtime.numba_internals import options_for_speed

pytestmark = pytest.mark.slow

KERNEL = """from sumo_busband.runtime.compiling import compiled
from toy.helper import step

@compiled
def twice(x):
    return step(step(x))

def use():
    twice(0)
"""
HELPER = "from sumo_busband.runtime.compiling import inlined\n@inlined\ndef step(x):\n    return x + {}\n"
PROGRAM = """from unittest.mock import patch
from numba.core import caching, cpu, registry

with patch.dict(vars(caching)), patch.dict(vars(cpu)):  # Numba itself needs its names again when it compiles
    {change}
    from toy.kernel import twice, use
from sumo_busband.runtime.compiling import Loader

loader = Loader(twice, use)
if {in_background}:
    loader.start()
loader.load()
print(twice(0), sum(twice.stats.cache_hits.values()))
"""
WITHOUT_ATTRIBUTE = (
    "original = caching.FunctionCache; "
    "caching.FunctionCache = lambda function: delattr(cache := original(function), {!r}) or cache"
)


class Run(NamedTuple):
    result: int
    from_disk: bool


def run(folder, step, change="pass", in_background=False):
    """In a new process, and after a `change` to Numba, a kernel that adds `step` to zero twice."""
    (folder / "toy").mkdir(exist_ok=True)
    (folder / "toy" / "kernel.py").write_text(KERNEL)
    (folder / "toy" / "helper.py").write_text(HELPER.format(step))
    program = PROGRAM.format(change=change, in_background=in_background)
    result, loads = subprocess.check_output([sys.executable, "-B", "-c", program], cwd=folder).split()
    return Run(int(result), from_disk=int(loads) > 0)


def test_a_kernel_is_kept_until_a_function_in_another_file_is_edited(tmp_path):
    assert run(tmp_path, step=1) == Run(2, from_disk=False)
    assert run(tmp_path, step=1) == Run(2, from_disk=True)
    assert run(tmp_path, step=5) == Run(10, from_disk=False)


def test_another_process_compiles_a_kernel_that_is_started_early(tmp_path):
    assert run(tmp_path, step=1, in_background=True) == Run(2, from_disk=True)


@pytest.mark.parametrize(
    "change",
    [
        pytest.param("del caching.FunctionCache, cpu.CPUTargetOptions", id="classes gone"),
        pytest.param("caching.IndexDataCacheFile = lambda: None", id="other arguments"),
        pytest.param(WITHOUT_ATTRIBUTE.format("_impl"), id="an attribute that is read"),
        pytest.param(WITHOUT_ATTRIBUTE.format("_cache_file"), id="an attribute that is set"),
    ],
)
def test_where_numbas_private_names_have_changed_a_kernel_is_compiled_anew_and_is_right(tmp_path, change):
    assert run(tmp_path, step=1, change=change, in_background=True) == Run(2, from_disk=False)
    assert not any(tmp_path.rglob("*.nbc")), "a copy on disk could outlive an edit of the code"


def test_an_option_that_numba_no_longer_knows_is_left_out(monkeypatch):
    assert options_for_speed().keys() == {"_nrt", "no_cfunc_wrapper"}

    class FewerOptions:
        no_cfunc_wrapper = None

    monkeypatch.setattr("numba.core.cpu.CPUTargetOptions", FewerOptions)
    assert options_for_speed().keys() == {"no_cfunc_wrapper"}
