"""Runs keep to themselves: they write nowhere else, need nothing else, and leave no process behind."""

import os
import pickle
import shutil
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import psutil
import pytest

from sumo_busband.errors import SimulationError
from sumo_busband.options import Conditions
from sumo_busband.runtime.budget import Budget
from sumo_busband.scenario.reader import read_scenario
from sumo_busband.simulation.bench import Bench
from sumo_busband.simulation.execution.executors import open_executor
from tests.simulation.support import COMMAND, edit, is_alive, simulate, wait_for
from tools.scenarios import Corridor, Junction

pytestmark = pytest.mark.slow

ENGINES = pytest.mark.parametrize("engine", ["traci", "libsumo"])
POSIX = pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")


@pytest.fixture(scope="module")
def long_config(tmp_path_factory):
    """Takes SUMO far longer than any test waits."""
    return Corridor(90, [Junction(40)] * 2, [500], cars=1200, end=86000).write(tmp_path_factory.mktemp("long"))


@pytest.fixture(scope="module")
def long_scenario(long_config):
    return read_scenario(long_config)


def simulating(parent, others=(), output="trips.xml"):
    """The process below `parent` in which SUMO has begun to write this output."""
    for process in parent.children(recursive=True):
        try:
            if process not in others and any(file.path.endswith(output) for file in process.open_files()):
                return process
        except psutil.Error:
            continue
    return None


@contextmanager
def run_under_way(scenario, **conditions):
    """Gives the future of a long run and its SUMO, and checks at the end that all its processes are gone."""
    me, bench = psutil.Process(), Bench(scenario, Conditions(**conditions))
    others = me.children(recursive=True)
    with ThreadPoolExecutor(1) as thread, open_executor(1) as executor:
        future = thread.submit(list, executor.run([bench.job(bench.variant(), 1)]))
        sumo = wait_for(lambda: simulating(me, others))
        started = [process for process in me.children(recursive=True) if process not in others]
        yield future, sumo
    wait_for(lambda: not any(map(is_alive, started)), 5)


def test_outputs_that_the_scenario_names_land_in_no_folder_of_the_users(pool, own_config, corridor_config, tmp_path):
    (tmp_path / "kept.xml").write_text("the user's")
    (tmp_path / "detectors.xml").write_text(
        f"""<additional>
        <inductionLoop id="loop" lane="S1_S2_0" pos="10" period="60" file="{tmp_path / "kept.xml"}"/>
        <edgeData id="edges" file="../edges.xml"/>
        <timedEvent type="SaveTLSStates" source="S1" dest="no/such/folder/states.xml"/>
        </additional>"""
    )
    edit(own_config.with_name("stops.add.xml"), "</additional>", '<include href="../detectors.xml"/></additional>')
    outputs = f"""<summary v="{tmp_path / "summary.xml"}"/><tripinfo-output value="trips.xml"/><log value="../log.txt"/>
        <output-prefix value="../"/><human-readable-time value="true"/><random value="true"/>"""
    edit(own_config, "</configuration>", f"<output>{outputs}</output></configuration>")
    before = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
    assert simulate(pool, own_config) == simulate(pool, corridor_config)
    assert {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()} == before


def test_a_job_carries_its_files_also_those_from_elsewhere(pool, own_config, corridor_config, tmp_path):
    elsewhere = tmp_path / "Straße 7"
    elsewhere.mkdir()
    own_config.with_name("cars.rou.xml").rename(elsewhere / "buses.rou.xml")
    edit(own_config, "cars.rou.xml", "../Straße 7/buses.rou.xml")
    bench = Bench(read_scenario(own_config))
    packed = pickle.dumps(bench.job(bench.variant(), 1, ["buses"]))
    shutil.rmtree(elsewhere)
    shutil.rmtree(own_config.parent)
    assert next(pool.run([pickle.loads(packed)]))[1] == simulate(pool, corridor_config)


@ENGINES
def test_sumos_own_error_is_passed_on_and_the_next_run_goes_on(pool, corridor, tmp_path, engine):
    (plan := tmp_path / "plan.xml").write_text('<additional><tlLogic id="S9" programID="0" offset="3"/></additional>')
    bench = Bench(corridor, Conditions(engine=engine))
    jobs = [bench.job(bench.variant_from_files([plan], "mine"), 4), bench.job(bench.variant(), 4)]
    (_, error), (_, result) = pool.attempt(jobs)
    assert "SUMO failed on 'mine' with seed 4" in str(error)
    assert "'S9'" in str(error)
    assert result.measures["buses"] == 10


@ENGINES
def test_a_crash_is_reported(long_scenario, engine):
    with run_under_way(long_scenario, engine=engine) as (future, sumo):
        sumo.kill()
        with pytest.raises(SimulationError, match=r"seed 1: it (was killed|ended with status)"):
            future.result()


@ENGINES
def test_a_hung_sumo_is_stopped(long_scenario, engine):
    with run_under_way(long_scenario, engine=engine, patience=2) as (future, sumo):
        routes = Path(wait_for(lambda: [f.path for f in sumo.open_files() if f.path.endswith("routes.xml")])[0])
        wait_for(lambda: b"<vehicle " in routes.read_bytes())
        sumo.suspend()
        with pytest.raises(SimulationError, match="no progress for 2 s"):
            future.result()


def test_runs_are_abandoned_at_the_deadline_and_the_executor_stays_open(pool, long_scenario, corridor_config):
    bench = Bench(long_scenario)
    job = bench.job(bench.variant(), 1)
    assert list(pool.run([job, replace(job, seed=2)], Budget(0.3))) == []
    assert simulate(pool, corridor_config).measures["buses"] == 10
    assert simulating(psutil.Process()) is None


@POSIX
@pytest.mark.parametrize(
    ("name", "engine", "output"),
    [
        ("SIGINT", "traci", "positions.csv"),
        ("SIGKILL", "traci", "positions.csv"),
        ("SIGKILL", "libsumo", "positions.csv"),
        ("SIGKILL", "traci", "trips.xml"),
    ],
)
def test_nothing_outlives_an_interrupted_or_killed_command(long_config, tmp_path, name, engine, output):
    """The first trips are those of the buses' run while the scenario is read. Only validation writes positions."""
    words = [*COMMAND, "validate", long_config, "--engine", engine, "--jobs", "1", "--json", tmp_path / "out.json"]
    with subprocess.Popen(
        words,
        env=os.environ | {"TMPDIR": str(tmp_path)},
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as command:
        wait_for(lambda: simulating(psutil.Process(command.pid), output=output))
        started = psutil.Process(command.pid).children(recursive=True)
        command.send_signal(getattr(signal, name))
        said = command.communicate()[1]
    wait_for(lambda: not any(map(is_alive, started)), 10)
    assert list(tmp_path.iterdir()) == []
    assert name == "SIGKILL" or (command.returncode, said.splitlines()[-1]) == (1, "error: interrupted")
