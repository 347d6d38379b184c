"""A machine that is not as expected: nowhere to cache, a library missing, or another version of a program."""

import os
import shutil
import subprocess
import sys
from dataclasses import replace
from importlib import import_module, metadata
from pathlib import Path

import pytest
from distributed import Client

import sumo_busband
from sumo_busband.errors import InputError, SimulationError
from sumo_busband.simulation.bench import Bench
from sumo_busband.sumo import binaries
from tests.faults.support import town
from tools.local_cluster import local_cluster

pytestmark = pytest.mark.slow

KERNEL = "from sumo_busband.runtime.compiling import compiled\n@compiled\ndef twice(x):\n    return 2 * x\n"


@pytest.mark.parametrize("has_cache_folder", [False, True])
def test_kernels_run_where_nothing_can_be_written_and_are_kept_under_numba_cache_dir(tmp_path, has_cache_folder):
    """A file stands where each usual folder would be, which stops root too."""
    (tmp_path / "kernel.py").write_text(KERNEL)
    (blocked := tmp_path / "__pycache__").touch()
    variables = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    variables |= dict.fromkeys(("HOME", "XDG_CACHE_HOME", "LOCALAPPDATA"), str(blocked))
    variables |= {"NUMBA_CACHE_DIR": str(tmp_path / "cache")} if has_cache_folder else {}
    command = [sys.executable, "-B", "-c", "import kernel; print(kernel.twice(21))"]
    assert subprocess.check_output(command, cwd=tmp_path, env=variables, text=True) == "42\n"
    assert any(tmp_path.rglob("*.nbc")) == has_cache_folder


@pytest.mark.skipif(sys.platform != "linux", reason="the message is that of Linux's loader")
def test_a_library_that_sumo_lacks_is_named_with_the_command_that_installs_it(busband, tmp_path, monkeypatch):
    config, copy = town(tmp_path), tmp_path / "sumo" / "bin" / "sumo"
    copy.parent.mkdir(parents=True)
    copy.write_bytes(Path(binaries.binary("sumo")).read_bytes().replace(b"libc.so.6\0", b"libQ.so.6\0"))
    shutil.copymode(binaries.binary("sumo"), copy)
    missing = subprocess.run([copy], capture_output=True, text=True).stderr.split(": ")[2]
    monkeypatch.setenv(binaries.HOME_VARIABLE, str(tmp_path / "sumo"))
    status, out, err = busband(config)
    assert (status, out, err.count("\n")) == (1, "", 1)
    assert f"needs the library {missing}; on Debian or Ubuntu, run: apt-get install" in err


def test_every_result_file_records_the_versions(busband, tmp_path):
    config, banner = town(tmp_path), subprocess.check_output([binaries.binary("sumo"), "--version"], text=True)
    (tmp_path / "study.toml").write_text('scenarios = ["town/town.sumocfg"]\nmodels = ["as-is"]\nseeds = [1]')
    for words in (
        [config, "--model", "m1"],
        ["inspect", config],
        ["validate", config, "--seeds", 1, "--jobs", 1],
        ["study", "study.toml", "--jobs", 1],
    ):
        assert busband(*words, "--json", "results.json").status == 0
        text = " ".join(Path("results.json").read_text().split())
        assert f'"sumo": "{banner.splitlines()[0].split()[-1]}", "sumo_busband": "{sumo_busband.__version__}"' in text


def test_a_libsumo_of_another_version_runs_only_when_asked_for_and_is_then_named(tmp_path, recwarn):
    scenario, own, other = sumo_busband.read_scenario(town(tmp_path)), binaries.version(), metadata.version("libsumo")
    assert sumo_busband.validate(scenario, seeds=[1], jobs=1).versions["sumo"] == own
    assert sumo_busband.validate(scenario, seeds=[1], jobs=1, engine="libsumo").versions["sumo"] == other
    assert sum(f"libsumo is SUMO {other}" in str(each.message) for each in recwarn) == (own != other)


def test_a_worker_with_another_sumo_gives_no_result(tmp_path, pool):
    bench = Bench(sumo_busband.read_scenario(town(tmp_path)))
    job = replace(bench.job(bench.variant(), 1), versions=binaries.versions("1.2.3"))
    with pytest.raises(SimulationError, match=rf"has SUMO {binaries.version()} .* runs SUMO 1\.2\.3"):
        list(pool.run([job]))


def test_a_dask_worker_with_another_release_is_named_before_any_run(tmp_path):
    scenario = sumo_busband.read_scenario(town(tmp_path))
    with local_cluster(tmp_path, 1) as cluster:
        with Client(cluster.address, set_as_default=False) as client:
            client.run(lambda: setattr(import_module("sumo_busband"), "__version__", "0.0.1"))
        with pytest.raises(InputError, match=r"Dask worker at .* has sumo-busband 0\.0\.1"):
            sumo_busband.validate(scenario, seeds=[1], scheduler=cluster.address)
