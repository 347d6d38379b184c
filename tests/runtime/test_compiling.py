"""Numba's cache follows the code that a kernel calls."""

import subprocess
import sys

KERNEL = """from sumo_busband.runtime.compiling import compiled
from toy.helper import step

@compiled
def twice(x):
    return step(step(x))
"""
HELPER = "from sumo_busband.runtime.compiling import inlined\n@inlined\ndef step(x):\n    return x + {}\n"
RUN = "from toy.kernel import twice; print(twice(0), sum(twice.stats.cache_hits.values()))"


def test_a_kernel_is_kept_until_a_function_in_another_file_is_edited(tmp_path):
    def run():
        return subprocess.check_output([sys.executable, "-B", "-c", RUN], cwd=tmp_path, text=True).split()

    (tmp_path / "toy").mkdir()
    (tmp_path / "toy" / "kernel.py").write_text(KERNEL)
    (tmp_path / "toy" / "helper.py").write_text(HELPER.format(1))
    assert [run(), run()] == [["2", "0"], ["2", "1"]]
    (tmp_path / "toy" / "helper.py").write_text(HELPER.format(5))
    assert run() == ["10", "0"]
